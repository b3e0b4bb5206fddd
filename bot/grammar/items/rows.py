"""The lines of an itemised bill, and what kind each is by its own words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from bot.conversation.command import Word, joined
from bot.grammar.engine import keywords, scanning
from bot.grammar.engine.keywords import is_sure_name
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers
from bot.grammar.values import prices

EXTRAS = (Sense.TIP, Sense.FEE, Sense.MINUS)
_BULLET = re.compile(r"[-–—•·*]|\d\d?[.)]")
_SMALL_WORDS = (Sense.FILLER, Sense.ARTICLE, Sense.FOR, Sense.PLUS, Sense.INCLUDED, Sense.ON_TOP)
_AROUND_A_TOTAL = (
    *(Sense.TOTAL, Sense.PAID, Sense.BY, Sense.TO, Sense.ALL, Sense.AND),
    *(Sense.WITH, Sense.WITHOUT, Sense.TIP, Sense.FEE),
)


class Is(Enum):
    HEAD = auto()
    ITEM = auto()
    EXTRA = auto()
    DISCOUNT = auto()  # of the people whom it names
    TERMS = auto()  # such as `@bob 25%`, which is a share of the whole
    TOTAL = auto()
    SUBTOTAL = auto()
    TENDER = auto()  # what was handed over
    CHANGE = auto()


@dataclass(frozen=True)
class Row:
    words: tuple[Word, ...]
    kind: Is
    owners: tuple[int, ...] = ()  # whose it is, unless its words say otherwise


def typed(words: Sequence[Word]) -> list[list[Word]]:
    found: list[list[Word]] = [[]]
    for word in words:
        found += [[]] if word.starts_line else []
        found[-1].append(word)
    return found


def scanned(line: Line, words: Sequence[Word]) -> Line:
    part = own_line(line, words)
    scanning.scan(part)
    return part


def seen(line: Line, words: Sequence[Word]) -> Line:
    """As `scanned`, but each row is scanned only once. So whoever reads it takes nothing."""
    if (key := tuple(words)) not in line.rows:
        line.rows[key] = scanned(line, words)
    return line.rows[key]


def own_line(line: Line, row: Sequence[Word]) -> Line:
    is_minus = len(row) == 2 and row[0].text in "-–—" and row[1].text[0].isdecimal()
    words = row[1:] if row[1:] and _BULLET.fullmatch(row[0].text) and not is_minus else row
    part = line.part(
        [replace(words[0], starts_line=False), *words[1:]] if words else [], f"{joined(words)}: "
    )
    part.earlier, part.is_item = None, True
    return part


def plain(line: Line, words: Sequence[Word]) -> Row:
    return Row(tuple(words), _kind(seen(line, words)))


def is_a_share(line: Line, row: Row) -> bool:
    """As in `@bob 20`."""
    first = seen(line, row.words).phrases[0]
    return bool(first.name) and first.following(Sense.EQUALS, Sense.COLON).is_a(Form.AMOUNT)


def discount_words(phrases: Sequence[Phrase]) -> list[Phrase]:
    """In `wine 30 minus Bob` it is Bob who comes off."""
    minus = [each for each in phrases if each.offers(Sense.MINUS)]
    minus = [each for each in minus if not (each.means(Sense.WITHOUT) and each.after.name)]
    return minus + keywords.on_receipt(phrases, "credit", "maybe_credit")


def _kind(part: Line) -> Is:
    phrases, figures = part.phrases, prices.free_figures(part)
    has_name = any(map(is_sure_name, phrases))
    words = [each for each in phrases if each.is_word and not each.means(*_SMALL_WORDS)]
    if not prices.has_price(part) or (has_name and any_offers(phrases, Sense.PAID, Sense.BY)):
        return Is.HEAD
    if not has_name and (summary := _summary(phrases, words)):
        return summary
    if not (words or has_name or "%" in part.command.text):
        is_minus = phrases[0].means(Sense.DASH) or any(each.size < 0 for each in figures)
        return Is.EXTRA if is_minus else Is.HEAD
    if has_name and not figures[1:] and _comes_off(part, words):
        return Is.DISCOUNT
    if has_name:
        return Is.ITEM if any(each.is_a(Form.AMOUNT) for each in figures) else Is.TERMS
    is_relative = all(each.is_a(Form.PERCENT) or each.size < 0 for each in figures)
    is_extra = all(each.means(*EXTRAS, Sense.EACH) for each in words)
    if is_relative or any_offers(words, Sense.TIP) or (is_extra and any_offers(words, *EXTRAS)):
        return Is.EXTRA
    return Is.EXTRA if _comes_off(part, words) else Is.ITEM


def _summary(phrases: list[Phrase], words: list[Phrase]) -> Is | None:
    """Only if the line says nothing else: `paid parking 5` is an item."""
    if any(each.is_a(Form.PERCENT) for each in phrases) and not any_offers(phrases, Sense.TOTAL):
        return None
    kinds = (Is.SUBTOTAL, Is.CHANGE, Is.TOTAL, Is.TENDER)
    listed = {kind: keywords.on_receipt(phrases, kind.name.lower()) for kind in kinds}
    known = {each for own in listed.values() for each in own}
    if not all(each in known or each.means(*_AROUND_A_TOTAL) for each in words):
        return None
    listed[Is.TOTAL] += [each for each in phrases if each.means(Sense.TOTAL, Sense.PAID)]
    return next((kind for kind in kinds if listed[kind]), None)


def _comes_off(part: Line, words: list[Phrase]) -> bool:
    """A gift card may have been spent or bought, and `pizza with coupon 9` is a price."""
    if not (found := discount_words(part.phrases)):
        return False
    others = [each for each in words if each not in found and not is_sure_name(each)]
    if not (others or keywords.on_receipt(part.phrases, "maybe_credit")):
        return True
    return part.choose("discount", ["off", "item"], part.command.text) == "off"
