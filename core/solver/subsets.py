"""All subsets of a few members, for tables with an entry for each. A subset is a bit mask."""

from collections.abc import Iterable

import numpy as np

from core.solver.arrays import Ints


def sums(amounts: Iterable[int]) -> Ints:
    """The sum of every subset."""
    table = np.zeros(1, np.int64)
    for amount in amounts:
        table = np.concatenate((table, table + amount))
    return table


def by_size(members: int) -> list[Ints]:
    """The subsets of one member, those of two, and so on: the order in which tables are filled."""
    sizes = np.bitwise_count(np.arange(1 << members))
    return [(sizes == size).nonzero()[0] for size in range(1, members + 1)]


def places(subset: int) -> list[int]:
    """The positions of a subset's members."""
    return [place for place in range(subset.bit_length()) if subset >> place & 1]
