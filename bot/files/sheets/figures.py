"""The figures in a sheet's cells, and their currency."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache, partial

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import cells
from bot.files.sheets import words
from bot.files.sheets.columns import OF_PEOPLE, Role, Sheet
from bot.files.sheets.names import Names
from bot.files.source import Context
from bot.files.table import Line
from bot.wording.money import money
from core.money import Money, rounded
from core.splits import Exact

ByName = dict[str, Fraction]


class Figures:
    def __init__(self, sheet: Sheet, names: Names, context: Context) -> None:
        self._context = context
        self._at = {role: sheet.place(role) for role in Role}
        self._people = {
            role: {names.of(column): column.place for column in sheet.of(role)}
            for role in (Role.PERSON, *OF_PEOPLE)
        }
        self._money_places = [each.place for each in sheet.of(Role.AMOUNT, Role.PERSON, *OF_PEOPLE)]
        texts = {line[p] for line in sheet.body for p in (*self._money_places, self._at[Role.SUMS])}
        pieces = (piece for text in texts for piece in (text.rstrip("% "), *_pieces(text)))
        self._amounts = cells.Amounts(pieces, context, grouped=not sheet.app)
        self._code = cache(partial(cells.main_currency, context=context))
        self._sign_in = cache(cells.unit_of)
        title = next((each.title for each in sheet.of(Role.AMOUNT)), "")
        self._usual = title if cells.is_currency(title) else words.without_unit(title)[1]

    def listed(self, line: Line, role: Role) -> list[Fraction]:
        """One cell may have a figure for each of several people, as in `20;10`."""
        return list(map(self._amounts.number, _pieces(line[self._at[role]])))

    def amounts(self, line: Line, currency: str) -> list[int]:
        """In minor units."""
        return [self._amounts.minor(x, currency) for x in _pieces(line[self._at[Role.AMOUNT]])]

    def of_people(self, line: Line, role: Role) -> ByName:
        """A tick is 1. Those with nothing are left out."""
        found = {}
        for name, place in self._people[role].items():
            if words.is_tick(text := line[place]) and role in (Role.PERSON, Role.WEIGHT):
                found[name] = Fraction(1)
            elif not words.is_blank(text):
                found[name] = self._amounts.number(text.rstrip("% "))
        return {name: figure for name, figure in found.items() if figure}

    def money(self, line: Line, role: Role, currency: str) -> ByName:
        return self.in_minor_units(self.of_people(line, role), currency)

    def in_minor_units(self, figures: ByName, currency: str) -> ByName:
        scale = 10 ** self._context.group.exponent(currency)
        return {name: Fraction(cells.bounded(x * scale)) for name, x in figures.items()}

    def currency(self, line: Line) -> str:
        """By its column, or a sign. Beside `Amount (EUR)`, that column is of some other figure."""
        if not self._usual and (code := line[self._at[Role.CURRENCY]]):
            return self._code(code)
        signs = (self._sign_in(x) for place in self._money_places for x in _pieces(line[place]))
        named = set(filter(None, signs)) or {self._usual}
        if len(codes := set(map(self._code, named))) > 1:
            raise Refusal(_("Give all the shares in the bill's currency."))
        return codes.pop()

    def check_sum(self, figures: Mapping[str, Exact], total: int, currency: str) -> None:
        """Each figure may have been rounded by itself."""
        summed = abs(Fraction(sum(figures.values())))
        if abs(summed - abs(total)) > len(figures):
            one, other = self.shown(summed, currency), self.shown(abs(total), currency)
            cause = _("People's figures come to {sum}, and not to {total}.", sum=one, total=other)
            raise Refusal(cause)

    def shown(self, amount: Exact, currency: str) -> Markup:
        return money(self._context.group, Money(rounded(amount), currency))


def _pieces(text: str) -> list[str]:
    return [piece for each in text.split(";") if (piece := each.strip().rstrip("% "))]
