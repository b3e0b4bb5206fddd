"""Whether a word beside a name is plain: just a part of what the money was for.

In `60 Bob taxi` it is, so Bob shares a taxi. In `60 Bob skipped` it may say something about Bob.
"""

from dataclasses import dataclass

from bot.grammar.bill.mentions import LEADS
from bot.grammar.engine import lexicon
from bot.grammar.engine.lexicon import AGAINST, Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase
from bot.grammar.engine.rules import Rule, Table, otherwise

# Near a name, any of these may say something about that person.
LOADED = (
    *(*AGAINST, Sense.LOADED, Sense.PAID, Sense.ONLY, Sense.HALF, Sense.THIRD),
    *(Sense.OWES, Sense.LENT, Sense.BORROWED, Sense.GAVE, Sense.GOT),
)
_HARMLESS = (
    *(Sense.THING, Sense.FILLER, Sense.UNIT, Sense.MONTH, Sense.TIP, Sense.FEE, Sense.GIFT),
    *(Sense.MY, Sense.OCCASION, Sense.TOTAL, Sense.EACH),
)
_NOTE_STARTS = (Sense.TO, Sense.FROM, Sense.AT, Sense.ARTICLE, Sense.AND, *LEADS)
_BEFORE_A_NOUN = (Sense.FILLER, Sense.ARTICLE, Sense.TO, Sense.FOR, Sense.AND)


@dataclass(frozen=True)
class _Neighbour:
    line: Line
    word: Phrase
    is_after: bool  # the name

    def __str__(self) -> str:
        return self.word.text


def is_plain(line: Line, word: Phrase, *, after_name: bool) -> bool:
    return _PLAIN.first(_Neighbour(line, word, after_name))


def _is_no_word(it: _Neighbour) -> bool:
    is_spoken_for = not it.word.is_word or it.word.taken or it.word.currency
    return bool(is_spoken_for) and not it.word.offers(Sense.NOT)


def _is_harmless(it: _Neighbour) -> bool:
    starts_note = it.is_after and it.word.means(*_NOTE_STARTS)
    return it.word.is_word and (it.word.means(*_HARMLESS) or starts_note)


def _looks_like_verb(it: _Neighbour) -> bool:
    return it.is_after and lexicon.looks_like_verb(it.word.text, it.line.language)


def _is_the_only_word(it: _Neighbour) -> bool:
    return sum(each.is_word and not each.name for each in it.line.phrases) == 1


def _leads_to_a_thing(it: _Neighbour) -> bool:
    return it.is_after and it.word.after.means(Sense.THING, Sense.ARTICLE, Sense.TO, Sense.FOR)


def _looks_like_noun(it: _Neighbour) -> bool:
    return not it.is_after and (it.word.key.endswith("s") or it.word.before.means(*_BEFORE_A_NOUN))


_PLAIN = Table[_Neighbour, bool](
    "Plain neighbour",
    Rule("a figure, a sign or an edge is", "60 Bob", _is_no_word, True),
    Rule("a known thing is", "60 Bob taxi", _is_harmless, True),
    Rule(
        "any other known word is not",
        "60 @bob included",
        lambda it: it.word.senses or it.word.name,
        False,
    ),
    Rule("a proper name is", "60 @bob Zanzibar", lambda it: it.word.is_capitalised, True),
    Rule("a verb is not", "60 @bob flaked", _looks_like_verb, False),
    Rule("the whole note is", "60 @bob quokka", _is_the_only_word, True),
    Rule("a word that leads to a thing is", "60 @bob smoky pizza", _leads_to_a_thing, True),
    Rule("a likely noun is", "60 smoky quokkas @bob", _looks_like_noun, True),
    Rule("any other word is not", "60 @bob smoky quokka", otherwise, False),
)
