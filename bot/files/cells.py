"""Amounts, dates and currencies in a table. A whole column decides what one cell leaves open."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cache

from babel import Locale
from dateutil import parser

from bot.basics import currencies
from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import clip, one_line
from bot.files.source import AmbiguousCurrency, AmbiguousDates, AmbiguousNumbers, Context
from bot.grammar.engine import currency_names, numbers
from bot.grammar.values.amounts import too_many_decimals
from core.money import MAX_AMOUNT, rounded
from core.splits import Exact

_PLAIN = re.compile(r"-?\d{1,15}\.\d\d", re.ASCII)  # as apps write nearly all amounts
_SIGNED = re.compile(r"(?P<before>[^\d.,]*)(?P<number>[\d.,][\d.,']*)(?P<after>\D*)")
# Accepted only with digits down to the units: 1.34E+03 has lost some.
_SCIENTIFIC = re.compile(r"-?\d[.,]?(\d{0,20})[eE]([-+]?\d\d?)", re.ASCII)
_NUMERIC_DATE = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\b")
_NOISE = Fraction(1, 10**6)  # a spreadsheet may write 0.3 as 0.30000000000000004
_EXCEL_EPOCH = date(1899, 12, 30)
_LANGUAGES = ("de", "es", "fr", "it", "nl", "pl", "pt", "ru", "sv", "uk")


class Amounts:
    def __init__(self, texts: Iterable[str], context: Context, *, grouped: bool = True) -> None:
        """`grouped` is false for an app that never groups thousands, so that 14.625 is no doubt."""
        self._context, self._grouped = context, grouped
        self._readings = {text: _readings(text) for text in set(texts)}
        sure = (found for found in self._readings.values() if len(found) == 1)
        self._marks = {mark for found in sure for mark in found}
        self.exact = cache(self._exact)  # a long file has the same amounts many times over

    def number(self, text: str, *, three_decimals: bool = False) -> Fraction:
        """`three_decimals` says that 1.125 is likelier than a thousand."""
        values = list(self._readings[text].values())
        if not text:
            raise Refusal(_("It has no amount."))
        if not values:
            raise Refusal(_('I can\'t read "{text}" as an amount.', text=clip(text, 40)))
        if values[0] == values[-1]:
            return values[0]
        if len(self._marks) == 1:
            return self._readings[text][next(iter(self._marks))]
        if mark := self._context.hints.decimal_mark:
            return self._readings[text][mark]
        mark = min(self._readings[text], key=lambda each: abs(self._readings[text][each]))
        if three_decimals or (mark == "." and not self._grouped):
            return self._readings[text][mark]
        cause = _('The file does not show whether "{text}" has decimals or thousands.', text=text)
        raise AmbiguousNumbers(cause, mark)

    def _exact(self, text: str, currency: str, decimals: int = 0, limit: int = MAX_AMOUNT) -> Exact:
        """In minor units. `decimals` allows more than the currency has."""
        exponent = self._context.group.exponent(currency)
        number = self.number(text, three_decimals=exponent == 3)
        scale = 10 ** max(exponent, decimals)
        steps, rest = divmod(number.numerator * scale, number.denominator)
        if rest:
            steps = rounded(number * scale)
            if abs(number * scale - steps) > _NOISE:
                raise too_many_decimals(clip(text, 40), currency, exponent)
        return bounded(
            steps if exponent >= decimals else Fraction(steps * 10**exponent, scale), limit
        )

    def minor(self, text: str, currency: str) -> int:
        """For the apps that keep a converted amount unrounded."""
        exponent = self._context.group.exponent(currency)
        return whole(self.number(text, three_decimals=exponent == 3) * 10**exponent, self._context)


def is_amount(text: str) -> bool:
    return bool(_readings(text))


def roughly(text: str) -> Fraction:
    """Near enough to compare it by. Zero if it is no amount."""
    return max(_readings(text).values(), key=abs, default=Fraction())


def unit_of(text: str) -> str:
    """The € of `30,00 €`."""
    match = None if _PLAIN.fullmatch(text) or _SCIENTIFIC.fullmatch(text) else _parts(text)
    return (
        re.sub(r"[-+()'%]", "", match["before"] + match["after"])
        if match and is_amount(text)
        else ""
    )


def is_currency(text: str) -> bool:
    """By its code or its sign, and not by a name, which may be a person's too."""
    is_code = text.isupper() and currencies.exists(text)
    return is_code or bool(currencies.meanings(text)) or text.rstrip(".") in ("руб", "грн")


def _parts(text: str) -> re.Match[str] | None:
    return _SIGNED.fullmatch(numbers.normalised(text[: numbers.MAX_LENGTH + 1]))


