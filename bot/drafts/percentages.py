"""A tip, a tax or a discount that is a percentage. Its amount follows the items."""

import re
from collections.abc import Collection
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


def worked_out(bill: Bill) -> Bill:
    """With each percentage at what it comes to now."""

    def line(old: Item) -> Item:
        return old if old.percent is None else replace(old, amount=_amount(bill, old, old.percent))

    return replace(bill, items=tuple(map(line, bill.items)), extras=tuple(map(line, bill.extras)))


def recognised(bill: Bill) -> Bill:
    """For an older bill, or a receipt: "tip 10%" is a percentage if that explains its amount."""

    def line(old: Item) -> Item:
        if old.percent is not None or not (found := _IN_A_NAME.search(old.name)):
            return old
        percent = scaled(Fraction(found[1].replace(",", "."))) * (-1 if old.amount < 0 else 1)
        after_discounts = of(sum(item.amount for item in bill.items), percent)
        is_explained = old.amount in (_amount(bill, old, percent), after_discounts)
        return replace(old, percent=percent) if is_explained else old

    # Among the items, only someone's own discount can be one, and "milk 3.5%" is none.
    items = tuple(line(each) if each.amount < 0 else each for each in bill.items)
    return replace(bill, items=items, extras=tuple(map(line, bill.extras)))


def _amount(bill: Bill, line: Item, percent: int) -> int:
    return of(base(bill, [part.member for part in line.parts]), percent)


def _priced(bill: Bill) -> tuple[Item, ...]:
    return tuple(item for item in bill.items if item.amount > 0 and item.percent is None)
