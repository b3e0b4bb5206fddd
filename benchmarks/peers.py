"""Other ways to settle. Each returns its number of transfers, and whether that is proved least."""

import math
import time
from collections import Counter
from decimal import Decimal

import numpy as np

from core import settle
from core.plan import Balances, Transfer, largest_first
from core.solver.arrays import Ints

Answer = tuple[int, bool]


def allsquare(balances: Balances, seconds: float) -> Answer:
    plan = settle(balances, seconds)
    return len(plan.transfers), plan.optimal


def greedy(balances: Balances, _seconds: float) -> Answer:
    return len(largest_first(balances)), False


def ihatemoney(balances: Balances, _seconds: float) -> Answer:
    return len(debts_plan(balances)), False


def debts_plan(balances: Balances) -> list[Transfer]:
    """The plan of the `debts` package, which IHateMoney uses."""
    import debts

    plan = debts.settle([(m, Decimal(x) / 100) for m, x in balances.items()]) or ()
    return [Transfer(payer, payee, round(100 * amount)) for payer, amount, payee in plan]


def older(balances: Balances, seconds: float) -> Answer:
    """Our rebuild of the paper's older 3^n method: try every part of every zero-sum set."""
    deadline, amounts = time.monotonic() + seconds, [x for x in balances.values() if x]
    groups = np.full(1 << len(amounts), -len(amounts), np.int8)
    for whole in (_subset_sums(amounts) == 0).nonzero()[0].tolist():
        if time.monotonic() > deadline:
            return greedy(balances, 0)
        parts = _subset_sums([1 << bit for bit in range(len(amounts)) if whole >> bit & 1])
        groups[whole] = groups[parts].max() + 1 if whole else 0
    return len(amounts) - int(groups[-1]), True


def subset_dp(balances: Balances, _seconds: float) -> Answer:
    """The textbook O(n 2^n): the most zero-sum sets on a chain of subsets, a size at a time."""
    amounts = [x for x in balances.values() if x]
    is_zero = _subset_sums(amounts) == 0
    sizes = np.bitwise_count(np.arange(len(is_zero), dtype=np.int32))
    groups = np.zeros(len(is_zero), np.int8)
    for size in range(1, len(amounts) + 1):
        layer = (sizes == size).nonzero()[0]
        best = np.zeros(len(layer), np.int8)
        for bit in range(len(amounts)):
            np.maximum(best, groups[layer & ~(1 << bit)], out=best)
        groups[layer] = best + is_zero[layer]
    return len(amounts) - int(groups[-1]), True


def cp_sat(balances: Balances, seconds: float) -> Answer:
    """Assign members to groups.

    To be fair to it, opposite pairs are cancelled, equal balances are counted, and each group is
    named after its first member on the smaller side, which leaves no symmetry between groups.
    """
    from ortools.sat.python import cp_model

    tally = Counter(x for x in balances.values() if x)
    left = tally - Counter({-amount: count for amount, count in tally.items()})
    sides = [sorted((x for x in left.elements() if x * sign > 0), key=abs) for sign in (1, -1)]
    sides.sort(key=len)
    leaders, others = sides[0], Counter(sides[1])
    model, factor = cp_model.CpModel(), math.gcd(*left)
    joins = {(i, g): model.new_bool_var("") for i in range(len(leaders)) for g in range(i + 1)}
    takes = {
        (x, g): model.new_int_var(0, n, "") for x, n in others.items() for g in range(len(leaders))
    }
    for i in range(len(leaders)):
        model.add_exactly_one(joins[i, g] for g in range(i + 1))
        members = range(i, len(leaders))
        own = sum(leaders[m] // factor * joins[m, i] for m in members)
        model.add(own + sum(x // factor * takes[x, i] for x in others) == 0)
        for member in members:
            model.add_implication(joins[member, i], joins[i, i])
    for amount, count in others.items():
        model.add(sum(takes[amount, g] for g in range(len(leaders))) == count)
    model.maximize(sum(joins[g, g] for g in range(len(leaders))))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return greedy(balances, 0)
    pairs = (tally.total() - left.total()) // 2
    return tally.total() - pairs - round(solver.objective_value), status == cp_model.OPTIMAL


def _subset_sums(amounts: list[int]) -> Ints:
    sums = np.zeros(1, np.int64)
    for amount in amounts:
        sums = np.concatenate((sums, sums + amount))
    return sums
