"""The day of an entry, from the words that would otherwise be its note.

No date moves money, so there is never a question: what may be no date stays in the note.
"""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import takewhile

from bot.conversation.command import joined
from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, take
from bot.grammar.values import calendar, repeat

_MAX_PHRASES = 6
_SOON = timedelta(days=31)  # a day this near ahead is an event's, and not last year's
FURTHEST = timedelta(days=366)

Found = tuple[list[Phrase], date]


def take_day(line: Line) -> date | None:
    phrases, day = find(line) or ([], None)
    take(*phrases)
    return day


def find(line: Line) -> Found | None:
    """The one day that the line gives, with the words that lead up to it."""
    found = list(_all(line))
    phrases, days = [each for own, _ in found for each in own], {day for _, day in found}
    if len(found) == 2 and len({day.weekday() for day in days}) == 1:  # as in "Tuesday 3 Nov"
        days = {day for own, day in found if not lexicon.weekday(own[-1].key)} or days
    if len(days) != 1 or any(_is_of_something_else(own) for own, _ in found):
        return None
    return None if _is_shifted(phrases) else (phrases, days.pop())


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
    if (ago := calendar.days_ago(" ".join(keys), line.language)) is not None:
        is_day = (ago >= 0 or line.command.name == "edit") and not (
            _is_final(run) or _ends_a_name(line, run)
        )
        return today - timedelta(ago) if is_day else None
    day = _weekday(line, run) or _of_this_month(line, run)
    return None if day and repeat.named_in(line) else day or _of_month(line, run)


def _is_final(run: Sequence[Phrase]) -> bool:
    """Whether `last night` means the final one, as in `our last night`, and so is no date."""
    before, after = run[0].before, run[-1].after
    is_owned = before.means(Sense.ARTICLE, Sense.MY) or _is(before, "ours")
    return run[0].key.startswith("last ") and (is_owned or _is(after, "of") or after.key == "in")


def _ends_a_name(line: Line, run: Sequence[Phrase]) -> bool:
    """As in the shops `Day-Today` and `America Today`."""
    first = run[0]
    before = first.before.before if first.glued and first.before.glued else first.before
    return line.is_proper(first) and before.is_word and before.is_capitalised and not before.name


def _of_this_month(line: Line, run: Sequence[Phrase]) -> date | None:
    """`on the 3rd` is a date. `on the 3rd floor` is none."""
    after = run[-1].after
    if _is_free(after) and after.is_word:
        return None
    words = [word for each in run for word in each.words]
    return calendar.nth(keywords.key(words), line.group.today)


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
    latest = max((day for day in found.days(today) if day <= horizon), default=None)
    is_edit = line.command.name == "edit"  # where a day is not given for any other reason
    return latest if latest and (found.year or is_edit or latest <= today) else None


def _is_of_something_else(phrases: Sequence[Phrase]) -> bool:
    """Whether a date is not the entry's own: `tickets for Friday`, `room 3 May`, `3-5 Nov`."""
    first, last = phrases[0], phrases[-1]
    before, after = first.before, last.after
    is_cut_short = _is(after, "coming") and not after.after.means(Sense.THING, Sense.ARTICLE)
    if (_is_free(before) and _is(before, "other")) or (_is_free(after) and is_cut_short):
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


def _is_shifted(phrases: Sequence[Phrase]) -> bool:
    """As in `Friday last week`, whose other words make it a day that we don't work out."""
    near = (phrases[0].clause_before()[:3], phrases[-1].clause_after()[:4])
    rest = [each for side in near for each in side if _is_free(each) and each not in phrases]
    words = [lexicon.key_of([word.text]) for each in rest for word in each.words]
    return any(lexicon.of_calendar(word, "weeks") for word in words) and any(
        lexicon.of_calendar(word, "last", "ago", "other", "coming")
        for word in (*words, *(each.key for each in phrases))
    )


def _is(phrase: Phrase, kind: str) -> bool:
    return lexicon.of_calendar(phrase.key, kind)
