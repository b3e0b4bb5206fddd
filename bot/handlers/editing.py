"""/edit, and the buttons that open an entry and change it."""

import asyncio
import re
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from bot.confirming import with_leavers
from bot.drafts import Draft
from bot.errors import Misread, Refusal
from bot.grammar import cues, orders, readings
from bot.grammar.command import Word
from bot.handlers.pointing import replied_to
from bot.i18n import _
from bot.operations import correcting, looking, rules
from bot.operations.denials import Undecided
from bot.replies import Reply
from bot.request import Request
from bot.storage.history import Stored
from bot.wording import refusals, reports
from bot.wording.layout import lines

MADE = "made version"  # in the trace of an /edit
_READ = "read version"  # in a question that one has raised


async def edit(request: Request) -> Reply:
    assert request.trace is not None
    group, (number, words) = request.group, await _target(request)
    old = await correcting.editable(request.actor, number)
    if not words:
        request.hints.append(_how_to(old.first_version))
        return await open_entry(request, number)
    if orders.means_undo(words):
        raise Refusal(_("<code>/undo {number}</code> takes it back.", number=old.first_version))
    if request.command.answers.get(_READ, str(old.number)) != str(old.number):
        raise Refusal(_("#{number} has been restored or changed since.", number=old.first_version))
    answers = request.command.answers | {_READ: str(old.number)}
    request.command = replace(request.command, answers=answers)
    command = replace(request.command, words=words, replied=None)
    reading = await asyncio.to_thread(readings.meant, group, command, [Draft.of(old)])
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
    request.trace = replace(request.trace, answers={MADE: str(outcome.entry.number)})
    return reports.edited(group, outcome)


async def revert(request: Request, version: int) -> Reply:
    outcome = await with_leavers(request, partial(correcting.revert, request.actor, version))
    return replace(reports.edited(request.group, outcome), spends_buttons=True)


async def open_entry(request: Request, number: int) -> Reply:
    return reports.opened(request.group, *await looking.opened(request.actor, number))


async def unfold(request: Request, number: int) -> Reply:
    return Reply(edit=await open_entry(request, number))


async def fold(request: Request, number: int) -> Reply:
    stored, versions = await looking.opened(request.actor, number)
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


async def _target(request: Request) -> tuple[int, tuple[Word, ...]]:
    words, is_reply = request.command.words, request.command.replied is not None
    typed = re.fullmatch(r"([#№]?)(\d{1,12})[:,]?", words[0].text) if words else None
    if typed and (typed[1] or not is_reply):
        return int(typed[2]), words[1:]
    if not is_reply and (latest := await _latest(request)):
        return latest, words[1:]
    found = await request.history.all_current(await replied_to(request))
    if len(found) != 1:
        raise Misread(_("Reply to the entry, or give its number."))
    number = found[0].entry.first_version
    if typed and await _names_an_entry(request, int(typed[2]), number):
        return int(typed[2]), words[1:]
    return number, words


async def _latest(request: Request) -> int | None:
    """As in `/edit last 54`. In `/edit last Friday` it is the day's."""
    words = request.command.words
    if not cues.leading(words[:1], "calendar", "last") or (words[1:] and words[1].text.isalpha()):
        return None
    stored = await request.history.latest_by(rules.member(request.actor))
    return stored.entry.first_version if stored else None


async def _names_an_entry(request: Request, typed: int, replied: int) -> bool:
    """In a reply, a leading number may be an amount or another entry's."""
    line = request.line
    if typed == replied:
        return bool(request.command.words[1:])
    if orders.starts_with_amount(line):
        return False
    stored = await request.history.current(typed)
    if not (stored and stored.stands and stored.entry.first_version == typed):
        return False
    labels = {str(each): Markup("#{}").format(each) for each in (replied, typed)}
    return line.ask("entry", _("Which entry?"), labels) == str(typed)


def _how_to(number: int) -> Markup:
    return _(
        "Say what changes: <code>/edit {number} 54</code>, <code>/edit {number} yesterday</code>, "
        "<code>/edit {number} without @bob</code> or <code>/edit {number} note taxi</code>.",
        number=number,
    )
