"""What is read from a receipt. All of it is a proposal, for a person to confirm."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum

MAX_BYTES = 20 * 2**20  # the most that Telegram lets a bot download
MAX_PIXELS = 64_000_000
MAX_ITEMS = 100
MAX_CANDIDATES = 3


@dataclass(frozen=True)
class Priced:
    name: str
    amount: Decimal  # in major units


@dataclass(frozen=True)
class Receipt:
    """Each item and extra is a printed line. Items are positive; an extra may be negative."""

    shop: str = ""
    currency: str | None = None
    totals: tuple[Decimal, ...] = ()  # best first
    dates: tuple[date, ...] = ()  # best first
    items: tuple[Priced, ...] = ()
    extras: tuple[Priced, ...] = ()  # tax, tip, discount and rounding, if not in the items' prices

    @property
    def adds_up(self) -> bool:
        """Whether the items and extras make the first total."""
        parts = sum(each.amount for each in self.items + self.extras)
        return bool(self.items) and self.totals[:1] == (parts,)


@dataclass(frozen=True)
class Hints:
    """The group's settings, which decide what the receipt leaves open, such as `$` or `03/10`."""

    today: date
    currency: str | None = None
    month_first: bool | None = None


class Flaw(Enum):
    NOT_AN_IMAGE = "not_an_image"
    TOO_LARGE = "too_large"
    NO_RECEIPT = "no_receipt"
    OVER_THE_CAP = "over_the_cap"


class UnreadableError(Exception):
    def __init__(self, flaw: Flaw) -> None:
        super().__init__(flaw)
        self.flaw = flaw


@dataclass(frozen=True)
class PhotoResult:
    """With neither a receipt nor a flaw, the photo could not be fetched."""

    receipt: Receipt | None = None
    flaw: Flaw | None = None
