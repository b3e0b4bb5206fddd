"""The line of a conversion: `USD 0.92`, or `usd to eur at 0.92`."""

import re
from decimal import Decimal
from fractions import Fraction

from markupsafe import Markup

from bot.drafts import Draft
from bot.errors import Misread, Refusal
from bot.grammar import amounts, numbers, prices
from bot.grammar.line import Line, quoted
from bot.i18n import _
from bot.wording import guide
from bot.wording.money import number
from core.entries import Kind, Rate


def conversion(line: Line) -> Draft:
    if amounts.starts_amount(line, 0):  # "100 USD" is an amount, and must not pass for a rate
        raise Misread(_("/convert takes a currency, and then its rate. It converts all of it."))
    source = currency(line)
    if line.take_keyword("to", "in", "into") and currency(line) != line.currency:
        raise Refusal(guide.currency_notice(line.group))
    rate = Rate(f"{_rate(line):f}", line.group.today) if line.words else None
    return Draft(Kind.CONVERSION, line.currency, source=source, rate=rate)


def currency(line: Line) -> str:
    if code := prices.take_currency(line):
        return code
    if not line.words:
        raise Misread(_("Which currency?"))
    raise Misread(_('"{text}" is no currency that I know.', text=quoted(line.words[:1])))


def _rate(line: Line) -> Decimal:
    line.take_keyword("at")
    words, text = line.words, numbers.normalised(line.take_rest().lstrip("=@ "))
    values = sorted(set(numbers.readings(text).values()))
    if not values or len(text) > 24 or not Fraction(1, 10**12) < values[0] < 10**12:
        raise Misread(_('I can\'t read "{text}" as a rate.', text=quoted(words)))
    rates = [Decimal(value.numerator) / value.denominator for value in values]
    # Rates often have three decimals, and 1.085 is never a thousand. 16.250 may well be.
    if len(rates) == 1 or re.fullmatch(r"\d\.\d{3}", text):
        return rates[0]
    labels = {str(rate): Markup(number(rate, grouped=False)) for rate in rates}
    one, other = labels.values()
    cause = _('"{text}" could be {one} or {other}.', text=quoted(words), one=one, other=other)
    return Decimal(line.ask("rate", cause, labels))
