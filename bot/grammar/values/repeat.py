"""The line of /repeat: `monthly on the 1st`, `every 2 weeks until June`, `weekly 6 times`."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.basics.text import clip
from bot.conversation.command import Word, joined
from bot.conversation.search import Span
from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.line import Line
from bot.grammar.values import calendar
from bot.groups.records import Rhythm
from core import recurrence
from core.recurrence import Period

MAX_EVERY = 99
MAX_TIMES = 70
MAX_YEARS = 70
_MAX_WORDS = 14  # of a rhythm within a note
_JUST_PAST = timedelta(60)  # "from 1 January" is this year's until March
_PERIODS = {period.value: Rhythm(period) for period in Period} | {
    "fortnightly": Rhythm(Period.WEEKLY, 2),
    "quarterly": Rhythm(Period.MONTHLY, 3),
}


def take_rhythm(line: Line) -> Rhythm:
    """It leaves the entry's number, if the line has one."""
    until, first = _take_date(line, "until"), _take_date(line, "on")
    times, weekday, lasting = _take_times(line), _take_weekday(line), _take_duration(line)
    rhythm = _take_period(line) or (Rhythm(Period.WEEKLY) if weekday else None)
    day = _take_day_of_month(line)
    if (rhythm := rhythm or (Rhythm(Period.MONTHLY) if day else None)) is None:
        raise Misread(_("How often: daily, weekly, monthly or yearly?"))
    if (weekday and rhythm.period is not Period.WEEKLY) or (
        day and rhythm.period is not Period.MONTHLY
    ):
        raise Misread(_("A weekday goes with weeks, and a day of the month with months."))
    if len(list(filter(None, (until, times, lasting)))) > 1 or (
        lasting and not _fits(rhythm, lasting)
    ):
        raise Misread(_("Give one end, such as <code>until June</code> or <code>6 times</code>."))
    start = _first_day(first.first, weekday, day) if first else None
    end = until.last if until else None
    if lasting and start:
        end = recurrence.occurrence(start, rhythm.period, lasting.every - rhythm.every)
    elif lasting:  # the entry itself is the first of them
        times = lasting.every // rhythm.every - 1
    line.drop(word for word in line.words if _is_small_word(word))
    return replace(rhythm, on=weekday or day, first=start, until=end, times=times)


def check_rest(line: Line) -> None:
    """People guess that `/repeat 30 cleaner weekly` records the bill too."""
    has_number = any(word.text[-1].isdecimal() for word in line.words)
    if has_number and any(word.text[2:].isalpha() for word in line.words):
        cause = _(
            'I don\'t understand "{text}" here. To repeat a new bill, /split it first.',
            text=clip(joined(line.words), 40),
        )
        raise Misread(cause)


def named_in(line: Line) -> str | None:
    """The words of a bill or a debt that /repeat would take, as in `900 rent every month`."""
    for start in [n for n, word in enumerate(line.words) if _starts_rhythm(word)][:3]:
        for stop in range(min(len(line.words), start + _MAX_WORDS), start, -1):
            if _is_rhythm(line, line.words[start:stop]):
                return joined(line.words[start:stop])
    return None


def hint_at_repeat(line: Line) -> None:
    if words := named_in(line):
        hint = _("This is saved once. <code>/repeat {words}</code> repeats it.", words=words)
        line.hints.append(hint)


def _starts_rhythm(word: Word) -> bool:
    is_every = lexicon.keyword(word.text) == "every"
    return is_every or bool(keywords.leading([word], "calendar", "often", "every"))


def _is_rhythm(line: Line, words: list[Word]) -> bool:
    """In `20 each on Friday` the "each" is the price's."""
    is_loose = _is_small_word(words[-1]) and not _is_ordinal(words[-1])
    if is_loose or (words[1:] and lexicon.keyword(words[0].text) == "every" and _is_on(words[1])):
        return False
    part = line.part(words, "")
    with suppress(Refusal):
        take_rhythm(part)
        return not part.words
    return False


def _fits(rhythm: Rhythm, lasting: Rhythm) -> bool:
    return lasting.period is rhythm.period and not lasting.every % rhythm.every


def _first_day(start: date, weekday: int | None, day: int | None) -> date:
    """`on the 15th from March` starts on 15 March."""
    ahead = (start + timedelta(count) for count in range(62))
    return next(e for e in ahead if weekday in (None, e.isoweekday()) and day in (None, e.day))


def _take_duration(line: Line) -> Rhythm | None:
    """As in `for 6 months`. The number before such a word is no entry's."""
    words = line.words
    for place, (number, unit) in enumerate(pairwise(words)):
        period = _PERIODS.get(lexicon.keyword(unit.text))
        is_every = place > 0 and lexicon.keyword(words[place - 1].text) == "every"
        is_noun = period and not keywords.leading([unit], "calendar", "often")
        if period and is_noun and number.text.isdecimal() and not is_every:
            line.drop([number, unit, *keywords.leading(words[:place][-1:], "calendar", "during")])
            return replace(period, every=period.every * _bounded(number, MAX_TIMES))
    return None


