"""Which printed lines add up to a total.

A line can be counted in a few ways, or left out, and each has a cost: leaving out a price per kilo
is nearly free, and leaving out what looks like an item is dear. The cheapest reading that reaches
the total wins. Costs are bounded, since with enough liberties any figures make any sum.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from bot.conversation.receipt import MAX_ITEMS, Priced
from bot.receipts.lines import EXTRAS, Line, Role
from bot.receipts.words import Word

FREE, SLIGHT, UNUSUAL, ODD, RARE = 0.0, 0.2, 1.0, 2.5, 4.0
MAX_COST = 6.0

_BEAM = 400
_MAX_SECTIONS = 4
_LEFT_OUT = Decimal(0)


@dataclass(frozen=True)
class Reading:
    cost: float = 0
    counted: tuple[tuple[Line, Decimal], ...] = ()

    def parts(self) -> tuple[tuple[Priced, ...], tuple[Priced, ...]]:
        """The items, and the extras."""
        items: list[Priced] = []
        extras: list[Priced] = []
        for line, amount in self.counted:
            is_extra = amount < 0 or _is_extra(line)
            (extras if is_extra else items).append(Priced(line.name, amount))
        return tuple(items[:MAX_ITEMS]), tuple(extras[:MAX_ITEMS])


def readings(lines: Sequence[Line]) -> dict[Decimal, Reading]:
    """For each amount that the lines above it add up to, the cheapest way."""
    found: dict[Decimal, Reading] = {}
    sums = {Decimal(0): Reading()}
    printed = {abs(line.amount) for line in lines}
    printed |= {a.amount - abs(b.amount) for a, b in pairwise(lines) if b.role is Role.CHANGE}
    for index, line in enumerate(lines):
        # A sum that is printed only further down, if the total's own line was misread.
        for amount in printed if line.role is Role.TOTAL else {abs(line.amount)}:
            reading = sums.get(amount)
            is_cheaper = reading and (amount not in found or reading.cost < found[amount].cost)
            if reading and is_cheaper and _has_an_item(reading):
                found[amount] = reading
        sums = _extended(sums, line, list(_ways(lines, index)))
    return found


def as_printed(lines: Sequence[Line], total: Decimal) -> Reading:
    """Each line in its likeliest way, for when nothing adds up."""
    ends = (i for i, line in enumerate(lines) if line.role is Role.TOTAL and line.amount == total)
    counted = []
    for index in range(next(ends, len(lines))):
        amount, _ = min(_ways(lines, index), key=lambda way: way[1])
        if amount:
            counted.append((lines[index], amount))
    return Reading(MAX_COST, tuple(counted))


def _extended(
    sums: dict[Decimal, Reading], line: Line, ways: list[tuple[Decimal, float]]
) -> dict[Decimal, Reading]:
    longer: dict[Decimal, Reading] = {}
    for so_far, reading in sums.items():
        for amount, own in ways:
            is_running_sum = not amount and line.amount == so_far and len(reading.counted) > 1
            cost = reading.cost + (min(own, SLIGHT) if is_running_sum else own)
            rival = longer.get(so_far + amount)
            if cost <= MAX_COST and (rival is None or cost < rival.cost):
                counted = (*reading.counted, (line, amount)) if amount else reading.counted
                longer[so_far + amount] = Reading(cost, counted)
    return dict(heapq.nsmallest(_BEAM, longer.items(), key=lambda each: each[1].cost))


def _has_an_item(reading: Reading) -> bool:
    """A total or a payment that stands in for the items explains nothing."""
    items = [line for line, amount in reading.counted if amount > 0 and not _is_extra(line)]
    return any(line.role in (Role.ITEM, Role.DISCOUNT) for line in items)


def _is_extra(line: Line) -> bool:
    return line.under_subtotal or line.role in EXTRAS - {Role.DISCOUNT}


def _ways(lines: Sequence[Line], index: int) -> Iterator[tuple[Decimal, float]]:
    """What the line may add to the bill, each with its cost, the likeliest first."""
    line = lines[index]
    if line.in_appendix or not any(line.amounts):
        yield _LEFT_OUT, FREE
    elif line.role is Role.ITEM:
        yield from _item_ways(lines, index)
    elif line.role in EXTRAS:
        yield from _extra_ways(line)
    else:
        yield _LEFT_OUT, FREE
        # The last item may be a "Chocolate bar" or a "Pizza base".
        is_sum = line.words & {Word.TOTAL, Word.SUBTOTAL, Word.DUE, Word.AMOUNT}
        if Word.OTHER in line.words and not is_sum and not _is_closed(lines, index):
            yield line.amount, UNUSUAL


def _item_ways(lines: Sequence[Line], index: int) -> Iterator[tuple[Decimal, float]]:
    line = lines[index]
    if _is_closed(lines, index):
        yield _LEFT_OUT, FREE
        yield line.amount, RARE
        return
    leaving = _cost_of_leaving(lines, index)
    yield _LEFT_OUT, leaving
    yield line.amount, SLIGHT if leaving == FREE else FREE
    for other in line.amounts[:-1]:
        yield other, UNUSUAL if line.amount <= 0 else ODD - SLIGHT
    if line.count > 1:  # the price of all of them is not printed, or is misread
        yield line.count * line.amounts[0], UNUSUAL if line.is_rate else ODD


def _extra_ways(line: Line) -> Iterator[tuple[Decimal, float]]:
    size = abs(line.amount)
    if Word.INCLUDED in line.words:
        yield _LEFT_OUT, FREE
        yield line.amount, UNUSUAL
        return
    yield (-size if line.role is Role.DISCOUNT else line.amount), FREE
    yield _LEFT_OUT, SLIGHT
    if line.role is Role.ROUNDING:  # its sign is often lost, or not printed
        yield -line.amount, SLIGHT
    if line.role is Role.DISCOUNT and Word.OTHER in line.words:  # an item on offer
        yield size, UNUSUAL
    for other in line.amounts[:-1]:
        yield (-abs(other) if line.role is Role.DISCOUNT else other), UNUSUAL


def _is_closed(lines: Sequence[Line], index: int) -> bool:
    """Whether the list of items has ended above this line."""
    return any(line.role is Role.TOTAL and line.is_surely_a_sum for line in lines[1:index])


def _cost_of_leaving(lines: Sequence[Line], index: int) -> float:
    line = lines[index]
    beside = [*lines[max(0, index - 1) : index], *lines[index + 1 : index + 2]]
    prices = {each.amount for each in beside if each.role in (Role.ITEM, Role.DISCOUNT)}
    is_nameless = Word.OTHER not in line.words
    if line.is_rate and is_nameless and len(line.amounts) == 1:
        return FREE if line.count * line.amount in prices else SLIGHT
    if _sums_a_section(lines, index) or _restates_the_items(lines, index):
        return SLIGHT
    is_heading = index == 0 and bool(line.words & {Word.HEADING, Word.DATE})
    if is_nameless or is_heading or line.is_rate or line.under_subtotal or line.amount <= 0:
        return UNUSUAL
    # A price before its reduction, or a line that was cancelled.
    is_repeated = any(abs(each.amount) == line.amount for each in beside)
    return ODD if is_repeated else RARE


def _restates_the_items(lines: Sequence[Line], index: int) -> bool:
    """Such as "Food" and "Drinks", which together are all that stands above them."""
    for start in range(max(2, index - _MAX_SECTIONS + 1), index + 1):
        above = sum(line.amount for line in lines[:start] if line.role is Role.ITEM)
        for end in range(max(index + 1, start + 2), start + min(start, _MAX_SECTIONS) + 1):
            if above == sum(line.amount for line in lines[start:end]):
                return True
    return False


def _sums_a_section(lines: Sequence[Line], index: int) -> bool:
    """Such as "Drinks" below the drinks, or a meal above its parts."""
    for section in (lines[:index][::-1], lines[index + 1 :]):
        so_far = Decimal(0)
        for count, line in enumerate(section):
            so_far += line.amount
            if count and so_far == lines[index].amount:
                return True
    return False
