"""A private chat has no ledger. It shows the sender's own position in their groups."""

import asyncio

from bot.basics.i18n import _
from bot.conversation.command import Command
from bot.conversation.places import Place
from bot.conversation.replies import Launch, Reply
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.storage import groups
from bot.wording import balances, guide

MAX_GROUPS = 100
COMMANDS = ("app", "balance", "help")


async def answer(services: Services, command: Command) -> Reply:
    place = Place.named(command.text) if command.name == "start" else None
    if services.doors and (place or command.name == "app"):
        return guide.way_in(Launch(_("Open the app"), services.doors.from_private(place)))
    if command.name != "balance":
        return guide.private(services.bot_name, services.doors)
    user_id = command.sender.user_id
    chat_ids = await groups.chat_ids_of_user(services.reader, user_id, MAX_GROUPS)
    found = await asyncio.gather(*(_position(services, each, user_id) for each in chat_ids))
    return balances.across([each for each in found if each])


async def _position(services: Services, chat_id: int, user_id: int) -> tuple[Group, int] | None:
    group = await groups.load(services.reader, chat_id)
    member = group.member_for(user_id) if group else None
    if group is None or member is None:
        return None
    if member.id in group.ledger.left and not balances.dues(group, {member.id}):
        return None
    # If Telegram will not say, the ledger's word does, for what is their own position anyway.
    return None if await services.api.is_in_chat(chat_id, user_id) is False else (group, member.id)
