"""The line of /edit: only what is to change, in the words that would have recorded it."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import dropwhile, takewhile

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.basics.text import one_line
from bot.conversation.command import Command, Word, joined, pieces
from bot.drafts import changes
from bot.drafts.draft import Draft
from bot.grammar.debt import debts, parties
from bot.grammar.edit import note_edits, people_edits, price_edits
from bot.grammar.engine import keywords, lexicon, scanning
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, quoted, take
from bot.grammar.values import amounts, calendar, dates, people, rates
from bot.groups.group import Group
from core.entries import Kind

_FIELDS = ("amount", "date", "people", "add", "reverse")
_AFTER_AN_AMOUNT = (Sense.EACH, Sense.NOT, Sense.MONTH, Sense.THOUSAND, Sense.PLUS)


def edit(line: Line) -> list[Draft]:
    """`line.earlier` is the entry, and the draft is what it becomes."""
    assert line.earlier is not None
    old, line.given_currency = line.earlier, line.earlier.currency
    line.earlier = replace(old, note="")  # its words are not being typed again
    if old.kind is Kind.CONVERSION:
        return [replace(rates.at_rate(line, str(old.source)), day=old.day)]
    note, field = _take_note(line), _take_field(line)
    scanning.scan(line)
    if adding := keywords.of_edit(line.phrases, "add"):
        take(*adding)
        field = "add"
    price_edits.take_old_amount(line, old)
    draft = _dated(line, old, is_asked=field == "date")
    if old.bill is None:
        draft = _with_parties(line, draft, is_reversed=field == "reverse")
        draft = price_edits.priced(line, draft, adds=field == "add")
    else:
        draft = people_edits.billed(line, draft, field)
    amounts.bounded(line, draft.money.amount, draft.currency)
    return [note_edits.noted(line, old, draft) if note is None else replace(draft, note=note)]


def asks_to_delete(group: Group, command: Command) -> bool:
    if any(word.text[-1].isdecimal() for word in command.words):
        return False  # a figure is left to `edit`, which can spell out a doubt about it
    scanning.scan(line := Line(group, command))
    words = keywords.of_edit(line.phrases, "delete")
    return bool(words) and all(each in words for each in note_edits.left_over(line))


def onwards(command: Command) -> tuple[tuple[Word, ...], str] | None:
    """The words of `120 from now on` without those three, and which list they are of."""
    words = pieces(command.words)
    for kind in ("onwards", "next_month"):
        if found := keywords.anywhere(words, "remarks", kind):
            is_of_note = any(lexicon.keyword(w.text) == "note" for w in words[: found[0].place])
            rest = (word for word in words if word not in found)
            return None if is_of_note and found[-1] is not words[-1] else (_trimmed(rest), kind)
    return None


def _trimmed(words: Iterable[Word]) -> tuple[Word, ...]:
    """As one text again, without a comma or a colon that is left at either end."""
    kept = list(dropwhile(lambda word: word.text in ",:", words))
    while kept and kept[-1].text in ",:":
        kept.pop()
    return tuple(replace(word, place=place) for place, word in enumerate(kept))


def starts_with_amount(line: Line) -> bool:
    """Whether the leading number can be no entry's: `54`, `54 USD`, `10 less`, `50 -> 54`."""
    rest = line.part(line.command.words[1:], "")
    after = scanning.first(rest)
    if after is None or after.currency or after.means(*_AFTER_AN_AMOUNT):
        return True
    link = keywords.leading(rest.words, "editing", "becomes", "instead")
    leads_on = link or (not after.is_word and not after.figure and after.text[0] not in "@#")
    is_linked = leads_on and any(word.text[-1].isdecimal() for word in rest.words[1:4])
    return bool(is_linked or keywords.leading(rest.words, "editing", "more", "less"))


def _take_note(line: Line) -> str | None:
    """All that follows "note" or "rename" is the note, whatever it looks like."""
    for place, word in enumerate(line.words):
        count = 1 if lexicon.keyword(word.text) == "note" else _cue(line.words[place:], "rename")
        if not count:
            continue
        follows_order = any(_cue([each], "instruction") for each in line.words[:place])
        line.words, rest = line.words[:place], line.words[place + count :]
        is_order = follows_order or lexicon.keyword(word.text) != "note"
        if (
            is_order
            and rest
            and (_cue(rest, "becomes") or lexicon.keyword(rest[0].text) in ("to", "as"))
        ):
            rest = rest[1:]
        return one_line(joined(rest)).lstrip(":= ")
    return None


def _cue(words: list[Word], kind: str) -> int:
    """How many of the first words are in this list."""
    return len(keywords.leading(words, "editing", kind))


def _take_field(line: Line) -> str | None:
    first = line.words[0].text if line.words else ""
    field = "add" if first == "+" else lexicon.keyword(first)
    if field in (*_FIELDS, "to"):
        line.drop(line.words[:1])
        line.drop(word for word in line.words[:1] if word.text in (":", "=", "to"))
    return field if field in _FIELDS else None


def _dated(line: Line, old: Draft, *, is_asked: bool) -> Draft:
    """Here a date comes before an amount, but `20 May rent` could be either."""
    leads = _take_lead(line)
    phrases, day = dates.find(line) or ([], None)
    for lead in leads if day is None else ():
        lead.taken = False
    rest = joined(word for each in note_edits.left_over(line) for word in each.words)
    impossible = calendar.named(rest, line.language)
    if day is None and (is_asked or (impossible and impossible.day)):
        raise Misread(_('I can\'t read "{text}" as a date.', text=quoted(*line.phrases)))
    may_be_amount = bool(phrases) and phrases[0].is_a(Form.AMOUNT) and phrases[-1].after.is_word
    if may_be_amount and not is_asked:
        options = ["date", "amount"]
        if line.choose("date", options, quoted(*phrases)) == "amount":
            return old
    take(*phrases)
    return replace(old, day=day or old.day)


def _take_lead(line: Line) -> list[Phrase]:
    """Takes the "to" of `move to Friday`. Left there, it would make Friday the day of a ticket."""
    orders = keywords.of_edit(line.phrases, "instruction")
    lead = takewhile(lambda each: each in orders or note_edits.is_small(each), line.phrases)
    found = [
        each
        for each in lead
        if not each.taken
        and (keywords.of_edit([each], "becomes") or each.means(Sense.FOR, Sense.TO))
    ]
    take(*found)
    return found


def _with_parties(line: Line, old: Draft, *, is_reversed: bool) -> Draft:
    """Who owes whom. One name alone takes the place of whoever the sender's other party was."""
    debtor, creditor = map(line.roster.owner, old.pair)
    if is_reversed:
        return changes.between(old, creditor, debtor)
    link = keywords.of_edit(line.phrases, "instead")
    if link and link[0].before.name and link[-1].after.name:  # Cat instead of Bob
        new, was = (people.resolve(line, each) for each in (link[0].before, link[-1].after))
        if was in (debtor, creditor):
            take(*link[0].before.through(link[-1].after))
            debtor, creditor = (new if each == was else each for each in (debtor, creditor))
            return changes.between(old, debtor, creditor)
    named = parties.find(line) if any(each.name for each in line.phrases) else []
    if not named:
        return old
    sender, giver = line.roster.sender, creditor if old.kind is Kind.DEBT else debtor
    if not named[1:] and sender not in (debtor, creditor):
        raise Misread(_("Name both, as in <code>Bob owes Cat</code>."))
    pair, *more = debts.givers_and_takers(line, old.kind, named, usually=sender == giver)
    if more:
        raise Misread(_("Name one person. To share a bill among several, use /split."))
    return debts.between(old, *pair)
