"""Currencies by code, sign, name and slang, in any of our languages."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache

from babel import Locale
from babel.numbers import get_currency_name
from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.basics import currencies
from bot.basics.i18n import LANGUAGES
from bot.grammar.engine import lexicon

_NOUN_FIRST = ("es", "pt")  # peso mexicano, but Mexican peso


@dataclass(frozen=True)
class Candidates:
    """What a word may stand for, the likeliest first."""

    codes: tuple[str, ...]
    sure: bool  # that it is a currency, and the first of these unless it is a usual one

    def meant(self, *usual: str) -> str | None:
        own = next((code for code in usual if code in self.codes), None)
        return own or (self.codes[0] if self.sure else None)


def candidates(key: str) -> Candidates | None:
    return _table().get(key)


def may_start(key: str) -> bool:
    """Whether a name or a sign of several pieces begins with this one."""
    return key in _first_pieces()


def named(text: str, *usual: str) -> str | None:
    """Where nothing but a currency could be meant."""
    if (code := text.rstrip(".").upper()) in currencies.EXPONENTS:
        return code
    found = candidates(lexicon.keys(text.rstrip(".")[:60])[0])
    return found.meant(*usual) if found else None


@lru_cache(1024)
def misspelt(key: str) -> Candidates | None:
    found = process.extractOne(key, _long_names(), scorer=OSA.distance, score_cutoff=1)
    return Candidates(_table()[found[0]].codes[:1], sure=False) if found else None


@cache
def _first_pieces() -> set[str]:
    return lexicon.first_pieces(_table())


@cache
def _long_names() -> list[str]:
    return [key for key, found in _table().items() if found.sure and key.isalpha() and key[4:]]


@cache
def _table() -> dict[str, Candidates]:
    table = _standard_names()
    for name, sure in (("doubtful_currencies", False), ("currencies", True)):
        for key, codes in lexicon.entries(name, "cases", "plurals"):
            table[key] = Candidates(tuple(codes.split()), sure)
    for sign, own in currencies.signs().items():
        if sign.upper() not in currencies.WORDS:
            table[lexicon.keys(sign)[0]] = Candidates(own, sure=True)
    return table


def _standard_names() -> dict[str, Candidates]:
    """A whole name is sure. Its noun alone may be many currencies, or an ordinary word."""
    whole: dict[str, Candidates] = {}
    nouns: dict[str, dict[str, None]] = defaultdict(dict)
    for locale in map(Locale, LANGUAGES):
        for code in currencies.EXPONENTS:
            for name in {get_currency_name(code, count, locale) for count in (1, 2, 5)}:
                words = re.split(r"[\s-]", name)
                if code.startswith("X") or not all(map(str.isalpha, words)):
                    continue
                for key in lexicon.keys(name) if words[1:] else ():
                    whole[key] = Candidates((code,), sure=True)
                for key in lexicon.keys(words[0 if locale.language in _NOUN_FIRST else -1]):
                    nouns[key][code] = None
    return {key: Candidates(tuple(codes), sure=False) for key, codes in nouns.items()} | whole
