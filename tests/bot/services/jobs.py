"""Jobs for real workers. This imports little, so that their fork server starts quickly."""

import os
import signal
import time
from pathlib import Path


def is_running(pid):
    """A zombie is not, though it may stay listed in a container with nobody to collect it."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def noted_pids(file):
    return list(map(int, file.read_text().split())) if file.exists() else []


def note_pids(file):
    """The worker's and its fork server's."""
    with file.open("a") as opened:
        opened.write(f"{os.getpid()} {os.getppid()}\n")


def hang(file):
    note_pids(file)
    time.sleep(600)


def spin(file):
    """In native code that never lets go of the interpreter lock."""
    note_pids(file)
    sum(range(10**15))


def die_at_first(file, deaths):
    note_pids(file)
    if len(noted_pids(file)) <= 2 * deaths:
        os.kill(os.getpid(), signal.SIGKILL)
    return "done"


class AwkwardError(Exception):
    def __init__(self, one, other):
        super().__init__(one + other)


def fail_awkwardly():
    raise AwkwardError(1, 2)
