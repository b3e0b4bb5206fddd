"""Consistent copies of a live database, and SQLite's own checks of one."""

import os
import tempfile
from pathlib import Path

from bot.basics.errors import OperatorError
from bot.storage.database import connection, existing_version, explained


def copy(database: Path, target: Path) -> None:
    """The target appears whole and checked, or not at all."""
    if target.exists():
        raise OperatorError(f"{target} exists already, and a backup never overwrites a file.")
    with explained(database):
        existing_version(database)
    if not target.parent.is_dir():
        raise OperatorError(f"There is no folder {target.parent}.")
    with explained(target), tempfile.TemporaryDirectory(dir=target.parent) as folder:
        partial = Path(folder, "partial")
        partial.touch(mode=0o600)
        with connection(database, "ro") as source:
            source.execute("VACUUM INTO ?", (str(partial),))
        if found := faults(partial):
            raise OperatorError(f"The copy is damaged, so it was not kept: {found[0]}.")
        with partial.open("rb+") as written:
            os.fsync(written.fileno())
        partial.rename(target)


def faults(database: Path) -> list[str]:
    with explained(database):
        existing_version(database)
        with connection(database, "ro") as opened:
            found = [row[0] for row in opened.execute("PRAGMA integrity_check") if row[0] != "ok"]
            orphans = {row[0] for row in opened.execute("PRAGMA foreign_key_check")}
    return found + [f"{table} has rows that belong to no group" for table in sorted(orphans)]
