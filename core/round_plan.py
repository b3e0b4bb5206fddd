"""Plans in round amounts, such as whole euros or fives, that can be paid in cash."""

import operator
from dataclasses import replace
from numbers import Real

from core.clearer import TIME_LIMIT_SECONDS, Clearer
from core.gentle import gentlest
from core.plan import Balances, Plan, largest_first, non_zero, verified
from core.rounding import most_rounded_groups, together
from core.solver.deadline import Deadline

_SEARCH_SHARE = 0.9  # of the time, when the plan is still to be made gentle


def settle_round(
    balances: Balances, step: int, time_limit: float = TIME_LIMIT_SECONDS, gentle: bool = True
) -> Plan:
    """The fewest transfers in multiples of `step` that leave everyone less than a step off.

    Each balance goes to the multiple just above or just below it, and an exact multiple stays.
    Of the roundings with the fewest transfers, the one that leaves least unpaid is taken. The
    plan's `lower_bound` holds over all roundings.
    """
    step, deadline = _checked_step(step), Deadline.within(_checked_limit(time_limit))
    balances = non_zero(dict(sorted(Clearer(balances).balances.items())))
    search_ends = deadline.share(_SEARCH_SHARE) if gentle else deadline
    groups, most = most_rounded_groups(balances, step, search_ends)
    # Everything is counted in steps until the end, so that rounding up cannot overflow.
    rounded = non_zero(together(groups))
    transfers = [transfer for group in groups for transfer in largest_first(group)]
    if gentle:
        transfers = gentlest(transfers, rounded, deadline)
    plan = verified(transfers, rounded, lower_bound=len(balances) - most)
    in_minor_units = (replace(each, amount=each.amount * step) for each in plan.transfers)
    return Plan(tuple(in_minor_units), plan.lower_bound)


def _checked_step(step: int) -> int:
    try:
        step = operator.index(step)
    except TypeError:
        raise TypeError(f"a step is a whole number of minor units, not {step!r}") from None
    if step <= 0:
        raise ValueError(f"a step must be positive, not {step}")
    return step


def _checked_limit(seconds: float) -> float:
    if not isinstance(seconds, Real):
        raise TypeError(f"a time limit is a number of seconds, not {seconds!r}")
    if not seconds >= 0:  # which a NaN is not, either
        raise ValueError(f"a time limit must be zero or more seconds, not {seconds}")
    return seconds
