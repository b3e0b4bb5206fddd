"""From a changed group and its reply to one transaction. Chat and Mini App both end here."""

from dataclasses import replace

from bot.basics.i18n import speaking
from bot.conversation.places import Doors, Place
from bot.conversation.replies import Button, Link, Open, Reply
from bot.conversation.scans import Stage
from bot.conversation.trace import Trace
from bot.delivery import rendering
from bot.delivery.inbox import Changes
from bot.delivery.rendering import Address
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.storage import groups, traces
from bot.storage.queues import Outgoing, Subject
from bot.wording import guide, notices


def changes(
    services: Services,
    stored: Group | None,
    group: Group,
    reply: Reply | None,
    to: Address,
    trace: Trace | None = None,
) -> Changes:
    """The writes and messages of one request. A chat that the bot never answers is not stored."""
    if reply is None and stored is None:
        return Changes()
    said = (
        calls(services, group, reply, to, is_news=reply.is_news or bool(group.unsaved))
        if reply
        else []
    )
    writes = groups.save(stored, group)
    writes.append(traces.save(group.id, [trace] if trace else [], services.clock()))
    if group.preferences.language != (stored.preferences.language if stored else "en"):
        said.append(menu_of(services, group))
    return Changes(writes, said, any(each.stage is Stage.UNREAD for each in group.scans.values()))


def calls(
    services: Services, group: Group, reply: Reply, to: Address, *, is_news: bool
) -> list[Outgoing]:
    """The calls that send a reply. Any news that Telegram refused earlier goes before it."""
    reply = _linked(reply, group, services.doors) if services.doors else reply
    told, missed = [], tuple(group.unannounced.values())[-notices.MAX_ANNOUNCED :]
    if missed:
        top = Address(to.chat_id, to.thread_id)
        told = _about(rendering.calls(notices.missed(missed), top), Subject(group.id, news=missed))
        group.unannounced = {}
    main = reply if reply.text else reply.edit or reply
    news = (notices.gist(main),) if is_news and main.text else ()
    return told + _about(
        rendering.calls(reply, to, group.tag), Subject(group.id, main.entries, news, main.begun)
    )


def menu_of(services: Services, group: Group) -> Outgoing:
    with speaking(group.preferences.language):
        parameters = guide.menu(services.usages, {"type": "chat", "chat_id": group.chat_id})
    return Outgoing(group.chat_id, "setMyCommands", parameters)


def _about(calls: list[Outgoing], subject: Subject) -> list[Outgoing]:
    """Marks the last call with what the reply is about, since that one holds the reply's end."""
    return [*calls[:-1], *(replace(call, subject=subject) for call in calls[-1:])]


def _linked(reply: Reply, group: Group, doors: Doors) -> Reply:
    def button(old: Button) -> Button:
        if not isinstance(old, Open):
            return old
        return Link(old.label, doors.from_group(Place(group.id, old.screen)))

    buttons = [list(map(button, row)) for row in reply.buttons]
    return replace(reply, buttons=buttons, edit=reply.edit and _linked(reply.edit, group, doors))
