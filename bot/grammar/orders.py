"""The words of /edit that say what to do, as in "change the amount to" and "rename to"."""

from collections.abc import Sequence

from bot.grammar import cues, lexicon, people, scanning
from bot.grammar.command import Word, joined, pieces
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.text import one_line

_FIELDS = ("amount", "date", "people", "reverse")
_AFTER_AN_AMOUNT = (Sense.THING, Sense.EACH, Sense.MONTH, Sense.THOUSAND, Sense.PLUS)
_SIGNS = (":", "=", ",")


def means_undo(words: Sequence[Word]) -> bool:
    """As in `/edit 12 delete it`."""
    rest = pieces(words)
    verb = cues.leading(rest, "edits", "remove")
    return bool(verb) and len(cues.leading(rest[len(verb) :], "edits", "idle")) == len(rest) - len(
        verb
    )


def take_note(line: Line) -> str | None:
    """All that follows the word "note" is the note, whatever it looks like."""
    words = line.words
    keyword = [word for word in words if lexicon.keyword(word.text) == "note"][:1]
    if not (cue := cues.leading(words, "edits", "rename") or keyword):
        return None
    before, rest = words[: words.index(cue[0])], words[words.index(cue[-1]) + 1 :]
    is_order = bool(cues.leading(before, "edits", "idle", "remove"))
    if before and not (rest or is_order):
        return None  # as in "thank you note"
    line.words = [] if cues.leading(before, "edits", "remove") and not rest else before
    line.drop(word for word in before[-1:] if _is_article(line, word))
    rest = rest[len(cues.leading(rest, "edits", "to")) :] if is_order else rest
    return one_line(joined(rest)).lstrip(":= ")


def take_lead(line: Line) -> tuple[str | None, str]:
    """The field that the first words name; and those of them that may also start a note."""
    field, idle = None, list[Word]()
    while line.words and not people.leading_name(line):
        first, names = line.words[0], [lexicon.keyword(word.text) for word in line.words[:2]]
        if names[0] in _FIELDS and field is None:
            field, found = names[0], line.words[:1]
        elif first.text in _SIGNS or (_is_article(line, first) and names[-1] in _FIELDS):
            found = [first]
        elif not (found := list(cues.leading(line.words, "edits", "idle") or _leading_to(line))):
            break
        idle += found
        line.drop(found)
    return field, joined(idle)


def _leading_to(line: Line) -> Sequence[Word]:
    """Before a name, the word for "to" may be the one for "for"."""
    words = line.words
    found = cues.leading(words, "edits", "to") or words[: lexicon.keyword(words[0].text) == "to"]
    is_bill = line.earlier is not None and line.earlier.bill is not None
    return () if is_bill and people.leading_name(line.part(words[len(found) :], "")) else found


def _is_article(line: Line, word: Word) -> bool:
    return Sense.ARTICLE in lexicon.senses(word.text.casefold(), line.language)


def starts_with_amount(line: Line) -> bool:
    """Whether the leading number can be no entry's: `54`, `54 USD`, `10 less`, `50 -> 54`."""
    rest = line.part(line.command.words[1:], "")
    if (after := scanning.first(rest)) is None or after.currency or after.means(*_AFTER_AN_AMOUNT):
        return True
    link = cues.leading(rest.words, "edits", "to", "instead")
    is_linked = link and any(word.text[-1].isdecimal() for word in rest.words[len(link) :][:2])
    return bool(is_linked or cues.leading(rest.words, "edits", "more", "less"))
