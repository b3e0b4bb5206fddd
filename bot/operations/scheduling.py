"""Reminders and repeating entries: starting and stopping them, and running those that are due."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from bot.drafts import three_way
from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.groups.records import REMINDERS, Rhythm, Schedule
from bot.operations import recording, rules, undoing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.storage.history import History
from core import recurrence, rewriting
from core.entries import Entry, on_another_occasion, with_details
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
    obstacle: HasLeftError | TooLargeError | Denied | None = None  # which has paused it


def set_reminders(actor: Actor, period: Period | None, thread_id: int | None) -> None:
    group = actor.group
    if period is None:
        group.schedules.pop(REMINDERS, None)
    else:
        group.schedules[REMINDERS] = Schedule(REMINDERS, period, group.today, 1, thread_id)


def remind(group: Group, now: float) -> bool:
    """Whether a reminder may go out: someone owes, and none has gone out today."""
    if not group.debts() or group.day(group.preferences.reminded_at) == group.day(now):
        return False
    group.preferences = replace(group.preferences, reminded_at=int(now))
    return True


def repeating(group: Group) -> dict[int, Schedule]:
    """By the first version of each entry that repeats."""
    return {k: each for k, each in group.schedules.items() if k != REMINDERS and not each.undone}


async def repeat(actor: Actor, number: int, rhythm: Rhythm, thread_id: int | None) -> Entry:
    """Returns the entry that now repeats."""
    entry = await changeable(actor, number)
    start(actor.group, entry, rhythm, thread_id)
    return entry


def start(group: Group, entry: Entry, rhythm: Rhythm, thread_id: int | None) -> None:
    """For an entry that the actor has just recorded, or may change."""
    key = entry.first_version
    if not entry.repeatable:
        raise Denied(Reason.NOT_REPEATABLE, number=key)
    if len(group.schedules) > MAX_REPEATS:
        group.schedules = {k: each for k, each in group.schedules.items() if not each.undone}
    if len(repeating(group).keys() - {key}) >= MAX_REPEATS:
        raise Denied(Reason.TOO_MANY_REPEATS, limit=MAX_REPEATS)
    running = group.schedules.get(key)
    schedule = replace(_timed(entry, rhythm, running, group.today), thread_id=thread_id)
    if schedule.is_over:
        raise Denied(Reason.ENDS_TOO_SOON)
    _next_copy(group, entry, schedule)  # so that one that names someone who has left is refused now
    group.schedules[key] = schedule


async def resume(actor: Actor, key: int) -> Entry:
    """What was held up is booked soon. `repeat` would go on from today instead."""
    group = actor.group
    if (schedule := repeating(group).get(key)) is None:
        raise Denied(Reason.OUTDATED)
    entry = await changeable(actor, key)
    if not entry.repeatable:
        raise Denied(Reason.NOT_REPEATABLE, number=key)
    _next_copy(group, entry, schedule)  # so that it is refused while the obstacle remains
    group.schedules[key] = replace(schedule, paused=False)
    return entry


async def templates(actor: Actor) -> list[Entry]:
    """The entries that repeat."""
    return [each.entry for each in await actor.history.all_current(sorted(repeating(actor.group)))]


def absent(group: Group, template: Entry) -> list[int]:
    """Those who have left, and without whom the entry cannot repeat."""
    entry = as_repeated(group, template, group.schedules[template.first_version])
    named = entry.bill.members if entry.bill else filter(None, (entry.debtor, entry.creditor))
    return sorted(group.ledger.left.keys() & map(group.ledger.owner, named))


async def held_up(actor: Actor, key: int, by: int) -> Entry:
    stored = await actor.history.current(key)
    if not (stored and key in repeating(actor.group) and by in absent(actor.group, stored.entry)):
        raise Denied(Reason.OUTDATED)
    return stored.entry


async def swap(actor: Actor, key: int, old: int, new: int | None) -> Entry:
    """Put someone else, or nobody, in the later repeats. One that was held up is booked soon."""
    group, entry = actor.group, await held_up(actor, key, old)
    if new in group.ledger.left:
        raise HasLeftError(new)
    if new is None or new != actor.member():
        await rules.may_change(actor, [entry])
    schedule = replace(group.schedules[key], swaps=(*group.schedules[key].swaps, (old, new)))
    group.schedules[key] = replace(schedule, paused=False)
    with suppress(HasLeftError):  # someone else is still to be swapped
        _next_copy(group, entry, schedule)
    return entry


def later_repeats(group: Group, entry: Entry) -> Draft:
    """What the repeats that are still to come will say."""
    if (schedule := repeating(group).get(entry.first_version)) is None:
        raise Denied(Reason.DOES_NOT_REPEAT)
    return Draft.of(as_repeated(group, entry, schedule))


def change_later_repeats(actor: Actor, entry: Entry, draft: Draft) -> None:
    """For an entry that the actor may change. It stays as it is, and so do those booked so far.

    The draft is made from `later_repeats`, so it has any swaps in it already.
    """
    group, now = actor.group, Draft.of(entry)
    draft = recording.admitted(actor, draft)
    if draft.day != now.day:
        raise Denied(Reason.DAY_OF_REPEATS, number=entry.first_version)
    recording.check_note(draft.note)
    recording.check_two_people(group, draft)
    schedule = group.schedules[entry.first_version]
    schedule = replace(schedule, change=None if draft == now else (now, draft), swaps=())
    _next_copy(group, entry, schedule)  # so that one that cannot be booked is refused now
    group.schedules[entry.first_version] = schedule


async def stop(actor: Actor, number: int) -> Entry:
    """Returns the entry that no longer repeats."""
    entry = await changeable(actor, number)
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
            group.schedules[REMINDERS] = schedule.past(group.day(now))
            runs += [Run(schedule)] if remind(group, now) else []
            continue
        stored = await history.current(schedule.entry)
        if stored and stored.stands and stored.entry.repeatable:  # an edit may have changed that
            runs.append(_catch_up(group, schedule, stored.entry, now))
        else:
            del group.schedules[schedule.entry]
    return runs


async def changeable(actor: Actor, number: int) -> Entry:
    """The entry that repeats, if the actor may change it. A booked copy's number means it too."""
    stored = await actor.history.get(number)
    entry = await undoing.standing(actor, (stored and stored.entry.repeats) or number)
    # Someone who was added to its later repeats may change those, though the entry is not theirs.
    repeats = entry.first_version in repeating(actor.group)
    if not (repeats and actor.member() in later_repeats(actor.group, entry).members):
        await rules.may_change(actor, [entry])
    return entry


