"""A ledger is the fold of a group's entries: balances, due payments, and who has left.

Postings stay on the account that they name. When a member takes over a guest, the guest's
account counts as theirs from then on, so a takeover moves no money and undoes cleanly.
"""

import copy
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from core.entries import Due, Entry, Kind, Move
from core.kept_plan import KeptPlan, after_payment
from core.money import MAX_BALANCE, Money
from core.plan import Transfer, non_zero

Account = tuple[int, str]  # a member and a currency
Purses = Mapping[int, int]  # a member, and the partner with whose balance theirs is settled
_Key = TypeVar("_Key")


class LedgerError(ValueError):
    """The entry would break a rule of the ledger, which is left as it was."""


class HasLeftError(LedgerError):
    def __init__(self, member: int) -> None:
        super().__init__(f"member {member} has left and cannot have a balance")
        self.member = member


class OverpaidError(LedgerError):
    def __init__(self, due: Due) -> None:
        super().__init__(f"a due payment of entry {due.entry} would fall below zero")
        self.due = due


class TooLargeError(LedgerError):
    def __init__(self) -> None:
        super().__init__(f"a balance would pass {MAX_BALANCE} minor units")


@dataclass
class Ledger:
    size: int = 0
    accounts: dict[Account, int] = field(default_factory=dict)
    drift: dict[Account, int] = field(default_factory=dict)
    dues: dict[Due, int] = field(default_factory=dict)
    left: dict[int, int] = field(default_factory=dict)  # member: the entry by which they left
    heirs: dict[int, int] = field(default_factory=dict)  # guest: the member who took them over
    plans: dict[str, KeptPlan] = field(default_factory=dict)
    round_plans: dict[tuple[str, int], KeptPlan] = field(default_factory=dict)  # by their steps too

    def copy(self) -> "Ledger":
        return Ledger(**{name: copy.copy(part) for name, part in vars(self).items()})

    def owner(self, member: int) -> int:
        return self.heirs.get(member, member)

    def currencies(self) -> list[str]:
        """The currencies in which anyone has a balance."""
        return list(self.all_balances())

    def balances(self, currency: str, purses: Purses | None = None) -> dict[int, int]:
        return self._by_owner(self.accounts, currency, purses or {})

    def all_balances(self, purses: Purses | None = None) -> dict[str, dict[int, int]]:
        """`balances` for each of the `currencies`, in one pass."""
        totals: Counter[Account] = Counter()
        for (member, currency), amount in self.accounts.items():
            owner = self.owner(member)
            totals[purses.get(owner, owner) if purses else owner, currency] += amount
        found: dict[str, dict[int, int]] = {}
        for (member, currency), amount in sorted(totals.items()):
            if amount:
                found.setdefault(currency, {})[member] = amount
        return dict(sorted(found.items()))

    def drifts(self, currency: str) -> dict[int, int]:
        return self._by_owner(self.drift, currency, {})

    def balances_of(self, member: int) -> dict[str, int]:
        totals: Counter[str] = Counter()
        for (holder, currency), amount in self.accounts.items():
            if self.owner(holder) == member:
                totals[currency] += amount
        return {currency: amount for currency, amount in sorted(totals.items()) if amount}

    def net_of(self, member: int) -> dict[str, int]:
        """The member's balances with their due payments counted in."""
        totals = Counter(self.balances_of(member))
        for due, payment in self.open_dues().items():
            sign = (payment.payee == member) - (payment.payer == member)
            totals[due.currency] += sign * payment.amount
        return {currency: amount for currency, amount in sorted(totals.items()) if amount}

    def positions(self, currency: str) -> dict[int, int]:
        """The balances with the due payments counted in."""
        totals = Counter(self.balances(currency))
        for due, payment in self.open_dues().items():
            if due.currency == currency:
                totals.update({payment.payer: -payment.amount, payment.payee: payment.amount})
        return non_zero(dict(sorted(totals.items())))

    def nets(self) -> dict[int, dict[str, int]]:
        """Everyone's `net_of` in one pass. Those who have none are left out."""
        held = self.all_balances().items()
        totals = Counter({(m, code): x for code, balances in held for m, x in balances.items()})
        for due, payment in self.open_dues().items():
            totals[payment.payer, due.currency] -= payment.amount
            totals[payment.payee, due.currency] += payment.amount
        nets: dict[int, dict[str, int]] = {}
        for (member, currency), amount in sorted(totals.items()):
            if amount:
                nets.setdefault(member, {})[currency] = amount
        return nets

    def open_currencies(self) -> list[str]:
        """Those in which anything is still to be paid."""
        return sorted({*self.currencies(), *(due.currency for due in self.open_dues())})

    def unsettled(self) -> set[int]:
        """Everyone who has something to pay or to receive."""
        by_plan = (member for balances in self.all_balances().values() for member in balances)
        due = (member for each in self.open_dues().values() for member in (each.payer, each.payee))
        return {*by_plan, *due}

    def debts(self, purses: Purses | None = None) -> dict[int, list[Money]]:
        """All that each member has to pay: by the plan, and as due payments."""
        totals: Counter[Account] = Counter()
        for currency, balances in self.all_balances(purses).items():
            for member, balance in balances.items():
                totals[member, currency] -= min(balance, 0)
        for due, payment in self.open_dues().items():
            totals[(purses or {}).get(payment.payer, payment.payer), due.currency] += payment.amount
        debts: dict[int, list[Money]] = {}
        for (member, currency), amount in sorted((+totals).items()):
            debts.setdefault(member, []).append(Money(amount, currency))
        return debts

    def open_dues(self) -> dict[Due, Transfer]:
        """Due payments between today's members, oldest first."""
        return {
            due: Transfer(self.owner(due.payer), self.owner(due.payee), amount)
            for due, amount in sorted(self.dues.items())
            if self.owner(due.payer) != self.owner(due.payee)
        }

    def can_take_over(self, guest: int, heir: int) -> bool:
        return guest not in (heir, *self.heirs, *self.heirs.values()) and heir not in self.heirs

    def plans_in(self, currency: str) -> dict[int, KeptPlan]:
        """By their steps, the exact one first."""
        exact = {1: self.plans[currency]} if currency in self.plans else {}
        return exact | {
            s: k for (code, s), k in sorted(self.round_plans.items()) if code == currency
        }

    def keep(self, currency: str, kept: KeptPlan) -> None:
        if kept.step == 1:
            self.plans[currency] = kept
        else:
            self.round_plans[currency, kept.step] = kept

    def outdate_plans(self) -> None:
        self.plans = {currency: kept.outdated() for currency, kept in self.plans.items()}
        self.round_plans = {key: kept.outdated() for key, kept in self.round_plans.items()}

    def apply(self, entry: Entry, purses: Purses | None = None) -> None:
        """Fold in the next entry, whole or not at all."""
        if entry.number != self.size + 1:
            raise LedgerError(f"entry {entry.number} cannot follow entry {self.size}")
        _check_balanced(entry)
        before = self.left, self.heirs
        if entry.moves:
            self.left, self.heirs = dict(self.left), dict(self.heirs)
        self._post(entry, +1)
        try:
            for move in entry.moves:
                self._move(move, entry.number)
            self._check(entry)
        except LedgerError:
            self._post(entry, -1)
            self.left, self.heirs = before
            raise
        self._age_plans(entry, purses or {})
        self.size = entry.number

    def _by_owner(
        self, figures: Mapping[Account, int], currency: str, purses: Purses
    ) -> dict[int, int]:
        totals: Counter[int] = Counter()
        for (member, held_in), amount in figures.items():
            if held_in == currency:
                owner = self.owner(member)
                totals[purses.get(owner, owner)] += amount
        return non_zero(dict(sorted(totals.items())))

    def _post(self, entry: Entry, sign: int) -> None:
        for posting in entry.postings:
            _add(self.accounts, (posting.member, posting.currency), sign * posting.amount)
            _add(self.drift, (posting.member, posting.currency), sign * posting.drift)
        for change in entry.dues:
            _add(self.dues, change.due, sign * change.amount)

    def _move(self, move: Move, number: int) -> None:
        if move.heir is None and move.out:
            self.left[move.member] = number
        elif move.heir is None:
            self.left.pop(move.member, None)
        elif not move.out:
            if self.heirs.get(move.member) == move.heir:
                del self.heirs[move.member]
        elif self.can_take_over(move.member, move.heir):
            self.heirs[move.member] = move.heir
        else:
            raise LedgerError(f"member {move.heir} cannot take over member {move.member}")

    def _check(self, entry: Entry) -> None:
        for change in entry.dues:
            if self.dues.get(change.due, 0) < 0:
                raise OverpaidError(change.due)
        concerned = set(map(self.owner, entry.members)) if self.left else set()
        for member in sorted(concerned & self.left.keys()):
            if self.balances_of(member):
                raise HasLeftError(member)
        for posting in entry.postings:
            if abs(self.accounts.get((posting.member, posting.currency), 0)) > MAX_BALANCE:
                raise TooLargeError

    def _age_plans(self, entry: Entry, purses: Purses) -> None:
        """What passes within one purse changes no plan."""
        changes: Counter[Account] = Counter()
        for posting in entry.postings if self.plans or self.round_plans else ():
            changes[posting.member, posting.currency] += posting.amount
        for currency in {currency for _, currency in changes}:
            if moved := self._by_owner(changes, currency, purses):
                self._age(
                    currency, _payment(moved) if entry.kind is Kind.REPAYMENT else None, purses
                )
        if any(move.heir for move in entry.moves):
            self.outdate_plans()

    def _age(self, currency: str, payment: Transfer | None, purses: Purses) -> None:
        plans = self.plans_in(currency)
        aged = (
            after_payment(plans, payment)
            if payment
            else {s: k.outdated() for s, k in plans.items()}
        )
        for kept in aged.values():
            is_under_way = kept.step > 1 and kept.begun and kept.plan.transfers
            is_over = is_under_way and not self.balances(currency, purses)  # by other means
            self.keep(currency, replace(kept, begun=False) if is_over else kept)


def _payment(moved: Mapping[int, int]) -> Transfer | None:
    """The part of a repayment that moved the balances."""
    if len(moved) != 2:
        return None
    payee, payer = sorted(moved, key=moved.__getitem__)
    return Transfer(payer, payee, moved[payer])


def _check_balanced(entry: Entry) -> None:
    totals: dict[str, int] = {}
    for posting in entry.postings:
        _add(totals, posting.currency, posting.amount)
    if totals:
        raise LedgerError(f"entry {entry.number} does not sum to zero: {totals}")


def _add(figures: dict[_Key, int], key: _Key, amount: int) -> None:
    """Zeros are never kept, so that equal ledgers compare equal."""
    if total := figures.pop(key, 0) + amount:
        figures[key] = total
