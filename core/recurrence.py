"""When something that repeats falls due."""

from datetime import date, datetime, time, timedelta, tzinfo
from enum import StrEnum

from dateutil.relativedelta import relativedelta

# Morning, so that nobody is woken, and clear of the hours at which clocks change.
TIME_OF_DAY = time(9)


class Period(StrEnum):
    DAILY = "daily"
    WEEKLY = "weekly"
    MONTHLY = "monthly"
    YEARLY = "yearly"


_STEPS = {
    Period.DAILY: relativedelta(days=1),
    Period.WEEKLY: relativedelta(weeks=1),
    Period.MONTHLY: relativedelta(months=1),
    Period.YEARLY: relativedelta(years=1),
}


def occurrence(start: date, period: Period, count: int) -> date:
    """Counted from the start, so that the 31st comes back after a short month."""
    return start + _STEPS[period] * count


def first_after(start: date, period: Period, day: date) -> int:
    """The count of the first occurrence later than both `start` and `day`."""
    longest_step = {Period.DAILY: 1, Period.WEEKLY: 7, Period.MONTHLY: 31, Period.YEARLY: 366}
    count = max(1, (day - start).days // longest_step[period])
    while occurrence(start, period, count) <= day:
        count += 1
    return count


def anchor(before: date, period: Period, day: int) -> date:
    """An earlier start that puts occurrences on this day of the month, or of the week from 1."""
    if period is Period.WEEKLY:
        return before - timedelta((before.isoweekday() - day) % 7)
    return date(before.year - 1, 12, day)  # a month that has every day


def moment(day: date, zone: tzinfo) -> int:
    """The Unix time at which that day's occurrence is due."""
    return int(datetime.combine(day, TIME_OF_DAY, zone).timestamp())
