"""Apps whose files are sheets like any other, but for a few columns.

No real file of theirs was seen: the layouts come from their source, or from other importers'. So
each row must agree with its own sums, and the preview asks to compare the balances.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import cells, table
from bot.files.sheets import layouts, words
from bot.files.sheets.columns import Column, Role, Sheet
from bot.files.source import Context
from bot.files.table import HEADER_WITHIN, Header, Line

_SETTLE_UP = {
    "who_paid": Role.PAYER,
    "amount": Role.AMOUNT,
    "currency": Role.CURRENCY,
    "for_whom": Role.SHARERS,
    "split_amounts": Role.SUMS,
    "purpose": Role.NOTE,
    "category": Role.CATEGORY,
    "date&time": Role.DATE,
}
_SPLID = {"title": Role.NOTE, "amount": Role.AMOUNT, "currency": Role.CURRENCY}
_ABRECHNUNG = {
    "date": Role.DATE,
    "payer": Role.PAYER,
    "name": Role.NOTE,
    "description": Role.NOTE,
    "currency_identifier": Role.CURRENCY,
    "tags": Role.CATEGORY,
    "value": Role.AMOUNT,
}
_RATE = "currency_conversion_rate"


def find(lines: Sequence[Line], context: Context) -> Sheet | None:
    title = " ".join(line[0] for line in lines[:HEADER_WITHIN] if line.is_heading).casefold()
    for place, line in enumerate(lines[:HEADER_WITHIN]):
        header = Header(line)
        if header.has(*_SETTLE_UP):
            sheet = _settle_up(line, _below(lines, place))
        elif "created with splid" in title and header.has(*_SPLID, "by", "created_on"):
            sheet = _splid(line, _below(lines, place))
        elif header.has(*_ABRECHNUNG, _RATE):
            sheet = _abrechnung(line, _below(lines, place), context)
        elif not (found := _sesterce(line, lines)):
            continue
        else:
            sheet = found
        remark = _("I have seen no real file of {app}, so compare the balances.", app=sheet.app)
        context.remark(remark)
        return sheet
    if "kittysplit" in title:
        raise Refusal(_("This file is from {app}, which I can't import.", app="Kittysplit"))
    return None


def _settle_up(top: Line, body: Sequence[Line]) -> Sheet:
    """Its rate's direction is unknown, so each row stays in its own currency."""
    columns = _columns(top, _SETTLE_UP | {"type": Role.CATEGORY})
    return Sheet(columns, body, "Settle Up", len(top.cells), separator=";")


def _splid(top: Line, body: Sequence[Line]) -> Sheet:
    """A person has two columns: what they paid, and under no title their share."""
    header = Header(top)
    known = _SPLID | {"created_on": Role.DATE, "category": Role.CATEGORY}
    people = _people(top, body, [*known, "by", "date"])
    columns = [each for each in _columns(top, known) if each.title and each.place not in people]
    side = -1 if people and people[0] and not top[people[0] - 1] else 1  # they may be reversed
    for place in people:
        name = top[place]
        columns += [Column(place, name, Role.PAID), Column(place + side, name, Role.SHARE)]

    def dated(line: Line) -> Line:
        """The day of the expense is a dash unless someone has set it."""
        day = line[header("date")]
        return line if words.is_blank(day) else _with(line, {header("created_on"): day})

    return Sheet(columns, list(map(dated, body)), "Splid")


def _abrechnung(top: Line, body: Sequence[Line], context: Context) -> Sheet:
    """People's changes are converted into the group's currency, and the value is not."""
    header = Header(top)
    value, rate, code = header("value"), header(_RATE), header("currency_identifier")
    numbers = cells.Amounts((e[p] for e in body for p in (value, rate)), context, grouped=False)

    def rate_of(line: Line) -> Fraction:
        has_one = line[rate] and line[header("payer")] and line[code]  # a row of totals has none
        return numbers.number(line[rate], three_decimals=True) if has_one else Fraction(1)

    rates = table.each(body, rate_of, context)
    own = next((line[code] for line, x in zip(body, rates, strict=True) if x == 1), "")

    def converted(line: Line) -> Line:
        if rate_of(line) == 1:
            return line
        total = numbers.number(line[value]) * rate_of(line)
        text = table.cell(round(Decimal(total.numerator) / total.denominator, 2))
        return _with(line, {value: text, code: own})

    people = _people(top, body, [*_ABRECHNUNG, _RATE, "id", "currency_symbol"])
    columns = [
        replace(each, role=Role.CHANGE) if each.place in people else each
        for each in _columns(top, _ABRECHNUNG)
    ]
    return Sheet(columns, table.each(body, converted, context), "Abrechnung", len(top.cells))


def _sesterce(top: Line, lines: Sequence[Line]) -> Sheet | None:
    """Any sheet may have its "Paid by Ada" and "Paid for Ada", so nothing else may differ."""
    titles = [title.casefold() for title in top.cells]
    people = titles[2:-2]
    is_framed = (titles[:2], titles[-2:]) == (["date", "title"], ["currency", "category"])
    if not (is_framed and people and all(x.startswith(("paid by ", "paid for ")) for x in people)):
        return None
    sheet = layouts.find(lines)
    return sheet and replace(sheet, app="Sesterce")


def _below(lines: Sequence[Line], place: int) -> list[Line]:
    return [line for line in lines[place + 1 :] if line.cells != lines[place].cells]


def _columns(top: Line, roles: Mapping[str, Role]) -> list[Column]:
    header = Header(top)
    by_place = {header(name): role for name, role in roles.items()}
    return [Column(n, title, by_place.get(n, Role.SKIP)) for n, title in enumerate(top.cells)]


def _people(top: Line, body: Sequence[Line], fixed: Sequence[str]) -> list[int]:
    """The places of the other titles, but for any column of text that someone has added."""
    taken = set(map(Header(top), fixed))

    def is_text(place: int) -> bool:
        texts = [line[place] for line in body[: layouts.SAMPLE] if line[place]]
        return bool(texts) and not any(map(words.is_figure, texts))

    return [n for n, title in enumerate(top.cells) if title and n not in taken and not is_text(n)]


def _with(line: Line, texts: Mapping[int | None, str]) -> Line:
    width = max([len(line.cells), *(place + 1 for place in texts if place is not None)])
    return replace(line, cells=[texts.get(place, line[place]) for place in range(width)])
