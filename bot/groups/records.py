"""What is kept about a group beside its ledger. Field names are the stored and exported format."""

from dataclasses import dataclass, field, replace
from datetime import date

from bot.drafts.draft import Draft
from core import recurrence
from core.recurrence import Period


@dataclass(frozen=True, slots=True)
class Preferences:
    currency: str
    language: str = "en"
    zone: str = "UTC"
    title: str = ""
    # Fixed at first use, so that a change in ISO 4217 cannot rescale a balance.
    exponents: dict[str, int] = field(default_factory=dict)
    reminded_at: int = 0
    greeted_at: int = 0
    chosen: tuple[str, ...] = ()  # which of the `SETTINGS` someone has set
    bot_absent: bool = False


SETTINGS = ("currency", "language", "zone")


@dataclass(frozen=True, slots=True)
class Schedule:
    """Repeats the entry whose first version is `entry`, or reminders if that is `REMINDERS`."""

    entry: int
    period: Period
    start: date
    count: int  # of the next occurrence
    thread_id: int | None = None
    paused: bool = False
    undone: bool = False  # it is paused, and out of sight, until its entry is restored
    every: int = 1  # so many periods
    until: date | None = None
    swaps: tuple[tuple[int, int | None], ...] = ()  # who has left, and who takes their place
    # An edit of the later repeats alone: what the entry said then, and what they say instead.
    change: tuple[Draft, Draft] | None = None

    @property
    def day(self) -> date:
        """Of the next occurrence."""
        return recurrence.occurrence(self.start, self.period, self.count)

    @property
    def is_over(self) -> bool:
        return self.until is not None and self.day > self.until

    def past(self, day: date) -> "Schedule":
        """Moved on to its first occurrence after this day."""
        behind = max(0, recurrence.first_after(self.start, self.period, day) - self.count)
        moved = replace(self, count=self.count + -(-behind // self.every) * self.every)
        return self if self.day > day else moved


@dataclass(frozen=True, slots=True)
class Rhythm:
    """How someone wants an entry to repeat."""

    period: Period
    every: int = 1
    on: int | None = None  # a day of the month, or of the week from 1
    first: date | None = None
    until: date | None = None
    times: int | None = None


REMINDERS = 0


@dataclass(frozen=True, slots=True)
class Import:
    """The entries that one file brought in, while they can be undone together."""

    first: int
    last: int
    user_id: int | None = None  # of the admin who did it; none if the operator did
    day: date = date.min
    people: tuple[int, ...] | None = None  # whom it added; the first release did not say
    settings: dict[str, tuple[str, str]] = field(default_factory=dict)  # before it, and after
    reminds: bool = False  # it started the reminders
