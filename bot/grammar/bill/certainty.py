"""Whether a role is sure. It is only if we know all the words that it rests on."""

from bot.grammar.bill.mentions import LEADS, Mention, Role
from bot.grammar.engine import lexicon
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Form, Phrase, any_offers

AGAINST = (Sense.NOT, Sense.WITHOUT, Sense.ABSENT)
# Near a name, any of these may say something about that person.
LOADED = (
    *(*AGAINST, Sense.LOADED, Sense.PAID, Sense.ONLY, Sense.HALF, Sense.THIRD),
    *(Sense.OWES, Sense.LENT, Sense.BORROWED, Sense.GAVE, Sense.GOT),
)
_NOTE_WORDS = (
    Sense.THING,
    Sense.FILLER,
    Sense.UNIT,
    Sense.MONTH,
    Sense.TIP,
    Sense.FEE,
    Sense.GIFT,
    Sense.MY,
    Sense.OCCASION,
)
_PRICE_WORDS = (Sense.TOTAL, Sense.EACH)
_NOTE_STARTS = (Sense.TO, Sense.FROM, Sense.AT, Sense.ARTICLE, Sense.AND, *LEADS)
_PREPOSITIONS = (Sense.FROM, Sense.TO, Sense.ABOUT)


def is_sure(line: Line, listed: list[Mention], role: Role) -> bool:
    first, last = listed[0], listed[-1]
    names_all = any_offers(line.phrases, Sense.EVERYONE, Sense.REST)
    if any(each.name.possessive for each in listed):
        return False
    if names_all and role in (Role.SHARES, Role.ONLY):
        return False
    if any(each.has_sign for each in listed) or (first.lead and first.lead.means(Sense.DASH)):
        return True
    if _may_be_word(listed, role) or any_offers(_rest_of_clause(last.last), *LOADED):
        return False
    if role is Role.PAYS:
        return _surely_pay(listed)
    if first.figure or last.figure:
        return _have_sure_figures(line, first)
    if first.lead:
        return _has_sure_lead(line, first, first.lead, role)
    if last.trail:
        return role is not Role.SHARES and not any_offers(first.phrase.clause_before(), *AGAINST)
    return _surely_share(line, listed)


def is_plain(line: Line, word: Phrase, *, after_name: bool) -> bool:
    """Whether this neighbour of a name can only be a part of what the money was for."""
    if not word.is_word or word.taken or word.currency:
        return not word.offers(Sense.NOT)
    if word.senses or word.name:
        return word.means(*_NOTE_WORDS, *_PRICE_WORDS) or (after_name and word.means(*_NOTE_STARTS))
    if word.is_capitalised:
        return True
    if after_name and lexicon.looks_like_verb(word.text, line.language):
        return False
    if sum(each.is_word and not each.name for each in line.phrases) == 1:
        return True  # it is all the note that there is
    if after_name:
        return word.after.means(Sense.THING, Sense.ARTICLE, Sense.TO, Sense.FOR)
    is_plural = word.key.endswith("s")
    return is_plural or word.before.means(
        Sense.FILLER, Sense.ARTICLE, Sense.TO, Sense.FOR, Sense.AND
    )


def next_clause(phrase: Phrase) -> list[Phrase]:
    """As in "@bob (didn't drink)". One that names someone is about them."""
    following = phrase.after.clause_after() if phrase.after.means(Sense.BREAK) else []
    return [] if any(each.name for each in following) else following


def _rest_of_clause(phrase: Phrase) -> list[Phrase]:
    """Up to the words that belong to the next name."""
    rest: list[Phrase] = []
    for each in phrase.clause_after():
        if each.name and each.name.fit is not Fit.NEAR:
            return rest[:-1] if rest and rest[-1].offers(*LEADS) else rest
        rest.append(each)
    return rest


def _may_be_word(listed: list[Mention], role: Role) -> bool:
    """As in "help with bill" and "rent for May"."""
    mention, phrase = listed[0], listed[0].phrase
    if listed[1:] or role is Role.OUT or mention.name.fit in (Fit.MARKED, Fit.SELF):
        return False
    if not phrase.senses or phrase.means(Sense.THIRD):
        return False
    if phrase.means(Sense.MONTH) and role is Role.ONLY:
        return True
    if mention.trail or mention.figure:
        return not (phrase.is_capitalised or phrase.means(Sense.NAMESAKE))
    return not (phrase.is_capitalised and mention.lead)


