"""Duplicates, crashes, failed sends and interleaved chats, against a naive model."""

import asyncio
import contextlib
import random
from collections import Counter, defaultdict

import pytest
from telegram.error import NetworkError

from bot.cli import app
from bot.delivery import outbox
from tests.doubles.chat import Clock, StrictRoom, chat_on, verified

CHATS, NAMES = [-1, -2, -3], ["Ann", "Bob", "Cat"]


class FlakyRoom(StrictRoom):
    def __init__(self, clock, rng):
        super().__init__(clock)
        self.rng = rng

    def answer(self, method, parameters, file):
        """A send may fail before or after it has taken effect."""
        if method == "sendMessage" and self.rng.random() < 0.2:
            if self.rng.random() < 0.5:
                super().answer(method, parameters, file)
            raise NetworkError("flaky")
        return super().answer(method, parameters, file)


class Model:
    def __init__(self):
        self.done = defaultdict(list)  # by chat: (author, changes)

    def command(self, rng, chat_id):
        me, other = rng.sample(NAMES, 2)
        cents, verb = (
            3 * rng.randint(1, 999),
            rng.choice(["owe", "lent", "paid", "forgive", "split", "undo", "bad"]),
        )
        own = [each for each in self.done[chat_id] if each[0] == me]
        if verb == "undo":
            if own:
                self.done[chat_id] = [each for each in self.done[chat_id] if each is not own[-1]]
            return me, "/undo"
        if verb == "bad":
            return me, f"/rename @{other} Oops"
        if verb == "split":
            self.done[chat_id].append(
                (me, {name: cents * (name == me) - cents // 3 for name in NAMES})
            )
            return me, f"/split {cents / 100:.2f}"
        sign = 1 if verb in ("lent", "paid") else -1
        self.done[chat_id].append((me, {me: sign * cents, other: -sign * cents}))
        return me, f"/{verb} @{other} {cents / 100:.2f}"

    def balances(self, chat_id):
        totals = Counter()
        for _, changes in self.done[chat_id]:
            totals.update(changes)
        return {name: amount for name, amount in totals.items() if amount}


@pytest.mark.parametrize("seed", range(6))
async def test_every_command_is_applied_once_and_answered(db, seed, monkeypatch):
    monkeypatch.setattr(app, "GRACE_SECONDS", 0)  # so that stopping is a crash
    monkeypatch.setattr(outbox, "backoff", lambda: iter(lambda: 0, None))
    rng, clock, model = random.Random(seed), Clock(), Model()
    room = FlakyRoom(clock, random.Random(seed))
    script = [(chat_id, name, "/join") for chat_id in CHATS for name in NAMES]
    script += [(chat_id, *model.command(rng, chat_id)) for chat_id in rng.choices(CHATS, k=120)]
    updates = []
    for chat_id, name, text in script:
        message = room.add(room.user(name), room.chat["id"], text=text)
        updates.append(
            {
                "update_id": rng.randrange(50),
                "message": message | {"chat": room.chat | {"id": chat_id}},
            }
        )

    acknowledged = 0
    while acknowledged < len(updates):
        async with chat_on(db, clock, room, serves=CHATS) as chat:
            for _ in range(rng.randint(1, 4)):
                stop = acknowledged + rng.randint(1, 15)
                receiving = asyncio.create_task(
                    chat.bot.inbox.receive(updates[max(0, acknowledged - rng.randint(0, 8)) : stop])
                )
                if rng.random() < 0.2:
                    await asyncio.sleep(rng.random() / 500)
                    receiving.cancel()
                    with contextlib.suppress(asyncio.CancelledError):
                        await receiving
                    break
                await receiving
                acknowledged = stop
            await asyncio.sleep(rng.random() / 100)
    async with chat_on(db, clock, room, serves=CHATS) as chat:
        await chat.bot.idle()
        for chat_id in CHATS:
            assert await chat.balances(chat_id=chat_id) == model.balances(chat_id)
            assert sum(each.stands for each in (await verified(db, chat_id)).history) == len(
                model.done[chat_id]
            )
    answered = {
        p["reply_parameters"]["message_id"] for method, p in room.calls if method == "sendMessage"
    }
    assert answered == {update["message"]["message_id"] for update in updates}
