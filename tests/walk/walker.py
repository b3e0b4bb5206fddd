"""Plays a chat's people against the real application, and holds it to the model."""

import itertools
import random
from collections import Counter
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from decimal import Decimal
from fractions import Fraction

from tests.doubles.chat import CHAT, Clock, StrictRoom, chat_on
from tests.walk.model import UNITS, Fact, Model
from tests.walk.view import view_of

ADMIN, *_ = USERS = ["Ann", "Bob", "Cat", "Dan", "Eve"]
NOTES = ["tea", "taxi", "soup", "fuel", "museum"]
STEPS = {}


def step(weight, tags=""):
    """Register a step. It returns whether it took effect, or None if it had nothing to act on.

    Tags: `local` ones may run in a second chat, `entry` ones make one that can be undone,
    and `plain` ones cannot clash with what another copy of the ledger does meanwhile.
    """

    def register(function):
        STEPS[function.__name__] = function, weight, tags.split()
        return function

    return register


def figure(amount):
    return str(Decimal(amount.numerator) / amount.denominator)


def handle(name):
    return f"@{name.lower()}" if name in USERS else name


@dataclass(frozen=True)
class Typed:
    """A message that made an entry, kept so that it can be edited."""

    message: dict
    pattern: str
    amount: Fraction
    note: str

    @property
    def text(self):
        return self.pattern.format(amount=figure(abs(self.amount)), note=self.note)


