"""Running one job in a worker: a process of its own, under a cap, that ends with the job."""

import asyncio
import atexit
import contextlib
import os
import pickle
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from typing import TypeVar

from bot.services import fork_server
from bot.services.capped import Cap, OverTheCapError

CAN_FORK = hasattr(os, "fork")
START_SECONDS = 120.0  # for a fork server to import its modules, on a very busy machine
_TRIES = 2
_CHUNK_BYTES = 2**18
_PROGRAM = (sys.executable, "-P", "-m", fork_server.__name__)
# numpy reads these as it loads, and would otherwise start a thread for each core. Their stacks
# and their spinning would count against the cap, and the other cores are the bot's.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

_Result = TypeVar("_Result")
Modules = tuple[str, ...]


async def run(job: Callable[[], _Result], cap: Cap, preloaded: Modules = ()) -> _Result:
    """Raises whatever the job does, or `OverTheCapError`. Cancelling kills the worker.

    The job must pickle, and must change nothing outside its process, since it may run twice.
    The `preloaded` modules are imported once, for all jobs that name the same ones.
    """
    request = pickle.dumps((cap, job))
    for _try in range(_TRIES):
        started = time.monotonic()
        answer = await _answer(request, preloaded, cap.clock_seconds)
        try:
            outcome: _Result | Exception = pickle.loads(answer)
        except (EOFError, pickle.UnpicklingError):  # the worker died before it had answered
            if time.monotonic() - started < cap.seconds:
                continue  # too soon for the cap, so something else has killed it
            break
        if isinstance(outcome, Exception):
            raise outcome
        return outcome
    raise OverTheCapError


async def _answer(request: bytes, preloaded: Modules, seconds: float) -> bytes | bytearray:
    try:
        async with asyncio.timeout(seconds):
            return await (_ask_forked(request, preloaded) if CAN_FORK else _ask_spawned(request))
    except TimeoutError:
        raise OverTheCapError from None


async def _ask_forked(request: bytes, preloaded: Modules) -> bytearray:
    loop, answer = asyncio.get_running_loop(), bytearray()
    line, pid = await _new_worker(preloaded)
    with line:
        try:
            with contextlib.suppress(ConnectionError):  # it has ended, and may have said why
                await loop.sock_sendall(line, request)
            with contextlib.suppress(ConnectionError):
                while chunk := await loop.sock_recv(line, _CHUNK_BYTES):
                    answer += chunk
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
            raise
    return answer


async def _ask_spawned(request: bytes) -> bytes:
    worker = await asyncio.create_subprocess_exec(
        *_PROGRAM, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=_environment()
    )
    try:
        return (await worker.communicate(request))[0]
    finally:
        if worker.returncode is None:
            worker.kill()
            await worker.wait()


class _ForkServer:
    def __init__(self, preloaded: Modules) -> None:
        self._control, theirs = socket.socketpair()
        with theirs:
            self._process = subprocess.Popen(
                [*_PROGRAM, str(theirs.fileno()), str(os.getpid()), *preloaded],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                env=_environment(),
                pass_fds=[theirs.fileno()],
                process_group=0,  # so one signal ends it and its workers, and Ctrl-C misses them
            )
        self.is_stopped = False
        atexit.register(self.stop)

    async def fork(self) -> tuple[socket.socket, int]:
        """The line to a new worker, and its id. Raises `ConnectionError` if the server is gone."""
        line, theirs = socket.socketpair()
        try:
            with theirs:
                socket.send_fds(self._control, [b"+"], [theirs.fileno()])
            line.setblocking(False)
            async with asyncio.timeout(START_SECONDS):
                pid = await asyncio.get_running_loop().sock_recv(line, fork_server.PID_BYTES)
            if not pid:
                raise ConnectionResetError
        except BaseException:
            line.close()
            raise
        return line, int.from_bytes(pid)

    def stop(self) -> None:
        if not self.is_stopped:
            self.is_stopped = True
            self._control.close()
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()


# Each starts with its first job, and lasts as long as this process.
_servers: dict[Modules, _ForkServer] = {}


async def _new_worker(preloaded: Modules) -> tuple[socket.socket, int]:
    """A fork server that has died or hangs is replaced."""
    for _try in range(_TRIES):
        server = _servers.get(preloaded)
        if server is None or server.is_stopped:
            server = _servers[preloaded] = _ForkServer(preloaded)
        try:
            return await server.fork()
        except (ConnectionError, TimeoutError):
            server.stop()
    raise ChildProcessError("no worker could be started")


def _environment() -> dict[str, str]:
    return os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)}
