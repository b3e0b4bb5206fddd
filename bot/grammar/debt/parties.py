"""Whom a debt or a payment is with, among the names in its line."""

from itertools import takewhile

from bot.basics.i18n import _
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Form, Name, Phrase, any_offers, linked, quoted
from bot.grammar.values import people, prices

PREPOSITIONS = (Sense.TO, Sense.FROM, Sense.BY, Sense.FOR, Sense.WITH)
_ASIDE = (Sense.WITH, Sense.FOR, Sense.WITHOUT, Sense.ABOUT)
_JOINERS = (Sense.AND, Sense.COMMA, Sense.ARTICLE, Sense.PLUS)
_MAX_STRANGER_WORDS = 3


def find(line: Line) -> list[Phrase]:
    """None if the line names nobody, or if it is about the person whom it replies to."""
    names = [each for each in line.phrases if _is_named(each)]
    figures = prices.free_figures(line)
    head = line.phrases[: line.phrases.index(figures[0])] if figures else line.phrases
    tail = line.phrases[line.phrases.index(figures[-1]) :] if figures else []
    placed = [each for each in names if _is_placed(_first_of_list(each), head)]
    parties = placed[:1] + [each for each in placed[1:] if _is_further_party(line, each, tail)]
    others = [
        each for each in names if each not in placed and _is_surely_name(_first_of_list(each))
    ]
    if not parties and (replied := people.replied_to(line)) is not None:
        return _rather_than(line, others, replied)
    if not parties and (rest := [each for each in others if not each.was_note] or others or names):
        parties = [each for each in rest if _first_of_list(each) is _first_of_list(rest[0])]
    also = _also_meant(line, [each for each in others if each not in parties])
    return sorted([*parties, *also], key=line.phrases.index) or _stranger(line)


def lead(phrase: Phrase) -> Phrase:
    return phrase.previous(Sense.ARTICLE)


def _is_named(phrase: Phrase) -> bool:
    return (
        phrase.name is not None and phrase.name.fit is not Fit.SELF and not phrase.name.possessive
    )


def _first_of_list(phrase: Phrase) -> Phrase:
    """The names in "Bob, Cat and Dan" all have the role that the first has."""
    while _is_named(earlier := phrase.previous(*_JOINERS)) and earlier is not phrase.before:
        phrase = earlier
    return phrase


def _is_surely_name(phrase: Phrase) -> bool:
    assert phrase.name is not None
    is_word = phrase.senses and not phrase.is_capitalised
    return phrase.name.fit is Fit.MARKED or (phrase.name.fit is Fit.EXACT and not is_word)


def _is_placed(phrase: Phrase, head: list[Phrase]) -> bool:
    """Whether it stands where the other party does: before the amount, or straight after it."""
    before = lead(phrase)
    is_thing = phrase.means(Sense.THING, Sense.FILLER) and not phrase.is_capitalised
    if before.means(Sense.EDGE) or before.offers(Sense.BY):
        return True
    if before.offers(Sense.TO) or (before.offers(Sense.FROM) and not before.means(Sense.FILLER)):
        return not is_thing
    if before.offers(Sense.FOR) and before.before.figure and _is_owed_by_someone(before.before):
        return True
    has_figure = phrase.following(Sense.COLON, Sense.EQUALS, Sense.DASH).is_a(Form.AMOUNT)
    joined = phrase.previous(*_JOINERS, Sense.NEW_LINE)
    if phrase.was_note or is_thing or before.offers(*_ASIDE):
        return False
    is_beside = has_figure or joined.figure is not None or joined.name is not None
    return (phrase in head or is_beside) and (
        _is_surely_name(phrase) or phrase.means(Sense.NAMESAKE)
    )


def _is_owed_by_someone(figure: Phrase) -> bool:
    """The Portuguese `Clara deve 25 pra Bia` has a "for" where English has a "to"."""
    verb = figure.before
    return verb.offers(Sense.OWES) and _is_named(verb.before) and figure.after.key != "for"


def _is_further_party(line: Line, phrase: Phrase, tail: list[Phrase]) -> bool:
    """In `@bob 20 ride to Cat` and `@bob 20 Cat food`, Cat may be part of the note."""
    is_listed = phrase.previous(*_JOINERS).name is not None
    if (
        phrase not in tail
        or is_listed
        or lead(phrase).means(Sense.BY)
        or lead(phrase).before.figure
    ):
        return True
    return bool(_also_meant(line, [phrase]))


def _also_meant(line: Line, names: list[Phrase]) -> list[Phrase]:
    """Asks of each name in the note whether it is a party too. In `lunch with Cat` she is none."""
    doubtful = [each for each in names if not each.was_note and not _is_aside(each)]
    return [
        each
        for each in doubtful
        if line.choose(f"party {each.text}", ["note", "party"], quoted(each)) == "party"
    ]


def _is_aside(phrase: Phrase) -> bool:
    before = lead(_first_of_list(phrase))
    if before.means(Sense.FOR) and before.before.figure and before.before.before.means(*_JOINERS):
        return False  # as in "10 for Bob and 15 for Cat"
    is_genitive = phrase.name is not None and phrase.name.inflected and before.is_word
    has_role = before.offers(*_ASIDE, Sense.FILLER, Sense.FROM) or is_genitive
    return has_role and not any_offers(phrase.clause_after(), Sense.LOADED, Sense.EACH)


def _rather_than(line: Line, names: list[Phrase], replied: int) -> list[Phrase]:
    """A reply whose note names someone else could be about either of them."""
    other = next((each for each in names if each.name and each.name.members != (replied,)), None)
    if other is None or other.was_note:
        return []
    cause = _("Do you mean {one} or {other}?", one=line.roster.name(replied), other=other.text)
    choice = line.choose(f"reply or {other.text}", ["replied", "named"], cause)
    return [other] if choice == "named" else []


def _stranger(line: Line) -> list[Phrase]:
    """If the line names no member, unknown words before the amount, or after "to", are a name."""

    def fits(word: Phrase) -> bool:
        is_title = word.is_capitalised and word.offers(Sense.ABOUT, Sense.MONTH, Sense.NAMESAKE)
        return word.is_unknown or is_title

    after_to = (each.after for each in line.phrases if each.offers(Sense.TO, Sense.FROM))
    first = next(filter(fits, [*line.phrases[:1], *after_to]), None)
    if first is None:
        return []
    more = first.clause_after()[: _MAX_STRANGER_WORDS - 1] if first is line.phrases[0] else []
    run, place = [first, *takewhile(fits, more)], line.phrases.index(first)
    words = tuple(word for each in run for word in each.words)
    whole = Phrase(words, first.key, name=Name(Fit.STRANGE))
    line.phrases = linked([*line.phrases[:place], whole, *line.phrases[place + len(run) :]])
    return [whole]
