"""The dates of a sheet, where people leave out the year, or a day that is the same as above."""

import re
from collections.abc import Sequence
from datetime import date

from bot.basics.i18n import _
from bot.files import cells
from bot.files.sheets import words
from bot.files.source import Context

_YEARLESS = re.compile(r"\d\d?([-/.]) ?\d\d?\.?|\d\d?\.? ?[^\W\d]{3,}\.?|[^\W\d]{3,}\.? \d\d?")


class Days:
    """Ask for them in the order of the rows."""

    def __init__(self, texts: Sequence[str], context: Context) -> None:
        self._context, self._last = context, context.group.today
        self._dates = cells.Dates(map(self._with_year, texts), context)

    def day(self, text: str) -> tuple[date, bool]:
        """The day, and whether the file says all of it."""
        today, whole = self._context.group.today, self._with_year(text)
        if words.is_blank(text):
            self._context.remark(_("A row without a date got that of the row above, or today's."))
            return self._last, False
        self._last = self._dates.day(whole)
        if whole != text:
            self._context.remark(_("I took dates without a year to be in the past twelve months."))
            if self._last > today:
                self._last = self._dates.day(whole[:-4] + str(today.year - 1))
        return self._last, whole == text

    def _with_year(self, text: str) -> str:
        if not (found := _YEARLESS.fullmatch(text)):
            return text
        return f"{text.rstrip('.')}{found[1] or ' '}{self._context.group.today.year}"
