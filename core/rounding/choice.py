"""The most groups over all roundings: by table for a few balances, and by search for more."""

import contextlib

from core.plan import Balances, non_zero
from core.rounding import table, windows
from core.rounding.groups import Rounded, among, merit, nearest, together
from core.rounding.packer import Packer
from core.solver import SubsetSums, most_groups, suits_tables
from core.solver.deadline import Deadline
from core.solver.goals import OutOfTimeError

LAST_MEMBERS = 14  # packing leaves so many to the table


def most_rounded_groups(
    balances: Balances, step: int, deadline: Deadline
) -> tuple[list[Rounded], int]:
    """Non-zero balances in as many groups as were found, and the most that there can be."""
    if all(abs(amount) < step for amount in balances.values()):
        return [{member: 0} for member in balances], len(balances)
    if not any(amount % step for amount in balances.values()):
        groups, most = _zero_groups(balances, deadline)
        return _each_rounded(groups, balances, step), most
    if len(balances) <= table.MAX_MEMBERS:
        with contextlib.suppress(OutOfTimeError):
            best = table.best_groups(balances, step, deadline.share(0.9))
            return best, len(best)
    return _search(balances, step, deadline)


def _search(balances: Balances, step: int, deadline: Deadline) -> tuple[list[Rounded], int]:
    best, most = _packed(balances, step, deadline.share(0.6))
    most = min(most, _most_by_sides(balances, step))
    # Packing sees only small groups, and not their remainders. The exact solver finds large groups
    # too, so it is asked while more may exist, and whenever its answer is instant.
    for start in (_from_nearest, _from_unrounded):
        if suits_tables(balances) or (len(best) < most and deadline.seconds_left):
            other = start(balances, step, deadline.share(0.4))
            best = max(best, other, key=lambda groups: merit(groups, balances, step))
    return windows.improved(best, balances, step, deadline), most


def _packed(balances: Balances, step: int, deadline: Deadline) -> tuple[list[Rounded], int]:
    packer = Packer(balances, step)
    packer.take_until(LAST_MEMBERS, deadline.share(0.8))
    taken, rest = _each_rounded(packer.taken, balances, step), among(packer.rest, balances)
    if len(rest) <= LAST_MEMBERS:
        with contextlib.suppress(OutOfTimeError):
            return taken + table.best_groups(rest, step, deadline), packer.most
    return taken + _from_nearest(rest, step, deadline), packer.most


def _from_nearest(balances: Balances, step: int, deadline: Deadline) -> list[Rounded]:
    rounded = nearest(balances, step)
    groups, _ = _zero_groups(non_zero(rounded), deadline)
    return _zeros_apart([among(group, rounded) for group in groups], rounded)


def _from_unrounded(balances: Balances, step: int, deadline: Deadline) -> list[Rounded]:
    """A zero-sum group can always be rounded, so rounding need never cost a payment."""
    groups, _ = _zero_groups(balances, deadline)
    return _each_rounded(groups, balances, step)


def _zero_groups(balances: Balances, deadline: Deadline) -> tuple[list[list[int]], int]:
    sums = SubsetSums(balances) if suits_tables(balances) else None
    return most_groups(balances, sums, deadline.seconds_left)


def _each_rounded(groups: list[list[int]], balances: Balances, step: int) -> list[Rounded]:
    rounded = [nearest(among(group, balances), step) for group in groups]
    return _zeros_apart(rounded, together(rounded))


def _zeros_apart(groups: list[Rounded], rounded: Rounded) -> list[Rounded]:
    """Whoever is rounded to nothing is a group of their own."""
    alone = [{member: 0} for member, steps in rounded.items() if not steps]
    return alone + [paying for group in groups if (paying := non_zero(group))]


def _most_by_sides(balances: Balances, step: int) -> int:
    """Whoever owes a whole step pays at least once, and whoever is owed one is paid."""
    payers = sum(amount <= -step for amount in balances.values())
    payees = sum(amount >= step for amount in balances.values())
    return len(balances) - max(payers, payees)
