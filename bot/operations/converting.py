"""Folding one currency's balances into another."""

from dataclasses import replace
from fractions import Fraction

from bot.drafts import Draft
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions
from core.entries import Entry
from core.ledger import Ledger


async def conversion(actor: Actor, draft: Draft, replacing: Entry | None) -> Entry:
    group, source, target = actor.group, draft.source, draft.currency
    assert source is not None
    if source == target:
        raise Denied(Reason.OWN_CURRENCY, code=source)
    ledger = _as_converted(group.ledger, replacing, source)
    if not ledger.balances(source):
        raise Denied(Reason.NO_BALANCES, code=source)
    rate = draft.rate or await actor.rates.latest(source, target)
    if rate is None:
        raise Denied(Reason.NO_RATE, source=source, target=target)
    minor_rate = Fraction(rate.value) * group.scale(source, target)
    return replace(actions.conversion(ledger, source, target, minor_rate), rate=rate)


def _as_converted(ledger: Ledger, old: Entry | None, source: str) -> Ledger:
    """A corrected rate applies to the balances that were converted, and not to later ones."""
    if not (old and old.rate and old.original and old.original.currency == source):
        return ledger
    cleared = (each for each in old.postings if each.currency == source)
    return replace(ledger, accounts={(each.member, source): -each.amount for each in cleared})
