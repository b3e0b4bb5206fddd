"""A phrase is one unit of a line: a name, a figure, a word or a sign. It knows its neighbours."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from itertools import islice, pairwise, takewhile

from bot.basics.text import clip
from bot.conversation.command import Word, joined
from bot.grammar.engine import numbers
from bot.grammar.engine.currency_names import Candidates
from bot.grammar.engine.lexicon import Sense

_MAX_CLAUSE = 30  # further off than this, a word says nothing about a name


class Fit(Enum):
    """How surely words name someone."""

    MARKED = auto()  # by an @ or a tap, so they can be nothing else
    EXACT = auto()
    NEAR = auto()
    STRANGE = auto()  # nobody's name, where only a name would stand
    SELF = auto()  # I, me


@dataclass(frozen=True)
class Name:
    fit: Fit
    members: tuple[int, ...] = ()
    inflected: bool = False
    possessive: bool = False


class Form(Enum):
    AMOUNT = auto()  # or anything else that looks like one
    SPELT = auto()  # in words
    PERCENT = auto()
    TIMES = auto()  # 2x, x2
    INERT = auto()  # 19:30, 750ml, A4
    GARBLED = auto()  # 12,5O


@dataclass(frozen=True)
class Figure:
    form: Form
    tokens: tuple[str, ...] = ()  # numbers and operators
    currency: str | None = None
    scale: Fraction = Fraction(1)

    @cached_property
    def size(self) -> Fraction:
        """Its value, near enough to compare it by. Zero if it has none."""
        try:
            return max(numbers.evaluate(self.tokens, mark) for mark in numbers.MARKS) * self.scale
        except ValueError:
            return Fraction(0)

    @property
    def is_whole(self) -> bool:
        """Whether it is a bare whole number, as a count or a label is."""
        return "".join(self.tokens).isdigit() and self.currency is None and self.scale == 1


@dataclass(eq=False)
class Phrase:
    words: tuple[Word, ...] = ()
    key: str = ""
    senses: frozenset[Sense] = frozenset()
    name: Name | None = None
    figure: Figure | None = None
    currency: Candidates | None = None
    was_note: bool = False  # in the version of the message that is being edited
    is_plain_word: bool = False  # whatever it looks like, it is just a part of the note
    taken: bool = False  # it has been given a meaning, and so is no part of the note
    before: "Phrase" = field(init=False, repr=False)
    after: "Phrase" = field(init=False, repr=False)

    @cached_property
    def text(self) -> str:
        return joined(self.words)

    @property
    def glued(self) -> bool:
        return bool(self.words) and self.words[0].glued

    @property
    def is_word(self) -> bool:
        return self.key[:1].isalpha() and not self.figure

    @property
    def is_unknown(self) -> bool:
        return self.is_word and not (self.senses or self.name or self.currency or self.taken)

    @property
    def is_capitalised(self) -> bool:
        return self.text[:1].isupper()

    @property
    def size(self) -> Fraction:
        return self.figure.size if self.figure else Fraction(0)

    def means(self, *senses: Sense) -> bool:
        return not self.senses.isdisjoint(senses)

    def offers(self, *senses: Sense) -> bool:
        """Whether it has such a sense, and has not been used for another."""
        return not self.taken and not self.name and self.means(*senses)

    def is_a(self, *forms: Form) -> bool:
        return self.figure is not None and self.figure.form in forms

    def previous(self, *skipping: Sense) -> "Phrase":
        return next(each for each in self._walk("before") if not each.offers(*skipping))

    def following(self, *skipping: Sense) -> "Phrase":
        return next(each for each in self._walk("after") if not each.offers(*skipping))

    def clause_before(self) -> list["Phrase"]:
        """Back to the start of its clause, the nearest first."""
        return _until_break(self._walk("before"))

    def clause_after(self) -> list["Phrase"]:
        return _until_break(self._walk("after"))

    def clause(self) -> list["Phrase"]:
        return [*self.clause_before(), *self.clause_after()]

    def through(self, last: "Phrase") -> list["Phrase"]:
        """From this one to a later one, with both."""
        found = [self]
        while found[-1] is not last and not found[-1].after.means(Sense.EDGE):
            found.append(found[-1].after)
        return found

    def _walk(self, side: str) -> Iterator["Phrase"]:
        phrase = self
        while True:
            phrase = getattr(phrase, side)
            yield phrase


def linked(phrases: list[Phrase]) -> list[Phrase]:
    """Beyond either end lies an edge, and beyond that the same edge."""
    start, end = (Phrase(senses=frozenset({Sense.BREAK, Sense.EDGE})) for _ in range(2))
    start.before, end.after = start, end
    for one, other in pairwise([start, *phrases, end]):
        one.after, other.before = other, one
    return phrases


def take(*phrases: Phrase | None) -> None:
    for phrase in filter(None, phrases):
        phrase.taken = True


def make_plain(phrase: Phrase) -> None:
    """It stays in the note, and means nothing more."""
    phrase.senses, phrase.name, phrase.currency = frozenset({Sense.THING}), None, None
    phrase.is_plain_word = True
    if phrase.figure:
        phrase.figure = Figure(Form.INERT)


def any_offers(phrases: Iterable[Phrase], *senses: Sense) -> bool:
    return any(each.offers(*senses) for each in phrases)


def quoted(*phrases: Phrase) -> str:
    return clip(joined(word for phrase in phrases for word in phrase.words), 40)


def _until_break(phrases: Iterator[Phrase]) -> list[Phrase]:
    return list(takewhile(lambda each: not each.means(Sense.BREAK), islice(phrases, _MAX_CLAUSE)))
