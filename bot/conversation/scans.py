"""A scan is a receipt's photo on its way to becoming an entry. Field names are a stored format."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from bot.basics.people import Person
from bot.conversation.command import Command
from bot.conversation.trace import Trace
from core.entries import Photo
from core.money import Money
from core.splits import Bill, Way


class Stage(StrEnum):
    UNREAD = "unread"
    READ = "read"


@dataclass(frozen=True, slots=True)
class Printed:
    """An item or an extra, and who has ticked it."""

    name: str
    amount: Decimal
    members: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Choices:
    """What the receipt may say, since a photo can be misread. The first of each would be saved."""

    totals: tuple[Decimal, ...]
    currencies: tuple[str, ...]
    days: tuple[date, ...]
    typed: Decimal | None = None  # that one of the totals which is not on the receipt
    assumed: bool = False  # neither the receipt nor its sender has named the currency
    charged: Money | None = None  # to a card, in another currency; it is saved as the total

    @property
    def printed(self) -> Decimal:
        """The first total that nobody has typed, if there is one."""
        return next((each for each in self.totals if each != self.typed), self.totals[0])


@dataclass(frozen=True, slots=True)
class Scan:
    id: int  # that of its command's message
    sender: Person
    photo: Photo
    command: Command  # to be run again, once the amount is known
    at: int
    thread_id: int | None = None
    stage: Stage = Stage.UNREAD

    shop: str = ""
    note: str = ""
    bill: Bill | None = None
    caption: Trace | None = None  # of its own message, once it has been read
    choices: Choices = Choices((), (), ())
    items: tuple[Printed, ...] = ()
    extras: tuple[Printed, ...] = ()

    @property
    def has_items(self) -> bool:
        """Whether its items can be ticked. They must add up to the printed total.

        Whatever its sender has added to that by typing a total, such as a tip, goes in proportion.
        """
        if not (self.items and self.bill and all(e.way is Way.WEIGHT for e in self.bill.sharers)):
            return False
        return self.choices.printed == sum(each.amount for each in self.items + self.extras)
