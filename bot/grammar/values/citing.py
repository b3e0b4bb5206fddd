"""A line about an earlier entry: `/paid @ann #2`, `/refund 60 #1`, `/split 40 same people as #1`.

A reply to the entry does as well as its number. Reading a line looks nothing up, so the handler
first fetches the entries that the line may be about, and they come as `Line.cited`.
"""

import re

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.conversation.command import Command, pieces
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, make_plain, quoted
from core.entries import Entry, Kind

REPLIED = 0  # among `Line.cited`, the entry that the command answers
_MAX_NUMBERS = 3
_NUMBER = re.compile(r"[#№](\d{1,12})")


def numbers_in(command: Command) -> list[int]:
    found = (_NUMBER.fullmatch(word.text) for word in pieces(command.words))
    return [int(each[1]) for each in found if each][:_MAX_NUMBERS]


def is_entry_number(line: Line, phrase: Phrase) -> bool:
    """The `#2` of `bus #2` and of `Pharmacy #2` is none."""
    before = phrase.before
    is_label = before.means(Sense.LABEL) or (line.is_proper(before) and before.is_unknown)
    return bool(_NUMBER.fullmatch(phrase.text)) and not is_label


def take_paid(line: Line, *, has_amount: bool) -> Entry | None:
    """The bill or the debt that a payment is for.

    With an amount, the payment stands by itself, so a number that fits nothing is just left over.
    """
    kinds, number = (Kind.EXPENSE, Kind.DEBT), _number(line)
    if number is None:
        return _entry(line, None, *kinds)
    if has_amount and not _entry(line, number, *kinds):
        return None
    return _taken(line, number, [], *kinds)


def take_model(line: Line) -> Entry | None:
    """The bill whose people a refund or a new bill is for."""
    if line.is_item:
        return None
    number, same = _number(line), keywords.of_remark(line.phrases, "same_people")
    like = keywords.of_remark(number.clause_before()[3::-1], "like") if number else []
    words = [*same, *like, *([number] if number else [])]
    is_refund = line.command.name == "refund"
    if number is None and not same:
        return _replied_for_refund(line) if is_refund else None
    if all(each.was_note for each in words) and line.recall("model") is None:
        return None  # before this edit, a release that knew no such words took them for the note
    if is_refund or same or (number and number.before in like):
        line.meaning.choices["model"] = "bill"
    elif not _entry(line, number, Kind.EXPENSE) or (
        line.choose("model", ["bill", "note"], quoted(*words)) == "note"
    ):
        return None
    return _taken(line, number, words, Kind.EXPENSE)


def mark(entry: Entry) -> str:
    return f"#{entry.first_version}"


def marks_in(note: str) -> set[int]:
    return set(map(int, _NUMBER.findall(note)))


def with_mark(note: str, entry: Entry) -> str:
    """The note says which entry is meant, also where the line did so by replying."""
    return note if marks_in(note) else f"{note} {mark(entry)}".strip()


def _number(line: Line) -> Phrase | None:
    found = [each for each in line.phrases if not each.taken and is_entry_number(line, each)]
    if found[1:] and line.command.name != "split":
        raise Misread(_("Give one entry's number at a time."))
    return found[0] if len(found) == 1 else None


def _entry(line: Line, number: Phrase | None, *kinds: Kind) -> Entry | None:
    entry = line.cited.get(int(number.text[1:]) if number else REPLIED)
    return entry if entry and entry.kind in kinds and entry.money else None


def _replied_for_refund(line: Line) -> Entry | None:
    """An edit of a refund that was shared by everyone leaves it so."""
    entry = _entry(line, None, Kind.EXPENSE)
    if entry is None or (line.earlier and line.recall("model") is None):
        return None
    line.meaning.choices["model"] = "bill"
    return entry


def _taken(line: Line, number: Phrase | None, words: list[Phrase], *kinds: Kind) -> Entry:
    """Its words stay in the note, and mean nothing more."""
    if (entry := _entry(line, number, *kinds)) is None:
        if number is None:
            raise Misread(_("Reply to the entry, or give its number."))
        cause = _(
            "{number} is no bill, or it has been undone. /history shows the numbers.",
            number=number.text,
        )
        raise Misread(cause)
    for phrase in filter(None, [*words, number]):
        make_plain(phrase)
    return entry
