"""What someone asks of one group, in the chat or in the app."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import ParamSpec, TypeVar

from markupsafe import Markup
from telegram.error import TelegramError

from bot.basics.i18n import locale, speaking
from bot.basics.people import Person
from bot.conversation.decisions import Decisions
from bot.conversation.places import Doors
from bot.conversation.trace import Trace
from bot.delivery.api import Api
from bot.grammar.engine import effort
from bot.groups.group import Group
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.services.rates import Rates
from bot.services.solving import Solver
from bot.services.turns import Turns
from bot.services.workers import Workers
from bot.storage.database import Reader
from bot.storage.history import History
from bot.storage.indexing import Indexer
from bot.wording.guide import Usage
from bot.wording.refusals import outdated

QUICK_EFFORT = 100  # about 10 ms
QUICK_ACCOUNTS = 150  # members and their balances, which take about as long to list

_Arguments = ParamSpec("_Arguments")
_Read = TypeVar("_Read")


@dataclass(frozen=True)
class Services:
    reader: Reader
    path: Path  # of the database
    indexer: Indexer
    api: Api
    solver: Solver
    rates: Rates
    workers: Workers  # for charts
    capped: Workers  # for `long_jobs`
    wordy: Workers  # for `Request.read` and `Request.computed`
    clock: Callable[[], float]
    currency: str  # a new group's
    bot_id: int
    bot_name: str
    usages: Sequence[Usage]
    doors: Doors | None  # None if the Mini App is off
    # On a full disk a screen reads a copy of its group's index, which may take much memory.
    index_copies: Turns = field(default_factory=partial(Turns, 2))


@dataclass(kw_only=True)
class Request(ABC):
    services: Services
    group: Group  # a working copy: saved if the request succeeds, and dropped if it is refused
    thread_id: int | None = None
    trace: Trace | None = None  # of the message that it is about; saved even if it is refused
    hints: list[Markup] = field(default_factory=list)  # for the end of the reply
    leavers: list[int] = field(default_factory=list)  # whom its change has involved
    before: Group = field(init=False)  # as it was when the request came

    def __post_init__(self) -> None:
        self.before = self.group

    @property
    @abstractmethod
    def person(self) -> Person: ...

    @property
    @abstractmethod
    def decisions(self) -> Decisions:
        """The answers to the questions that it has raised so far."""

    @cached_property
    def history(self) -> History:
        return History(self.services.reader, self.group)

    @property
    def actor(self) -> Actor:
        solver, rates = self.services.solver, self.services.rates
        index = partial(self.services.indexer.catch_up, self.group)
        return Actor(
            self.person,
            self.group,
            self.history,
            solver,
            rates,
            self._is_admin,
            index,
            self.leavers,
        )

    async def read(
        self,
        reader: Callable[_Arguments, _Read],
        *more: _Arguments.args,
        **named: _Arguments.kwargs,
    ) -> _Read:
        """Run some of the grammar, without holding up other chats.

        Most lines take less than a worker does to start, so each is tried here first. One that
        turns out to be more work is begun again there, so the reader and its arguments must pickle.
        """
        call = partial(reader, *more, **named)
        with suppress(effort.NotQuickError), effort.counted(QUICK_EFFORT):
            return call()
        return await self._in_worker(call)

    async def computed(self, function: Callable[..., _Read], *arguments: object) -> _Read:
        """Run work that goes through everyone, such as a screen. A large group's gets a worker."""
        group, call = self.group, partial(function, *arguments)
        is_small = len(group.members) + len(group.ledger.accounts) <= QUICK_ACCOUNTS
        return call() if is_small else await self._in_worker(call)

    async def _in_worker(self, call: Callable[[], _Read]) -> _Read:
        """A thread would not do: while it computes, the event loop runs several times slower."""
        language = locale().language
        return await self.services.wordy.run(self.group.chat_id, _spoken, language, call)

    def existing(self, member: int) -> int:
        """Check a member id that came from a button."""
        if member not in self.group.members:
            raise outdated()
        return self.group.ledger.owner(member)

    async def _is_admin(self) -> bool:
        try:
            return await self._asking_if_admin
        except TelegramError as error:
            raise Denied(Reason.ADMINS_UNKNOWN) from error

    @cached_property
    def _asking_if_admin(self) -> asyncio.Future[bool]:
        """Telegram is asked once, however many rules need the answer."""
        return asyncio.ensure_future(
            self.services.api.is_admin(self.group.chat_id, self.person.user_id)
        )


def _spoken(language: str, call: Callable[[], _Read]) -> _Read:
    with speaking(language):
        return call()
