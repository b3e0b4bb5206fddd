"""A quick start for groups too large to prove: take small zero-sum groups as they come."""

from collections.abc import Iterator

import numpy as np

from core.solver import listing
from core.solver.arrays import Ints
from core.solver.goals import Goal

LARGEST_GROUP = 8
SAMPLE_COMBINATIONS = 600_000


def peel(goal: Goal, keep: int) -> tuple[list[Ints], Ints]:
    """Disjoint groups, smallest first, until `keep` members are left; and those members."""
    taken: list[Ints] = []
    left, size = goal.counts, 3
    while left.sum() > keep and size <= LARGEST_GROUP:
        goal.seconds_left()
        before = len(taken)
        for group in _disjoint(_hardest_first(goal.values, left, size), left):
            if left.sum() > keep:
                taken.append(group)
                left = left - group
        goal.offer(taken, left)
        size += len(taken) == before
    return taken, left


def _disjoint(groups: Ints, left: Ints) -> Iterator[Ints]:
    """Each group in turn that the members not yet taken can form."""
    rows = np.arange(len(groups))
    while len(rows):
        yield (group := groups[rows[0]])
        left, rows, used = left - group, rows[1:], group.nonzero()[0]
        rows = rows[(groups[np.ix_(rows, used)] <= left[used]).all(axis=1)]


def _hardest_first(values: Ints, left: Ints, size: int) -> Ints:
    """Large balances fit few groups, so theirs go first. Too many members are sampled."""
    rng = np.random.default_rng(int(left.sum()))
    while True:
        if listing.combinations_needed(left, size) <= SAMPLE_COMBINATIONS:
            groups = listing.zero_groups(values, left, size)
            if groups is not None:
                return groups[(groups @ -np.abs(values)).argsort()]
        left = rng.binomial(left, 0.8).astype(left.dtype)
