"""`python -m bot` without the two seconds that it takes to load.

One process loads the bot and does nothing else. Each command is forked from it, and is a real
process: it has its own arguments, environment, streams and exit code, and dies of a signal.
Only what Python reads as it starts, such as PYTHONIOENCODING, comes too late for it.
"""

import asyncio
import gc
import importlib
import json
import os
import runpy
import signal
import socket
import subprocess
import sys
from functools import cache

_LOADED = ("serving", "chatting", "upkeep", "replaying", "transferring")


class Process:
    """As much of asyncio's as the tests use."""

    def __init__(self, pid, ending):
        self.pid, self._ending = pid, asyncio.create_task(ending)

    @property
    def returncode(self):
        return self._ending.result() if self._ending.done() else None

    async def wait(self):
        return await asyncio.shield(self._ending)

    def send_signal(self, number):
        if self.returncode is None:
            os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)


async def start(arguments, environment, stdin, stdout, stderr):
    """The streams are open files. The answer comes in two lines: a process id, and an exit code."""
    ours, theirs = socket.socketpair()
    with theirs:
        files = [each.fileno() for each in (theirs, stdin, stdout, stderr)]
        socket.send_fds(_loaded_process()[1], [b"!"], files)
    reader, writer = await asyncio.open_connection(sock=ours)
    writer.write(json.dumps([arguments, environment, os.getcwd()]).encode() + b"\n")  # noqa: PTH109

    async def ending():
        try:
            return int(await reader.readline())
        finally:
            writer.close()

    return Process(int(await reader.readline()), ending())


@cache
def _loaded_process():
    """It and a socket to it. It ends when that closes, which is when the tests end."""
    ours, theirs = socket.socketpair()
    with theirs:
        command = sys.executable, "-m", __name__, str(theirs.fileno())
        silent = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL}
        return subprocess.Popen(command, pass_fds=[theirs.fileno()], **silent), ours


# The rest runs in the loaded process, and in those that are forked from it.


def _load():
    for name in _LOADED:
        importlib.import_module(f"bot.cli.{name}")
    importlib.import_module("bot.grammar.readings").warm_up()
    gc.freeze()


def _fork_for_each_request(requests):
    """Returns only in a forked process, with the files that came with its request."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that nobody need wait for them
    while files := socket.recv_fds(requests, 1, 4)[1]:
        if os.fork() == 0:
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            return files
        for file in files:
            os.close(file)
    os._exit(0)


def _fork_and_report(connection):
    """Only a parent can learn an exit code, so this one stays to pass it on. Its child returns."""
    if pid := os.fork():
        connection.sendall(b"%d\n" % pid)
        connection.sendall(b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
        os._exit(0)


def _main():
    _load()
    with socket.socket(fileno=int(sys.argv[1])) as requests:
        to_test, *streams = _fork_for_each_request(requests)
    with socket.socket(fileno=to_test) as connection, connection.makefile() as request:
        arguments, environment, folder = json.loads(request.readline())
        _fork_and_report(connection)
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    sys.argv[1:] = arguments
    runpy.run_module("bot", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    _main()
