"""A plan is a list of transfers that clears a set of balances.

A positive balance is owed money. In every plan debtors only pay and creditors only receive,
so it also moves the least money.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

Balances = Mapping[int, int]


@dataclass(frozen=True, order=True, slots=True)
class Transfer:
    payer: int
    payee: int
    amount: int


@dataclass(frozen=True, slots=True)
class Plan:
    transfers: tuple[Transfer, ...]
    lower_bound: int

    @property
    def optimal(self) -> bool:
        return len(self.transfers) == self.lower_bound


def non_zero(balances: Balances) -> dict[int, int]:
    return {member: amount for member, amount in balances.items() if amount}


def clears(transfers: Iterable[Transfer], balances: Balances) -> bool:
    """Whether the transfers bring every balance to zero, each from a debtor to a creditor."""
    left = Counter(balances)
    for transfer in transfers:
        payer, payee = balances.get(transfer.payer, 0), balances.get(transfer.payee, 0)
        if not (transfer.amount > 0 and payer < 0 < payee):
            return False
        left[transfer.payer] += transfer.amount
        left[transfer.payee] -= transfer.amount
    return not any(left.values())


def cleared(transfers: Iterable[Transfer]) -> dict[int, int]:
    """The balances that these transfers clear."""
    balances: dict[int, int] = defaultdict(int)
    for transfer in transfers:
        balances[transfer.payer] -= transfer.amount
        balances[transfer.payee] += transfer.amount
    return dict(balances)


def verified(transfers: list[Transfer], balances: Balances, lower_bound: int) -> Plan:
    """The transfers as a plan, after the check that every solver's answer must pass."""
    if not clears(transfers, balances) or len(transfers) < lower_bound:
        raise AssertionError("the solver's plan does not clear the balances within its bound")
    return Plan(tuple(sorted(transfers)), lower_bound)


def largest_first(balances: Balances) -> list[Transfer]:
    """The usual greedy plan: whoever owes most pays whoever is owed most, until all is clear."""
    debtors = sorted((amount, member) for member, amount in balances.items() if amount < 0)
    creditors = sorted((-amount, member) for member, amount in balances.items() if amount > 0)
    transfers = []
    while debtors and creditors:
        (debt, payer), (credit, payee) = heapq.heappop(debtors), heapq.heappop(creditors)
        transfers.append(Transfer(payer, payee, -max(debt, credit)))
        if debt < credit:
            heapq.heappush(debtors, (debt - credit, payer))
        elif credit < debt:
            heapq.heappush(creditors, (credit - debt, payee))
    return transfers


def sparing(balances: Balances, member: int) -> list[Transfer]:
    """Clear the balances with as few transfers as possible for one member."""
    left = dict(balances)
    transfers = []
    for other in sorted(left, key=lambda other: (-abs(left[other]), other)):
        if left[member] * left[other] < 0:
            payer, payee = (member, other) if left[member] < 0 else (other, member)
            amount = min(-left[payer], left[payee])
            transfers.append(Transfer(payer, payee, amount))
            left[payer] += amount
            left[payee] -= amount
    return transfers + largest_first(left)


def refit(transfers: Iterable[Transfer], balances: Balances) -> tuple[Transfer, ...] | None:
    """Clear new balances between the same pairs of people, or return None if that can't be done.

    A plan has no cycles, so someone always has a single partner left, and their balance
    decides that pair's amount.
    """
    pairs = [(transfer.payer, transfer.payee) for transfer in transfers]
    open_pairs = defaultdict(set)
    for pair in pairs:
        for member in pair:
            open_pairs[member].add(pair)
    left, amounts = Counter(balances), {}
    leaves = [member for member, own in open_pairs.items() if len(own) == 1]
    for leaf in leaves:
        for payer, payee in list(open_pairs[leaf]):
            amount = amounts[payer, payee] = -left[payer] if leaf == payer else left[payee]
            for member, change in ((payer, amount), (payee, -amount)):
                left[member] += change
                open_pairs[member].remove((payer, payee))
                if len(open_pairs[member]) == 1:
                    leaves.append(member)
    fitted = tuple(Transfer(*pair, amounts[pair]) for pair in pairs if amounts.get(pair))
    return fitted if clears(fitted, balances) else None
