"""Finding the entries that a command points at."""

from bot.errors import Misread
from bot.i18n import _
from bot.request import Request
from bot.storage import traces


async def pointed_at(request: Request) -> list[int]:
    """The entry that a command gives the number of, or those of the message that it answers."""
    number = request.line.take_count()
    request.line.finish()
    return [number] if number is not None else await replied_to(request)


async def replied_to(request: Request) -> list[int]:
    command = request.command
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
