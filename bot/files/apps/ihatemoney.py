"""IHateMoney's CSV and JSON: the same bills, newest first."""

from collections.abc import Sequence
from typing import Any

from bot.files import cells, table
from bot.files.apps.weighted import COLUMNS, LIST_SEPARATOR, Bills, heads_bills, without_headings
from bot.files.source import Context, Row, Source, bad_field
from bot.files.table import HEADER_WITHIN, Header, Line

_KEYS = (*COLUMNS, "date", "payer_weight", "bill_type", "currency")


def read(lines: Sequence[Line], context: Context) -> Source | None:
    for index, line in enumerate(lines[:HEADER_WITHIN]):
        header = Header(line)
        # These four columns alone, with no date, may as well be someone's own sheet.
        if heads_bills(header) and any(map(header.has, ("date", "payer_weight", "bill_type"))):
            body = [each for each in lines[index + 1 :] if each.cells != line.cells]
            return _read(header, without_headings(body, context), context)
    return None


def read_json(bills: Any, context: Context) -> Source | None:
    first = bills[0] if isinstance(bills, list) and bills else None
    if not (isinstance(first, dict) and first.keys() & {"owers", "payer_name"}):
        return None
    if "owers" not in first:
        raise bad_field("owers")
    lines = [Line(number, _cells(bill), in_list=True) for number, bill in enumerate(bills, start=1)]
    return _read(Header(Line(0, _KEYS)), lines, context)


def _cells(bill: Any) -> list[str]:
    values = [bill.get(key) if isinstance(bill, dict) else None for key in _KEYS]
    return [
        "".join(table.cell(name) + LIST_SEPARATOR for name in value)
        if isinstance(value, list)
        else table.unguarded(table.cell(value))
        for value in values
    ]


def _read(header: Header, lines: Sequence[Line], context: Context) -> Source:
    bills = Bills(header, lines, context)

    def row(line: Line) -> Row:
        currency = cells.currency(line[header("currency")], context)
        repays = line[header("bill_type")].casefold() == "reimbursement"
        return bills.row(line, currency, line[header("what")], repays=repays)

    table.each(lines, bills.weigh_payer, context)
    rows = table.each(lines, row, context)
    rows.reverse()  # so that a day's bills keep their order
    bills.remark_on_weights()
    return Source("IHateMoney", bills.people, sorted(rows, key=lambda row: row.day))