def _timed(entry: Entry, rhythm: Rhythm, running: Schedule | None, today: date) -> Schedule:
    """It counts from the entry's day. A running schedule of the same rhythm keeps its days."""
    period, every = rhythm.period, rhythm.every
    schedule = Schedule(entry.first_version, period, entry.day, every, every=every)
    if rhythm.first:
        schedule = replace(schedule, start=rhythm.first, count=0)
    elif rhythm.on:
        anchor = recurrence.anchor(entry.day, period, rhythm.on)
        earliest = recurrence.occurrence(entry.day, period, every - 1)
        count = recurrence.first_after(anchor, period, earliest)
        schedule = replace(schedule, start=anchor, count=count)
    elif running and (running.period, running.every) == (period, every):
        schedule = replace(running, paused=False)
    if schedule != running:
        schedule = schedule.past(today)
    until = rhythm.until
    if rhythm.times is not None:
        last = schedule.count + every * (rhythm.times - 1)
        until = recurrence.occurrence(schedule.start, period, last)
    schedule = replace(schedule, until=until)
    return replace(schedule, swaps=running.swaps, change=running.change) if running else schedule


def _catch_up(group: Group, schedule: Schedule, template: Entry, now: float) -> Run:
    booked: list[Entry] = []
    obstacle = None
    try:
        while group.due_at(schedule) <= now and len(booked) < MAX_AT_ONCE and not schedule.is_over:
            copy = _next_copy(group, template, schedule)
            booked.append(group.record(replace(copy, day=schedule.day)))
            schedule = schedule.past(schedule.day)
    except (HasLeftError, TooLargeError, Denied) as error:
        schedule, obstacle = replace(schedule, paused=True), error
    group.schedules[schedule.entry] = schedule
    if schedule.is_over:
        del group.schedules[schedule.entry]
    return Run(schedule, template, booked, obstacle)


def _next_copy(group: Group, template: Entry, schedule: Schedule) -> Entry:
    entry = as_repeated(group, template, schedule)
    parties = {group.ledger.owner(each) for each in (entry.debtor, entry.creditor) if each}
    assert entry.money is not None
    is_whole = entry.bill.payers and entry.money.amount if entry.bill else len(parties) == 2
    if schedule.swaps and not is_whole:
        raise Denied(Reason.SOMEONE_NEEDED, name=schedule.swaps[-1][0])
    with recording.adding_up(entry.money):
        copy = rewriting.again(group.ledger, entry, entry.money.currency)
    return replace(
        on_another_occasion(copy), author=template.author, repeats=template.first_version
    )


def as_repeated(group: Group, template: Entry, schedule: Schedule) -> Entry:
    """The terms of the next repeat. Its postings are still to be worked out."""
    if schedule.change:
        draft = three_way.merged(Draft.of(template), *schedule.change, group.scale)
        template = replace(with_details(template, draft), money=draft.money, bill=draft.bill)
        template = replace(template, debtor=draft.debtor, creditor=draft.creditor)
    for old, new in schedule.swaps:
        template = rewriting.swapped(template, group.accounts_of(old), new)
    return template
