"""Cutting a line into phrases, and finding out what each could be."""

import re
import string
from collections.abc import Iterator, Sequence

from bot.basics import currencies
from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import name_key
from bot.conversation.command import Word, joined, places_of
from bot.grammar.engine import currency_names, effort, figures, lexicon, money_words
from bot.grammar.engine.currency_names import Candidates
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Name, Phrase, linked

MAX_WORDS = 600
_MAX_NAME_PIECES = 8
_SIGNS = string.punctuation.replace("@", "")
_EFFORT_OF_A_LINE = 3  # beside that of its words
# Beside a number that used to be in the note, a new one of these gives it a meaning.
_REVIVING = (Sense.TIP, Sense.FEE, Sense.PLUS, Sense.MINUS, Sense.EACH, Sense.EQUALS)


def check_length(line: Line) -> None:
    if len(line.words) > MAX_WORDS:
        raise Refusal(
            _("A line can have at most {limit} words, numbers and signs.", limit=MAX_WORDS)
        )


def scan(line: Line) -> list[Phrase]:
    check_length(line)
    effort.spend(_EFFORT_OF_A_LINE + len(line.words))
    old_note = places_of(line.earlier.note, line.words) if line.earlier else set()
    words = [word for word in line.words if line.recall(skip_key(word.text)) != "yes"]
    phrases = list(_phrases(line, words))
    for phrase in phrases:
        phrase.was_note = bool(phrase.words) and all(w.place in old_note for w in phrase.words)
        if phrase.is_word and all(word.is_note for word in phrase.words):
            phrase.senses, phrase.name, phrase.currency = frozenset({Sense.THING}), None, None
    money_words.weigh(line, linked(phrases))
    for phrase in filter(_is_no_person, phrases):
        phrase.name, phrase.senses = None, frozenset()
    line.phrases = linked(figures.gathered(line, phrases))
    for phrase in line.phrases:
        new = [each for each in (phrase.before, phrase.after) if not each.was_note]
        if phrase.figure and any(each.means(*_REVIVING) for each in new):
            phrase.was_note = False
        if phrase.means(Sense.EACH) and _is_every_period(phrase):
            phrase.senses = frozenset({Sense.FILLER})
    return line.phrases


def first(line: Line) -> Phrase | None:
    """For a command that takes no amount."""
    return next(_phrases(line, line.words), None)


def unknown_words(line: Line) -> tuple[str, ...]:
    """Those that may stand between a name or a figure and the words that belong to it."""
    return tuple(
        phrase.text
        for phrase in line.phrases
        if phrase.is_unknown
        and not (phrase.was_note or skip_key(phrase.text) in line.meaning.choices)
        if not (
            phrase.before.is_unknown or phrase.after.is_unknown or phrase.after.means(Sense.EDGE)
        )
        if not (line.is_item and phrase.before.means(Sense.EDGE))  # it is the item's name
    )


def skip_key(text: str) -> str:
    return f"skip {text}"


def _is_no_person(phrase: Phrase) -> bool:
    """As in the shops `Color Me Mine` and `Cef@Rm`."""
    if phrase.name is None or phrase.name.members or phrase.words[0].person:
        return False
    if phrase.name.fit is Fit.SELF:
        is_titled = phrase.text.istitle() and len(phrase.text) > 1
        before = phrase.before
        return (
            is_titled
            and before.text.istitle()
            and not (before.name or before.senses - {Sense.THING})
        )
    return (
        phrase.glued
        and phrase.before.is_word
        and not phrase.before.name
        and not phrase.before.senses
    )


def _is_every_period(phrase: Phrase) -> bool:
    """`900 each month` is no price for each person."""
    is_period = lexicon.keyword(phrase.after.text) in ("weekly", "monthly", "yearly")
    is_noun = not lexicon.of_calendar(phrase.after.key, "often")
    return lexicon.keyword(phrase.text) == "every" and is_period and is_noun


def _phrases(line: Line, words: Sequence[Word]) -> Iterator[Phrase]:
    start = 0
    while start < len(words):
        if words[start].starts_line:
            yield Phrase(senses=frozenset({Sense.BREAK, Sense.NEW_LINE}))
        ahead = words[start : start + _MAX_NAME_PIECES]
        stop = next((n for n, w in enumerate(ahead) if n and (w.starts_line or w.person)), None)
        after_number = start > 0 and words[start - 1].text[-1].isdigit()
        phrase = _longest(line, ahead[: 1 if ahead[0].person else stop], after_number)
        yield phrase
        start += len(phrase.words)


