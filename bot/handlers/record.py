"""The commands that make entries from their words."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from bot.confirming import with_leavers
from bot.drafts import Draft
from bot.errors import NoAmount, Prompt
from bot.grammar import people, readings
from bot.grammar.exploring import Reading
from bot.handlers import receipts
from bot.i18n import _
from bot.operations import claiming, correcting, membership
from bot.operations.denials import Undecided
from bot.replies import Reply
from bot.request import Request
from bot.wording import refusals, reports
from core.entries import Kind


async def record(request: Request) -> Reply:
    """A message stands for its entries. So an edit of it corrects them, and makes no others."""
    assert request.trace is not None
    group, trace = request.group, request.trace
    is_new = group.member_for(request.command.sender.user_id) is None
    guest = people.guest_claimed(request.line) if is_new else None
    old = await request.history.all_current(trace.entries)
    earlier = [Draft.of(stored.entry) for stored in old]
    reading = await asyncio.to_thread(readings.meant, group, request.command, earlier)
    if guest:
        membership.take_over(request.actor, guest)
    before = list(zip(old, trace.drafts or earlier, strict=True))
    try:
        made, dropped = await with_leavers(
            request, partial(correcting.revise, request.actor, before, reading.drafts)
        )
    except Undecided as undecided:
        raise readings.which(group, reading, undecided, refusals.cause(group, undecided)) from None
    claiming.forget(group, request.command.photo)
    _remember(request, reading, [each.draft for each in made])
    request.made(*(each.entry for each in made))
    if len(group.present()) == 1 and made[0].changed and made[0].entry.kind is Kind.EXPENSE:
        request.hints.append(
            _("You are the only member so far. Others can /join, or /add a guest.")
        )
    request.hints += [Markup(hint) for hint in reading.hints if made[0].changed]
    return reports.outcomes(group, made, dropped)


async def split(request: Request) -> Reply:
    assert request.trace is not None
    if receipts.RESULT in request.command.answers:
        return await receipts.finish(request)
    if drafted := receipts.retotal(request):
        return drafted
    typed = request.command
    command = request.command = receipts.with_photo(request)
    is_sent = typed.photo or (typed.replied and typed.replied.photo)
    may_scan = is_sent and command.name == "split" and not request.trace.entries
    if not (command.words or may_scan):
        question = _("How much was it, and what for? Reply to me with, say, <code>60 pizza</code>")
        raise Prompt(Markup("/{} ({}): {}").format(command.name, command.sender.name, question))
    try:
        return await record(request)
    except NoAmount:
        if not may_scan:
            raise
    return await receipts.begin(request)


def _remember(request: Request, reading: Reading, drafts: Sequence[Draft]) -> None:
    """How the words were read, so that an edit reads those that it leaves in the same way."""
    assert request.trace is not None
    answers = people.settled(request.group, reading.answers)
    request.trace = replace(request.trace, drafts=tuple(drafts), answers=answers)
