"""Running a handler on a copy of its group, and turning what came of it into writes and calls."""

from dataclasses import replace

from bot.delivery import rendering
from bot.delivery.inbox import Changes
from bot.delivery.rendering import Address
from bot.groups.group import Group
from bot.handlers import latecomers
from bot.handlers.table import Handler
from bot.i18n import speaking
from bot.operations import enrolling
from bot.replies import Reply
from bot.request import Request, Services
from bot.storage import groups, traces
from bot.storage.queues import Outgoing, Subject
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
    reply = notices.added(reply, before, copy, request.hints)
    return replace(await latecomers.offered(request, before, reply), is_news=copy != before)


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
    said = calls(group, reply, to, is_news=reply.is_news or bool(group.unsaved)) if reply else []
    writes = groups.save(stored, group)
    writes.append(traces.save(group.id, [trace] if trace else [], services.clock()))
    if group.preferences.language != (stored.preferences.language if stored else "en"):
        said.append(menu_of(services, group))
    return Changes(writes, said)


def calls(group: Group, reply: Reply, to: Address, *, is_news: bool) -> list[Outgoing]:
    """What Telegram kept from the chat earlier is said first, and then counts as said."""
    told, missed = [], tuple(group.unannounced.values())[-notices.MAX_ANNOUNCED :]
    if missed:
        top = Address(to.chat_id, to.thread_id)
        told = _about(rendering.calls(notices.missed(missed), top), Subject(group.id, news=missed))
        group.unannounced = {}
    main = reply if reply.text else reply.edit or reply
    news = (notices.gist(main),) if is_news and main.text else ()
    return told + _about(
        rendering.calls(reply, to, group.tag), Subject(group.id, main.entries, news)
    )


def _about(calls: list[Outgoing], subject: Subject) -> list[Outgoing]:
    """A reply's own text is in its last call, or ends there."""
    return [*calls[:-1], *(replace(call, subject=subject) for call in calls[-1:])]


def menu_of(services: Services, group: Group) -> Outgoing:
    with speaking(group.preferences.language):
        parameters = guide.menu(services.usages, {"type": "chat", "chat_id": group.chat_id})
    return Outgoing(group.chat_id, "setMyCommands", parameters)
