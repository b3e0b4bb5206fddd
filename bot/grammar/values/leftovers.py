"""Words that say something about the money, and that nothing has understood.

If they went into the note, the line would be saved as if they were not there. So a line with any of
these takes a tap.
"""

import re
from dataclasses import dataclass

from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, quoted
from bot.grammar.engine.rules import Rule, Table
from bot.grammar.values import citing


@dataclass(frozen=True)
class _Left:
    line: Line
    phrase: Phrase

    def __str__(self) -> str:
        return self.phrase.text

    def starts(self, *kinds: str) -> bool:
        """Whether a phrase of these lists of `[remarks]` starts here, and is no part of a name."""
        if self.phrase.key not in lexicon.beginnings("remarks", *kinds):
            return False
        ahead = [self.phrase, *self.phrase.clause_after()[:3]]
        is_title = self.line.is_proper(self.phrase) and self.phrase.before.is_capitalised
        return keywords.of_remark(ahead, *kinds)[:1] == [self.phrase] and not is_title


def check(line: Line) -> None:
    for phrase in line.phrases:
        is_left = not (phrase.taken or phrase.was_note or phrase.is_plain_word)
        if is_left and next(_LEFT_OVER.all(_Left(line, phrase)), False):
            line.confirm(quoted(phrase, *phrase.clause_after()[:2]))
            return


def _is_an_entrys_number(it: _Left) -> bool:
    return citing.is_entry_number(it.line, it.phrase) and it.line.recall("model") is None


def _is_a_ratio(it: _Left) -> bool:
    found = re.fullmatch(r"(\d\d?)[/:](\d\d?)(?:[/:](\d\d?))?", it.phrase.text, re.ASCII)
    parts = [int(each) for each in found.groups() if each] if found else []
    return sum(parts) == 100 and len(set(parts)) > 1


def _is_an_own_part(it: _Left) -> bool:
    clause = [it.phrase, *it.phrase.clause()] if it.starts("mine", "of_it") else []
    is_of_a_figure = it.starts("of_it") and it.phrase.before.is_a(Form.AMOUNT)
    is_apart = is_of_a_figure and it.phrase.before.before.means(Sense.COMMA)
    return is_apart or any(each.is_a(Form.AMOUNT) and not each.taken for each in clause)


def _is_a_treat(it: _Left) -> bool:
    """`dog treats` are none."""
    is_someones = it.starts("treats") and any(each.name for each in it.phrase.clause())
    return is_someones or it.starts(*_TREATS)


def _is_someones_share(it: _Left) -> bool:
    """`car part` is just a thing, but not beside a name or a word for paying."""
    if it.line.command.name not in ("split", "refund") or not it.starts("share"):
        return False
    is_named = it.phrase.before.means(Sense.THING) or it.phrase.after.means(Sense.THING)
    return not is_named and any(each.name or each.means(Sense.PAID) for each in it.phrase.clause())


def _is_an_unknown_person(it: _Left) -> bool:
    is_led = it.phrase.before.offers(Sense.WITH, Sense.WITHOUT)
    is_bill = it.line.command.name in ("split", "refund")
    return is_bill and is_led and it.phrase.offers(Sense.THIRD)


def _takes_something_back(it: _Left) -> bool:
    later = it.line.phrases[it.line.phrases.index(it.phrase) :] if it.starts("rather") else []
    return any(each.name or each.is_a(Form.AMOUNT) for each in later)


_TREATS = ("my_treat", "we_treat", "pays_nothing", "i_cover")
_SHARES = ("double", "triple", "half", "unevenly")
_LEFT_OVER = Table[_Left, bool](
    "Left over",
    Rule("an entry's number", "/owe @bob 40 for #2", _is_an_entrys_number, True),
    Rule("a ratio", "/owe @bob 40 rent 60:40", _is_a_ratio, True),
    Rule(
        "a change from now on",
        "120 rent from now on",
        lambda it: it.starts("onwards", "next_month"),
        True,
    ),
    Rule("a treat", "120 dinner, we're treating the chef", _is_a_treat, True),
    Rule("an uneven share", "120 hotel, the dog counts half", lambda it: it.starts(*_SHARES), True),
    Rule("someone's share", "150 garage, Bob paid a part", _is_someones_share, True),
    Rule("a person who is not named", "45 lunch with her", _is_an_unknown_person, True),
    Rule("a slip is taken back", "/paid Bob 25, oops I mean me", _takes_something_back, True),
    Rule("a doubt", "30 bikes, not sure", lambda it: it.starts("unsure"), True),
    Rule(
        "as on another occasion", "30 gas like last time", lambda it: it.starts("as_before"), True
    ),
    Rule("a part of the total", "46 groceries, 6 of it for the dog", _is_an_own_part, True),
)
