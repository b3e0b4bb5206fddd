"""Cospend's CSV: sections of members, bills, categories, payment modes and currencies."""

from collections.abc import Sequence
from urllib.parse import unquote_plus

from bot.files import cells, table
from bot.files.source import Context, Row, Source
from bot.files.table import Header, Line
from bot.files.weighted import COLUMNS, Bills, check_distinct
from bot.grammar import currency_names
from bot.text import MAX_NOTE

_SECTIONS = {
    "members": ("name", "weight"),
    "bills": COLUMNS,
    "categories": ("categoryname", "categoryid"),
    "modes": ("paymentmodename", "paymentmodeid"),
    "currencies": ("currencyname", "exchange_rate"),
}
_OWN_COLUMNS = ("timestamp", "payer_active", "repeat", "categoryid")
_REPAYMENT = "-11"
_DUMMY = "deletemeifyouwant"  # old files list their members by giving each such a bill

_Section = tuple[Header, list[Line]]


def read(lines: Sequence[Line], context: Context) -> Source | None:
    sections = _sections(lines)
    if "bills" not in sections or not any(map(sections["bills"][0].has, _OWN_COLUMNS)):
        return None
    header, all_bills = sections["bills"]
    member_header, members = sections.get("members", (header, []))
    name, weight = member_header("name"), member_header("weight")
    kept = [line for line in all_bills if line[header("deleted")].casefold() not in ("1", "true")]
    real = [line for line in kept if line[header("what")].casefold() != _DUMMY]
    bills = Bills(header, kept, context, weights=[line[weight] for line in members])
    currency = _main_currency(sections, context)

    def row(line: Line) -> Row:
        repays = line[header("categoryid")] == _REPAYMENT
        return bills.row(line, currency, _note(header, line), repays=repays)

    check_distinct(line[name] for line in members)
    table.each(members, lambda line: bills.weigh(line[name], line[weight]), context)
    table.each(kept, bills.weigh_payer, context)
    rows = table.each(real, row, context)
    bills.remark_on_weights()
    return Source("Cospend", bills.people, sorted(rows, key=lambda row: row.day))


def _sections(lines: Sequence[Line]) -> dict[str, _Section]:
    """Each is known by its header, because a re-saved file may lose the blank lines between."""
    sections: dict[str, _Section] = {}
    current: list[Line] = []
    for line in lines:
        header = None if any(cell[:1].isdigit() for cell in line.cells) else Header(line)
        name = next((name for name, own in _SECTIONS.items() if header and header.has(*own)), None)
        if header and name:
            current = sections.setdefault(name, (header, []))[1]
        else:
            current.append(line)
    return sections


def _main_currency(sections: dict[str, _Section], context: Context) -> str:
    """Its name is free text. One that names no currency leaves the group's own."""
    header, lines = sections.get("currencies", (None, []))
    name = lines[0][header("currencyname")] if header and lines else ""
    return cells.currency(currency_names.named(name, context.group.currency) or "", context)


def _note(header: Header, line: Line) -> str:
    what, comment = line[header("what")], unquote_plus(line[header("comment")]).strip()
    both = f"{what} ({comment})"
    return both if comment and len(both) <= MAX_NOTE else what
