"""What each line of a bill with items is: an item, an extra, a sum, or about the whole bill."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from bot.grammar import cues, prices, scanning
from bot.grammar.command import Word, joined
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.mentions import LEADS
from bot.grammar.phrases import Fit, Form, Phrase, any_offers
from bot.text import clip

_BULLET = re.compile(r"[-–—•·*]|\d\d?[.)]")
_EXTRAS = (Sense.TIP, Sense.FEE, Sense.MINUS)
_SMALL_WORDS = (Sense.FILLER, Sense.ARTICLE, Sense.FOR, Sense.PLUS, Sense.INCLUDED, Sense.ON_TOP)
_BESIDE_A_SUM = (*_SMALL_WORDS, *_EXTRAS, Sense.WITH, Sense.WITHOUT, Sense.AND, Sense.PAID)


class Is(Enum):
    HEAD = auto()
    ITEM = auto()
    EXTRA = auto()
    TERMS = auto()  # such as `@bob 25%`, which is a share of the whole
    NAMES = auto()  # and nothing else, so that it may head those people's items
    BARE = auto()  # an amount and nothing else
    # These only say what others come to. Each has a list of its name under `rows`.
    SUBTOTAL = auto()
    ROUNDED = auto()
    CHANGE = auto()
    TENDERED = auto()
    TOTAL = auto()
    LABEL = auto()  # such as `table 4`


SUMS = (Is.SUBTOTAL, Is.ROUNDED, Is.CHANGE, Is.TENDERED, Is.TOTAL)


@dataclass(frozen=True)
class Row:
    kind: Is
    words: Sequence[Word]

    @property
    def text(self) -> str:
        return clip(joined(self.words), 40)


def cut(words: Sequence[Word]) -> list[list[Word]]:
    rows: list[list[Word]] = [[]]
    for word in words:
        rows += [[]] if word.starts_line else []
        rows[-1].append(word)
    return rows


def own_line(line: Line, row: Sequence[Word]) -> Line:
    """It has been scanned."""
    is_signed = len(row) == 2 and row[0].text in "-–" and row[1].text[0].isdecimal()
    words = row[1:] if row[1:] and _BULLET.fullmatch(row[0].text) and not is_signed else row
    part = line.part([replace(word, starts_line=False) for word in words], f"{joined(words)}: ")
    part.earlier, part.is_item = None, True
    scanning.scan(part)
    return part


def sorted_out(line: Line, words: Sequence[Word], *, is_first: bool = False) -> Row:
    """The first line names the bill, so that "bill 60" there is no sum of anything."""
    part = own_line(line, words)
    return Row((None if is_first else _kind_of_sum(part)) or _kind(part), words)


def names_someone(phrases: Sequence[Phrase]) -> bool:
    return any(each.name and each.name.fit is not Fit.NEAR for each in phrases)


def _kind_of_sum(part: Line) -> Is | None:
    """`total with tip 44` is one. `dim sum 12` and `birthday card 4` are not."""
    figures, words = prices.free_figures(part), [e for e in part.phrases if e.is_word]
    if len(figures) != 1 or not figures[0].is_a(Form.AMOUNT) or names_someone(part.phrases):
        return None
    if cues.find(part.words, "rows", "unclear"):
        return None
    found = {kind: cues.find(part.words, "rows", kind.name.lower()) for kind in SUMS}
    listed = {word for own in found.values() for word in own}
    rest = [each for each in words if not listed.issuperset(each.words)]
    if not listed or not all(each.means(*_BESIDE_A_SUM) for each in rest):
        return None
    kind = next(kind for kind in SUMS if found[kind])
    extra = next((each for each in rest if each.means(*_EXTRAS)), None)
    if extra is None:
        return kind
    if any_offers(rest, Sense.WITHOUT):
        return Is.SUBTOTAL
    if not any_offers(rest, Sense.WITH, Sense.INCLUDED, Sense.FILLER):
        return None  # as in "total tax 3"
    return Is.ROUNDED if kind in (Is.TOTAL, Is.TENDERED) else kind


def _kind(part: Line) -> Is:
    phrases, text = part.phrases, part.command.text
    has_name = names_someone(phrases)
    words = [each for each in phrases if each.is_word and not each.means(*_SMALL_WORDS)]
    if has_name and all(e.name or e.means(Sense.AND, Sense.COMMA, Sense.COLON) for e in phrases):
        return Is.HEAD if any_offers(phrases, *LEADS) else Is.NAMES
    if len(phrases) == 1 and phrases[0].is_a(Form.AMOUNT) and not _is_signed(text):
        return Is.BARE
    is_payer = has_name and any_offers(phrases, Sense.PAID, Sense.BY)
    if not prices.has_price(part) or is_payer or not (words or has_name or _is_signed(text)):
        return Is.HEAD
    figures = prices.free_figures(part)
    if has_name:
        return Is.ITEM if any(each.is_a(Form.AMOUNT) for each in figures) else Is.TERMS
    if words and all(each.means(Sense.TOTAL) for each in words):
        return Is.HEAD
    return _kind_of_charge(part, words, figures)


def _is_signed(text: str) -> bool:
    return "%" in text or text[0] in "-−–+"


def _kind_of_charge(part: Line, words: Sequence[Phrase], figures: Sequence[Phrase]) -> Is:
    text = part.command.text
    is_relative = all(each.is_a(Form.PERCENT) or each.size < 0 for each in figures)
    if is_relative or any_offers(words, Sense.TIP) or all(e.means(*_EXTRAS) for e in words):
        is_even = any_offers(words, Sense.EACH) or cues.find(part.words, "edits", "evenly")
        if is_even and not is_relative:
            return Is[part.choose("even", ["ITEM", "EXTRA"], text)]
        return Is.EXTRA
    if any_offers(words, Sense.MINUS) or cues.find(part.words, "rows", "unclear"):
        return Is[part.choose("discount", ["EXTRA", "ITEM"], text)]
    is_whole = all(each.figure and each.figure.is_whole for each in figures)
    if is_whole and not words[1:] and cues.find(part.words, "rows", "label"):
        return Is[part.choose("label", ["LABEL", "ITEM"], text)]
    return Is.ITEM
