"""Recording the reverse of entries, or a copy of a reversed one, or naming what is in the way."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from bot.groups.group import Group
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions, dues
from core.entries import Entry, Move
from core.ledger import HasLeftError, LedgerError, TooLargeError


async def reverse(actor: Actor, entries: Sequence[Entry]) -> Entry:
    return await record(actor, actions.reversal(entries))


def as_new(entry: Entry) -> Entry:
    """A copy of an entry as a new event, so that an import elsewhere does not skip it as known."""
    return replace(entry, uid="", undoes_import=False, withdraws=())


async def restore(actor: Actor, entry: Entry) -> Entry:
    """An entry comes back as a new version of itself, with the very same postings."""
    ledger = actor.group.ledger
    for move in entry.moves:
        is_out = move.member in (ledger.heirs if move.heir else ledger.left)
        if is_out == move.out:
            raise Denied(Reason.CANNOT_RESTORE, number=entry.first_version)
    try:
        return actor.record(entry, entry)
    except TooLargeError:
        raise
    except HasLeftError as error:
        if entry.moves:
            raise Denied(Reason.CANNOT_RESTORE, number=entry.first_version) from error
        raise Denied(Reason.LEFT_SINCE, name=error.member) from error
    except LedgerError as error:
        raise Denied(Reason.CANNOT_RESTORE, number=entry.first_version) from error


async def record(actor: Actor, reversal: Entry) -> Entry:
    try:
        if way := dues.making_way(actor.group.ledger, reversal):
            actor.group.record(way)
        return actor.record(replace(reversal, moves=tuple(changing(actor.group, reversal.moves))))
    except HasLeftError as error:
        has_left = error.member in actor.group.ledger.left
        reason = Reason.LEFT_SINCE if has_left else Reason.WOULD_HAVE_TO_LEAVE
        raise Denied(reason, name=error.member) from error


def changing(group: Group, moves: Iterable[Move]) -> list[Move]:
    """Only those moves that change anything here. Undoing any other would change something.

    If two merged ledgers each have a takeover of one guest, the first one counts.
    """
    left, kept = set(group.ledger.left), []
    for move in moves:
        if move.heir:
            fits = not move.out or group.ledger.can_take_over(move.member, move.heir)
        else:
            fits = move.out != (move.member in left)
            left ^= {move.member} if fits else set()
        kept += [move] if fits else []
    return kept
