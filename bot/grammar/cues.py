"""Finding the phrases that only one command cares about, such as "subtotal" and "rename to"."""

from collections.abc import Sequence

from bot.grammar import lexicon
from bot.grammar.command import Word
from bot.grammar.line import Line


def leading(words: Sequence[Word], table: str, *kinds: str) -> Sequence[Word]:
    """The longest phrase of these lists that the words start with."""
    runs = (words[:count] for count in range(min(len(words), lexicon.MAX_PIECES), 0, -1))
    return next((run for run in runs if lexicon.is_in(table, key(run), *kinds)), ())


def find(words: Sequence[Word], table: str, *kinds: str) -> Sequence[Word]:
    """The first one anywhere."""
    ahead = (words[start : start + lexicon.MAX_PIECES] for start in range(len(words)))
    return next(filter(None, (leading(each, table, *kinds) for each in ahead)), ())


def take_all(line: Line, table: str, *kinds: str) -> bool:
    count = len(line.words)
    while found := find(line.words, table, *kinds):
        line.drop(found)
    return len(line.words) < count


def key(words: Sequence[Word]) -> str:
    return lexicon.key_of(word.text for word in words)
