"""Splitwise's CSV, which is also ours. A person's cell is what they paid less their share.

Its headers are translated but keep their order, so columns go by position.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile

from bot.errors import Refusal
from bot.files import cells, table
from bot.files.source import Context, Row, Source, checked_name, checked_note, told_apart
from bot.files.table import HEADER_WITHIN, Line
from bot.grammar import currency_names
from bot.grammar.numbers import rounded
from bot.i18n import _
from bot.wording.money import money
from core.entries import Kind
from core.money import Money
from core.splits import Exact

DATE, NOTE, CATEGORY, COST, CURRENCY, PEOPLE = range(6)
DECIMALS = 2  # Splitwise keeps two, even of yen

CATEGORIES = {
    Kind.EXPENSE: "General",
    Kind.REPAYMENT: "Payment",
    Kind.DEBT: "Debt",
    Kind.FORGIVENESS: "Forgiveness",
    Kind.CONVERSION: "Conversion",
}
_PAYMENT = "zahlung pago paiement pagamento betaling betalning płatność platba ödeme pembayaran"
_KINDS = {name.casefold(): kind for kind, name in CATEGORIES.items()} | dict.fromkeys(
    [
        *_PAYMENT.split(),
        "платеж",
        "платёж",
        "платіж",
        "支払い",
        "支払",
        "付款",
        "결제",
        "การชำระเงิน",
    ],
    Kind.REPAYMENT,
)


def read(lines: Sequence[Line], context: Context) -> Source | None:
    wide = (
        i for i, line in enumerate(lines[:HEADER_WITHIN]) if all(map(line.__getitem__, range(6)))
    )
    start = next(wide, None)
    if start is None:
        return None
    header, body = (
        lines[start],
        [line for line in lines[start + 1 :] if line.cells != lines[start].cells],
    )
    if _holds_currency(header, body, COST) and any(line[DATE][:1].isdigit() for line in body):
        raise Refusal(_("This is Spliit's CSV, which can lose who paid. Export the group as JSON."))
    if not _holds_currency(header, body, CURRENCY) or header[DATE][0].isdigit():
        return None
    return _Reader(header, body, context).source()


def _holds_currency(header: Line, body: Sequence[Line], column: int) -> bool:
    codes = (currency_names.named(line[column], "") for line in body[:HEADER_WITHIN])
    return header[column].casefold() == "currency" or any(codes)


class _Reader:
    def __init__(self, header: Line, body: Sequence[Line], context: Context) -> None:
        self._context, self._width = context, len(header.cells)
        (names,) = table.each(
            [header], lambda line: list(map(checked_name, line.cells[PEOPLE:])), context
        )
        self._people = told_apart(names)
        # A total's label is translated, but it comes last and has no category or cost.
        count = len(list(takewhile(lambda line: not line[CATEGORY] + line[COST], reversed(body))))
        self._body, self._footer = body[: len(body) - count], body[len(body) - count :]
        texts = (text for line in body for text in (line[COST], *line.cells[PEOPLE:]))
        self._amounts = cells.Amounts(texts, context)
        self._dates = cells.Dates((line[DATE] for line in body), context)

    def source(self) -> Source:
        rows = table.each(self._body, self._row, self._context)
        totals: dict[tuple[str, str], Exact] = defaultdict(int)
        for row in rows:
            for name, change in row.changes.items():
                totals[name, row.currency] += change
        table.each(self._footer, lambda line: self._check_totals(line, totals), self._context)
        if self._footer:
            self._context.remarks.append(_("The rows add up to the file's own totals."))
        return Source("Splitwise", self._people, rows)

    def _row(self, line: Line) -> Row:
        currency, changes = self._changes(line)
        if gap := sum(changes.values()):
            cause = _(
                "The people's amounts add up to {gap}, not zero. Is someone's column missing?",
                gap=self._shown(gap, currency),
            )
            raise Refusal(cause)
        moved = sum(change for change in changes.values() if change > 0)
        total = rounded(
            self._amounts.exact(line[COST], currency, DECIMALS) if line[COST] else moved
        )
        kind = _KINDS.get(line[CATEGORY].casefold(), Kind.EXPENSE)
        paid = {name: rounded(x) for name, x in changes.items() if (x > 0) == (total >= 0)}
        if len(paid) == 1 and abs(total) > moved:
            paid = dict.fromkeys(paid, total)  # what the cell leaves of the cost is their own share
        day, note = self._dates.day(line[DATE]), checked_note(line[NOTE])
        return Row(day, note, kind, currency, total, paid, changes)

    def _changes(self, line: Line) -> tuple[str, dict[str, Exact]]:
        table.check_width(line, self._width, at_least=PEOPLE + 1)
        currency = cells.currency(line[CURRENCY], self._context)
        texts = zip(self._people, line.cells[PEOPLE:], strict=False)
        changes = {
            name: self._amounts.exact(text, currency, DECIMALS) for name, text in texts if text
        }
        return currency, {name: change for name, change in changes.items() if change}

    def _check_totals(self, line: Line, totals: dict[tuple[str, str], Exact]) -> None:
        currency, stated = self._changes(line)
        for name in self._people:
            if stated.get(name, 0) != totals[name, currency]:
                raise Refusal(
                    _(
                        "The total for {name} is {stated}, but the rows add up to {summed}.",
                        name=name,
                        stated=self._shown(stated.get(name, 0), currency),
                        summed=self._shown(totals[name, currency], currency),
                    )
                )

    def _shown(self, amount: Exact, currency: str) -> str:
        return money(self._context.group, Money(rounded(amount), currency))
