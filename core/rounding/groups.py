"""Groups of members whose balances can be rounded so that they sum to zero.

With every balance rounded down, a group falls short of zero by some number of steps. That many of
its members must go up in its place, and a member with an exact multiple cannot. So each group
chooses its rounding by itself, and the fewest payments still means the most groups.
"""

from collections.abc import Iterable

from core.plan import Balances

Rounded = dict[int, int]  # the balances of one group, in steps. They sum to zero.


def shortfall(balances: Balances, step: int) -> int:
    """How many members must be rounded up."""
    return -sum(amount // step for amount in balances.values())


def nearest(balances: Balances, step: int) -> Rounded:
    """One group's rounding with the smallest remainders."""
    closest_first = sorted(balances, key=lambda member: -(balances[member] % step))
    raised = set(closest_first[: shortfall(balances, step)])
    return {member: amount // step + (member in raised) for member, amount in balances.items()}


def merit(groups: list[Rounded], balances: Balances, step: int) -> tuple[int, int]:
    """A key that is largest for the most groups, and then for the smallest remainders."""
    remainders = (abs(balances[m] - steps * step) for m, steps in together(groups).items())
    return len(groups), -sum(remainders)


def together(groups: Iterable[Rounded]) -> Rounded:
    return {member: steps for group in groups for member, steps in group.items()}


def among(members: Iterable[int], balances: Balances) -> dict[int, int]:
    return {member: balances[member] for member in members}
