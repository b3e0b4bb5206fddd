"""What a handler is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from markupsafe import Markup
from telegram.error import TelegramError

from bot.conversation.command import Command
from bot.conversation.places import Doors
from bot.delivery.api import Api
from bot.grammar.engine.line import Line
from bot.groups.group import Group
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.services.capped import Capped
from bot.services.rates import Rates
from bot.services.solving import Solver
from bot.services.workers import Workers
from bot.storage.database import Reader
from bot.storage.history import History
from bot.storage.indexing import Indexer
from bot.storage.traces import Trace
from bot.wording.guide import Usage
from bot.wording.refusals import outdated
from core.entries import Entry


@dataclass(frozen=True)
class Services:
    reader: Reader
    path: Path  # of the database
    indexer: Indexer
    api: Api
    solver: Solver
    rates: Rates
    workers: Workers
    capped: Capped
    clock: Callable[[], float]
    currency: str  # a new group's
    bot_id: int
    bot_name: str
    usages: Sequence[Usage]
    doors: Doors | None  # None if the Mini App is off


@dataclass
class Request:
    """One command, or one press of a button, in one group."""

    services: Services
    group: Group  # a working copy: saved if the handler returns, and dropped if it refuses
    command: Command
    thread_id: int | None = None
    trace: Trace | None = None  # of the command's message; saved whatever becomes of the group
    hints: list[Markup] = field(default_factory=list)  # for the end of the reply

    @cached_property
    def line(self) -> Line:
        return Line(self.group, self.command)

    @cached_property
    def history(self) -> History:
        return History(self.services.reader, self.group)

    @property
    def actor(self) -> Actor:
        solver, rates = self.services.solver, self.services.rates
        index = partial(self.services.indexer.catch_up, self.group)
        return Actor(
            self.command.sender, self.group, self.history, solver, rates, self._is_admin, index
        )

    def made(self, *entries: Entry) -> None:
        """Tie entries to the command's message, for when it is edited or replied to."""
        if self.trace:
            numbers = tuple(each.first_version for each in entries)
            self.trace = replace(self.trace, entries=numbers, author=self.command.sender.user_id)

    def existing(self, member: int) -> int:
        """Check a member id that came from a button."""
        if member not in self.group.members:
            raise outdated()
        return self.group.ledger.owner(member)

    async def _is_admin(self) -> bool:
        try:
            return await self.services.api.is_admin(self.group.chat_id, self.command.sender.user_id)
        except TelegramError as error:
            raise Denied(Reason.ADMINS_UNKNOWN) from error
