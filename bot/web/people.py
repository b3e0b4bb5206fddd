"""Members, guests, weights and couples."""

from bot.basics.i18n import _
from bot.basics.text import one_line
from bot.conversation.decisions import Decisions
from bot.conversation.questions import Option, Question
from bot.conversation.replies import Reply
from bot.frontend import guest_claim
from bot.grammar.commands import fields
from bot.operations import households, membership, offers, rules
from bot.web.visits import Done, Screen, Visit
from bot.wording import people as wording
from bot.wording.refusals import outdated


async def everyone(visit: Visit) -> Screen:
    remarks = {each.id: wording.remarks(visit.group, each) for each in visit.group.present()}
    offered = {member: await offers.on_member(visit.actor, member) for member in remarks}
    return Screen("people", {"remarks": remarks, "weight": wording.figure, "offered": offered})


async def join(visit: Visit) -> Done:
    membership.join(visit.actor)
    return Done(Reply())


async def claim(visit: Visit) -> Done:
    """Once it is confirmed, the guest is taken over on the way here, as before any change."""
    if guest_claim.is_as_picked(visit):
        return Done(Reply())
    if not visit.group.members[guest := visit.member()].is_guest:
        raise outdated()
    cause = _("All that {name} owes and is owed becomes yours.", name=visit.group.name(guest))
    raise Question(cause, [Option(_("Confirm"), Decisions(guest=guest))])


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
