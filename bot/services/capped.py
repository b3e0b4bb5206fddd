"""Running one job in a process of its own, which dies if it takes too much time or memory."""

import asyncio
import contextlib
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

AT_ONCE = 2

_Result = TypeVar("_Result")
_preloaded: set[str] = set()


class OverTheCapError(Exception):
    pass


@dataclass(frozen=True)
class Cap:
    seconds: float
    megabytes: int  # beyond what the process starts with


class Capped:
    def __init__(self, *preloaded: str, at_once: int = AT_ONCE) -> None:
        """Processes are forked from one that has these modules loaded, so they start at once.

        All instances share that process, which starts with the first job. Each has its own turns.
        """
        if sys.platform == "win32":
            self._context = multiprocessing.get_context("spawn")
        else:
            self._context = multiprocessing.get_context("forkserver")
            _preloaded.update(preloaded)
            self._context.set_forkserver_preload(sorted(_preloaded))
        self._turns = asyncio.Semaphore(at_once)

    async def run(self, cap: Cap, job: Callable[[], _Result]) -> _Result:
        """Raises whatever the job does."""
        async with self._turns:
            ours, theirs = self._context.Pipe(duplex=False)
            process = self._context.Process(target=_work, args=(cap, job, theirs), daemon=True)
            starting = asyncio.ensure_future(asyncio.to_thread(process.start))
            starting.add_done_callback(lambda _: theirs.close())
            try:
                await asyncio.shield(starting)
                outcome: _Result | Exception = await asyncio.to_thread(_receive, ours, cap.seconds)
            finally:
                # A start cannot be called off, so a job that is cancelled meanwhile dies after it.
                await asyncio.wait([starting])
                if process.pid is not None:
                    process.kill()
        if isinstance(outcome, Exception):
            raise outcome
        return outcome


def _receive(pipe: Connection, seconds: float) -> Any:
    with pipe, contextlib.suppress(EOFError, OSError):  # the system has killed it
        if pipe.poll(seconds):
            return pipe.recv()
    raise OverTheCapError


def _work(cap: Cap, job: Callable[[], object], pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the bot's to handle
    if sys.platform != "win32":
        signal.alarm(2 * int(cap.seconds) + 1)  # in case the bot is gone
        os.nice(10)
        _limit_memory(cap.megabytes)
    try:
        pipe.send(job())
    except MemoryError:
        os._exit(1)
    except Exception as error:
        pipe.send(error)


def _limit_memory(megabytes: int) -> None:
    """Only Linux enforces this."""
    import resource

    with contextlib.suppress(OSError, ValueError):
        held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (held + megabytes * 2**20, hard))
