"""/undo."""

from collections.abc import Sequence
from functools import partial

from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.frontend import long_jobs
from bot.frontend.leaver_confirmation import with_leavers
from bot.frontend.request import Request
from bot.groups.records import Import
from bot.handlers import editing, entry_reference
from bot.operations import undo_import, undoing
from bot.operations.actor import Actor
from bot.storage import traces
from bot.storage.traces import Trace
from bot.wording import undos
from core.entries import Kind


async def undo(request: Request) -> Reply:
    if request.line.take_keyword("import"):
        request.line.finish()
        return await long_jobs.run(request, partial(_withdraw, None))
    if numbers := await entry_reference.pointed_at(request):
        return await _undo(request, numbers)
    previous = await _previous_command(request)
    if previous and (version := await _own_edit(request, previous)):
        return await editing.revert(request, version)
    latest = await undoing.latest(request.actor)
    day = latest.day if isinstance(latest, Import) else latest.entered or latest.day
    # Whoever takes back a bill that was never saved does not mean the one before it.
    if day != request.group.today or (
        previous and (previous.failed or editing.MADE in previous.answers)
    ):
        return undos.undo_offer(request.group, latest)
    if isinstance(latest, Import):
        return await undo_import_button(request, latest.first)
    return await _undo(request, [latest.number])


async def undo_button(request: Request, number: int) -> Reply:
    return await _undo(request, [number])


async def undo_import_button(request: Request, first: int) -> Reply:
    return await long_jobs.run(request, partial(_withdraw, first))


async def _undo(request: Request, numbers: Sequence[int]) -> Reply:
    stored = await request.history.get(numbers[0])
    if stored and stored.entry.kind is Kind.UNDO:
        return undos.restored(
            request.group,
            await with_leavers(request, partial(undoing.restore, request.actor, stored.entry)),
        )
    return undos.undone(
        request.group, await with_leavers(request, partial(undoing.undo, request.actor, numbers))
    )


async def _withdraw(first: int | None, actor: Actor) -> Reply:
    return undos.withdrawn(actor.group, await undo_import.withdraw(actor, first))


async def _previous_command(request: Request) -> Trace | None:
    """The sender's latest that was meant to make or to change an entry."""
    command, reader = request.command, request.services.reader
    recent = await traces.before(reader, request.group.id, command.chat_id, command.message_id)
    return next((each for each in recent if each.author == command.sender.user_id), None)


async def _own_edit(request: Request, trace: Trace) -> int | None:
    """Straight after /edit, an undo means the edit, and not the whole entry."""
    version = int(trace.answers.get(editing.MADE, 0))
    later = (
        await request.history.standing(version + 1)
        if version > request.group.ledger.size - 10
        else None
    )
    stored, me = await request.history.get(version), request.actor.member()
    is_last = later is not None and all(each.author != me for each in later)
    return version if stored and stored.stands and is_last else None


async def cancel(_request: Request) -> Reply:
    return Reply(edit=Reply(_("Nothing was saved.")))
