"""Opening the database, and committing to it.

There is one writing connection, because SQLite before 3.51.3 has a rare WAL fault with two.
Reads use their own connection, so they never see what is not yet on disk.
"""

import asyncio
import sqlite3
import tempfile
import threading
from collections.abc import AsyncIterator, Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractAsyncContextManager, asynccontextmanager, contextmanager, nullcontext
from itertools import groupby
from pathlib import Path
from typing import Any

import aiosqlite

from bot.basics.errors import OperatorError
from bot.storage.schema import APPLICATION_ID, MIGRATIONS

BUSY_SECONDS = 2.0
_STEPS_BETWEEN_CHECKS = 100_000  # of SQLite's, which take some milliseconds
_WRITER_SETTINGS = "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;"
# What is left of a long transaction when the bot has stopped between its steps.
_DROP_HALF_STAGED = "DELETE FROM staging; DELETE FROM groups WHERE revision = 0;"
_INDEX_TABLES = ("indexed", "terms", "term_sums", "source_sums", "debt_sums", "spending_sums")

Row = Sequence[Any]
Statement = tuple[str, Sequence[Row]]  # SQL, and the parameters of each time that it runs
Transaction = list[Statement]
# Cuts a long transaction into steps that are committed one by one. Nobody sees the rows of the
# earlier steps until the last one is on disk.
STEP: Statement = ("-- step", [])

StorageError = sqlite3.OperationalError  # full, locked or failing: worth another try
Conflict = sqlite3.IntegrityError  # the group changed since it was read


class Reader:
    def __init__(self, connection: aiosqlite.Connection) -> None:
        self._connection = connection

    async def rows(self, sql: str, *parameters: object) -> list[Row]:
        return list(await self._connection.execute_fetchall(sql, parameters))

    async def value(self, sql: str, *parameters: object) -> Any:
        rows = await self.rows(sql, *parameters)
        return rows[0][0] if rows else None


class Database(Reader):
    """Transactions that arrive while one is being written share the next sync to disk.

    A batch goes to the writer's thread whole. A trip for each statement, as aiosqlite would make,
    costs a third of the bot's throughput.
    """

    def __init__(
        self, reader: aiosqlite.Connection, reports: Reader, writer: sqlite3.Connection
    ) -> None:
        super().__init__(reader)
        self.reports = reports  # so that a long search holds up no other chat's command
        self.commits = 0  # asked for so far
        self._stepping = asyncio.Lock()
        self._writer, self._thread = writer, ThreadPoolExecutor(1, "writer")
        self._waiting: list[tuple[Transaction, asyncio.Future[None]]] = []
        self._flushing: asyncio.Task[None] | None = None

    async def commit(self, transaction: Transaction) -> None:
        """Returns once all of it is on disk. If it raises an error, none of it is."""
        async with self._stepping if STEP in transaction else nullcontext():
            for is_step, statements in groupby(transaction, lambda each: each == STEP):
                if not is_step:
                    await self._commit(list(statements))

    async def _commit(self, transaction: Transaction) -> None:
        done: asyncio.Future[None] = asyncio.Future()
        self._waiting.append((transaction, done))
        self.commits += 1
        if self._flushing is None or self._flushing.done():
            # A task of its own, so that a cancelled caller cannot cut a transaction short.
            self._flushing = asyncio.create_task(self._flush())
        await done

    async def pragma(self, text: str) -> list[Row]:
        """Ask or set something on the writing connection, between transactions."""
        run = self._thread.submit(lambda: self._writer.execute(f"PRAGMA {text}").fetchall())
        return await asyncio.wrap_future(run)

    async def finish(self) -> None:
        if self._flushing:
            await self._flushing
        self._thread.shutdown()

    async def _flush(self) -> None:
        while self._waiting:
            batch, self._waiting = self._waiting, []
            writing = self._thread.submit(self._write_batch, [each for each, _ in batch])
            for (_, done), error in zip(batch, await asyncio.wrap_future(writing), strict=True):
                if done.cancelled():
                    continue
                if error:
                    done.set_exception(error)
                else:
                    done.set_result(None)

    def _write_batch(self, batch: list[Transaction]) -> list[Exception | None]:
        """One transaction's fault must not fail those that share its sync. A lock fails all."""
        error = self._write(statement for transaction in batch for statement in transaction)
        if error is None or len(batch) == 1 or "locked" in str(error):
            return [error] * len(batch)
        return [self._write(transaction) for transaction in batch]

    def _write(self, statements: Iterable[Statement]) -> Exception | None:
        try:
            with self._writer:
                self._writer.execute("BEGIN IMMEDIATE")
                for sql, rows in statements:
                    if rows:
                        self._writer.executemany(sql, rows)
        except Exception as error:
            return error
        return None


@asynccontextmanager
async def writing(path: Path) -> AsyncIterator[Database]:
    """Open, create or migrate the database. The caller holds its lock."""
    with explained(path):
        await _make_ready(path)
    with connection(path, "rw") as writer:
        writer.executescript(_WRITER_SETTINGS)
        async with _read_only(path) as reader, _read_only(path) as reports:
            database = Database(reader, Reader(reports), writer)
            try:
                yield database
            finally:
                await database.finish()


