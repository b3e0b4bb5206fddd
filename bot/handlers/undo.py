"""/undo, and finding the entries that a command points at."""

from bot.errors import Misread
from bot.i18n import _
from bot.operations import undoing
from bot.replies import Reply
from bot.request import Request
from bot.storage import traces
from bot.wording import entries


async def undo(request: Request) -> Reply:
    if request.line.take_keyword("import"):
        request.line.finish()
        outcome = await undoing.undo_import(request.actor)
    elif numbers := await pointed_at(request):
        outcome = await undoing.undo(request.actor, numbers)
    else:
        outcome = await undoing.undo_latest(request.actor)
    return entries.undone(request.group, outcome)


async def undo_button(request: Request, number: int) -> Reply:
    return entries.undone(request.group, await undoing.undo(request.actor, [number]))


async def undo_import(request: Request, first: int) -> Reply:
    return entries.undone(request.group, await undoing.undo_import(request.actor, first))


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
    if not trace and replied.entry and replied.tag in (None, group.tag):
        numbers = (replied.entry,)
    if not (found := await request.history.all_current(numbers)):
        raise Misread(_("That message is not about one entry. /history shows the numbers."))
    return [stored.entry.number for stored in found]