class Walker:
    def __init__(self, seed, path):
        self.rng, self.path, self.clock = random.Random(seed), path, Clock()
        self.room, self.model = StrictRoom(self.clock), Model()
        self.room.user(ADMIN)
        self.chat = self.view = None
        self.new, self.replies = [], []  # what the latest update brought
        self.typed, self.files, self.script = {}, [], []
        self.tried, self.done = Counter(), Counter()
        self.serves = {CHAT}  # the chats that are left behind run no schedules
        self._chat_ids = itertools.count(CHAT - 1, -1)
        # Each walk has its own favourites, so that rare features meet each other often in some.
        self._weights = {name: STEPS[name][1] * self.choose([1, 1, 2, 8]) for name in sorted(STEPS)}
        self._running = AsyncExitStack()
        # Unlike any user's name or word of the grammar, and never used twice.
        halves = itertools.product(["Zor", "Quil", "Vex", "Yul", "Krim"], ["bax", "mund", "wick"])
        endings = ["", "ova", "ington", "escu", "opoulos"]
        self.guest_names = ("".join(x) + end for end, x in itertools.product(endings, halves))

    async def start(self):
        await self.stop()
        opening = chat_on(self.path, self.clock, self.room, self.serves)
        self.chat = await self._running.enter_async_context(opening)

    async def stop(self):
        await self._running.aclose()

    async def take_step(self, tag=None):
        names = [name for name, (_, _, tags) in STEPS.items() if tag is None or tag in tags]
        return await self.take(*self.rng.choices(names, [self._weights[each] for each in names]))

    async def take(self, name):
        self.script.append(f"# {name}")
        before = self.view.state
        took_effect = await STEPS[name][0](self)
        if not took_effect:
            assert self.view.state == before, "a refused step changed something"
        self.check()
        self.tried[name] += 1
        self.done[name] += bool(took_effect)
        return took_effect

    def check(self):
        model, view = self.model, self.view
        for key, stored in view.current.items():
            if stored.entry.aside:  # it must change no position, which `accept` sees to
                model.facts[key] = replace(
                    model.facts.get(key, Fact("aside")), stands=stored.stands
                )
            elif stored.entry.kind == "return":  # many steps bring someone back in passing
                model.facts[key] = Fact("return", stands=stored.stands)
        assert set(model.standing()) == {key for key, each in view.current.items() if each.stands}
        for key in model.standing():
            model.accept(key, *view.changes(view.current[key].entry))
        assert view.positions() == model.positions()
        assert {name for name, _ in view.positions()} <= set(view.listed), "money out of sight"
        assert len(set(view.listed)) == len(view.listed), "someone is there twice"

    # Talking

    async def say(self, who, text, **fields):
        self.script.append(f"{who.lower()}: {text}")
        update = self.chat.message(who, text, **fields)
        await self.deliver(update)
        return update["message"]

    async def edit(self, typed):
        message = typed.message
        self.script.append(f"(editing {message['text']}): {typed.text}")
        message.update(text=typed.text, edit_date=int(self.clock()))
        await self.deliver({"update_id": self.room.next_id(), "edited_message": message})

    async def press(self, who, data):
        self.script.append(f"{who.lower()}: [{data}]")
        message = next(each for each in reversed(self.room.messages) if each["from"]["is_bot"])
        query = {"from": self.room.user(who), "chat_instance": "walk", "data": data}
        query["message"] = message | {"chat": self.room.chat}
        await self.deliver(self.chat.again({"callback_query": query}))

    def buttons(self, *actions):
        """The data of the latest replies' buttons that do one of these things."""
        markups = (each["reply_markup"] for each in self.replies if each.get("reply_markup"))
        rows = (row for markup in markups for row in markup["inline_keyboard"])
        found = (button.get("callback_data", "") for row in rows for button in row)
        return [data for data in found if data.partition(":")[0] in actions]

    async def deliver(self, update):
        count = len(self.room.messages)
        said = await self.chat.deliver(update)
        self.script += [f"    {line}" for line in said.splitlines()[:3]]
        self.replies = self.room.messages[count:]
        await self.look()
        if "Confirm" in said:  # it involves someone who has left
            assert not self.new, "it was saved unasked"
            sender = next(iter(update.keys() - {"update_id"}))
            await self.press(update[sender]["from"]["first_name"], self.buttons("a", "C")[0])

    async def look(self):
        size = len(self.view.history) if self.view else 0
        self.view = await view_of(self.path, self.room.chat["id"])
        self.new = [each.entry for each in self.view.history[size:] if not each.entry.aside]

    # Recording

    def learn(self, fact):
        """If the latest update made an entry of this kind, this is what it should say."""
        made = [each for each in self.new if each.kind == fact.kind and not each.corrects]
        if not made:
            return None
        (entry,) = made
        key = self.view.keys[entry.number]
        self.model.facts[key] = fact
        return key

    async def record(self, who, pattern, fact):
        """The pattern has `{amount}`, and may have `{code}` and `{note}`."""
        pattern = pattern.replace(" {code}", "" if fact.assumed else f" {fact.currency}")
        typed = Typed({}, pattern, fact.amount, self.rng.choice(NOTES))
        message = await self.say(who, typed.text)
        if key := self.learn(fact):
            self.typed[key] = replace(typed, message=message)
        return bool(key)

    def entry(self, key):
        return self.view.current[key].entry

    # Choosing

    @property
    def today(self):
        return datetime.fromtimestamp(self.clock(), UTC).date()

    def choose(self, options):
        options = list(options)
        return self.rng.choice(options) if options else None

    def chance(self, probability):
        return self.rng.random() < probability

    def user(self):
        """Mostly a member, but now and then an outsider or someone who has left."""
        members = [name for name in self.view.present if name in USERS]
        return self.choose(members if members and self.chance(0.9) else USERS)

    def manager(self):
        """Mostly the admin, who may change any entry."""
        return ADMIN if self.chance(0.8) else self.user()

    def others(self, me, count):
        people = self.view.present if self.chance(0.9) else self.view.listed
        people = [name for name in people if name != me]
        return self.rng.sample(people, min(count, len(people)))

    def amount(self, currency, low=20, high=200):
        """Mostly whole, since one that has cents cannot be relabelled as yen."""
        cents = self.rng.randrange(100) if UNITS[currency] < 1 and self.chance(0.2) else 0
        return self.rng.randint(low, high) + Fraction(cents, 100)

    def priced(self, kind):
        assumed = self.chance(0.6)
        currency = self.view.group.currency if assumed else self.choose(UNITS)
        return Fact(kind, currency, self.amount(currency), assumed)

    # Other chats

    def new_chat_id(self):
        return next(self._chat_ids)

    def move_to(self, chat_id):
        self.room.chat = self.room.chat | {"id": chat_id}

    @asynccontextmanager
    async def elsewhere(self, model=None):
        """Go on in an empty chat for a while."""
        home = self.room.chat["id"], self.model, self.view, self.typed
        self.move_to(self.new_chat_id())
        self.model, self.view, self.typed = model or Model(), None, {}
        self.script.append("# in another chat")
        yield
        self.script.append("# back")
        chat_id, self.model, self.view, self.typed = home
        self.move_to(chat_id)

    async def gather(self):
        for name in self.rng.sample(USERS, 3):
            await self.say(name, "/join")
