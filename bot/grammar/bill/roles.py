"""What the people named in a bill have to do with it."""

from dataclasses import replace

from bot.basics.i18n import _
from bot.grammar.bill import certainty
from bot.grammar.bill.mentions import Mention, Naming, Role
from bot.grammar.bill.neighbours import LOADED, is_plain
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import AGAINST, Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Phrase, any_offers
from bot.grammar.engine.rules import Rule, Table, otherwise

NOTE, PERSON = True, False

_CUES = {
    Sense.DASH: Role.OUT,
    Sense.WITHOUT: Role.OUT,
    Sense.ABSENT: Role.OUT,
    Sense.WITH: Role.SHARES,
    Sense.OWES: Role.SHARES,
    Sense.ONLY: Role.ONLY,
    Sense.FOR: Role.ONLY,
    Sense.BY: Role.PAYS,
    Sense.PAID: Role.PAYS,
}


def role_of(line: Line, listed: list[Mention]) -> Role:
    naming = Naming(line, listed)
    if _ONLY_A_NOTE.first(naming):
        return Role.NOTE
    cued = list(map(_cue, naming.cues))
    if naming.is_led_by(Sense.FOR) and naming.first.figure:  # "20 for Bob" is his share
        cued[0] = Role.SHARES
    if not cued and _follows_dash(naming):
        cause = _("Is {name} in or out?", name=str(naming))
        return Role(line.choose(f"dash {naming.name.text}", [Role.SHARES, Role.OUT], cause))
    naming = replace(naming, role=cued[0] if cued else Role.SHARES)
    if len(set(cued)) < 2 and certainty.is_sure(naming):
        return naming.role
    return Role(line.choose(_key(naming), _likeliest(naming, cued), str(naming)))


def _cue(phrase: Phrase) -> Role:
    return next(role for sense, role in _CUES.items() if phrase.means(sense))


def _follows_dash(it: Naming) -> bool:
    """`60 tea - @bob` may have a minus or a dash. At the start of a line it is a bullet."""
    dash = it.name.before
    is_bullet = dash.before.means(Sense.NEW_LINE)
    return dash.means(Sense.DASH) and it.fit is Fit.MARKED and not (is_bullet or it.first.figure)


def _key(it: Naming) -> str:
    """The doubt's name has the words on either side, so an edit of those asks again."""
    around = (it.first.first.before, it.last.last.after)
    grounds = (each.key for each in around if each.is_word and not each.means(Sense.THING))
    return " ".join(["role", *grounds, str(it)])


def _likeliest(it: Naming, cued: list[Role]) -> list[Role]:
    if any(each.figure for each in it.listed):
        shares = [Role.SHARES, Role.AMONG_ALL]
        if any_offers(it.line.phrases, Sense.EVERYONE, Sense.REST):
            shares.reverse()
        return [*dict.fromkeys([*(role for role in cued if role is Role.PAYS), *shares, Role.PAYS])]
    usual = Role.SHARES, Role.NOTE, Role.ONLY, Role.PAYS, Role.OUT
    return [*dict.fromkeys([*_HINTS.all(it), *cued, *usual])]


def _is_near(it: Naming, *senses: Sense) -> bool:
    return any_offers([*it.name.clause(), *it.next_clause()], *senses)


def _is_added(it: Naming) -> bool:
    """Someone who has left is not among "everyone", and may be added to them."""
    too = keywords.on_receipt([it.first.first.before, it.last.last.after], "too")
    return bool(too) or (
        it.name.before.offers(Sense.AND, Sense.PLUS) and _is_near(it, Sense.EVERYONE)
    )


def _is_hardly_a_name(it: Naming) -> bool:
    return it.fit in (Fit.NEAR, Fit.STRANGE) and not it.cues


# Of a role in doubt: each that applies goes to the front of the buttons, in this order.
_HINTS = Table[Naming, Role](
    "Likely role",
    Rule("added to everyone", "60 everyone and Bob", _is_added, Role.AMONG_ALL),
    Rule(
        "a denial or a gift is near",
        "60 gift for Bob",
        lambda it: _is_near(it, *AGAINST, Sense.GIFT),
        Role.OUT,
    ),
    Rule(
        "paying is near", "60 Bob's card", lambda it: _is_near(it, Sense.PAID, Sense.OWN), Role.PAYS
    ),
    Rule("it is only like a name", "60 Bobb", _is_hardly_a_name, Role.NOTE),
)


def _owns_the_money(it: Naming) -> bool:
    return any_offers(it.name.clause_after()[:3], Sense.OWN, *LOADED)


def _is_a_place(it: Naming) -> bool:
    return it.name.before.offers(Sense.AT, Sense.TO, Sense.FROM, Sense.ABOUT)


