"""Updates are stored before they are acknowledged, and each is then handled exactly once.

A handler only reads. What it wants written is committed in one transaction with its replies and
with the mark that the update is done, so a crash leaves all of that or none of it.
"""

import asyncio
import json
import logging
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from typing import Any, Protocol

from bot.delivery import envelope
from bot.delivery.api import backoff
from bot.delivery.envelope import Envelope
from bot.delivery.flood import MAX_UNSENT, FloodGuard
from bot.delivery.lanes import Job, Lanes
from bot.delivery.outbox import Outbox
from bot.storage import queues
from bot.storage.database import Conflict, Database, StorageError, Transaction
from bot.storage.queues import Incoming, Outgoing

CONFLICT_TRIES = 10
MAX_WAITING = 100

log = logging.getLogger(__name__)


@dataclass
class Changes:
    """What handling an update leads to. All of it is committed at once."""

    writes: Transaction = field(default_factory=list)
    calls: list[Outgoing] = field(default_factory=list)
    has_photos: bool = False  # that wait to be read


Work = Callable[[], Awaitable[Changes]]


class Trouble(Enum):
    DELAYED = auto()
    FAILED = auto()
    FLOOD = auto()


class Handler(Protocol):
    async def handle(self, update: Any) -> Changes: ...

    async def apologise(self, to: Envelope, trouble: Trouble) -> list[Outgoing]: ...


