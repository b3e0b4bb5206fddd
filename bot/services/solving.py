"""Plans for groups: kept while they hold, and otherwise solved off the event loop."""

from collections import OrderedDict
from collections.abc import Callable, Sized
from functools import partial

from bot.groups.group import Group
from bot.services.turns import Turns
from bot.services.workers import Workers
from core import Clearer, Plan, settle_round
from core.clearer import TIME_LIMIT_SECONDS
from core.kept_plan import KeptPlan, keep_gently
from core.plan import Balances, largest_first

LIVE_MEMBERS = 20  # up to here a solve takes milliseconds, and a live clearer a few kilobytes
LIVE_CLEARERS = 500
THREADS = 4  # for groups of up to LIVE_MEMBERS; larger ones go to workers
MAX_OTHER_STEPS = 4
MAX_GLANCED_AT = 60
GLANCE_SECONDS = 0.25


class Solver:
    def __init__(self) -> None:
        self._workers, self._threads = Workers("core", "highspy"), Turns(THREADS)
        self._live: OrderedDict[tuple[int, str], Clearer] = OrderedDict()

    async def plans(self, group: Group) -> dict[str, KeptPlan]:
        """The plan for each currency in which there are balances. The group keeps them."""
        ledger = group.ledger
        currencies = list(filter(group.purse_balances, ledger.currencies()))
        query = partial(Clearer.query, time_limit=_seconds_each(currencies), gentle=True)
        for currency in currencies:
            kept, balances = ledger.plans.get(currency), group.purse_balances(currency)
            if not (kept and kept.holds_for(balances)):
                solved = await self._run(group, currency, balances, query)
                ledger.plans[currency] = keep_gently(kept, solved, balances, ledger.size)
        return {currency: ledger.plans[currency] for currency in currencies}

    async def round_plan(self, group: Group, currency: str, step: int) -> KeptPlan:
        """The group keeps it. It keeps a few plans in other steps too, so their buttons work."""
        ledger, balances = group.ledger, group.purse_balances(currency)
        kept = ledger.round_plans.get((currency, step))
        if not (kept and kept.holds_for(balances)):
            seconds = _seconds_each(ledger.currencies())
            solve = partial(settle_round, balances, step, seconds)
            solved = await self._apart(group, balances, solve)
            kept = keep_gently(kept, solved, balances, ledger.size, step)
        others = [each for size, each in ledger.plans_in(currency).items() if size not in (1, step)]
        others.sort(key=lambda each: (each.begun, each.since or 0))
        for each in others[:-MAX_OTHER_STEPS]:
            del ledger.round_plans[currency, each.step]
        ledger.keep(currency, kept)
        return kept

    async def round_length(self, group: Group, currency: str, step: int) -> int | None:
        """How many payments would do, by a search too quick to notice. It keeps nothing."""
        if len(balances := group.purse_balances(currency)) > MAX_GLANCED_AT:
            return None
        glance = partial(settle_round, balances, step, GLANCE_SECONDS, gentle=False)
        return len((await self._apart(group, balances, glance)).transfers)

    async def leaving(self, group: Group, member: int, *, alone: bool) -> dict[str, Plan]:
        """For each of the member's currencies, the plan of the smallest group that frees them."""
        currencies = group.ledger.balances_of(member)
        how = Clearer.remove_alone if alone else Clearer.remove_node
        remove = partial(how, member=member, time_limit=2 * _seconds_each(currencies))
        purses = {one: other for one, other in group.purses().items() if member not in (one, other)}
        return {
            code: await self._run(group, code, group.ledger.balances(code, purses), remove)
            for code in currencies
        }

    async def _run(
        self, group: Group, currency: str, balances: Balances, ask: Callable[[Clearer], Plan]
    ) -> Plan:
        if len(balances) > LIVE_MEMBERS:
            return await self._workers.run(group.chat_id, ask, Clearer(balances))
        key = group.id, currency
        clearer = self._live.pop(key, None) or Clearer(balances)
        _catch_up(clearer, balances)
        plan = await self._threads.in_thread(group.chat_id, ask, clearer)
        self._live[key] = clearer
        if len(self._live) > LIVE_CLEARERS:
            self._live.popitem(last=False)
        return plan

    async def _apart(self, group: Group, balances: Balances, solve: Callable[[], Plan]) -> Plan:
        if len(balances) > LIVE_MEMBERS:
            return await self._workers.run(group.chat_id, solve)
        return await self._threads.in_thread(group.chat_id, solve)


def _seconds_each(currencies: Sized) -> float:
    return TIME_LIMIT_SECONDS / max(1, len(currencies))


def _catch_up(clearer: Clearer, balances: Balances) -> None:
    """Insert the arcs that take the clearer to the stored balances, which are the truth."""
    for member in balances:
        clearer.insert_node(member)
    changes = {member: balances.get(member, 0) - had for member, had in clearer.balances.items()}
    for arc in largest_first(changes):
        clearer.insert_arc(arc.payer, arc.payee, arc.amount)
