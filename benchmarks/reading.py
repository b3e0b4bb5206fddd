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
from pathlib import Path
from typing import Any

from benchmarks.report import table
from tests.doubles.chat import chat_on

VERDICTS = ("right", "tap", "stuck", "wrong")
HELD_OUT = Path(__file__).with_name("lines.jsonl")

_chat_ids = itertools.count(-1000, -1)


async def judged(chat: Any, case: dict[str, Any]) -> str:
    currency = case.get("expect_currency", case["currency"])
    changes = {} if case["expect"] == "ask" else case["expect"]
    expected = {(name, currency): amount for name, amount in changes.items()}
    if (saved := await _saved(chat, case, await _typed(chat, case))) == expected:
        return "right"
    if saved:
        return "wrong"
    for place in range(len(_buttons(chat))):
        message = await _typed(chat, case)
        query = {"id": "1", "from": message["from"], "chat_instance": "1", "message": message}
        press = query | {"data": _buttons(chat)[place]["callback_data"]}
        await chat.deliver({"update_id": chat.room.next_id(), "callback_query": press})
        if await _saved(chat, case, message) == expected:
            return "tap"
    return "stuck"


def main() -> None:
    asyncio.run(_measure())


async def _measure() -> None:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        async with chat_on(Path(folder, "lines.db")) as chat:
            for case in cases(HELD_OUT):
                counts[case["stratum"]][await judged(chat, case)] += 1
    rows = [[name, own.total(), *(own[each] for each in VERDICTS)] for name, own in counts.items()]
    print(table(["Kind", "Lines", *map(str.capitalize, VERDICTS)], rows))


def cases(file: Path) -> list[dict[str, Any]]:
    return list(map(json.loads, file.read_text("utf-8").splitlines()))


async def _typed(chat: Any, case: dict[str, Any]) -> Any:
    """The first member types the line. Returns its message."""
    users = []
    for number, (name, username) in enumerate(case["members"], start=2):
        first, _, last = name.partition(" ")
        names = {"first_name": first, "last_name": last, "username": username}
        users.append({"id": number, "is_bot": False, "language_code": case["lang"]} | names)
    said = [*((user, "/join") for user in users), (users[0], f"/currency {case['currency']}")]
    where = {"chat": {"id": next(_chat_ids), "type": "supergroup"}}
    updates = [
        chat.message("x", text, **where, **{"from": user})
        for user, text in (*said, (users[0], case["line"]))
    ]
    await chat.deliver(*updates)
    return updates[-1]["message"]


async def _saved(chat: Any, case: dict[str, Any], message: Any) -> dict[tuple[str, str], int]:
    group = await chat.stored(message["chat"]["id"])
    names = {number: name for number, (name, _) in enumerate(case["members"], start=1)}
    return {
        (names.get(member, ""), currency): amount
        for currency in group.ledger.currencies()
        for member, amount in group.ledger.balances(currency).items()
    }


def _buttons(chat: Any) -> list[dict[str, str]]:
    rows = (chat.room.messages[-1]["reply_markup"] or {}).get("inline_keyboard", [])
    return [button for row in rows for button in row][:6]
