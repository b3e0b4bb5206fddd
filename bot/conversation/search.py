"""What a search asks for. It is kept with its message, for the buttons that turn its pages."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Span:
    """From one day to another, with both."""

    first: date = date(1000, 1, 1)  # so that no day has a number as small as a month's
    last: date = date.max

    @property
    def is_whole_months(self) -> bool:
        return self.first.day == 1 and self.last.day == monthrange(*self.last.timetuple()[:2])[1]


@dataclass(frozen=True)
class Filter:
    """An entry fits if it has a term of each of `wanted`. Field names are a stored format."""

    wanted: tuple[tuple[str, ...], ...] = ()
    span: Span = Span()
