"""Cospend's CSV: sections of members, bills, categories, payment modes and currencies."""

from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import unquote_plus

from bot.basics.text import MAX_NOTE
from bot.files import cells, table
from bot.files.apps.weighted import Bills, check_distinct, heads_bills
from bot.files.source import Context, Row, Source, remark_on_repeats
from bot.files.table import Header, Line

_SECTIONS = {
    "members": ("name", "weight"),
    "categories": ("categoryname", "categoryid"),
    "modes": ("paymentmodename", "paymentmodeid"),
    "currencies": ("currencyname", "exchange_rate"),
}
_OWN_COLUMNS = ("timestamp", "payer_active", "repeat", "categoryid")
_REPAYMENT = "-11"
_BUILT_IN = {
    "-1": "Grocery", "-2": "Bar/Party", "-3": "Rent", "-4": "Bill", "-5": "Excursion/Culture",
    "-6": "Health", "-10": "Shopping", "-12": "Restaurant", "-13": "Accommodation",
    "-14": "Transport", "-15": "Sport",
}  # fmt: skip
_DUMMY = "deletemeifyouwant"  # old files list their members by giving each such a bill

_Section = tuple[Header, list[Line]]


def read(lines: Sequence[Line], context: Context) -> Source | None:
    sections, headings = _sections(lines)
    if "bills" not in sections or not any(map(sections["bills"][0].has, _OWN_COLUMNS)):
        return None
    table.remark_left_out(headings, context)
    header, all_bills = sections["bills"]
    member_header, members = sections.get("members", (header, []))
    name, weight = member_header("name"), member_header("weight")
    kept = [line for line in all_bills if line[header("deleted")].casefold() not in ("1", "true")]
    real = [line for line in kept if line[header("what")].casefold() != _DUMMY]
    bills = Bills(header, kept, context, weights=[line[weight] for line in members])
    currency, categories = _main_currency(sections, context), _categories(sections)

    def row(line: Line) -> Row:
        category = line[header("categoryid")]
        bill = bills.row(line, currency, _note(header, line), repays=category == _REPAYMENT)
        return replace(bill, category=categories.get(category, ""))

    check_distinct(line[name] for line in members)
    table.each(members, lambda line: bills.weigh(line[name], line[weight]), context)
    table.each(kept, bills.weigh_payer, context)
    rows = table.each(real, row, context)
    bills.remark_on_weights()
    repeating = (line for line in real if line[header("repeat")].casefold() not in ("", "n"))
    remark_on_repeats([line[header("what")] for line in repeating], context)
    return Source("Cospend", bills.people, sorted(rows, key=lambda row: row.day))


def _sections(lines: Sequence[Line]) -> tuple[dict[str, _Section], list[Line]]:
    """And the headings that someone has typed between them.

    Each is known by its header, because a re-saved file may lose the blank lines between.
    """
    headings: list[Line] = []
    sections: dict[str, _Section] = {}
    current: list[Line] = []
    width = 0  # of the current section
    for line in lines:
        header = None if any(cell[:1].isdigit() for cell in line.cells) else Header(line)
        if header and (name := _section_of(header)):
            current, width = sections.setdefault(name, (header, []))[1], header.width
        elif width and (line.is_heading or _stands_apart(line, current, width)):
            headings.append(line)
        else:
            current.append(line)
    return sections, headings


def _section_of(header: Header) -> str | None:
    if heads_bills(header):
        return "bills"
    return next((name for name, own in _SECTIONS.items() if header.has(*own)), None)


def _stands_apart(line: Line, section: Sequence[Line], width: int) -> bool:
    """A heading with a comma, such as "Bills, 2026", is two cells after a blank line."""
    return (
        len(line.cells) == 2 < width
        and bool(section)
        and line.number > section[-1].number + 1
        and len(section[-1].cells) > 2
    )


def _main_currency(sections: dict[str, _Section], context: Context) -> str:
    header, lines = sections.get("currencies", (None, []))
    name = lines[0][header("currencyname")] if header and lines else ""
    return cells.main_currency(name, context)


def _categories(sections: dict[str, _Section]) -> dict[str, str]:
    header, lines = sections.get("categories", (Header(Line(0, ())), []))
    return _BUILT_IN | {line[header("categoryid")]: line[header("categoryname")] for line in lines}


def _note(header: Header, line: Line) -> str:
    what, comment = line[header("what")], unquote_plus(line[header("comment")]).strip()
    both = f"{what} ({comment})"
    return both if comment and len(both) <= MAX_NOTE else what
