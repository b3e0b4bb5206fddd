"""The line of a conversion: `USD 0.92`, `usd to eur at 0.92`, `CZK 1/25` or `25 CZK = 1 EUR`."""

import re
from dataclasses import replace
from decimal import Decimal

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.basics.text import clip
from bot.conversation.command import joined, words_of
from bot.drafts.draft import Draft
from bot.grammar.engine import currency_names, lexicon, numbers
from bot.grammar.engine.line import Line
from bot.services.rates import quotient
from bot.wording import guide
from bot.wording.money import number
from core.entries import Kind, Rate

_SMALLEST = Decimal("1e-12")


def conversion(line: Line) -> list[Draft]:
    if "=" in line.command.text and (draft := _equation(line)):
        return [draft]
    if line.words and line.words[0].text[-1].isdigit():  # "100 USD" must not pass for a rate
        raise Misread(_("/convert takes a currency, and then its rate. It converts all of it."))
    source = currency(line)
    if line.take_keyword("to") and currency(line) != line.currency:
        raise Refusal(guide.currency_notice(line.group))
    return [at_rate(line, source)]


def at_rate(line: Line, source: str) -> Draft:
    """The rest of the line is the rate, if there is any rest."""
    line.take_keyword("at")
    if not line.words:
        return Draft(Kind.CONVERSION, line.currency, source=source)
    worth, slash, count = line.take_rest().lstrip("=@ ").partition("/")
    draft = _priced(line, source, _number(line, worth), _number(line, count if slash else "1"))
    return replace(draft, rate_is_sure=bool(slash))


def _equation(line: Line) -> Draft | None:
    """A rate as `25 CZK = 1 EUR`, either way round. In `25 CZK = 1`, the 1 is the group's own."""
    sides = []
    for text in line.command.text.split("=", 1):
        side = Line(line.group, replace(line.command, words=words_of([(text, None)])), line.earlier)
        codes = [code for _try in range(3) if (code := take_currency(side))]
        side.take_keyword("to")
        sides.append((side.take_rest(), codes))
    foreign = {code for _text, codes in sides for code in codes} - {line.currency}
    if len(foreign) != 1 or not all(text for text, _codes in sides):
        return None
    (source,), ((one, first), (other, second)) = foreign, sides
    if first[-1:] == [line.currency] or second == [source]:
        one, other = other, one
    return replace(
        _priced(line, source, _number(line, other), _number(line, one)), rate_is_sure=True
    )


def _priced(line: Line, source: str, worth: Decimal, count: Decimal) -> Draft:
    """So many of the source are worth so much."""
    if not _SMALLEST < worth / count < 1 / _SMALLEST:
        raise Misread(_('I can\'t read "{text}" as a rate.', text=clip(line.command.text, 40)))
    old = line.earlier.rate if line.earlier else None
    rate = Rate(quotient(worth, count), line.group.today)
    is_unedited = old is not None and Decimal(old.value) == Decimal(rate.value)
    return Draft(Kind.CONVERSION, line.currency, source=source, rate=old if is_unedited else rate)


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
            text = joined(words)
            held = text.upper() if text.upper() in line.group.preferences.exponents else None
            if code := held or currency_names.named(text, *line.usual_currencies):
                line.drop(words)
                return code
    return None


def _number(line: Line, typed: str) -> Decimal:
    text, shown = numbers.normalised(typed.strip()), clip(typed.strip(), 40)
    values = sorted(set(numbers.readings(text).values()))
    if not values or len(text) > 24 or not values[0]:
        raise Misread(_('I can\'t read "{text}" as a rate.', text=shown))
    rates = [Decimal(value.numerator) / value.denominator for value in values]
    # Rates often have three decimals, and 1.085 is never a thousand. 16.250 may well be.
    if len(rates) == 1 or re.fullmatch(r"\d\.\d{3}", text):
        return rates[0]
    one, other = (number(rate, grouped=False) for rate in rates)
    cause = _('"{text}" could be {one} or {other}.', text=shown, one=one, other=other)
    return Decimal(line.choose("rate", list(map(str, rates)), cause))
