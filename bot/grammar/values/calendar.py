"""Days, months and years as people name them, where nothing else could be meant."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from babel import Locale

from bot.basics.i18n import LANGUAGES
from bot.conversation.search import Span
from bot.grammar.engine import lexicon

_YEAR = r"(?P<year>(?:19|20|21)\d\d)"
_NUMERIC = [
    rf"{_YEAR}-(?P<month>\d\d?)(?:-(?P<day>\d\d?))?",
    rf"(?:(?P<day>\d\d?)\.)?(?P<month>\d\d?)\.{_YEAR}",
    rf"(?P<month>\d\d?)[/ ]{_YEAR}",
]


@dataclass(frozen=True)
class Named:
    """A month, or a day of one."""

    month: int
    day: int | None = None
    year: int | None = None

    def days(self, around: date) -> list[date]:
        """In its own year, or else in those nearby. A month stands for its first day."""
        years = [self.year] if self.year else range(around.year - 4, around.year + 5)
        day = self.day or 1
        return [date(y, self.month, day) for y in years if day <= monthrange(y, self.month)[1]]


def named(text: str, language: str) -> Named | None:
    """As in `2026-11-03`, `3.11.2026`, `3rd of November`, `Nov 3, 2026` and `november`."""
    found = next(filter(None, (re.fullmatch(each, text, re.ASCII) for each in _NUMERIC)), None)
    parts = (
        {k: int(x) for k, x in found.groupdict().items() if x} if found else _spelt(text, language)
    )
    is_whole = 1 <= parts.get("month", 0) <= 12 and 1 <= parts.get("day", 1) <= 31
    return Named(**parts) if is_whole else None


def days_ago(key: str, language: str) -> int | None:
    """As in `yesterday`, `2 days ago` and `a week ago`. Tomorrow is -1."""
    if (ago := lexicon.days_ago(key)) is not None:
        return ago
    rest = [word for word in key.split() if not lexicon.of_calendar(word, "ago")]
    return _length(rest, language) if len(rest) == len(key.split()) - 1 else None


def nth(key: str, today: date) -> date | None:
    """The latest such day, for `on the 3rd` or `am 17.12.`

    A day of last month counts only if it was at most two weeks ago.
    """
    dotted = re.fullmatch(r"(\w+) (\d\d?)\.(\d\d?) ?\.", key, re.ASCII)  # am 17.12.
    if dotted and lexicon.of_calendar(dotted[1], "dotted"):
        past = (today - timedelta(ago) for ago in range(334))
        return next((e for e in past if (e.day, e.month) == (int(dotted[2]), int(dotted[3]))), None)
    number = re.search(r"\b\d\d?\b", key, re.ASCII)
    if not (number and lexicon.of_calendar(key.replace(number[0], "#"), "nth")):
        return None
    recent = (today - timedelta(ago) for ago in range(max(today.day, 15)))
    return next((day for day in recent if day.day == int(number[0])), None)


def span(text: str, today: date, language: str) -> Span | None:
    """A day, a week, a month or a year. Without a year, it is the latest such one."""
    key = lexicon.key_of([text])
    if re.fullmatch(_YEAR, key):
        return _year(int(key))
    if (ago := days_ago(key, language)) is not None:
        return Span(today - timedelta(ago), today - timedelta(ago))
    if recent := _recent(key.split(), today, language):
        return recent
    found = named(key, language)
    days = [day for day in found.days(today) if found.year or day <= today] if found else []
    if not (found and days):
        return None
    return Span(days[-1], days[-1]) if found.day else _month(days[-1])


def span_of_number(text: str, today: date) -> Span | None:
    """The latest month of this number."""
    if not (re.fullmatch(r"\d\d?", text) and 1 <= int(text) <= 12):
        return None
    return _month(date(today.year - (int(text) > today.month), int(text), 1))


def coming(text: str, today: date, language: str) -> Span | None:
    """The same, but looking ahead."""
    found = named(lexicon.key_of([text]), language)
    if found is None:
        return span(text, today, language) if re.fullmatch(_YEAR, text) else None
    if found.year:
        return span(text, today, language)
    spans = (Span(day, day) if found.day else _month(day) for day in found.days(today))
    return next((each for each in spans if each.last > today), None)


def _length(words: list[str], language: str) -> int | None:
    """In days, as of `3 days`, `two weeks` and `week`."""
    *counts, unit = words or [""]
    days = 7 if lexicon.of_calendar(unit, "weeks") else int(lexicon.of_calendar(unit, "days"))
    count = " ".join(counts)
    if not count or lexicon.of_calendar(count, "one"):
        # Alone, a plural gives no count.
        return days if days and (count or lexicon.of_calendar(unit, "single")) else None
    number = int(count) if re.fullmatch(r"\d\d?", count) else lexicon.number(count, language)
    return days * int(number) if days and number and number < 100 else None


def _recent(words: list[str], today: date, language: str) -> Span | None:
    """As in `this week`, `last month`, `last Friday` and `last 3 days`."""
    is_last = any(lexicon.of_calendar(word, "last") for word in words)
    rest = [
        w for w in words if not (lexicon.of_calendar(w, "last") or lexicon.keyword(w) == "this")
    ]
    units = list(map(lexicon.keyword, rest))
    if units == ["monthly"] or (is_last and not units):
        return _month((today.replace(day=1) - timedelta(is_last)).replace(day=1))
    if units == ["yearly"]:
        return _year(today.year - is_last)
    if units == ["weekly"]:
        monday = today - timedelta(today.weekday() + 7 * is_last)
        return Span(monday, monday + timedelta(6))
    if weekday := lexicon.weekday(" ".join(rest).replace("-", " - ")):
        day = today - timedelta((today.isoweekday() - weekday) % 7 or 7 * is_last)
        return Span(day, day)
    days = _length(rest, language) if is_last and rest[1:] else None
    return Span(today - timedelta(days - 1), today) if days else None


def _spelt(text: str, language: str) -> dict[str, int]:
    parts: dict[str, int] = {}
    for word in re.findall(r"\d+|[^\W\d]+|[^\s.,]", lexicon.key_of([text])):
        if re.fullmatch(rf"\d\d?|{_YEAR}", word, re.ASCII):
            name, value = "year" if word[2:] else "day", int(word)
        elif word in _months(language):
            name, value = "month", _months(language)[word]
        elif parts and lexicon.of_calendar(word, "of", "ordinal", "year"):
            continue
        else:
            return {}
        if name in parts:
            return {}
        parts[name] = value
    return parts


def _month(first: date) -> Span:
    return Span(first, first.replace(day=monthrange(first.year, first.month)[1]))


def _year(year: int) -> Span:
    return Span(date(year, 1, 1), date(year, 12, 31))


@cache
def _months(language: str) -> dict[str, int]:
    """Month numbers by name. Short names count only in English and the group's language.

    Another language's short names are too often ordinary words of this one.
    """
    names = {
        key: number
        for each in LANGUAGES
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")[: 1 + (each in ("en", language))]
        for number, name in Locale(each).months[context][width].items()
        for key in lexicon.keys(name.rstrip("."))
    }
    short = {key[:3]: number for key, number in names.items() if not key.isascii()}
    return short | names | {"sept": 9}
