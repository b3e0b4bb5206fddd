"""The line of /repeat: `monthly on the 1st`, `every 2 weeks until June`, `weekly 6 times`."""

from dataclasses import replace

from bot.errors import Misread, Refusal
from bot.grammar import calendar, lexicon
from bot.grammar.command import Word, joined
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.groups.records import Rhythm
from bot.i18n import _
from bot.storage.searching import Span
from bot.text import clip
from core.recurrence import Period

MAX_EVERY = 99
MAX_TIMES = 70
MAX_YEARS = 70
_PERIODS = {period.value: Rhythm(period) for period in Period} | {
    "fortnightly": Rhythm(Period.WEEKLY, 2),
    "quarterly": Rhythm(Period.MONTHLY, 3),
}


def take_rhythm(line: Line) -> Rhythm:
    """It leaves the entry's number, if the line has one."""
    end = _take_end_of_month(line)
    until, first = _take_date(line, "until"), _take_date(line, "on")
    times, weekday = _take_times(line), _take_weekday(line)
    rhythm = _take_period(line) or (Rhythm(Period.WEEKLY) if weekday else None)
    day = end or _take_day_of_month(line)
    if (rhythm := rhythm or (Rhythm(Period.MONTHLY) if day else None)) is None:
        raise Misread(_("How often: daily, weekly, monthly or yearly?"))
    if (weekday and rhythm.period is not Period.WEEKLY) or (
        day and rhythm.period is not Period.MONTHLY
    ):
        raise Misread(_("A weekday goes with weeks, and a day of the month with months."))
    line.drop(word for word in line.words if _is_small_word(word))
    return replace(
        rhythm,
        on=weekday or day,
        first=first.first if first else None,
        until=until.last if until else None,
        times=times,
    )


def hint_at_repeat(line: Line) -> None:
    """`rent every month` is one bill. A `weekly shop` is not meant to be more."""
    for phrase in line.phrases:
        keyword, is_noun = lexicon.keyword(phrase.key), phrase.means(Sense.UNIT)
        is_last = phrase.after.means(Sense.BREAK) or keyword == Period.MONTHLY
        follows_every = lexicon.keyword(phrase.before.key) == "every"
        if keyword in _PERIODS and (follows_every or (is_last and not is_noun)):
            hint = _("Saved once. <code>/repeat {period}</code> makes it repeat.", period=keyword)
            line.hints.append(hint)
            return


def _take_end_of_month(line: Line) -> int | None:
    """Before the period, for the "day" of `last day of the month` is none."""
    for count in (2, 1):
        for start in range(len(line.words)):
            run = line.words[start : start + count]
            key = lexicon.key_of(word.text for word in run)
            is_last = lexicon.of_calendar(key, "last_day")
            if is_last or lexicon.of_calendar(key, "first_day"):
                if any(lexicon.keyword(w.text) == "until" for w in line.words[:start]):
                    return None
                line.drop(run)
                line.drop(word for word in line.words[:start][-1:] if _leads_up(word))
                return 31 if is_last else 1
    return None


def _leads_up(word: Word) -> bool:
    senses = lexicon.senses(lexicon.key_of([word.text]), "en")
    return not senses.isdisjoint((Sense.FILLER, Sense.AT, Sense.FOR, Sense.TO))


def _take_date(line: Line, keyword: str) -> Span | None:
    words, today = line.words, line.group.today
    place = next((n for n, word in enumerate(words) if lexicon.keyword(word.text) == keyword), None)
    if place is None:
        return None
    start = next((n for n in range(place + 1, len(words)) if not _is_small_word(words[n])), place)
    for stop in range(min(len(words), start + 7), start, -1):
        found = calendar.coming(joined(words[start:stop]), today, line.language)
        if found and abs(found.last.year - today.year) <= MAX_YEARS:
            line.drop(words[place:stop])
            return found
    if keyword == "until":
        text = clip(joined(words[place + 1 :]), 40)
        raise Misread(_('I can\'t read "{text}" as a date.', text=text))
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
    keywords = [lexicon.keyword(word.text) for word in line.words]
    place = next((n for n, keyword in enumerate(keywords) if keyword in _PERIODS), None)
    if place is None:
        return None
    rhythm, used = _PERIODS[keywords[place]], [line.words[place]]
    if place > 1 and keywords[place - 2] == "every":
        used.append(line.words[place - 1])
        rhythm = replace(rhythm, every=rhythm.every * _bounded(used[-1], MAX_EVERY))
    line.drop(used)
    return rhythm


def _take_day_of_month(line: Line) -> int | None:
    words = line.words
    for place, word in enumerate(words):
        suffix = [each for each in words[place + 1 : place + 3] if _is_ordinal(each)]
        has_lead = place > 0 and (_is_ordinal(words[place - 1]) or _is_on(words[place - 1]))
        if word.text.isdecimal() and (suffix or has_lead):
            line.drop([word, *suffix])
            return _bounded(word, 31)
        if lexicon.of_calendar(lexicon.key_of([word.text]), "last"):
            line.drop([word, *(e for e in words[place:] if lexicon.keyword(e.text) == "daily")])
            return 31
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
    is_link = lexicon.of_calendar(lexicon.key_of([word.text]), "on", "of", "ordinal")
    return (
        is_link
        or word.text in (",", "-", "for")
        or lexicon.keyword(word.text) in ("every", "on", "at", "to")
    )
