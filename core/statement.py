"""Where one member's balance comes from, in parts that add up to it exactly."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from core.entries import Entry, Kind, Posting
from core.ledger import Account


class Source(Enum):
    PAID = auto()
    SHARE = auto()
    LENT = auto()
    BORROWED = auto()
    REPAID = auto()
    RECEIVED = auto()
    FORGIVEN = auto()
    CONVERTED = auto()
    MADE_DUE = auto()


_WHEN_UP_OR_DOWN = {
    Kind.DEBT: (Source.LENT, Source.BORROWED),
    Kind.REPAYMENT: (Source.REPAID, Source.RECEIVED),
    Kind.FORGIVENESS: (Source.FORGIVEN, Source.FORGIVEN),
    Kind.CONVERSION: (Source.CONVERTED, Source.CONVERTED),
    Kind.LEAVE: (Source.MADE_DUE, Source.MADE_DUE),
}


@dataclass
class Statement:
    """One member and one currency. Every figure is an effect on the balance."""

    sources: Counter[Source] = field(default_factory=Counter)
    changes: Counter[int] = field(default_factory=Counter)  # by entry number

    @property
    def balance(self) -> int:
        return self.sources.total()


def statements(standing: Iterable[Entry], owns: Callable[[int], bool]) -> dict[str, Statement]:
    """By currency, from the entries that are neither undone nor an undo."""
    found: dict[str, Statement] = {}
    for entry in standing:
        for posting in entry.postings:
            if owns(posting.member):
                statement = found.setdefault(posting.currency, Statement())
                statement.changes[entry.number] += posting.amount
                statement.sources.update(sources(entry, posting))
    return found


def sources(entry: Entry, posting: Posting) -> dict[Source, int]:
    if entry.kind is Kind.EXPENSE:
        return {Source.PAID: posting.paid, Source.SHARE: -posting.share}
    return {_WHEN_UP_OR_DOWN[entry.kind][posting.amount < 0]: posting.amount}


def effects(entry: Entry) -> Iterator[tuple[Account, Source, int]]:
    """What the entry does to positions, which count due payments as they do balances."""
    if entry.kind is Kind.LEAVE:
        return
    postings = [*entry.postings]
    for change in entry.dues:
        due, amount = change.due, change.amount
        postings += (
            Posting(due.payer, due.currency, -amount),
            Posting(due.payee, due.currency, amount),
        )
    for posting in postings:
        for source, amount in sources(entry, posting).items():
            yield (posting.member, posting.currency), source, amount
