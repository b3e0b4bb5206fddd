"""Members, guests, weights and couples."""

from bot.basics.errors import Question
from bot.basics.i18n import _
from bot.basics.text import one_line
from bot.conversation.command import AM_GUEST
from bot.conversation.replies import Reply
from bot.grammar.commands import fields
from bot.grammar.values import people as grammar
from bot.operations import households, membership, rules
from bot.web.visits import Done, Screen, Visit
from bot.wording import people as wording
from bot.wording.refusals import outdated


async def everyone(visit: Visit) -> Screen:
    remarks = {each.id: wording.remarks(visit.group, each) for each in visit.group.present()}
    return Screen("people", {"remarks": remarks, "weight": wording.figure})


async def join(visit: Visit) -> Done:
    claim_if_asked(visit)
    membership.join(visit.actor)
    return Done(Reply())


async def claim(visit: Visit) -> Done:
    if not visit.group.members[guest := visit.member()].is_guest:
        raise outdated()
    if not visit.text(AM_GUEST):
        name = visit.group.name(guest)
        cause = _("All that {name} owes and is owed becomes yours.", name=name)
        raise Question(cause, AM_GUEST, {"yes": _("Confirm")})
    membership.take_over(visit.actor, guest)
    return Done(Reply())


async def add_guest(visit: Visit) -> Done:
    membership.add_guests(visit.actor, [one_line(visit.text("name"))])
    return Done(Reply(), "people")


async def rename(visit: Visit) -> Done:
    group, guest = visit.group, visit.member()
    old = group.name(guest)
    membership.rename_guest(visit.actor, guest, one_line(visit.text("name")))
    return Done(Reply(_("{old} is now called {new}.", old=old, new=group.name(guest))), "people")


async def weigh(visit: Visit) -> Done:
    await households.set_weight(visit.actor, visit.member(), fields.figure(visit.text("weight")))
    return Done(Reply(wording.weighed(visit.group, visit.member())), "people")


async def together(visit: Visit) -> Done:
    me, partner = rules.member(visit.actor), visit.member()
    if households.unite(visit.actor, me, partner):
        return Done(wording.united(visit.group, me), "people")
    return Done(wording.proposed(visit.group, me, partner), "people")


async def apart(visit: Visit) -> Done:
    return Done(wording.parted(visit.group, households.part(visit.actor, visit.member())), "people")


def claim_if_asked(visit: Visit) -> None:
    """A newcomer whose name fits a guest must first say whether they are that guest."""
    if visit.me is None and (guest := grammar.guest_claimed(visit.line)):
        membership.take_over(visit.actor, guest)
