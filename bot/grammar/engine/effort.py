"""Counting the work of reading a message, so that it has a bound.

The unit is about what one word costs to scan. It is no clock, so a message is always read in the
same way, however busy the machine is.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class NotQuickError(Exception):
    """The reading was tried as a quick one, and must be done where it holds nobody up."""


@dataclass
class _Count:
    limit: float
    spent: int = 0


_count: ContextVar[_Count | None] = ContextVar("effort", default=None)


@contextmanager
def counted(limit: float = float("inf")) -> Iterator[None]:
    """Past the limit, `spend` raises `NotQuickError`. A count that is under way just goes on."""
    token = _count.set(_count.get() or _Count(limit))
    try:
        yield
    finally:
        _count.reset(token)


def spend(units: int) -> None:
    if count := _count.get():
        count.spent += units
        if count.spent > count.limit:
            raise NotQuickError


def expect(units: int) -> None:
    """Give up a quick reading at once, if it would have to spend this much."""
    if (count := _count.get()) and count.spent + units > count.limit:
        raise NotQuickError


def spent() -> int:
    return count.spent if (count := _count.get()) else 0
