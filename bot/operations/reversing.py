"""Recording the reverse of entries, or a copy of a reversed one, or naming what is in the way."""

from collections.abc import Sequence
from dataclasses import replace

from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions
from core.entries import Entry
from core.ledger import HasLeftError, LedgerError, OverpaidError, TooLargeError


async def reverse(actor: Actor, entries: Sequence[Entry]) -> Entry:
    return await record(actor, actions.reversal(entries))


def as_new(entry: Entry) -> Entry:
    """For a copy that is an event of its own, which other copies of the ledger must learn of."""
    return replace(entry, uid="", undoes_import=False, withdraws=())


async def restore(actor: Actor, entry: Entry) -> Entry:
    """An entry comes back as a new version of itself, with the very same postings."""
    ledger = actor.group.ledger
    for move in entry.moves:
        is_out = move.member in (ledger.heirs if move.heir else ledger.left)
        if is_out == move.out:
            raise Denied(Reason.CANNOT_RESTORE, number=entry.number)
    try:
        return actor.record(entry, entry)
    except TooLargeError:
        raise
    except LedgerError as error:
        raise Denied(Reason.CANNOT_RESTORE, number=entry.number) from error


async def record(actor: Actor, reversal: Entry) -> Entry:
    try:
        return actor.record(reversal)
    except HasLeftError as error:
        if (leave := actor.group.ledger.left.get(error.member)) is None:
            raise Denied(Reason.WOULD_HAVE_TO_LEAVE, name=error.member) from error
        raise Denied(Reason.LEFT_SINCE, name=error.member, number=leave) from error
    except OverpaidError as error:
        later = await actor.history.standing(error.due.entry + 1)
        payment = max(e.number for e in later if any(c.due == error.due for c in e.dues))
        raise Denied(Reason.PAID_SINCE, number=payment) from error
