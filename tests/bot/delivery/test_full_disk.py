"""While nothing can be written, photos wait and say so, and the app still reads."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from bot.storage import database
from bot.storage.database import StorageError
from tests.doubles.app import app_of
from tests.doubles.photos import Photos
from tests.doubles.server import until

pytestmark = pytest.mark.logs_errors

SCREENS = ["", "add", "pay", "history", "settle", "spending", "people", "people/2/why", "entries/1"]


@asynccontextmanager
async def unwritable(chat):
    await chat.bot._database.pragma("query_only = ON")
    try:
        yield
    finally:
        await chat.bot._database.pragma("query_only = OFF")


@asynccontextmanager
async def photo_held_back(chat):
    """The disk fills while a photo is being read."""
    photos = Photos(chat)
    photos.gate.clear()
    await chat.bot.inbox.receive([photos.update("ann", "/split")])
    await until(photos.fetched)
    async with unwritable(chat):
        photos.gate.set()
        await until(lambda: chat.room.said)
        yield photos


async def test_a_photo_is_delayed_aloud_and_answered_once_there_is_room(chat):
    await chat.say("ann: /join", "bob: /join")
    async with photo_held_back(chat) as photos:
        assert "not saved yet" in chat.room.said[0]
        sent = chat.room.calls[-1][1]
        assert sent["reply_parameters"]["message_id"] in (await chat.stored()).scans
    said = "\n".join(await chat.talk.listen())
    assert (said.count("not saved yet"), said.count("📷"), len(photos.fetched())) == (1, 1, 1)
    assert "Ann paid €33.00" in await chat.say("ann: [Save]")


async def test_every_screen_shows_the_same_as_with_room(chat):
    await chat.say("ann: /join", "bob: /join", "ann: /split 10 tea", "ann: /split 4 gum")
    await chat.say("ann: /history")  # the index now has these, and lacks what follows
    await chat.say("ann: /undo", "cat: /split 90 pizza #food")
    async with app_of(chat) as app:
        async with unwritable(chat):
            without = [await app.get("bob", each) for each in SCREENS]
        with_room = [await app.get("bob", each) for each in SCREENS]
    assert {page.status for page in without} == {200}
    assert "pizza" in without[0].text and "gum" not in without[0].text
    assert [page.text for page in without] == [page.text for page in with_room]


async def test_many_screens_at_once_hold_one_copy_of_the_index_at_a_time(chat, monkeypatch):
    await chat.say("ann: /join", "bob: /join", "ann: /split 10 tea")
    held, real = [0], database.with_index_in_memory

    @asynccontextmanager
    async def counted(*arguments):
        held.append(held[-1] + 1)
        async with real(*arguments) as copy:
            yield copy
        held.append(held[-1] - 1)

    monkeypatch.setattr(database, "with_index_in_memory", counted)
    async with app_of(chat) as app, unwritable(chat):
        pages = await asyncio.gather(*(app.get("bob", "history") for _ in range(6)))
    assert all("tea" in page.text for page in pages) and max(held) == 1


async def test_the_app_does_not_wait_behind_what_is_held_back(chat):
    await chat.say("ann: /join", "bob: /join", "ann: /split 10 tea")
    async with app_of(chat) as app, photo_held_back(chat):
        home = await app.get("bob")
        assert home.status == 200 and "tea" in home.text
        assert (await app.submit("ann", "add", "entries", {"amount": "30"})).status == 503
    await chat.talk.listen()
    assert len(await chat.history()) == 1


async def test_work_that_was_waiting_when_its_lane_got_stuck_is_turned_away_for_good(chat):
    await chat.say("ann: /join")
    inbox, chat_id = chat.bot.inbox, chat.room.chat["id"]
    gate, done = asyncio.Event(), []

    async def work():
        done.append(True)

    inbox.lanes.add(chat_id, gate.wait)
    await inbox.receive([chat.update("bob: /join")])
    waiting = asyncio.create_task(inbox.run(chat_id, work))
    async with unwritable(chat):
        gate.set()
        with pytest.raises(StorageError):
            await waiting
    assert "Joined: Bob" in "".join(await chat.talk.listen()) and not done
