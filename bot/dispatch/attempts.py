"""Running a handler on a copy of its group."""

from bot import announcing
from bot.handlers.table import Handler
from bot.replies import Reply
from bot.request import Request
from bot.wording import refusals


async def attempt(request: Request, handler: Handler) -> Reply:
    """If the handler raises a `Refusal`, nothing that it did remains."""
    before, copy = request.group, request.group.copy()
    request.group = copy
    try:
        with refusals.worded(copy):
            reply = await handler(request)
        return await announcing.completed(request, before, reply)
    except BaseException:
        request.group = before
        raise
