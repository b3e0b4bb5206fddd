"""SIGTERM ends the real process cleanly, whatever it is doing."""

import asyncio
import signal
import sqlite3
import sys
import threading
from contextlib import asynccontextmanager, closing, suppress

import pytest

from bot.storage import database
from tests.bot.services import jobs
from tests.doubles.chat import restore
from tests.doubles.process import ROOT
from tests.doubles.server import until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they watch processes in /proc")

ENDLESS = "WITH RECURSIVE n AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT count(*) FROM n;"


@asynccontextmanager
async def running(allsquare, preparation):
    """`allsquare run`, after some lines of Python that give it something endless to do."""
    script = f"if True:\n{preparation}\nimport bot.__main__"
    with allsquare.log.open("wb") as log:
        process = await asyncio.create_subprocess_exec(
            sys.executable, "-c", script, "run", env=allsquare.settings, stderr=log
        )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


async def stopped(process, allsquare):
    """The log. An impatient operator signals twice."""
    process.send_signal(signal.SIGTERM)
    process.send_signal(signal.SIGINT)
    assert await asyncio.wait_for(process.wait(), 60) == 0
    log = allsquare.log.read_text()
    assert "Traceback" not in log, log
    assert not allsquare.database.with_suffix(".db.health").exists()
    return log


async def test_a_migration_is_given_up_and_rolled_back(allsquare, db, tmp_path):
    restore(ROOT / "tests/fixtures/formats/1.sql", db)
    begun = tmp_path / "begun.db"
    preparation = f"""
        from bot.storage import schema
        schema.MIGRATIONS.append("ATTACH 'file:{begun}?mode=rwc' AS begun; {ENDLESS}")
    """
    async with running(allsquare, preparation) as process:
        await until(begun.exists)
        log = await stopped(process, allsquare)
    assert "Stopped" in log and "Not waiting" not in log
    assert database.existing_version(db) == 1


async def test_workers_and_threads_are_not_waited_for_and_their_commands_are_kept(
    allsquare, telegram, db, tmp_path
):
    worker, thread = tmp_path / "worker", tmp_path / "thread"
    preparation = f"""
        import asyncio, dataclasses, pathlib
        from bot.cli import app, serving
        from bot.handlers.table import COMMANDS
        from bot.services.workers import Workers
        from tests.bot.services import jobs

        app.GRACE_SECONDS, serving.STOP_SECONDS = 0.1, 1
        for name, handler in dict(
            stats=lambda _: Workers().run(0, jobs.spin, pathlib.Path("{worker}")),
            why=lambda _: asyncio.to_thread(jobs.hang, pathlib.Path("{thread}")),
        ).items():
            COMMANDS[name] = dataclasses.replace(COMMANDS[name], handler=handler)
    """
    async with running(allsquare, preparation) as process:
        telegram.say(-1, 11, "/stats")
        telegram.say(-2, 11, "/why")
        await until(lambda: jobs.noted_pids(worker) and thread.exists())
        assert "Not waiting" in await stopped(process, allsquare)
    await until(lambda: not any(map(jobs.is_running, jobs.noted_pids(worker))), seconds=20)
    with closing(sqlite3.connect(db)) as stored:
        assert stored.execute("SELECT count(body) FROM inbox").fetchone() == (2,)
    assert not telegram.sent()


async def test_the_database_closes_under_a_query_that_would_never_end(db):
    async with database.writing(db) as opened:
        begun = threading.Event()
        await opened._connection.set_progress_handler(begun.set, 1000)
        query = asyncio.create_task(opened.rows(ENDLESS))
        await until(begun.is_set)
    with pytest.raises(database.StorageError, match="interrupted"):
        await query
