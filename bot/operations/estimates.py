"""What balances in several currencies come to in the group's own, roughly. It moves nothing."""

import asyncio
from collections.abc import Mapping
from fractions import Fraction

from bot.operations.actor import Actor
from core.entries import Kind

PATIENCE_SECONDS = 1.5
MAX_LOOKED_UP = 8

Worth = Mapping[str, Fraction]  # of a minor unit of each currency, in those of the group's


async def known_rates(actor: Actor) -> Worth:
    """For each foreign currency: today's rate, or else that of the group's latest conversion."""
    group = actor.group
    held = set(group.ledger.open_currencies())
    if not (foreign := sorted(held - {group.currency})) or len(held) < 2:
        return {}
    rates = {
        entry.original.currency: entry.rate
        for entry in await actor.history.standing_of_kind(Kind.CONVERSION, 0)
        if entry.rate and entry.original and entry.money and entry.money.currency == group.currency
    }
    asked = {
        code: asyncio.ensure_future(actor.rates.latest(code, group.currency))
        for code in foreign[:MAX_LOOKED_UP]
    }
    await asyncio.wait(asked.values(), timeout=PATIENCE_SECONDS)
    for code, lookup in asked.items():
        if not lookup.cancel() and (rate := lookup.result()):
            rates[code] = rate
    return {group.currency: Fraction(1)} | {
        code: Fraction(rates[code].value) * group.scale(code, group.currency)
        for code in foreign
        if code in rates
    }
