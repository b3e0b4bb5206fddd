"""`allsquare import` and `allsquare export`."""

import gc
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console
from rich.progress import Progress as Bar

from bot.basics import currencies
from bot.basics.errors import OperatorError, Refusal
from bot.basics.i18n import plain
from bot.basics.settings import Settings
from bot.cli import loading
from bot.cli.loading import Loaded
from bot.files import exporting, importing, recognising
from bot.files.native import Export
from bot.files.sheets.columns import ANSWERS, COLUMN_ROLES, SheetDoubt
from bot.files.source import (
    AmbiguousCurrency,
    AmbiguousDates,
    AmbiguousNumbers,
    Context,
    Hints,
    Progress,
    Source,
)
from bot.files.summary import summary
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.storage import database, entries, groups, handover

LONG_FILE_ROWS = 2000
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def read_file(file: Path, megabytes: int) -> bytes:
    try:
        with file.open("rb") as opened:
            content = opened.read(megabytes * 2**20 + 1)
    except OSError as error:
        raise OperatorError(f"Cannot read {file}: {error.strerror}.") from error
    try:
        recognising.check_size(len(content), megabytes)
    except Refusal as refusal:
        raise OperatorError(f"{plain(refusal.cause)} --max-mb raises it.") from None
    return content


def currency_code(typed: str) -> str:
    if not currencies.exists(typed.upper()):
        raise OperatorError(f"--currency takes a code such as SEK, and {typed!r} is none.")
    return typed.upper()


def sheet_answers(typed: Sequence[str]) -> dict[str, str]:
    answers = {key: value.lower() for key, _, value in (each.rpartition("=") for each in typed)}
    for key, value in answers.items():
        allowed = ANSWERS.get(key, ()) if value not in COLUMN_ROLES else COLUMN_ROLES
        if not key or value not in allowed:
            roles = ", ".join(ANSWERS.get(key, COLUMN_ROLES))
            raise OperatorError(f"--sheet takes {key or 'TITLE'}= and one of {roles}.")
    return answers


async def import_file(
    settings: Settings,
    chat_id: int,
    content: bytes,
    hints: Hints,
    *,
    dry_run: bool,
) -> None:
    """The work is done on a snapshot. If the group changes meanwhile, it is done again."""
    # Rows and entries live until the command ends, so a search for garbage among them finds none.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for _ in range(handover.TRIES):
        loaded = await _snapshot(settings, chat_id)
        stored, history = (loaded.group, loaded.history) if loaded else (None, [])
        group = stored.copy() if stored else Group(chat_id, Preferences(settings.currency))
        group.today = group.day(time.time())
        with _progress() as progress:
            context = Context(group, hints, progress)
            imported = importing.add(_read(content, context), history, context, None)
        entries.pack(group)
        if dry_run or await handover.commit(
            settings.database, handover.Job.of(groups.save(stored, group))
        ):
            print(plain(summary(group, imported, saved=not dry_run)))
            return
    raise OperatorError(
        "The group kept changing during the import, so nothing was saved; try again."
    )


async def export(settings: Settings, chat_id: int, format_name: str) -> None:
    async with database.reading(settings.database) as reader:
        loaded = await loading.existing(reader, chat_id)
    sys.stdout.buffer.write(exporting.write(loaded.group, loaded.history, format_name))


def _read(content: bytes, context: Context) -> Source | Export:
    """A doubt ends the command, with the flag that would settle it."""
    try:
        return recognising.read(content, context)
    except AmbiguousDates as doubt:
        cause, remedy = doubt.cause, "Say so with --dates day-first or month-first."
    except AmbiguousCurrency as doubt:
        cause, remedy = doubt.cause, f"Say so, as in --currency {doubt.codes[0]}."
    except AmbiguousNumbers as doubt:
        cause, remedy = doubt.cause, "Say so with --decimal-mark point or comma."
    except SheetDoubt as doubt:
        flags = [f"--sheet {e.key}={e.value} ({plain(e.label)})" for e in doubt.answers]
        taken = ", ".join(f"{plain(each.label)}={each.role}" for each in doubt.columns)
        cause = doubt.cause
        remedy = f"Say so with {' or '.join(flags)}. " if flags else ""
        remedy += f"The columns were read as {taken}; --sheet TITLE=ROLE changes one."
    raise OperatorError(f"{plain(cause)} {remedy}")


async def _snapshot(settings: Settings, chat_id: int) -> Loaded | None:
    if not settings.database.exists() or not settings.database.stat().st_size:
        return None
    async with database.reading(settings.database) as reader:
        return await loading.load(reader, chat_id)


@contextmanager
def _progress() -> Iterator[Progress]:
    console = Console(stderr=True)
    with Bar(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", visible=False)

        def show(stage: str, done: int, total: int) -> None:
            if total >= LONG_FILE_ROWS and done % 200 == 0:
                bar.update(task, description=stage, completed=done, total=total, visible=True)

        yield show
