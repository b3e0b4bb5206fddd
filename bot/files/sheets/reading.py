"""From a sheet whose columns are known to its rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from markupsafe import escape

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import table
from bot.files.sheets import bodies, columns, layouts, people_cells, words
from bot.files.sheets.columns import (
    NEGATIVE,
    Answer,
    Column,
    Role,
    Sheet,
    SheetDoubt,
)
from bot.files.sheets.days import Days
from bot.files.sheets.figures import Figures
from bot.files.sheets.names import Names
from bot.files.sheets.sharing import Sharing
from bot.files.source import Ambiguous, Context, Row, Source
from bot.files.table import Line
from bot.wording.layout import some
from core.entries import Kind
from core.money import rounded


@dataclass(frozen=True)
class SheetSource(Source):
    columns: Sequence[Column]


def read(sheet: Sheet, context: Context) -> SheetSource:
    """Any fault may come of a column that was taken wrongly, so it is raised with them all."""
    sheet = layouts.corrected(sheet, context.hints.answers)
    try:
        _check_columns(sheet)
        body, left_out = bodies.parted(sheet)
        names = Names(sheet, body, context)
        sheet = people_cells.decided(sheet, body[: layouts.SAMPLE], names, context)
        rows = _Reader(sheet, body, names, context).rows(left_out)
    except Ambiguous:
        raise
    except Refusal as refusal:
        answers = refusal.answers if isinstance(refusal, SheetDoubt) else ()
        raise SheetDoubt(refusal.cause, answers, sheet.columns) from None
    context.remarks.insert(0, columns.described(sheet.columns))
    table.remark_left_out(left_out, context)
    return SheetSource(sheet.app, names.everyone, rows, sheet.columns)


def _check_columns(sheet: Sheet) -> None:
    for column in sheet.of(Role.UNCLEAR):
        roles = (Role.SHARERS, Role.OUT, Role.PAYER, Role.SKIP)
        answers = [Answer(column.key, role, columns.label(role)) for role in roles]
        raise SheetDoubt(_('What does "{text}" hold?', text=column.label), answers)
    for role in (Role.PAYER, Role.AMOUNT, Role.SHARERS):
        if (rivals := sheet.of(role))[1:]:
            cause = _("Which column holds this: {role}?", role=columns.label(role))
            answers = [Answer(each.key, role, escape(each.label)) for each in rivals]
            raise SheetDoubt(cause, answers)
    if sheet.of(Role.PAYER):
        lacking = None if sheet.of(Role.AMOUNT, Role.SHARE, Role.PERSON) else Role.AMOUNT
    else:
        lacking = None if sheet.of(Role.PERSON, Role.PAID, Role.CHANGE) else Role.PAYER
    if lacking:
        raise columns.lacking(lacking)


class _Reader:
    def __init__(self, sheet: Sheet, body: Sequence[Line], names: Names, context: Context) -> None:
        self._sheet, self._body, self._names, self._context = sheet, body, names, context
        self._at = {role: sheet.place(role) for role in Role}
        self._figures = Figures(sheet, names, context)
        self._sharing = Sharing(sheet, names, self._figures, context)
        self._days = Days([line[self._at[Role.DATE]] for line in body], context)
        self._is_of_people_alone = bool(sheet.of(Role.PAID)) and not sheet.of(Role.AMOUNT)
        self._sign = self._sign_of_spending()

    def rows(self, left_out: Sequence[Line]) -> list[Row]:
        rows = table.each(self._body, self._row, self._context)
        totals = [line for line in left_out if bodies.is_total(self._sheet, line)]
        if rows and len(totals) == 1:  # several may be subtotals
            table.each(totals, partial(self._check_total, rows), self._context)
        return rows

    def _row(self, line: Line) -> Row:
        if self._sheet.width and line[self._sheet.width]:
            table.check_width(line, self._sheet.width)
        currency, labels = self._figures.currency(line), self._texts(line, Role.CATEGORY)
        note = ", ".join(self._texts(line, Role.NOTE))
        is_payment = any(words.is_listed(text, "payment", "settled") for text in (note, *labels))
        # "Transfer" may be one from the airport, so that alone says nothing of who shares.
        is_sure = any(words.is_listed(text, "payment", "settled") for text in labels)
        is_sure = is_sure or words.is_listed(note, "settled") or self._names.is_paid_in(note)
        paid = self._paid(line, currency)
        is_income = any(words.is_listed(text, "income") for text in labels)
        sign = (-1 if sum(paid.values()) > 0 else 1) if is_income else self._sign
        paid = {name: sign * amount for name, amount in paid.items()}
        changes, sharers = self._sharing.changes(line, currency, paid, is_payment=is_sure)
        total = sum(paid.values()) or rounded(sum(x for x in changes.values() if x > 0))
        moved = sorted(filter(None, changes.values()))
        kind = Kind.REPAYMENT if is_payment and moved == [-total, total] else Kind.EXPENSE
        day, is_dated = self._days.day(line[self._at[Role.DATE]])
        category = next((x for x in labels if not words.is_listed(x, "expense", "income")), "")
        paid = {name: amount for name, amount in paid.items() if amount * total > 0}
        return Row(day, note, kind, currency, total, paid, changes, sharers, category, is_dated)

    def _paid(self, line: Line, currency: str) -> dict[str, int]:
        figures, payers = self._figures, line[self._at[Role.PAYER]]
        sums = figures.amounts(line, currency)
        if self._at[Role.PAID] is not None:
            paid = {n: rounded(x) for n, x in figures.money(line, Role.PAID, currency).items()}
            if not paid:
                raise Refusal(_("It does not say who paid."))
            if sums and sum(paid.values()):
                figures.check_sum(paid, sum(sums), currency)
            return paid
        if self._at[Role.PAYER] is None:
            return {}  # the changes say it all
        if words.is_blank(payers) or words.is_everyone(payers):
            raise Refusal(_("It does not say who paid."))
        if self._at[Role.AMOUNT] is None and (shares := figures.money(line, Role.SHARE, currency)):
            sums = [rounded(sum(shares.values(), Fraction()))]
        if not sums:
            raise Refusal(_("It has no amount."))
        if len(names := self._names.listed(payers)) != len(sums):
            raise Refusal(_("It does not have one figure for each of {names}.", names=some(names)))
        return dict(zip(names, sums, strict=True))

    def _texts(self, line: Line, role: Role) -> list[str]:
        return [line[each.place] for each in self._sheet.of(role) if line[each.place]]

    def _check_total(self, rows: Sequence[Row], line: Line) -> None:
        """It may or may not count the payments. Of several currencies it can say nothing."""
        currency, *others = {row.currency for row in rows}
        is_last = line.number > self._body[-1].number
        has_amount = words.is_figure(line[self._at[Role.AMOUNT]])
        if others or not (is_last and (has_amount or self._is_of_people_alone)):
            return
        paid = [] if has_amount else self._figures.money(line, Role.PAID, currency).values()
        stated = abs(sum(self._figures.amounts(line, currency)) or rounded(Fraction(sum(paid))))
        if not stated:
            return
        everything = abs(sum(row.total for row in rows))
        if stated not in (everything, sum(r.total for r in rows if r.kind is Kind.EXPENSE)):
            one, other = (self._figures.shown(each, currency) for each in (everything, stated))
            raise Refusal(_("The rows come to {sum}, and not to {total}.", sum=one, total=other))
        self._context.remark(_("The rows add up to the file's own totals."))

    def _sign_of_spending(self) -> int:
        """A bank writes what is spent with a minus. Elsewhere that is a refund."""
        texts = [line[self._at[Role.AMOUNT]] for line in self._body[: layouts.SAMPLE]]
        if self._sheet.app or 2 * sum(map(words.has_minus, texts)) <= len(texts):
            return 1
        labels = {"spent": _("Money spent"), "refunds": _("Refunds")}
        if (answer := self._context.hints.answers.get(NEGATIVE)) not in labels:
            answers = [Answer(NEGATIVE, *each) for each in labels.items()]
            raise SheetDoubt(_("Most amounts have a minus. What are those?"), answers)
        return -1 if answer == "spent" else 1
