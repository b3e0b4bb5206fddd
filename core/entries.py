"""An entry is one immutable step of a group's ledger.

It carries its outcome (`postings`, `dues` and `moves`), so folding it never solves, rounds or
fetches. The other fields say what happened, for people to read. Field names are also the stored
and exported format: add fields with defaults, and never rename one.
"""

from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING, Any, TypeVar

from core.money import Money
from core.splits import Bill

if TYPE_CHECKING:
    from _typeshed import DataclassInstance


class Kind(StrEnum):
    DEBT = "debt"
    EXPENSE = "expense"
    REPAYMENT = "repayment"
    FORGIVENESS = "forgiveness"
    CONVERSION = "conversion"
    LEAVE = "leave"
    RETURN = "return"
    TAKEOVER = "takeover"
    UNDO = "undo"


@dataclass(frozen=True, slots=True)
class Posting:
    """A change to one balance. In an expense it is what the member paid less their share."""

    member: int
    currency: str
    amount: int
    paid: int = 0
    drift: int = 0

    @property
    def share(self) -> int:
        return self.paid - self.amount


@dataclass(frozen=True, order=True, slots=True)
class Due:
    """Names a due payment: a transfer that was fixed when someone left, by entry number `entry`."""

    entry: int
    payer: int
    payee: int
    currency: str


@dataclass(frozen=True, slots=True)
class DueChange:
    due: Due
    amount: int


@dataclass(frozen=True, slots=True)
class Move:
    """A member leaves or comes back. With an heir, a guest is taken over or freed."""

    member: int
    out: bool
    heir: int | None = None


@dataclass(frozen=True, slots=True)
class Rate:
    """One unit of the original currency is worth `value`, a decimal, as published on `day`."""

    value: str
    day: date


@dataclass(frozen=True, slots=True)
class Photo:
    """Where a picture of the receipt is kept. One picture may have many ids, but has one key."""

    key: str
    file_id: str = field(compare=False)
    is_document: bool = False


# An entry's details describe it and move no money. Whatever makes one entry out of another, such as
# a correction, a relabel or a repeat, carries them over with `with_details`.
DETAILS = ("note", "category", "photo", "original", "assumed_currency")
_OF_ONE_OCCASION: dict[str, Any] = {"photo": None}  # next month's rent has another receipt

_Described = TypeVar("_Described", bound="DataclassInstance")


@dataclass(frozen=True, slots=True)
class Entry:
    kind: Kind
    postings: tuple[Posting, ...] = ()
    dues: tuple[DueChange, ...] = ()
    moves: tuple[Move, ...] = ()

    money: Money | None = None
    debtor: int | None = None  # who owes, repays or is forgiven
    creditor: int | None = None
    note: str = ""
    bill: Bill | None = None
    original: Money | None = None  # the same money in the currency that it was converted from
    rate: Rate | None = None
    assumed_currency: bool = False  # none was typed, so the group's was used
    category: str = ""  # as another app's file had it

    number: int = 0
    uid: str = ""  # the same in every copy of the ledger, so that an import can skip the entry
    author: int | None = None
    day: date = date.min
    entered: date | None = None  # when it was recorded, if it was given another day
    reverses: tuple[int, ...] = ()
    undoes_import: bool = False  # so that the same rows may be imported again
    withdraws: tuple[int, ...] = ()  # that import's other entries, which it has no need to reverse
    aside: bool = False  # it only makes way for another entry, and changes nobody's position
    corrects: int | None = None  # the first version of this entry
    repeats: int | None = None  # the first version of the entry whose schedule booked this one
    photo: Photo | None = None

    @property
    def first_version(self) -> int:
        """The number that people know it by."""
        return self.corrects or self.number

    @property
    def repeatable(self) -> bool:
        """Whether it is a debt or a split whose terms are known. An imported split's are not."""
        between_two = self.debtor is not None and self.creditor is not None
        return self.bill is not None or (self.kind is Kind.DEBT and between_two)

    @property
    def currencies(self) -> set[str]:
        named = {money.currency for money in (self.money, self.original) if money}
        return named | {posting.currency for posting in self.postings}

    @property
    def members(self) -> set[int]:
        """Everyone whom the entry concerns."""
        members = {posting.member for posting in self.postings}
        for change in self.dues:
            members |= {change.due.payer, change.due.payee}
        for move in self.moves:
            members |= {move.member} if move.heir is None else {move.member, move.heir}
        return members


def with_details(record: _Described, source: object) -> _Described:
    """An entry, or anything else that has its `DETAILS`, with those of the source."""
    return replace(record, **{name: getattr(source, name) for name in DETAILS})


def on_another_occasion(record: _Described) -> _Described:
    """For a repeat or a copy: without the details that are true of the first time alone."""
    return replace(record, **_OF_ONE_OCCASION)
