"""The dynamic debts' clearing structure of Pătcaş (2011), and its static algorithm."""

import operator
from collections.abc import Iterable
from types import MappingProxyType

from core.gentle import gentlest
from core.plan import Balances, Plan, Transfer, cleared, largest_first, non_zero, sparing, verified
from core.solver import SubsetSums, most_groups, smallest_group, suits_tables
from core.solver.deadline import Deadline

TIME_LIMIT_SECONDS = 2.0
MAX_TOTAL_OWED = 2**62  # so that no sum of balances can overflow 64 bits


class Clearer:
    """The balances of one group in one currency, under the paper's five operations."""

    def __init__(self, balances: Balances | None = None) -> None:
        self._balances = {member: _whole(amount) for member, amount in (balances or {}).items()}
        self._sums: SubsetSums | None = None
        if total := sum(self._balances.values()):
            raise ValueError(f"balances must sum to zero, but these sum to {total}")
        _check_total(self._balances.values())

    @property
    def balances(self) -> Balances:
        return MappingProxyType(self._balances)

    def insert_node(self, member: int) -> None:
        self._balances.setdefault(member, 0)

    def insert_arc(self, debtor: int, creditor: int, amount: int) -> None:
        """Record that the debtor owes the creditor this much more."""
        amount = _whole(amount)
        if amount <= 0:
            raise ValueError(f"an amount must be positive, not {amount}")
        if debtor == creditor:
            raise ValueError(f"member {debtor} cannot owe themselves")
        changed = {debtor: self._of(debtor) - amount, creditor: self._of(creditor) + amount}
        _check_total((self._balances | changed).values())
        self._set(changed)

    def remove_arc(self, one: int, other: int) -> int:
        """Cancel what a debtor and a creditor can cancel between them, and return the amount."""
        debtor, creditor = sorted((one, other), key=self._of)
        amount = max(0, min(-self._of(debtor), self._of(creditor)))
        if amount:
            self.insert_arc(creditor, debtor, amount)
        return amount

    def query(self, time_limit: float = TIME_LIMIT_SECONDS, gentle: bool = False) -> Plan:
        """The fewest transfers that clear everyone, or the best found in `time_limit` seconds.

        A `gentle` plan is as short. The time that the search leaves goes to making its busiest
        payer pay least often, and then its smallest payment largest.
        """
        gentle_until = Deadline.within(time_limit) if gentle else None
        balances = non_zero(self._balances)
        groups, most = most_groups(balances, self._subset_sums(balances), time_limit)
        transfers = [
            transfer
            for group in groups
            for transfer in largest_first({member: balances[member] for member in group})
        ]
        if gentle_until:
            transfers = gentlest(transfers, balances, gentle_until)
        return verified(transfers, balances, lower_bound=len(balances) - most)

    def remove_node(self, member: int, time_limit: float = 2 * TIME_LIMIT_SECONDS) -> Plan:
        """Settle the smallest group around a member that spoils no optimum, and drop the member.

        The plan returned is that group's. It is `optimal` when the group is proved smallest.
        """
        plan = self._leaving(member, time_limit)
        self._drop(member, plan.transfers)
        return plan

    def remove_alone(self, member: int, time_limit: float = 2 * TIME_LIMIT_SECONDS) -> Plan:
        """Make only the member's own transfers of `remove_node`'s plan, and drop the member.

        The rest of that plan still clears the others, so no more transfers are needed in all.
        The plan returned is `optimal` when `remove_node`'s is.
        """
        whole = self._leaving(member, time_limit)
        own = tuple(each for each in whole.transfers if member in (each.payer, each.payee))
        self._drop(member, own)
        return Plan(own, len(own) if whole.optimal else 1)

    def _leaving(self, member: int, time_limit: float) -> Plan:
        if not self._of(member):
            return Plan((), 0)
        balances = non_zero(self._balances)
        members, proved = smallest_group(balances, member, self._subset_sums(balances), time_limit)
        group = {each: balances[each] for each in members}
        transfers = sparing(group, member)
        return verified(transfers, group, lower_bound=len(transfers) if proved else 1)

    def _drop(self, member: int, transfers: Iterable[Transfer]) -> None:
        self._set({each: self._of(each) - amount for each, amount in cleared(transfers).items()})
        del self._balances[member]

    def _of(self, member: int) -> int:
        if member not in self._balances:
            raise ValueError(f"there is no member {member}")
        return self._balances[member]

    def _set(self, changed: Balances) -> None:
        self._balances.update(changed)
        if self._sums is not None:
            for member, balance in changed.items():
                self._sums.set(member, balance)
            if not suits_tables(self._sums.balances):
                self._sums = None

    def _subset_sums(self, balances: Balances) -> SubsetSums | None:
        """Built on first use, so that an idle or a large group holds no tables."""
        if self._sums is None and suits_tables(balances):
            self._sums = SubsetSums(balances)
        return self._sums


def settle(
    balances: Balances, time_limit: float = TIME_LIMIT_SECONDS, gentle: bool = False
) -> Plan:
    """The fewest transfers that clear these balances, or the best found in `time_limit` seconds."""
    return Clearer(balances).query(time_limit, gentle)


def _whole(amount: int) -> int:
    try:
        return operator.index(amount)
    except TypeError:
        raise TypeError(f"amounts are whole minor units, not {amount!r}") from None


def _check_total(balances: Iterable[int]) -> None:
    if sum(map(abs, balances)) > 2 * MAX_TOTAL_OWED:
        raise ValueError(f"more than {MAX_TOTAL_OWED} minor units are owed in all")
