"""Finding the amount in a line, where it may span words: `1 234`, `12 + 7`, `33 USD = 30`."""

import re
from dataclasses import dataclass, replace

from bot import currencies
from bot.drafts import Draft
from bot.errors import Misread
from bot.grammar import amounts, doubts, numbers
from bot.grammar.amounts import Amount
from bot.grammar.line import Line, quoted
from bot.i18n import _
from core.entries import Kind
from core.money import Money

_OPERATORS = tuple("+-*/")


@dataclass(frozen=True)
class Price:
    money: Money
    original: Money | None = None
    assumed_currency: bool = False

    def draft(self, kind: Kind, note: str) -> Draft:
        currency, amount = self.money.currency, self.money.amount
        return Draft(kind, currency, amount, self.assumed_currency, self.original, note=note)


def first_amount(line: Line) -> int | None:
    """Where the first amount starts, counting a currency just before it."""
    index = next((i for i in range(len(line.words)) if amounts.starts_amount(line, i)), None)
    if index and (amounts.currency_at(line, index - 1) or line.text_at(index - 1) == "+"):
        return index - 1
    if index and line.is_glued(index) and line.text_at(index - 1) == "-":
        return index - 1
    return index


def take_price(line: Line, *, signed: bool = False) -> Price:
    start = first_amount(line)
    if start is None:
        raise amounts.unreadable(line.words[:1]) if line.words else Misread(_("How much?"))
    if start == 1 and numbers.normalised(line.text_at(0)) == "-":
        raise amounts.unreadable(line.words[:2])
    meant = doubts.likeliest_start(line, start)
    typed = _take_with_currency(line, meant, signed)
    after = sum(word.place < typed.words[0].place for word in line.words)
    if (equals := _equals_sign(line, after, typed)) is not None:
        line.drop([line.words[equals]])
        return _charged(typed, _take(line, equals, line.currency, signed))
    if start and typed.assumed_currency and first_amount(line) is not None:
        raise Misread(_("There are several numbers. Put the amount before the note."))
    doubts.check_what_follows(line, after, typed)
    return Price(typed.money, assumed_currency=typed.assumed_currency)


def take_currency(line: Line) -> str | None:
    """A currency where nothing else could be meant, so in any letter case."""
    for word in line.words:
        if code := currencies.named(word.text, line.currency):
            line.drop([word])
            return code
    return None


def _take_with_currency(line: Line, start: int, signed: bool) -> Amount:
    typed = _take(line, start, line.currency, signed)
    currency = doubts.currency_in_note(line, start) if typed.assumed_currency else None
    if currency is None:
        return typed
    line.words = sorted([*line.words, *typed.words], key=lambda word: word.place)
    start = line.words.index(typed.words[0])
    return replace(_take(line, start, currency, signed), assumed_currency=False)


def _equals_sign(line: Line, after: int, typed: Amount) -> int | None:
    """Where an = leads to what the card charged. A note may hold one too."""
    for index in range(after, len(line.words) - 1):
        if line.text_at(index) != "=":
            continue
        if typed.money.currency != line.currency:
            return index if index == after or amounts.starts_amount(line, index + 1) else None
        starts_word = line.is_glued(index + 1) and not line.is_glued(index)
        return index if index == after and not (starts_word and typed.assumed_currency) else None
    return None


def _charged(typed: Amount, charged: Amount) -> Price:
    if typed.money.currency == charged.money.currency:
        raise Misread(_("Before = goes the amount in another currency, as in 33 USD = 30."))
    sign = 1 if typed.money.amount > 0 else -1
    return Price(replace(charged.money, amount=sign * abs(charged.money.amount)), typed.money)


def _take(line: Line, start: int, usual: str, signed: bool) -> Amount:
    amount = _longest_meant(line, start, usual)
    if amount.money.amount == 0:
        raise Misread(_('"{text}" is zero.', text=quoted(amount.words)))
    if amount.money.amount < 0 and not signed:
        raise Misread(_('"{text}" is negative.', text=quoted(amount.words)))
    line.drop(amount.words)
    return amount


def _longest_meant(line: Line, start: int, usual: str) -> Amount:
    """The words after a number may go on with it, or may start the note."""
    sure = stop = start + (1 if amounts.starts_amount(line, start) else 2)
    while step := _continuation(line, stop):
        if sure == stop and not _may_start_note(line, stop, step):
            sure += step
        stop += step
    longest = amounts.read(line, start, stop, usual)
    only_digits = all(line.text_at(i)[:1].isdigit() for i in range(sure, stop))
    if sure == stop or (only_digits and not line.group.exponent(longest.money.currency)):
        return longest
    readings = {"long": longest, "short": amounts.read(line, start, sure, usual)}
    moneys = {key: reading.money for key, reading in readings.items()}
    return readings[amounts.either(line, line.words[start:stop], moneys)]


def _may_start_note(line: Line, index: int, step: int) -> bool:
    """As the rest of `1 234`, `10 - 2 beers` and `10 +1 guest` may."""
    if step == 1:
        return not line.text_at(index - 1).endswith(_OPERATORS)
    return line.is_glued(index + 1) or numbers.normalised(line.text_at(index)) in ("-", "/")


def _continuation(line: Line, index: int) -> int:
    """How many words from here could continue the amount that ends just before."""
    before, here = (numbers.normalised(line.text_at(i)) for i in (index - 1, index))
    if here in (*_OPERATORS, "x", "х") and amounts.starts_amount(line, index + 1):
        return 2
    if not amounts.starts_amount(line, index):
        return 0
    if before.endswith(_OPERATORS) and not before.endswith((".-", ",-")):
        return 1
    grouped = re.search(r"(?<![\d.,'])\d{1,3}$", before) and re.match(r"\d{3}(?![\d/:-])", here)
    return 1 if grouped and _is_whole_word(line, here) else 0


def _is_whole_word(line: Line, text: str) -> bool:
    """Not the 500g or 750ml that starts a note."""
    unit = re.sub(r"^[\d.,]+", "", text)
    return not unit or bool(currencies.named(unit, line.currency))
