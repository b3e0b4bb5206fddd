"""/edit, and the buttons that open an entry and change it."""

from dataclasses import replace

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation.decisions import Decisions, Meaning
from bot.conversation.replies import Reply
from bot.conversation.trace import Edited
from bot.drafts.draft import Draft
from bot.grammar import readings
from bot.grammar.edit import edits
from bot.handlers import captions, entry_reference, repeat
from bot.handlers.request import ChatRequest
from bot.operations import correcting, queries
from bot.operations.denials import Undecided
from bot.storage.history import Stored
from bot.wording import refusals, reports
from bot.wording.entries import headline, undo_button
from bot.wording.layout import lines
from core.entries import Entry


async def edit(request: ChatRequest) -> Reply:
    assert request.trace is not None
    if drafted := await captions.amend(request):
        return drafted
    group, (number, words) = request.group, await entry_reference.of_edit(request)
    if later := request.trace.later:  # this is a new text of the message, in place of that
        request.trace, reply = (
            replace(request.trace, later=None),
            await repeat.take_back(request, later),
        )
        request.hints += [reply.text] if reply and later.entry != number else []
    if onwards := edits.onwards(replace(request.command, words=words)):
        if made := await _made_earlier(request):
            await _take_back(request, *made)
        request.trace = replace(request.trace, edited=None)
        return await repeat.edit_later(request, number, *onwards)
    old = await correcting.editable(request.actor, number)
    if not words:
        request.hints.append(_how_to(old.first_version))
        return await open_entry(request, number)
    if request.decisions.version not in (None, old.number):
        raise Refusal(_("#{number} has been restored or changed since.", number=old.first_version))
    request.command = request.command.deciding(Decisions(version=old.number))
    command = replace(request.command, words=words, replied=None)
    if await request.read(edits.asks_to_delete, group, command):
        cause = _("<code>/undo {number}</code> deletes it:", number=old.first_version)
        return Reply(lines(cause, headline(group, old)), [[undo_button(old)]])
    base = await _base(request, old)
    reading = await request.sole_reading(command, [Draft.of(base)], [old])
    try:
        outcome = await correcting.correct(request.actor, old, reading.drafts[0])
    except Undecided as undecided:
        raise readings.which(group, reading, undecided, refusals.cause(group, undecided)) from None
    if not outcome.changed:
        return Reply(
            lines(_("That would change nothing."), _how_to(old.first_version)), entries=(number,)
        )
    request.made(outcome.entry)
    edited = Edited(outcome.entry.number, base.number)
    request.trace = replace(request.trace, edited=edited, meaning=Meaning())
    return reports.edited(group, outcome)


async def revert(request: ChatRequest, version: int) -> Reply:
    outcome = await correcting.revert(request.actor, version)
    return replace(reports.edited(request.group, outcome), spends_buttons=True)


async def open_entry(request: ChatRequest, number: int) -> Reply:
    return reports.opened(request.group, *await queries.opened(request.actor, number))


async def unfold(request: ChatRequest, number: int) -> Reply:
    return Reply(edit=await open_entry(request, number))


async def fold(request: ChatRequest, number: int) -> Reply:
    stored, versions = await queries.opened(request.actor, number)
    if stored.stands and stored.entry.money:
        return Reply(edit=reports.recorded(request.group, stored.entry))
    return Reply(edit=reports.opened(request.group, stored, versions))


async def tick(request: ChatRequest, number: int, member: int, ticked_in: int) -> Reply:
    outcome = await correcting.tick(request.actor, number, [member], ticked_in=bool(ticked_in))
    reply = reports.opened(request.group, Stored(outcome.entry, None), [])
    if outcome.changed:
        changed = _("{name} changed who shares it.", name=request.person.name)
        reply = replace(reply, text=lines(reply.text, changed))
    return Reply(edit=reply)


async def invert(request: ChatRequest, number: int) -> Reply:
    outcome = await correcting.invert(request.actor, number)
    return Reply(edit=reports.outcomes(request.group, [outcome]))


async def _base(request: ChatRequest, old: Entry) -> Entry:
    """The version that the words change.

    Editing the message `/edit 1 +5` to `/edit 1 +6` must add 6, and not 11. So what the message
    did before is taken back first.
    """
    if (earlier := await _made_earlier(request)) is None:
        return old
    made, base = earlier
    if made.number == old.number:
        return base
    await _take_back(request, made, base)  # the message now names another entry
    return old


async def _made_earlier(request: ChatRequest) -> tuple[Entry, Entry] | None:
    """The version that an earlier text of this message made, if it stands, and that text's base."""
    earlier, history = request.trace and request.trace.edited, request.history
    made = await history.get(earlier.made) if earlier else None
    before = await history.versions(made.entry, 1) if made and made.stands else []
    if not (earlier and made and before):
        return None
    return made.entry, (await history.get(earlier.base) or before[0]).entry


async def _take_back(request: ChatRequest, made: Entry, base: Entry) -> None:
    if base == (await request.history.versions(made, 1))[0].entry:
        outcome = await correcting.revert(request.actor, made.number)
    else:
        outcome = await correcting.correct(request.actor, made, Draft.of(base))
    request.hints.append(_("Changed back: {entry}", entry=headline(request.group, outcome.entry)))


def _how_to(number: int) -> Markup:
    return _(
        "Say what changes: <code>/edit {number} 54</code>, <code>/edit {number} yesterday</code>, "
        "<code>/edit {number} without @bob</code> or <code>/edit {number} note taxi</code>.",
        number=number,
    )
