"""A draft is what someone means to record, as a plain value that has changed nothing yet.

It can be shown, kept while a question is open, and compared with another. Field names are a
stored format.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, TypeVar

from bot.basics.people import Member
from core.entries import Entry, Kind, Photo, Rate
from core.money import Money
from core.rewriting import translated_bill
from core.splits import (
    FIGURE_SCALE,
    Bill,
    MismatchError,
    NobodyError,
    Part,
    bill_shares,
    exact_shares,
    in_proportion,
    round_fairly,
)

_Edited = TypeVar("_Edited")

_PRICE = ("amount", "currency", "assumed_currency", "original")
_PAIR = ("debtor", "creditor")
# Fields that only make sense together, so that an edit of one is an edit of all.
_ASPECTS = (_PRICE, _PAIR, ("note",), ("day",), ("source", "rate", "rate_is_sure"))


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
    rate_is_sure: bool = False  # it is known which way round it is meant
    # Those who are still to be added. Their ids are negative, and hold in this draft alone.
    newcomers: tuple[Member, ...] = ()
    photo: Photo | None = None

    @classmethod
    def of(cls, entry: Entry) -> "Draft":
        """What an entry with an amount says."""
        assert entry.money is not None
        if entry.rate and entry.original:
            source = entry.original.currency
            currency = entry.money.currency
            return cls(entry.kind, currency, day=entry.day, source=source, rate=entry.rate)
        bill = _in_order(entry.bill) if entry.bill else _terms_of(entry)
        return cls(
            entry.kind, entry.money.currency, entry.money.amount, entry.assumed_currency,
            entry.original, entry.debtor, entry.creditor, bill,
            entry.note, entry.day, photo=entry.photo,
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

    @property
    def members(self) -> set[int]:
        return self.bill.members if self.bill else set(filter(None, (self.debtor, self.creditor)))

    @property
    def effect(self) -> object:
        """Equal for drafts that would move the same money."""
        bare = replace(self, note="", day=None, bill=None, assumed_currency=False)
        return bare, self._sides()

    @property
    def adds_up(self) -> bool:
        return self._sides() is not None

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

    def likeness(self, other: "Draft") -> int:
        """The higher, the likelier that one is an edit of the other."""
        same = (_values(self, each) == _values(other, each) for each in (_PRICE, _PAIR, ("bill",)))
        return 8 * (self.kind is other.kind) + 4 * (self.note == other.note) + sum(same)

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

    def edited(self, before: "Draft", after: "Draft") -> "Draft":
        """With what differs from `before` to `after`. All else stays, however it got here."""
        if not self.kind == before.kind == after.kind:
            return after
        if before.assumed_currency and after.assumed_currency:
            before = replace(before, currency=after.currency)  # a relabel is no edit
        aspects = [each for each in _ASPECTS if _values(before, each) != _values(after, each)]
        if after.amount is None and _PAIR in aspects:
            aspects.append(_PRICE)  # what was owed between others says nothing of these two
        changed = {name: getattr(after, name) for aspect in aspects for name in aspect}
        if after.photo not in (None, before.photo):  # its message may have been deleted since
            changed["photo"] = after.photo
        if self.bill and before.bill and after.bill:
            changed["bill"] = _edited_bill(self.bill, before.bill, after.bill)
        return replace(self, **changed)


def paired(
    edited: Sequence[_Edited], earlier: Sequence[Draft], likeness: Callable[[_Edited, Draft], int]
) -> dict[int, int]:
    """For the place of each line of an edited message, that of the draft which it used to be."""
    candidates = sorted(
        (-likeness(line, draft), abs(new - old), new, old)
        for new, line in enumerate(edited)
        for old, draft in enumerate(earlier)
    )
    pairs: dict[int, int] = {}
    for *_, new, old in candidates:
        if new not in pairs and old not in pairs.values():
            pairs[new] = old
    return pairs


def with_tick(bill: Bill, accounts: Sequence[int], *, ticked_in: bool) -> Bill:
    """`accounts` are a member's own, and those of the guests whom they have taken over."""
    own = {*(part.member for part in bill.named), *bill.ticked_in}.intersection(accounts)
    if not ticked_in:
        return replace(bill, ticked_out=tuple(sorted({*bill.ticked_out, *own})))
    return replace(
        bill,
        ticked_in=bill.ticked_in if own else (*bill.ticked_in, accounts[0]),
        ticked_out=tuple(each for each in bill.ticked_out if each not in own),
    )


def _in_order(bill: Bill) -> Bill:
    """A merged ledger's bills are in another's order, which must not pass for a change."""
    return replace(bill, named=tuple(sorted(bill.named, key=lambda part: part.member)))


def _terms_of(entry: Entry) -> Bill | None:
    """An imported bill has only its outcome, which gives the proportions."""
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
    return Bill(weighed(paid), weighed({m: x for m, x in sorted(borne.items()) if x}))


def weighed(amounts: dict[int, int]) -> tuple[Part, ...]:
    """The weights average 1, as whoever is ticked in will have, unless that would move a cent."""
    if max(amounts.values(), default=0) - min(amounts.values(), default=0) <= 1:
        return tuple(map(Part, amounts))
    weights = round_fairly(in_proportion(FIGURE_SCALE * len(amounts), amounts), {})
    shares = in_proportion(sum(amounts.values()), weights)
    is_faithful = all(2 * abs(shares[member] - x) < 1 for member, x in amounts.items())
    return tuple(Part(m, figure=x) for m, x in (weights if is_faithful else amounts).items())


def _values(record: Draft | Bill, names: tuple[str, ...]) -> list[Any]:
    return [getattr(record, name) for name in names]


def _edited_bill(bill: Bill, before: Bill, after: Bill) -> Bill:
    """A tick stays, unless the edit itself says something new about that person."""
    aspects = (
        ("payers",),
        ("named", "left_out", "standing"),
        ("ticked_in", "ticked_out"),
        ("items", "extras"),
    )
    differing = (each for each in aspects if _values(before, each) != _values(after, each))
    bill = replace(bill, **{name: getattr(after, name) for each in differing for name in each})
    edited = {part.member for part in set(before.named) ^ set(after.named)}
    return replace(
        bill,
        ticked_in=tuple(each for each in bill.ticked_in if each not in edited),
        ticked_out=tuple(each for each in bill.ticked_out if each not in edited),
    )
