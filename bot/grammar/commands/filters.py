"""The lines of /history and /stats: people, tags, words, and a day, a month or a year."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.basics.text import clip
from bot.conversation.command import Word, joined
from bot.conversation.search import Filter, Span
from bot.grammar.engine import keywords, lexicon, scanning
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Form
from bot.grammar.values import calendar, people, rates
from bot.storage import searching, terms
from bot.storage.sums import Scope
from core.money import Money, rounded

MAX_WORDS = 12
_MIN_STEM = 4
_SMALL = (
    Sense.FILLER,
    Sense.ARTICLE,
    Sense.AND,
    Sense.BY,
    Sense.PAID,
    Sense.FOR,
    Sense.FROM,
    Sense.WITH,
    Sense.TO,
)


def history(line: Line, *, has_dates: bool = True) -> Filter:
    """A bare name finds the member's entries, and those with that word in their note."""
    _check_length(line)
    span = _take_range(line) or take_span(line) if has_dates else None
    wanted = list[tuple[str, ...]]()
    _drop_small_words(line, has_span=span is not None)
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
            is_word = (
                count == 1 and _is_no_date(line, run[0].text) and not _is_weekday(words, start)
            )
            if not is_word and (span := calendar.span(joined(run), today, line.language)):
                lead = [each for each in words[:start][-1:] if _leads_up(each.text)]
                line.drop([*lead, *run])
                return span
    return None


def _take_range(line: Line) -> Span | None:
    """As in `since Friday` and `from 18 Dec to 20 Dec`, at the end of the line."""
    words = line.words
    for start in range(len(words)):
        if not (since := keywords.leading(words[start:], "calendar", "since")):
            continue
        rest = words[start + len(since) :]
        till = keywords.anywhere(rest, "calendar", "till")
        cut = rest.index(till[0]) if till else len(rest)
        first, last = _span_of(line, rest[:cut]), _span_of(line, rest[cut + len(till) :])
        is_open = not till and keywords.leading(since, "calendar", "onwards")
        if first and (is_open or (last and first.first <= last.last)):
            line.drop(words[start:])
            return Span(first.first, last.last) if last else Span(first.first)
    return None


def _span_of(line: Line, words: Sequence[Word]) -> Span | None:
    return calendar.span(joined(words), line.group.today, line.language) if words else None


def _drop_small_words(line: Line, *, has_span: bool) -> None:
    """Those of `what did Bob pay for` are in no note, unless they are all that is asked for."""
    small = [
        word
        for each in scanning.scan(line)
        if not each.name and not each.means(Sense.THING)
        if each.means(*_SMALL) or keywords.leading(each.words, "searches", "idle")
        for word in each.words
    ]
    if has_span or len(small) < len(line.words):
        line.drop(small)


def _take_amount(line: Line) -> tuple[str, ...]:
    """A bare number may be a note's too, and an amount in any of the group's currencies."""
    first = scanning.scan(line.part(line.words, ""))[0]
    figure, group = first.figure, line.group
    if figure is None or not first.is_a(Form.AMOUNT) or figure.tokens[1:]:
        return ()
    line.words = line.words[len(first.words) :]
    codes = (
        [figure.currency]
        if figure.currency
        else sorted({group.currency, *group.preferences.exponents})
    )
    sizes = {code: figure.size * 10 ** group.exponent(code) for code in codes}
    found = (terms.of_amount(Money(rounded(x), code)) for code, x in sizes.items())
    return (*found, *(terms.of_text(first.text) if figure.is_whole else ()))


def _stems(line: Line, term: str) -> set[str]:
    """So that `dinners` finds "dinner", and `пиццу` finds "пицца"."""
    languages = ("en", line.language) if term.isascii() else ("ru", "uk")
    tables = (
        lexicon.data(e)["endings"].get(name, {}) for e in languages for name in ("plurals", "cases")
    )
    endings = {each for table in tables for text in table.values() for each in lexicon.listed(text)}
    stems = {term.removesuffix(ending) for ending in endings} - {term}
    return {stem for stem in stems if len(stem) >= _MIN_STEM}


def _wishes(line: Line) -> Iterator[tuple[str, ...]]:
    word, named = line.words[0], people.leading_name(line)
    if named and named.name and (member := people.take_person(line)):
        is_bare = named.name.fit is Fit.EXACT and not named.words[1:]
        also = terms.of_text(named.text) if is_bare else ()
        yield (*searching.of_member(line.group, member), *also)
    elif word.text[0] == "#" and word.text[1:]:
        line.drop([word])
        yield (terms.of_tag(word.text),)
    elif found := _take_amount(line):
        yield found
    else:
        # A word may have been cut into pieces, as "4x4" is.
        run = [word, *takewhile(lambda each: each.glued, line.words[1:])]
        line.drop(run)
        yield from ((term, *sorted(_stems(line, term))) for term in terms.of_text(joined(run)))


def _is_no_date(line: Line, text: str) -> bool:
    """Alone, these are likelier a member or a word of a note."""
    return bool(line.spellings.exact(text)) or (
        line.command.name == "history"
        and calendar.named(text, line.language) is None
        and lexicon.days_ago(lexicon.key_of([text])) is None
        and not text.isdecimal()
    )


def _is_weekday(words: Sequence[Word], place: int) -> bool:
    """`friday` and `taxi on friday` are days, and `sunday roast` is a note."""
    stands_out = not words[1:] or (place > 0 and _leads_up(words[place - 1].text))
    return stands_out and lexicon.weekday(keywords.key([words[place]])) is not None


def _leads_up(text: str) -> bool:
    return lexicon.keyword(text) == "to" or lexicon.of_calendar(lexicon.key_of([text]), "on")


def _check_length(line: Line) -> None:
    if len(line.words) > 2 * MAX_WORDS:
        line.finish()
