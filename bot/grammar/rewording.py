"""The note in /edit. Words that are left over replace it at once only if they name a thing."""

from collections.abc import Sequence

from bot.grammar import cues, notes
from bot.grammar.certainty import LOADED
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Phrase, quoted
from bot.i18n import _
from bot.text import one_line
from core import spending

_THINGS = (Sense.THING, Sense.GIFT, Sense.OCCASION)
_SMALL = (Sense.FILLER, Sense.TO, Sense.AND, Sense.TOTAL, Sense.ARTICLE)
_UNSAFE = (*LOADED, Sense.EACH, Sense.TIP, Sense.MINUS, Sense.PEOPLE, Sense.EVERYONE, Sense.OWN)


def noted(line: Line, old: str, lead: str) -> str:
    """`lead` is the words that were set aside as an order, such as "it was". Tags are added."""
    is_alone = not any(each.taken for each in line.phrases)
    rest = left_over(line, "" if is_alone else old)
    if not rest:
        return old
    new = notes.note(line)
    if not spending.TAG.sub("", new).strip():
        return one_line(f"{old} {new}")
    if _names_a_thing(line, rest) and not (lead and is_alone):
        return new
    options = ["new", *(["whole"] if lead else [])] if is_alone else ["old", "new"]
    cause = _('Is "{text}" the new note?', text=quoted(*rest))
    return {"old": old, "new": new, "whole": f"{lead} {new}"}[line.choose("note", options, cause)]


def left_over(line: Line, old: str) -> list[Phrase]:
    """Beside a change, words of the `old` note only say which entry is meant."""
    free = [each for each in line.phrases if not each.taken and each.key[:1] not in ",.;:!"]
    words = [each for each in free if not (each.figure or is_small(each))]
    if all(each.key in old.casefold().split() for each in words):
        return [each for each in free if each.figure and not (words or old)]
    return free


def is_small(phrase: Phrase) -> bool:
    return phrase.offers(*_SMALL) or (
        bool(phrase.words)
        and (len(cues.leading(phrase.words, "edits", "idle")) == len(phrase.words))
    )


def _names_a_thing(line: Line, rest: Sequence[Phrase]) -> bool:
    """`late dinner` and `Luigi's` do. `forgot the wine` and `wrong` may be about the entry."""
    if any(e.currency or (e.means(*_UNSAFE) and not e.means(Sense.THING)) for e in rest):
        return False
    words = [word for each in rest for word in each.words]
    if cues.find(words, "edits", "remove", "add", "idle", "more", "less"):
        return False
    first = next(each for each in rest if not each.means(Sense.ARTICLE) or each is rest[-1])
    if first.means(*_THINGS, Sense.LABEL) or (first.is_unknown and line.is_proper(first)):
        return True
    return first.is_word and first.after.means(*_THINGS)
