"""What people do, worked out against a ledger as entries that are ready to be recorded."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from core import splits
from core.clearer import Clearer
from core.entries import Due, DueChange, Entry, Kind, Move, Posting
from core.ledger import Account, HasLeftError, Ledger
from core.money import Money
from core.plan import Plan
from core.splits import Bill


def debt(ledger: Ledger, debtor: int, creditor: int, money: Money) -> Entry:
    _require_present(ledger, (debtor, creditor))
    postings = _shift(debtor, creditor, money)
    return Entry(Kind.DEBT, postings, money=money, debtor=debtor, creditor=creditor)


def repayment(ledger: Ledger, payer: int, payee: int, money: Money) -> Entry:
    """Pay off due payments first, oldest first, and then the balance."""
    return repayment_of(dues_between(ledger, payer, payee), payer, payee, money)


def repayment_of(dues: Mapping[Due, int], payer: int, payee: int, money: Money) -> Entry:
    """Pay off just these due payments, and then the balance."""
    rest, changes = money.amount, []
    for due, amount in dues.items():
        if rest and due.currency == money.currency:
            changes.append(DueChange(due, -min(rest, amount)))
            rest -= min(rest, amount)
    postings = _shift(payee, payer, Money(rest, money.currency))
    return Entry(
        Kind.REPAYMENT, postings, tuple(changes), money=money, debtor=payer, creditor=payee
    )


def forgiveness(ledger: Ledger, debtor: int, creditor: int, money: Money) -> Entry:
    """To the ledger, being forgiven is the same as having paid."""
    return replace(repayment(ledger, debtor, creditor, money), kind=Kind.FORGIVENESS)


def dues_between(ledger: Ledger, payer: int, payee: int) -> dict[Due, int]:
    return {
        due: transfer.amount
        for due, transfer in ledger.open_dues().items()
        if (transfer.payer, transfer.payee) == (payer, payee)
    }


def due_totals(ledger: Ledger, payer: int, payee: int) -> list[Money]:
    totals: Counter[str] = Counter()
    for due, amount in dues_between(ledger, payer, payee).items():
        totals[due.currency] += amount
    return [Money(amount, currency) for currency, amount in totals.items()]


def cancellable(ledger: Ledger, debtor: int, creditor: int) -> list[Money]:
    """RemoveArc in each currency, but only in the direction that costs the creditor."""
    found = []
    for currency, balance in ledger.balances_of(creditor).items():
        clearer = Clearer(ledger.balances(currency))
        clearer.insert_node(debtor)
        if balance > 0 and (amount := clearer.remove_arc(debtor, creditor)):
            found.append(Money(amount, currency))
    return found


def expense(ledger: Ledger, money: Money, bill: Bill) -> Entry:
    """A bill, or with a negative total a refund."""
    _require_present(ledger, sorted(bill.members))
    paid = splits.round_fairly(splits.exact_shares(money.amount, bill.payers), {})
    exact = splits.bill_shares(money.amount, bill)
    drifts = ledger.drifts(money.currency)
    drift = {member: drifts.get(ledger.owner(member), 0) for member in exact}
    postings = shared(paid, exact, drift, money.currency)
    return Entry(Kind.EXPENSE, postings, money=money, bill=bill)


def shared(
    paid: Mapping[int, int], exact: Mapping[int, Fraction], drift: Mapping[int, int], currency: str
) -> tuple[Posting, ...]:
    """The postings of an expense, given what each paid and each one's unrounded share."""
    shares = splits.round_fairly(exact, drift)
    return tuple(
        Posting(
            member,
            currency,
            amount=paid.get(member, 0) - shares.get(member, 0),
            paid=paid.get(member, 0),
            drift=splits.gain(exact[member], shares[member]) if member in exact else 0,
        )
        for member in sorted({*paid, *exact})
    )


def leave(ledger: Ledger, member: int, groups: Mapping[str, Plan]) -> Entry:
    """Turn the plan of the leaver's group in each currency into due payments."""
    changes: Counter[Account] = Counter()
    dues = []
    for currency, plan in groups.items():
        for transfer in plan.transfers:
            changes[transfer.payer, currency] += transfer.amount
            changes[transfer.payee, currency] -= transfer.amount
            due = Due(ledger.size + 1, transfer.payer, transfer.payee, currency)
            dues.append(DueChange(due, transfer.amount))
    postings = tuple(Posting(*account, amount) for account, amount in changes.items())
    return Entry(Kind.LEAVE, postings, tuple(dues), (Move(member, out=True),))


def comeback(member: int) -> Entry:
    return Entry(Kind.RETURN, moves=(Move(member, out=False),))


def evening_out(balances: Mapping[int, int], currency: str) -> Entry:
    """Everyone gives up, or is let off, what is left."""
    postings = tuple(Posting(member, currency, -amount) for member, amount in balances.items())
    total = sum(amount for amount in balances.values() if amount > 0)
    return Entry(Kind.FORGIVENESS, postings, money=Money(total, currency))


def takeover(guest: int, heir: int) -> Entry:
    return Entry(Kind.TAKEOVER, moves=(Move(guest, out=True, heir=heir),))


def conversion(ledger: Ledger, source: str, target: str, minor_rate: Fraction) -> Entry:
    """Fold one currency's balances into another, at this many minor units for one."""
    balances = ledger.balances(source)
    exact = {member: -balance * minor_rate for member, balance in balances.items()}
    converted = shared({}, exact, ledger.drifts(target), target)
    cleared = tuple(Posting(member, source, -balance) for member, balance in balances.items())
    return Entry(
        Kind.CONVERSION,
        cleared + converted,
        money=Money(sum(max(posting.amount, 0) for posting in converted), target),
        original=Money(sum(max(balance, 0) for balance in balances.values()), source),
    )


def reversal(entries: Sequence[Entry]) -> Entry:
    """One entry that takes back all of these."""
    amounts: Counter[Account] = Counter()
    drift: Counter[Account] = Counter()
    dues: Counter[Due] = Counter()
    moves: list[Move] = []
    for entry in reversed(entries):
        for posting in entry.postings:
            amounts[posting.member, posting.currency] -= posting.amount
            drift[posting.member, posting.currency] -= posting.drift
        for change in entry.dues:
            dues[change.due] -= change.amount
        moves += (replace(move, out=not move.out) for move in entry.moves)
    return Entry(
        Kind.UNDO,
        tuple(Posting(*account, amounts[account], drift=drift[account]) for account in amounts),
        tuple(DueChange(due, amount) for due, amount in dues.items() if amount),
        tuple(moves),
        reverses=tuple(entry.number for entry in entries),
    )


def _shift(source: int, target: int, money: Money) -> tuple[Posting, ...]:
    if not money.amount:
        return ()
    return (
        Posting(source, money.currency, -money.amount),
        Posting(target, money.currency, money.amount),
    )


def _require_present(ledger: Ledger, members: Iterable[int]) -> None:
    for member in map(ledger.owner, members):
        if member in ledger.left:
            raise HasLeftError(member)
