"""The terminal chat, made strict, on a clock that tests move."""

import re
import sqlite3
from contextlib import asynccontextmanager, closing
from datetime import UTC, datetime

from bot.basics import settings
from bot.cli import chatting, loading
from bot.groups import audit
from bot.storage import database, groups
from bot.terminal import lines
from bot.terminal.room import Room
from tests.doubles import rules

CHAT = -100
START = datetime(2027, 1, 15, 12, tzinfo=UTC).timestamp()


def environment(path, **more):
    """Every address is set, so that nothing can fall back on a default one."""
    local = {"TELEGRAM_API_URL": "http://127.0.0.1:9", "ALLSQUARE_RATES_URL": ""}
    return local | {"ALLSQUARE_DB": str(path), "ALLSQUARE_PACING": "off"} | more


class Clock:
    def __init__(self):
        self.now = START

    def __call__(self):
        return self.now


class StrictRoom(Room):
    def __init__(self, clock):
        super().__init__(CHAT, clock, self.keep)
        self.calls, self.sent_files, self.rejected = [], [], []
        self.statuses = {}  # by chat and user, where it is not the usual one

    def keep(self, file):
        self.sent_files.append(file)
        return file.name

    def answer(self, method, parameters, file):
        try:
            rules.check(method, parameters)
        except rules.Rejected as error:
            self.rejected.append((method, str(error)))
        self.calls.append((method, parameters))
        if method == "getChatMember":
            status = self.statuses.get((parameters["chat_id"], parameters["user_id"]))
            if isinstance(status, Exception):
                raise status
            if status:
                return status
        return super().answer(method, parameters, file)


class Chat:
    def __init__(self, talk, clock, path):
        self.talk, self.room, self.bot, self.clock, self.path = (
            talk,
            talk.room,
            talk.bot,
            clock,
            path,
        )

    async def say(self, *script):
        """What the bot said to the last line, without its speaker labels."""
        for line in script:
            said = await self.talk.say(line)
        return _bare(said)

    def update(self, line):
        return lines.update_for(line, self.room)

    def message(self, name, text="", **fields):
        """An update with fields that the terminal cannot type."""
        update = self.update(f"{name}: x")
        update["message"] |= {"text": text} | fields
        return update

    def edit(self, old, new):
        """An edit of the latest message that has this text."""
        message = self.find(old)
        message.update(text=new, edit_date=message["date"])
        return {"update_id": self.room.next_id(), "edited_message": message}

    def find(self, text):
        return next(each for each in reversed(self.room.messages) if each.get("text") == text)

    async def deliver(self, *updates):
        await self.bot.inbox.receive(updates)
        return _bare(await self.talk.listen())

    async def wait_until(self, moment):
        self.clock.now = datetime.fromisoformat(moment).replace(tzinfo=UTC).timestamp()
        await self.bot.run_schedules()
        return await self.talk.listen()

    def button(self, name, label):
        """A press that can be delivered later, or twice with `again`."""
        return self.update(f"{name}: [{label}]")

    def again(self, press, **changes):
        query = press["callback_query"] | {"id": str(self.room.next_id())} | changes
        return {"update_id": self.room.next_id(), "callback_query": query}

    async def group(self, chat_id=CHAT):
        return (await verified(self.path, chat_id)).group

    async def history(self, chat_id=CHAT):
        return [each.entry for each in (await verified(self.path, chat_id)).history]

    async def stored(self, chat_id=CHAT):
        """The group, without the replay that `group` makes."""
        return await groups.load(self.bot._database, chat_id)

    async def store(self, group):
        """Save a new group that has no entries, as if its members had joined."""
        await self.bot._database.commit(groups.save(None, group))

    async def balances(self, currency="EUR", chat_id=CHAT):
        group = await self.group(chat_id)
        return {group.name(m): amount for m, amount in group.ledger.balances(currency).items()}


def _bare(said):
    return "\n".join(re.sub(r"^(bot[^:]*: |     )", "", line) for line in said)


def restore(dump, path):
    with closing(sqlite3.connect(path)) as opened:
        opened.executescript(dump.read_text())


async def verified(path, chat_id=CHAT):
    async with database.reading(path) as reader:
        loaded = await loading.existing(reader, chat_id)
    result = audit.replay(loaded.group, [stored.entry for stored in loaded.history])
    assert not (mismatches := loaded.mismatches + result.mismatches), mismatches
    return loaded


@asynccontextmanager
async def chat_on(path, clock=None, room=None, serves=(CHAT,), **more):
    clock = clock or Clock()
    room = room or StrictRoom(clock)
    async with chatting.conversation(
        settings.from_environment(environment(path, **more)), room, clock, serves
    ) as talk:
        yield Chat(talk, clock, path)
    assert not room.rejected, room.rejected
