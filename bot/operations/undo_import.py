"""Undoing a whole import: its entries, what they undid, its people and its settings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from bot.groups.group import Group
from bot.groups.records import REMINDERS, Import
from bot.operations import converting, reversing, rules, undoing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.storage.history import Stored
from core import actions
from core.entries import Entry


@dataclass(frozen=True)
class Withdrawn:
    entries: Sequence[Entry]  # that took it back
    stopped: Sequence[Entry]


async def withdraw(actor: Actor, first: int | None = None) -> Withdrawn:
    """The import that starts at this entry, or the latest.

    Even if none of its entries stands, it has to go: it hides the imports before it.
    """
    group, history = actor.group, actor.history
    if (
        batch := group.imports.get(max(group.imports, default=0) if first is None else first)
    ) is None:
        raise Denied(Reason.NO_IMPORT)
    await rules.may_import(actor)
    own = await history.between(batch.first, batch.last)
    own += await _later_versions(actor, batch, own)
    gone = [each.entry for each in own if each.stands]
    back = await _undone_by(actor, batch, own)
    withdraws = tuple(each.entry.number for each in own if not each.stands)
    made = await _walk_back(actor, gone, back, (*withdraws, *(each.number for each, _ in back)))
    restored = [each for each in made if not each.reverses]
    await converting.follow(actor, removed=gone, added=restored)
    stopped = undoing.stop_repeats(group, gone)
    undoing.resume_repeats(group, restored)
    _withdraw_people(group, batch, own, await history.standing())
    _restore_settings(group, batch)
    del group.imports[batch.first]
    return Withdrawn(made, [each for each in stopped if group.schedules[each.first_version].undone])


async def _later_versions(actor: Actor, batch: Import, own: Sequence[Stored]) -> list[Stored]:
    """Its entries may have been relabelled, ticked or restored since."""
    firsts = {each.entry.first_version for each in own}
    later = await actor.history.corrections(min(firsts), batch.last)
    return [
        each for each in later if each.entry.number > batch.last and each.entry.corrects in firsts
    ]


async def _undone_by(actor: Actor, batch: Import, own: Sequence[Stored]) -> list[tuple[Entry, int]]:
    """The older entries that it undid and that are not back yet, each with its undo's number."""
    found, ours = [], {each.entry.number for each in own}
    for undo in (each.entry for each in own):
        for number in (each for each in undo.reverses if each < batch.first):
            stored, current = await actor.history.get(number), await actor.history.current(number)
            if stored and current and (not current.stands or current.entry.number in ours):
                found.append((stored.entry, undo.number))
    return found


async def _walk_back(
    actor: Actor,
    gone: Sequence[Entry],
    back: Sequence[tuple[Entry, int]],
    withdraws: tuple[int, ...],
) -> list[Entry]:
    """Takes the import back from its last step to its first.

    So the ledger passes only through states that it has been in, and no step can break its rules.
    """
    steps = [
        *((each.number, each, False) for each in gone),
        *((at, each, True) for each, at in back),
    ]
    steps.sort(key=lambda step: (-step[0], step[1].number))
    made: list[Entry] = []
    for restores, run in groupby(steps, key=lambda step: step[2]):
        entries = [entry for _, entry, _ in run]
        for entry in entries if restores else [_reversal(actor.group, entries[::-1])]:
            # The first step says what is forgotten, so that the file can be imported again.
            marked = replace(entry, undoes_import=True, withdraws=() if made else withdraws)
            made.append(
                await (
                    reversing.restore(actor, marked)
                    if restores
                    else reversing.record(actor, marked)
                )
            )
    return made


def _reversal(group: Group, entries: Sequence[Entry]) -> Entry:
    """The first release imported a return even of someone who had never left. They stay."""
    reversal = actions.reversal(entries)
    leavers = {move.member for entry in entries for move in entry.moves if move.out}
    moves = (
        m
        for m in reversal.moves
        if m.heir or not m.out or m.member in leavers or not _has_balance(group, reversal, m.member)
    )
    return replace(reversal, moves=tuple(moves))


def _has_balance(group: Group, reversal: Entry, member: int) -> bool:
    after = Counter(group.ledger.balances_of(member))
    for posting in reversal.postings:
        after[posting.currency] += posting.amount * (group.ledger.owner(posting.member) == member)
    return any(after.values())


def _withdraw_people(
    group: Group, batch: Import, own: Sequence[Stored], standing: Sequence[Entry]
) -> None:
    """Those whom it added go, unless they have been in any other entry since."""
    named = {member for each in own for member in each.entry.members}
    guests = [member for member in named if group.members[member].imported_as]
    undone = {number for entry in group.unsaved for number in entry.reverses}
    others = [
        each
        for each in (*standing, *group.unsaved)
        if each.number not in undone and not each.reverses
    ]
    staying = {member for entry in others for member in (*entry.members, entry.author)}
    for member in set(guests if batch.people is None else batch.people) - staying:
        group.put(replace(group.members[member], withdrawn=True))


def _restore_settings(group: Group, batch: Import) -> None:
    """One that someone has changed since stays as they set it."""
    settings: dict[str, Any] = {
        name: before
        for name, (before, after) in batch.settings.items()
        if getattr(group.preferences, name) == after
    }
    group.preferences = replace(group.preferences, **settings)
    if batch.reminds:
        group.schedules.pop(REMINDERS, None)
