"""A word that would change the money needs more evidence than one that stays in the note.

The "k" of `30k rent` is a thousand, and that of `30 K-Market` is a shop's. The same goes for the
names of currencies, and for numbers in words.
"""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from bot.basics import currencies
from bot.grammar.engine import lexicon, numbers
from bot.grammar.engine.lexicon import SCALES, Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, quoted
from bot.grammar.engine.rules import Rule, Table, otherwise

_MAYBE_SCALES = (Sense.MAYBE_THOUSAND, Sense.MAYBE_MILLION)
_WITHIN_NAMES = ("-", "+", "&", ".")
_PLURALS = ("s", "ей", "ов", "ів", "ень", "я", "и")


class _Is(Enum):
    MONEY = auto()
    NOTE = auto()
    IN_DOUBT = auto()


@dataclass(frozen=True)
class _Word:
    line: Line
    word: Phrase
    phrases: list[Phrase]  # of the line, before any are gathered into figures

    def __str__(self) -> str:
        return self.word.text

    @property
    def is_titled(self) -> bool:
        """Written as a name is. In German every noun is, so there that says nothing."""
        text = self.word.text
        return self.line.is_proper(self.word) and (not text.isupper() or not text[1:])

    @property
    def capitals_after(self) -> int:
        """How many capitalised words follow, up to two. A member's name is none of them."""
        after = self.word.after
        if after.key == "&" and _is_title(after.after):
            return 2
        return _is_title(after) + (_is_title(after) and _is_title(after.after))

    @property
    def is_usual(self) -> bool:
        """Whether it can name the currency that the line has anyway."""
        return self.word.currency is not None and self.line.currency in self.word.currency.codes


def weigh(line: Line, phrases: list[Phrase]) -> None:
    """Takes its meaning from each such word that turns out to be a part of the note."""
    for word in phrases:
        if _is_a_scale_though_a_name(line, word):
            word.name, word.senses = None, word.senses & {*SCALES}
            continue
        is_number = lexicon.number(word.key, line.language)
        may_count = word.currency or is_number or word.means(*SCALES, *_MAYBE_SCALES)
        if not (word.is_word and may_count) or word.name:
            continue
        verdict = _MONEY_WORDS.first(_Word(line, word, phrases))
        if verdict is _Is.NOTE or (verdict is _Is.IN_DOUBT and _is_chosen_as_note(line, word)):
            word.senses, word.currency, word.is_plain_word = (
                word.senses - {*SCALES, *_MAYBE_SCALES},
                None,
                True,
            )


def _is_a_scale_though_a_name(line: Line, word: Phrase) -> bool:
    """`5 lucas` is five thousand in Argentina, even in a group that has a Lucas."""
    if not (word.name and word.means(*SCALES) and word.text.islower() and _is_digits(word.before)):
        return False
    if line.language not in lexicon.languages_of(word.key):
        return False
    return line.choose(f"word {word.key}", ["money", "name"], quoted(word.before, word)) == "money"


def _is_chosen_as_note(line: Line, word: Phrase) -> bool:
    labels = {"money": quoted(word.before, word), "note": f"{word.before.text} · {word.text}"}
    order = ["note", "money"] if word.is_capitalised and not word.text.isupper() else [*labels]
    return line.choose(f"word {word.key}", order, labels["money"], labels) == "note"


def _is_title(word: Phrase) -> bool:
    return (
        word.is_word
        and word.is_capitalised
        and not (word.name or (word.text.isupper() and word.currency))
    )


def _is_digits(phrase: Phrase) -> bool:
    return phrase.key[-1:].isdecimal() and not phrase.name


def _touches_its_number(it: _Word) -> bool:
    word = it.word
    leads_one = word.currency and word.after.glued and _is_digits(word.after)
    return bool(leads_one) or (word.glued and _is_digits(word.before))


def _is_joined_to_a_name(it: _Word) -> bool:
    word, before, after = it.word, it.word.before, it.word.after
    sides = [(before, before.before, word.glued and before.glued)]
    sides.append((after, after.after, after.glued and after.after.glued))
    return (word.is_capitalised and after.glued and _is_digits(after)) or any(
        touches and sign.key in _WITHIN_NAMES and other.is_word and not other.name
        and (other.is_capitalised or (other.is_unknown and (it.is_titled or sign.key == "-")))
        for sign, other, touches in sides
    )  # fmt: skip


def _is_foreign(it: _Word) -> bool:
    """Of a language that neither the group nor any other word of the line speaks."""
    own = lexicon.languages_of(it.word.key)
    if not lexicon.folded(it.word.key).isascii() or own & {"en", it.line.language}:
        return False
    others = (lexicon.languages_of(each.key) for each in it.phrases if each is not it.word)
    return not any(each & own and not each & {"en", it.line.language} for each in others)


# Scales


def _is_implausible(it: _Word) -> bool:
    scale = next((x for sense, x in SCALES.items() if it.word.means(sense)), Fraction(1))
    sizes = numbers.readings(numbers.normalised(it.word.before.text)).values()
    named = (each.currency.meant(it.line.currency) for each in it.phrases if each.currency)
    currency = next(filter(None, named), it.line.currency)
    return not currencies.is_plausible(min(sizes, default=0) * scale, currency)


