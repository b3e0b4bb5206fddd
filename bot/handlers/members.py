"""/join, /members, /leave, /add, /rename and /remove."""

import asyncio
from dataclasses import replace

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.frontend.request import Request
from bot.grammar import readings
from bot.grammar.commands import command_names
from bot.grammar.values import people
from bot.operations import membership, rules, scheduling
from bot.operations.membership import Left
from bot.wording import leaving, schedules
from bot.wording.layout import names
from bot.wording.people import roll


async def join(request: Request) -> Reply:
    group, named = request.group, people.leading_name(request.line)
    names_guest = (
        named and named.name and any(group.members[m].is_guest for m in named.name.members)
    )
    if request.line.take_keyword("as") or names_guest:
        membership.take_over(request.actor, people.guest_named(request.line))
        return Reply()
    if guest := people.guest_claimed(request.line):
        membership.take_over(request.actor, guest)
        return Reply()
    joined = membership.join(request.actor)
    me = rules.member(request.actor)
    if not joined:
        return Reply(_("{name} is already a member.", name=group.name(me)))
    imported = [each.id for each in group.present() if each.is_guest and each.imported_as]
    if imported and me not in group.ledger.heirs.values():
        hint = _(
            "Are you one of {names}? Send <code>/join as Name</code>.", names=names(group, imported)
        )
        request.hints.append(hint)
    return Reply()


async def members(request: Request) -> Reply:
    request.actor.member()  # so that a guest's owner sees their own name
    return roll(request.group)


async def leave(request: Request) -> Reply:
    request.line.take_keyword("me")
    alone = bool(request.line.take_keyword("alone"))
    if people.leading_name(request.line):
        raise Refusal(_("/leave is for yourself. For someone else, there is /remove."))
    request.line.finish()
    return await _left(request, await membership.leave(request.actor, alone=alone))


async def remove(request: Request) -> Reply:
    alone, member = bool(request.line.take_keyword("alone")), _named(request)
    request.line.finish()
    return await _left(request, await membership.remove(request.actor, member, alone=alone))


async def release(request: Request, number: int) -> Reply:
    return leaving.left(request.group, await membership.release(request.actor, number))


async def remove_button(request: Request, member: int) -> Reply:
    outcome = await membership.remove(request.actor, request.existing(member))
    return replace(await _left(request, outcome), spends_buttons=True)


async def add(request: Request) -> Reply:
    tapped = [word.person for word in request.line.words if word.person]
    if tapped:
        raise Refusal(_("{name} is on Telegram, and can /join.", name=tapped[0].name))
    guests = people.take_new_names(request.line)
    if not guests:
        raise Misread(_("What is the guest's name?"))
    if not guests[1:] and command_names.has_amount(request.command):
        await asyncio.to_thread(_ask_if_bill, request, guests[0])
    membership.add_guests(request.actor, guests)
    return Reply()


async def rename(request: Request) -> Reply:
    group, line, guest = request.group, request.line, _named(request)
    line.drop(word for word in line.words[:1] if word.text in ("to", "as", "=", ","))
    if not line.words:
        raise Misread(_("What is the guest's name?"))
    old = group.name(guest)
    membership.rename_guest(request.actor, guest, line.take_rest())
    return Reply(_("{old} is now called {new}.", old=old, new=group.name(guest)))


def _ask_if_bill(request: Request, name: str) -> None:
    """People guess that `/add pizza 60` adds a bill. A tap on one of those makes it a /split."""
    if found := readings.likeliest(request.group, request.command, ["split"]):
        question = readings.offer(request.group, found, _("Is that a bill, or a guest's name?"))
        labels = {**question.labels, "guest": _("Add {name} as a guest", name=name)}
        request.line.ask(question.key, question.cause, labels)


def _named(request: Request) -> int:
    if (member := people.take_person(request.line)) is None:
        raise Misread(_("Who? Name them, or reply to their message."))
    return member


async def _left(request: Request, outcome: Left) -> Reply:
    request.made(outcome.entry)
    reply = leaving.left(request.group, outcome)
    return schedules.held_up(request.group, reply, await scheduling.templates(request.actor))
