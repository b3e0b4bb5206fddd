"""Tricount's CSV. Its headers are translated, so columns go by position.

After eight fixed columns come what each person paid, what each bears, the date, and images.
"""

import re
from collections.abc import Sequence
from itertools import takewhile

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import cells, table
from bot.files.source import Context, Row, Source, checked_name, told_apart, unbalanced
from bot.files.table import HEADER_WITHIN, Line
from core.entries import Kind
from core.money import Money, rounded

TITLE, TOTAL, TYPE, CATEGORY, PAYER, PEOPLE = 0, 4, 5, 6, 7, 8
_OWN_HEADER = re.compile(r"tricount ?[(（][A-Z]{3}[)）]$", re.IGNORECASE)
_TRANSFER = re.compile(r"transfer|überweisung|virement|rembours", re.IGNORECASE)


def read(lines: Sequence[Line], context: Context) -> Source | None:
    for index, header in enumerate(lines[:HEADER_WITHIN]):
        code = re.search(r"\(([A-Za-z]{3})\)$", header[TOTAL])
        if code and len(header.cells) > PEOPLE + 2 and (names := _names(header)):
            # The last line is one cell about the export.
            body = [
                line for line in lines[index + 1 :] if line.cells[1:] and line.cells != header.cells
            ]
            return _read(header, names, body, cells.currency(code[1], context), context)
        if header.cells[PEOPLE:] and any(map(_OWN_HEADER.search, header.cells)):
            raise Refusal(_("The columns of this Tricount file have changed. Export it again."))
    return None


def _names(header: Line) -> list[str] | None:
    """A name is what a person's two headers end in."""
    count = (len(header.cells) - PEOPLE - 1) // 2
    names = []
    for column in range(PEOPLE, PEOPLE + count):
        paid, borne = header[column].removeprefix(header[PAYER]), header[column + count]
        pairs = zip(paid.split()[::-1], borne.split()[::-1], strict=False)
        shared = [word for word, _same in takewhile(lambda pair: pair[0] == pair[1], pairs)]
        names.append(" ".join(reversed(shared)))
    return told_apart(map(checked_name, names)) if all(names) else None


def _read(
    header: Line, names: list[str], body: Sequence[Line], currency: str, context: Context
) -> Source:
    date_column = PEOPLE + 2 * len(names)
    texts = (text for line in body for text in (line[TOTAL], *line.cells[PEOPLE:date_column]))
    amounts = cells.Amounts(texts, context, grouped=False)
    dates = cells.Dates((line[date_column] for line in body), context)

    def column(line: Line, first: int) -> dict[str, int]:
        texts = zip(names, line.cells[first:], strict=False)
        return {name: rounded(amounts.exact(text, currency)) if text else 0 for name, text in texts}

    def row(line: Line) -> Row:
        table.check_width(line, len(header.cells), at_least=date_column)
        paid, borne = column(line, PEOPLE), column(line, PEOPLE + len(names))
        changes = {name: paid[name] + borne[name] for name in names if paid[name] + borne[name]}
        if gap := sum(changes.values()):
            raise unbalanced(Money(gap, currency), context)
        total, day = amounts.minor(line[TOTAL], currency), dates.day(line[date_column])
        kind = Kind.REPAYMENT if _TRANSFER.search(line[TYPE]) and total > 0 else Kind.EXPENSE
        return Row(day, line[TITLE], kind, currency, total, paid, changes, category=line[CATEGORY])

    rows = table.each(body, row, context)
    context.remark(
        _(
            "I know Tricount's files only in French and without transfers. "
            "Every row adds up, but compare the balances with the app's."
        )
    )
    return Source("Tricount", names, sorted(rows, key=lambda row: row.day))
