"""Which of a sheet's lines are expenses. The others are headings, totals and empty forms."""

from collections.abc import Sequence
from itertools import takewhile

from bot.files.sheets import words
from bot.files.sheets.columns import OF_PEOPLE, Role, Sheet
from bot.files.table import Line


def parted(sheet: Sheet) -> tuple[list[Line], list[Line]]:
    """The expenses, and the lines that are left out."""
    below = _footer(sheet)
    above = sheet.body[: len(sheet.body) - len(below)]
    kept, left = list[Line](), list[Line]()
    for line in above:
        is_other = line.is_heading or _is_empty_form(sheet, line) or is_total(sheet, line)
        (left if is_other else kept).append(line)
    return kept, [*left, *below]


def is_total(sheet: Sheet, line: Line) -> bool:
    """With a payer or a date beside it, "Total" is a petrol station."""
    for column in sheet.of(Role.PAYER, Role.DATE):
        if line[column.place] and not words.is_listed(line[column.place], "total"):
            return False
    return any(words.is_listed(text, "total") for text in line.cells if text[:1].isalpha())


def _footer(sheet: Sheet) -> Sequence[Line]:
    """What follows the last expense: totals, balances and whatever else people work out there."""
    day = sheet.place(Role.DATE)
    is_dated = day is not None and any(_has_digits(line[day]) for line in sheet.body)

    def is_below(line: Line) -> bool:
        return not _has_digits(line[day]) if is_dated else not _is_an_expense(sheet, line)

    tail = list(takewhile(is_below, reversed(sheet.body)))[::-1]
    # Up to the totals, a line with a note of its own is an expense, though it may lack something.
    totals = (n for n, line in enumerate(tail) if _starts_footer(sheet, line))
    return tail[next(totals, len(tail)) :]


def _is_an_expense(sheet: Sheet, line: Line) -> bool:
    has_amount = _has_digits(line[sheet.place(Role.AMOUNT)])
    return bool(line[sheet.place(Role.PAYER)]) and has_amount and not is_total(sheet, line)


def _starts_footer(sheet: Sheet, line: Line) -> bool:
    """A row of figures with nothing else is one of totals, if other rows do have something else."""
    texts = [line[each.place] for each in sheet.of(Role.NOTE, Role.PAYER, Role.CATEGORY, Role.DATE)]
    is_about_sums = any(words.is_listed(text, "total", "summary") for text in line.cells)
    return (is_about_sums or bool(texts and not any(texts))) and not _is_an_expense(sheet, line)


def _is_empty_form(sheet: Sheet, line: Line) -> bool:
    """A row that is waiting to be filled in, with zeros or unticked boxes."""
    money = (line[each.place] for each in sheet.of(Role.AMOUNT, Role.PERSON, *OF_PEOPLE))
    digits = (letter for text in money for letter in text if letter.isdecimal())
    return not line[sheet.place(Role.PAYER)] and not any(map(int, digits))


def _has_digits(text: str) -> bool:
    return any(map(str.isdecimal, text))
