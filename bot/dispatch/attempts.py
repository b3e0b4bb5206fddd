"""Running a handler on a copy of its group, and turning what came of it into writes and calls."""

from bot.delivery import rendering
from bot.delivery.inbox import Changes
from bot.delivery.rendering import Address
from bot.groups.group import Group
from bot.handlers.table import Handler
from bot.i18n import speaking
from bot.operations import enrolling
from bot.replies import Reply
from bot.request import Request, Services
from bot.storage import groups, traces
from bot.storage.queues import Outgoing
from bot.storage.traces import Trace
from bot.wording import guide, notices, refusals


async def attempt(request: Request, handler: Handler) -> Reply:
    """If the handler raises a `Refusal`, nothing that it did remains."""
    before, copy = request.group, request.group.copy()
    request.group = copy
    try:
        with refusals.worded(copy):
            reply = await handler(request)
            enrolling.check_size(copy)
    except BaseException:
        request.group = before
        raise
    return notices.added(reply, before, copy, request.hints)


def changes(
    services: Services,
    stored: Group | None,
    group: Group,
    reply: Reply | None,
    to: Address,
    trace: Trace | None = None,
) -> Changes:
    """A chat becomes a group only once the bot has had something to say in it."""
    if reply is None and stored is None:
        return Changes()
    writes = groups.save(stored, group)
    writes.append(traces.save(group.id, [trace] if trace else [], services.clock()))
    calls = rendering.calls(reply, to, group.tag) if reply else []
    if group.preferences.language != (stored.preferences.language if stored else "en"):
        calls.append(menu_of(services, group))
    return Changes(writes, calls)


def menu_of(services: Services, group: Group) -> Outgoing:
    with speaking(group.preferences.language):
        parameters = guide.menu(services.usages, {"type": "chat", "chat_id": group.chat_id})
    return Outgoing(group.chat_id, "setMyCommands", parameters)
