"""The prices that a line with several figures may mean, for its buttons."""

import re
from fractions import Fraction
from itertools import pairwise

from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.phrases import Form, Phrase
from bot.grammar.values import details

MAX_OFFERED = 4  # of the figures that might each be the amount

Terms = list[tuple[Phrase, Fraction]]  # figures, and what each is multiplied by


def of(figures: list[Phrase], counts: list[Phrase], *, is_rate: bool) -> dict[str, Terms]:
    """The ways to make a price of several figures: one alone, a product, or their sum.

    They come in the order of their likelihood.
    """
    one, ranked = Fraction(1), sorted(figures, key=lambda each: -each.size)[:MAX_OFFERED]
    names = {figures[-1]: "later", figures[0]: "first"}
    alone = {names.get(each, str(figures.index(each))): [(each, one)] for each in ranked}
    prices = [each for each in ranked if _may_be_a_price(each)]
    factors = [each for each in (*figures, *counts) if _is_factor(each) and not is_of_a_date(each)]
    factors = [each for each in factors if is_rate or _is_counted(each, figures)]
    products = {
        f"product {place}": [(price, factor.size)]
        for place, factor in enumerate(factors[:2])
        for price in [each for each in prices if each is not factor][:1]
    }
    total = {"sum": [(each, one) for each in terms]} if (terms := _to_be_added(figures))[1:] else {}
    if any(each.is_a(Form.TIMES) or each.before.means(Sense.AT) for each in figures) or is_rate:
        return products | alone | total
    return alone | products | total if figures[0] in factors else total | alone | products


def is_of_a_date(phrase: Phrase) -> bool:
    after = phrase.after.after if phrase.after.key == "." else phrase.after
    near = (phrase.before, after, phrase.following(Sense.FILLER))
    is_year = re.fullmatch(r"20[23]\d", phrase.text)
    return any(each.means(Sense.MONTH) for each in near) and bool(
        is_year or details.is_count(phrase, 31)
    )


def _may_be_a_price(phrase: Phrase) -> bool:
    is_label = phrase.before.means(Sense.LABEL) and not phrase.before.means(Sense.THING)
    return not (is_label or is_of_a_date(phrase) or phrase.after.means(Sense.UNIT, Sense.PEOPLE))


def _is_counted(factor: Phrase, figures: list[Phrase]) -> bool:
    """Whether anything hints at a product, as the pizzas of `2 pizzas 12` do."""
    is_at = any(each.before.means(Sense.AT) for each in figures)
    return is_at or factor.after.is_word or not details.is_count(factor, 12)


def _to_be_added(figures: list[Phrase]) -> list[Phrase]:
    """Those that something hints are a sum: `18 and 24`, or each with its own thing."""
    prices = list(filter(_may_be_a_price, figures))
    for one, other in pairwise(prices):
        between = one.through(other)[1:-1]
        if keywords.of_remark(between, "rather"):
            return []
    joined = [
        each
        for one, other in pairwise(prices)
        if one.after.means(Sense.AND, Sense.PLUS) and one.after.after is other
        for each in (one, other)
    ]
    if joined and not all(each in joined or details.is_count(each, 12) for each in prices):
        return prices
    has_things = all(e.after.is_word for e in prices) or all(e.before.is_word for e in prices)
    is_listed = all(one.after.means(Sense.BREAK) for one in prices)
    return list(dict.fromkeys(joined)) or (prices if has_things or is_listed else [])


def _is_factor(phrase: Phrase) -> bool:
    is_fraction = phrase.figure is not None and "/" in phrase.figure.tokens and 0 < phrase.size < 1
    return (
        phrase.is_a(Form.TIMES) or is_fraction or (details.is_count(phrase, 12) and phrase.size > 1)
    )
