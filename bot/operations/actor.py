"""Who is acting, on which group, and what an operation may consult meanwhile."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace

from bot.groups.group import Group
from bot.groups.records import Person
from bot.operations import enrolling
from bot.operations.denials import Denied, Reason
from bot.services.rates import Rates
from bot.services.solving import Solver
from bot.storage.history import History
from core.entries import Entry
from core.money import MAX_AMOUNT, Money


@dataclass(frozen=True)
class Actor:
    person: Person
    group: Group
    history: History
    solver: Solver
    rates: Rates
    is_admin: Callable[[], Awaitable[bool]]

    def member(self) -> int | None:
        """Their id, if they are a member or have been one."""
        return enrolling.find(self.group, self.person)

    def record(self, entry: Entry, correcting: Entry | None = None) -> Entry:
        """A correction takes the old entry's place: its author, its day and its schedule."""
        for money in filter(None, (entry.money, entry.original)):
            if abs(money.amount) > MAX_AMOUNT:
                raise Denied(Reason.OVER_THE_LIMIT, limit=Money(MAX_AMOUNT, money.currency))
        if correcting is None:
            return self.group.record(replace(entry, author=self.member()))
        return self.group.record(
            replace(
                entry,
                corrects=correcting.first_version,
                repeats=correcting.repeats,
                day=correcting.day,
                author=correcting.author,
                category=correcting.category,
            )
        )
