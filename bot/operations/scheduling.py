"""Reminders and repeating entries: starting and stopping them, and running those that are due."""

from dataclasses import dataclass, field, replace

from bot.groups.group import Group
from bot.groups.records import REMINDERS, Schedule
from bot.operations import rules, undoing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.storage.history import History
from core import recurrence, rewriting
from core.entries import Entry
from core.ledger import HasLeftError, TooLargeError
from core.recurrence import Period

MAX_REPEATS = 20
MAX_AT_ONCE = 100  # after a longer downtime, the rest follow a moment later


@dataclass(frozen=True)
class Run:
    """A schedule that fell due. Without a template, it calls for a reminder."""

    schedule: Schedule
    template: Entry | None = None
    booked: list[Entry] = field(default_factory=list)
    obstacle: HasLeftError | TooLargeError | None = None  # which has paused it


def set_reminders(actor: Actor, period: Period | None, thread_id: int | None) -> None:
    group = actor.group
    if period is None:
        group.schedules.pop(REMINDERS, None)
    else:
        group.schedules[REMINDERS] = Schedule(REMINDERS, period, group.today, 1, thread_id)


def remind(group: Group, now: float) -> bool:
    """Whether a reminder may go out: someone owes, and none has gone out today."""
    if not group.ledger.debts() or group.day(group.preferences.reminded_at) == group.day(now):
        return False
    group.preferences = replace(group.preferences, reminded_at=int(now))
    return True


def repeating(group: Group) -> dict[int, Schedule]:
    """By the first version of each entry that repeats."""
    return {k: each for k, each in group.schedules.items() if k != REMINDERS and not each.undone}


async def repeat(actor: Actor, number: int, period: Period, thread_id: int | None) -> Entry:
    """Returns the entry that now repeats."""
    group, entry = actor.group, await _template(actor, number)
    key = entry.first_version
    if len(group.schedules) > MAX_REPEATS:
        group.schedules = {k: each for k, each in group.schedules.items() if not each.undone}
    if len(repeating(group).keys() - {key}) >= MAX_REPEATS:
        raise Denied(Reason.TOO_MANY_REPEATS, limit=MAX_REPEATS)
    _next_copy(group, entry)  # so that one that names someone who has left is refused now
    running = group.schedules.get(key)
    if running is None or running.paused or running.period is not period:
        count = recurrence.first_after(entry.day, period, group.today)
        group.schedules[key] = Schedule(key, period, entry.day, count, thread_id)
    return entry


async def stop(actor: Actor, number: int) -> Entry:
    """Returns the entry that no longer repeats."""
    entry = await _template(actor, number)
    if actor.group.schedules.pop(entry.first_version, None) is None:
        raise Denied(Reason.DOES_NOT_REPEAT)
    return entry


async def run_due(group: Group, history: History, now: float) -> list[Run]:
    """A schedule moves on in the transaction that books its entries, so each is booked once."""
    runs = []
    for schedule in list(group.schedules.values()):
        if group.waits(schedule) or group.due_at(schedule) > now:
            continue
        if schedule.entry == REMINDERS:
            count = recurrence.first_after(schedule.start, schedule.period, group.day(now))
            group.schedules[REMINDERS] = replace(schedule, count=count)
            runs += [Run(schedule)] if remind(group, now) else []
            continue
        stored = await history.current(schedule.entry)
        if stored and stored.stands and stored.entry.repeatable:  # an edit may have changed that
            runs.append(_catch_up(group, schedule, stored.entry, now))
        else:
            del group.schedules[schedule.entry]
    return runs


async def _template(actor: Actor, number: int) -> Entry:
    """A copy that a schedule has booked stands for the entry that it repeats."""
    stored = await actor.history.get(number)
    if stored and stored.entry.repeats:
        stored = await actor.history.current(stored.entry.repeats)
    entry = await undoing.standing(actor, stored.entry.number if stored else number)
    if not entry.repeatable:
        raise Denied(Reason.NOT_REPEATABLE, number=entry.number)
    await rules.may_change(actor, [entry])
    return entry


def _catch_up(group: Group, schedule: Schedule, template: Entry, now: float) -> Run:
    booked: list[Entry] = []
    obstacle = None
    try:
        while group.due_at(schedule) <= now and len(booked) < MAX_AT_ONCE:
            day = recurrence.occurrence(schedule.start, schedule.period, schedule.count)
            booked.append(group.record(replace(_next_copy(group, template), day=day)))
            schedule = replace(schedule, count=schedule.count + 1)
    except (HasLeftError, TooLargeError) as error:
        schedule, obstacle = replace(schedule, paused=True), error
    group.schedules[schedule.entry] = schedule
    return Run(schedule, template, booked, obstacle)


def _next_copy(group: Group, template: Entry) -> Entry:
    assert template.money is not None
    copy = rewriting.again(group.ledger, template, template.money.currency)
    return replace(copy, author=template.author, repeats=template.first_version)
