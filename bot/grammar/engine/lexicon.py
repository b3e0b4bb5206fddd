"""What words mean, from the lists that each language keeps beside its catalogue.

People mix languages, so all the lists apply everywhere. Where they disagree about a word, the
group's own language decides, and then English.
"""

import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum, auto
from fractions import Fraction
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from babel import Locale, localedata
from babel.numbers import get_group_symbol

from bot.basics.i18n import LANGUAGES
from bot.conversation.command import pieces, words_of

MAX_PIECES = 5  # of a phrase


class Sense(StrEnum):
    # Before a name
    WITH = auto()  # shares with the sender
    WITHOUT = auto()
    FOR = auto()  # shares without the sender
    ONLY = auto()
    BY = auto()  # paid
    TO = auto()
    FROM = auto()
    ABOUT = auto()  # only a part of the note, as in "birthday of"
    ARTICLE = auto()
    AND = auto()
    # After a name
    PAID = auto()
    ABSENT = auto()
    AUXILIARY = auto()
    # Near a name, these may change its role
    NOT = auto()
    LOADED = auto()
    OWN = auto()  # as in "Bob's card"
    GIFT = auto()  # which the person named may not be meant to share
    OCCASION = auto()  # which bears a name and is for all, as "Bob's party" is
    NAMESAKE = auto()  # an ordinary word that is also a name
    DOUBLE = auto()
    # People
    I = auto()  # noqa: E741
    ME = auto()
    MY = auto()
    THIRD = auto()
    EVERYONE = auto()
    REST = auto()
    SOME = auto()  # people whom we cannot name, as in "the girls"
    # Verbs of debts
    OWES = auto()
    LENT = auto()
    BORROWED = auto()
    GAVE = auto()
    GOT = auto()
    FIRST_PERSON = auto()
    # Around an amount
    EACH = auto()
    EACH_BEFORE = auto()
    PER = auto()
    AT = auto()
    TIMES = auto()
    PLUS = auto()
    MINUS = auto()
    TIP = auto()
    FEE = auto()  # which may be on top, like a tip, or be what the bill was for
    PERCENT = auto()
    INCLUDED = auto()
    ON_TOP = auto()
    TOTAL = auto()
    ALL = auto()
    HALF = auto()  # or any other part
    SOME_OF = auto()  # a part that is not given, as in "my share of 60"
    THOUSAND = auto()
    LAKH = auto()
    MILLION = auto()
    CRORE = auto()
    CENT = auto()
    MAYBE_THOUSAND = auto()
    MAYBE_MILLION = auto()
    # Around a number that is no amount
    LABEL = auto()  # room 204
    UNIT = auto()  # 2 nights
    PEOPLE = auto()  # 4 ways
    MONTH = auto()
    # Words that change nothing
    THING = auto()
    FILLER = auto()
    # Signs
    BREAK = auto()  # ends a clause
    COMMA = auto()
    DASH = auto()
    COLON = auto()
    EQUALS = auto()
    NEW_LINE = auto()
    EDGE = auto()  # of the whole text


_SIGNS = {
    ",": {Sense.BREAK, Sense.COMMA},
    ":": {Sense.COLON},
    "=": {Sense.EQUALS},
    "&": {Sense.AND},
    "+": {Sense.PLUS},
    "@": {Sense.AT},
    **{sign: {Sense.TIMES} for sign in "*×"},
    **{sign: {Sense.BREAK} for sign in ";.!?()[]|"},
    **{sign: {Sense.BREAK, Sense.DASH} for sign in "-−–—"},
}
SCALES = {
    Sense.THOUSAND: Fraction(1000),
    Sense.LAKH: Fraction(10**5),
    Sense.MILLION: Fraction(10**6),
    Sense.CRORE: Fraction(10**7),
    Sense.CENT: Fraction(1, 100),
}
AGAINST = (Sense.NOT, Sense.WITHOUT, Sense.ABSENT)
_NOUNS = (Sense.THING, Sense.UNIT)


