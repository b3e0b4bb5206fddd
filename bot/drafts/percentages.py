"""A tip, a tax or a discount that is a percentage. Its amount follows the items."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from core.money import rounded
from core.splits import FIGURE_SCALE, Bill, Item, MismatchError, NobodyError, bill_shares

# Earlier releases kept a percentage only in the name of its line, in one of these ways.
_IN_A_NAME = re.compile(
    r"(\d{1,6}(?:[.,]\d{1,4})?) ?(?:%|per ?cent|pct|prozent|por ci?ento|процент|відсот)", re.I
)


def base(bill: Bill, members: Collection[int] = ()) -> Fraction:
    """What a percentage is of: the items before any discount, or these people's part of them."""
    if not members:
        return Fraction(sum(item.amount for item in _priced(bill)))
    return Fraction(sum(share for member, share in shares(bill).items() if member in members))


def shares(bill: Bill) -> dict[int, Fraction]:
    """Each one's part of that."""
    with suppress(MismatchError, NobodyError):  # recording the bill will say why
        if items := _priced(bill):
            return bill_shares(sum(item.amount for item in items), replace(bill, items=items))
    return {}


def of(amount: int | Fraction, percent: int) -> int:
    return rounded(Fraction(amount) * percent / (100 * FIGURE_SCALE))


def scaled(percent: Fraction) -> int:
    """As an item keeps it."""
    return rounded(percent * FIGURE_SCALE)


def label(line: Item) -> str:
    """What a line is, whatever its percentage: "tip" for "Tip 10%"."""
    return _IN_A_NAME.sub("", line.name).strip().casefold()


def pending(bill: Bill) -> Bill:
    """Its percentages without their amounts, which `following` will work out."""
    return _with_each_line(bill, lambda e: e if e.percent is None else replace(e, amount=0))


def following(bill: Bill, was: Bill) -> Bill:
    """With each percentage at what it comes to, after a change to the bill that `was`.

    If what it is a percentage of has not changed, its amount stays to the cent.
    """

    def line(each: Item) -> Item:
        if each.percent is None:
            return each
        basis = (each.amount and _basis(was, each, each.percent)) or _before_discounts
        if each.amount and basis(bill, each) == basis(was, each):
            return each
        return replace(each, amount=of(basis(bill, each), each.percent))

    return _with_each_line(bill, line)


def recognised(bill: Bill) -> Bill:
    """For an older bill, or a receipt: "tip 10%" is a percentage if that explains its amount."""

    def line(old: Item) -> Item:
        if old.percent is not None or not (found := _IN_A_NAME.search(old.name)):
            return old
        percent = scaled(Fraction(found[1].replace(",", "."))) * (-1 if old.amount < 0 else 1)
        return replace(old, percent=percent) if _basis(bill, old, percent) else old

    # Among the items, only someone's own discount can be one, and "milk 3.5%" is none.
    items = tuple(line(each) if each.amount < 0 else each for each in bill.items)
    return replace(bill, items=items, extras=tuple(map(line, bill.extras)))


def _basis(bill: Bill, line: Item, percent: int) -> Callable[[Bill, Item], Fraction] | None:
    """What explains the line's amount. A shop may charge its service on the discounted items."""
    bases = [_before_discounts] if line in bill.items else [_before_discounts, _after_discounts]
    return next((each for each in bases if of(each(bill, line), percent) == line.amount), None)


def _before_discounts(bill: Bill, line: Item) -> Fraction:
    return base(bill, [part.member for part in line.parts])


def _after_discounts(bill: Bill, _line: Item) -> Fraction:
    return Fraction(sum(item.amount for item in bill.items))


def _with_each_line(bill: Bill, line: Callable[[Item], Item]) -> Bill:
    return replace(bill, items=tuple(map(line, bill.items)), extras=tuple(map(line, bill.extras)))


def _priced(bill: Bill) -> tuple[Item, ...]:
    return tuple(item for item in bill.items if item.amount > 0 and item.percent is None)
