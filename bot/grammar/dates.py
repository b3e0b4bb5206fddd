"""The day of an entry, from the words that would otherwise be its note.

No date moves money, so there is never a question: what may be no date stays in the note.
"""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import takewhile

from bot.grammar import calendar, details, lexicon
from bot.grammar.command import joined
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Form, Phrase, take

_MAX_PHRASES = 6
_SOON = timedelta(days=31)  # a day this near ahead is an event's, and not last year's
FURTHEST = timedelta(days=366)

_NUMBERED = re.compile(r"(?:(\D+) )?(\d\d?)(?:\.(\d\d?)(?=\.))?[ -]?(\D*)")

Found = tuple[list[Phrase], date]


def take_day(line: Line) -> date | None:
    phrases, day = find(line) or ([], None)
    take(*phrases)
    return day


def find(line: Line) -> Found | None:
    """The one day that the line gives, with the words that lead up to it."""
    found = list(_all(line))
    if len({day for _, day in found}) != 1:
        return None
    phrases = [each for own, _ in found for each in own]
    return None if any(_is_of_something_else(own) for own, _ in found) else (phrases, found[0][1])


def _all(line: Line) -> Iterator[Found]:
    used: set[Phrase] = set()
    for start, first in enumerate(line.phrases):
        free = list(takewhile(_is_free, line.phrases[start : start + _MAX_PHRASES]))
        for run in (free[:count] for count in range(len(free), 0, -1) if first not in used):
            if _has_plain_ends(run) and (day := _day(line, run)):
                used.update(run)
                yield [*_lead(first), *run], day


def _is_free(phrase: Phrase) -> bool:
    return bool(phrase.words) and not (phrase.taken or phrase.was_note)


def _has_plain_ends(run: Sequence[Phrase]) -> bool:
    is_loose = run[-1].key == "," or lexicon.of_calendar(run[-1].key, "of")
    return run[0].key[0].isalnum() and not is_loose


def _lead(first: Phrase) -> list[Phrase]:
    words = [first.before, first.before.before]
    return list(takewhile(lambda each: _is_free(each) and _is(each, "on"), words))[::-1]


def _day(line: Line, run: Sequence[Phrase]) -> date | None:
    today, keys = line.group.today, [each.key for each in run]
    if (ago := lexicon.days_ago(" ".join(keys))) is not None:
        return today - timedelta(ago)
    counts = [each for each in run if details.is_count(each, 99)]
    if len(run) == 3 and counts and all(any(_is(e, k) for e in run) for k in ("ago", "days")):
        return today - timedelta(int(counts[0].size))
    return _weekday(line, run) or _of_month(line, run) or _numbered(line, run)


def _numbered(line: Line, run: Sequence[Phrase]) -> date | None:
    """`on the 18th`, `el día 18` and `am 17.12.`, but not `Bob's 30th` or `on the 5th floor`."""
    text = lexicon.key_of([joined(word for each in run for word in each.words)])
    found, after = _NUMBERED.fullmatch(text), run[-1].after
    if found is None or (_is_free(after) and _goes_on(after)):
        return None
    lead, day, month, mark = found.groups("")
    if lead:
        is_day = lexicon.of_calendar(lead, "day_of_month") and not (month or mark)
    else:
        is_ordinal = lexicon.of_calendar(mark, "ordinal") and bool(_lead(run[0]))
        is_day = is_ordinal or lexicon.of_calendar(mark, "dated")
    days = (line.group.today - timedelta(ago) for ago in range(366 - _SOON.days if is_day else 0))
    return next((e for e in days if e.day == int(day) and int(month or e.month) == e.month), None)


def _goes_on(phrase: Phrase) -> bool:
    is_word = phrase.is_word and not phrase.means(Sense.WITH, Sense.WITHOUT, Sense.FOR)
    return is_word or phrase.figure is not None


def _weekday(line: Line, run: Sequence[Phrase]) -> date | None:
    """`taxi Friday` and `on Friday night` are dates. `Sunday roast` is a dish."""
    names = [each for each in run if not _is(each, "last")]
    weekday = lexicon.weekday(names[0].key) if len(names) == 1 and not run[2:] else None
    before, after = run[0].before, run[-1].after
    is_title = before.is_unknown and line.is_proper(before) and before.before.is_word
    stands_alone = not (is_title or (_is_free(after) and after.is_word))
    if weekday is None or not (run[1:] or _lead(run[0]) or stands_alone):
        return None
    if _is_free(after) and _is(after, "of"):
        return None  # the Portuguese for Thursday is also an estate
    ago = (line.group.today.isoweekday() - weekday) % 7
    return line.group.today - timedelta(ago or 7 * len(run[1:]))


def _of_month(line: Line, run: Sequence[Phrase]) -> date | None:
    today = line.group.today
    found = calendar.named(joined(word for each in run for word in each.words), line.language)
    if found is None or found.day is None:
        return None
    horizon = today + (FURTHEST if found.year else _SOON)
    is_edit = line.command.name == "edit"  # where a day is not given for any other reason
    latest = max((day for day in found.days(today) if day <= horizon), default=None)
    return latest if latest and (found.year or is_edit or latest <= today) else None


def _is_of_something_else(phrases: Sequence[Phrase]) -> bool:
    """As in `tickets for Friday`, `will pay Friday`, `room 3 May`, `May 2 nights` and `3-5 Nov`."""
    first, last = phrases[0], phrases[-1]
    before, after = first.before, last.after
    if (_is_free(before) and _is(before, "other")) or (_is_free(after) and _is(after, "coming")):
        return True
    if any(_is_free(each) and _is(each, "future") for each in first.clause_before()):
        return True
    is_range = any(
        sign.means(Sense.DASH, Sense.TO) and _is_free(beyond) and beyond.is_a(Form.AMOUNT)
        for sign, beyond in ((before, before.before), (after, after.after))
    )
    is_label = first.is_a(Form.AMOUNT) and _is_free(before) and before.means(Sense.LABEL)
    is_count = last.is_a(Form.AMOUNT) and after.means(Sense.UNIT, Sense.PEOPLE)
    return is_range or (is_label and not before.means(Sense.THING)) or is_count


def _is(phrase: Phrase, kind: str) -> bool:
    return lexicon.of_calendar(phrase.key, kind)