def _is_qualified(it: Naming) -> bool:
    is_out = it.is_led_by(Sense.WITHOUT, Sense.DASH, Sense.ONLY)
    return is_out or any_offers(it.name.clause_before(), Sense.HALF)


def _names_an_occasion(it: Naming) -> bool:
    return any_offers(it.name.clause_after()[:2], Sense.GIFT, Sense.OCCASION)


def _starts_a_title(it: Naming) -> bool:
    return it.name.is_capitalised and it.line.is_proper(it.after)


_POSSESSIVES = Table[Naming, bool](
    "Only a thing's name",
    Rule("their card or their share", "60 Bob's card", _owns_the_money, PERSON),
    Rule("their place", "60 dinner at Bob's", _is_a_place, NOTE),
    Rule("it is left out, or a part", "60 without Bob's cake", _is_qualified, PERSON),
    Rule("their occasion", "60 Bob's birthday cake", _names_an_occasion, NOTE),
    Rule("a shop's name", "60 Bob's Diner", _starts_a_title, NOTE),
    Rule("it may be theirs alone", "60 Bob's pizza", otherwise, PERSON),
)


def _was_the_note(it: Naming) -> bool:
    return all(each.was_note for each in (*(e.phrase for e in it.listed), *it.cues))


def _is_still_the_note(it: Naming) -> bool:
    around = (it.first.first.before, it.last.last.after)
    return _was_the_note(it) and all(
        each.was_note or is_plain(it.line, each, after_name=False) for each in around
    )


def _is_a_topic(it: Naming) -> bool:
    return it.name.before.offers(Sense.ABOUT) and not (it.cues or it.name.after.offers(Sense.OWN))


def _is_just_a_topic(it: Naming) -> bool:
    return _is_a_topic(it) and not any_offers(it.name.clause_after(), *LOADED)


def _says_that_i_paid(it: Naming) -> bool:
    clause = it.name.clause()
    has_paid = any_offers(clause, Sense.PAID, Sense.GOT) and not any_offers(clause, *AGAINST)
    return it.fit is Fit.SELF and it.name.means(Sense.I) and has_paid


def _follows_a_proper_name(it: Naming) -> bool:
    return it.fit is Fit.NEAR and not it.name.before.name and it.line.is_proper(it.name.before)


def _ends_a_proper_name(it: Naming) -> bool:
    return _follows_a_proper_name(it) and it.name.is_capitalised


def _is_used_as_a_name(it: Naming) -> bool:
    is_touched = any_offers([it.name.before, it.after], *LOADED)
    return it.name.is_capitalised or is_touched or it.fit is Fit.SELF or _follows_a_proper_name(it)


def _is_a_known_word(it: Naming) -> bool:
    is_thing = it.name.means(Sense.THING) and not it.name.means(Sense.NAMESAKE)
    return is_thing or (it.name.means(Sense.FILLER) and it.after.is_word)


def _is_too_short_to_tell(it: Naming) -> bool:
    text = it.name.text
    starts_a_name = len(text) > 2 and it.line.spellings.shortened(text)
    return it.fit is Fit.NEAR and len(text) < 4 and not starts_a_name


# Whether words are surely just a part of the note, even though a member has such a name.
_ONLY_A_NOTE = Table[Naming, bool](
    "Only the note",
    Rule(
        "it has a figure", "60 @bob 20", lambda it: any(each.figure for each in it.listed), PERSON
    ),
    Rule(
        "it was the note before an edit",
        "60 dinner at Bob's → 66 dinner at Bob's",
        _is_still_the_note,
        NOTE,
    ),
    Rule(
        "an edit has put a word beside it", "60 at Bob's → 60 at Bob's not", _was_the_note, PERSON
    ),
    Rule("it has an @", "60 @bill", lambda it: it.fit is Fit.MARKED, PERSON),
    Rule(
        "a possessive",
        "60 Bob's Diner",
        lambda it: it.is_single and it.first.name.possessive,
        _POSSESSIVES,
    ),
    Rule("it is what the bill was about", "60 cumpleaños de Bob", _is_just_a_topic, NOTE),
    Rule(
        "a word gives it a role, or it is in a list",
        "60 with bill",
        lambda it: it.cues or not it.is_single or _is_a_topic(it),
        PERSON,
    ),
    Rule("I paid, as is usual", "60 stuff I went and bought", _says_that_i_paid, NOTE),
    Rule("it ends a place's name", "60 Rua Dany", _ends_a_proper_name, NOTE),
    Rule("it is written or used as a name", "60 Bill", _is_used_as_a_name, PERSON),
    Rule("it is an everyday word", "60 electricity bill", _is_a_known_word, NOTE),
    Rule("it is too short to be a slip", "60 dab", _is_too_short_to_tell, NOTE),
    Rule("it may be a name", "60 bob", otherwise, PERSON),
)
