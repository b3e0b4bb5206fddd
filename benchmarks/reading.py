"""How typed lines are read, through the real dispatcher, each in a group of its own.

A line is `right` at once, right after one `tap`, `stuck` (nothing is saved, and no button gets
there) or `wrong`. One whose label is "ask" is right if it saves nothing. The lines are
model-written and model-labelled.
"""

import asyncio
import itertools
import json
import tempfile
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.report import table
from bot.groups.group import Group
from tests.doubles.chat import chat_on

VERDICTS = ("right", "tap", "stuck", "wrong")
HELD_OUT = Path(__file__).with_name("lines.jsonl")

Case = dict[str, Any]

_chat_ids = itertools.count(-1000, -1)


class Judge:
    def __init__(self, chat: Any) -> None:
        self._chat = chat
        self._joined: dict[str, Group] = {}  # by members, language and currency

    async def verdict(self, case: Case) -> str:
        currency = case.get("expect_currency", case["currency"])
        changes = {} if case["expect"] == "ask" else case["expect"]
        expected = {(name, currency): amount for name, amount in changes.items()}
        message = await self._typed(case)
        if (saved := await self._saved(case, message)) == expected:
            return "right"
        if saved:
            return "wrong"
        for place in range(len(self._buttons())):
            if place:  # the last press has used the question up
                message = await self._typed(case)
            await self._press(message, self._buttons()[place])
            if await self._saved(case, message) == expected:
                return "tap"
        return "stuck"

    async def _typed(self, case: Case) -> Any:
        """The first member types the line. Returns its message."""
        return await self._say(await self._new_group(case), _users(case)[0], case["line"])

    async def _new_group(self, case: Case) -> int:
        """Returns its chat id. Joining takes longer than the line, so alike groups are copies."""
        key = json.dumps([case["members"], case["lang"], case["currency"]])
        if key not in self._joined:
            self._joined[key] = await self._join(case)
        chat_id = next(_chat_ids)
        copy = replace(self._joined[key], id=-chat_id, chat_id=chat_id, revision=0)
        await self._chat.store(copy)
        return chat_id

    async def _join(self, case: Case) -> Group:
        chat_id, users = next(_chat_ids), _users(case)
        for user in users:
            await self._say(chat_id, user, "/join")
        await self._say(chat_id, users[0], f"/currency {case['currency']}")
        group: Group = await self._chat.stored(chat_id)
        return group

    async def _say(self, chat_id: int, user: dict[str, Any], text: str) -> Any:
        fields = {"chat": {"id": chat_id, "type": "supergroup"}, "from": user}
        update = self._chat.message("x", text, **fields)
        await self._chat.deliver(update)
        return update["message"]

    async def _press(self, message: Any, button: dict[str, str]) -> None:
        query = {"id": "1", "from": message["from"], "chat_instance": "1", "message": message}
        press = query | {"data": button["callback_data"]}
        await self._chat.deliver({"update_id": self._chat.room.next_id(), "callback_query": press})

    async def _saved(self, case: Case, message: Any) -> dict[tuple[str, str], int]:
        group = await self._chat.stored(message["chat"]["id"])
        names = {number: name for number, (name, _) in enumerate(case["members"], start=1)}
        return {
            (names.get(member, ""), currency): amount
            for currency in group.ledger.currencies()
            for member, amount in group.ledger.balances(currency).items()
        }

    def _buttons(self) -> list[dict[str, str]]:
        rows = (self._chat.room.messages[-1].get("reply_markup") or {}).get("inline_keyboard", [])
        return [button for row in rows for button in row][:6]


def main() -> None:
    asyncio.run(_measure())


async def _measure() -> None:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        async with chat_on(Path(folder, "lines.db")) as chat:
            judge = Judge(chat)
            for case in cases(HELD_OUT):
                counts[case["stratum"]][await judge.verdict(case)] += 1
    rows = [[name, own.total(), *(own[each] for each in VERDICTS)] for name, own in counts.items()]
    print(table(["Kind", "Lines", *map(str.capitalize, VERDICTS)], rows))


def cases(file: Path) -> list[Case]:
    return list(map(json.loads, file.read_text("utf-8").splitlines()))


def _users(case: Case) -> list[dict[str, Any]]:
    users = []
    for number, (name, username) in enumerate(case["members"], start=2):
        first, _, last = name.partition(" ")
        names = {"first_name": first, "last_name": last, "username": username}
        users.append({"id": number, "is_bot": False, "language_code": case["lang"]} | names)
    return users
