"""A clause of a line, and what a reader may find in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from bot.grammar.engine import keywords
from bot.grammar.engine.keywords import is_self, is_sure_name
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers, quoted
from bot.grammar.remarks.terms import Remark


@dataclass(frozen=True)
class Clause:
    line: Line
    phrases: list[Phrase]  # up to any "because"
    reason: list[Phrase]

    def __str__(self) -> str:
        return quoted(*self.phrases)

    def cue(self, *kinds: str) -> list[Phrase]:
        return keywords.of_remark(self.phrases, *kinds)

    def names(self, but: Sequence[Phrase] = ()) -> list[Phrase]:
        return [each for each in self.phrases if is_sure_name(each) and each not in but]

    def before(self, phrase: Phrase) -> list[Phrase]:
        return self.phrases[: self.phrases.index(phrase)]

    def after(self, phrase: Phrase) -> list[Phrase]:
        return self.phrases[self.phrases.index(phrase) + 1 :]

    def subjects(self, verb: Phrase) -> list[Phrase]:
        """The names that a verb is about: the last list before it, or whoever "he" is."""
        names = [each for each in self.before(verb) if is_sure_name(each)]
        if names and is_self(names[-1]) and names[1:] and not names[-1].before.means(Sense.AND):
            return []
        found = names[-1:]
        while (
            found and found[0].previous(Sense.ARTICLE).means(Sense.AND) and len(found) < len(names)
        ):
            found.insert(0, names[-len(found) - 1])
        return found or self.meant_by_pronoun()

    def meant_by_pronoun(self) -> list[Phrase]:
        """Whom "him" or "her" means, if this clause has one."""
        has_pronoun = any_offers(self.phrases, Sense.THIRD) or self.cue("them")
        return self.named_earlier() if has_pronoun else []

    def named_earlier(self) -> list[Phrase]:
        """The one other person whom the line has named before this clause."""
        earlier = self.line.phrases[: self.line.phrases.index(self.phrases[0])]
        names = [each for each in earlier if is_sure_name(each) and not is_self(each)]
        return names if len(names) == 1 else []

    def the_rest(self, after: Phrase) -> list[Phrase]:
        """From a later "the rest" to the end of the line."""
        later = self.line.phrases[self.line.phrases.index(after) + 1 :]
        words = words_for_the_rest(later)
        return later[later.index(words[0]) :] if words else []


@dataclass(frozen=True)
class Found:
    """What a clause may say, by the names of the options, and the phrases that say so."""

    options: dict[str, Remark]
    used: list[Phrase]
    is_sure: bool = True  # of the first option, as far as those phrases go
    names_a_thing: bool = False  # so that other words are expected, as in `Bob's cocktail`


def clauses_of(line: Line) -> Iterator[Clause]:
    for is_break, run in groupby(line.phrases, _parts_clauses):
        if not is_break:
            phrases = list(run)
            because = keywords.of_remark(phrases[2:], "because")
            cut = phrases.index(because[0]) if because else len(phrases)
            yield Clause(line, phrases[:cut], phrases[cut:])


def _parts_clauses(phrase: Phrase) -> bool:
    """Whether a clause ends here: at punctuation, or at an "and" that starts a new sentence.

    The "and" of `Bob counts double and Cat doesn't pay` does, and that of `Bob and Cat` does not.
    """
    before, after = phrase.before, phrase.after
    is_between = (
        (before.is_word or before.is_a(Form.TIMES)) and not before.name and is_sure_name(after)
    )
    verb = after.after
    is_subject = (verb.is_word or verb.is_a(Form.TIMES)) and not verb.means(Sense.AND, Sense.OWN)
    return phrase.means(Sense.BREAK) or (phrase.means(Sense.AND) and is_between and is_subject)


def words_for_the_rest(phrases: list[Phrase]) -> list[Phrase]:
    """Such as "the rest" and "the others"."""
    return [e for e in phrases if e.offers(Sense.REST)] or keywords.of_remark(phrases, "rest")
