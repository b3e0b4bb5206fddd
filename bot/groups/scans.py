"""A scan is a receipt's photo on its way to becoming an entry. Field names are a stored format."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from bot.groups.records import Person
from core.entries import Photo
from core.splits import Bill


class Stage(StrEnum):
    UNREAD = "unread"
    ASKED = "asked"  # it could not be read, and its sender was asked for the amount
    READ = "read"


@dataclass(frozen=True, slots=True)
class Printed:
    """An item or an extra, and who has ticked it."""

    name: str
    amount: Decimal
    members: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Choices:
    """What the receipt may say. The first of each is the one that would be saved."""

    totals: tuple[Decimal, ...]
    currencies: tuple[str, ...]
    days: tuple[date, ...]


@dataclass(frozen=True, slots=True)
class Scan:
    id: int  # that of its command's message
    sender: Person
    photo: Photo
    command: str  # to be run again, once the amount is known
    at: int
    thread_id: int | None = None
    stage: Stage = Stage.UNREAD

    note: str = ""
    bill: Bill | None = None
    choices: Choices = Choices((), (), ())
    items: tuple[Printed, ...] = ()
    extras: tuple[Printed, ...] = ()

    @property
    def has_items(self) -> bool:
        """Whether they add up to the chosen total. If not, it is an ordinary split."""
        parts = sum(each.amount for each in self.items + self.extras)
        return bool(self.items) and self.choices.totals[:1] == (parts,)
