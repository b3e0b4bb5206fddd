"""Which amount is the total. Labels, arithmetic and repetition each give an amount points."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import combinations

from bot.receipts.items import MAX_COST, Reading
from bot.receipts.lines import EXTRAS, SUMS, Line, Role
from bot.receipts.words import Word

LIKELY, CONVINCING = 2.5, 4.0

_Points = Iterator[tuple[Decimal, float]]
_LABELS = {Role.TOTAL: 5.0, Role.PAYMENT: 2.0, Role.SUBTOTAL: 1.5, Role.ITEM: 0.5}
_MAX_STEPS = 6  # lines between a sum and the one that follows from it


def scored(lines: Sequence[Line], readings: Mapping[Decimal, Reading]) -> dict[Decimal, float]:
    """The candidates, best first."""
    points: dict[Decimal, float] = defaultdict(float)
    for amount, own in (
        *_labelled(lines),
        *_repeated(lines),
        *_paid(lines),
        *_carried_on(lines),
        *_added_up(readings),
        *_sized(lines),
    ):
        points[amount] += own
    ranked = sorted(points.items(), key=lambda each: (each[1], each[0]), reverse=True)
    return {amount: own for amount, own in ranked if amount > 0}


def _labelled(lines: Sequence[Line]) -> _Points:
    best: dict[Decimal, float] = defaultdict(float)
    is_paid = False
    for index, line in enumerate(lines):
        own = _LABELS.get(line.role, 0) + (Word.DUE in line.words)
        if line.in_appendix or _follows_a_tip(lines, index):
            own /= 3
        elif line.role is Role.TOTAL:
            # What comes after paying is a breakdown, and "total food" is a part.
            own -= 1.5 * is_paid + 0.5 * (Word.OTHER in line.words) + (len(line.amounts) > 1)
        amount = max(map(abs, line.amounts)) if line.role in SUMS else abs(line.amount)
        best[amount] = max(best[amount], own)
        is_paid = is_paid or line.role is Role.CHANGE
    yield from best.items()


def _follows_a_tip(lines: Sequence[Line], index: int) -> bool:
    """A tip that was added to the total afterwards, or only suggested, is not the receipt's."""
    totals = [place for place, line in enumerate(lines[:index]) if line.role is Role.TOTAL]
    return bool(totals) and any(
        line.role is Role.TIP and line.amount for line in lines[totals[0] : index]
    )


def _repeated(lines: Sequence[Line]) -> _Points:
    """Payments and tax tables repeat the total. Equal items do not count."""
    roles: dict[Decimal, set[tuple[Role, bool]]] = defaultdict(set)
    for line in lines:
        for amount in line.amounts:
            roles[abs(amount)].add((line.role, Word.OTHER in line.words))
    for amount, own in roles.items():
        yield amount, 0.6 * min(3, len(own) - 1)


def _paid(lines: Sequence[Line]) -> _Points:
    """What was handed over, less the change."""
    printed = {abs(amount) for line in lines for amount in line.amounts}
    found: dict[Decimal, float] = {}
    for index, change in enumerate(lines):
        for given in lines[max(0, index - 2) : index]:
            amount = abs(given.amount) - abs(change.amount)
            if change.role is Role.CHANGE and given.role in (Role.PAYMENT, Role.ITEM):
                is_tipped = _follows_a_tip(lines, index)
                own = 4.0 if amount in printed and not is_tipped else 2.5
                found[amount] = own if given.role is Role.PAYMENT else own / 2
                if change.amount and amount in printed:
                    yield abs(given.amount), -2.0
    yield from found.items()
    # The same without legible words: a sum, a round payment, and their difference.
    for due, given, change in zip(lines, lines[1:], lines[2:], strict=False):
        is_paid = change.amount > 0 and given.amount - change.amount == due.amount
        if is_paid and not found and given.amount % 5 == 0 and given.role not in SUMS:
            yield due.amount, 2.5
            yield given.amount, -2.5


def _carried_on(lines: Sequence[Line]) -> _Points:
    """A sum that tax, service, a discount or rounding turns into another is not the last word."""
    earlier, later = set(), set()
    for index, first in enumerate(lines):
        steps: list[Decimal] = []
        for place in range(index + 1, min(len(lines), index + _MAX_STEPS + 2)):
            line = lines[place]
            if line.in_appendix or line.role is Role.CHANGE or _follows_a_tip(lines, place):
                break
            is_next_sum = first.role in SUMS and line.role not in EXTRAS - {Role.ROUNDING}
            gap = line.amount - first.amount
            # A second total, a little larger, even if the tax between them is misread.
            is_taxed = line.role is Role.TOTAL and any(steps) and 0 < gap < first.amount / 3
            if is_next_sum and (is_taxed or _bridges(steps, gap)):
                earlier.add(first.amount)
                later.add(line.amount)
            if line.role in EXTRAS or (line.role is Role.ITEM and first.role is Role.SUBTOTAL):
                steps.append(-abs(line.amount) if line.role is Role.DISCOUNT else line.amount)
    yield from ((amount, -3.0) for amount in earlier - later)
    yield from ((amount, 2.0) for amount in later - earlier)


def _bridges(steps: list[Decimal], gap: Decimal) -> bool:
    subsets = (each for size in range(len(steps)) for each in combinations(steps, size + 1))
    is_rounding = abs(gap) < Decimal("0.1") and -gap in steps  # its sign may be lost
    return bool(gap) and (is_rounding or any(sum(each) == gap for each in subsets))


def _added_up(readings: Mapping[Decimal, Reading]) -> _Points:
    for amount, reading in readings.items():
        yield amount, min(3.5, len(reading.counted) * 1.2) * (1 - reading.cost / (MAX_COST + 1))


def _sized(lines: Sequence[Line]) -> _Points:
    """The total is among the largest amounts. A far smaller "total" is one of tax or of savings."""
    sums = [abs(line.amount) for line in lines if line.role in SUMS]
    others = [line.amount for line in lines if line.role is Role.ITEM and not line.in_appendix]
    if largest := max(sums or others, default=None):
        yield largest, 0.7
        yield from ((amount, -2.5) for amount in set(sums) if 3 * amount < largest)
