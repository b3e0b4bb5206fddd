"""The lines of /history and /stats: people, tags, words, and a day, a month or a year."""

from collections.abc import Iterator
from itertools import takewhile

from bot.errors import Misread
from bot.grammar import calendar, lexicon, people, rates
from bot.grammar.command import joined
from bot.grammar.line import Line
from bot.grammar.phrases import Fit
from bot.i18n import LANGUAGES, _
from bot.storage import searching, terms
from bot.storage.searching import Filter, Span
from bot.storage.sums import Scope
from bot.text import clip

MAX_WORDS = 12
_MIN_STEM = 4


def history(line: Line, *, has_dates: bool = True) -> Filter:
    """A bare name finds the member's entries, and those with that word in their note."""
    _check_length(line)
    span, wanted = take_span(line) if has_dates else None, list[tuple[str, ...]]()
    while line.words:
        wanted += _wishes(line)
    if not (wanted or span):
        raise Misread(_('I don\'t understand "{text}" here.', text=clip(line.command.text, 40)))
    return Filter(tuple(wanted[:MAX_WORDS]), span or Span())


def stats(line: Line) -> tuple[Scope, str | None]:
    """And the currency. A word that is nobody's name is a category, with or without its #."""
    _check_length(line)
    span, member, tag, currency = take_span(line), None, None, None
    while line.words:
        word = line.words[0]
        if (
            member is None
            and word.text not in line.group.preferences.exponents
            and (word.text[0] == "@" or people.leading_name(line))
        ):
            member = people.take_person(line)
        elif currency is None and (currency := rates.take_currency(line)):
            continue
        elif span is None and (span := calendar.span_of_number(word.text, line.group.today)):
            line.drop([word])
        elif tag is None and word.text.lstrip("#")[:1].isalpha():
            tag = "#" + word.text.lstrip("#").casefold()
            line.drop([word])
        else:
            line.finish()
    return Scope(span or Span(), member, tag), currency


def take_span(line: Line) -> Span | None:
    words, today = line.words, line.group.today
    for count in range(len(words), 0, -1):
        for start in range(len(words) - count + 1):
            run = words[start : start + count]
            is_word = count == 1 and _is_no_date(line, run[0].text)
            week = calendar.week(joined(run), today) if line.command.name == "history" else None
            if not is_word and (span := week or calendar.span(joined(run), today, line.language)):
                lead = [each for each in words[:start][-1:] if _leads_up(each.text)]
                line.drop([*lead, *run])
                return span
    return None


def _wishes(line: Line) -> Iterator[tuple[str, ...]]:
    word, named = line.words[0], people.leading_name(line)
    if named and named.name and (member := people.take_person(line)):
        is_bare = named.name.fit is Fit.EXACT and not named.words[1:]
        also = terms.of_text(named.text) if is_bare else ()
        yield (*searching.of_member(line.group, member), *also)
    elif word.text[0] == "#" and word.text[1:]:
        line.drop([word])
        yield (terms.of_tag(word.text),)
    else:
        # A word may have been cut into pieces, as "4x4" is.
        run = [word, *takewhile(lambda each: each.glued, line.words[1:])]
        line.drop(run)
        yield from ((term, *_singular(line, term)) for term in terms.of_text(joined(run)))


def _singular(line: Line, term: str) -> list[str]:
    """Without the ending of a plural. Since a term is a word's start, that finds both forms."""
    languages = ("en", line.language) if term.isascii() else LANGUAGES
    tables = (lexicon.data(each)["endings"].get("plurals", {}) for each in languages)
    endings = {ending for table in tables for ending in lexicon.listed(table.get("", ""))}
    stems = {term.removesuffix(ending) for ending in endings} - {term}
    # A short stem starts too many other words, unless all that it has lost is a plain s.
    shortest = _MIN_STEM - term.endswith("s")
    return [] if term.endswith("ss") else sorted(each for each in stems if len(each) >= shortest)


def _is_no_date(line: Line, text: str) -> bool:
    """Alone, these are likelier a member or a word of a note."""
    return bool(line.spellings.exact(text)) or (
        line.command.name == "history"
        and calendar.named(text, line.language) is None
        and lexicon.days_ago(lexicon.key_of([text])) is None
        and lexicon.weekday(lexicon.key_of([text])) is None
        and not text.isdecimal()
    )


def _leads_up(text: str) -> bool:
    return lexicon.keyword(text) == "to" or lexicon.of_calendar(lexicon.key_of([text]), "on")


def _check_length(line: Line) -> None:
    if len(line.words) > 2 * MAX_WORDS:
        line.finish()
