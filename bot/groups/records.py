"""What is kept about a group beside its ledger. Field names are the stored and exported format."""

from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

from bot.text import MAX_NAME, inked, one_line
from core import recurrence
from core.recurrence import Period
from core.splits import FIGURE_SCALE


@dataclass(frozen=True, slots=True)
class Person:
    """A Telegram user as one update shows them."""

    user_id: int
    name: str
    last_name: str = ""
    username: str = ""

    @classmethod
    def shown_as(cls, user_id: int, first_name: str, last_name: str, username: str) -> "Person":
        """With names that are safe to keep, and of which something can be seen."""
        name = one_line(first_name)[:MAX_NAME]
        name = name if inked(name).strip() else username or str(user_id)
        return cls(user_id, name, one_line(last_name)[:MAX_NAME], username)


class Service(StrEnum):
    IBAN = "iban"
    PAYPAL = "paypal"
    REVOLUT = "revolut"
    VENMO = "venmo"
    UPI = "upi"
    TEXT = "text"


@dataclass(frozen=True, slots=True)
class PayMethod:
    service: Service
    address: str
    holder: str = ""
    bic: str = ""


@dataclass(frozen=True, slots=True)
class Member:
    """Someone in the ledger. A guest has no `user_id`."""

    id: int
    name: str
    last_name: str = ""
    username: str = ""
    user_id: int | None = None
    imported_as: str = ""  # so that a later file finds a guest who has been renamed
    pay_method: PayMethod | None = None
    withdrawn: bool = False  # they came only with an import that has been undone
    gone_at: int = 0  # when they left the chat, unless they have been seen in it since
    weight: int = FIGURE_SCALE  # in even splits
    partner: int | None = None  # they are one purse once each has named the other

    @classmethod
    def of(cls, person: Person) -> "Member":
        return cls(0, person.name, person.last_name, person.username, person.user_id)

    @classmethod
    def guest(cls, typed: str) -> "Member":
        """A guest typed as @name is taken over by whoever later shows that username."""
        return cls(0, typed.removeprefix("@"), username=typed[1:] if typed.startswith("@") else "")

    @property
    def is_guest(self) -> bool:
        return self.user_id is None

    @property
    def full_name(self) -> str:
        return f"{self.name} {self.last_name}".strip()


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
