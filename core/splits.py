"""Dividing a total among people, so that the shares add up and the odd units are fair.

A member's *drift* is what they have gained from rounding so far, in millionths of a minor unit.
Odd units go to those with the most drift, which keeps everyone's near zero.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import TypeVar

DRIFT_SCALE = 1_000_000
FIGURE_SCALE = 10_000  # weights and percentages have up to four decimals

Exact = int | Fraction  # an unrounded number of minor units
_Who = TypeVar("_Who")


class Way(StrEnum):
    WEIGHT = "weight"
    PERCENT = "percent"
    EXACT = "exact"
    EXTRA = "extra"  # an exact amount on top of an even share


@dataclass(frozen=True, slots=True)
class Part:
    """One member's terms. The figure is in minor units, or scaled by `FIGURE_SCALE`."""

    member: int
    way: Way = Way.WEIGHT
    figure: int = FIGURE_SCALE

    @property
    def is_sum(self) -> bool:
        """Whether its figure is money."""
        return self.way in (Way.EXACT, Way.EXTRA)


@dataclass(frozen=True, slots=True)
class Item:
    """One line of a bill. With no parts, it is for the bill's sharers."""

    name: str
    amount: int
    parts: tuple[Part, ...] = ()
    # Set for a tip of 10% or a discount of -5%, whose amount follows the items when they change.
    percent: int | None = None  # scaled by `FIGURE_SCALE`


@dataclass(frozen=True, slots=True)
class Bill:
    """The terms of an expense, kept so that it can be corrected or repeated."""

    payers: tuple[Part, ...]
    named: tuple[Part, ...]
    left_out: tuple[int, ...] | None = None  # None unless it was for everyone but these
    ticked_in: tuple[int, ...] = ()
    ticked_out: tuple[int, ...] = ()
    standing: tuple[Part, ...] = ()  # the standing weights that were in force, where not 1
    items: tuple[Item, ...] = ()
    extras: tuple[Item, ...] = ()  # tip, tax and discounts: why the total is not the items' sum
    # The weight of an ordinary share. It is another only where the weights are an imported bill's
    # amounts, so that whoever is added to shares of 150.00 and 250.00 gets 200.00, and not 1.
    even_weight: int = FIGURE_SCALE

    @property
    def everyone(self) -> tuple[int, ...]:
        """Who "everyone" was then, if the bill was for everyone."""
        if self.left_out is None:
            return ()
        return (*(part.member for part in self.named), *self.left_out)

    @property
    def sharers(self) -> tuple[Part, ...]:
        parts = (*self.named, *map(self.even_part, self.ticked_in))
        return tuple(part for part in parts if part.member not in self.ticked_out)

    @property
    def is_shared(self) -> bool:
        """Whether its sharers bear any of it. They don't if every item names its people."""
        return not self.items or not all(item.parts for item in self.items)

    @property
    def members(self) -> set[int]:
        """Those who pay or bear any of it."""
        own = (part for item in self.items for part in item.parts)
        return {part.member for part in (*self.payers, *self.sharers * self.is_shared, *own)}

    def even_part(self, member: int) -> Part:
        """The part of someone who is in, and has no figure: their standing weight.

        Someone who is away has weight 0, but gets a full share of a bill that names them.
        """
        weighed = (part for part in self.standing if part.member == member and part.figure)
        return next(weighed, Part(member, figure=self.even_weight))

    def gap(self, total: int) -> int:
        """What the total has beyond its items and extras, if it has items."""
        lines = (*self.items, *self.extras)
        return abs(total) - sum(each.amount for each in lines) if lines else 0


class NobodyError(ValueError):
    """There is nobody to divide among."""


class MismatchError(ValueError):
    """The figures come to `excess` more than the total; it is negative if they fall short."""

    def __init__(self, excess: int) -> None:
        super().__init__(f"the figures are off the total by {excess}")
        self.excess = excess


def exact_shares(
    total: int, parts: Iterable[Part], even_weight: int = FIGURE_SCALE
) -> dict[int, Fraction]:
    """Each member's unrounded share. Those with a weight divide what the figures leave."""
    fixed: dict[int, Fraction] = {}
    weights: dict[int, int] = {}
    for part in parts:
        fixed[part.member] = Fraction(0)
        if part.way is Way.WEIGHT:
            weights[part.member] = part.figure
        elif part.way is Way.PERCENT:
            fixed[part.member] = Fraction(abs(total) * part.figure, 100 * FIGURE_SCALE)
        else:
            fixed[part.member] = Fraction(part.figure)
        if part.way is Way.EXTRA:
            weights[part.member] = even_weight
    if not fixed:
        raise NobodyError
    rest, weight = abs(total) - sum(fixed.values()), sum(weights.values())
    if rest < 0 or (rest and not weight):
        raise MismatchError(math.ceil(-rest) if rest < 0 else -math.ceil(rest))
    for member, own in weights.items():
        fixed[member] += rest * Fraction(own, weight or 1)
    return fixed if total > 0 else {member: -share for member, share in fixed.items()}


def bill_shares(total: int, bill: Bill) -> dict[int, Fraction]:
    """Each member's unrounded share. What the total adds to the items goes in proportion."""
    if not bill.items:
        return exact_shares(total, bill.sharers, bill.even_weight)
    subtotal = sum(item.amount for item in bill.items)
    if subtotal <= 0:
        raise MismatchError(subtotal - abs(total))
    shares: dict[int, Fraction] = defaultdict(Fraction)
    for amount, parts in _lots(bill):
        for member, share in exact_shares(amount, parts, bill.even_weight).items():
            shares[member] += share
    return {member: share * total / subtotal for member, share in shares.items()}


def _lots(bill: Bill) -> list[tuple[int, tuple[Part, ...]]]:
    """Each item's amount and parts. Those for all the sharers are one, if they go by weight.

    Otherwise 100 items among 500 people would be 50,000 fractions.
    """
    sharers = bill.sharers
    lots = [(item.amount, item.parts or sharers) for item in bill.items]
    common = [place for place, item in enumerate(bill.items) if not item.parts]
    if common and all(part.way is Way.WEIGHT and part.figure for part in sharers):
        lots[common[0]] = sum(lots[place][0] for place in common), sharers
        merged = set(common[1:])
        return [lot for place, lot in enumerate(lots) if place not in merged]
    return lots


def in_proportion(total: int, weights: Mapping[_Who, int]) -> dict[_Who, Fraction]:
    whole = sum(weights.values())
    return {member: Fraction(total * weight, whole) for member, weight in weights.items()}


def round_fairly(exact: Mapping[int, Exact], drift: Mapping[int, int]) -> dict[int, int]:
    """Round each share up or down, keeping their sum."""
    shares = {member: math.floor(share) for member, share in exact.items()}
    gains = {
        member: drift.get(member, 0) + gain(share, shares[member])
        for member, share in exact.items()
        if share.denominator > 1
    }
    odd_units = int(sum(exact.values())) - sum(shares.values())
    for member in sorted(gains, key=lambda member: (-gains[member], member))[:odd_units]:
        shares[member] += 1
    return shares


def gain(exact: Exact, rounded: int) -> int:
    """The drift of someone who bears `rounded` in place of `exact`."""
    excess = (exact.numerator - rounded * exact.denominator) * DRIFT_SCALE
    return (2 * excess + exact.denominator) // (2 * exact.denominator)
