"""The line of a conversion: `USD 0.92`, or `usd to eur at 0.92`."""

import re
from decimal import Decimal
from fractions import Fraction

from bot.drafts import Draft
from bot.errors import Misread, Refusal
from bot.grammar import currency_names, lexicon, numbers
from bot.grammar.command import joined
from bot.grammar.line import Line
from bot.i18n import _
from bot.text import clip
from bot.wording import guide
from bot.wording.money import number
from core.entries import Kind, Rate


def conversion(line: Line) -> list[Draft]:
    if line.words and line.words[0].text[-1].isdigit():  # "100 USD" must not pass for a rate
        raise Misread(_("/convert takes a currency, and then its rate. It converts all of it."))
    source = currency(line)
    if line.take_keyword("to") and currency(line) != line.currency:
        raise Refusal(guide.currency_notice(line.group))
    rate = Rate(f"{_rate(line):f}", line.group.today) if line.words else None
    if line.earlier and line.earlier.rate and rate and rate.value == line.earlier.rate.value:
        rate = line.earlier.rate
    return [Draft(Kind.CONVERSION, line.currency, source=source, rate=rate)]


def currency(line: Line) -> str:
    if code := take_currency(line):
        return code
    if not line.words:
        raise Misread(_("Which currency?"))
    raise Misread(_('"{text}" is no currency that I know.', text=clip(joined(line.words), 40)))


def take_currency(line: Line) -> str | None:
    """A currency where nothing else could be meant, so in any letter case."""
    for start in range(min(len(line.words), 2 * lexicon.MAX_PIECES)):
        for stop in range(start + lexicon.MAX_PIECES, start, -1):
            words = line.words[start:stop]
            if code := currency_names.named(joined(words), *line.usual_currencies):
                line.drop(words)
                return code
    return None


def _rate(line: Line) -> Decimal:
    line.take_keyword("at")
    typed = line.take_rest().lstrip("=@ ")
    text, shown = numbers.normalised(typed), clip(typed, 40)
    values = sorted(set(numbers.readings(text).values()))
    if not values or len(text) > 24 or not Fraction(1, 10**12) < values[0] < 10**12:
        raise Misread(_('I can\'t read "{text}" as a rate.', text=shown))
    rates = [Decimal(value.numerator) / value.denominator for value in values]
    # Rates often have three decimals, and 1.085 is never a thousand. 16.250 may well be.
    if len(rates) == 1 or re.fullmatch(r"\d\.\d{3}", text):
        return rates[0]
    one, other = (number(rate, grouped=False) for rate in rates)
    cause = _('"{text}" could be {one} or {other}.', text=shown, one=one, other=other)
    return Decimal(line.choose("rate", list(map(str, rates)), cause))
