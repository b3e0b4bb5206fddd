"""The program that workers come from. `processes` starts it, and is the other end of its sockets.

It imports some slow modules once, and then forks a worker for each socket that the bot sends it.
The worker writes its process id there, reads one pickled job, writes the outcome and ends.

The fork server of `multiprocessing` would not do. It is reached through a file in the temporary
folder, which may be cleaned away; a start cannot be called off while it imports; and its
children outlive a parent that is killed.
"""

import contextlib
import gc
import os
import pickle
import signal
import socket
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from io import BufferedIOBase
from typing import IO

from bot.services.capped import OverTheCapError

PID_BYTES = 8
_WATCH_SECONDS = 0.1


def serve(control: socket.socket, bot_pid: int, modules: Sequence[str]) -> None:
    """However the bot ends, its end of `control` closes. Then we go, with all our workers."""
    _preload(modules, bot_pid)
    gc.freeze()  # or a worker's first collection would copy all the memory that it shares with us
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that a finished worker leaves no zombie
    try:
        while descriptors := socket.recv_fds(control, 1, 1)[1]:
            with socket.socket(fileno=descriptors[0]) as line:
                if os.fork() == 0:
                    _be_worker(line, control)
    finally:
        os.killpg(os.getpid(), signal.SIGKILL)


def _preload(modules: Sequence[str], bot_pid: int) -> None:
    """This takes seconds, in which nobody reads the socket. So a thread watches for the bot."""
    loaded = threading.Event()

    def watch() -> None:
        while not loaded.wait(_WATCH_SECONDS):
            if os.getppid() != bot_pid:
                os.killpg(os.getpid(), signal.SIGKILL)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    for name in modules:
        with contextlib.suppress(Exception):  # the job that needs it will raise this again
            import_module(name)
    loaded.set()
    watcher.join()  # it is not safe to fork beside another thread


def _be_worker(line: socket.socket, control: socket.socket) -> None:
    """Never returns. If the bot hangs up on it, it ends without a word."""
    try:
        control.close()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        line.sendall(os.getpid().to_bytes(PID_BYTES))
        line.sendall(_outcome(line.makefile("rb")))
    finally:
        os._exit(0)


def _outcome(source: IO[bytes] | BufferedIOBase) -> bytes:
    """What the job returns or raises, pickled."""
    try:
        cap, job = pickle.load(source)
        cap.impose()
        return pickle.dumps(job())
    except MemoryError:
        return pickle.dumps(OverTheCapError())
    except Exception as error:
        return _pickled(error)


def _pickled(error: Exception) -> bytes:
    """Some errors cannot be rebuilt from their pickles. Then the bot learns at least the kind."""
    try:
        pickle.loads(content := pickle.dumps(error))
    except Exception:
        return pickle.dumps(RuntimeError(type(error).__name__))
    return content


def _work_once() -> None:
    """Where there is no fork, each worker is a new program, with its job on standard input."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the bot's to handle
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    answers.write(_outcome(sys.stdin.buffer))
    answers.flush()


if __name__ == "__main__":
    if sys.argv[1:]:
        serve(socket.socket(fileno=int(sys.argv[1])), int(sys.argv[2]), sys.argv[3:])
    else:
        _work_once()
