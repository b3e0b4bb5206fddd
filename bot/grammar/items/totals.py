"""The lines of a bill that sum up those above them, and so must not be charged again."""

from dataclasses import dataclass, field
from fractions import Fraction

from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, any_offers
from bot.grammar.items import rows
from bot.grammar.items.rows import Is, Row
from bot.grammar.values import prices
from core.entries import Kind

_A_LITTLE_OVER = Fraction(6, 5)
_WITH_ANY_TIP = Fraction(3, 2)
_SUMMARIES = (Is.TOTAL, Is.SUBTOTAL, Is.TENDER, Is.CHANGE)


@dataclass
class Totals:
    """What the lines have said of the total so far."""

    line: Line
    currency: str
    is_in_head: bool
    stated: list[int] = field(default_factory=list)
    # A total and the sum above it, where the line itself says why they differ.
    explained: tuple[int, int] | None = None

    def kind_of(self, row: Row, above: list[int], below: list[Row]) -> Is | None:
        """What the row is charged as. None if it only sums up."""
        part = rows.seen(self.line, row.words)
        has_amount = any(not each.is_a(Form.PERCENT) for each in prices.free_figures(part))
        is_own = any(map(keywords.is_sure_name, part.phrases)) or (
            row.owners and row.kind is Is.EXTRA
        )
        if is_own or not has_amount:
            return Is.EXTRA if row.kind in _SUMMARIES else row.kind
        if row.kind in _SUMMARIES:
            return self._summary(row, part, sum(above), below)
        if _may_be_a_label(part):
            choice = part.choose("label", ["skip", "item"], part.command.text)
            return row.kind if choice == "item" else None
        if len(prices.free_figures(part)) > 1 or not above:
            return row.kind
        if row.kind is Is.EXTRA:
            return self._large_tip(row, part, sum(above))
        is_someones = row.owners and any_offers(part.phrases, Sense.THING)
        if is_someones or not above[1:]:
            return row.kind
        return self._large_item(row, part, above, below)

    def _summary(self, row: Row, part: Line, above: int, below: list[Row]) -> Is | None:
        amount, text = self._amount(row), part.command.text
        has_extra = any_offers(part.phrases, Sense.TIP, Sense.FEE)
        if row.kind is Is.CHANGE:  # with no payment above it
            return Is.ITEM if part.choose("change", ["skip", "item"], text) == "item" else None
        if has_extra and 2 * amount < above:
            return Is.EXTRA  # total tip 4
        if has_change := bool(below) and below[0].kind is Is.CHANGE:
            amount -= self._amount(below.pop(0))
        if amount == above:
            return None
        if row.kind is Is.SUBTOTAL:
            part.confirm(text)
            return None
        if row.kind is Is.TENDER and not has_change:
            choice = part.choose("tender", ["total", "skip", "item"], text)
            if choice != "total":
                return Is.ITEM if choice == "item" else None
        lacks_it = any_offers(part.phrases, Sense.WITHOUT, Sense.NOT)
        says_why = (has_extra and not lacks_it) or bool(
            keywords.on_receipt(part.phrases, "rounded")
        )
        self._state(amount, above, says_why=says_why)
        return None

    def _large_tip(self, row: Row, part: Line, above: int) -> Is | None:
        """`with tip 44` under 40 is the total. `tip 44` may be, too."""
        if not any_offers(part.phrases, Sense.TIP, Sense.FEE) or self._size(part) < above:
            return row.kind
        is_sure = any_offers(part.phrases, Sense.WITH, Sense.INCLUDED)
        if not is_sure and part.choose("sum", ["total", "tip"], part.command.text) == "tip":
            return row.kind
        self._state(self._amount(row), above, says_why=True)
        return None

    def _large_item(self, row: Row, part: Line, above: list[int], below: list[Row]) -> Is | None:
        """Asks about an item that costs as much as all above it, since it may be their total."""
        is_final = not (self.is_in_head or any(e.kind in (Is.ITEM, Is.TOTAL) for e in below))
        most = sum(above) * (_A_LITTLE_OVER if is_final else 1)
        if not (
            any(each.is_word for each in part.phrases) and sum(above) <= self._size(part) <= most
        ):
            return row.kind
        options = ["item", "total"] if any_offers(part.phrases, Sense.THING) else ["total", "item"]
        if part.choose("sum", options, part.command.text) == "item":
            return row.kind
        self._state(self._amount(row), sum(above), says_why=True)
        return None

    def _state(self, amount: int, above: int, *, says_why: bool) -> None:
        if amount != above:
            self.stated.append(amount)
        if says_why and above < amount <= above * _WITH_ANY_TIP:
            self.explained = amount, above

    def _size(self, part: Line) -> Fraction:
        exponent = self.line.group.exponent(self.currency)
        return prices.free_figures(part)[0].size * Fraction(10) ** exponent

    def _amount(self, row: Row) -> int:
        part = rows.scanned(self.line, row.words)
        part.given_currency = self.currency
        return abs(prices.take_price(part, Kind.EXPENSE, 1).money.amount)


def _may_be_a_label(part: Line) -> bool:
    """As in `table 4`."""
    labels = keywords.on_receipt(part.phrases, "label")
    rest = [each for each in part.phrases if each not in labels and not each.means(Sense.COLON)]
    return bool(labels) and len(rest) == 1 and rest[0].text.isdecimal()
