"""A great many entries go to disk in steps, and count all at once or not at all."""

import sqlite3
from contextlib import closing

import pytest

from bot.storage import database, entries, groups
from bot.storage.database import STEP
from core import actions
from core.money import Money
from tests.doubles.chat import CHAT, chat_on, verified

MANY = 3 * entries.STEP_ROWS


async def staged_but_for_the_last_step(chat):
    await chat.say("bob: /join", "ann: /owe @bob 1")
    stored = await chat.stored()
    group = stored.copy()
    group.record(actions.reversal([(await verified(chat.path)).history[0].entry]))
    for _ in range(MANY):
        group.record(actions.debt(group.ledger, 1, 2, Money(1, "EUR")))
    entries.pack(group)
    writes = groups.save(stored, group)
    cut = len(writes) - writes[::-1].index(STEP)
    await chat.bot._database.commit(writes[:cut])
    return writes[cut:]


def rows(path):
    with closing(sqlite3.connect(path)) as opened:
        return [
            opened.execute(f"SELECT count(*) FROM {t}").fetchone()[0]
            for t in ("entries", "reversals")
        ]


async def test_staged_entries_show_nowhere_until_the_last_step(chat):
    last = await staged_but_for_the_last_step(chat)
    assert rows(chat.path) == [MANY + 2, 1]
    assert [each.stands for each in (await verified(chat.path)).history] == [True]
    await chat.bot._database.commit(last)
    assert await chat.balances() == {"Bob": -MANY, "Ann": MANY}


async def test_a_command_in_between_clears_them_and_fails_the_rest(chat):
    last = await staged_but_for_the_last_step(chat)
    assert "#2 " in await chat.say("ann: /owe @bob 2")
    with pytest.raises(database.Conflict):
        await chat.bot._database.commit(last)
    assert rows(chat.path) == [2, 0] and await chat.balances() == {"Bob": 300, "Ann": -300}


async def test_a_restart_clears_them(db):
    async with chat_on(db) as chat:
        await staged_but_for_the_last_step(chat)
    async with chat_on(db):
        assert rows(db) == [1, 0]


async def test_a_long_history_is_imported_exported_relabelled_and_undone(chat, tmp_path):
    lines = "".join(f"2026-01-01,Tea {n},General,2,EUR,1,-1\n" for n in range(MANY))
    (tmp_path / "a.csv").write_text(f"Date,Description,Category,Cost,Currency,A,B\n{lines}")
    await chat.say("bob: /join", "ann: /owe @bob 5")
    await chat.say(f"bob (with {tmp_path / 'a.csv'}): /import", "bob: [Import]", "ann: /export")
    assert chat.room.sent_files[-1].content.count(b"Tea") == MANY
    assert "Only an admin" not in await chat.say("bob: /currency USD", "bob: [Relabel]")
    assert "Only an admin" in await chat.say("ann: /undo import")  # Bob spoke first
    assert await chat.balances("USD") == {"Bob": 500, "Ann": -500}
    assert "import is undone" in await chat.say("bob: /undo import")
    assert not await chat.balances() and "No entry fits" in await chat.say("ann: /history tea")
    assert (await verified(chat.path, CHAT)).group.ledger.size == MANY + 4
