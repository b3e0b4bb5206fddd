"""In a large group, long work is done in a worker. What comes of it must be the same."""

import re

import pytest

from bot.frontend import request
from tests.doubles.app import app_of

SCRIPT = [
    *(f"{name}: /join" for name in ("ann", "bob", "cat", "dan")),
    "ann: /language de",
    "ann: /split dinner #food \\n soup 10 @bob \\n wine 12 \\n tip 10%",
    "bob: /split 30 USD taxi",
    "dan: /leave alone",
]
SCREENS = "history history?q=taxi settle spending people people/1/why settings add pay entries/1"
LINES = [
    "/balance",
    "/why",
    "/split 1.200 x 60 rent",
    "/split 5O",
    "/settle @bob 2",
    "/spilt 6 tea",
]


@pytest.mark.slow
async def test_screens_and_replies_are_the_same_from_a_worker(chat, monkeypatch):
    async def everything():
        paths = ["", "entries/1/edit", *SCREENS.split()]
        pages = [(await app.get("ann", path)).text for path in paths]
        form = (await app.get("ann", "entries/1/edit")).forms("entries")[0]
        for price in ("9", "nine"):
            pages.append((await app.post("ann", "preview", form | {"item-0-price": price})).text)
        replies = [await chat.say(f"ann: {line}") for line in LINES]
        return [re.sub(r'"[0-9a-f]{24}"', "", text) for text in pages + replies]

    await chat.say(*SCRIPT)
    async with app_of(chat) as app:
        await everything()  # so that the plans are made
        here = await everything()
        monkeypatch.setattr(request, "QUICK_ACCOUNTS", 0)
        monkeypatch.setattr(request, "QUICK_EFFORT", 0)
        assert await everything() == here
