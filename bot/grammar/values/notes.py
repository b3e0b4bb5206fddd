"""The note is what remains of a line once every phrase that could matter has a meaning."""

import re

from bot.basics.text import one_line
from bot.conversation.command import joined
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase

_LOOSE_ENDS = r"^(?:[,:;.!~–—+-]+(?: |$))+|(?: ?[,:;~]| [–—+-])+$"


def note(line: Line) -> str:
    kept = [each for each in line.phrases if not (each.taken or _is_stranded(each))]
    text = ""
    for phrase in kept:
        touches = phrase.glued and (not phrase.before.taken or phrase.key in ",.;:!?)")
        text += (
            ", "
            if phrase.means(Sense.NEW_LINE)
            else ("" if touches else " ") + joined(phrase.words)
        )
    text = re.sub(r"\([\s,]*\)|(?<=\()[\s,]+|[\s,]+(?=\))", "", text)
    text = re.sub(r"\s*[,:;](?:\s*[,;])+", ",", text)
    return re.sub(_LOOSE_ENDS, "", one_line(text)).strip()


def _is_stranded(phrase: Phrase) -> bool:
    """Whether a small word has lost what it led up to, as "the" has in `with the Smiths`."""
    if phrase.means(Sense.AND) and not phrase.name:
        is_last = phrase.after.means(Sense.BREAK) and not phrase.after.after.glued
        return phrase.before.taken and (phrase.after.taken or is_last)
    if phrase.means(Sense.EVERYONE) and phrase.key[0] == "@":
        return True
    leads_up = phrase.means(Sense.ARTICLE, Sense.EVERYONE, Sense.ALL, Sense.TOTAL, Sense.AUXILIARY)
    return (leads_up or phrase.key == "~") and phrase.after.taken and not phrase.name