class Inbox:
    def __init__(
        self, database: Database, outbox: Outbox, handler: Handler, clock: Callable[[], float]
    ) -> None:
        self._database, self._outbox, self._handler, self._clock = database, outbox, handler, clock
        self.lanes, self.flood = Lanes(), FloodGuard()
        self.on_photos: Callable[[], None] = lambda: None
        self._receiving = asyncio.Lock()
        self._told_of_delay: set[int] = set()
        self._submitted: set[tuple[int, str]] = set()
        self._stuck: dict[int, str] = {}  # chats whose lanes wait for storage, and its error
        self._impatient: dict[asyncio.Future[None], int] = {}  # unbegun `run`s, and their chats

    async def resume(self, serves: Callable[[int], bool]) -> None:
        self._start(
            [each for each in await queues.unhandled(self._database) if serves(each.chat_id)]
        )

    async def receive(self, updates: Sequence[Any]) -> None:
        """Store the updates. They may be acknowledged if, and only if, this returns."""
        arrived = {each.key: (each, update) for update in updates for each in [envelope.of(update)]}
        async with self._receiving:
            known = await queues.known_keys(self._database, list(arrived))
            fresh = [pair for key, pair in arrived.items() if key not in known]
            rows = [await self._admit(*pair) for pair in fresh]
            try:
                await self._database.commit([queues.receive(rows)])
            except StorageError:
                for each, _ in fresh:
                    await self._tell_of_delay(each)
                raise
            self._start([row for row in rows if row.body])

    def submit(self, chat_id: int, name: str, work: Work) -> None:
        """Do work that is no update in the chat's lane, unless the same is waiting there.

        It is tried once. Whatever calls for it will call again if it fails.
        """

        async def job() -> None:
            try:
                await self._commit(work, [])
            finally:
                self._submitted.discard((chat_id, name))

        if (chat_id, name) not in self._submitted:
            self._submitted.add((chat_id, name))
            self.lanes.add(chat_id, job)

    async def run(self, chat_id: int, work: Work) -> None:
        """Do work that is no update in the chat's lane, and wait until it is on disk.

        Someone is waiting for the answer. So if the lane is stuck until the database can be
        written again, this raises `StorageError`, and the work is never done.
        """

        async def job() -> None:
            del self._impatient[done]
            await self._commit(work, [])

        if chat_id in self._stuck:
            raise StorageError(self._stuck[chat_id])
        done = self._queued(chat_id, job)
        self._impatient[done] = chat_id
        try:
            await done
        finally:
            self._impatient.pop(done, None)

    async def insist(self, to: Envelope, work: Work) -> None:
        """As `run`, but like an update it outwaits a full disk, and tells the chat of the delay."""
        await self._queued(to.chat_id, partial(self._persist, to, work, []))

    def is_swamped(self, chat_id: int) -> bool:
        return (
            self.lanes.backlog(chat_id) > MAX_WAITING
            or self._outbox.lanes.backlog(chat_id) > MAX_UNSENT
        )

    def _queued(self, chat_id: int, job: Job) -> asyncio.Future[None]:
        """The job's outcome. If that is set or cancelled before its turn, the job is skipped."""
        done: asyncio.Future[None] = asyncio.Future()

        async def reporting() -> None:
            try:
                if not done.done():
                    await job()
            except Exception as error:
                if not done.done():
                    done.set_exception(error)
            if not done.done():
                done.set_result(None)

        self.lanes.add(chat_id, reporting)
        return done

    async def _admit(self, each: Envelope, update: Any) -> Incoming:
        now, unsent = self._clock(), self._outbox.lanes.backlog(each.chat_id)
        if self.flood.admits(each, unsent, now):
            return Incoming(each.key, each.chat_id, int(now), json.dumps(update))
        if each.is_request and self.flood.should_tell(each.chat_id, now):
            log.warning("Chat %s is flooding; its commands are being refused", each.chat_id)
            await self._tell_at_once(each, Trouble.FLOOD)
        return Incoming(each.key, each.chat_id, int(now), None)

    def _start(self, rows: list[Incoming]) -> None:
        for row in rows:
            update = json.loads(row.body or "null")
            old_id, new_id = envelope.of(update).migration or (row.chat_id, row.chat_id)
            # A group's commands stay in order across its change of id: it moves in its old lane.
            self.lanes.add(old_id, partial(self._process, row, update))
            if old_id != new_id:
                self.lanes.hold(new_id, behind=old_id)

    async def _process(self, row: Incoming, update: Any) -> None:
        each = envelope.of(update)
        try:
            await self._persist(each, partial(self._handler.handle, update), [queues.handled(row)])
        except Exception:
            log.exception("Set aside update %s, which could not be handled", row.key)
            await self._persist(each, partial(self._failure, each), [queues.set_aside(row)])

    async def _failure(self, each: Envelope) -> Changes:
        calls = await self._handler.apologise(each, Trouble.FAILED) if each.is_request else []
        return Changes(calls=calls)

    async def _persist(self, each: Envelope, work: Work, marks: Transaction) -> None:
        """While the database is full or locked, the work keeps its place and is tried again."""
        for seconds in backoff():
            try:
                await self._commit(work, marks)
                return
            except StorageError as error:
                log.error("Cannot write to the database (%s); trying again in %g s", error, seconds)
                with self._stuck_on(each.chat_id, error):
                    await self._tell_of_delay(each)
                    await asyncio.sleep(seconds)

    @contextmanager
    def _stuck_on(self, chat_id: int, error: StorageError) -> Iterator[None]:
        """Turn away the chat's calls of `run`: those that wait, and any that come meanwhile."""
        for done, its_chat_id in self._impatient.items():
            if its_chat_id == chat_id and not done.done():
                done.set_exception(StorageError(str(error)))
        self._stuck[chat_id] = str(error)
        try:
            yield
        finally:
            self._stuck.pop(chat_id, None)

    async def _commit(self, work: Work, marks: Transaction) -> None:
        for tries_left in reversed(range(CONFLICT_TRIES)):
            changes = await work()
            if not (changes.calls or marks or any(rows for _, rows in changes.writes)):
                return
            calls = self._outbox.stamped(changes.calls)
            try:
                await self._database.commit([*changes.writes, queues.enqueue(calls), *marks])
            except Conflict:
                if not tries_left:
                    raise
            else:
                self._told_of_delay.clear()
                self._outbox.send(calls)
                if changes.has_photos:
                    self.on_photos()
                return

    async def _tell_of_delay(self, each: Envelope) -> None:
        if each.is_request and each.chat_id not in self._told_of_delay:
            self._told_of_delay.add(each.chat_id)
            await self._tell_at_once(each, Trouble.DELAYED)

    async def _tell_at_once(self, each: Envelope, trouble: Trouble) -> None:
        """Ahead of the chat's queue, and without the database, which may be what is wrong."""
        calls = await self._handler.apologise(each, trouble)
        self._outbox.send(self._outbox.stamped(calls), first=True)
