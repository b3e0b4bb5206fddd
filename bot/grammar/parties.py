"""Whom a debt or a payment is with, among the names in its line."""

from bot.grammar import people, prices
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Fit, Form, Name, Phrase, any_offers, linked, quoted
from bot.i18n import _

PREPOSITIONS = (Sense.TO, Sense.FROM, Sense.BY, Sense.FOR, Sense.WITH)
_ASIDE = (Sense.WITH, Sense.FOR, Sense.WITHOUT, Sense.ABOUT)
_MAX_STRANGER_WORDS = 3


def find(line: Line) -> list[Phrase]:
    """None if the line names nobody, or if it is about the person whom it replies to."""
    names = [each for each in line.phrases if each.name and each.name.fit is not Fit.SELF]
    names = [each for each in names if each.name and not each.name.possessive]
    placed = [each for each in names if _is_placed(line, each)]
    parties = placed[:1] + [each for each in placed[1:] if _is_further_party(line, each)]
    others = [each for each in names if each not in placed and _is_surely_name(each)]
    if parties:
        return sorted([*parties, *_also_meant(line, others)], key=line.phrases.index)
    if (replied := people.replied_to(line)) is not None:
        return _rather_than(line, others, replied)
    if chosen := [each for each in others if not each.was_note] or others or names:
        return [chosen[0], *_also_meant(line, others[1:])]
    return _stranger(line)


def lead(phrase: Phrase) -> Phrase:
    return phrase.previous(Sense.ARTICLE)


def _is_surely_name(phrase: Phrase) -> bool:
    assert phrase.name is not None
    is_word = phrase.senses and not phrase.is_capitalised
    return phrase.name.fit is Fit.MARKED or (phrase.name.fit is Fit.EXACT and not is_word)


def _is_placed(line: Line, phrase: Phrase) -> bool:
    """Whether it stands where the other party does: before the amount, or straight after it."""
    before, figures = lead(phrase), prices.free_figures(line)
    if before.offers(Sense.TO, Sense.BY) or (
        before.offers(Sense.FROM) and not before.means(Sense.FILLER)
    ):
        return _is_surely_name(phrase) or not phrase.senses or before.means(Sense.BY)
    if before.means(Sense.EDGE):
        return True
    if not _is_surely_name(phrase) or phrase.was_note or before.offers(*_ASIDE):
        return False
    is_early = not figures or line.phrases.index(phrase) < line.phrases.index(figures[0])
    joined = phrase.previous(Sense.AND, Sense.COMMA, Sense.ARTICLE, Sense.NEW_LINE, Sense.PLUS)
    has_figure = phrase.following(Sense.COLON, Sense.EQUALS, Sense.DASH).is_a(Form.AMOUNT)
    return is_early or has_figure or joined.figure is not None or joined.name is not None


def _is_further_party(line: Line, phrase: Phrase) -> bool:
    """In `@bob 20 ride to Cat` and `@bob 20 Cat food`, Cat may be part of the note."""
    figures = prices.free_figures(line)
    is_late = bool(figures) and line.phrases.index(phrase) > line.phrases.index(figures[-1])
    listed = phrase.previous(Sense.AND, Sense.COMMA, Sense.ARTICLE).name is not None
    if not is_late or listed or lead(phrase).means(Sense.BY) or lead(phrase).before.figure:
        return True
    return bool(_also_meant(line, [phrase]))


def _also_meant(line: Line, names: list[Phrase]) -> list[Phrase]:
    """A name in the note is no party if a word such as "with" says what it is instead."""
    doubtful = [each for each in names if not each.was_note and not _is_aside(each)]
    return [
        each
        for each in doubtful
        if line.choose(f"party {each.text}", ["note", "party"], quoted(each)) == "party"
    ]


def _is_aside(phrase: Phrase) -> bool:
    first = phrase
    while (earlier := first.previous(Sense.AND, Sense.COMMA, Sense.ARTICLE)).name:
        first = earlier
    is_owner = lead(first).offers(Sense.FILLER, Sense.FROM) or (
        phrase.name and phrase.name.inflected and lead(first).is_word
    )
    return bool(lead(first).offers(*_ASIDE) or is_owner) and not any_offers(
        phrase.clause_after(), Sense.LOADED, Sense.EACH
    )


def _rather_than(line: Line, names: list[Phrase], replied: int) -> list[Phrase]:
    """A reply whose note names someone else could be about either of them."""
    other = next((each for each in names if each.name and each.name.members != (replied,)), None)
    if other is None or other.was_note:
        return []
    cause = _("Do you mean {one} or {other}?", one=line.roster.name(replied), other=other.text)
    choice = line.choose(f"reply or {other.text}", ["replied", "named"], cause)
    return [other] if choice == "named" else []


def _stranger(line: Line) -> list[Phrase]:
    """Unknown words before the amount, or after "to", are a name if nothing else can be."""
    start = next((each.after for each in line.phrases if each.offers(Sense.TO, Sense.FROM)), None)
    first = line.phrases[0] if line.phrases and line.phrases[0].is_unknown else start
    if first is None or not first.is_unknown:
        return []
    run = [first]
    while first is line.phrases[0] and run[-1].after.is_unknown and len(run) < _MAX_STRANGER_WORDS:
        run.append(run[-1].after)
    whole = Phrase(
        tuple(word for each in run for word in each.words), first.key, name=Name(Fit.STRANGE)
    )
    place = line.phrases.index(first)
    line.phrases = linked([*line.phrases[:place], whole, *line.phrases[place + len(run) :]])
    return [whole]
