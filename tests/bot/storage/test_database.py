import asyncio
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from bot.basics.errors import OperatorError
from bot.files import exporting, recognising
from bot.files.source import Context
from bot.groups import audit
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.storage import backup, database, groups, schema
from tests.doubles.chat import CHAT, chat_on, restore, verified

FORMATS = Path(__file__).parents[2] / "fixtures/formats"


@pytest.mark.parametrize("dump", sorted(FORMATS.glob("*.sql")), ids=lambda path: path.name)
async def test_every_released_database_and_export_opens_whole(dump, db):
    restore(dump, db)
    async with chat_on(db) as chat:
        loaded = await verified(db)
        export = recognising.read(dump.with_suffix(".json").read_bytes(), Context(loaded.group))
        assert export.entries == [each.entry for each in loaded.history]
        assert export.group.members == loaded.group.members
        assert export.group.ledger == replace(loaded.group.ledger, round_plans={})
        assert not audit.replay(export.group, export.entries).mismatches
        assert (
            exporting.write(loaded.group, loaded.history, "csv")
            == dump.with_suffix(".csv").read_bytes()
        )
        assert f"#{len(loaded.history) + 1} " in await chat.say("ann: /owe @bob 1")


async def test_a_migration_is_applied_whole_or_not_at_all(db, monkeypatch):
    restore(FORMATS / "1.sql", db)
    released = list(schema.MIGRATIONS)
    monkeypatch.setattr(database, "MIGRATIONS", [*released, "CREATE TABLE added (x); NONSENSE;"])
    with pytest.raises(OperatorError, match="Cannot use the database"):
        async with database.writing(db):
            pass
    assert database.existing_version(db) == 1
    monkeypatch.setattr(database, "MIGRATIONS", [*released, "CREATE TABLE added (x);"])
    async with database.writing(db):
        assert (await verified(db)).history

    monkeypatch.setattr(database, "MIGRATIONS", released)
    before = db.read_bytes()
    with pytest.raises(OperatorError, match="newer AllSquare"):
        async with database.writing(db):
            pass
    assert db.read_bytes() == before


async def test_a_stale_group_is_not_saved_and_its_neighbours_in_the_batch_are(db):
    async with database.writing(db) as opened:
        await opened.commit(groups.save(None, Group(1, Preferences("EUR"))))
        stored = await groups.load(opened, 1)
        saves = [
            groups.save(stored, replace(stored, preferences=Preferences(code)))
            for code in ("USD", "JPY")
        ]
        saves.append(groups.save(None, Group(2, Preferences("GBP"))))
        results = await asyncio.gather(*map(opened.commit, saves), return_exceptions=True)
        assert [type(each) for each in results] == [type(None), database.Conflict, type(None)]
        assert [(await groups.load(opened, n)).currency for n in (1, 2)] == ["USD", "GBP"]
        assert await opened.pragma("synchronous") == [(2,)]


@pytest.mark.parametrize("change", ["UPDATE entries SET author = 9", "DELETE FROM entries"])
def test_entries_are_append_only(db, change):
    restore(FORMATS / "1.sql", db)
    with (
        closing(sqlite3.connect(db)) as opened,
        pytest.raises(sqlite3.IntegrityError, match="append-only"),
    ):
        opened.execute(change)


@pytest.mark.parametrize(
    ("tampering", "named"),
    [
        ("UPDATE dues SET amount = 1", "due payment"),
        ("UPDATE members SET left_by = NULL", "left"),
        ("DELETE FROM reversals", "wrongly marked"),
        ("UPDATE groups SET size = size - 1", "should have"),
        (
            "UPDATE plans SET body = json_set(body, '$.plan.transfers[0].amount', 1)",
            "plan does not clear",
        ),
        (
            "DROP TRIGGER entries_go_only_with_their_group; DELETE FROM entries WHERE number = 2",
            "cannot follow",
        ),
    ],
)
async def test_replay_names_what_was_tampered_with(db, tampering, named):
    restore(FORMATS / "1.sql", db)
    with closing(sqlite3.connect(db)) as opened:
        opened.executescript(tampering)
    with pytest.raises(AssertionError, match=named):
        await verified(db, CHAT)


def test_a_backup_never_overwrites(db, tmp_path):
    restore(FORMATS / "1.sql", db)
    with pytest.raises(OperatorError, match="exists already"):
        backup.copy(db, db)
