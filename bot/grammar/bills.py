"""The line of a split: `60 dinner with Bob, Cat paid`, or `60 @bob=2x @cat+6 -me by @dan`."""

from collections import defaultdict
from dataclasses import replace

from bot.drafts import Draft
from bot.errors import Misread
from bot.grammar import lexicon, mentions, notes, people, prices, roles, scanning, shares
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.mentions import Mention, Role
from bot.grammar.phrases import Fit, quoted, take
from bot.i18n import _
from core.entries import Kind
from core.splits import Bill, Part

_Cast = dict[Role, dict[int, Mention]]
_SHARING = (Role.SHARES, Role.AMONG_ALL, Role.ONLY)


def bill(line: Line) -> list[Draft]:
    scanning.scan(line)
    cast = _cast(line)
    named = _named(line, cast)
    terms = _terms(line, cast, named)
    heads = len({part.member for part in terms.sharers})
    figures = [each.figure for each in (*named.values(), *cast[Role.PAYS].values()) if each.figure]
    take(*figures)
    if figures and not prices.free_figures(line):
        draft = shares.added_up(line, cast[Role.PAYS], named)
    else:
        draft = prices.take_price(line, Kind.EXPENSE, heads)
    prices.check_heads(line, heads)
    _check_unnamed(line, cast)
    own = shares.parts(line, draft, named)
    parts = tuple(own.get(part.member, part) for part in terms.named)
    terms = replace(terms, payers=_payers(line, draft, cast[Role.PAYS]), named=parts)
    return [replace(draft, bill=terms, note=notes.note(line))]


def refund(line: Line) -> list[Draft]:
    (draft,) = bill(line)
    original = draft.original and replace(draft.original, amount=-abs(draft.original.amount))
    return [replace(draft, amount=-abs(draft.money.amount), original=original)]


def _cast(line: Line) -> _Cast:
    cast: _Cast = defaultdict(dict)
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


def _member(line: Line, mention: Mention, role: Role) -> int | None:
    """After a minus or before an =, a word can only be meant as a name."""
    is_surely_name = mention.has_sign or (mention.lead and mention.lead.means(Sense.DASH))
    resolve = people.resolve if is_surely_name else people.resolve_if_any
    return resolve(line, mention.phrase, may_add=role is not Role.OUT)


def _merged(line: Line, member: int, one: Mention | None, other: Mention) -> Mention:
    """Someone may be listed first, and given a figure later."""
    if one and bool(one.figure) == bool(other.figure) and other.name.fit is not Fit.SELF:
        raise Misread(_("{name} is named twice.", name=line.roster.name(member)))
    return one if one and one.figure else other


def _named(line: Line, cast: _Cast) -> dict[int, Mention]:
    named: dict[int, Mention] = {}
    for role in _SHARING:
        for member, mention in cast[role].items():
            named[member] = _merged(line, member, named.get(member), mention)
    if both := named.keys() & cast[Role.OUT].keys():
        raise Misread(_("{name} is named twice.", name=line.roster.name(min(both))))
    return named


def _terms(line: Line, cast: _Cast, named: dict[int, Mention]) -> Bill:
    """Who shares, as yet evenly. An edit keeps the ticks, and who "everyone" was."""
    sender, owner = line.roster.sender, line.roster.owner
    old = (line.earlier and line.earlier.bill) or Bill((), ())
    out, left_out = set(map(owner, cast[Role.OUT])), None
    is_for_all = cast[Role.AMONG_ALL] or not (named.keys() - {sender} or cast[Role.ONLY])
    if not is_for_all:
        with_sender = [sender] if cast[Role.SHARES] and sender not in out else []
        sharers = {*with_sender, *named, *_sharing_payers(line, cast, named)}
    elif (implied := _implied(line, cast)) == Role.ONLY:
        sharers = {sender}
    else:
        everyone = old.everyone or line.roster.everyone()
        out |= {sender} if implied == Role.OUT else set()
        left_out = tuple(member for member in everyone if owner(member) in out)
        sharers = {*everyone, *named} - {*left_out}
    return replace(old, named=tuple(map(Part, sorted(sharers))), left_out=left_out)


def _implied(line: Line, cast: _Cast) -> str:
    """The sender's role, where words hint at it without a name: "not drinking", "my ticket"."""
    others_paid = cast[Role.PAYS].keys() - {line.roster.sender}
    has_names, is_remark = any(cast[role] for role in (Role.OUT, *_SHARING)), False
    for phrase in line.phrases:
        if others_paid and phrase.offers(Sense.MY):
            return line.choose("my", [Role.ONLY, Role.SHARES], quoted(phrase, phrase.after))
        is_remark = is_remark or phrase.means(Sense.COMMA, Sense.NEW_LINE)
        is_vague = not phrase.after.means(Sense.THING, Sense.TIP, Sense.FEE, Sense.INCLUDED)
        denies = phrase.offers(Sense.NOT, Sense.WITHOUT) and is_remark and is_vague
        if (denies or phrase.offers(Sense.REST)) and not has_names:
            return line.choose(f"sender {phrase.key}", [Role.SHARES, Role.OUT], quoted(phrase))
    return Role.SHARES


def _sharing_payers(line: Line, cast: _Cast, named: dict[int, Mention]) -> list[int]:
    """In "with Cat, Bob paid" Bob was probably there too. The help's "by" leaves him out."""
    payers = [
        member
        for member, mention in cast[Role.PAYS].items()
        if member not in (*named, *cast[Role.OUT], line.roster.sender)
        and not (mention.lead and mention.lead.key == "by")
    ]
    if not payers or line.is_of_first_release or (cast[Role.ONLY] and len(named) == 1):
        return []
    cause = _("Is {name} in or out?", name=line.roster.name(payers[0]))
    return payers if line.choose("payer", ["in", "out"], cause) == "in" else []


def _payers(line: Line, draft: Draft, paying: dict[int, Mention]) -> tuple[Part, ...]:
    """Where the figures of others leave a rest, it was presumably the sender who paid it."""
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


def _check_unnamed(line: Line, cast: _Cast) -> None:
    """Words such as "he paid" and "didn't drink" are about someone, and we don't know whom."""
    for phrase in line.phrases:
        is_third_person = phrase.means(Sense.BY) and lexicon.conjugates(line.language)
        paid = phrase.offers(Sense.PAID) and (is_third_person or phrase.before.offers(Sense.THIRD))
        unclaimed = phrase.offers(Sense.ABSENT) and not cast[Role.OUT]
        if (paid and not cast[Role.PAYS]) or unclaimed or phrase.offers(Sense.SOME):
            line.confirm(quoted(phrase))
