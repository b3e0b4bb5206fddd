"""Pack many balances into small groups, guided and bounded by the linear relaxation.

Members are alike if they round down to the same amount and both can, or both cannot, go up. A
group is a row that counts its members of each kind, and in two last columns how many go up and
how many that could do not. Those two are in limited supply, like members. While neither runs out,
whoever is left can still form a group.
"""

import contextlib
from collections import defaultdict

import numpy as np

from core.plan import Balances
from core.rounding.groups import shortfall
from core.solver import listing
from core.solver.arrays import Ints, fitting
from core.solver.deadline import Deadline
from core.solver.goals import OutOfTimeError
from core.solver.packing import UNIT, Packing

LARGEST_GROUP = 8
MAX_COMBINATIONS = 150_000
MAX_GROUPS = 6_000
ENOUGH_GROUPS = 600
MEMBERS_PER_TAKE = 30  # with many members left, one relaxation decides several groups
MAX_STEPS = 2**54  # listing adds up a few balances, each times the group's size, in 64 bits

_MEMBERS = slice(-2)


class Packer:
    """Takes groups out of the balances, a few at a time."""

    def __init__(self, balances: Balances, step: int) -> None:
        holders = defaultdict(list)
        for member, amount in balances.items():
            holders[amount // step, amount % step > 0].append(member)
        kinds = sorted(holders)
        self._holders = [holders[kind] for kind in kinds]
        self._floors, self._movable = np.array(kinds, np.int64).T
        counts, raised = [len(each) for each in self._holders], shortfall(balances, step)
        self._left: Ints = np.array([*counts, raised, self._movable @ counts - raised])
        self.taken: list[list[int]] = []
        self.most = len(balances)  # no rounding has more groups

    @property
    def rest(self) -> list[int]:
        return [member for holders in self._holders for member in holders]

    def take_until(self, members: int, deadline: Deadline) -> None:
        """Stop when so few members are left, when no small group is, or when time is up."""
        with contextlib.suppress(OutOfTimeError):
            while len(self.rest) > members and self._take_some(deadline):
                pass

    def _take_some(self, deadline: Deadline) -> bool:
        """Take the groups that the relaxation is surest of. Returns whether there were any."""
        groups, listed = self._small_groups(deadline)
        if not len(groups):
            self._limit(groups, listed, np.zeros_like(self._left))
            return False
        packing = Packing(self._left)
        # A group is worth what it gains over leaving its members to groups too large to list.
        worth = 1 - groups[:, _MEMBERS].sum(axis=1) / (listed + 1)
        packing.add(groups, worth)
        used, prices = packing.solve(deadline.seconds_left)
        deadline.check()
        self._limit(groups, listed, prices)
        surest = (-used * worth).argsort(kind="stable")
        for place in surest[: 1 + len(self.rest) // MEMBERS_PER_TAKE]:
            self._take(groups[place], copies=max(1, int(used[place])))
        return True

    def _small_groups(self, deadline: Deadline) -> tuple[Ints, int]:
        """All groups up to some size, and that size."""
        groups = self._singles()
        for size in range(2, LARGEST_GROUP + 1):
            more = self._of_size(size, deadline) if len(groups) < ENOUGH_GROUPS else None
            if more is None:
                return groups, size - 1
            groups = np.vstack((groups, more))
        return groups, LARGEST_GROUP

    def _singles(self) -> Ints:
        """Those who can go down to nothing, and those who can go up to it."""
        kinds = np.arange(len(self._floors))
        alone = [kinds == kinds[self._floors == -raised, None] for raised in (0, 1)]
        return np.vstack([self._rows(members, raised) for raised, members in enumerate(alone)])

    def _of_size(self, size: int, deadline: Deadline) -> Ints | None:
        """The groups of one size, or None if they are too costly to list."""
        counts = self._left[_MEMBERS]
        needed = listing.combinations_needed(counts, size)
        if needed > MAX_COMBINATIONS or abs(self._floors).max() > MAX_STEPS:
            return None
        found = []
        for raised in range(size + 1):
            deadline.check()
            # These values sum to zero just when the floors fall short by `raised`.
            members = listing.zero_groups(size * self._floors + raised, counts, size)
            if members is None:
                return None
            found.append(self._rows(members, raised))
            if sum(map(len, found)) > MAX_GROUPS:
                return None
        return np.vstack(found)

    def _rows(self, members: Ints, raised: int) -> Ints:
        """Those of these sets in which so many can go up, as whole rows."""
        lowered = members @ self._movable - raised
        rows = np.column_stack((members, np.full_like(lowered, raised), lowered)).astype(np.int16)
        return fitting(rows[lowered >= 0], self._left)

    def _limit(self, groups: Ints, listed: int, extra: Ints) -> None:
        """There are no more groups than the total price over the cheapest group's."""
        if not self.taken:
            prices, each = extra.copy(), UNIT // (listed + 1)
            prices[_MEMBERS] += each
            cheapest = (groups @ prices).min(initial=each * (listed + 1))
            self.most = int(self._left @ prices // cheapest)

    def _take(self, group: Ints, copies: int) -> None:
        for _ in range(copies):
            if (group <= self._left).all():
                self._left = self._left - group
                kinds = np.arange(len(self._holders)).repeat(group[_MEMBERS])
                self.taken.append([self._holders[kind].pop() for kind in kinds])
