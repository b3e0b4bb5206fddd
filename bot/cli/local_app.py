"""The Mini App on loopback, for the terminal chat. Its links are signed as Telegram's would be."""

import secrets
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from urllib.parse import urlencode

from bot.basics.people import Member
from bot.basics.settings import Settings, is_loopback
from bot.cli.app import App
from bot.conversation.places import Place
from bot.delivery.listening import listening
from bot.groups.group import Group
from bot.web import init_data
from bot.web.site import Site


@dataclass(frozen=True)
class LocalApp:
    url: str
    key: str  # made for this run, in place of a token

    def link(self, group: Group, member: Member) -> str:
        names = {
            "first_name": member.name,
            "last_name": member.last_name,
            "username": member.username,
        }
        user, start = {"id": member.user_id} | names, Place(group.id).parameter
        data = init_data.signed(user, self.key, time.time(), start_param=start)
        return f"{self.url}#{urlencode({'tgWebAppData': data})}"


@asynccontextmanager
async def serving(settings: Settings, bot: App, chat_id: int) -> AsyncIterator[LocalApp]:
    """On any free port, unless the settings name one on loopback."""
    own, key = settings.app, secrets.token_urlsafe()
    port = own.port if own and is_loopback(own.host) else 0
    routes = Site(bot.services, bot.inbox, key, only=[chat_id]).routes("/")
    async with listening("127.0.0.1", port, routes) as port:
        yield LocalApp(f"http://127.0.0.1:{port}/", key)
