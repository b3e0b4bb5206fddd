"""Writing from the command line while a bot may be running.

Only one process writes. So a command leaves its transaction in a folder beside the database,
and the bot commits it and leaves an answer.
"""

import asyncio
import secrets
import sqlite3
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from bot.basics.codec import decode, encode
from bot.basics.errors import OperatorError
from bot.storage import database as storage
from bot.storage.database import Conflict, Database
from bot.storage.indexing import Indexer
from bot.storage.lock import InUseError, beside, publish, sole_writer

PATIENCE_SECONDS = 120
TRIES = 5  # for a command whose group keeps changing under it
_DONE, _CONFLICT = "done", "conflict"


@dataclass(frozen=True)
class Job:
    statements: list[tuple[str, list[list[int | str | None]]]]
    erases: list[int] = field(default_factory=list)  # chats of which no trace may remain

    @classmethod
    def of(cls, transaction: storage.Transaction, erases: list[int] | None = None) -> "Job":
        return cls([(sql, [list(row) for row in rows]) for sql, rows in transaction], erases or [])


async def commit(path: Path, job: Job) -> bool:
    """Commit the job, here or through the bot. False means: read again, and try again."""
    try:
        with sole_writer(path):
            async with storage.writing(path) as database:
                answer = await _perform(database, job)
                # Now, so that no report has to.
                await Indexer(database, is_alone=True).catch_up_long_ones()
    except InUseError:
        with storage.explained(path):
            answer = await asyncio.to_thread(_hand_over, path, job)
    if answer not in (_DONE, _CONFLICT):
        raise OperatorError(f"Cannot use the database {path}: {answer}.")
    return answer == _DONE


async def serve(path: Path, database: Database, forget: Callable[[int], None]) -> None:
    """The bot's side: commit whatever has been handed over."""
    for file in sorted(beside(path, "jobs").glob("*.job")):
        content = await asyncio.to_thread(file.read_bytes)
        file.unlink()
        job = await asyncio.to_thread(decode, Job, content)
        answer = await _perform(database, job)
        for chat_id in job.erases if answer == _DONE else ():
            forget(chat_id)
        publish(file.with_suffix(".answer"), answer)


async def _perform(database: Database, job: Job) -> str:
    try:
        await database.commit(list(job.statements))
        if job.erases:
            await database.pragma("wal_checkpoint(TRUNCATE)")  # deleted rows linger in the log
    except Conflict:
        return _CONFLICT
    except sqlite3.Error as error:
        return str(error)
    return _DONE


def _hand_over(path: Path, job: Job) -> str:
    folder = beside(path, "jobs")
    folder.mkdir(mode=0o700, exist_ok=True)
    if folder.stat().st_uid != path.stat().st_uid:
        folder.rmdir()
        raise OperatorError("Run this as the user that the bot runs as.")
    file = folder / f"{secrets.token_hex(8)}.job"
    answer, deadline = file.with_suffix(".answer"), time.monotonic() + PATIENCE_SECONDS
    try:
        publish(file, encode(job))
        while not answer.exists():
            if _is_free(path):  # waits a moment
                return _CONFLICT  # the bot has stopped, before or after committing
            if time.monotonic() > deadline:
                return "the running bot did not answer"
        return answer.read_text()
    finally:
        file.unlink(missing_ok=True)
        answer.unlink(missing_ok=True)


def _is_free(path: Path) -> bool:
    try:
        with sole_writer(path):
            return True
    except InUseError:
        return False
