"""Amounts, numbers and dates in the current language."""

import copy
from datetime import date
from decimal import Context, Decimal
from functools import cache, lru_cache

from babel import Locale
from babel.dates import format_date, format_skeleton
from babel.numbers import NumberPattern, format_decimal, get_currency_symbol
from markupsafe import Markup, escape

from bot.basics.i18n import locale
from bot.conversation.search import Span
from bot.groups.group import Group
from core.entries import Rate
from core.money import Money


def major_units(group: Group, amount: Money) -> Decimal:
    return Decimal(amount.amount).scaleb(-group.exponent(amount.currency))


def money(group: Group, amount: Money) -> Markup:
    return _formatted(locale(), amount, group.exponent(amount.currency))


def signed(group: Group, amount: Money) -> Markup:
    sign = "+" if amount.amount > 0 else "−" if amount.amount else ""
    return sign + money(group, Money(abs(amount.amount), amount.currency))


def number(value: Decimal, *, grouped: bool = True) -> str:
    return format_decimal(
        value, locale=locale(), decimal_quantization=False, group_separator=grouped
    )


def rate(value: Rate) -> str:
    """A rate that was turned round has far more digits than anyone wants to read."""
    return number(Context(prec=8).normalize(Decimal(value.value)))


def day(value: date) -> str:
    return format_date(value, "medium", locale())


def full_day(value: date) -> str:
    return format_skeleton("yMMMEd", value, locale=locale())


def period(span: Span) -> str | None:
    """A day, a month or a year. None for all time."""
    if span == Span():
        return None
    if span.first == span.last:
        return day(span.first)
    return month(span.first) if span.first.month == span.last.month else str(span.first.year)


def month(value: date) -> str:
    return format_date(value, "LLLL y", locale())


@lru_cache(1024)
def _formatted(language: Locale, amount: Money, exponent: int) -> Markup:
    """A bill among many people has the same few shares over and over."""
    pattern = _pattern(language, amount.currency, exponent)
    return escape(pattern.apply(Decimal(amount.amount).scaleb(-exponent), language))


@cache
def _pattern(language: Locale, currency: str, exponent: int) -> NumberPattern:
    """With the group's own exponent: Babel's differs from ISO 4217 for some currencies."""
    pattern: NumberPattern = copy.copy(language.currency_formats["standard"])
    sign = get_currency_symbol(currency, language)

    def spelt(affix: str) -> str:
        return affix.replace("¤", sign).replace("-", "−")

    gap = "\u00a0" * (sign[-1].isalpha() and pattern.prefix[0].endswith("¤"))
    pattern.frac_prec = exponent, exponent
    pattern.prefix = spelt(pattern.prefix[0]) + gap, spelt(pattern.prefix[1]) + gap
    pattern.suffix = spelt(pattern.suffix[0]), spelt(pattern.suffix[1])
    return pattern


def share(group: Group, amount: int, total: Money) -> Markup:
    """Someone's part of a bill or of a refund. It has a minus only if it goes the other way."""
    own = Money(-amount if total.amount < 0 else amount, total.currency)
    return signed(group, own) if own.amount < 0 else money(group, own)


def zone(name: str) -> str:
    """The sign in a name such as Etc/GMT-3 is the reverse of the usual one."""
    hours = name.removeprefix("Etc/GMT")
    return f"UTC{-int(hours):+}" if hours != name and hours[1:].isdecimal() else name
