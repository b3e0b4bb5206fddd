"""Workers for one kind of long job, shared fairly between chats.

A job runs in a process of its own, so the event loop never waits for the interpreter lock.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from bot.services import processes
from bot.services.capped import Cap
from bot.services.turns import Turns

AT_ONCE = 3
# Far beyond any chart or plan. It only stops a job that has gone wrong.
USUAL_CAP = Cap(seconds=30, megabytes=2000)

_Result = TypeVar("_Result")


class Workers:
    def __init__(self, *preloaded: str, at_once: int = AT_ONCE) -> None:
        """Workers are forked with the `preloaded` modules imported, so they start at once."""
        self._preloaded, self._turns = preloaded, Turns(at_once)

    async def run(
        self,
        chat_id: int,
        function: Callable[..., _Result],
        *arguments: object,
        cap: Cap = USUAL_CAP,
    ) -> _Result:
        """`processes.run`, in the chat's turn."""
        async with self._turns.of(chat_id):
            return await processes.run(partial(function, *arguments), cap, self._preloaded)
