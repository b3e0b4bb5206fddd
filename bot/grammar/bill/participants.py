"""The cast of a bill: who pays, who shares and who is out, as its line names them."""

from collections import defaultdict

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.drafts.draft import Draft
from bot.grammar.bill import mentions, roles, shares
from bot.grammar.bill.mentions import Mention, Role
from bot.grammar.engine import lexicon
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, quoted, take
from bot.grammar.values import people
from core.splits import Part

Cast = dict[Role, dict[int, Mention]]
SHARING = (Role.SHARES, Role.AMONG_ALL, Role.ONLY)


def cast_of(line: Line) -> Cast:
    cast: Cast = defaultdict(dict)
    for listed in mentions.lists(line):
        role = roles.role_of(line, listed)
        for mention in listed if role is not Role.NOTE else ():
            member = _member(line, mention, role)
            if member is not None:
                cast[role][member] = _merged(line, member, cast[role].get(member), mention)
                take(*mention.first.through(mention.last))
        if listed[0].phrase.taken:  # then so are the commas and the "and"
            take(*(each for each in listed[0].phrase.through(listed[-1].phrase) if not each.name))
    return cast


def sharing(line: Line, cast: Cast) -> dict[int, Mention]:
    named: dict[int, Mention] = {}
    for role in SHARING:
        for member, mention in cast[role].items():
            named[member] = _merged(line, member, named.get(member), mention)
    if both := named.keys() & cast[Role.OUT].keys():
        raise Misread(_("{name} is named twice.", name=line.roster.name(min(both))))
    return named


def payers(line: Line, draft: Draft, paying: dict[int, Mention]) -> tuple[Part, ...]:
    """In `60, Bob paid 40` the sender presumably paid the other 20, but that takes a tap."""
    parts = shares.parts(line, draft, paying)
    mention = next(iter(paying.values()), None)
    if (
        mention
        and mention.trail
        and shares.leave_rest(draft, parts)
        and line.roster.sender not in parts
    ):
        line.confirm(quoted(*mention.first.through(mention.last)))
        parts[line.roster.sender] = Part(line.roster.sender)
    elif len({each.trail for each in paying.values() if each.trail and not each.figure}) > 1:
        line.confirm(quoted(*(each.phrase for each in paying.values())))
    return tuple(parts.values()) or (Part(line.roster.sender),)


def check_unnamed(line: Line, cast: Cast) -> None:
    """Words such as "he paid" and "didn't drink" are about someone, and we don't know whom."""
    for phrase in line.phrases:
        is_third_person = phrase.means(Sense.BY) and lexicon.conjugates(line.language)
        paid = phrase.offers(Sense.PAID) and (is_third_person or phrase.before.offers(Sense.THIRD))
        unclaimed = phrase.offers(Sense.ABSENT) and not cast[Role.OUT]
        if (paid and not cast[Role.PAYS]) or unclaimed or phrase.offers(Sense.SOME):
            line.confirm(quoted(phrase))


def _member(line: Line, mention: Mention, role: Role) -> int | None:
    """Whom a name means, if anyone. In `-Zed` and `Zed=5`, the word can only be a name."""
    is_surely_name = mention.has_sign or (mention.lead and mention.lead.means(Sense.DASH))
    resolve = people.resolve if is_surely_name else people.resolve_if_any
    return resolve(line, mention.phrase, may_add=role is not Role.OUT)


def _merged(line: Line, member: int, one: Mention | None, other: Mention) -> Mention:
    """Someone may be listed first, and given a figure later."""
    if one and bool(one.figure) == bool(other.figure) and other.name.fit is not Fit.SELF:
        raise Misread(_("{name} is named twice.", name=line.roster.name(member)))
    return one if one and one.figure else other
