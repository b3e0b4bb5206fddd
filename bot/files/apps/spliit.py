"""Spliit's JSON. Amounts are in minor units, by a table of decimals of its own."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import clip
from bot.files import cells, source, table
from bot.files.source import Context, Row, Source, bad_field, checked_name, told_apart
from bot.files.table import Line

_MODES = ("EVENLY", "BY_SHARES", "BY_PERCENTAGE", "BY_AMOUNT")
_WITHOUT_DECIMALS = ("COP", "HUF", "IDR", "ISK", "JPY", "KRW", "VND")  # all others have two
_WHOLE_PERCENT = 10_000
_Model = TypeVar("_Model", bound=BaseModel)


class _Loose(BaseModel, coerce_numbers_to_str=True, str_strip_whitespace=True):
    """Field names are Spliit's, in the lower case that all JSON keys are given."""


class _Participant(_Loose):
    id: str
    name: str


class _Share(_Loose):
    participantid: str
    shares: int | None = None


class _Expense(_Loose):
    expensedate: str
    title: str | None = None
    amount: int
    paidbyid: str
    paidfor: list[_Share]
    splitmode: str | None = None
    isreimbursement: bool | None = None
    category: Any = None
    recurrencerule: Any = None


class _Group(_Loose):
    currency: str | None = None
    currencycode: str | None = None
    participants: list[_Participant]
    expenses: list[Any]


def read_json(document: Any, context: Context) -> Source | None:
    if not (isinstance(document, dict) and {"participants", "expenses"} <= document.keys()):
        return None
    return _Reader(_valid(_Group, document), context).source()


class _Reader:
    def __init__(self, group: _Group, context: Context) -> None:
        self._group, self._context = group, context
        self._repeating: list[str] = []
        names = told_apart(checked_name(each.name) for each in group.participants)
        self._names = {each.id: name for each, name in zip(group.participants, names, strict=True)}
        code = group.currencycode
        self._currency = (
            cells.currency(code, context)
            if code
            else cells.main_currency(group.currency or "", context)
        )
        # Without a code, Spliit counts in hundredths of whatever the symbol means.
        decimals = 0 if code and self._currency in _WITHOUT_DECIMALS else 2
        self._scale = Fraction(10) ** (context.group.exponent(self._currency) - decimals)
        dates = (each.get("expensedate") for each in group.expenses if isinstance(each, dict))
        self._dates = cells.Dates(map(table.cell, dates), context)

    def source(self) -> Source:
        lines = [Line(n, (), in_list=True) for n in range(1, len(self._group.expenses) + 1)]
        rows = table.each(lines, self._row, self._context)
        source.remark_on_repeats(self._repeating, self._context)
        return Source("Spliit", list(self._names.values()), sorted(rows, key=lambda row: row.day))

    def _row(self, line: Line) -> Row:
        expense = _valid(_Expense, self._group.expenses[line.number - 1])
        total = cells.whole(expense.amount * self._scale, self._context)
        row = source.bill(
            self._dates.day(expense.expensedate), expense.title or "", self._currency, total,
            self._name(expense.paidbyid), self._weights(expense),
            repays=bool(expense.isreimbursement),
        )  # fmt: skip
        if table.cell(expense.recurrencerule).upper() not in ("", "NONE"):
            self._repeating.append(row.note)
        category = expense.category
        return replace(
            row,
            category=table.cell(category.get("name") if isinstance(category, dict) else category),
        )

    def _weights(self, expense: _Expense) -> Counter[str]:
        mode, weights = (expense.splitmode or "EVENLY").upper(), Counter[str]()
        if mode not in _MODES:
            raise bad_field("splitMode")
        for each in expense.paidfor:
            # Under EVENLY, real files hold stale shares.
            weights[self._name(each.participantid)] += 1 if mode == "EVENLY" else each.shares or 0
        expected = {"BY_PERCENTAGE": _WHOLE_PERCENT, "BY_AMOUNT": abs(expense.amount)}.get(mode)
        mixed = min(weights.values(), default=0) < 0 < max(weights.values(), default=0)
        if mixed or expected not in (None, abs(weights.total())):
            raise Refusal(_("Its shares do not add up to the whole."))
        return weights

    def _name(self, participant: str) -> str:
        if participant not in self._names:
            raise Refusal(_('"{text}" is not among the participants.', text=clip(participant, 40)))
        return self._names[participant]


def _valid(model: type[_Model], value: Any) -> _Model:
    try:
        return model.model_validate(value)
    except ValidationError as error:
        raise bad_field(*error.errors()[0]["loc"]) from None
