"""Taking entries back. The undo is itself an entry, and can be taken back in turn."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from bot.groups.group import Group
from bot.groups.records import Import
from bot.operations import converting, leavers, reversing, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core.entries import Entry, Kind


@dataclass(frozen=True)
class Undone:
    undo: Entry
    entries: Sequence[Entry]
    stopped: Sequence[Entry]  # those among them that no longer repeat


@dataclass(frozen=True)
class Restored:
    entries: Sequence[Entry]


@leavers.included
async def undo(actor: Actor, numbers: Sequence[int]) -> Undone:
    entries = await undoable(actor, numbers)
    reversal = await _with_leaves(actor, entries) or await reversing.reverse(actor, entries)
    entries = [each.entry for each in await actor.history.among(reversal.reverses)]
    # Undoing a leave after the return changes nothing, but restoring it then would.
    if all(e.moves for e in entries) and not (reversal.moves or reversal.postings or reversal.dues):
        raise Denied(Reason.NO_EFFECT)
    await converting.follow(actor, removed=entries)
    return Undone(reversal, entries, stop_repeats(actor.group, entries))


@leavers.included
async def restore(actor: Actor, undo: Entry) -> Restored:
    """Bring back what an undo took away."""
    entries = await restorable(actor, undo)
    copies = [await converting.restore(actor, each) for each in sorted(entries, key=_age)]
    await converting.follow(actor, added=copies)
    resume_repeats(actor.group, copies)
    return Restored(copies)


async def undoable(actor: Actor, numbers: Sequence[int]) -> list[Entry]:
    """These entries, if the actor may undo them."""
    entries = [await standing(actor, number) for number in numbers]
    assert all(each.kind is not Kind.UNDO for each in entries), "an undo is restored"
    await rules.may_change(actor, entries)
    return entries


async def restorable(actor: Actor, undo: Entry) -> list[Entry]:
    """What an undo took away, if the actor may bring it back."""
    if undo.undoes_import:
        raise Denied(Reason.UNDOES_IMPORT, number=undo.number)
    entries = []
    for number, stored in zip(
        undo.reverses, await actor.history.all_current(undo.reverses), strict=True
    ):
        if stored.entry.number != number:
            raise Denied(Reason.CHANGED_SINCE, number=stored.entry.first_version)
        entries.append(stored.entry)
    await rules.may_change(actor, entries)
    return entries


async def latest(actor: Actor) -> Entry | Import:
    """The actor's own latest entry, or their import if that came later."""
    me, batch = actor.member(), max(actor.group.imports.values(), key=_start, default=None)
    own = await actor.history.latest_by(me) if me else None
    if batch and (own is None or own.entry.number <= batch.last) and await _is_mine(actor, batch):
        return batch
    if own is None:
        raise Denied(Reason.NO_OWN_ENTRY)
    return own.entry


async def standing(actor: Actor, number: int) -> Entry:
    """The latest version of the entry that has, or has had, this number. It must not be undone."""
    if (stored := await actor.history.current(number)) is None:
        raise Denied(Reason.NO_SUCH_ENTRY, number=number)
    if stored.entry.aside:
        raise Denied(Reason.ASIDE, number=number)
    if stored.reversed_by:
        raise Denied(Reason.UNDONE_ALREADY, number=stored.entry.first_version)
    return stored.entry


def stop_repeats(group: Group, entries: Sequence[Entry]) -> list[Entry]:
    stopped = [each for each in entries if each.first_version in group.schedules]
    for key in (each.first_version for each in stopped):
        group.schedules[key] = replace(group.schedules[key], paused=True, undone=True)
    return stopped


def resume_repeats(group: Group, entries: Sequence[Entry]) -> None:
    """From today on: what fell due while the entry was undone stays unbooked."""
    for entry in entries:
        if (schedule := group.schedules.get(entry.first_version)) and schedule.undone:
            resumed = replace(schedule.past(group.today), paused=False, undone=False)
            group.schedules[schedule.entry] = resumed
            if resumed.is_over:
                del group.schedules[schedule.entry]


async def _with_leaves(actor: Actor, entries: Sequence[Entry]) -> Entry | None:
    """Undoes a takeover together with its heir's leave.

    If Bob took over Gran and left, her money is now due to him. Anyone may undo the takeover, and
    that must give it back to her.
    """
    takeover = entries[0]
    if takeover.kind is not Kind.TAKEOVER or not takeover.moves:
        return None
    since = [
        entry
        for kind in (Kind.LEAVE, Kind.RETURN)
        for entry in await actor.history.standing_of_kind(kind, takeover.number)
        if [move.member for move in entry.moves] == [takeover.moves[0].heir]
    ]
    if any(entry.dues for entry in since):
        with suppress(Denied):
            return await reversing.reverse(actor, sorted([*entries, *since], key=_age))
    return None


async def _is_mine(actor: Actor, batch: Import) -> bool:
    """An import counts as its importer's entry. The operator's is any admin's, while it is last."""
    if batch.user_id:
        return batch.user_id == actor.person.user_id
    return batch.last == actor.group.ledger.size and await actor.is_admin()


def _age(entry: Entry) -> int:
    return entry.number


def _start(batch: Import) -> int:
    return batch.first
