"""Whether the role that a line gives some people is sure, or takes a tap.

It is sure only if we know all the words that it rests on. Read the tables from the bottom up:
`_ROLE` hands each kind of case on to a table of its own.
"""

from bot.grammar.bill.mentions import Naming, Role
from bot.grammar.bill.neighbours import LOADED, is_plain
from bot.grammar.engine import lexicon
from bot.grammar.engine.lexicon import AGAINST, Sense
from bot.grammar.engine.phrases import Fit, Form, any_offers
from bot.grammar.engine.rules import Rule, Table, otherwise

SURE, DOUBT = True, False

_Rules = Table[Naming, bool]


def is_sure(naming: Naming) -> bool:
    return _ROLE.first(naming)


def _is_denied_or_only(it: Naming) -> bool:
    return any_offers(it.first.first.clause_before()[:2], *AGAINST, Sense.ONLY)


def _paid_a_part(it: Naming) -> bool:
    return any_offers(it.rest_of_clause()[:2], Sense.OWN, Sense.TIP)


def _may_be_repayment(it: Naming) -> bool:
    return any(each.name.inflected for each in it.listed) or it.last.last.after.means(Sense.ME)


def _may_be_two_clauses(it: Naming) -> bool:
    has_comma = any(each.means(Sense.COMMA) for each in it.name.through(it.last.phrase))
    return has_comma and not all(each.figure for each in it.listed)


_PAYERS = _Rules(
    "Sure payers",
    Rule("a denial comes before", "60 only dinner Bob paid", _is_denied_or_only, DOUBT),
    Rule("they paid only a part", "60 Bob paid tip", _paid_a_part, DOUBT),
    Rule("it may be a repayment", "60 Bob paid me", _may_be_repayment, DOUBT),
    Rule("a comma parts them", "60 by Bob, Cat", _may_be_two_clauses, DOUBT),
    Rule("they paid", "60 Bob paid", otherwise, SURE),
)


def _has_company(it: Naming) -> bool:
    named = [each for each in it.line.phrases if each.name and each.name.fit is not Fit.NEAR]
    return bool(named[1:]) or it.is_led_by(Sense.WITH)


def _is_as_in_the_help(it: Naming) -> bool:
    is_exact = it.first.figure is not None and it.first.figure.is_a(Form.AMOUNT, Form.PERCENT)
    return is_exact and it.fit is Fit.MARKED and not it.name.after.means(Sense.PLUS)


_FIGURES = _Rules(
    "Sure figures",
    Rule(
        "a loaded word comes before",
        "60 half Bob 20",
        lambda it: it.first.first.before.offers(*LOADED),
        DOUBT,
    ),
    Rule("others are named too", "60 Bob 20 Cat 40", _has_company, SURE),
    Rule("an @ and a sum", "60 @bob 20", _is_as_in_the_help, SURE),
    Rule("nobody is named for the rest", "60 Bob 20", otherwise, DOUBT),
)


def _is_gift_or_part(it: Naming) -> bool:
    return it.role is Role.ONLY and any_offers(it.line.phrases, Sense.GIFT, Sense.HALF)


def _has_wrong_ending(it: Naming) -> bool:
    """With another ending on the name, the Russian for "with" means "from"."""
    is_inflected = it.role is Role.SHARES and it.first.name.inflected
    return is_inflected and not lexicon.accompanies(it.name.key)


def _is_turned_round(it: Naming) -> bool:
    return it.first.first.before.offers(*AGAINST, Sense.WITH, Sense.LOADED)


_LEADS = _Rules(
    "Sure lead",
    Rule("a gift is not shared by whom it is for", "60 gift for Bob", _is_gift_or_part, DOUBT),
    Rule("the name's ending does not fit", "60 с Оли", _has_wrong_ending, DOUBT),
    Rule("a word before turns it round", "60 not only Bob", _is_turned_round, DOUBT),
    Rule("the lead says it", "60 without Bob", otherwise, SURE),
)


def _follows_a_qualifier(it: Naming) -> bool:
    earlier = [] if it.before.taken else it.name.clause_before()
    is_of_a_preposition = it.before.offers(Sense.FROM, Sense.TO, Sense.ABOUT)
    return any_offers(earlier, *AGAINST, Sense.ONLY, Sense.LOADED) or is_of_a_preposition


def _may_go_on_with_a_list(it: Naming) -> bool:
    return it.before.means(Sense.COMMA) and it.before.before.name is not None


def _includes_me(it: Naming) -> bool:
    return not it.is_single and any(each.name.fit is Fit.SELF for each in it.listed)


def _ends_an_item(it: Naming) -> bool:
    """Its names must be spelt right, in any case but the one that would mean "with"."""
    is_placed = it.line.is_item and it.before.figure and it.after.means(Sense.EDGE)
    return bool(is_placed) and all(
        each.name.fit is Fit.EXACT
        and not (each.name.inflected and lexicon.accompanies(each.phrase.key))
        for each in it.listed
    )


def _is_tacked_on(it: Naming) -> bool:
    return it.before.offers(Sense.AND, Sense.PLUS, Sense.FILLER, Sense.GIFT)


def _stands_out_on_an_item(it: Naming) -> bool:
    """`bob pizza 12` and `pizza Bob 12` name Bob. `cat toys 5` and `Tim Hortons 9` may not."""
    if not it.line.is_item or it.fit not in (Fit.EXACT, Fit.SELF):
        return it.line.is_item and it.fit is Fit.MARKED
    name, is_before_thing = it.name, it.after.means(Sense.THING)
    stands_out = name.is_capitalised and (is_before_thing or not it.after.is_capitalised)
    leads = name.before.means(Sense.EDGE) and is_before_thing and not name.senses
    return (stands_out or leads or not it.after.is_word) and not name.before.is_unknown


