"""Solve a few balances exactly, and improve the plan of more."""

import contextlib

from core.gentle import measures, trees, windows
from core.plan import Balances, Transfer
from core.solver.deadline import Deadline
from core.solver.goals import OutOfTimeError


def gentlest(transfers: list[Transfer], balances: Balances, deadline: Deadline) -> list[Transfer]:
    """A plan for these non-zero balances that is no longer and no harsher than the one given."""
    if not transfers:
        return transfers
    if len(balances) > trees.MAX_MEMBERS:
        return _improved(sorted(transfers), balances, deadline)
    with contextlib.suppress(OutOfTimeError):
        return _exact(transfers, balances, deadline)
    return transfers


def _exact(transfers: list[Transfer], balances: Balances, deadline: Deadline) -> list[Transfer]:
    """Allow every payer one more payment until the plan can be as short as the one given."""
    balances = dict(sorted(balances.items()))  # so that ties fall the same way in any order
    allowed = measures.least_busiest(balances, len(transfers))
    while True:
        found = trees.best_plan(balances, dict.fromkeys(balances, allowed), deadline)
        if found and len(found) <= len(transfers):
            return found
        allowed += 1


def _improved(best: list[Transfer], balances: Balances, deadline: Deadline) -> list[Transfer]:
    for improve, share in ((windows.spread_payments, 0.7), (windows.raise_smallest, 1.0)):
        with contextlib.suppress(OutOfTimeError):
            for plan in improve(best, balances, deadline.share(share)):
                best = min(plan, best, key=measures.harshness)
    return best
