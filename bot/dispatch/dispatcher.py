"""From an update to the handler that it is for."""

from dataclasses import replace
from functools import partial
from typing import Any

from telegram import CallbackQuery, Chat, ChatMemberUpdated, Message, Update, User

from bot.basics.i18n import _, language_for, speaking
from bot.basics.people import Person
from bot.basics.text import one_line
from bot.conversation.command import Command
from bot.conversation.replies import Reply
from bot.conversation.trace import Trace
from bot.delivery import envelope, flood, rendering
from bot.delivery.api import is_present
from bot.delivery.envelope import Envelope
from bot.delivery.inbox import Changes, Trouble, Work
from bot.delivery.rendering import Address
from bot.dispatch import buttons, commands, events, messages, migrating
from bot.frontend import commit
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.handlers import private
from bot.handlers.request import ChatRequest
from bot.handlers.table import COMMANDS
from bot.operations import scheduling
from bot.storage import groups
from bot.storage.history import History
from bot.storage.queues import Outgoing
from bot.wording import apologies, guide, refusals, schedules
from bot.wording.layout import lines

_GROUPS = (Chat.GROUP, Chat.SUPERGROUP)


class Dispatcher:
    def __init__(self, services: Services) -> None:
        self._services = services

    async def handle(self, update: Any) -> Changes:
        outside = envelope.of(update)
        if outside.migration:
            return await migrating.migrated(self._services, *outside.migration)
        parsed, to = Update.de_json(update), _address(outside)
        if message := parsed.message or parsed.edited_message:
            return await self._message(message, to, edited=parsed.message is None)
        if parsed.callback_query:
            return await self._button(parsed.callback_query, to)
        if change := parsed.my_chat_member or parsed.chat_member:
            return await self._status(change, to)
        return Changes()

    async def apologise(self, to: Envelope, trouble: Trouble) -> list[Outgoing]:
        with speaking(await groups.language(self._services.reader, to.chat_id)):
            text = {
                Trouble.DELAYED: apologies.delayed(),
                Trouble.FLOOD: apologies.flooded(flood.LIMIT, flood.WINDOW_SECONDS),
                Trouble.FAILED: apologies.failed(),
            }[trouble]
        return rendering.calls(Reply(alert=text) if to.query_id else Reply(text), _address(to))

    def migration(self, old_id: int, new_id: int) -> Work:
        return partial(migrating.migrated, self._services, old_id, new_id)

    async def run_schedules(self, chat_id: int) -> Changes:
        stored = await groups.load(self._services.reader, chat_id)
        if stored is None:
            return Changes()
        group, history = stored.copy(), History(self._services.reader, stored)
        runs = await scheduling.run_due(group, history, self._services.clock())
        with speaking(group.preferences.language):
            calls = [
                call
                for run in runs
                for reply in schedules.ran(group, run)
                for call in commit.calls(
                    self._services,
                    group,
                    reply,
                    Address(group.chat_id, run.schedule.thread_id),
                    is_news=True,
                )
            ]
        return Changes(groups.save(stored, group), calls)

    async def _message(self, message: Message, to: Address, *, edited: bool) -> Changes:
        if message.chat.type == Chat.PRIVATE and not edited:
            return await self._private(message, to)
        if message.chat.type not in _GROUPS:
            return Changes()
        stored, group = await self._load(message.chat, message.from_user)
        group.today = group.day(message.date.timestamp())
        # An edit may show names as they were, so only new messages refresh them.
        for person in [] if edited else messages.people_in(message):
            group.notice(person, is_here=messages.shows_present(message, person))
        with speaking(group.preferences.language):
            if messages.is_event(message):
                reply = events.announced(self._services, group, message)
                return commit.changes(self._services, stored, group, reply, to)
            reply, group, trace = await self._command(group, message, to, edited=edited)
            if reply and reply.text and stored is None:
                reply = _with_currency(reply, group)
            return commit.changes(self._services, stored, group, reply, to, trace)

    async def _command(
        self, group: Group, message: Message, to: Address, *, edited: bool
    ) -> tuple[Reply | None, Group, Trace | None]:
        bot_id, bot_name = self._services.bot_id, self._services.bot_name
        name, addressed = messages.addressed_name(message, bot_name) or ("", False)
        sender = messages.person(message.from_user)
        if sender is None or message.sender_chat or message.forward_origin or message.via_bot:
            if name not in COMMANDS or edited:
                return None, group, None
            if COMMANDS[name] is not COMMANDS["help"]:
                return _not_in_person(message), group, None
            sender = Person(0, "")
        command = messages.command(message, sender, bot_id, bot_name)
        request, reply = self._request(group, command, to), None
        if edited:
            reply = await commands.edited(request)
        elif command.name:
            reply = await commands.sent(request, addressed=addressed)
        return reply, request.group, request.trace

    async def _private(self, message: Message, to: Address) -> Changes:
        user, services = message.from_user, self._services
        if user is None or (sender := messages.person(user)) is None:
            return Changes()
        with speaking(language_for(user.language_code)):
            command = messages.command(message, sender, services.bot_id, services.bot_name)
            return Changes(calls=rendering.calls(await private.answer(services, command), to))

    async def _button(self, query: CallbackQuery, to: Address) -> Changes:
        presser = messages.person(query.from_user)
        if presser is None or query.message is None or query.message.chat.type not in _GROUPS:
            return Changes(calls=rendering.calls(Reply(alert=refusals.outdated().cause), to))
        stored, group = await self._load(query.message.chat, query.from_user)
        group.notice(presser, is_here=True)
        command = Command("", presser, chat_id=to.chat_id)
        request = self._request(group, command, to)
        with speaking(group.preferences.language):
            reply = await buttons.pressed(request, query.data or "")
            if stored is None:
                return Changes(calls=rendering.calls(reply, to))
            return commit.changes(self._services, stored, request.group, reply, to, request.trace)

    async def _status(self, change: ChatMemberUpdated, to: Address) -> Changes:
        was_in, is_in = (
            is_present(each.to_dict()) for each in (change.old_chat_member, change.new_chat_member)
        )
        if change.chat.type not in _GROUPS or was_in == is_in:
            return Changes()
        stored, group = await self._load(change.chat, change.from_user)
        services, user, reply = self._services, change.new_chat_member.user, None
        with speaking(group.preferences.language):
            if not is_in:
                reply = events.gone(services, group, user.id)
            elif person := messages.person(user):
                group.notice(person, is_here=True)
            elif user.id == services.bot_id:
                reply = events.added(services, group)
            return commit.changes(services, stored, group, reply, to)

    def _request(self, group: Group, command: Command, to: Address) -> ChatRequest:
        return ChatRequest(
            services=self._services, group=group, command=command, thread_id=to.thread_id
        )

    async def _load(self, chat: Chat, user: User | None) -> tuple[Group | None, Group]:
        """The chat's group as it is stored, if it is, and a copy to work on."""
        stored = await groups.load(self._services.reader, chat.id)
        language = language_for(user.language_code if user else None)
        new = Preferences(self._services.currency, language)
        group = stored.copy() if stored else Group(chat.id, new)
        group.today = group.day(self._services.clock())
        title = one_line(chat.title or "") or group.preferences.title
        group.preferences = replace(group.preferences, title=title, bot_absent=False)
        return stored, group


def _address(of: Envelope) -> Address:
    return Address(of.chat_id, of.thread_id, of.message_id, of.query_id)


def _with_currency(reply: Reply, group: Group) -> Reply:
    """A group that was never greeted learns its currency from the first reply."""
    with speaking(group.preferences.language):  # which that reply may have just changed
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
