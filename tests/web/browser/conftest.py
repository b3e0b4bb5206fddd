"""The bot with a real database, and Chromium. `REQUIRE_BROWSER` forbids skipping.

A file's tests share one Chromium, and so one event loop. Each has a bot of its own, and each
window has its own storage and cookies.
"""

import os
import time
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

import pytest
import pytest_asyncio

from bot.conversation.places import Place
from bot.delivery.listening import listening
from bot.web import init_data
from bot.web.site import Site
from tests.doubles import browser
from tests.doubles.chat import CHAT, verified
from tests.doubles.process import Command, polling_here
from tests.doubles.server import TOKEN, Telegram, free_port, until, user


@dataclass
class Trip:
    telegram: Telegram
    chromium: object
    url: str
    path: object
    windows: list = field(default_factory=list)

    async def say(self, sender, text, **names):
        return await self.telegram.ask(CHAT, sender, text, **{"from": user(sender, **names)})

    async def photograph(self, sender, image):
        self.telegram.files["photo"] = image
        size = {"file_id": "photo", "file_unique_id": "photo", "width": 1, "height": 1}
        sent = self.telegram.say(CHAT, sender, photo=[size], caption="/split")
        await until(lambda: sent in self.telegram.answered(), 120)

    async def group(self):
        return (await verified(self.path)).group

    async def balances(self):
        return (await self.group()).ledger.balances("EUR")

    async def open(self, sender, screen="", **how):
        start = Place((await self.group()).id, screen).parameter
        data = init_data.signed(user(sender), TOKEN, time.time(), start_param=start)
        self.windows.append(await browser.launched(self.chromium, self.url, data, **how))
        return self.windows[-1]


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def chromium():
    async with browser.chromium() as found:
        if found is None:
            assert not os.environ.get("REQUIRE_BROWSER"), browser.MISSING
            pytest.skip(browser.MISSING)
        yield found


@pytest_asyncio.fixture(loop_scope="module")
async def trip(chromium, db):
    """The bot runs in the test's own process, where it starts at once."""
    async with trip_with(bot_here, chromium, db) as found:
        yield found


@pytest_asyncio.fixture(loop_scope="module")
async def deployed_trip(chromium, db):
    """The bot is `allsquare run`, in a process of its own."""
    async with trip_with(bot_apart, chromium, db) as found:
        yield found


@asynccontextmanager
async def trip_with(bot, chromium, db):
    """User1, User2 and User3 have joined, and are members 1 to 3."""
    address = f"127.0.0.1:{free_port()}"
    url = f"http://{address}/"
    async with (
        Telegram().serving() as telegram,
        bot(db, telegram, ALLSQUARE_APP_URL=url, ALLSQUARE_APP_LISTEN=address),
    ):
        found = Trip(telegram, chromium, url, db)
        for sender in (1, 2, 3):
            await found.say(sender, "/join")
        yield found
        for window in found.windows:
            await window.page.context.close()
    assert not [error for window in found.windows for error in window.errors]
    assert not telegram.rejected


@asynccontextmanager
async def bot_here(db, telegram, **settings):
    host, port = settings["ALLSQUARE_APP_LISTEN"].split(":")
    async with polling_here(db, telegram, **settings) as bot:
        routes = Site(bot.services, bot.inbox, TOKEN).routes(settings["ALLSQUARE_APP_URL"])
        async with listening(host, int(port), routes):
            yield


def bot_apart(db, telegram, **settings):
    return Command(db, telegram.url).running(**settings)
