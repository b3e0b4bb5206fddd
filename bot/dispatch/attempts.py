"""Running a handler on a copy of its group."""

from bot.conversation.replies import Reply
from bot.frontend import commit
from bot.frontend.request import Request
from bot.handlers.table import Handler
from bot.wording import refusals


async def attempt(request: Request, handler: Handler) -> Reply:
    """If the handler raises a `Refusal`, nothing that it did remains."""
    before, copy = request.group, request.group.copy()
    request.group = copy
    try:
        with refusals.worded(copy):
            reply = await handler(request)
        return await commit.completed(request, before, reply)
    except BaseException:
        request.group = before
        raise
