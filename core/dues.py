"""Turning balances into due payments, or back. None of it changes anyone's position."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction

from core.entries import Due, DueChange, Entry, Kind, Move, Posting
from core.ledger import Account, Ledger
from core.plan import sparing


def refixed(changes: Mapping[Due, int]) -> Entry:
    """More, or less, is due, and the balances make up for it."""
    amounts: Counter[Account] = Counter()
    for due, amount in changes.items():
        amounts.update({(due.payer, due.currency): amount, (due.payee, due.currency): -amount})
    return Entry(
        Kind.LEAVE,
        tuple(Posting(*account, amount) for account, amount in amounts.items() if amount),
        tuple(DueChange(due, amount) for due, amount in changes.items() if amount),
    )


def on_behalf(ledger: Ledger, repayment: Entry) -> Entry:
    """Whoever pays what is due from another is owed it by them, and likewise whoever receives."""
    assert repayment.debtor and repayment.creditor
    amounts: Counter[Account] = Counter()
    for change in repayment.dues:
        due = change.due
        sides = (
            (repayment.debtor, due.payer, -change.amount),
            (repayment.creditor, due.payee, change.amount),
        )
        for real, named, amount in sides:
            if ledger.owner(real) != ledger.owner(named):
                amounts.update({(real, due.currency): amount, (named, due.currency): -amount})
    return _posting_also(repayment, amounts)


def as_far_as_open(ledger: Ledger, payment: Entry) -> Entry:
    """The same payment, but what it paid off that is no longer due goes to the balances."""
    paid = {each.due: min(-each.amount, ledger.dues.get(each.due, 0)) for each in payment.dues}
    rest = refixed({each.due: -each.amount - paid[each.due] for each in payment.dues})
    changes = tuple(DueChange(due, -amount) for due, amount in paid.items() if amount)
    amounts = {(each.member, each.currency): each.amount for each in rest.postings}
    return _posting_also(replace(payment, dues=changes), amounts)


def of_others(ledger: Ledger, leave: Entry) -> dict[Due, int]:
    """What is still open of the payments that a leave fixed between people who have stayed."""
    fixed = {change.due.entry for change in leave.dues if leave.moves}
    return {
        due: payment.amount
        for due, payment in ledger.open_dues().items()
        if due.entry in fixed and not {payment.payer, payment.payee} & ledger.left.keys()
    }


def converted(entry: Entry, dues: Mapping[Due, int], minor_rate: Fraction) -> Entry:
    """A conversion that takes these due payments along, each rounded by itself."""
    assert entry.money and entry.original
    new = {
        replace(due, currency=entry.money.currency): round(x * minor_rate)
        for due, x in dues.items()
    }
    changes = {due: -amount for due, amount in dues.items()} | new
    return replace(
        entry,
        dues=tuple(DueChange(due, amount) for due, amount in changes.items() if amount),
        money=replace(entry.money, amount=entry.money.amount + sum(new.values())),
        original=replace(entry.original, amount=entry.original.amount + sum(dues.values())),
    )


def making_way(ledger: Ledger, reversal: Entry) -> Entry | None:
    """A due payment that was paid cannot be taken away. So the payment counts as a plain one."""
    short = {each.due: -each.amount - ledger.dues.get(each.due, 0) for each in reversal.dues}
    if not (paid := {due: amount for due, amount in short.items() if amount > 0}):
        return None
    back = (m for m in reversal.moves if m.member in ledger.left and not (m.out or m.heir))
    return replace(refixed(paid), moves=tuple(back), aside=True)


def leaving_again(before: Ledger, ledger: Ledger, members: Collection[int]) -> Entry:
    """For members who were brought back for a change: what it did to them becomes due.

    It first goes against what is due the other way, and then to those whom the change moved.
    """
    changes: Counter[Due] = Counter()
    for currency in ledger.currencies():
        moved = Counter(ledger.balances(currency))
        moved.subtract(replace(before, heirs=ledger.heirs).balances(currency))
        if any(moved[each] != ledger.balances(currency).get(each, 0) for each in members):
            moved = Counter(ledger.balances(currency))  # a takeover has moved them too
        for member in members:
            for due, amount in _offsets(ledger, changes, member, currency, moved[member]):
                changes[due] -= amount
                moved.update({ledger.owner(due.payer): -amount, ledger.owner(due.payee): amount})
        for member in members:
            for each in sparing({member: 0, **moved}, member):
                if member in (each.payer, each.payee):
                    changes[Due(ledger.size + 1, each.payer, each.payee, currency)] += each.amount
                    moved.update({each.payer: each.amount, each.payee: -each.amount})
    moves = tuple(Move(member, out=True) for member in members)
    return replace(refixed(changes), moves=moves, aside=True)


def _offsets(
    ledger: Ledger,
    changes: Mapping[Due, int],
    member: int,
    currency: str,
    balance: int,
) -> list[tuple[Due, int]]:
    found, rest = [], abs(balance)
    for due, payment in ledger.open_dues().items():
        own, other = (payment.payer, payment.payee)[:: 1 if balance > 0 else -1]
        if (due.currency, own) == (currency, member) and other not in ledger.left:
            found.append((due, min(rest, payment.amount + changes.get(due, 0))))
            rest -= found[-1][1]
    return found


def _posting_also(entry: Entry, more: Mapping[Account, int]) -> Entry:
    """For a payment, whose postings are bare amounts."""
    amounts = Counter({(each.member, each.currency): each.amount for each in entry.postings})
    amounts.update(more)
    return replace(entry, postings=tuple(Posting(*key, x) for key, x in amounts.items() if x))