def _is_a_name_by_all_signs(it: _Word) -> bool:
    is_unlikely = _is_implausible(it) or it.word.means(*_MAYBE_SCALES)
    return it.is_titled and (_is_foreign(it) or (bool(it.capitals_after) and is_unlikely))


def _is_spelt_out_thousand(it: _Word) -> bool:
    return it.word.means(Sense.THOUSAND) and len(it.word.key) > 1 and not it.word.is_capitalised


def _is_a_letter_before_a_name(it: _Word) -> bool:
    return len(it.word.key) == 1 and it.word.after.is_unknown


def _is_a_capital_letter_alone(it: _Word) -> bool:
    return len(it.word.key) == 1 and not it.capitals_after


_SCALES = Table[_Word, _Is](
    "Scale",
    Rule("it is a name by all signs", "25 Lucas birthday", _is_a_name_by_all_signs, _Is.NOTE),
    Rule(
        "it is asked about anyway", "2 grand rent", lambda it: not it.word.means(*SCALES), _Is.MONEY
    ),
    Rule(
        "it follows no digits", "two thousand", lambda it: not _is_digits(it.word.before), _Is.MONEY
    ),
    Rule("it is of another language", "2 mil taxi", _is_foreign, _Is.IN_DOUBT),
    Rule("a thousand is spelt out", "30 thousand car", _is_spelt_out_thousand, _Is.MONEY),
    Rule("it makes the amount implausible", "30 k kiosk", _is_implausible, _Is.IN_DOUBT),
    Rule("a letter may start a name", "3 k kiosk", _is_a_letter_before_a_name, _Is.IN_DOUBT),
    Rule("a letter alone is a scale", "2 K rent", _is_a_capital_letter_alone, _Is.MONEY),
    Rule("it is capitalised", "2 Thousand Oaks", lambda it: it.is_titled, _Is.IN_DOUBT),
    Rule("it is a scale", "50 cents", otherwise, _Is.MONEY),
)


# Currencies


def _is_a_rare_code_before_a_name(it: _Word) -> bool:
    code = it.word.text
    is_rare = code not in currencies.WIDESPREAD and code not in it.line.group.preferences.exponents
    return code in currencies.EXPONENTS and is_rare and not it.is_usual and it.capitals_after > 0


def _is_within_a_name(it: _Word) -> bool:
    """Far from the amount. `in Canadian Dollars` names a currency all the same."""
    before, after = it.word.before, it.word.after
    is_loose = not (_is_digits(before) or _is_digits(after) or before.means(*SCALES, Sense.FILLER))
    return is_loose and it.is_titled and (_is_title(before) or it.capitals_after > 0)


def _starts_a_name(it: _Word) -> bool:
    return it.is_titled and it.capitals_after > 0 and _is_digits(it.word.before)


def _surely_starts_a_name(it: _Word) -> bool:
    """Nobody says "30 Dollar" before two more capitals, and "30 Gold" is hardly money."""
    assert it.word.currency is not None
    is_unlikely = it.capitals_after > 1 or not it.word.currency.sure
    return _starts_a_name(it) and (
        it.is_usual or (is_unlikely and not it.word.key.endswith(_PLURALS))
    )


def _may_start_a_german_name(it: _Word) -> bool:
    is_noun = it.word.is_capitalised and not it.word.text.isupper() and _is_digits(it.word.before)
    return is_noun and it.capitals_after > 1 and not it.is_usual


_CURRENCIES = Table[_Word, _Is](
    "Currency",
    Rule(
        "a rare code may start a name", "30 NIO House", _is_a_rare_code_before_a_name, _Is.IN_DOUBT
    ),
    Rule("it is within a name", "30 Family Dollar", _is_within_a_name, _Is.NOTE),
    Rule("it starts a name", "30 Dollar Car Rental", _surely_starts_a_name, _Is.NOTE),
    Rule(
        "it may start a name",
        "30 Dollar Tree",
        lambda it: _starts_a_name(it) or _may_start_a_german_name(it),
        _Is.IN_DOUBT,
    ),
    Rule("it is a currency", "30 dollars", otherwise, _Is.MONEY),
)


def _is_a_number_in_a_name(it: _Word) -> bool:
    """Beside an amount in digits. The Portuguese shop Pingo Doce is "twelve" in Spanish."""
    place, value = it.phrases.index(it.word), lexicon.number(it.word.key, it.line.language) or 0
    follows_digits = any(map(_is_digits, it.phrases[:place]))
    has_cents = any(_is_digits(each) and not each.key.isdecimal() for each in it.phrases)
    is_odd = it.is_titled or _is_foreign(it)
    return value >= 10 and is_odd and (follows_digits or has_cents)


_MONEY_WORDS = Table[_Word, _Is](
    "Money word",
    Rule("it touches its number", "30k rent", _touches_its_number, _Is.MONEY),
    Rule("it is joined to a name", "30 K-Market", _is_joined_to_a_name, _Is.NOTE),
    Rule(
        "a scale",
        "2 k",
        lambda it: it.word.means(*SCALES, *_MAYBE_SCALES) and not it.is_usual,
        _SCALES,
    ),
    Rule("a currency", "30 dollars", lambda it: it.word.currency, _CURRENCIES),
    Rule("a number in a name", "30 Forty Thieves", _is_a_number_in_a_name, _Is.NOTE),
    Rule("a number", "forty", otherwise, _Is.MONEY),
)
