"""What Telegram reports without being asked: the bot added, or someone gone."""

import logging
from dataclasses import replace

from telegram import Message

from bot.basics.i18n import _
from bot.conversation.replies import Action, Press, Reply
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.wording import balances, guide
from bot.wording.layout import handle, lines

# Telegram reports one arrival or departure twice, and a new chat id like an arrival.
ECHO_SECONDS = 60

log = logging.getLogger(__name__)


def announced(services: Services, group: Group, message: Message) -> Reply | None:
    if message.left_chat_member:
        return gone(services, group, message.left_chat_member.id)
    newcomers = {user.id for user in message.new_chat_members}
    return (
        added(services, group)
        if message.group_chat_created or services.bot_id in newcomers
        else None
    )


def added(services: Services, group: Group) -> Reply | None:
    now = int(services.clock())
    if now < group.preferences.greeted_at + ECHO_SECONDS:
        return None
    group.preferences = replace(group.preferences, greeted_at=now)
    return guide.welcome(group, services.bot_name)


def gone(services: Services, group: Group, user_id: int) -> Reply | None:
    if user_id == services.bot_id:
        log.info("Removed from chat %s; its ledger is kept, and its schedules wait", group.chat_id)
        group.preferences = replace(group.preferences, bot_absent=True)
    member, now = group.member_for(user_id), int(services.clock())
    if member is None or member not in group.present() or now < member.gone_at + ECHO_SECONDS:
        return None
    group.put(replace(member, gone_at=now))
    name = group.name(member.id)
    if member.id not in group.ledger.unsettled():
        return Reply(
            _('{name} has left the chat, but still counts among "everyone".', name=name),
            [[Press(_("Remove {name}", name=name), Action.REMOVE, (member.id,))]],
        )
    return Reply(
        lines(
            _("{name} has left the chat with a balance.", name=name),
            *balances.position(group, member.id),
            _(
                "An admin can settle it with <code>/remove {name}</code>",
                name=handle(group, member.id),
            ),
        )
    )
