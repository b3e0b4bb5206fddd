"""The limits on one job, and how its process is held to them."""

import contextlib
import math
import os
import signal
import sys
from dataclasses import dataclass
from pathlib import Path

NICENESS = 10  # so that the bot's own process always goes first
# Beside a busy program a worker gets a tenth of a core, and a cap is several times what ordinary
# work needs. So in practice only a job that hangs runs into the limit on the clock.
SLOWDOWN = 20
SPARE_SECONDS = 60.0


class OverTheCapError(Exception):
    """The job took too much CPU time or memory, or it hung."""


@dataclass(frozen=True)
class Cap:
    seconds: float  # of CPU time, so a busy machine makes a job slower and not a failure
    megabytes: int  # of address space, beyond what the process starts with

    @property
    def clock_seconds(self) -> float:
        """When to give up on a job that uses no CPU time, and yet does not end."""
        return SPARE_SECONDS + SLOWDOWN * self.seconds

    def impose(self) -> None:
        """On this process, for good. The system ends it, even in the middle of native code."""
        if sys.platform != "win32":
            os.nice(NICENESS)
            signal.setitimer(signal.ITIMER_PROF, max(self.seconds, 0.001))  # 0 would mean no limit
            signal.alarm(math.ceil(self.clock_seconds))  # in case nobody is left to kill it
            _limit_memory(self.megabytes)


def _limit_memory(megabytes: int) -> None:
    """Only Linux enforces this."""
    import resource

    with contextlib.suppress(OSError, ValueError):
        held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (held + megabytes * 2**20, hard))
