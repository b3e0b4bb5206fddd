"""The days that a receipt may be from."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cache

from anyascii import anyascii
from babel.dates import get_month_names
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from bot.receipts.words import Word, words

# Where two languages share a short name, the earlier one has it.
_LANGUAGES = "en de fr es pt it nl sv da nb fi pl cs sk hu ro tr ms id hr sl lt lv et"
_OLDEST = timedelta(days=30 * 365)
_RECENT = timedelta(days=14)

# The engine often loses the space before a time.
_YEAR = r"(?P<year>\d\d(?=[012]\d:\d\d)|20\d\d|199\d|\d\d(?:(?![\d:]|[.,]\d)|(?=\d:\d\d)))"
_NUMERIC = re.compile(
    r"(?<!\d)(?P<one>\d\d?) ?(?P<mark>[.,/ -]) ?(?P<two>\d\d?) ?"
    # With a year of two digits, any three numbers would pass, so the marks must agree.
    rf"(?:(?=[./-])(?P=mark)|[.,/ -](?= ?20[0-3]\d)) ?{_YEAR}"
)
_UNAMBIGUOUS = tuple(
    map(
        re.compile,
        (
            r"(?<!\d)(?P<year>20\d\d) ?[./-] ?(?P<month>\d\d?) ?[./-] ?(?P<day>\d\d?)",
            rf"(?<!\d)(?P<day>\d\d?)(?:st|nd|rd|th| de)?[ ./-]*(?P<month>[a-z]{{3,12}})"
            rf"(?: de)?[ .,/'-]*{_YEAR}",
            rf"(?P<month>[a-z]{{3,12}})[ ./-]*(?P<day>\d\d?)(?:st|nd|rd|th)?[ .,/'-]+{_YEAR}",
            r"(?P<month>[a-z]{3,12})[ .]*(?P<day>\d\d)(?P<year>(?:20)?\d\d)(?!\d)",
            r"(?<!\d)(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)(?!\d)",
        ),
    )
)
# A faint slash is lost, or taken for a digit.
_RUN_TOGETHER = re.compile(
    r"(?<![\d-])(?P<one>\d\d)(?P<mark>[./17]?)(?P<two>\d\d)[./17]?(?P<year>20\d\d)(?!\d)"
)
_LETTERED = re.compile(r"(?<![a-z])[\dolisbz]{1,2}([./-])[\dolisbz]{1,2}\1[\dolisbz]{2,4}(?![a-z])")
_DIGITS = str.maketrans("olisbz", "011582")
_YEARLESS = re.compile(r"(?<![\d./-])(?P<one>\d\d?)(?P<mark>[./])(?P<two>\d\d)\.? +\d\d?:\d\d")
_PHONE = re.compile(r"\b0\d([.-])(?:\d\d\1){3}\d\d\b")
_TIME = re.compile(r"\d:\d\d")


def likeliest(rows: Sequence[str], today: date, *, month_first: bool) -> list[date]:
    points: dict[date, float] = defaultdict(float)
    for row in rows:
        text = anyascii(re.sub("[年月]", "-", row)).lower().replace("0ct", "oct")
        text = _LETTERED.sub(lambda found: found[0].translate(_DIGITS), text)
        text = _PHONE.sub(" ", text)
        known = words(row)
        weight = 1 + bool(_TIME.search(text)) + (Word.DATE in known)
        for day, share in _days(text, today, month_first):
            # Tomorrow has begun in some time zone.
            if today - _OLDEST <= day <= today + timedelta(days=1):
                fresh = 3 if today - day <= _RECENT else 1
                points[day] += share * fresh * (0.05 if Word.DEADLINE in known else weight)
    least = max(points.values(), default=0) / 7
    return sorted((day for day in points if points[day] > least), key=lambda day: -points[day])


def _days(text: str, today: date, month_first: bool) -> Iterator[tuple[date, float]]:
    for pattern in _UNAMBIGUOUS:
        for found in pattern.finditer(text):
            yield from _day(found["year"], found["month"], found["day"], 1)
    for found in _NUMERIC.finditer(text):
        share = 0.1 if found["mark"] == " " else 1  # it may be a telephone's number
        yield from _both_ways(found, found["year"], month_first, share)
        if len(found["one"]) == len(found["two"]) == len(found["year"]) == 2:
            yield from _day(found["one"], found["two"], found["year"], 0.04)
    if not _NUMERIC.search(text):
        for found in _RUN_TOGETHER.finditer(text):
            yield from _both_ways(found, found["year"], month_first, 0.2)
    for found in _YEARLESS.finditer(text):
        yield from _both_ways(found, str(today.year), month_first, 0.04)


def _both_ways(
    found: re.Match[str], year: str, month_first: bool, share: float
) -> Iterator[tuple[date, float]]:
    month, day = found["two"], found["one"]
    is_dotted = found["mark"] in (".", ",")  # where dates have dots, the day comes first
    if month_first and not is_dotted:
        month, day = day, month
    usual = list(_day(year, month, day, share))
    yield from usual
    if not (usual and is_dotted):
        yield from _day(year, day, month, share * (0.6 if usual else 0.9))


def _day(year: str, month: str, day: str, share: float) -> Iterator[tuple[date, float]]:
    number = int(month) if month.isdecimal() else _month(month)
    try:
        yield date(int(year) + 2000 * (len(year) == 2), number, int(day)), share
    except ValueError:
        return


def _month(name: str) -> int:
    """A long name may have a letter misread, or be joined to the word before it."""
    months = _months()
    near = process.extractOne(name, months.keys(), scorer=Levenshtein.distance, score_cutoff=1)
    if near and (near[1] == 0 or len(name) >= 5):
        return months[near[0]]
    return months.get(name[-3:], 0) if name[:-3] in ("date", "pm", "am") else 0


@cache
def _months() -> dict[str, int]:
    found: dict[str, int] = {}
    for language in _LANGUAGES.split():
        for number, name in get_month_names("wide", locale=language).items():
            plain = anyascii(name).lower()
            short = get_month_names("abbreviated", locale=language)[number]
            for key in (plain, plain[:4], anyascii(short).lower().rstrip(".")):
                found.setdefault(key, number)
    return found
