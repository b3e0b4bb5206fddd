"""`allsquare chats`, `check`, `backup`, `erase` and `link`."""

import sys
import time
from datetime import UTC, datetime
from pathlib import Path

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from bot.basics.errors import OperatorError
from bot.basics.settings import Settings
from bot.cli import loading
from bot.groups import audit
from bot.groups.records import Preferences
from bot.storage import backup, database, groups, handover, queues
from bot.storage.database import Reader
from bot.wording import refusals


async def list_groups(settings: Settings) -> None:
    table = Table(Column("Chat", no_wrap=True), "Title", "Members", "Entries", "Currency", box=None)
    async with database.reading(settings.database) as reader:
        for chat_id in await groups.chat_ids(reader):
            if group := await groups.load(reader, chat_id):
                counts = map(str, (len(group.present()), group.ledger.size))
                table.add_row(str(chat_id), Text(group.preferences.title), *counts, group.currency)
    Console().print(table if table.rows else "There are no groups yet.")


async def check(settings: Settings) -> bool:
    faults = backup.faults(settings.database)
    async with database.reading(settings.database) as reader:
        chat_ids = await groups.chat_ids(reader)
        for chat_id in chat_ids:
            faults += await _faults_of(reader, chat_id)
    for fault in faults:
        print(fault, file=sys.stderr)
    print(f"Groups replayed: {len(chat_ids)}. Faults: {len(faults)}.")
    return not faults


def back_up(settings: Settings, typed: str) -> None:
    target = Path(typed)
    if target.is_dir() or typed.endswith("/"):
        target /= f"allsquare-{datetime.now(UTC):%Y%m%d-%H%M%S}.db"
    backup.copy(settings.database, target)
    print(f"Wrote {target}.")


async def erase(settings: Settings, chat_id: int) -> None:
    for _ in range(handover.TRIES):
        async with database.reading(settings.database) as reader:
            group = await groups.load(reader, chat_id)
        if group is None:
            raise loading.no_group(chat_id)
        job = handover.Job.of(
            [*queues.erase(group.id), *groups.delete(group)], [chat_id, group.chat_id]
        )
        if await handover.commit(settings.database, job):
            print(f"Erased chat {chat_id}. Backups made earlier still hold it.")
            return
    raise OperatorError("The group kept changing, so nothing was erased; try again.")


async def link(settings: Settings, old_id: int, new_id: int) -> None:
    from bot.dispatch import migrating  # it loads Telegram's client, which the others don't need

    if new_id >= 0:
        raise OperatorError(f"{new_id} is no group's chat id; those are negative.")
    for _ in range(handover.TRIES):
        async with database.reading(settings.database) as reader:
            old, new = [await groups.load(reader, each) for each in (old_id, new_id)]
            if old is None:
                raise loading.no_group(old_id)
            if new and new.id == old.id:
                print(f"Chats {old_id} and {new_id} have one ledger already.")
                return
            usual = Preferences(settings.currency)
            with refusals.worded(old):
                group, writes = await migrating.linked(
                    reader, old, new or new_id, usual, time.time()
                )
        if await handover.commit(settings.database, handover.Job.of(writes)):
            added = f", with the {len(group.unsaved)} entries made there" if group.unsaved else ""
            print(f"Chat {new_id} now has the ledger of chat {old_id}{added}.")
            return
    raise OperatorError("The groups kept changing, so nothing was linked; try again.")


async def _faults_of(reader: Reader, chat_id: int) -> list[str]:
    try:
        loaded = await loading.existing(reader, chat_id)
    except OperatorError as error:
        return [str(error)]
    result = audit.replay(loaded.group, [stored.entry for stored in loaded.history])
    return [f"Chat {chat_id}: {mismatch}." for mismatch in loaded.mismatches + result.mismatches]