def _take_date(line: Line, keyword: str) -> Span | None:
    words = line.words
    places = [n for n, word in enumerate(words) if lexicon.keyword(word.text) == keyword]
    for place in places[:_MAX_WORDS]:
        if found := _take_date_after(line, place):
            return found
    if places and keyword == "until":
        text = clip(joined(words[places[0] + 1 :]), 40)
        raise Misread(_('I can\'t read "{text}" as a date.', text=text))
    return None


def _take_date_after(line: Line, place: int) -> Span | None:
    words, today = line.words, line.group.today
    start = next((n for n in range(place + 1, len(words)) if not _is_small_word(words[n])), place)
    for stop in range(min(len(words), start + 7), start, -1):
        text = joined(words[start:stop])
        found = calendar.coming(text, today, line.language)
        is_start = lexicon.keyword(words[place].text) == "on"
        if found and is_start and found.first > today + timedelta(365) - _JUST_PAST:
            found = calendar.coming(text, today - _JUST_PAST, line.language)
        if found and abs(found.last.year - today.year) <= MAX_YEARS:
            line.drop(words[place:stop])
            return found
    return None


def _take_times(line: Line) -> int | None:
    for number, word in zip(line.words, line.words[1:], strict=False):
        if number.text.isdecimal() and lexicon.keyword(word.text) == "times":
            line.drop([number, word])
            return _bounded(number, MAX_TIMES)
    return None


def _take_weekday(line: Line) -> int | None:
    for place, word in enumerate(line.words):
        for words in (line.words[place : place + 3], [word]):  # the Portuguese ones have a dash
            key = lexicon.key_of(each.text for each in words)
            if weekday := lexicon.weekday(key) or lexicon.weekday(key.removesuffix("s")):
                line.drop(words)
                return weekday
    return None


def _take_period(line: Line) -> Rhythm | None:
    """In `12 monthly` the number is an entry's. Only after "every" does it count periods."""
    meant = [lexicon.keyword(word.text) for word in line.words]
    places = [n for n, keyword in enumerate(meant) if keyword in _PERIODS]
    places = [n for n in places if not _numbers_a_day(line.words[n : n + 2])]
    if not places:
        return None
    # In "the last day of the month", the day is no period.
    place = next((n for n in places if meant[n] != "daily"), places[0])
    days = [line.words[n] for n in places if meant[n] == "daily" and meant[place] == "monthly"]
    rhythm, used = _PERIODS[meant[place]], [line.words[place]]
    used += [e for e in days if not (_is_ordinal(e) or keywords.leading([e], "calendar", "often"))]
    is_count = place > 1 and not _is_small_word(line.words[place - 1])
    if is_count and meant[place - 2] == "every":
        used.append(line.words[place - 1])
        rhythm = replace(rhythm, every=rhythm.every * _bounded(used[-1], MAX_EVERY))
    line.drop(used)
    return rhythm


def _numbers_a_day(words: list[Word]) -> bool:
    """The Portuguese `todo dia 5` is monthly."""
    return _is_ordinal(words[0]) and words[-1].text.isdecimal()


def _take_day_of_month(line: Line) -> int | None:
    words = line.words
    for place, word in enumerate(words):
        suffix = [each for each in words[place + 1 : place + 3] if _is_ordinal(each)]
        has_lead = place > 0 and (_is_ordinal(words[place - 1]) or _is_on(words[place - 1]))
        if word.text.isdecimal() and (suffix or has_lead):
            line.drop([word, *suffix])
            return _bounded(word, 31)
        if keywords.leading([word], "calendar", "first", "last"):
            line.drop([word])
            return 1 if keywords.leading([word], "calendar", "first") else 31
    return None


def _bounded(word: Word, limit: int) -> int:
    key = lexicon.key_of([word.text])
    value = int(key[:9]) if key.isdecimal() else 2 if key == "other" else lexicon.number(key, "en")
    if value is None or not 1 <= value <= limit:
        raise Refusal(
            _('"{text}" must be from 1 to {limit}.', text=clip(word.text, 40), limit=limit)
        )
    return int(value)


def _is_ordinal(word: Word) -> bool:
    return lexicon.of_calendar(lexicon.key_of([word.text]), "ordinal")


def _is_on(word: Word) -> bool:
    return lexicon.keyword(word.text) == "on"


def _is_small_word(word: Word) -> bool:
    is_link = lexicon.of_calendar(lexicon.key_of([word.text]), "on", "of", "ordinal", "every")
    return (
        is_link
        or word.text in (",", "-", "for")
        or lexicon.keyword(word.text) in ("every", "on", "at", "to")
    )
