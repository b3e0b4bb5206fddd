"""Who bears a row of a sheet, and how much each."""

from collections.abc import Mapping
from fractions import Fraction

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import clip
from bot.files.sheets import words
from bot.files.sheets.columns import EVERYONE, PAYER, Answer, Role, Sheet, SheetDoubt
from bot.files.sheets.figures import ByName, Figures
from bot.files.sheets.names import Names
from bot.files.source import Context, unbalanced
from bot.files.table import Line
from bot.wording.layout import some
from core.money import Money, rounded
from core.splits import Exact


class Sharing:
    def __init__(self, sheet: Sheet, names: Names, figures: Figures, context: Context) -> None:
        self._names, self._figures, self._context = names, figures, context
        self._places = [sheet.place(role) for role in (Role.SHARERS, Role.SUMS, Role.METHOD)]
        self._for_all = sheet.place(Role.EVERYONE)
        self._out = sheet.place(Role.OUT)
        self._may_omit_payer = _may_omit_payer(sheet)
        self._has_changes = bool(sheet.of(Role.CHANGE))

    def changes(
        self, line: Line, currency: str, paid: Mapping[str, int], *, is_payment: bool
    ) -> tuple[dict[str, Exact], tuple[str, ...]]:
        """What the row does to each balance, and who shares it if that goes by weights."""
        if self._has_changes:
            return self._evened(self._figures.money(line, Role.CHANGE, currency), currency), ()
        changes: dict[str, Exact] = dict(paid)
        if not (total := sum(paid.values())):
            return changes, ()  # as when one has paid 10 and another -10
        weights = self._weights(line, currency, paid) or self._unsaid(paid, is_payment=is_payment)
        if self._may_omit_payer and not is_payment and self._payer_shares():
            weights = dict.fromkeys(paid, Fraction(1)) | weights
        whole = sum(weights.values())
        for name, weight in weights.items():
            changes[name] = changes.get(name, 0) - total * weight / whole
        return changes, tuple(weights)

    def _weights(self, line: Line, currency: str, paid: Mapping[str, int]) -> ByName:
        """Shares are rounded one by one, so they too only give the proportions."""
        figures, total = self._figures, abs(sum(paid.values()))
        if shares := _sizes(figures.money(line, Role.SHARE, currency)):
            figures.check_sum(shares, total, currency)
            return shares
        if owed := _sizes(figures.money(line, Role.OWED, currency)):
            payer, rest = next(iter(paid)), total - sum(owed.values(), Fraction())
            if rest > 0:
                owed[payer] = owed.get(payer, 0) + rest
            figures.check_sum(owed, total, currency)
            return owed
        if words.is_tick(line[self._for_all]) or line[self._for_all] == "1":
            return dict.fromkeys(self._names.everyone, Fraction(1))
        weights = figures.of_people(line, Role.WEIGHT)
        if (least := min(weights.values(), default=0)) < 0:
            raise Refusal(_('I can\'t read "{text}" as a share.', text=f"{float(least):g}"))
        return weights or self._listed(line, currency, total)

    def _listed(self, line: Line, currency: str, total: int) -> ByName:
        text, sums, method = (line[place] for place in self._places)
        names = [] if words.is_blank(text) else self._names.sharers(text)
        if self._out is not None:
            out = [] if words.is_blank(line[self._out]) else self._names.listed(line[self._out])
            names = [name for name in names or self._names.everyone if name not in out]
        if not (sums and names):
            if method and not words.is_listed(method, "evenly", "payment"):
                cause = _('It is split as "{text}", but gives no figures.', text=clip(method, 40))
                raise Refusal(cause)
            return dict.fromkeys(names, Fraction(1))
        if len(figures := self._figures.listed(line, Role.SUMS)) != len(names):
            raise Refusal(_("It does not have one figure for each of {names}.", names=some(names)))
        weights = _sizes(dict(zip(names, figures, strict=True)))
        if not (words.is_listed(method, "weighted") or "%" in sums):
            self._figures.check_sum(
                self._figures.in_minor_units(weights, currency), total, currency
            )
        return {name: weight for name, weight in weights.items() if weight}

    def _unsaid(self, paid: Mapping[str, int], *, is_payment: bool) -> ByName:
        """Who shares a row that names nobody."""
        everyone = self._names.everyone
        if is_payment:
            if len(others := [name for name in everyone if name not in paid]) != 1:
                raise Refusal(_("It looks like a payment, but does not say to whom."))
            return {others[0]: Fraction(1)}
        if self._context.hints.answers.get(EVERYONE) != "all":
            cause = _(
                "It does not say who shared. Did all of these share each such row: {names}?",
                names=some(everyone),
            )
            raise SheetDoubt(cause, [Answer(EVERYONE, "all", _("Yes, all shared"))])
        self._context.remark(_("Rows that name no sharers are shared by all."))
        return dict.fromkeys(everyone, Fraction(1))

    def _payer_shares(self) -> bool:
        labels = {"in": _("The payer shares too"), "out": _("Only those named")}
        if (answer := self._context.hints.answers.get(PAYER)) not in labels:
            answers = [Answer(PAYER, *each) for each in labels.items()]
            raise SheetDoubt(_("No row names its payer among those who share it."), answers)
        return answer == "in"

    def _evened(self, changes: ByName, currency: str) -> dict[str, Exact]:
        """Each was rounded alone. Those who bear the row take up what is over."""
        gap, borne = sum(changes.values(), Fraction()), sum(x for x in changes.values() if x < 0)
        if abs(gap) > Fraction(len(changes), 2) or (gap and not borne):
            raise unbalanced(Money(rounded(gap), currency), self._context)
        return {name: x - gap * x / borne if x < 0 else x for name, x in changes.items()}


def _may_omit_payer(sheet: Sheet) -> bool:
    """Under "Split with", people may write just the others."""
    payer = sheet.place(Role.PAYER)
    for column in sheet.of(Role.SHARERS):
        pairs = [(line[payer], line[column.place]) for line in sheet.body if line[payer]]
        if words.is_listed(column.title, "with") and not sheet.of(Role.SUMS):
            lists = [(one, text) for one, text in pairs if text and not words.is_everyone(text)]
            return bool(lists) and not any(one.casefold() in text.casefold() for one, text in lists)
    return False


def _sizes(figures: ByName) -> ByName:
    """Some apps write a share with a minus."""
    return {name: abs(figure) for name, figure in figures.items()}