def _has_odd_neighbour(it: Naming) -> bool:
    return not (
        is_plain(it.line, it.before, after_name=False)
        and is_plain(it.line, it.after, after_name=True)
    )


def _may_end_a_proper_name(it: Naming) -> bool:
    return it.line.is_proper(it.before) and it.before.is_unknown


def _is_beside_the_amount(it: Naming) -> bool:
    """`60 Bob` and `60 Bob taxi` name Bob. `60 cat toys` and `60 Tim Hortons` may name nobody."""
    name, after = it.name, it.after
    is_beside = name.before.figure or (name.before.means(Sense.EDGE) and after.figure)
    stands_out = name.is_capitalised and after.means(Sense.THING) and not after.is_capitalised
    return bool(is_beside) and it.fit is Fit.EXACT and (stands_out or not after.is_word)


_BARE_NAMES = _Rules(
    "Sure sharers",
    Rule("a qualifier comes before", "60 flowers from Bob", _follows_a_qualifier, DOUBT),
    Rule("it may go on with a list", "60 without Cat, Bob napped", _may_go_on_with_a_list, DOUBT),
    Rule("I am among them", "60 Bob and me", _includes_me, SURE),
    Rule("it ends an item", "pub | tea 5 bob | pie 4", _ends_an_item, SURE),
    Rule("it is tacked on", "60 pizza and Bob", _is_tacked_on, DOUBT),
    Rule(
        "a denial follows",
        "60 @bob (not drinking)",
        lambda it: any_offers(it.next_clause(), *AGAINST),
        DOUBT,
    ),
    Rule(
        "a name is inflected", "60 Оле", lambda it: any(e.name.inflected for e in it.listed), DOUBT
    ),
    Rule("it stands out on an item", "pub | bob pizza 12 | pie 4", _stands_out_on_an_item, SURE),
    Rule("a neighbour is not plain", "60 @bob flaked", _has_odd_neighbour, DOUBT),
    Rule("it has an @", "60 @bob", lambda it: it.fit is Fit.MARKED, SURE),
    Rule("it may end a place's name", "60 Chez Bob", _may_end_a_proper_name, DOUBT),
    Rule("there are several", "60 pizza Bob Cat", lambda it: not it.is_single, SURE),
    Rule("it is beside the amount", "60 Bob taxi", _is_beside_the_amount, SURE),
    Rule("it may be no name", "60 Tim Hortons", otherwise, DOUBT),
)


def _is_beside_everyone(it: Naming) -> bool:
    names_all = any_offers(it.line.phrases, Sense.EVERYONE, Sense.REST)
    return names_all and it.role in (Role.SHARES, Role.ONLY)


def _has_sign(it: Naming) -> bool:
    return any(each.has_sign for each in it.listed) or it.is_led_by(Sense.DASH)


def _is_also_a_word(it: Naming) -> bool:
    """As Bill and May are. Nobody writes "without" before such a word and means the word."""
    is_a_word = it.is_single and bool(it.name.senses) and not it.name.means(Sense.THIRD)
    return is_a_word and it.role is not Role.OUT and it.fit not in (Fit.MARKED, Fit.SELF)


def _may_be_a_month(it: Naming) -> bool:
    return _is_also_a_word(it) and it.name.means(Sense.MONTH) and it.role is Role.ONLY


def _may_be_that_word(it: Naming) -> bool:
    if it.first.trail or it.first.figure:
        is_used_as_name = it.name.is_capitalised or it.name.means(Sense.NAMESAKE)
    else:
        is_used_as_name = it.name.is_capitalised and it.first.lead is not None
    return _is_also_a_word(it) and not is_used_as_name


def _has_sure_trail(it: Naming) -> bool:
    is_denied = any_offers(it.name.clause_before(), *AGAINST)
    return it.last.trail is not None and it.role is not Role.SHARES and not is_denied


_ROLE = _Rules(
    "Sure role",
    Rule(
        "a possessive",
        "60 Bob's pizza",
        lambda it: any(e.name.possessive for e in it.listed),
        DOUBT,
    ),
    Rule("everyone is named too", "60 everyone with Bob", _is_beside_everyone, DOUBT),
    Rule("a sign leaves no doubt", "60 Bob=20", _has_sign, SURE),
    Rule("it may be a month", "60 rent for May", _may_be_a_month, DOUBT),
    Rule("it may be an ordinary word", "60 help with bill", _may_be_that_word, DOUBT),
    Rule(
        "a loaded word follows",
        "60 with Bob half",
        lambda it: any_offers(it.rest_of_clause(), *LOADED),
        DOUBT,
    ),
    Rule("they paid", "60 Bob paid", lambda it: it.role is Role.PAYS, _PAYERS),
    Rule("they have figures", "60 @bob 20", lambda it: it.first.figure or it.last.figure, _FIGURES),
    Rule("a word leads up to them", "60 with Bob", lambda it: it.first.lead, _LEADS),
    Rule("a word after them says it", "60 Bob absent", _has_sure_trail, SURE),
    Rule("a word after them only hints", "60 Bob owes", lambda it: it.last.trail, DOUBT),
    Rule("no word gives them a role", "60 Bob", otherwise, _BARE_NAMES),
)
