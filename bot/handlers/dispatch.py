"""From an update to the handler that it is for."""

import logging
from dataclasses import replace
from functools import partial
from typing import Any

from telegram import CallbackQuery, Chat, ChatMemberUpdated, Message, Update, User

from bot.delivery import envelope, flood, rendering
from bot.delivery.api import ABSENT
from bot.delivery.envelope import Envelope
from bot.delivery.inbox import Outcome, Trouble, Work
from bot.delivery.rendering import Address
from bot.grammar.command import Command
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.handlers import buttons, commands, events, private, reading, schedules
from bot.handlers.request import Services
from bot.handlers.table import COMMANDS
from bot.handlers.turn import Turn
from bot.i18n import _, language_for, speaking
from bot.replies import Reply
from bot.storage import groups
from bot.storage.history import History
from bot.storage.queues import Outgoing
from bot.text import one_line
from bot.wording import apologies, guide, refusals
from bot.wording.layout import lines

_GROUPS = (Chat.GROUP, Chat.SUPERGROUP)

log = logging.getLogger(__name__)


class Dispatcher:
    def __init__(self, services: Services) -> None:
        self._services = services

    async def handle(self, update: Any) -> Outcome:
        outside = envelope.of(update)
        if outside.migration:
            return await events.migrated(self._services, *outside.migration)
        parsed, to = Update.de_json(update), _address(outside)
        if message := parsed.message or parsed.edited_message:
            return await self._message(message, to, edited=parsed.message is None)
        if parsed.callback_query:
            return await self._button(parsed.callback_query, to)
        if parsed.my_chat_member:
            return await self._own_status(parsed.my_chat_member, to)
        return Outcome()

    async def apologise(self, to: Envelope, trouble: Trouble) -> list[Outgoing]:
        with speaking(await groups.language(self._services.reader, to.chat_id)):
            text = {
                Trouble.DELAYED: apologies.delayed(),
                Trouble.FLOOD: apologies.flooded(flood.LIMIT, flood.WINDOW_SECONDS),
                Trouble.FAILED: apologies.failed(),
            }[trouble]
        return rendering.calls(Reply(alert=text) if to.query_id else Reply(text), _address(to))

    def migration(self, old_id: int, new_id: int) -> Work:
        return partial(events.migrated, self._services, old_id, new_id)

    async def run_schedules(self, chat_id: int) -> Outcome:
        stored = await groups.load(self._services.reader, chat_id)
        if stored is None:
            return Outcome()
        group, history = stored.copy(), History(self._services.reader, stored)
        with speaking(group.preferences.language):
            replies = await schedules.run_due(group, history, self._services.clock())
        calls = [
            call
            for schedule, reply in replies
            for call in rendering.calls(
                reply, Address(group.chat_id, schedule.thread_id), group.tag
            )
        ]
        return Outcome(groups.save(stored, group), calls)

    async def _message(self, message: Message, to: Address, *, edited: bool) -> Outcome:
        if message.chat.type == Chat.PRIVATE and not edited:
            return await self._private(message, to)
        if message.chat.type not in _GROUPS:
            return Outcome()
        turn = await self._turn(message.chat, message.from_user, to)
        turn.group.today, turn.is_edit = turn.group.day(message.date.timestamp()), edited
        # An edit may show names as they were, so only new messages refresh them.
        turn.notice(
            [] if edited else reading.people_in(message), one_line(message.chat.title or "")
        )
        with speaking(turn.group.preferences.language):
            return turn.outcome(await self._in_group(turn, message))

    async def _in_group(self, turn: Turn, message: Message) -> Reply | None:
        newcomers = {user.id for user in message.new_chat_members}
        if message.group_chat_created or self._services.bot_id in newcomers:
            return events.added(turn)
        if message.left_chat_member:
            return events.gone(turn.group, message.left_chat_member.id)
        reply = await self._command(turn, message)
        return _with_currency(reply, turn.group) if reply and turn.stored is None else reply

    async def _command(self, turn: Turn, message: Message) -> Reply | None:
        bot_id, bot_name = self._services.bot_id, self._services.bot_name
        name, addressed = reading.addressed_name(message, bot_name) or ("", False)
        sender = reading.person(message.from_user)
        if sender is None or message.sender_chat or message.forward_origin or message.via_bot:
            return _not_in_person(message) if name in COMMANDS and not turn.is_edit else None
        command = reading.command(message, sender, bot_id, bot_name)
        if turn.is_edit:
            return await commands.edited(
                turn, command or Command("", sender, (), message.chat_id, message.id)
            )
        return await commands.sent(turn, command, addressed=addressed) if command else None

    async def _private(self, message: Message, to: Address) -> Outcome:
        user, services = message.from_user, self._services
        if user is None or (sender := reading.person(user)) is None:
            return Outcome()
        with speaking(language_for(user.language_code)):
            command = reading.command(message, sender, services.bot_id, services.bot_name)
            return Outcome(calls=rendering.calls(await private.answer(services, command), to))

    async def _button(self, query: CallbackQuery, to: Address) -> Outcome:
        presser = reading.person(query.from_user)
        if presser is None or query.message is None or query.message.chat.type not in _GROUPS:
            return Outcome(calls=rendering.calls(Reply(alert=refusals.outdated().cause), to))
        turn = await self._turn(query.message.chat, query.from_user, to)
        turn.notice([presser], "")
        with speaking(turn.group.preferences.language):
            reply = await buttons.pressed(turn, presser, query.data or "")
        return turn.outcome(reply) if turn.stored else Outcome(calls=rendering.calls(reply, to))

    async def _own_status(self, change: ChatMemberUpdated, to: Address) -> Outcome:
        was, now = change.old_chat_member.status, change.new_chat_member.status
        if change.chat.type in _GROUPS and now in ABSENT:
            log.info("Removed from chat %s; its ledger is kept", to.chat_id)
        if change.chat.type not in _GROUPS or now in ABSENT or was not in ABSENT:
            return Outcome()
        turn = await self._turn(change.chat, change.from_user, to)
        turn.notice([], one_line(change.chat.title or ""))
        with speaking(turn.group.preferences.language):
            return turn.outcome(events.added(turn))

    async def _turn(self, chat: Chat, user: User | None, to: Address) -> Turn:
        stored = await groups.load(self._services.reader, chat.id)
        language = language_for(user.language_code if user else None)
        new = Preferences(self._services.currency, language)
        group = stored.copy() if stored else Group(chat.id, new)
        group.today = group.day(self._services.clock())
        return Turn(self._services, stored, group, to)


def _address(of: Envelope) -> Address:
    return Address(of.chat_id, of.thread_id, of.message_id, of.query_id)


def _with_currency(reply: Reply, group: Group) -> Reply:
    """A group that was never greeted learns its currency from the first reply."""
    notice = guide.currency_notice(group)
    return reply if notice in reply.text else replace(reply, text=lines(reply.text, notice))


def _not_in_person(message: Message) -> Reply | None:
    if message.forward_origin or message.via_bot:
        return Reply(_("I don't run forwarded commands, so nothing was saved. Type it yourself."))
    if message.sender_chat:
        return Reply(
            _("I can't tell who sent that, so nothing was saved. Send it under your own name.")
        )
    return None
