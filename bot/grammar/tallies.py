"""Adding up the lines of a bill, and holding them against the sums that it states."""

from dataclasses import dataclass, field
from fractions import Fraction

from markupsafe import Markup

from bot.grammar import amounts, cues, extras, notes, numbers, prices, rows
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Form, any_offers, quoted, take
from bot.grammar.rows import Is, Row
from bot.i18n import _
from bot.text import MAX_NAME, clip
from bot.wording.money import money
from core.money import Money
from core.splits import Item


@dataclass(frozen=True)
class _Extra:
    name: str
    amount: int = 0
    percent: Fraction = Fraction(0)

    def on(self, subtotal: int) -> Item:
        return Item(self.name, self.amount + numbers.rounded(subtotal * self.percent / 100))


@dataclass(frozen=True)
class Stated:
    """A line that says what others come to."""

    kind: Is
    text: str
    amount: int
    above: frozenset[int]  # what the lines before it come to, with their extras and without


@dataclass
class Tally:
    line: Line
    currency: str
    items: list[Item] = field(default_factory=list)
    stated: list[Stated] = field(default_factory=list)
    _extras: list[_Extra] = field(default_factory=list)

    @property
    def subtotal(self) -> int:
        return sum(item.amount for item in self.items)

    @property
    def extras(self) -> list[Item]:
        subtotal = self.subtotal
        return [each.on(subtotal) for each in self._extras]

    @property
    def total(self) -> int:
        return self.subtotal + sum(each.amount for each in self.extras)

    def add_item(self, row: Row, item: Item) -> None:
        """One that costs as much as all before it may be their sum, under a word that we lack."""
        is_as_much = self.items[1:] and item.amount in (self.subtotal, self.total)
        if is_as_much and not item.parts:
            part = rows.own_line(self.line, row.words)
            is_thing = any_offers(part.phrases, Sense.THING)
            if not is_thing and part.choose("sum", ["sum", "item"], row.text) == "sum":
                return
        self.items.append(item)

    def add_extra(self, row: Row) -> None:
        """A tip as large as the bill is likelier the total with the tip."""
        part = rows.own_line(self.line, row.words)
        figure, *more = prices.free_figures(part)
        if more:
            figure = [figure, *more][int(part.choose("which", ["0", "1"], quoted(figure, *more)))]
        if figure.is_a(Form.PERCENT):
            amount, percent = 0, extras.percentage(figure)
        else:
            amount, percent = amounts.take_amount(part, figure, self.currency), Fraction(0)
        is_large = 0 < self.subtotal <= amount and any_offers(part.phrases, Sense.TIP)
        if is_large and part.choose("large", ["total", "tip"], row.text) == "total":
            return self._state(Is.ROUNDED, row, amount)
        has_minus = amount < 0 or (figure.glued and figure.before.means(Sense.DASH))
        sign = -1 if has_minus and not any_offers(part.phrases, Sense.INCLUDED) else _sign(part)
        take(*(each for each in part.phrases if each.means(Sense.DASH, Sense.PLUS)))
        name = clip(notes.note(part), MAX_NAME)
        return self._extras.append(_Extra(name, sign * abs(amount), sign * percent))

    def add_sum(self, row: Row) -> None:
        self._state(row.kind, row, self._amount(row))

    def kind_of_bare(self, row: Row) -> Is:
        """An amount without a word is the total if it comes first, or adds up."""
        if not self.items or (self.items[1:] and self._amount(row) in (self.subtotal, self.total)):
            return Is.TOTAL
        options = ["TOTAL", "ITEM"] if self._amount(row) >= self.total else ["ITEM", "TOTAL"]
        return Is[self.line.choose(f"bare {row.text}", options, row.text)]

    def lacks(self, amount: int) -> bool:
        """Whether a stated sum comes out right with one more item of this amount."""
        return any(each.amount - amount in each.above for each in self.stated)

    def stated_total(self, given: int) -> tuple[int, bool]:
        """What was paid, or 0 if only the items say; and whether a difference is surely a tip.

        `given` is the amount in the bill's first line.
        """
        is_tip = False
        for each in self._unexplained():
            is_total = each.kind in (Is.TOTAL, Is.ROUNDED) and not given
            if each.amount == given:
                continue
            if each.kind is Is.SUBTOTAL:
                cause = self.mismatch(min(each.above), each.amount)
                self.line.choose(f"sum {each.text}", ["yes"], cause)
            elif is_total or self._choose(each, ["aside", "total"]) == "total":
                given = each.amount
                is_tip = not is_total or (each.kind is Is.ROUNDED and given > self.total)
        return given, is_tip

    def mismatch(self, found: int, given: int) -> Markup:
        one, other = (money(self.line.group, Money(x, self.currency)) for x in (found, given))
        return _("The items come to {sum}, and not to {total}.", sum=one, total=other)

    def _amount(self, row: Row) -> int:
        part = rows.own_line(self.line, row.words)
        return abs(amounts.take_amount(part, prices.free_figures(part)[0], self.currency))

    def _choose(self, stated: Stated, options: list[str]) -> str:
        return self.line.choose(f"sum {stated.text}", options, stated.text)

    def _state(self, kind: Is, row: Row, amount: int) -> None:
        self.stated.append(Stated(kind, row.text, amount, frozenset({self.subtotal, self.total})))

    def _unexplained(self) -> list[Stated]:
        """Cash less its change is a total. Beside a total, cash says nothing more."""
        change = sum(each.amount for each in self.stated if each.kind is Is.CHANGE)
        cash = [each for each in self.stated if each.kind is Is.TENDERED]
        sums = [each for each in self.stated if each.kind not in (Is.CHANGE, Is.TENDERED)]
        paid = sum(each.amount for each in cash) - change
        if change and not cash:  # then the total may be what was handed over
            sums = [each for each in sums if each.amount - change != self.total]
        if paid > 0 and all(each.kind is Is.SUBTOTAL for each in sums):
            sums.append(
                Stated(Is.TOTAL if change else Is.TENDERED, cash[0].text, paid, frozenset())
            )
        whole = {self.total}
        return [
            each
            for each in sums
            if each.amount not in whole | each.above
            if not (each.kind is Is.SUBTOTAL and each.amount == self.subtotal)
        ]


def _sign(part: Line) -> int:
    """An extra that the items include adds nothing."""
    phrases = part.phrases
    is_off = any_offers(phrases, Sense.MINUS) or cues.find(part.words, "rows", "unclear")
    signs = ["-1"] if is_off else ["1"]
    if any_offers(phrases, Sense.INCLUDED):
        signs = [*signs, "0"] if any_offers(phrases, Sense.NOT) else ["0"]
    elif not is_off and not any_offers(phrases, Sense.TIP, Sense.FEE, Sense.PLUS):
        signs = ["-1", "1"] if phrases[0].means(Sense.DASH) else ["1", "-1"]
    return int(part.choose("sign", signs, part.command.text) if signs[1:] else signs[0])
