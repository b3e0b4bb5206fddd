"""Work that is done in order within a chat, with chats side by side."""

import asyncio
import logging
import time
from collections import deque
from collections.abc import Awaitable, Callable, Hashable
from contextlib import suppress

Job = Callable[[], Awaitable[object]]

log = logging.getLogger(__name__)


class Lanes:
    """A lane exists only while it has work, so an idle chat costs nothing."""

    def __init__(self) -> None:
        self._waiting: dict[Hashable, deque[Job]] = {}
        self._workers: dict[Hashable, asyncio.Task[None]] = {}
        self._busy_since: dict[Hashable, float] = {}
        self._is_closed = False

    def add(self, lane: Hashable, job: Job, *, first: bool = False) -> None:
        if self._is_closed:
            return
        if lane not in self._waiting:
            self._waiting[lane] = deque()
            self._workers[lane] = asyncio.create_task(self._work(lane))
        self._waiting[lane].insert(0 if first else len(self._waiting[lane]), job)

    def backlog(self, lane: Hashable) -> int:
        return len(self._waiting.get(lane, ()))

    def hold(self, lane: Hashable, behind: Hashable) -> None:
        """Let one lane go on only when another has done all that it has been given so far."""
        reached = asyncio.Event()

        async def reach() -> None:
            reached.set()

        self.add(behind, reach)
        self.add(lane, reached.wait)

    def clear(self, lane: Hashable) -> None:
        self._waiting.get(lane, deque()).clear()

    def longest_job_seconds(self) -> float:
        now = time.monotonic()
        return now - min(self._busy_since.values(), default=now)

    async def idle(self) -> None:
        while self._workers:
            await asyncio.wait(list(self._workers.values()))

    async def close(self, grace_seconds: float) -> None:
        """What is left undone is still in the database, and is taken up at the next start.

        In the second half of the grace no job is begun, so that few are cut short: a reply that
        is cut short may have reached Telegram, and would then be sent twice.
        """
        await self._wait(grace_seconds / 2)
        self._is_closed = True
        await self._wait(grace_seconds / 2)
        workers = list(self._workers.values())
        for worker in workers:
            worker.cancel()
        await asyncio.gather(*workers, return_exceptions=True)

    async def _wait(self, seconds: float) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self.idle(), seconds)

    async def _work(self, lane: Hashable) -> None:
        try:
            while self._waiting[lane] and not self._is_closed:
                self._busy_since[lane] = time.monotonic()
                try:
                    await self._waiting[lane].popleft()()
                except Exception:
                    log.exception("A job failed in lane %s; the lane goes on", lane)
        finally:
            del self._waiting[lane], self._workers[lane]
            self._busy_since.pop(lane, None)