def _has_sure_lead(line: Line, mention: Mention, lead: Phrase, role: Role) -> bool:
    if role is Role.ONLY and any_offers(line.phrases, Sense.GIFT, Sense.HALF):
        return False
    # With another ending, the Russian for "with" means "from".
    if (
        role is Role.SHARES
        and mention.name.inflected
        and not lexicon.accompanies(mention.phrase.key)
    ):
        return False
    return not lead.before.offers(*AGAINST, Sense.WITH, Sense.LOADED)


def _surely_pay(listed: list[Mention]) -> bool:
    first, last = listed[0], listed[-1]
    is_denied = any_offers(first.first.clause_before()[:2], *AGAINST, Sense.ONLY)
    paid_a_part = any_offers(_rest_of_clause(last.last)[:2], Sense.OWN, Sense.TIP)
    is_repayment = any(each.name.inflected for each in listed) or last.last.after.means(Sense.ME)
    if is_denied or paid_a_part or is_repayment:
        return False
    has_comma = any(each.means(Sense.COMMA) for each in first.phrase.through(last.phrase))
    return all(each.figure for each in listed) or not has_comma


def _have_sure_figures(line: Line, first: Mention) -> bool:
    """One figure alone leaves open who has the rest, unless an @ gives it the help's meaning."""
    if first.first.before.offers(*LOADED):
        return False
    named = [each for each in line.phrases if each.name and each.name.fit is not Fit.NEAR]
    if named[1:] or (first.lead and first.lead.means(Sense.WITH)):
        return True
    is_exact = first.figure is not None and first.figure.is_a(Form.AMOUNT, Form.PERCENT)
    return is_exact and first.name.fit is Fit.MARKED and not first.phrase.after.means(Sense.PLUS)


def _surely_share(line: Line, listed: list[Mention]) -> bool:
    """No word gives them a role, so all depends on how like a bare list of names they look."""
    first, last = listed[0], listed[-1]
    before, after = first.phrase.previous(Sense.ARTICLE), last.phrase.after
    earlier = [] if before.taken else first.phrase.clause_before()
    if any_offers(earlier, *AGAINST, Sense.ONLY, Sense.LOADED) or before.offers(*_PREPOSITIONS):
        return False
    if before.means(Sense.COMMA) and before.before.name:
        return False  # it may go on with the list before it
    ends_item = line.is_item and before.figure and after.means(Sense.EDGE)
    has_self = listed[1:] and any(each.name.fit is Fit.SELF for each in listed)
    if has_self or (ends_item and _are_spelt_right(listed)):
        return True
    if before.offers(Sense.AND, Sense.PLUS, Sense.FILLER, Sense.GIFT):
        return False
    if any_offers(next_clause(last.phrase), *AGAINST) or any(m.name.inflected for m in listed):
        return False
    if line.is_item and _heads_or_ends_item(first, after):
        return True
    if not (is_plain(line, before, after_name=False) and is_plain(line, after, after_name=True)):
        return False
    if first.name.fit is Fit.MARKED:
        return True
    if line.is_proper(before) and before.is_unknown:
        return False  # it may be the end of a place's name
    return bool(listed[1:]) or _is_name_beside_amount(first)


def _are_spelt_right(listed: list[Mention]) -> bool:
    """In any case but the one that would mean "with"."""
    return all(
        each.name.fit is Fit.EXACT
        and not (each.name.inflected and lexicon.accompanies(each.phrase.key))
        for each in listed
    )


def _is_name_beside_amount(mention: Mention) -> bool:
    """`60 Bob` and `60 Bob taxi` name Bob. `60 cat toys` and `60 Tim Hortons` may name nobody."""
    phrase = mention.phrase
    before, after = phrase.before, phrase.after
    is_beside = before.figure or (before.means(Sense.EDGE) and after.figure)
    stands_out = phrase.is_capitalised and after.means(Sense.THING) and not after.is_capitalised
    return bool(is_beside) and mention.name.fit is Fit.EXACT and (stands_out or not after.is_word)


def _heads_or_ends_item(mention: Mention, after: Phrase) -> bool:
    """`bob pizza 12` and `pizza 12 bob` name Bob. `cat toys 5` and `Tim Hortons 9` may not."""
    phrase, fit = mention.phrase, mention.name.fit
    if fit not in (Fit.EXACT, Fit.SELF):
        return fit is Fit.MARKED
    stands_out = phrase.is_capitalised and (after.means(Sense.THING) or not after.is_capitalised)
    leads = phrase.before.means(Sense.EDGE) and after.means(Sense.THING) and not phrase.senses
    return (stands_out or leads or not after.is_word) and not phrase.before.is_unknown
