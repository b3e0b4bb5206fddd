"""With no bot running, an import is indexed in large steps. That must not change the index."""

import sqlite3
from contextlib import closing

from bot.storage import database
from bot.storage.indexing import Indexer
from tests.doubles.chat import CHAT

TABLES = ("indexed", "terms", "term_sums", "source_sums", "debt_sums", "spending_sums")


def taken_out(path):
    with closing(sqlite3.connect(path)) as opened, opened:
        return {
            table: sorted(opened.execute(f"DELETE FROM {table} RETURNING *")) for table in TABLES
        }


async def test_large_steps_and_small_ones_build_the_same_index(allsquare, db, tmp_path):
    rows = (
        f"2026-0{n % 9 + 1}-01,Tea {n % 7},{'Payment' if n % 5 else 'Food'},{n},EUR,{n},-{n}\n"
        for n in range(1, 301)
    )
    file = tmp_path / "long.csv"
    file.write_text(f"Date,Description,Category,Cost,Currency,A,B\n{''.join(rows)}")
    assert "Imported 300" in (await allsquare("import", file, "--chat", CHAT)).out
    in_large_steps = taken_out(db)
    async with database.writing(db) as opened:
        await Indexer(opened).catch_up_long_ones()
    assert all(in_large_steps.values()) and taken_out(db) == in_large_steps
