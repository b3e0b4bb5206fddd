"""/undo."""

from collections.abc import Sequence
from functools import partial

from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.frontend import long_jobs
from bot.groups.records import Import
from bot.handlers import editing, entry_reference, repeat
from bot.handlers.request import ChatRequest
from bot.operations import undo_import, undoing
from bot.operations.actor import Actor
from bot.wording import undos
from core.entries import Kind


async def undo(request: ChatRequest) -> Reply:
    if request.line.take_keyword("import"):
        request.line.finish()
        return await long_jobs.run(request, partial(_withdraw, None))
    if numbers := await entry_reference.pointed_at(request):
        return await _undo(request, numbers)
    previous = await request.previous_command()
    if previous and previous.edited and await _is_latest(request, previous.edited.made):
        return await editing.revert(request, previous.edited.made)
    later = previous and previous.later
    is_fresh = later and later.size == request.group.ledger.size
    if later and is_fresh and (reply := await repeat.take_back(request, later)):
        return reply
    latest = await undoing.latest(request.actor)
    day = latest.day if isinstance(latest, Import) else latest.entered or latest.day
    # If their last command saved nothing, they may think that they are undoing that. So ask.
    if day != request.group.today or (previous and (previous.failed or previous.edited or later)):
        return undos.undo_offer(request.group, latest)
    if isinstance(latest, Import):
        return await undo_import_button(request, latest.first)
    return await _undo(request, [latest.number])


async def undo_button(request: ChatRequest, number: int) -> Reply:
    return await _undo(request, [number])


async def undo_import_button(request: ChatRequest, first: int) -> Reply:
    return await long_jobs.run(request, partial(_withdraw, first))


async def _undo(request: ChatRequest, numbers: Sequence[int]) -> Reply:
    stored = await request.history.get(numbers[0])
    if stored and stored.entry.kind is Kind.UNDO:
        return undos.restored(
            request.group,
            await undoing.restore(request.actor, stored.entry),
        )
    return undos.undone(request.group, await undoing.undo(request.actor, numbers))


async def _withdraw(first: int | None, actor: Actor) -> Reply:
    return undos.withdrawn(actor.group, await undo_import.withdraw(actor, first))


async def _is_latest(request: ChatRequest, version: int) -> bool:
    """Straight after /edit, an undo means the edit, and not the whole entry."""
    later = (
        await request.history.standing(version + 1)
        if version > request.group.ledger.size - 10
        else None
    )
    stored, me = await request.history.get(version), request.actor.member()
    is_last = later is not None and all(each.author != me for each in later)
    return stored is not None and stored.stands and is_last


async def cancel(_request: ChatRequest) -> Reply:
    return Reply(edit=Reply(_("Nothing was saved.")))
