"""Taking entries back. The undo is itself an entry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.groups.records import Import
from bot.operations import rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions
from core.entries import Entry, Kind
from core.ledger import HasLeftError, OverpaidError


@dataclass(frozen=True)
class Undone:
    undo: Entry
    entries: Sequence[Entry]
    stopped: Sequence[Entry]  # those among them that no longer repeat


async def undo(actor: Actor, numbers: Sequence[int]) -> Undone:
    entries = [await standing(actor, number) for number in numbers]
    await rules.may_change(actor, entries)
    return await _undo(actor, entries)


async def undo_latest(actor: Actor) -> Undone:
    """The actor's own latest entry, or their import if that came later."""
    me, batch = actor.member(), _latest_import(actor)
    own = await actor.history.latest_by(me) if me else None
    if batch and (own is None or own.entry.number <= batch.last) and await _is_mine(actor, batch):
        return await undo_import(actor, batch.first)
    if own is None:
        raise Denied(Reason.NO_OWN_ENTRY)
    return await undo(actor, [own.entry.number])


async def undo_import(actor: Actor, first: int | None = None) -> Undone:
    """The import that starts at this entry, or the latest."""
    batch = _latest_import(actor) if first is None else actor.group.imports.get(first)
    stored = await actor.history.between(batch.first, batch.last) if batch else []
    entries = [each.entry for each in stored if each.stands]
    if batch is None or not entries:
        raise Denied(Reason.NO_IMPORT)
    await rules.may_import(actor)
    del actor.group.imports[batch.first]
    return await _undo(actor, entries, an_import=True)


async def standing(actor: Actor, number: int) -> Entry:
    """The entry of this number, which must be neither undone nor an undo."""
    if (stored := await actor.history.get(number)) is None:
        raise Denied(Reason.NO_SUCH_ENTRY, number=number)
    if stored.entry.kind is Kind.UNDO:
        raise Denied(Reason.IS_AN_UNDO, number=number)
    if stored.reversed_by:
        current = await actor.history.current(number)
        if current and current.stands:
            raise Denied(Reason.REPLACED, old=number, new=current.entry.number)
        raise Denied(Reason.UNDONE_ALREADY, number=number)
    return stored.entry


async def reverse(actor: Actor, entries: Sequence[Entry], *, an_import: bool = False) -> Entry:
    """Record the reversal, or name what stands in its way."""
    try:
        return actor.record(replace(actions.reversal(entries), undoes_import=an_import))
    except HasLeftError as error:
        if (leave := actor.group.ledger.left.get(error.member)) is None:
            raise Denied(Reason.WOULD_HAVE_TO_LEAVE, name=error.member) from error
        raise Denied(Reason.LEFT_SINCE, name=error.member, number=leave) from error
    except OverpaidError as error:
        later = await actor.history.standing(error.due.entry + 1)
        payment = max(e.number for e in later if any(c.due == error.due for c in e.dues))
        raise Denied(Reason.PAID_SINCE, number=payment) from error


async def _undo(actor: Actor, entries: Sequence[Entry], *, an_import: bool = False) -> Undone:
    reversal = await reverse(actor, entries, an_import=an_import)
    stopped = [each for each in entries if actor.group.schedules.pop(each.first_version, None)]
    return Undone(reversal, entries, stopped)


async def _is_mine(actor: Actor, batch: Import) -> bool:
    """An import counts as its importer's entry. The operator's is any admin's, while it is last."""
    if batch.user_id:
        return batch.user_id == actor.person.user_id
    return batch.last == actor.group.ledger.size and await actor.is_admin()


def _latest_import(actor: Actor) -> Import | None:
    return max(actor.group.imports.values(), key=lambda each: each.first, default=None)
