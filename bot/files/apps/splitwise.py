"""Splitwise's CSV, which is also ours. A person's cell is what they paid less their share.

Its headers are translated, so `splitwise_columns` finds the columns by what they hold.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import takewhile

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import cells, table
from bot.files.apps import splitwise_columns
from bot.files.source import (
    Context,
    Row,
    Source,
    checked_name,
    told_apart,
    unbalanced,
)
from bot.files.table import HEADER_WITHIN, Line
from bot.wording.money import money
from core.entries import Kind
from core.money import MAX_AMOUNT, MAX_BALANCE, Money, rounded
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
_SETTLE_ALL = "settle all balances"  # a payment that Splitwise files under General
_FORMER = "Former members"  # in English, so that a later file finds the same guest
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
        i for i, line in enumerate(lines[:HEADER_WITHIN]) if sum(map(bool, line.cells)) > PEOPLE
    )
    start = next(wide, None)
    if start is None or lines[start][0][:1].isdigit():
        return None
    body = [line for line in lines[start + 1 :] if line.cells != lines[start].cells]
    ordered = splitwise_columns.in_order(lines[start], body, context)
    return _Reader(ordered[0], ordered[1:], context).source() if ordered else None


def category_of(row: Row) -> str:
    """The category is also what tells the kind, so it cannot be the name of another."""
    is_free = row.kind is Kind.EXPENSE and row.category.casefold() not in _KINDS
    return row.category if is_free and row.category else CATEGORIES[row.kind]


class _Reader:
    def __init__(self, header: Line, body: Sequence[Line], context: Context) -> None:
        self._context, self._width = context, len(header.cells)
        (names,) = table.each(
            [header], lambda line: list(map(checked_name, line.cells[PEOPLE:])), context
        )
        *self._people, self._former = told_apart([*names, _FORMER])
        self._vouched: set[str] = set()  # currencies whose totals sum to zero
        # A total's label is translated, but it comes last and has no category or cost.
        count = len(list(takewhile(lambda line: not line[CATEGORY] + line[COST], reversed(body))))
        self._body, self._footer = body[: len(body) - count], body[len(body) - count :]
        texts = (text for line in body for text in (line[COST], *line.cells[PEOPLE:]))
        self._currency = cache(partial(cells.currency, context=context))
        self._amounts = cells.Amounts(texts, context)
        self._dates = cells.Dates((line[DATE] for line in body), context)

    def source(self) -> Source:
        # Splitwise drops the column of someone who settled up and was removed, but not their rows.
        with suppress(Refusal):  # it is raised below, after any fault of an earlier line
            stated = [self._changes(line, MAX_BALANCE) for line in self._footer]
            self._vouched = {currency for currency, totals in stated if not sum(totals.values())}
        rows = table.each(self._body, self._row, self._context)
        totals: dict[tuple[str, str], Exact] = defaultdict(int)
        for row in rows:
            for name, change in row.changes.items():
                totals[name, row.currency] += change
        if any(total for (name, _code), total in totals.items() if name == self._former):
            self._vouched.clear()  # the gaps are faults after all, so name the first
            table.each(self._body, self._row, self._context)
        table.each(self._footer, lambda line: self._check_totals(line, totals), self._context)
        if self._footer:
            self._context.remark(_("The rows add up to the file's own totals."))
        if not any(name == self._former for name, _currency in totals):
            return Source("Splitwise", self._people, rows)
        self._context.remark(
            _(
                "Some rows involve people who have no column any more. "
                'The guest "{name}" stands for them, and is square.',
                name=self._former,
            )
        )
        return Source("Splitwise", [*self._people, self._former], rows)

    def _row(self, line: Line) -> Row:
        kind = _KINDS.get(line[CATEGORY].casefold(), Kind.EXPENSE)
        if kind is Kind.EXPENSE and line[NOTE].casefold() == _SETTLE_ALL:
            kind = Kind.REPAYMENT
        # What follows from balances can be as large as they are.
        limit = MAX_AMOUNT if kind in (Kind.EXPENSE, Kind.DEBT) else MAX_BALANCE
        currency, changes = self._changes(line, limit)
        if gap := sum(changes.values()):
            if currency not in self._vouched:
                raise unbalanced(Money(rounded(gap), currency), self._context)
            changes[self._former] = -gap
        moved = sum(change for change in changes.values() if change > 0)
        total = rounded(
            self._amounts.exact(line[COST], currency, DECIMALS, limit) if line[COST] else moved
        )
        paid = {name: rounded(x) for name, x in changes.items() if (x > 0) == (total >= 0)}
        if len(paid) == 1 and abs(total) > moved:
            paid = dict.fromkeys(paid, total)  # what the cell leaves of the cost is their own share
        category = "" if line[CATEGORY].casefold() in _KINDS else line[CATEGORY]
        day = self._dates.day(line[DATE])
        return Row(day, line[NOTE], kind, currency, total, paid, changes, category=category)

    def _changes(self, line: Line, limit: int) -> tuple[str, dict[str, Exact]]:
        table.check_width(line, self._width, at_least=PEOPLE + 1)
        currency = self._currency(line[CURRENCY])
        texts = zip(self._people, line.cells[PEOPLE:], strict=False)
        changes = {
            name: self._amounts.exact(text, currency, DECIMALS, limit)
            for name, text in texts
            if text
        }
        return currency, {name: change for name, change in changes.items() if change}

    def _check_totals(self, line: Line, totals: dict[tuple[str, str], Exact]) -> None:
        currency, stated = self._changes(line, MAX_BALANCE)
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
