"""Totals over a stretch of the ledger, for charts."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date

from core.entries import Entry, Kind, Posting
from core.plan import Transfer, largest_first

Owner = Callable[[int], int]
TAG = re.compile(r"(?<!\w)#[^\W\d]\w*")


@dataclass
class Spending:
    paid: Counter[int] = field(default_factory=Counter)
    spent: Counter[int] = field(default_factory=Counter)
    by_day: Counter[date] = field(default_factory=Counter)
    by_tag: Counter[str] = field(default_factory=Counter)  # untagged spending is under ""

    @property
    def total(self) -> int:
        return self.by_day.total()


def spending(standing: Iterable[Entry], owner: Owner) -> dict[str, Spending]:
    """By currency."""
    found: dict[str, Spending] = {}
    for entry in standing:
        tag = category(entry)
        for posting, paid in outlays(entry):
            totals = found.setdefault(posting.currency, Spending())
            totals.paid[owner(posting.member)] += paid
            totals.spent[owner(posting.member)] += paid - posting.amount
            totals.by_day[entry.day] += paid
            totals.by_tag[tag] += paid
    return found


def outlays(entry: Entry) -> list[tuple[Posting, int]]:
    """What each posting's member paid. A debt is paid by its creditor and spent by its debtor."""
    if entry.kind is Kind.DEBT:
        return [(posting, max(posting.amount, 0)) for posting in entry.postings]
    return [(posting, posting.paid) for posting in entry.postings if entry.kind is Kind.EXPENSE]


def tags(entry: Entry) -> list[str]:
    """Those in its note, and then its category in the app that it came from."""
    imported = "_".join(re.findall(r"\w+", entry.category))
    return TAG.findall(f"{entry.note} #{imported}".casefold())


def category(entry: Entry) -> str:
    """The first tag only, so that the categories add up to the total."""
    return next(iter(tags(entry)), "")


def pairwise_debts(standing: Iterable[Entry], owner: Owner, currency: str) -> list[Transfer]:
    """What each pair would owe if every entry were settled among its own people."""
    owed: Counter[tuple[int, int]] = Counter()
    for entry in standing:
        changes: Counter[int] = Counter()
        for posting in entry.postings:
            if posting.currency == currency:
                changes[owner(posting.member)] += posting.amount
        for transfer in largest_first(changes):
            owed[transfer.payer, transfer.payee] += transfer.amount
            owed[transfer.payee, transfer.payer] -= transfer.amount
    return [Transfer(*pair, amount) for pair, amount in sorted(owed.items()) if amount > 0]


def direct_debts(entry: Entry, currency: str) -> list[Transfer]:
    """The entry as debts among its own people. A due payment is a debt like any other."""
    changes: Counter[int] = Counter()
    for posting in entry.postings:
        changes[posting.member] += posting.amount * (posting.currency == currency)
    for change in (each for each in entry.dues if each.due.currency == currency):
        changes.update({change.due.payer: -change.amount, change.due.payee: change.amount})
    return largest_first(changes)
