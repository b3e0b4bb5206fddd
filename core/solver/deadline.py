"""A time limit that several steps share."""

import time

from core.solver.goals import OutOfTimeError

_WORKING_SHARE = 0.985


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @classmethod
    def within(cls, time_limit: float) -> "Deadline":
        """A deadline that leaves time for the step under way and for checking the plan."""
        return cls(time_limit * _WORKING_SHARE)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, which leaves the rest of the time to later steps."""
        return Deadline(fraction * self.seconds_left)

    def check(self) -> None:
        if not self.seconds_left:
            raise OutOfTimeError
