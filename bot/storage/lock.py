"""The files beside the database, above all the lock that makes one process its only writer."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from bot.basics.errors import OperatorError
from bot.storage.database import explained


class InUseError(OperatorError):
    """Another process is writing to the database."""


def beside(database: Path, ending: str) -> Path:
    return database.with_name(f"{database.name}.{ending}")


def publish(file: Path, text: str) -> None:
    """Write a file so that another process never sees half of it."""
    partial = beside(file, "partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(file)


@contextmanager
def sole_writer(database: Path) -> Iterator[None]:
    lock = FileLock(beside(database, "lock"), timeout=0.5)
    with explained(database):
        database.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise InUseError(f"Another AllSquare is already running on {database}.") from None
    try:
        yield
    finally:
        lock.release()
