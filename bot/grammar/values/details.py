"""Telling a number that is a detail of the note, as in `room 204`, from one that may be money."""

import re
import unicodedata

from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase

MAX_COUNT = 30
_DAY, _MONTH = r"(?:0?[1-9]|[12]\d|3[01])", r"(?:0?[1-9]|1[0-2])"
_DOTTED_DATE = re.compile(rf"{_DAY}\.(?:0[1-9]|1[0-2])")
_DATE = re.compile(
    rf"{_DAY}/{_MONTH}|{_MONTH}/(?:{_DAY}|20\d\d)|{_DAY}[-–]{_DAY}(?:\.{_MONTH})?|24/7"
)
_TIME = re.compile(r"(?:[01]?\d|2[0-3])\.[0-5]\d")


def is_count(phrase: Phrase, at_most: int = MAX_COUNT) -> bool:
    whole = phrase.figure is not None and (phrase.figure.is_whole or phrase.is_a(Form.SPELT))
    return whole and 0 < phrase.size <= at_most


def is_date(phrase: Phrase) -> bool:
    return bool(_DOTTED_DATE.fullmatch(phrase.text) or _DATE.fullmatch(phrase.text))


def may_be_no_amount(first: Phrase, others: list[Phrase]) -> bool:
    """Whether the first number could be a count or a date, as in `2 pizzas 24`."""
    if is_date(first):
        return any(not each.after.means(Sense.UNIT, Sense.PEOPLE) for each in others)
    if first.is_a(Form.SPELT, Form.TIMES) or (first.before.is_word and is_measure(first)):
        return True
    # Those who write the note first end with the amount.
    if first.before.is_word and not first.before.taken and others[-1].after.means(Sense.BREAK):
        last = others[-1]
        return first.before.means(Sense.LABEL) or not (
            _DATE.fullmatch(last.text)
            or is_measure(last)
            or _is_a_day(last)
            or last.before.means(Sense.FOR, Sense.LABEL)
        )
    if is_count(first, 24) and any(each.before.means(Sense.AT) for each in others):
        return True
    is_small = is_count(first, MAX_COUNT if is_measure(first) else 9)
    return is_small and any(each.size > first.size and not is_measure(each) for each in others)


def follows_amount(line: Line, phrase: Phrase, amount: Phrase) -> bool:
    """Whether this later number can only be a part of the note."""
    figure, between = phrase.figure, amount.through(phrase)
    if phrase.text.lower() == "4k" and phrase.before.is_word and "." in amount.text:
        return True  # as in `17.99 Netflix 4K`
    if figure is None or figure.currency or keywords.of_remark(between, "rather"):
        return False
    if figure.scale != 1 and not phrase.is_a(Form.SPELT):
        return False
    if phrase.is_a(Form.TIMES):
        return phrase.after.is_word and not phrase.after.means(Sense.FOR, Sense.WITH, Sense.FILLER)
    is_dated = _DATE.fullmatch(phrase.text) or re.fullmatch(r"20[23]\d", phrase.text)
    if is_dated or is_measure(phrase) or _is_a_day(phrase):
        return True
    if any(each.means(Sense.NEW_LINE) for each in between):
        return False
    # In "pizza 40, beer 8" the number has a clause and a thing of its own.
    is_item = phrase.before.means(Sense.THING) or phrase.before.is_unknown
    signs = (
        between[2:] if amount.after.means(Sense.BREAK) and not amount.before.is_word else between
    )
    apart = is_item and any(each.means(Sense.BREAK, Sense.AND, Sense.PLUS) for each in signs)
    if phrase.before.means(Sense.LABEL):
        return figure.is_whole and not apart
    if apart:
        return False
    if not figure.is_whole:
        is_time = _TIME.fullmatch(phrase.text) and phrase.before.means(Sense.AT)
        return bool(is_time or _DOTTED_DATE.fullmatch(phrase.text)) and not phrase.after.means(
            Sense.THING
        )
    is_in_name = _ends_proper_name(line, phrase) or _starts_proper_name(line, phrase, amount)
    return is_in_name or _counts_things(phrase, amount)


def leads_up_to_amount(phrase: Phrase, amount: Phrase) -> bool:
    """Whether this earlier number can only be a part of the note."""
    is_marked = amount.figure is not None and amount.figure.currency is not None
    if phrase.figure is None or phrase.figure.currency:
        return False
    is_last = amount.after.means(Sense.BREAK) or _is_emoji(amount.after)
    if not (is_marked or is_last or amount.after.name):
        return False
    if _DATE.fullmatch(phrase.text):
        return phrase.size != 0.5 and not amount.before.means(Sense.FILLER)
    if amount.before.means(Sense.AT, Sense.TIMES) or amount.before.offers(Sense.LABEL):
        return False
    is_ordinal = phrase.after.key == "." and phrase.after.glued and phrase.after.after.is_word
    is_counted = is_measure(phrase) or is_ordinal or phrase.before.means(Sense.FOR, Sense.UNIT)
    if is_counted and is_count(phrase, 31) and phrase.size < amount.size:
        return True
    is_year = phrase.before.is_word and bool(re.fullmatch(r"20[23]\d", phrase.text))
    is_label = is_year or phrase.before.means(Sense.LABEL)
    return is_marked and is_label and not phrase.after.means(Sense.BREAK)


def is_measure(phrase: Phrase) -> bool:
    """As in `2 nights`, `4 ways` and `3 Nov`."""
    after = (phrase.after if phrase.after.key == "." else phrase).following(Sense.FILLER)
    month = after.means(Sense.MONTH) or phrase.before.means(Sense.MONTH)
    return phrase.after.means(Sense.UNIT, Sense.PEOPLE) or (month and is_count(phrase, 31))


def _is_emoji(phrase: Phrase) -> bool:
    return any(unicodedata.category(letter) == "So" for letter in phrase.key[:1])


def _is_a_day(phrase: Phrase) -> bool:
    """As in the German `am 18.` and `am 3.5.`"""
    has_point = phrase.after.key == "." and phrase.after.glued
    is_day = is_count(phrase, 31) or re.fullmatch(rf"{_DAY}\.{_MONTH}", phrase.text)
    return has_point and bool(is_day) and lexicon.of_calendar(phrase.before.key, "on")


def _ends_proper_name(line: Line, phrase: Phrase) -> bool:
    """As in `Studio 54`."""
    word = phrase.before
    return word.is_unknown and line.is_proper(word) and word.before.is_word


def _starts_proper_name(line: Line, phrase: Phrase, amount: Phrase) -> bool:
    """As in `€30 100 Montaditos`."""
    is_marked = amount.figure is not None and amount.figure.currency is not None
    return is_marked and phrase.before is amount and line.is_proper(phrase.after)


def _counts_things(phrase: Phrase, amount: Phrase) -> bool:
    if not is_count(phrase) or phrase.size >= amount.size:
        return False
    if phrase.before.means(Sense.FOR, Sense.AT) or phrase.before is amount or phrase.size == 1:
        return True
    is_plural = phrase.after.is_word and phrase.after.key.endswith("s")
    if is_plural or not phrase.after.is_word or phrase.after.means(Sense.WITH, Sense.FILLER):
        return phrase.size <= 9 or 50 * phrase.size <= amount.size
    return phrase.size * (15 if phrase.size <= 6 else 50) <= amount.size
