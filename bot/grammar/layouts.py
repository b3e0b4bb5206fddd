"""What the lines of a bill mean by their places: below a name, among names, among prices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bot.errors import Misread
from bot.grammar import prices
from bot.grammar.command import Word
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.mentions import LEADS, TRAILS
from bot.grammar.phrases import Phrase, any_offers
from bot.grammar.rows import Is, Row, names_someone, own_line
from bot.i18n import _


def under_names(line: Line, rows: Sequence[Row]) -> Iterator[Row]:
    """The items below a line of just names are theirs."""
    heads = [row for row in rows if row.kind is Is.NAMES]
    owners: Sequence[Word] = ()
    for row, below in zip(rows, [*rows[1:], None], strict=True):
        if row.kind is Is.NAMES and below and _heads_items(line, row, below, len(heads)):
            owners = [replace(word, text=word.text.rstrip(":")) for word in row.words]
            owners = [word for word in owners if word.text]
        elif row.kind is Is.NAMES:
            if heads[1:]:
                raise _no_price(row)
            if any(each.kind is Is.ITEM for each in rows[: rows.index(row)]):
                line.choose(f"names {row.text}", ["bill"], _no_price(row).cause)
            yield replace(row, kind=Is.HEAD)
        elif row.kind is Is.ITEM and owners and not _says_whose(own_line(line, row.words)):
            yield replace(row, words=[*row.words, *owners])
        else:
            yield row


def by_name(line: Line, rows: Sequence[Row]) -> list[Row]:
    """Where several items start with a name, that is the list's pattern, and settles doubts."""
    items = {n: own_line(line, row.words) for n, row in enumerate(rows) if row.kind is Is.ITEM}
    named = [n for n, part in items.items() if _is_own(part.phrases[0])]
    found = list(rows)
    for place in named if named[1:] else ():
        name, words = items[place].phrases[0], items[place].words
        rest = words[len(name.words) + name.after.means(Sense.AUXILIARY) :]
        if name.after.is_word and not (name.after.name or name.after.means(Sense.AND, *LEADS)):
            colon = Word(name.words[-1].place + 1, ":", glued=True)
            found[place] = Row(Is.ITEM, [*name.words, colon, *rest])
    others = [n for n in items if n not in named]
    if named[1:] and len(others) == 1:
        found[others[0]] = _as_a_name(items[others[0]], rows[others[0]])
    return found


def _is_own(first: Phrase) -> bool:
    return names_someone([first]) and not (first.name and first.name.possessive)


def _as_a_name(part: Line, row: Row) -> Row:
    """Among `Bob 20` and `Cat 15`, a word that we don't know may be one more person."""
    word, *rest = part.words
    if not (part.phrases[0].is_word and not part.phrases[0].senses and len(part.phrases) == 2):
        return row
    if part.choose("person", ["person", "item"], word.text) == "item":
        return row
    return Row(Is.ITEM, [replace(word, text=f"@{word.text}"), *rest])


def check_priced(line: Line, rows: Sequence[Row]) -> None:
    """Among the items, a thing without a price has probably lost it."""
    first = next(place for place, row in enumerate(rows) if row.kind is Is.ITEM)
    for row in (each for each in rows[first:] if each.kind is Is.HEAD):
        part = own_line(line, row.words)
        phrases = part.phrases
        is_place = phrases[0].means(Sense.FILLER, Sense.AT)
        if prices.has_price(part) or is_place or any_offers(phrases, *TRAILS, Sense.BY):
            continue
        is_thing = any_offers(phrases, Sense.THING)
        if is_thing and names_someone(phrases):
            raise _no_price(row)
        if is_thing or all(each.is_unknown for each in phrases):
            part.choose("no price", ["yes"], _no_price(row).cause)


def _no_price(row: Row) -> Misread:
    return Misread(_('"{text}" has no price.', text=row.text))


def _heads_items(line: Line, row: Row, below: Row, count: int) -> bool:
    if below.kind is not Is.ITEM:
        return False
    if count > 1 or row.text.endswith(":"):
        return True
    return line.choose(f"names {row.text}", ["items", "bill"], row.text) == "items"


def _says_whose(part: Line) -> bool:
    return names_someone(part.phrases) or any_offers(part.phrases, Sense.EVERYONE, Sense.ALL)
