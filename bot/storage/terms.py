"""The terms under which an entry is indexed: its words, items, tags, people and amount."""

import re
import unicodedata
from functools import lru_cache

from anyascii import anyascii

from bot.basics.text import inked
from core import spending
from core.entries import Entry
from core.money import Money

EVERY = ""  # every entry has this one
_MAX_LETTERS = 24
# Scripts that leave no spaces, so that a word may start anywhere.
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]")


def of_entry(entry: Entry) -> set[str]:
    found = {EVERY, *map(of_member, entry.members), *map(of_tag, spending.tags(entry))}
    found.update([of_amount(entry.money)] if entry.money else [])
    items = (item.name for item in (entry.bill.items if entry.bill else ()))
    for word in _words(" ".join([entry.note, entry.category, *items])):
        starts = [0, *(at for each in _UNSPACED.finditer(word) for at in each.span())]
        found.update(word[start : start + _MAX_LETTERS] for start in starts)
    return found


def of_member(member: int) -> str:
    return f"@{member}"


def of_amount(amount: Money) -> str:
    return f"={abs(amount.amount)} {amount.currency}"


def of_tag(tag: str) -> str:
    return "#" + "".join(_words(tag))


def of_text(text: str) -> list[str]:
    return [word[:_MAX_LETTERS] for word in _words(text)]


def may_go_on(term: str) -> bool:
    """Whether it is also looked for at the start of longer words."""
    is_word = term[:1] not in "@#=" and not term.isdecimal()
    return is_word and bool(term[2:] or _UNSPACED.match(term))


def _words(text: str) -> list[str]:
    """Whatever their case and accents."""
    letters = unicodedata.normalize("NFKD", inked(text)).casefold()
    return "".join(map(_plain, letters)).split()


@lru_cache(4096)
def _plain(letter: str) -> str:
    kind = unicodedata.category(letter)
    if unicodedata.combining(letter) or letter in "'’ʼ":
        return ""
    if kind[0] == "L" and unicodedata.name(letter, "").startswith("LATIN"):
        return anyascii(letter).lower()  # the stroke of ł or ø is no mark of its own
    if kind == "So":
        return f" {letter} "  # an emoji is a word
    return letter if kind[0] in "LMN" else " "
