"""Updates are stored before they are acknowledged, and each is then handled exactly once.

A handler only reads. What it wants written is committed in one transaction with its replies and
with the mark that the update is done, so a crash leaves all of that or none of it.
"""

import asyncio
import json
import logging
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from typing import Any, Protocol

from bot.delivery import envelope
from bot.delivery.api import backoff
from bot.delivery.envelope import Envelope
from bot.delivery.flood import MAX_UNSENT, FloodGuard
from bot.delivery.lanes import Lanes
from bot.delivery.outbox import Outbox
from bot.storage import queues
from bot.storage.database import Conflict, Database, Statement, StorageError, Transaction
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
        """Do work that is no update in the chat's lane, and wait until it is on disk."""
        done: asyncio.Future[None] = asyncio.Future()

        async def job() -> None:
            try:
                await self._commit(work, [])
                done.set_result(None)
            except Exception as error:
                done.set_exception(error)

        self.lanes.add(chat_id, job)
        await asyncio.shield(done)

    def is_swamped(self, chat_id: int) -> bool:
        return (
            self.lanes.backlog(chat_id) > MAX_WAITING
            or self._outbox.lanes.backlog(chat_id) > MAX_UNSENT
        )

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
        try:
            await self._persist(update, partial(self._handler.handle, update), queues.handled(row))
        except Exception:
            log.exception("Set aside update %s, which could not be handled", row.key)
            await self._persist(update, partial(self._failure, update), queues.set_aside(row))

    async def _failure(self, update: Any) -> Changes:
        each = envelope.of(update)
        calls = await self._handler.apologise(each, Trouble.FAILED) if each.is_request else []
        return Changes(calls=calls)

    async def _persist(self, update: Any, work: Work, mark: Statement) -> None:
        """Storage that is full or locked holds the update back, in its place, until it recovers."""
        for seconds in backoff():
            try:
                await self._commit(work, [mark])
                return
            except StorageError as error:
                log.error("Cannot write to the database (%s); trying again in %g s", error, seconds)
                await self._tell_of_delay(envelope.of(update))
                await asyncio.sleep(seconds)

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
