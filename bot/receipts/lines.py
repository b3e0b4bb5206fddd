"""The rows that have an amount, each with its name and its part in the bill."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto

from bot.basics.text import MAX_NAME, clip
from bot.receipts import amounts
from bot.receipts.words import Word, words


class Role(Enum):
    ITEM = auto()  # or anything else that no word explains
    TOTAL = auto()
    SUBTOTAL = auto()
    PAYMENT = auto()
    CHANGE = auto()
    TAX = auto()
    SERVICE = auto()
    TIP = auto()
    DISCOUNT = auto()
    ROUNDING = auto()
    COUNT = auto()


SUMS = frozenset({Role.TOTAL, Role.SUBTOTAL})
EXTRAS = frozenset({Role.TAX, Role.SERVICE, Role.TIP, Role.DISCOUNT, Role.ROUNDING})

# The first that applies counts: "total tax" is a tax, and "cash discount" a discount.
_ROLES = {
    Word.COUNT: Role.COUNT,
    Word.CHANGE: Role.CHANGE,
    Word.SUBTOTAL: Role.SUBTOTAL,
    Word.DUE: Role.TOTAL,
    Word.NET: Role.SUBTOTAL,
    Word.ROUNDING: Role.ROUNDING,
    Word.DISCOUNT: Role.DISCOUNT,
    Word.TIP: Role.TIP,
    Word.SERVICE: Role.SERVICE,
    Word.TAX: Role.TAX,
    Word.CASH: Role.PAYMENT,
    Word.CARD: Role.PAYMENT,
    Word.TOTAL: Role.TOTAL,
    Word.AMOUNT: Role.PAYMENT,
}
_GROSS_AMOUNT = {Word.AMOUNT, Word.INCLUDED, Word.TAX}
_TIMES = re.compile(r"(?<![\w.,])(\d{1,2})\.? *(?:[a-z]{2,5}\.? +)?[x×*@](?![a-z]{2})", re.I)
_COUNT = re.compile(r"(?:^|  )(\d{1,2}) ")


@dataclass(frozen=True)
class Line:
    place: int  # its row
    name: str
    amounts: tuple[Decimal, ...]
    words: frozenset[Word]
    role: Role
    count: int = 1  # as in "2 x"
    is_rate: bool = False  # it may give only the price of one, or of a kilo
    in_appendix: bool = False
    under_subtotal: bool = False  # and just above the total, where the extras stand

    @property
    def amount(self) -> Decimal:
        return self.amounts[-1]

    @property
    def is_surely_a_sum(self) -> bool:
        return self.role in SUMS and (Word.OTHER not in self.words or Word.DUE in self.words)


def priced(rows: Sequence[str], decimals: int) -> list[Line]:
    every = [_line(place, row, decimals) for place, row in enumerate(rows)]
    spare = {line.place: line for line in every if not line.amounts}
    found: list[Line] = []
    in_appendix = False
    for line in every:
        if Word.APPENDIX in line.words and any(each.role in SUMS for each in found):
            in_appendix = True
        if line.amounts:
            found.append(replace(_named(line, spare), in_appendix=in_appendix))
    found = _with_lookalikes_as_items(_with_largest_as_total(found))
    return [
        replace(each, under_subtotal=_is_between_sums(found, i)) for i, each in enumerate(found)
    ]


def _with_largest_as_total(lines: list[Line]) -> list[Line]:
    """ "Net total" and "Total + tax" are the total if nothing in the bill is larger."""
    billed = [each for each in lines if each.role in (*SUMS, Role.ITEM) and not each.in_appendix]
    largest = max((each.amount for each in billed), default=0)

    def is_total(line: Line) -> bool:
        is_qualified = line.role in (Role.TAX, Role.DISCOUNT) or Word.NET in line.words
        is_last_word = line.amount >= largest and not any(
            each.role is Role.TOTAL and each.place < line.place for each in lines
        )
        return is_qualified and is_last_word and bool(line.words & {Word.TOTAL, Word.AMOUNT})

    return [replace(line, role=Role.TOTAL) if is_total(line) else line for line in lines]


def _with_lookalikes_as_items(lines: list[Line]) -> list[Line]:
    """Among the items, "Beef tips" is no tip and "Birthday card" no payment."""
    end = next((index for index, line in enumerate(lines) if line.is_surely_a_sum), 0)
    last = max((index for index in range(end) if lines[index].role is Role.ITEM), default=0)

    def is_item(index: int, line: Line) -> bool:
        if line.role in SUMS:
            return index < last and line.amount < lines[end].amount
        is_placed = index < last or (index == 0 < end and line.amount <= lines[end].amount)
        return is_placed and line.role not in (Role.DISCOUNT, Role.COUNT)

    return [
        replace(line, role=Role.ITEM) if _has_name(line) and is_item(index, line) else line
        for index, line in enumerate(lines)
    ]


def _is_between_sums(lines: Sequence[Line], index: int) -> bool:
    above = [line.role for line in lines[:index] if line.role not in EXTRAS]
    below = [line.role for line in lines[index + 1 :] if line.role not in EXTRAS]
    places = ((above[-1:], below[:2]), (above[-2:], below[:1]))
    return any(Role.SUBTOTAL in before and Role.TOTAL in after for before, after in places)


def _line(place: int, row: str, decimals: int) -> Line:
    rest, found = amounts.split(row, decimals)
    known = words(rest)
    counted = _TIMES.search(rest) or _COUNT.search(rest)
    is_rate = "@" in rest or "/" in rest[-12:] or bool(_TIMES.search(rest)) or Word.EACH in known
    count = int(counted[1]) if counted else 1
    return Line(place, _tidied(rest), found, known, _role(known), count, is_rate)


def _role(known: frozenset[Word]) -> Role:
    is_gross = Word.INCLUDED in known and Word.SUBTOTAL not in known
    if is_gross and (Word.TOTAL in known or known == _GROSS_AMOUNT):
        return Role.TOTAL
    return next((role for word, role in _ROLES.items() if word in known), Role.ITEM)


def _named(line: Line, spare: dict[int, Line]) -> Line:
    """A row of figures alone takes the words above it, or else those below. Each serves once."""
    if line.role is not Role.ITEM or _has_name(line):
        return line
    for place in (line.place - 1, line.place + 1):
        other = spare.get(place)
        if other is None or Word.HEADING in other.words:
            continue
        is_label = other.role is not Role.ITEM and Word.OTHER not in other.words
        if is_label and len(line.amounts) == 1 and not line.is_rate and place < line.place:
            del spare[place]
            return replace(line, name=other.name, words=other.words, role=other.role)
        if _has_name(other):
            del spare[place]
            return replace(line, name=other.name)
    return line


def _has_name(line: Line) -> bool:
    return Word.OTHER in line.words


def _tidied(rest: str) -> str:
    """Without article numbers, and the tax classes and signs that stand around the prices."""
    cells = re.split(r" {2,}", re.sub(r"(?<!\S)#?\d{6,}(?!\S)", "  ", rest).strip())
    worded = [place for place, cell in enumerate(cells) if re.search(r"[^\W\d]{3}|[぀-鿿]", cell)]
    kept = cells[: worded[-1] + 1] if worded else cells
    return clip(" ".join(kept).strip(" :*-=.,$€£@"), MAX_NAME)
