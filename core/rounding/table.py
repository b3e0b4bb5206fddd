"""The most groups over all roundings of a few balances, in n² 2^n steps whatever their values.

Line the members up, and round each in turn. A group ends wherever the running sum is zero. That
sum depends only on who has been taken and on how many of them went up, so a table over those two
finds the best line.
"""

from collections.abc import Iterator

import numpy as np

from core.plan import Balances
from core.rounding.groups import Rounded, shortfall
from core.solver import subsets
from core.solver.arrays import Ints
from core.solver.deadline import Deadline

MAX_MEMBERS = 18

# A line scores for each group, and far less for how near its raised members were to the multiple
# above. The number who go up is fixed, so the nearer they were, the less remains in all.
_NEARNESS_BITS = 50
_GROUP = 1 << 56
_IMPOSSIBLE = -(1 << 62)


def best_groups(balances: Balances, step: int, deadline: Deadline) -> list[Rounded]:
    """The most groups, and then the smallest remainders. The balances must be able to form one."""
    table = _Table(balances, step)
    for sets in subsets.by_size(len(balances)):
        table.fill(sets, deadline)
    groups: list[Rounded] = []
    group: Rounded = {}
    for member, steps in table.line():
        group[member] = steps
        if not sum(group.values()):
            groups.append(group)
            group = {}
    return groups


class _Table:
    """`_scores[taken, raised]` is the score of the best line of a subset."""

    def __init__(self, balances: Balances, step: int) -> None:
        self._members = list(balances)
        self._floors = [amount // step for amount in balances.values()]
        self._nearness = [_nearness(amount, step) for amount in balances.values()]
        self._shortfalls = -subsets.sums(self._floors)
        self._counts = np.arange(shortfall(balances, step) + 1)
        self._scores = np.full((len(self._shortfalls), len(self._counts)), _IMPOSSIBLE, np.int64)
        self._scores[0, 0] = 0

    def fill(self, sets: Ints, deadline: Deadline) -> None:
        """Score the subsets of one size, by trying each member as the last of the line."""
        best = self._scores[sets]
        for place, nearness in enumerate(self._nearness):
            deadline.check()
            # A subset without this member looks up a larger one, which is still impossible.
            before = self._scores.take(sets ^ 1 << place, axis=0)
            np.maximum(best, before, out=best)
            if nearness:
                np.maximum(best[:, 1:], before[:, :-1] + nearness, out=best[:, 1:])
        self._scores[sets] = best + _GROUP * (self._shortfalls[sets, None] == self._counts)

    def line(self) -> Iterator[tuple[int, int]]:
        """The best line of all, from its end: each member, and their balance in steps."""
        taken, raised = len(self._scores) - 1, len(self._counts) - 1
        while taken:
            _, place, up = max(self._endings(taken, raised))
            yield self._members[place], self._floors[place] + up
            taken, raised = taken ^ 1 << place, raised - up

    def _endings(self, taken: int, raised: int) -> Iterator[tuple[int, int, bool]]:
        """The ways to end a line: the score, the last member's place, and whether they go up."""
        for place in subsets.places(taken):
            before = self._scores[taken ^ 1 << place]
            yield before[raised], place, False
            if raised and self._nearness[place]:
                yield before[raised - 1] + self._nearness[place], place, True


def _nearness(amount: int, step: int) -> int:
    """How far above a multiple an amount is, scaled down to fit a score. Zero only if on it."""
    return -(-(amount % step) >> max(0, step.bit_length() - _NEARNESS_BITS))