def senses(key: str, language: str) -> frozenset[Sense]:
    return _senses(language).get(key, frozenset())


def may_start(key: str, language: str) -> bool:
    """Whether a listed phrase of several pieces begins with this one."""
    return key in _first_pieces(language)


def number(key: str, language: str) -> Fraction | None:
    """The value of a number in words.

    Another language's counts only if it means nothing else: "dos" is Spanish for two, and
    Portuguese for "of the".
    """
    is_own = key in _own_numbers(language)
    return _values("numbers").get(key) if is_own or not senses(key, language) else None


def languages_of(key: str) -> set[str]:
    """Those that list this word."""
    return {e for e in LANGUAGES if key in _own_senses(e) or key in _own_numbers(e)}


@cache
def group_marks(language: str, currency: str) -> set[str]:
    """What goes between thousands in a language, and where it is spoken with this currency.

    Spanish has 1.250, and in Mexico 1,250. A currency's code starts with its country's.
    """
    country = language.upper() if currency == "EUR" else currency[:2]
    names = [language, *filter(localedata.exists, [f"{language}_{country}"])]
    return {get_group_symbol(name).strip() or " " for name in names}


def heads(key: str) -> Fraction | None:
    """How many people a phrase such as "the three of us" speaks of."""
    return _values("heads").get(key)


def fraction(key: str) -> Fraction | None:
    return _values("fractions").get(key)


def command(typed: str) -> str | None:
    """The command that people mean when they guess at this name."""
    return _meanings("commands").get(folded(typed))


def keyword(typed: str) -> str:
    """A command's English keyword, such as "monthly", for the same in any language."""
    return _meanings("keywords").get(folded(typed), typed.casefold())


def days_ago(key: str) -> int | None:
    return None if (found := _values("days_ago").get(key)) is None else int(found)


def weekday(key: str) -> int | None:
    """From 1 for Monday."""
    return _weekdays().get(key)


def of_calendar(key: str, *kinds: str) -> bool:
    """Whether it is in any of these lists of the words around a date."""
    return is_listed("calendar", key, *kinds)


def is_listed(table: str, key: str, *kinds: str) -> bool:
    return any((key, kind) in _table(table) for kind in kinds)


@cache
def beginnings(table: str, *kinds: str) -> set[str]:
    """Every way in which a phrase of these lists can begin, so that most words are soon passed."""
    split = (key.split() for key, kind in _table(table) if kind in kinds)
    return {" ".join(each[:stop]) for each in split for stop in range(1, len(each) + 1)}


def value(table: str, key: str) -> Fraction | None:
    """For a table whose lists stand under numbers."""
    return _values(table).get(key)


def looks_like_verb(word: str, language: str) -> bool:
    return word.casefold().endswith(tuple(listed(data(language)["endings"]["verbs"])))


def accompanies(name: str) -> bool:
    """Whether an inflected name has an ending that it takes after "with"."""
    endings = (data(language)["endings"].get("with") for language in LANGUAGES)
    return any(name.endswith(tuple(listed(each))) for each in endings if each)


def conjugates(language: str) -> bool:
    """Whether "paid" alone tells "I paid" from "he paid"."""
    return "first_person" in data(language)["words"]


def capitalises_nouns(language: str) -> bool:
    return bool(data(language)["endings"].get("capital_nouns"))


def key_of(texts: Iterable[str]) -> str:
    """What a run of pieces is looked up by."""
    return " ".join(texts).casefold().replace("’", "'").replace("ʼ", "'").replace("ё", "е")


def first_pieces(listed_keys: Iterable[str]) -> set[str]:
    return {key.partition(" ")[0] for key in listed_keys if " " in key}


def keys(phrase: str) -> list[str]:
    """A listed phrase as it is looked up, with its accents and without."""
    key = (
        phrase if phrase.isalpha() else " ".join(w.text for w in pieces(words_of([(phrase, None)])))
    )
    return [key_of([key]), folded(key)]


