"""What the words of a row stand for, by the lists in `words.toml`."""

import re
import tomllib
import unicodedata
from enum import StrEnum, auto
from functools import lru_cache
from importlib.resources import files

from anyascii import anyascii
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein


class Word(StrEnum):
    DUE = auto()
    TOTAL = auto()
    SUBTOTAL = auto()
    NET = auto()
    AMOUNT = auto()
    CASH = auto()
    CARD = auto()
    CHANGE = auto()
    TAX = auto()
    INCLUDED = auto()
    SERVICE = auto()
    TIP = auto()
    DISCOUNT = auto()
    ROUNDING = auto()
    COUNT = auto()
    APPENDIX = auto()
    EACH = auto()
    FILLER = auto()
    HEADING = auto()
    DATE = auto()
    DEADLINE = auto()
    OTHER = auto()  # three letters or more, and in no list


_LONGEST_PHRASE = 4
_LOOKALIKES = str.maketrans("01i5", "olls")
_IDEOGRAPHS = re.compile("[\u3040-\u9fff]+")


def _tokens(text: str) -> list[str]:
    latin = anyascii(_IDEOGRAPHS.sub(" ", text).replace("∑", "S")).lower()
    # A digit between letters, or at the end of a word, is likely a misread letter.
    found = re.findall(r"[a-z]+(?:[015][a-z]+)*(?:(?<!tax)[01](?![\d.,%]))?", unspaced(latin))
    return [each.translate(_LOOKALIKES) for each in found]


def unspaced(text: str) -> str:
    """T O T A L as TOTAL."""
    spaced = r"(?<!\S)(?:[^\W\d] +){2,}[^\W\d](?!\w)"
    return re.sub(spaced, lambda found: found[0].replace(" ", ""), text)


def _phrases(listed: str) -> list[str]:
    return [each.strip() for each in listed.split(",")]


_LISTS = tomllib.loads(files("bot.receipts").joinpath("words.toml").read_text("utf-8"))
CURRENCY_NAMES = {
    name: code for code, names in _LISTS.pop("currencies").items() for name in _phrases(names)
}
_ALL = {phrase: Word(word) for word, listed in _LISTS.items() for phrase in _phrases(listed)}
_UNSPACED = {phrase: word for phrase, word in _ALL.items() if _IDEOGRAPHS.match(phrase)}
_KEYS = {"".join(_tokens(each)): word for each, word in _ALL.items() if each not in _UNSPACED}
_GLUED = re.compile("({0})({0})".format("|".join(key for key in _KEYS if len(key) >= 3)))


@lru_cache(1024)
def words(text: str) -> frozenset[Word]:
    compact = unicodedata.normalize("NFKC", text).replace(" ", "")
    found = {word for phrase, word in _UNSPACED.items() if phrase in compact}
    if not found and _IDEOGRAPHS.search(text):
        found.add(Word.OTHER)
    tokens = _tokens(text)
    while tokens:
        length, meant = _first_phrase(tokens)
        found.update(meant)
        del tokens[:length]
    return frozenset(found)


def _first_phrase(tokens: list[str]) -> tuple[int, tuple[Word, ...]]:
    """How many tokens it takes, and what it means."""
    for length in range(min(_LONGEST_PHRASE, len(tokens)), 1, -1):
        key = "".join(tokens[:length])
        # A short key, or a stray letter, would make phrases of what is none.
        may_be_misread = len(key) >= 8 and min(map(len, tokens[:length])) > 1
        if word := _KEYS.get(key) or (may_be_misread and _misread(key)):
            return length, (word,)
    token = tokens[0]
    if word := _KEYS.get(token) or _misread(token):
        return 1, (word,)
    if glued := _GLUED.fullmatch(token):
        return 1, (_KEYS[glued[1]], _KEYS[glued[2]])
    return 1, (Word.OTHER,) * (len(token) >= 3)


@lru_cache(4096)
def _misread(key: str) -> Word | None:
    """The shorter a word, the likelier its neighbour is another word: "summer", "pasta"."""
    for near, *_ in process.extract(key, _KEYS.keys(), scorer=Levenshtein.distance, score_cutoff=1):
        shortest = 5 if _KEYS[near] is Word.TOTAL else 6
        if len(near) > 6 or len(near) == len(key) >= shortest:
            return _KEYS[near]
    return None
