"""Work that goes through a whole history or a whole file, in a process of its own.

That process reads the database for itself and returns its entries encoded, so the bot's own
never holds them, and other chats never wait.
"""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NoReturn, TypeVar

from bot.basics.i18n import speaking
from bot.basics.people import Person
from bot.frontend.request import Request
from bot.groups.group import Group
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.services.capped import Cap
from bot.services.rates import Rates
from bot.services.solving import Solver
from bot.storage import database, entries
from bot.storage.history import History
from bot.wording import refusals

AT_ONCE = 2  # each may need a gigabyte
SHORT_HISTORY = 200  # entries, which take less time than a process does to start
_ENTRIES_A_MEGABYTE = 10_000  # so many stored entries cost as much as a megabyte of a file

_Result = TypeVar("_Result")


async def run(
    request: Request, work: Callable[[Actor], Awaitable[_Result]], file_bytes: int = 0
) -> _Result:
    """`work` must pickle. Even a small file may be costly to read, so it always gets a worker."""
    group = request.group
    if group.ledger.size <= SHORT_HISTORY and not file_bytes:
        return await work(request.actor)
    try:
        is_admin: bool | None = await request.actor.is_admin()
    except Denied:
        is_admin = None
    job = _Job(request.services.path, group, request.person, is_admin, work)
    cap = cap_for(file_bytes / 2**20 + group.ledger.size / _ENTRIES_A_MEGABYTE)
    result, changed = await request.services.capped.run(group.chat_id, job, cap=cap)
    group.become(changed)
    return result


def cap_for(megabytes: float) -> Cap:
    """Several times what ordinary work of this size takes, so that a small file fails soon."""
    return Cap(15 + 25 * megabytes, int(300 + 120 * megabytes))


@dataclass(frozen=True)
class _Job(Generic[_Result]):
    path: Path
    group: Group
    person: Person
    is_admin: bool | None
    work: Callable[[Actor], Awaitable[_Result]]

    def __call__(self) -> tuple[_Result, Group]:
        with speaking(self.group.preferences.language), refusals.worded(self.group):
            result = asyncio.run(self._run())
        entries.pack(self.group)
        return result, self.group

    async def _run(self) -> _Result:
        async with database.reading(self.path) as reader:
            history, no_rates = History(reader, self.group), Rates("", float)
            actor = Actor(
                self.person, self.group, history, Solver(), no_rates, self._admin, _no_index
            )
            return await self.work(actor)

    async def _admin(self) -> bool:
        if self.is_admin is None:
            raise Denied(Reason.ADMINS_UNKNOWN)
        return self.is_admin


async def _no_index() -> NoReturn:
    raise AssertionError("only the bot's own process can bring the index up to date")
