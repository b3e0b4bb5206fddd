"""A file that a working bot keeps fresh, for `allsquare health` to read."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from bot.basics.codec import decode, encode
from bot.storage.lock import beside, publish

BEAT_SECONDS = 2
STALE_SECONDS = 20
SILENT_SECONDS = 90
STUCK_SECONDS = 60


@dataclass(frozen=True)
class Pulse:
    at: float
    last_contact: float  # when updates last came from Telegram, or could have, and were stored
    longest_job_seconds: float


class Heart:
    def __init__(self, database: Path, longest_job_seconds: Callable[[], float]) -> None:
        self._database, self._longest_job_seconds = database, longest_job_seconds
        self._last_contact = time.time()

    def contact(self) -> None:
        self._last_contact = time.time()

    async def beat(self) -> None:
        pulse = Pulse(time.time(), self._last_contact, self._longest_job_seconds())
        publish(beside(self._database, "health"), encode(pulse))


def remove(database: Path) -> None:
    beside(database, "health").unlink(missing_ok=True)


def problem(database: Path) -> str | None:
    try:
        pulse = decode(Pulse, beside(database, "health").read_bytes())
    except (OSError, ValueError):
        return f"No bot is running on {database}."
    now = time.time()
    if now - pulse.at > STALE_SECONDS:
        return f"The bot has shown no sign of life for {now - pulse.at:.0f} s, or its disk is full."
    if now - pulse.last_contact > SILENT_SECONDS:
        return "The bot is not getting updates from Telegram, or cannot store them; see its log."
    if pulse.longest_job_seconds > STUCK_SECONDS:
        return f"An update has been stuck for {pulse.longest_job_seconds:.0f} s; see the log."
    return None
