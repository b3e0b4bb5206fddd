"""/join, /members, /leave, /add, /rename and /remove."""

from dataclasses import replace

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.conversation.questions import Question, choices
from bot.conversation.replies import Reply
from bot.frontend import guest_claim
from bot.grammar import readings
from bot.grammar.commands import command_names
from bot.grammar.engine.line import Line
from bot.grammar.values import people
from bot.handlers.request import ChatRequest
from bot.operations import membership, rules, scheduling
from bot.operations.membership import Left
from bot.wording import leaving, schedules
from bot.wording.layout import names
from bot.wording.people import roll


async def join(request: ChatRequest) -> Reply:
    """The reply has no words of its own for what happens: every reply tells who has joined."""
    group, line = request.group, Line(request.before, request.command)
    named = people.leading_name(line)
    is_guest = named and named.name and any(group.members[m].is_guest for m in named.name.members)
    if line.take_keyword("as") or is_guest:
        if not guest_claim.is_as_picked(request):
            membership.take_over(request.actor, people.guest_named(line))
        return Reply()
    if not (named or request.line.take_keyword("me")):
        request.mention_unread()
    guest_claim.ask(request)  # even a member, who may have been added as a guest since
    membership.join(request.actor)
    me = rules.member(request.actor)
    if not group.unsaved and request.before.member_for(request.person.user_id):
        return Reply(_("{name} is already a member.", name=group.name(me)))
    imported = [each.id for each in group.present() if each.is_guest and each.imported_as]
    if imported and me not in group.ledger.heirs.values():
        hint = _(
            "Are you one of {names}? Send <code>/join as Name</code>.", names=names(group, imported)
        )
        request.hints.append(hint)
    return Reply()


async def members(request: ChatRequest) -> Reply:
    request.mention_unread()
    return roll(request.group)


async def leave(request: ChatRequest) -> Reply:
    request.line.take_keyword("me")
    alone = bool(request.line.take_keyword("alone"))
    if people.leading_name(request.line):
        raise Refusal(_("/leave is for yourself. For someone else, there is /remove."))
    request.line.finish()
    return await _left(request, await membership.leave(request.actor, alone=alone))


async def remove(request: ChatRequest) -> Reply:
    alone, member = bool(request.line.take_keyword("alone")), _named(request)
    request.line.finish()
    return await _left(request, await membership.remove(request.actor, member, alone=alone))


async def release(request: ChatRequest, number: int) -> Reply:
    return leaving.left(request.group, await membership.release(request.actor, number))


async def remove_button(request: ChatRequest, member: int) -> Reply:
    outcome = await membership.remove(request.actor, request.existing(member))
    return replace(await _left(request, outcome), spends_buttons=True)


async def add(request: ChatRequest) -> Reply:
    tapped = [word.person for word in request.line.words if word.person]
    if tapped:
        raise Refusal(_("{name} is on Telegram, and can /join.", name=tapped[0].name))
    guests = people.take_new_names(request.line)
    if not guests:
        raise Misread(_("What is the guest's name?"))
    if not guests[1:] and command_names.has_amount(request.command):
        await _ask_if_bill(request, guests[0])
    membership.add_guests(request.actor, guests)
    return Reply()


async def rename(request: ChatRequest) -> Reply:
    group, line, guest = request.group, request.line, _named(request)
    line.drop(word for word in line.words[:1] if word.text in ("to", "as", "=", ","))
    if not line.words:
        raise Misread(_("What is the guest's name?"))
    old = group.name(guest)
    membership.rename_guest(request.actor, guest, line.take_rest())
    return Reply(_("{old} is now called {new}.", old=old, new=group.name(guest)))


async def _ask_if_bill(request: ChatRequest, name: str) -> None:
    """People guess that `/add pizza 60` adds a bill. A tap on one of those makes it a /split."""
    if request.line.recall("add"):
        return
    if found := await request.read(readings.likeliest, request.before, request.command, ["split"]):
        bills = readings.offer(request.before, found, _("Is that a bill, or a guest's name?"))
        as_guest = choices("add", {"guest": _("Add {name} as a guest", name=name)})
        raise Question(bills.cause, [*bills.options, *as_guest])


def _named(request: ChatRequest) -> int:
    if (member := people.take_person(request.line)) is None:
        raise Misread(_("Who? Name them, or reply to their message."))
    return member


async def _left(request: ChatRequest, outcome: Left) -> Reply:
    request.made(outcome.entry)
    reply = leaving.left(request.group, outcome)
    return schedules.held_up(request.group, reply, await scheduling.templates(request.actor))
