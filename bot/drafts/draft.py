"""A draft is what someone means to record, as a plain value that has changed nothing yet.

It can be shown, kept while a question is open, and compared with another. Field names are a
stored format.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from bot.basics.people import Member
from bot.drafts import percentages
from core.entries import Entry, Kind, Photo, Rate, with_details
from core.money import Money
from core.rewriting import translated_bill
from core.splits import (
    FIGURE_SCALE,
    Bill,
    MismatchError,
    NobodyError,
    Part,
    Way,
    bill_shares,
    exact_shares,
    in_proportion,
    round_fairly,
)


@dataclass(frozen=True, slots=True)
class Draft:
    """It has each of an entry's `DETAILS`, under the same name."""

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
    rate_is_sure: bool = False  # it is known which way round it is meant
    # Those who are still to be added. Their ids are negative, and hold in this draft alone.
    newcomers: tuple[Member, ...] = ()
    photo: Photo | None = None
    category: str = ""

    @classmethod
    def of(cls, entry: Entry) -> "Draft":
        """What an entry with an amount says."""
        assert entry.money is not None
        bare = cls(entry.kind, entry.money.currency, day=entry.day)
        if entry.rate and entry.original:
            return replace(bare, source=entry.original.currency, rate=entry.rate)
        bill = percentages.recognised(_in_order(entry.bill)) if entry.bill else _terms_of(entry)
        draft = replace(
            bare, amount=entry.money.amount, debtor=entry.debtor, creditor=entry.creditor, bill=bill
        )
        return with_details(draft, entry)

    @property
    def money(self) -> Money:
        assert self.amount is not None
        return Money(self.amount, self.currency)

    @property
    def terms(self) -> Bill:
        """The bill of a draft that is known to have one."""
        assert self.bill is not None
        return self.bill

    @property
    def pair(self) -> tuple[int, int]:
        """The debtor and the creditor."""
        assert self.debtor is not None and self.creditor is not None
        return self.debtor, self.creditor

    @property
    def members(self) -> set[int]:
        return self.bill.members if self.bill else set(filter(None, (self.debtor, self.creditor)))

    @property
    def effect(self) -> object:
        """Equal for drafts that would move the same money."""
        undescribed = with_details(self, Draft(self.kind, self.currency))
        return replace(undescribed, day=None, bill=None), self._sides()

    @property
    def adds_up(self) -> bool:
        return self._sides() is not None

    def translated(self, member: Callable[[int], int]) -> "Draft":
        """With everyone under a new id, and nobody left to add."""
        bill = self.bill and translated_bill(self.bill, member)
        return replace(
            self,
            debtor=self.debtor and member(self.debtor),
            creditor=self.creditor and member(self.creditor),
            bill=bill and _in_order(bill),
            newcomers=(),
        )

    def _sides(self) -> tuple[object, ...] | None:
        """What each one pays of a bill and has of it, unrounded. None if that doesn't add up."""
        if self.bill is None:
            return ()
        try:
            total = self.money.amount
            sides = exact_shares(total, self.bill.payers), bill_shares(total, self.bill)
        except (NobodyError, MismatchError):
            return None
        return tuple(frozenset(pair for pair in side.items() if pair[1]) for side in sides)


def proportions(entry: Entry) -> Bill:
    """A bill's payers and sharers as plain weights, which fit any other total."""
    bill = entry.bill
    parts = (*bill.payers, *bill.sharers) if bill else ()
    if bill and not bill.items and all(part.way is Way.WEIGHT for part in parts):
        return Bill(bill.payers, bill.sharers, even_weight=bill.even_weight)
    found = _terms_of(entry)
    assert found is not None
    return found


def _in_order(bill: Bill) -> Bill:
    """By id. After a merge they may be in another order, which must not count as a change."""
    return replace(bill, named=tuple(sorted(bill.named, key=lambda part: part.member)))


def _terms_of(entry: Entry) -> Bill | None:
    """An imported bill has no terms. What each one paid and bore gives the proportions."""
    if entry.money is None or entry.debtor or entry.kind is not Kind.EXPENSE:
        return None
    sign, postings = 1 if entry.money.amount > 0 else -1, entry.postings
    paid = {each.member: sign * each.paid for each in postings if sign * each.paid > 0}
    borne = {each.member: sign * each.share for each in postings if sign * each.share > 0}
    # A file that has only each one's net leaves out what the payers bore themselves.
    if (rest := abs(entry.money.amount) - sum(paid.values())) > 0:
        for member, own in round_fairly(in_proportion(rest, paid), {}).items():
            paid[member] += own
            borne[member] = borne.get(member, 0) + own
    sharers = _as_weights({member: x for member, x in sorted(borne.items()) if x})
    average = sum(part.figure for part in sharers) // len(sharers) if sharers else FIGURE_SCALE
    return Bill(_as_weights(paid), sharers, even_weight=average)


def _as_weights(amounts: dict[int, int]) -> tuple[Part, ...]:
    """Weights around 1 where those give the amounts to the cent, and otherwise the amounts."""
    if max(amounts.values(), default=0) - min(amounts.values(), default=0) <= 1:
        return tuple(map(Part, amounts))
    weights = round_fairly(in_proportion(FIGURE_SCALE * len(amounts), amounts), {})
    shares = in_proportion(sum(amounts.values()), weights)
    is_faithful = all(2 * abs(shares[member] - x) < 1 for member, x in amounts.items())
    return tuple(Part(m, figure=x) for m, x in (weights if is_faithful else amounts).items())