def _longest(line: Line, words: Sequence[Word], after_number: bool) -> Phrase:
    """The longest run from the first word on that means anything, or else that word alone."""
    for count in range(len(words) if _may_go_on(line, words[0].text) else 1, 0, -1):
        run = tuple(words[:count])
        phrase = Phrase(run, lexicon.key_of(word.text for word in run))
        if count <= lexicon.MAX_PIECES and not run[0].person:
            phrase.senses = lexicon.senses(phrase.key, line.language)
            phrase.currency = _currency(line, phrase, words[count:])
        # BOB in capitals is Bolivia's money, even in a group that has a Bob.
        if not (phrase.currency and after_number and phrase.text.isupper()):
            phrase.name = _name(line, phrase)
        if phrase.key == "i" and any(word.glued and word.text == "-" for word in words[1:2]):
            phrase.senses, phrase.name = frozenset(), None  # a road, such as the I-80
        if phrase.name:
            phrase.currency = None
        if phrase.senses or phrase.currency or phrase.name or _is_number(line, phrase):
            break
    if phrase.is_word and not phrase.name and not phrase.words[1:]:
        ahead = lexicon.senses(lexicon.key_of(word.text for word in words[1:2]), line.language)
        phrase.name = _near_name(line, phrase, ahead)
    return phrase


def _may_go_on(line: Line, text: str) -> bool:
    """Most words start no longer phrase, and knowing that saves looking each run up."""
    key = lexicon.key_of([text])
    if lexicon.may_start(key, line.language) or currency_names.may_start(key):
        return True
    if text[0].isdigit() or text[0] in _SIGNS:
        return False
    remembered = line.command.meaning.names
    return line.spellings.may_start(text) or any(e.startswith(name_key(text)) for e in remembered)


def _near_name(line: Line, word: Phrase, ahead: frozenset[Sense]) -> Name | None:
    """A word that we know is taken for a short name only if it is written or used like one."""
    text = re.sub("['’]s$", "", word.text)
    if word.means(Sense.NAMESAKE) or not (word.senses or word.currency or _is_number(line, word)):
        members = line.spellings.near(text, slack=2 * (Sense.OWN in ahead))
    elif (line.is_proper(word) and text[2:] and not word.currency) or Sense.PAID in ahead:
        members = (
            () if word.means(Sense.AUXILIARY, Sense.ARTICLE) else line.spellings.shortened(text)
        )
    else:
        members = ()
    return Name(Fit.NEAR, members, possessive=text != word.text) if members else None


def _is_number(line: Line, phrase: Phrase) -> bool:
    return bool(lexicon.number(phrase.key, line.language) or lexicon.heads(phrase.key))


def _currency(line: Line, phrase: Phrase, ahead: Sequence[Word]) -> Candidates | None:
    """The currencies that a phrase may mean.

    A code that is also a word counts only in capitals, as TRY does, and not in `TRY THIS`.
    """
    text = phrase.text
    if text in line.group.preferences.exponents and text not in currencies.EXPONENTS:
        return Candidates((text,), sure=True)  # a withdrawn one, that an import has brought
    if text.upper() in currencies.WORDS:
        shouted = bool(ahead) and ahead[0].text.isupper() and ahead[0].text.isalpha()
        touches = phrase.glued or (bool(ahead) and ahead[0].glued and ahead[0].text[0].isdigit())
        if (text.isupper() and not shouted) or touches:
            return Candidates((text.upper(),), sure=True)
    found = currency_names.candidates(phrase.key)
    is_other_word = phrase.senses and found and not found.sure and not phrase.glued
    return None if is_other_word else found


def _name(line: Line, phrase: Phrase) -> Name | None:
    text = phrase.text
    if phrase.words[0].person:
        return Name(Fit.MARKED)
    if phrase.means(Sense.EVERYONE) or not _could_be_name(phrase.words):
        return None
    marked = text.startswith("@")
    fit = Fit.MARKED if marked else Fit.EXACT
    if isinstance(remembered := line.command.meaning.names.get(name_key(text)), int):
        return Name(fit, (remembered,), inflected=bool(line.spellings.inflected(text)))
    exact, cases = line.spellings.exact(text), line.spellings.inflected(text)
    if phrase.key == "@me" or (phrase.means(Sense.I, Sense.ME) and not exact):
        return Name(Fit.SELF)
    if exact or cases:
        return Name(fit, tuple(dict.fromkeys(exact + cases)), inflected=not exact)
    owner = text[:-2] if text[-2:] in ("'s", "’s") else text.removesuffix("s")
    if owner != text and not phrase.senses and (members := line.spellings.exact(owner)):
        return Name(fit, members, possessive=True)
    return Name(fit) if marked and len(phrase.words) == 1 and text[1:] else None


def _could_be_name(words: Sequence[Word]) -> bool:
    """Names are compared without signs, so `Bob,` would pass for Bob and swallow its comma."""
    text = joined(words)
    if text[0] in _SIGNS or re.search(r"[,;:=+/–—]| -|[^(]@", text):
        return False
    if not words[1:]:
        return not text[0].isdigit()
    if len(words[-1].text) == 1 and words[-1].text.islower():
        return False  # an initial is a capital, and this may be an "and"
    return text[-1] not in string.punctuation or (text[-1] == ")" and "(" in text)
