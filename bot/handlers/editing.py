"""/edit, and the buttons that open an entry and change it."""

import asyncio
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.drafts.draft import Draft
from bot.frontend.leaver_confirmation import with_leavers
from bot.frontend.request import Request
from bot.grammar import readings
from bot.grammar.edit import edits
from bot.grammar.engine.line import Line
from bot.handlers import captions, entry_reference
from bot.operations import correcting, queries
from bot.operations.denials import Undecided
from bot.storage.history import Stored
from bot.wording import refusals, reports
from bot.wording.entries import headline, undo_button
from bot.wording.layout import lines
from core.entries import Entry

MADE = "made version"  # in the trace of an /edit
_BASE = "base version"  # beside it: the one that its words were read against
_READ = "read version"  # in a question that one has raised


async def edit(request: Request) -> Reply:
    assert request.trace is not None
    if drafted := await captions.amend(request):
        return drafted
    group, (number, words) = request.group, await entry_reference.of_edit(request)
    old = await correcting.editable(request.actor, number)
    if not words:
        request.hints.append(_how_to(old.first_version))
        return await open_entry(request, number)
    if request.command.answers.get(_READ, str(old.number)) != str(old.number):
        raise Refusal(_("#{number} has been restored or changed since.", number=old.first_version))
    answers = request.command.answers | {_READ: str(old.number)}
    request.command = replace(request.command, answers=answers)
    command = replace(request.command, words=words, replied=None)
    if await asyncio.to_thread(edits.asks_to_delete, Line(group, command)):
        cause = _("<code>/undo {number}</code> deletes it:", number=old.first_version)
        return Reply(lines(cause, headline(group, old)), [[undo_button(old)]])
    base = await _base(request, old)
    reading = await readings.of(group, command, [Draft.of(base)])
    if reading.drafts[1:]:
        raise Refusal(_("That message holds several commands. Send each one by itself."))
    try:
        outcome = await with_leavers(
            request, partial(correcting.correct, request.actor, old, reading.drafts[0])
        )
    except Undecided as undecided:
        raise readings.which(group, reading, undecided, refusals.cause(group, undecided)) from None
    if not outcome.changed:
        return Reply(
            lines(_("That would change nothing."), _how_to(old.first_version)), entries=(number,)
        )
    request.made(outcome.entry)
    versions = {MADE: str(outcome.entry.number), _BASE: str(base.number)}
    request.trace = replace(request.trace, answers=versions)
    return reports.edited(group, outcome)


async def revert(request: Request, version: int) -> Reply:
    outcome = await with_leavers(request, partial(correcting.revert, request.actor, version))
    return replace(reports.edited(request.group, outcome), spends_buttons=True)


async def open_entry(request: Request, number: int) -> Reply:
    return reports.opened(request.group, *await queries.opened(request.actor, number))


async def unfold(request: Request, number: int) -> Reply:
    return Reply(edit=await open_entry(request, number))


async def fold(request: Request, number: int) -> Reply:
    stored, versions = await queries.opened(request.actor, number)
    if stored.stands and stored.entry.money:
        return Reply(edit=reports.recorded(request.group, stored.entry))
    return Reply(edit=reports.opened(request.group, stored, versions))


async def tick(request: Request, number: int, member: int, ticked_in: int) -> Reply:
    change = partial(correcting.tick, request.actor, number, [member], ticked_in=bool(ticked_in))
    outcome = await with_leavers(request, change)
    reply = reports.opened(request.group, Stored(outcome.entry, None), [])
    if outcome.changed:
        changed = _("{name} changed who shares it.", name=request.command.sender.name)
        reply = replace(reply, text=lines(reply.text, changed))
    return Reply(edit=reply)


async def invert(request: Request, number: int) -> Reply:
    outcome = await with_leavers(request, partial(correcting.invert, request.actor, number))
    return Reply(edit=reports.outcomes(request.group, [outcome]))


async def _base(request: Request, old: Entry) -> Entry:
    """What the words change. If they replace an earlier /edit, that one is taken back first."""
    answers, history = request.command.answers, request.history
    made = await history.get(int(answers.get(MADE, 0)))
    before = await history.versions(made.entry, 1) if made and made.stands else []
    if not (made and before):
        return old
    base = (await history.get(int(answers.get(_BASE, 0))) or before[0]).entry
    if made.entry.number == old.number:
        return base
    if base == before[0].entry:
        change = partial(correcting.revert, request.actor, made.entry.number)
    else:
        change = partial(correcting.correct, request.actor, made.entry, Draft.of(base))
    outcome = await with_leavers(request, change)
    request.hints.append(_("Changed back: {entry}", entry=headline(request.group, outcome.entry)))
    return old


def _how_to(number: int) -> Markup:
    return _(
        "Say what changes: <code>/edit {number} 54</code>, <code>/edit {number} yesterday</code>, "
        "<code>/edit {number} without @bob</code> or <code>/edit {number} note taxi</code>.",
        number=number,
    )
