"""/undo, and finding the entries that a command points at."""

from collections.abc import Sequence

from bot.errors import Misread
from bot.groups.records import Import
from bot.i18n import _
from bot.operations import undoing, withdrawing
from bot.replies import Reply
from bot.request import Request
from bot.storage import traces
from bot.wording import entries
from core.entries import Kind


async def undo(request: Request) -> Reply:
    if request.line.take_keyword("import"):
        request.line.finish()
        return entries.withdrawn(request.group, await withdrawing.withdraw(request.actor))
    if numbers := await pointed_at(request):
        return await _undo(request, numbers)
    latest = await undoing.latest(request.actor)
    if latest.day != request.group.today or await _follows_refusal(request):
        return entries.undo_offer(request.group, latest)
    if isinstance(latest, Import):
        return await undo_import(request, latest.first)
    return await _undo(request, [latest.number])


async def undo_button(request: Request, number: int) -> Reply:
    return await _undo(request, [number])


async def undo_import(request: Request, first: int) -> Reply:
    return entries.withdrawn(request.group, await withdrawing.withdraw(request.actor, first))


async def pointed_at(request: Request) -> list[int]:
    """The entry that a command gives the number of, or those of the message that it answers."""
    number, command = request.line.take_count(), request.command
    request.line.finish()
    if number is not None:
        return [number]
    if (replied := command.replied) is None:
        return []
    reader, group = request.services.reader, request.group
    trace = await traces.find(reader, group.id, command.chat_id, replied.message_id)
    numbers = trace.entries if trace else ()
    # With another tag, a new chat id has renumbered the entries.
    if not trace and replied.entry and replied.tag == group.tag:
        numbers = (replied.entry,)
    if not (found := await request.history.all_current(numbers)):
        raise Misread(_("That message is not about one entry. /history shows the numbers."))
    return [each.entry.number for each in [e for e in found if e.stands] or found[:1]]


async def _undo(request: Request, numbers: Sequence[int]) -> Reply:
    stored = await request.history.get(numbers[0])
    if stored and stored.entry.kind is Kind.UNDO:
        return entries.restored(request.group, await undoing.restore(request.actor, stored.entry))
    return entries.undone(request.group, await undoing.undo(request.actor, numbers))


async def _follows_refusal(request: Request) -> bool:
    """Whoever takes back a bill that was never saved does not mean the one before it."""
    command, reader = request.command, request.services.reader
    recent = await traces.before(reader, request.group.id, command.chat_id, command.message_id)
    own = next((each for each in recent if each.author == command.sender.user_id), None)
    return own is not None and own.failed
