"""Which of a sheet's lines are expenses. The others are headings, totals and empty forms."""

from collections.abc import Sequence
from fractions import Fraction

from bot.files import cells
from bot.files.sheets import words
from bot.files.sheets.columns import OF_PEOPLE, Role, Sheet
from bot.files.table import Line


def parted(sheet: Sheet) -> tuple[list[Line], list[Line]]:
    """The expenses, and the lines that are left out."""
    return _Parter(sheet).parted()


def is_total(sheet: Sheet, line: Line) -> bool:
    """With a payer or a date beside it, "Total" is a petrol station."""
    for column in sheet.of(Role.PAYER, Role.DATE):
        if line[column.place] and not words.has_word(line[column.place], "total"):
            return False
    return any(words.has_word(text, "total") for text in line.cells)


class _Parter:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._day, self._payer, self._amount = map(
            sheet.place, (Role.DATE, Role.PAYER, Role.AMOUNT)
        )
        self._money = [each.place for each in sheet.of(Role.AMOUNT, Role.PERSON, *OF_PEOPLE)]

    def parted(self) -> tuple[list[Line], list[Line]]:
        footer = self._footer_start()
        kept, left = list[Line](), list[Line]()
        for place, line in enumerate(self._sheet.body):
            if self._is_dated(line) and not self._is_empty(line):
                is_expense = True
            elif place >= footer:
                is_expense = self._has_payer(line) and not self._is_about_sums(line)
            else:
                is_expense = not (self._is_empty(line) or self._is_sum(line, kept))
            (kept if is_expense else left).append(line)
        return kept, left

    def _footer_start(self) -> int:
        """Below the last total, people work out balances and whatever else."""
        body, start = self._sheet.body, len(self._sheet.body)
        for place in reversed(range(len(body))):
            line = body[place]
            if self._is_dated(line) or (self._has_payer(line) and not self._is_about_sums(line)):
                continue
            if is_total(self._sheet, line):
                return start if any(words.is_listed(x, "subtotal") for x in line.cells) else place
            is_summary = self._is_about_sums(line) or self._is_empty(line) or self._evens_out(line)
            start = place if is_summary and start == place + 1 else start
        return start

    def _is_sum(self, line: Line, above: Sequence[Line]) -> bool:
        """By its label, or as the last line by its figures."""
        if is_total(self._sheet, line):
            return True
        if line[self._payer] or line is not self._sheet.body[-1] or not above[1:]:
            return False
        sums = (sum(cells.roughly(each[place]) for each in above) for place in self._money)
        return list(sums) == self._figures(line)

    def _evens_out(self, line: Line) -> bool:
        """As a row of balances does."""
        return not line[self._sheet.place(Role.NOTE)] and not sum(self._figures(line))

    def _figures(self, line: Line) -> list[Fraction]:
        return [cells.roughly(line[place]) for place in self._money]

    def _is_dated(self, line: Line) -> bool:
        text = line[self._day]
        return any(map(str.isdecimal, text)) and not words.has_word(text, "total")

    def _has_payer(self, line: Line) -> bool:
        return bool(line[self._payer] and line[self._amount]) and not is_total(self._sheet, line)

    def _is_about_sums(self, line: Line) -> bool:
        labels = (line[each.place] for each in self._sheet.of(Role.NOTE, Role.DATE, Role.PAYER))
        return any(words.is_listed(text, "total", "summary") for text in (line[0], *labels))

    def _is_empty(self, line: Line) -> bool:
        """A heading, or a row that is waiting to be filled in, with zeros or unticked boxes."""
        digits = (letter for place in self._money for letter in line[place] if letter.isdecimal())
        return not any(map(int, digits)) and (line.is_heading or not line[self._payer])
