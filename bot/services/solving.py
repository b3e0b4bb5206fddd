"""Plans for groups: kept while they hold, and otherwise solved off the event loop."""

import asyncio
from collections import OrderedDict
from collections.abc import Callable
from functools import partial

from bot.groups.group import Group
from bot.services.workers import Workers
from core import Clearer, Plan
from core.clearer import TIME_LIMIT_SECONDS
from core.kept_plan import KeptPlan, keep
from core.plan import Balances, largest_first

LIVE_MEMBERS = 20  # up to here a solve takes milliseconds, and a live clearer a few kilobytes
LIVE_CLEARERS = 500


class Solver:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._live: OrderedDict[tuple[int, str], Clearer] = OrderedDict()

    async def plans(self, group: Group) -> dict[str, KeptPlan]:
        """The plan for each currency in which there are balances. The group keeps them."""
        ledger = group.ledger
        currencies = list(filter(group.purse_balances, ledger.currencies()))
        query = partial(Clearer.query, time_limit=TIME_LIMIT_SECONDS / max(1, len(currencies)))
        for currency in currencies:
            kept, balances = ledger.plans.get(currency), group.purse_balances(currency)
            if not (kept and kept.holds_for(balances)):
                solved = await self._run((group.id, currency), balances, query)
                ledger.plans[currency] = keep(kept, solved, balances, ledger.size)
        return {currency: ledger.plans[currency] for currency in currencies}

    async def leaving(self, group: Group, member: int) -> dict[str, Plan]:
        """For each of the member's currencies, the plan of the smallest group that frees them."""
        currencies = group.ledger.balances_of(member)
        seconds = 2 * TIME_LIMIT_SECONDS / max(1, len(currencies))
        remove = partial(Clearer.remove_node, member=member, time_limit=seconds)
        purses = {one: other for one, other in group.purses().items() if member not in (one, other)}
        return {
            code: await self._run((group.id, code), group.ledger.balances(code, purses), remove)
            for code in currencies
        }

    async def _run(
        self, key: tuple[int, str], balances: Balances, ask: Callable[[Clearer], Plan]
    ) -> Plan:
        if len(balances) > LIVE_MEMBERS:
            return await self._workers.run(ask, Clearer(balances))
        clearer = self._live.pop(key, None) or Clearer(balances)
        _catch_up(clearer, balances)
        plan = await asyncio.to_thread(ask, clearer)
        self._live[key] = clearer
        if len(self._live) > LIVE_CLEARERS:
            self._live.popitem(last=False)
        return plan


def _catch_up(clearer: Clearer, balances: Balances) -> None:
    """Insert the arcs that take the clearer to the stored balances, which are the truth."""
    for member in balances:
        clearer.insert_node(member)
    changes = {member: balances.get(member, 0) - had for member, had in clearer.balances.items()}
    for arc in largest_first(changes):
        clearer.insert_arc(arc.payer, arc.payee, arc.amount)
