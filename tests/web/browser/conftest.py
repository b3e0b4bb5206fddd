"""A real process with a real database, and Chromium. `REQUIRE_BROWSER` forbids skipping."""

import os
import time
from dataclasses import dataclass, field

import pytest

from bot.conversation.places import Place
from bot.web import init_data
from tests.doubles import browser
from tests.doubles.chat import CHAT, verified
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


@pytest.fixture
async def trip(allsquare, telegram, db):
    """User1, User2 and User3 have joined, and are members 1 to 3."""
    async with browser.chromium() as chromium:
        if chromium is None:
            assert not os.environ.get("REQUIRE_BROWSER"), browser.MISSING
            pytest.skip(browser.MISSING)
        address = f"127.0.0.1:{free_port()}"
        found = Trip(telegram, chromium, f"http://{address}/", db)
        async with allsquare.running(ALLSQUARE_APP_URL=found.url, ALLSQUARE_APP_LISTEN=address):
            for sender in (1, 2, 3):
                await found.say(sender, "/join")
            yield found
    assert not [error for window in found.windows for error in window.errors]
    assert not telegram.rejected