@asynccontextmanager
async def with_index_in_memory(path: Path, group_id: int) -> AsyncIterator[Database]:
    """The database with a private copy of one group's index, which is all that can be written.

    A report brings the index up to date before it reads it. With this it can do so on a full disk.
    """
    with connection(path, "ro") as shared:
        async with _opened(aiosqlite.Connection(lambda: shared, iter_chunk_size=64)) as reader:
            await _copy_index(reader, group_id)
            database = Database(reader, Reader(reader), shared)
            try:
                yield database
            finally:
                await database.finish()


async def _copy_index(opened: aiosqlite.Connection, group_id: int) -> None:
    """A temporary table hides the stored one of the same name, so no query has to change."""
    await opened.executescript("PRAGMA temp_store = MEMORY; BEGIN")
    for table in _INDEX_TABLES:
        found = await opened.execute_fetchall(
            "SELECT sql FROM sqlite_schema WHERE name = ?", [table]
        )
        for (definition,) in found:
            await opened.execute(definition.replace("CREATE TABLE", "CREATE TEMP TABLE", 1))
        await opened.execute(
            f"INSERT INTO temp.{table} SELECT * FROM main.{table} WHERE group_id = ?", [group_id]
        )
    await opened.commit()


@asynccontextmanager
async def reading(path: Path) -> AsyncIterator[Reader]:
    """One unchanging snapshot of the database. Safe beside a running bot, and on a backup."""
    with explained(path), _at_present_version(path) as readable:
        async with _read_only(readable) as opened:
            await opened.execute_fetchall("BEGIN")
            yield Reader(opened)


def existing_version(path: Path) -> int:
    if not path.exists():
        raise OperatorError(f"There is no database at {path}; ALLSQUARE_DB says where to look.")
    with connection(path, "ro") as opened:
        return _version(opened, path)


@contextmanager
def connection(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    opened = sqlite3.connect(
        _uri(path, mode),
        timeout=BUSY_SECONDS,
        isolation_level=None,
        check_same_thread=False,
        uri=True,
    )
    try:
        yield opened
    finally:
        opened.close()


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise OperatorError(f"Cannot use the database {path}: {cause}.") from error


@contextmanager
def _at_present_version(path: Path) -> Iterator[Path]:
    """An older database is read through a migrated copy, and is itself left as it is."""
    if existing_version(path) == len(MIGRATIONS):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="allsquare-") as folder:
        copy = Path(folder, "upgraded.db")
        with connection(path, "ro") as source, connection(copy, "rwc") as target:
            source.backup(target)
        _migrate(copy)
        yield copy


def _read_only(path: Path) -> AbstractAsyncContextManager[aiosqlite.Connection]:
    uri = _uri(path, "ro")
    return _opened(aiosqlite.connect(uri, timeout=BUSY_SECONDS, isolation_level=None, uri=True))


@asynccontextmanager
async def _opened(unopened: aiosqlite.Connection) -> AsyncIterator[aiosqlite.Connection]:
    """Cancelled as it opens, aiosqlite would leave its thread to fail on a closed event loop."""
    opening = asyncio.ensure_future(unopened)
    try:
        yield await asyncio.shield(opening)
    finally:
        opened = await opening
        await opened.interrupt()  # nobody wants the rows of a query that is still running
        await opened.close()


def _uri(path: Path, mode: str) -> str:
    return f"{path.resolve().as_uri()}?mode={mode}"


def _version(opened: sqlite3.Connection, path: Path) -> int:
    owner, version, tables = opened.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_schema)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if owner != APPLICATION_ID and (owner or version or tables):
        raise OperatorError(f"{path} is another program's database, so it was left untouched.")
    if version > len(MIGRATIONS):
        raise OperatorError(f"{path} was written by a newer AllSquare, so it was left untouched.")
    return int(version)


async def _make_ready(path: Path) -> None:
    """This may take long, so it can be cancelled. A migration that is cut short is rolled back."""
    cancelled = threading.Event()

    def work() -> None:
        _migrate(path, cancelled.is_set)
        with connection(path, "rw") as opened:
            opened.set_progress_handler(cancelled.is_set, _STEPS_BETWEEN_CHECKS)
            opened.executescript(_WRITER_SETTINGS + _DROP_HALF_STAGED)

    working = asyncio.ensure_future(asyncio.to_thread(work))
    try:
        await asyncio.shield(working)
    except asyncio.CancelledError:
        cancelled.set()
        await asyncio.gather(working, return_exceptions=True)
        raise


def _migrate(path: Path, is_cancelled: Callable[[], bool] | None = None) -> None:
    if not path.exists():
        path.touch(mode=0o600)
    version = existing_version(path)
    with connection(path, "rw") as opened:
        opened.execute("PRAGMA journal_mode = WAL")
        opened.set_progress_handler(is_cancelled, _STEPS_BETWEEN_CHECKS)
        # Even with nothing to migrate this is a write, so an unwritable file is found at once.
        opened.executescript(
            f"BEGIN IMMEDIATE; {''.join(MIGRATIONS[version:])}"
            f"PRAGMA application_id = {APPLICATION_ID};"
            f"PRAGMA user_version = {len(MIGRATIONS)}; COMMIT;"
        )
