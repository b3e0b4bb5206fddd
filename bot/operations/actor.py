"""Who is acting, on which group, and what an operation may consult meanwhile."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from datetime import date

from bot.basics.people import Person
from bot.groups.group import Group
from bot.operations import enrolling
from bot.operations.denials import Denied, Reason
from bot.services.rates import Rates
from bot.services.solving import Solver
from bot.storage.database import Reader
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
    index: Callable[[], Awaitable[Reader]]  # once it is up to date
    # Those who have left, and whom a change has involved all the same: see `leavers.included`.
    # None if no change may involve them.
    leavers: list[int] | None = None

    def member(self) -> int | None:
        """Their id, if they are a member or have been one.

        Someone who shows a guest's username counts as that guest, until their first change takes
        the guest over.
        """
        group, person = self.group, self.person
        member = group.member_for(person.user_id) or group.guest_under(person.username)
        return member.id if member else None

    def record(self, entry: Entry, correcting: Entry | None = None) -> Entry:
        """A correction takes the old entry's place: its number, its author and its schedule."""
        for money in filter(None, (entry.money, entry.original)):
            if abs(money.amount) > MAX_AMOUNT:
                raise Denied(Reason.OVER_THE_LIMIT, limit=Money(MAX_AMOUNT, money.currency))
        entered = correcting.entered or correcting.day if correcting else self.group.today
        day = entry.day if entry.day != date.min else correcting.day if correcting else entered
        entry = replace(entry, day=day, entered=None if day == entered else entered)
        if correcting:
            first, repeats = correcting.first_version, correcting.repeats
            entry = replace(entry, corrects=first, repeats=repeats, author=correcting.author)
        else:
            entry = replace(entry, author=self.member())
        entry = self.group.record(entry)
        enrolling.pass_on_weights(self.group, entry)
        return entry
