"""Entries that were typed without a currency, before the group's own was set."""

from collections.abc import Sequence

from bot.operations import rules, undoing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import rewriting
from core.entries import Entry, Kind


async def count(actor: Actor, code: str) -> int:
    """How many entries in this currency may have been meant in another."""
    return len(_typed_without(code, await _entries_in(actor, code)))


async def relabel(actor: Actor, old: str, new: str, up_to: int) -> int:
    """Correct each entry to the same figure in the new currency. Returns how many there were."""
    group, concerned = actor.group, await _entries_in(actor, old)
    typed = [each for each in _typed_without(old, concerned) if each.number <= up_to]
    if not typed or new != group.currency:
        raise Denied(Reason.OUTDATED)
    await rules.may_change(actor, typed)
    for entry in concerned:
        if entry.kind in (Kind.CONVERSION, Kind.LEAVE):  # it has already acted on those balances
            raise Denied(Reason.NOT_RELABELLED, number=entry.number, code=new)
    await undoing.reverse(actor, typed)
    for entry in typed:
        try:
            actor.record(rewriting.again(group.ledger, entry, new, group.scale(old, new)), entry)
        except rewriting.UnfitError as error:
            raise Denied(Reason.NOT_RELABELLED, number=entry.number, code=new) from error
    return len(typed)


async def _entries_in(actor: Actor, code: str) -> list[Entry]:
    standing = await actor.history.standing()
    return [entry for entry in standing if any(p.currency == code for p in entry.postings)]


def _typed_without(code: str, entries: Sequence[Entry]) -> list[Entry]:
    """Repayments go along only if no debt that they may have repaid stays behind."""
    own = [entry for entry in entries if entry.money and entry.money.currency == code]
    debts = [entry for entry in own if entry.kind in (Kind.DEBT, Kind.EXPENSE)]
    all_go = bool(debts) and all(entry.assumed_currency for entry in debts)
    return [entry for entry in (own if all_go else debts) if entry.assumed_currency]
