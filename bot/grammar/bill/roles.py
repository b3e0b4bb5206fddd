"""What the people named in a bill have to do with it."""

from bot.basics.i18n import _
from bot.grammar.bill import certainty
from bot.grammar.bill.certainty import AGAINST, LOADED, is_plain
from bot.grammar.bill.mentions import Mention, Role
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Phrase, any_offers, quoted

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
    first, last = listed[0], listed[-1]
    if _is_note(line, listed):
        return Role.NOTE
    cued = [_cue(each) for each in (first.lead, last.trail) if each]
    if first.lead and first.lead.means(Sense.FOR) and first.figure:
        cued[0] = Role.SHARES
    text = quoted(*first.phrase.through(last.phrase))
    if not cued and not first.figure and _follows_dash(first):
        cause = _("Is {name} in or out?", name=text)
        return Role(line.choose(f"dash {first.phrase.text}", [Role.SHARES, Role.OUT], cause))
    role = cued[0] if cued else Role.SHARES
    if len(set(cued)) < 2 and certainty.is_sure(line, listed, role):
        return role
    # An edit of the words that the doubt rests on must raise it again.
    around = (first.first.before, last.last.after)
    grounds = (each.key for each in around if each.is_word and not each.means(Sense.THING))
    key = " ".join(["role", *grounds, text])
    return Role(line.choose(key, _likeliest(line, listed, cued), text))


def _cue(phrase: Phrase) -> Role:
    return next(role for sense, role in _CUES.items() if phrase.means(sense))


def _follows_dash(mention: Mention) -> bool:
    dash = mention.phrase.before
    is_bullet = dash.before.means(Sense.NEW_LINE)
    return dash.means(Sense.DASH) and mention.name.fit is Fit.MARKED and not is_bullet


def _is_note(line: Line, listed: list[Mention]) -> bool:
    """Whether these words are surely just a part of the note, whoever has such a name."""
    first, last = listed[0], listed[-1]
    phrase, signs = first.phrase, [each for each in (first.lead, last.trail) if each]
    if any(each.figure for each in listed):
        return False
    if all(each.was_note for each in (*(mention.phrase for mention in listed), *signs)):
        neighbours = (first.first.before, last.last.after)
        return all(each.was_note or is_plain(line, each, after_name=False) for each in neighbours)
    if first.name.fit is Fit.MARKED:
        return False
    if first.name.possessive and not listed[1:]:
        return _only_names_a_thing(line, first)
    if phrase.before.offers(Sense.ABOUT) and not signs and not phrase.after.offers(Sense.OWN):
        return not any_offers(phrase.clause_after(), *LOADED)
    return not signs and not listed[1:] and _is_only_a_word(line, first)


def _only_names_a_thing(line: Line, mention: Mention) -> bool:
    """`Bob's birthday cake` and `at Bob's` do. `Bob's card` and `Bob's pizza` may not."""
    phrase = mention.phrase
    if any_offers(phrase.clause_after()[:3], Sense.OWN, *LOADED):
        return False
    if phrase.before.offers(Sense.AT, Sense.TO, Sense.FROM, Sense.ABOUT):
        return True
    is_out = mention.lead is not None and mention.lead.means(Sense.WITHOUT, Sense.DASH, Sense.ONLY)
    is_occasion = any_offers(phrase.clause_after()[:2], Sense.GIFT, Sense.OCCASION)
    is_title = phrase.is_capitalised and line.is_proper(phrase.after)
    return (
        (is_occasion or is_title)
        and not is_out
        and not any_offers(phrase.clause_before(), Sense.HALF)
    )


def _is_only_a_word(line: Line, mention: Mention) -> bool:
    """As in `electricity bill`, `will add the tip later` and `stuff I bought`."""
    phrase = mention.phrase
    if mention.name.fit is Fit.SELF:
        has_paid = any_offers(phrase.clause(), Sense.PAID, Sense.GOT)
        return phrase.means(Sense.I) and has_paid and not any_offers(phrase.clause(), *AGAINST)
    if mention.name.fit is Fit.NEAR and not phrase.before.name and line.is_proper(phrase.before):
        return phrase.is_capitalised  # as in Brick Lane
    is_thing = phrase.means(Sense.THING) and not phrase.means(Sense.NAMESAKE)
    is_known = is_thing or (phrase.means(Sense.FILLER) and phrase.after.is_word)
    is_short = len(phrase.text) > 2 and line.spellings.shortened(phrase.text)
    is_far = mention.name.fit is Fit.NEAR and len(phrase.text) < 4 and not is_short
    is_touched = any_offers([phrase.before, phrase.after], *LOADED)
    return (is_known or is_far) and not phrase.is_capitalised and not is_touched


def _likeliest(line: Line, listed: list[Mention], cued: list[Role]) -> list[Role]:
    first, last = listed[0], listed[-1]
    near = [*first.phrase.clause(), *certainty.next_clause(last.phrase)]
    if any(each.figure for each in listed):
        shares = [Role.SHARES, Role.AMONG_ALL]
        shares = shares[::-1] if any_offers(line.phrases, Sense.EVERYONE, Sense.REST) else shares
        return [*dict.fromkeys([*(role for role in cued if role is Role.PAYS), *shares, Role.PAYS])]
    adds = keywords.on_receipt([first.first.before, last.last.after], "too") or (
        first.phrase.before.offers(Sense.AND, Sense.PLUS) and any_offers(near, Sense.EVERYONE)
    )
    hinted = [
        *([Role.AMONG_ALL] if adds else []),  # someone who has left is not of "everyone"
        *([Role.OUT] if any_offers(near, *AGAINST, Sense.GIFT) else []),
        *([Role.PAYS] if any_offers(near, Sense.PAID, Sense.OWN) else []),
        *([Role.NOTE] if first.name.fit in (Fit.NEAR, Fit.STRANGE) and not cued else []),
    ]
    return [
        *dict.fromkeys([*hinted, *cued, Role.SHARES, Role.NOTE, Role.ONLY, Role.PAYS, Role.OUT])
    ]
