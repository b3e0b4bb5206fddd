"""Whose the lines of a bill are, by the heading above them or by how they start."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from bot.conversation.command import Word, joined
from bot.grammar.bill.neighbours import LOADED
from bot.grammar.engine import keywords
from bot.grammar.engine.keywords import is_sure_name
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Phrase, any_offers
from bot.grammar.items.rows import Is, Row, plain, scanned, seen
from bot.grammar.values import people, prices

_ALL = (Sense.EVERYONE, Sense.ALL, Sense.REST)


def arranged(line: Line, rows: Sequence[Row]) -> list[Row]:
    """Each with its owners, and with one item."""
    found = [each for row in _under_headings(line, rows) for each in _after_owner(line, row)]
    return _with_misspelt_names(line, found)


def _under_headings(line: Line, rows: Sequence[Row]) -> Iterator[Row]:
    """A name on a line of its own may also say who shares the whole bill."""
    parts = {n: scanned(line, row.words) for n, row in enumerate(rows[:-1]) if row.kind is Is.HEAD}
    parts = {n: part for n, part in parts.items() if rows[n + 1].kind is Is.ITEM}
    named = [n for n, part in parts.items() if _is_only_names(part.phrases)]
    if not (named and _are_headings(line, rows, named)):
        yield from rows
        return
    owners: tuple[int, ...] = ()
    for place, row in enumerate(rows):
        if place in named:
            owners = _members(parts[place], parts[place].phrases)
        elif place in parts and (found := _other_heading(parts[place], place)) is not None:
            owners = found
        elif owners and row.kind is Is.EXTRA and place < named[-1]:
            yield _own_extra(line, row, owners)
        else:
            yield replace(row, owners=owners) if row.kind is Is.ITEM else row


def _are_headings(line: Line, rows: Sequence[Row], places: list[int]) -> bool:
    has_colons = all(rows[place].words[-1].text.endswith(":") for place in places)
    lead_all = places[1:] and not any(row.kind is Is.ITEM for row in rows[1 : places[0]])
    text = joined(rows[places[0]].words)
    return bool(has_colons or lead_all) or line.choose("headings", ["yes", "no"], text) == "yes"


def _other_heading(part: Line, place: int) -> tuple[int, ...] | None:
    """`Shared:` ends the last person's items, and `Greg:` may start those of a stranger."""
    words = [each for each in part.phrases if not each.means(Sense.COLON, Sense.FOR)]
    shared = keywords.on_receipt(part.phrases, "shared")
    if words and all(each in shared or each.means(*_ALL) for each in words):
        return ()
    if place == 0 or len(words) != 1 or words[0].means(Sense.FILLER) or not words[0].is_word:
        return None  # the bill's title, or its date
    return _perhaps_someone(part, words[0])


def _own_extra(line: Line, row: Row, owners: tuple[int, ...]) -> Row:
    """A tip or a discount in the midst of the headings may be that person's alone."""
    part = scanned(line, row.words)
    is_own = part.choose("whose", ["own", "all"], part.command.text) == "own"
    return replace(row, owners=owners) if is_own else row


def _after_owner(line: Line, row: Row) -> list[Row]:
    """`ann: burger 12, beer 5`, `bob had fish 10`, `bob's fish 10` and `my steak 20`."""
    if row.kind is not Is.ITEM:
        return [row]
    part = seen(line, row.words)
    names = list(takewhile(_is_of_a_list, part.phrases))
    rest = part.phrases[len(names) :]
    verbs = keywords.on_receipt(rest[:1], "had")
    link = verbs or [each for each in rest[:1] if each.means(Sense.COLON, Sense.DASH, Sense.MY)]
    rest = rest[len(link) :]
    if not rest or any(map(is_sure_name, rest)) or any_offers(rest, *LOADED, *_ALL, Sense.EACH):
        return [row]
    items = _listed_items(line, rest)
    is_mine = not names and any_offers(link, Sense.MY)
    is_possessive = is_mine or any(each.name and each.name.possessive for each in names)
    if is_possessive and (
        any_offers(rest[:2], Sense.GIFT, Sense.OCCASION, Sense.OWN) or part.is_proper(rest[0])
    ):
        return [row]  # Bob's birthday cake, Bob's Diner
    if not (is_mine or (any(map(is_sure_name, names)) and (verbs or is_possessive or items[1:]))):
        return [row]
    owners = (line.roster.sender,) if is_mine else _members(part, names)
    return [_owned(line, words, owners) for words in items]


def _listed_items(line: Line, phrases: list[Phrase]) -> list[list[Word]]:
    """It is cut at the commas only if that leaves a price in every piece."""
    found: list[list[Word]] = [[]]
    for phrase in phrases:
        if phrase.before.figure and (phrase.means(Sense.COMMA, Sense.AND) or phrase.key == ";"):
            found.append([])
        else:
            found[-1] += phrase.words
    if found[1:] and all(prices.has_price(seen(line, words)) for words in found):
        return found
    return [[word for phrase in phrases for word in phrase.words]]


def _owned(line: Line, words: Sequence[Word], owners: tuple[int, ...]) -> Row:
    row = plain(line, words)
    return Row(row.words, Is.EXTRA if row.kind is Is.EXTRA else Is.ITEM, owners)


def _with_misspelt_names(line: Line, rows: list[Row]) -> list[Row]:
    """Among `bob 20` and `dan 10`, the word of `Greg 15` stands where a name would."""
    items = {n: seen(line, row.words) for n, row in enumerate(rows) if row.kind is Is.ITEM}
    words = {n: _only_word(part) for n, part in items.items() if not rows[n].owners}
    if not any(word and is_sure_name(word) for word in words.values()):
        return rows
    are_all_names = all(word and (word.name or word.is_unknown) for word in words.values())
    for place, word in words.items():
        if word is None or is_sure_name(word) or word.means(Sense.THING):
            continue
        may_be_name = word.name or (word.is_unknown and (are_all_names or line.is_proper(word)))
        if may_be_name and (owners := _perhaps_someone(items[place], word)):
            price = tuple(w for each in items[place].phrases if each.figure for w in each.words)
            rows[place] = Row(price, Is.ITEM, owners)
    return rows


def _only_word(part: Line) -> Phrase | None:
    rest = [e for e in part.phrases if not (e.figure or e.means(Sense.COLON, Sense.BREAK))]
    return rest[0] if len(rest) == 1 else None


def _perhaps_someone(part: Line, word: Phrase) -> tuple[int, ...]:
    options = ["name", "word"] if word.name or part.is_proper(word) else ["word", "name"]
    if part.choose("someone", options, word.text) == "word":
        return ()
    if not word.name:
        people.make_stranger(word)
    return (people.resolve(part, word, may_add=True),)


def _is_of_a_list(phrase: Phrase) -> bool:
    """Whether a phrase can be in a list of names. `bill` can't, though `Bill` can."""
    is_word = phrase.name and phrase.name.fit is Fit.EXACT and phrase.senses
    is_name = is_sure_name(phrase) and not (is_word and not phrase.is_capitalised)
    return is_name or phrase.offers(Sense.AND, Sense.COMMA)


def _is_only_names(phrases: list[Phrase]) -> bool:
    rest = [each for each in phrases if not each.means(Sense.COLON)]
    return any(map(is_sure_name, rest)) and all(map(_is_of_a_list, rest))


def _members(part: Line, phrases: Sequence[Phrase]) -> tuple[int, ...]:
    found = (people.resolve(part, each, may_add=True) for each in phrases if each.name)
    return tuple(dict.fromkeys(found))