def _readings(text: str) -> dict[str, Fraction]:
    """Its value, by each decimal mark that it may have."""
    if _PLAIN.fullmatch(text):
        return {".": Fraction(int(text.replace(".", "")), 100)}
    if (scientific := _SCIENTIFIC.fullmatch(text)) and len(scientific[1]) >= int(scientific[2]):
        return dict.fromkeys(numbers.MARKS, Fraction(text.replace(",", ".")))
    if (match := _parts(text)) is None:
        return {}
    around = (match["before"] + match["after"]).replace("'", "")
    signs, unit = re.sub(r"[^-+()]", "", around), re.sub(r"[-+()]", "", around)
    if signs not in ("", "+", "-", "()") or (unit and not currency_names.named(unit, "")):
        return {}
    sign = -1 if signs in ("-", "()") else 1
    found = numbers.readings(match["number"].rstrip("'"))
    return {mark: sign * value for mark, value in found.items()}


class Dates:
    def __init__(self, texts: Iterable[str], context: Context) -> None:
        self._known: dict[str, date] = {}
        self._day_first = context.hints.day_first
        if self._day_first is None:
            self._day_first = _order(set(texts))

    def day(self, text: str) -> date:
        if not text:
            raise Refusal(_("It has no date."))
        if text not in self._known:
            try:
                found = self._parse(text)
            except (ValueError, OverflowError):
                found = date.min
            if not 1900 <= found.year <= 2200:
                raise Refusal(_('I can\'t read "{text}" as a date.', text=clip(text, 40)))
            self._known[text] = found
        return self._known[text]

    def _parse(self, text: str) -> date:
        if re.match(r"\d{4}-\d\d-\d\d(?!\d)", text):
            return date.fromisoformat(text[:10])
        if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):  # a date cell that has lost its format
            return _EXCEL_EPOCH + timedelta(int(text[:5]))
        if match := _NUMERIC_DATE.match(text):
            first, second, year = int(match[1]), int(match[3]), int(match[4])
            day, month = (first, second) if self._day_first else (second, first)
            return date(year if year > 99 else 2000 + year, month, day)
        english = re.sub(r"[^\W\d]+\.?", lambda word: _english(word[0]), one_line(text[:60]))
        # A part that is missing comes from the default, so two defaults give it away.
        one, other = (
            parser.parse(english, default=datetime(n, n, n), ignoretz=True).date()  # noqa: DTZ001
            for n in (1, 3)
        )
        return one if one == other else date.min


def currency(text: str, context: Context) -> str:
    """The group's own where the file has none."""
    usual = context.hints.currency or context.group.currency
    if text.upper() in ("", "XXX"):
        context.remark(_("Where the file names no currency, I used {code}.", code=usual))
        return usual
    if code := code_in(text, usual):
        if len(currencies.meanings(text)) > 1:
            context.remark(_('I read "{text}" as {code}.', text=text, code=code))
        return code
    raise Refusal(_('"{text}" is no currency that I know.', text=clip(text, 40)))


def code_in(text: str, usual: str = "") -> str | None:
    return currency_names.named(text, usual) or (
        text.upper() if currencies.exists(text.upper()) else None
    )


def main_currency(text: str, context: Context) -> str:
    """For the apps in which a group's one currency is whatever its people typed."""
    codes, own = currencies.meanings(text), context.group.currency
    if not text or (code_in(text, own) and not (codes[1:] and context.hints.currency)):
        return currency(text, context)
    code = context.hints.currency or (own if own in codes else None)
    if code is None:
        cause = _('Which currency is "{text}"?', text=clip(text, 40))
        raise AmbiguousCurrency(cause, (*codes[:5], own))
    context.remark(_('I read "{text}" as {code}.', text=clip(text, 40), code=code))
    return code


def whole(amount: Exact, context: Context) -> int:
    nearest = rounded(bounded(amount))
    if not -_NOISE <= amount - nearest <= _NOISE:
        context.remark(_("I rounded amounts that had more decimals than their currency."))
    return nearest


def bounded(amount: Exact, limit: int = MAX_AMOUNT) -> Exact:
    if not -limit <= amount <= limit:
        raise Refusal(_("An amount is over the limit."))
    return amount


def _order(texts: set[str]) -> bool:
    """Whether the day comes first. Nobody who writes dots puts the month first."""
    matches = [match for text in sorted(texts) if (match := _NUMERIC_DATE.match(text))]
    if any(int(match[1]) > 12 for match in matches):
        return True
    if any(int(match[3]) > 12 for match in matches):
        return False
    for match in matches:
        if match[2] != "." and int(match[1]) != int(match[3]):
            raise AmbiguousDates(
                _('In dates such as "{text}", does the day or the month come first?', text=match[0])
            )
    return True


def _english(word: str) -> str:
    key = word.casefold().rstrip(".")
    return "" if key in ("de", "г", "р") else _months().get(key, word)


@cache
def _months() -> dict[str, str]:
    english = Locale("en").months["format"]["abbreviated"]
    return {
        name.casefold().rstrip("."): english[number]
        for language in _LANGUAGES
        for width in ("wide", "abbreviated")
        for number, name in Locale(language).months["format"][width].items()
    }