@lru_cache(4096)
def folded(text: str) -> str:
    """In lower case, and without the accents of Latin letters. Й and ї are letters of their own."""
    bare = (unicodedata.normalize("NFD", letter)[0] for letter in key_of([text]))
    return "".join(b if b.isascii() else a for a, b in zip(key_of([text]), bare, strict=True))


def inflected(word: str, language: str, *tables: str) -> Iterator[str]:
    """The word's other forms, by the language's tables of `cases` or `plurals`."""
    for table in tables:
        endings: Mapping[str, str] = data(language)["endings"].get(table, {})
        for ending, others in endings.items():
            if word.endswith(ending) and (ending or table == "plurals" or word[-1] not in "аяйьо"):
                yield from (word.removesuffix(ending) + other for other in listed(others))


def listed(text: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in text.split(",")]


@cache
def data(language: str) -> dict[str, Any]:
    return tomllib.loads(files("bot").joinpath("locales", f"{language}.toml").read_text("utf-8"))


@cache
def _senses(language: str) -> dict[str, frozenset[Sense]]:
    merged: dict[str, frozenset[Sense]] = {}
    for each in (*LANGUAGES, "en", language):
        merged |= _own_senses(each)
    return merged | {sign: frozenset(own) for sign, own in _SIGNS.items()}


@cache
def _first_pieces(language: str) -> set[str]:
    return first_pieces([*_senses(language), *_values("numbers"), *_values("heads")])


@cache
def _own_senses(language: str) -> dict[str, frozenset[Sense]]:
    """One language's words, in all their forms.

    A word that is listed as it is keeps its own senses, even if another word looks the same once
    its accents are gone.
    """
    lists = {Sense(name): listed(text) for name, text in data(language)["words"].items()}
    lists[Sense.THING] = listed(data(language)["things"]["words"])
    lists[Sense.HALF] = listed(",".join(data(language)["fractions"].values()))
    months = Locale(language).months
    lists[Sense.MONTH] = [
        name.rstrip(".")
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for name in months[context][width].values()
    ]
    lists[Sense.MONTH] += [name[:3] for name in lists[Sense.MONTH] if not name.isascii()]
    lists[Sense.FILLER] += Locale(language).days["format"]["wide"].values()
    for table in ("days_ago", "weekdays"):
        lists[Sense.FILLER] += listed(",".join(data(language)[table].values()))
    exact, derived = defaultdict(set), defaultdict(set)
    for sense, phrases in lists.items():
        for key, bare in map(keys, phrases):
            exact[key].add(sense)
            forms = [key, *inflected(key, language, "cases", "plurals")] if sense in _NOUNS else []
            for form in (bare, *forms, *map(folded, forms)):
                derived[form].add(sense)
    for key in exact.keys() & derived.keys():
        exact[key] |= derived[key].intersection(_NOUNS)
    return {key: frozenset(own) for key, own in (derived | exact).items()}


@cache
def _values(table: str) -> dict[str, Fraction]:
    return {key: Fraction(value) for key, value in entries(table)}


@cache
def _own_numbers(language: str) -> set[str]:
    lists = data(language)["numbers"].values()
    return {key for text in lists for phrase in listed(text) for key in keys(phrase)}


@cache
def _meanings(table: str) -> dict[str, str]:
    return dict(entries(table))


@cache
def _weekdays() -> dict[str, int]:
    names = (Locale(language).days["format"]["wide"].items() for language in LANGUAGES)
    standard = {key: day + 1 for own in names for day, name in own for key in keys(name)}
    return standard | {key: int(day) for key, day in entries("weekdays")}


@cache
def _table(name: str) -> set[tuple[str, str]]:
    return set(entries(name))


def entries(table: str, *endings: str) -> Iterator[tuple[str, str]]:
    """Each phrase in this table of any language, in all its forms, and what it stands under."""
    for language in reversed(LANGUAGES):
        for value, text in data(language).get(table, {}).items():
            for key in (key for phrase in listed(text) for key in keys(phrase)):
                for form in (key, *(inflected(key, language, *endings) if key[2:] else ())):
                    yield form, value
