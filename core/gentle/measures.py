"""How gentle a plan is, and how gentle any plan could be."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

from core.plan import Balances, Transfer


def payments(transfers: Iterable[Transfer]) -> Counter[int]:
    """How often each payer pays."""
    return Counter(transfer.payer for transfer in transfers)


def busiest(transfers: Iterable[Transfer]) -> int:
    return max(payments(transfers).values())


def smallest(transfers: Iterable[Transfer]) -> int:
    return min(transfer.amount for transfer in transfers)


def harshness(transfers: Sequence[Transfer]) -> tuple[int, int, int]:
    """A key that sorts the gentlest plan first."""
    return len(transfers), busiest(transfers), -smallest(transfers)


def least_busiest(balances: Balances, transfers: int) -> int:
    """The payers share the transfers, and the largest debt needs enough creditors to take it."""
    debts = [-amount for amount in balances.values() if amount < 0]
    owed = sorted((amount for amount in balances.values() if amount > 0), reverse=True)
    return max(-(-transfers // len(debts)), bisect_left([*accumulate(owed)], max(debts)) + 1)


def largest_smallest(balances: Balances) -> int:
    """Nobody pays or receives more than their balance."""
    return min(map(abs, balances.values()))
