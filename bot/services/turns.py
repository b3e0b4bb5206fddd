"""Sharing something scarce between chats, so that no chat can use it up."""

import asyncio
import contextvars
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from typing import TypeVar
from weakref import WeakValueDictionary

_Result = TypeVar("_Result")


class Turns:
    """A few places, of which a chat holds at most one. Chats that wait get them in rotation.

    If chat A asks ten times and then chat B asks once, B goes in beside A's first. Were there
    only one place, B would still go before A's second.
    """

    def __init__(self, at_once: int) -> None:
        self._places = asyncio.Semaphore(at_once)
        # Only the holder of a chat's lock queues for a place. An idle chat's lock is forgotten.
        self._locks: WeakValueDictionary[int, asyncio.Lock] = WeakValueDictionary()
        self._threads = ThreadPoolExecutor(at_once, "turn")  # they start when first needed

    @asynccontextmanager
    async def of(self, chat_id: int) -> AsyncIterator[None]:
        """Wait for the chat's turn and hold it. Asking again inside it would wait for ever."""
        async with self._locks.setdefault(chat_id, asyncio.Lock()), self._places:
            yield

    async def in_thread(
        self, chat_id: int, function: Callable[..., _Result], *arguments: object
    ) -> _Result:
        """As `asyncio.to_thread`, but in the chat's turn, and in threads that nothing else uses."""
        async with self.of(chat_id):
            call = self._threads.submit(contextvars.copy_context().run, function, *arguments)
            return await asyncio.wrap_future(call)
