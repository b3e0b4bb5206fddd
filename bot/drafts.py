"""A draft is what someone means to record, as a plain value that has changed nothing yet.

It can be shown, kept while a question is open, and compared with another. Field names are a
stored format.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from bot.groups.records import Member
from core.entries import Entry, Kind, Rate
from core.money import Money
from core.rewriting import translated_bill
from core.splits import Bill

_PRICE = ("amount", "currency", "assumed_currency", "original")
_PAIR = ("debtor", "creditor")
# Fields that only make sense together, so that an edit of one is an edit of all.
_ASPECTS = (_PRICE, _PAIR, ("note",), ("day",), ("source", "rate"))


@dataclass(frozen=True, slots=True)
class Draft:
    kind: Kind
    currency: str
    amount: int | None = None  # None: whatever is owed, or for a conversion all of it
    assumed_currency: bool = False
    original: Money | None = None
    debtor: int | None = None
    creditor: int | None = None
    bill: Bill | None = None
    note: str = ""
    day: date | None = None  # None: the day on which it is first recorded
    source: str | None = None  # the currency that a conversion clears
    rate: Rate | None = None  # None: look it up
    # Those who are still to be added. Their ids are negative, and hold in this draft alone.
    newcomers: tuple[Member, ...] = ()

    @classmethod
    def of(cls, entry: Entry) -> "Draft":
        """What an entry with an amount says."""
        assert entry.money is not None
        if entry.rate and entry.original:
            source = entry.original.currency
            return cls(entry.kind, entry.money.currency, source=source, rate=entry.rate)
        return cls(
            entry.kind, entry.money.currency, entry.money.amount, entry.assumed_currency,
            entry.original, entry.debtor, entry.creditor, entry.bill, entry.note,
        )  # fmt: skip

    @property
    def money(self) -> Money:
        assert self.amount is not None
        return Money(self.amount, self.currency)

    @property
    def pair(self) -> tuple[int, int]:
        """The debtor and the creditor."""
        assert self.debtor is not None and self.creditor is not None
        return self.debtor, self.creditor

    def unticked(self) -> "Draft":
        """As words could have said it: only buttons tick people in and out."""
        return replace(self, bill=self.bill and replace(self.bill, ticked_in=(), ticked_out=()))

    def translated(self, member: Callable[[int], int]) -> "Draft":
        """With everyone under a new id, and nobody left to add."""
        bill = self.bill and translated_bill(self.bill, member)
        return replace(
            self,
            debtor=self.debtor and member(self.debtor),
            creditor=self.creditor and member(self.creditor),
            bill=bill and replace(bill, named=tuple(sorted(bill.named, key=lambda p: p.member))),
            newcomers=(),
        )

    def edited(self, before: "Draft", after: "Draft") -> "Draft":
        """With what differs from `before` to `after`. All else stays, however it got here."""
        if not self.kind == before.kind == after.kind:
            return after
        aspects = [each for each in _ASPECTS if _values(before, each) != _values(after, each)]
        if after.amount is None and _PAIR in aspects:
            aspects.append(_PRICE)  # what was owed between others says nothing of these two
        changed = {name: getattr(after, name) for aspect in aspects for name in aspect}
        if self.bill and before.bill and after.bill:
            changed["bill"] = _edited_bill(self.bill, before.bill, after.bill)
        return replace(self, **changed)


def _values(record: Draft | Bill, names: tuple[str, ...]) -> list[Any]:
    return [getattr(record, name) for name in names]


def _edited_bill(bill: Bill, before: Bill, after: Bill) -> Bill:
    if before.payers != after.payers:
        bill = replace(bill, payers=after.payers)
    same_people = [part.member for part in before.named] == [part.member for part in after.named]
    if (before.named, before.left_out) != (after.named, after.left_out):
        bill = replace(bill, named=after.named, left_out=after.left_out)
    ticks = ("ticked_in", "ticked_out")
    if not same_people or _values(before, ticks) != _values(after, ticks):
        bill = replace(bill, ticked_in=after.ticked_in, ticked_out=after.ticked_out)
    return bill
