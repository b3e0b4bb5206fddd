"""Words that mean something in one place only, and so have no `Sense` in other lines."""

from collections.abc import Sequence

from bot.conversation.command import Word
from bot.grammar.engine import lexicon
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Phrase

_MAX_PHRASES = 4


def on_receipt(phrases: Sequence[Phrase], *kinds: str) -> list[Phrase]:
    return _find(phrases, "receipt", *kinds)


def of_edit(phrases: Sequence[Phrase], *kinds: str) -> list[Phrase]:
    return _find(phrases, "editing", *kinds)


def of_remark(phrases: Sequence[Phrase], *kinds: str) -> list[Phrase]:
    return _find(phrases, "remarks", *kinds)


def is_sure_name(phrase: Phrase) -> bool:
    return phrase.name is not None and phrase.name.fit is not Fit.NEAR


def leading(words: Sequence[Word], table: str, *kinds: str) -> Sequence[Word]:
    """The longest phrase of these lists that the words start with."""
    runs = (words[:count] for count in range(min(len(words), lexicon.MAX_PIECES), 0, -1))
    return next((run for run in runs if lexicon.is_listed(table, key(run), *kinds)), ())


def anywhere(words: Sequence[Word], table: str, *kinds: str) -> Sequence[Word]:
    ahead = (words[start : start + lexicon.MAX_PIECES] for start in range(len(words)))
    return next(filter(None, (leading(each, table, *kinds) for each in ahead)), ())


def take_all(line: Line, table: str, *kinds: str) -> bool:
    count = len(line.words)
    while found := anywhere(line.words, table, *kinds):
        line.drop(found)
    return len(line.words) < count


def key(words: Sequence[Word]) -> str:
    return lexicon.key_of(word.text for word in words)


def _find(phrases: Sequence[Phrase], table: str, *kinds: str) -> list[Phrase]:
    """Those that are in any of these lists, alone or with their neighbours."""
    found: dict[Phrase, None] = {}
    beginnings = lexicon.beginnings(table, *kinds)
    for start, first in enumerate(phrases):
        for stop in range(start + 1, start + 1 + _MAX_PHRASES) if first.key in beginnings else ():
            run = phrases[start:stop]
            # A remark may have "me" or "I" in it, as "on me" has.
            names = [e for e in run if is_sure_name(e) and not (table == "remarks" and is_self(e))]
            is_free = not (names or any(each.taken or each.is_plain_word for each in run))
            if is_free and lexicon.is_listed(table, " ".join(e.key for e in run), *kinds):
                found |= dict.fromkeys(run)
    return list(found)


def is_self(phrase: Phrase) -> bool:
    return phrase.name is not None and phrase.name.fit is Fit.SELF
