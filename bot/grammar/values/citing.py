"""A line about an earlier entry: `/paid @ann #2`, `/refund 60 #1`, `/split 40 same people as #1`.

A reply to the entry does as well as its number. Reading a line looks nothing up, so the handler
first fetches the entries that the line may be about, and they come as `Line.cited`.
"""

import re
from dataclasses import dataclass, replace

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.conversation.command import Command, pieces
from bot.drafts.draft import Draft, proportions
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, any_offers, make_plain, quoted
from core.entries import Entry, Kind

REPLIED = 0  # among `Line.cited`, the entry that the command answers
_MAX_NUMBERS = 3
_NUMBER = re.compile(r"[#№](\d{1,12})")


@dataclass(frozen=True)
class Model:
    number: int
    version: int
    draft: Draft  # with its people as plain weights


def numbers_in(command: Command) -> list[int]:
    found = (_NUMBER.fullmatch(word.text) for word in pieces(command.words))
    return [int(each[1]) for each in found if each][:_MAX_NUMBERS]


def is_entry_number(line: Line, phrase: Phrase) -> bool:
    """The `#2` of `bus #2` and of `Pharmacy #2` is none. Nor is an order's that no entry has."""
    if not (found := _NUMBER.fullmatch(phrase.text)):
        return False
    before = phrase.before
    is_label = before.means(Sense.LABEL) or (line.is_proper(before) and before.is_unknown)
    return not (is_label or (_follows_a_thing(phrase) and int(found[1]) > line.group.ledger.size))


def take_paid(line: Line, *, has_amount: bool) -> Entry | None:
    """The bill or the debt that a payment is for.

    With an amount, the payment stands by itself, so a number that fits nothing is just left over.
    """
    kinds, number = (Kind.EXPENSE, Kind.DEBT), _number(line)
    entry = _entry(line, number, *kinds)
    if number is None:
        return None if any_offers(line.phrases, Sense.ALL) else entry
    if entry is None and not has_amount:
        raise _no_bill(number)
    if entry:
        make_plain(number)
    return entry


def take_model(line: Line) -> Model | None:
    """The bill whose people a refund or a new bill is for."""
    if line.is_item:
        return None
    number, same = _number(line), keywords.of_remark(line.phrases, "same_people")
    like = keywords.of_remark(number.clause_before()[3::-1], "like") if number else []
    words = [*same, *like, *([number] if number else [])]
    is_refund, model = line.command.name == "refund", _model(line, number)
    if line.earlier and all(each.was_note for each in words) and not line.recall("model"):
        return None  # it was read without the bill, perhaps by a release that knew no such words
    if not (same or (number and number.before in like)):
        is_sure = is_refund and not (number and _follows_a_thing(number))
        if model is None and not (is_sure and number):
            return None
        if not is_sure and (not number or _is_chosen_as_note(line, number)):
            return None
    if model is None:
        raise _no_bill(number)
    line.meaning.choices.update({"model": "bill", f"model {model.number}": str(model.version)})
    for phrase in words:
        make_plain(phrase)  # they stay in the note
    return model


def mark(number: int) -> str:
    return f"#{number}"


def marks_in(note: str) -> set[int]:
    return set(map(int, _NUMBER.findall(note)))


def with_mark(note: str, number: int) -> str:
    """The note says which entry is meant, also where the line did so by replying."""
    return note if marks_in(note) else f"{note} {mark(number)}".strip()


def _number(line: Line) -> Phrase | None:
    found = [each for each in line.phrases if not each.taken and is_entry_number(line, each)]
    if found[1:] and line.command.name != "split":
        raise Misread(_("Give one entry's number at a time."))
    return found[0] if len(found) == 1 else None


def _entry(line: Line, number: Phrase | None, *kinds: Kind) -> Entry | None:
    entry = line.cited.get(int(number.text[1:]) if number else REPLIED)
    return entry if entry and entry.kind in kinds and entry.money else None


def _model(line: Line, number: Phrase | None) -> Model | None:
    """If the bill has changed since this message was first read, an edit does not follow that."""
    entry, old = _entry(line, number, Kind.EXPENSE), line.earlier
    first = entry.first_version if entry else number and int(number.text[1:])
    version = line.recall(f"model {first}")
    if first and version and old and old.bill and not (entry and str(entry.number) == version):
        return Model(first, int(version), replace(old, amount=abs(old.money.amount)))
    if entry is None:
        return None
    return Model(
        entry.first_version, entry.number, replace(Draft.of(entry), bill=proportions(entry))
    )


def _follows_a_thing(number: Phrase) -> bool:
    """As in `ticket #1`, and not in `for #1`."""
    before = number.before
    return before.is_word and not (before.name or before.senses - {Sense.THING, Sense.LOADED})


def _is_chosen_as_note(line: Line, number: Phrase) -> bool:
    return line.choose("model", ["bill", "note"], quoted(number)) == "note"


def _no_bill(number: Phrase | None) -> Misread:
    if number is None:
        return Misread(_("Reply to the entry, or give its number."))
    cause = _(
        "{number} is no bill, or it has been undone. /history shows the numbers.",
        number=number.text,
    )
    return Misread(cause)
