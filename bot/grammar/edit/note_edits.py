"""The words that /edit has left over. They replace the note at once only if they surely are one."""

from collections.abc import Sequence
from dataclasses import replace

from bot.basics.text import one_line
from bot.drafts.draft import Draft
from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, quoted, take
from bot.grammar.values import notes
from core import spending

_SMALL = (Sense.FILLER, Sense.TO, Sense.AND, Sense.TOTAL, Sense.ARTICLE, Sense.FOR, Sense.AT)
_THINGS = (Sense.THING, Sense.GIFT, Sense.OCCASION)


def is_small(phrase: Phrase) -> bool:
    return phrase.offers(*_SMALL, Sense.FROM, Sense.BREAK, Sense.COLON, Sense.EQUALS)


def left_over(line: Line) -> list[Phrase]:
    """Without the words that only tell us to change something."""
    orders = keywords.of_edit(line.phrases, "instruction")
    return [e for e in line.phrases if not (e.taken or is_small(e) or e in orders)]


def noted(line: Line, old: Draft, draft: Draft) -> Draft:
    """Small words such as "it was" are no new note, and tags are added to the old one."""
    rest = left_over(line)
    tags = [each for each in rest if spending.TAG.fullmatch(each.text)]
    words = [each for each in rest if each not in tags]
    if not words or (draft != old and repeat_the_note(words, old.note)):
        return replace(draft, note=one_line(" ".join([draft.note, *(e.text for e in tags)])))
    if not are_a_note(line, words):
        text = quoted(*(each for each in line.phrases if not each.taken))
        if draft == old:
            line.confirm(text)
        elif line.choose("note", ["keep", "new"], text) == "keep":
            return draft
    return with_rest_as_note(line, draft)


def with_rest_as_note(line: Line, draft: Draft) -> Draft:
    for phrase in line.phrases:  # as in "it was a taxi"
        if not (
            phrase.taken or phrase.means(Sense.FILLER) or keywords.of_edit([phrase], "instruction")
        ):
            break
        take(phrase if phrase.after.words and not phrase.is_capitalised else None)
    note = notes.note(line)
    take(*line.phrases)
    return replace(draft, note=note)


def are_a_note(line: Line, words: Sequence[Phrase]) -> bool:
    """Whether these words can only be a note: known things, perhaps with proper names.

    Any other word could be an instruction that we don't know.
    """
    has_order = keywords.of_edit(line.phrases, "instruction") or any(
        each.means(Sense.NOT, Sense.WITHOUT) for each in words
    )
    is_known = all(
        each.means(*_THINGS) or (each.is_unknown and line.is_proper(each)) or not each.is_word
        for each in words
    )
    return is_known and not has_order and not any(each.figure for each in words)


def repeat_the_note(words: Sequence[Phrase], note: str) -> bool:
    """As in `/edit 3 dinner 130`, where they only say which entry is meant."""
    known = f" {' '.join(lexicon.keys(note))} "
    return all(f" {each.key} " in known for each in words)
