"""Bills that were for everyone, before someone was there to be counted."""

from collections.abc import Sequence
from datetime import timedelta

from bot.operations import correcting
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.operations.recording import Recorded
from core.entries import Entry

RECENT = timedelta(days=30)
MAX_OFFERED = 10
_LOOKED_AT = 200  # entries


async def missed(actor: Actor, members: Sequence[int], up_to: int) -> list[Entry]:
    """The latest of the bills numbered `up_to` or less that any of these members is not in."""
    group, found = actor.group, []
    for stored in await actor.history.latest(_LOOKED_AT):
        entry = stored.entry
        is_recent = (entry.entered or entry.day) >= group.today - RECENT
        has_leaver = any(group.ledger.owner(each) in group.ledger.left for each in entry.members)
        is_open = stored.stands and is_recent and entry.first_version <= up_to and not has_leaver
        if is_open and _not_in(actor, entry, members):
            found.append(entry)
    return sorted(found, key=lambda entry: entry.first_version)[-MAX_OFFERED:]


async def share(actor: Actor, members: Sequence[int], bills: Sequence[Entry]) -> list[Recorded]:
    if not bills:
        raise Denied(Reason.OUTDATED)
    return [
        await correcting.tick(actor, each.number, _not_in(actor, each, members), ticked_in=True)
        for each in bills
    ]


def _not_in(actor: Actor, entry: Entry, members: Sequence[int]) -> list[int]:
    bill, owner = entry.bill, actor.group.ledger.owner
    if not (bill and bill.everyone and bill.is_shared):
        return []
    counted = set(map(owner, (*bill.everyone, *bill.ticked_in)))
    return [member for member in dict.fromkeys(map(owner, members)) if member not in counted]
