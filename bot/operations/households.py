"""Standing weights, and couples who settle as one purse. Neither moves any money."""

from dataclasses import replace
from fractions import Fraction

from bot.groups.group import Group
from bot.operations import rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core.ledger import HasLeftError
from core.splits import FIGURE_SCALE

MAX_WEIGHT = 100


async def set_weight(actor: Actor, member: int, weight: Fraction) -> None:
    await rules.may_move_money(actor)
    _require_present(actor.group, member)
    if not 0 <= weight <= MAX_WEIGHT or (100 * weight).denominator > 1:
        raise Denied(Reason.BAD_WEIGHT, limit=MAX_WEIGHT)
    scaled = int(weight * FIGURE_SCALE)
    actor.group.put(replace(actor.group.members[member], weight=scaled, weight_from=None))


def unite(actor: Actor, member: int, partner: int) -> bool:
    """`member` agrees, and a partner who is a guest needs no asking. Returns whether both have."""
    group = actor.group
    check_couple(actor, member, partner)
    if partner not in group.purse(member):
        _set_partner(group, member, partner)
        if group.members[partner].is_guest:
            _set_partner(group, partner, member)
    return partner in group.purse(member)


def check_couple(actor: Actor, member: int, partner: int) -> None:
    rules.may_speak_for(actor, member)
    if member == partner:
        raise Denied(Reason.SAME_PERSON, name=member)
    for each in () if partner in actor.group.purse(member) else (member, partner):
        _require_present(actor.group, each)
        if actor.group.purse(each)[1:]:
            raise Denied(Reason.HAS_PARTNER, name=each)


def accept(actor: Actor, asking: int, asked: int) -> None:
    """The offer may have been withdrawn since its button was made."""
    if asking not in actor.group.members or actor.group.members[asking].partner != asked:
        raise Denied(Reason.OUTDATED)
    unite(actor, asked, asking)


def part(actor: Actor, member: int) -> tuple[int, ...]:
    """Returns the couple, or just the member if they had only offered."""
    group, couple = actor.group, actor.group.purse(member)
    rules.may_part(actor, member)
    if not (couple[1:] or group.members[member].partner):
        raise Denied(Reason.NO_PARTNER, name=member)
    for account in (account for each in couple for account in group.accounts_of(each)):
        _set_partner(group, account, None)
    return couple


def _set_partner(group: Group, member: int, partner: int | None) -> None:
    """If Bob was with Cat and now names Dan, Cat is single again."""
    purses, old = group.purses(), group.members[member].partner
    if old and old != partner and group.members[old].partner == member:
        group.put(replace(group.members[old], partner=None))
    group.put(replace(group.members[member], partner=partner))
    if group.purses() != purses:
        group.ledger.outdate_plans()


def _require_present(group: Group, member: int) -> None:
    if member in group.ledger.left:
        raise HasLeftError(member)
