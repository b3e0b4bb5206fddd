"""The plan with the largest smallest payment, when each payer may only pay so often.

A plan is a forest. Hang each tree from a creditor: then a subtree's sum is the payment that ties
it to its parent, whatever its shape. So a subtree with a negative sum has a debtor on top, who
pays the parent, and one with a positive sum has a creditor on top. That makes a recurrence over
subsets, in 3^n steps.

Every table here holds, for each subset, the largest smallest payment that it can be given.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.plan import Balances, Transfer
from core.solver import subsets
from core.solver.arrays import Ints
from core.solver.deadline import Deadline

MAX_MEMBERS = 12

_IMPOSSIBLE = 0
_NO_PAYMENT = np.iinfo(np.int64).max
# The tables of what hangs below a member are rows of one array. Row k is for a debtor with at most
# k subtrees below, and the last row is for a creditor, who may have any number.
_CREDITOR = -1


def best_plan(
    balances: Balances, allowed: Mapping[int, int], deadline: Deadline
) -> list[Transfer] | None:
    """The fewest transfers, and then the largest smallest one, or None if there is no plan.

    Each debtor makes no more payments than they are `allowed`, which is at least one.
    """
    trees = _Trees(balances, allowed)
    for layer in _layers(len(balances)):
        deadline.check()
        trees.fill(layer)
    forest = _best_forest(trees.whole(), everyone=(1 << len(balances)) - 1)
    return None if forest is None else [each for tree in forest for each in trees.within(tree)]


def _best_forest(smallest: Mapping[int, int], everyone: int) -> tuple[int, ...] | None:
    """The most trees that hold everyone, and then those with the largest smallest payment."""

    def merit(forest: tuple[int, ...]) -> tuple[int, int]:
        return len(forest), min(smallest[tree] for tree in forest)

    @cache
    def best(left: int) -> tuple[int, ...] | None:
        if not left:
            return ()
        first = left & -left
        trees = (tree for tree in smallest if tree & first and tree & left == tree)
        forests = ((tree, *rest) for tree in trees if (rest := best(left ^ tree)) is not None)
        return max(forests, key=merit, default=None)

    return best(everyone)


@dataclass(frozen=True, slots=True)
class _Layer:
    """The subsets of one size. The other arrays have a row for each."""

    sets: Ints
    places: Ints  # of its members
    parts: Ints  # its own subsets that hold its first member


@cache
def _layers(members: int) -> list[_Layer]:
    layers = []
    for size, sets in enumerate(subsets.by_size(members), start=1):
        places = (sets[:, None] >> np.arange(members) & 1).nonzero()[1].reshape(-1, size)
        parts = 1 << places[:, :1]
        for column in range(1, size):
            parts = np.hstack((parts, parts | 1 << places[:, [column]]))
        layers.append(_Layer(sets, places, parts))
    return layers


class _Trees:
    def __init__(self, balances: Balances, allowed: Mapping[int, int]) -> None:
        self._members = list(balances)
        self._sums = subsets.sums(balances.values())
        creditors = sum(amount > 0 for amount in balances.values())
        # One of a debtor's payments goes to the parent.
        self._rows = np.array(
            [min(allowed[m], creditors) - 1 if balances[m] < 0 else _CREDITOR for m in balances]
        )
        self._below = np.full((self._rows.max() + 2, len(self._sums)), _IMPOSSIBLE, np.int64)
        self._below[:, 0] = _NO_PAYMENT
        # A subset as one tree: by itself, then with its payment to a parent, and from a parent.
        self._tree, self._paying, self._paid = np.full((3, len(self._sums)), _IMPOSSIBLE, np.int64)

    def fill(self, layer: _Layer) -> None:
        sets, sums = layer.sets, self._sums[layer.sets]
        tree = self._tree[sets] = self._by_top(sets[:, None], layer.places).max(axis=1)
        self._paying[sets] = np.minimum(tree, np.maximum(-sums, _IMPOSSIBLE))
        self._paid[sets] = np.minimum(tree, np.maximum(sums, _IMPOSSIBLE))
        # Those who hang below a creditor owe in all, and those below a debtor are owed.
        self._fill_below(_CREDITOR, sets[sums < 0], layer.parts[sums < 0])
        for row in range(1, len(self._below) - 1):
            self._fill_below(row, sets[sums > 0], layer.parts[sums > 0])

    def whole(self) -> dict[int, int]:
        """The zero-sum subsets that can be a tree, each with its smallest payment."""
        sets = ((self._sums == 0) & (self._tree != _IMPOSSIBLE)).nonzero()[0]
        return dict(zip(sets.tolist(), self._tree[sets].tolist(), strict=True))

    def within(self, tree: int) -> Iterator[Transfer]:
        """The transfers of a subset's best tree, read back from the tables."""
        top = self._top(tree)
        row, left = int(self._rows[top]), tree ^ 1 << top
        while left:
            parts = _parts(left)
            subtree = int(parts[self._by_part(row, left, parts).argmax()])
            parent, child = self._members[top], self._members[self._top(subtree)]
            amount = int(self._sums[subtree])
            payer, payee = (parent, child) if amount > 0 else (child, parent)
            yield Transfer(payer, payee, abs(amount))
            yield from self.within(subtree)
            row, left = _after_one(row), left ^ subtree

    def _top(self, tree: int) -> int:
        places = subsets.places(tree)
        return places[self._by_top(tree, np.array(places)).argmax()]

    def _fill_below(self, row: int, sets: Ints, parts: Ints) -> None:
        self._below[row, sets] = self._by_part(row, sets[:, None], parts).max(axis=1)

    def _by_top(self, sets: Ints | int, places: Ints) -> Ints:
        """The best tree with each of these members on top."""
        rows = self._rows[places]
        suits = (rows == _CREDITOR) == (self._sums[sets] >= 0)
        return np.where(suits, self._below[rows, sets ^ 1 << places], _IMPOSSIBLE)

    def _by_part(self, row: int, sets: Ints | int, parts: Ints) -> Ints:
        """The best way to hang a subset below a member, with each of these parts as one subtree."""
        subtrees = self._paying if row == _CREDITOR else self._paid
        found: Ints = np.minimum(subtrees[parts], self._below[_after_one(row)][sets ^ parts])
        return found


def _after_one(row: int) -> int:
    """The row for what else may hang below a member who has taken one subtree."""
    return row if row == _CREDITOR else row - 1


def _parts(subset: int) -> Ints:
    first, *others = subsets.places(subset)
    return subsets.sums(1 << place for place in others) + (1 << first)
