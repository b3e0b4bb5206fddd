"""What a conversion has taken in, and what has become of that as its entries were changed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from bot.groups.group import Group
from bot.operations.actor import Actor
from bot.storage.history import Stored
from core.entries import Due, Entry, Kind
from core.ledger import Account


@dataclass(frozen=True)
class Holdings:
    """In the currency that is converted."""

    accounts: dict[Account, int]
    dues: dict[Due, int]


def source(entry: Entry) -> str | None:
    """The currency that the entry clears, if it is a conversion."""
    return entry.original.currency if entry.rate and entry.original else None


def of(conversion: Entry) -> Holdings:
    code = source(conversion)
    cleared = (each for each in conversion.postings if each.currency == code and each.amount)
    return Holdings(
        {(each.member, each.currency): -each.amount for each in cleared},
        {each.due: -each.amount for each in conversion.dues if each.due.currency == code},
    )


def now(group: Group, conversion: Entry, saved: Sequence[Stored]) -> Holdings:
    """What it first took in, with all that has happened to those entries since.

    Its latest version is no guide, since that may have been undone while they changed.
    `saved` is the whole history, or the part of it that `bearing_on` gives.
    """
    known = _with_unsaved(group, saved)
    first = _first(conversion, known)
    held = of(first)
    accounts, dues = Counter(held.accounts), Counter(held.dues)
    for entry, sign in _changes(first, known):
        for posting in entry.postings:
            accounts[posting.member, posting.currency] += sign * posting.amount
        for change in entry.dues:
            dues[change.due] += sign * change.amount
    open_dues = Counter(group.ledger.dues) + Counter(of(conversion).dues)  # once it is reversed
    for due, amount in dues.items():
        # What is not there to be converted as a due payment is converted as balances.
        dues[due] = min(max(amount, 0), open_dues[due]) if due.entry < first.number else 0
        accounts[due.payer, due.currency] -= amount - dues[due]
        accounts[due.payee, due.currency] += amount - dues[due]
    code = source(conversion)
    return Holdings(
        {key: x for key, x in accounts.items() if x and key[1] == code},
        {due: x for due, x in dues.items() if x and due.currency == code},
    )


async def bearing_on(actor: Actor, conversion: Entry) -> list[Stored]:
    """Its versions, and the earlier entries that have changed since."""
    history, key = actor.history, conversion.first_version
    versions = [*await history.among([key]), *await history.corrections(key, key)]
    first = _first(conversion, _with_unsaved(actor.group, versions))
    if _own_size(first) < first.number - 1:  # only the uids tell which entries those were
        return await history.all()
    undone = [number for entry in actor.group.unsaved for number in entry.reverses]
    changed = [stored async for stored in history.changed_since(first.number)]
    return [*versions, *changed, *await history.among(undone)]


def _with_unsaved(group: Group, saved: Sequence[Stored]) -> list[Stored]:
    """In order, each once."""
    undos = {number: entry.number for entry in group.unsaved for number in entry.reverses}
    known = {each.entry.number: each for each in saved}
    known |= {entry.number: Stored(entry, None) for entry in group.unsaved}
    return [
        Stored(each.entry, each.reversed_by or undos.get(n)) for n, each in sorted(known.items())
    ]


def _first(conversion: Entry, known: Sequence[Stored]) -> Entry:
    """An edit that names another currency makes a new start."""
    versions = [e.entry for e in known if e.entry.first_version == conversion.first_version]
    *_, first = takewhile(lambda each: source(each) == source(conversion), reversed(versions))
    return first


def _changes(first: Entry, known: Sequence[Stored]) -> Iterator[tuple[Entry, int]]:
    """Of the entries that it took in: each version that has gone with -1, and a new one with 1."""
    taken_in = _taken_in(first, known) - {first.first_version}
    for stored in known:
        entry, ended = stored.entry, stored.reversed_by
        stood = entry.number < first.number and (ended is None or ended > first.number)
        # A leave only moves money between balances and due payments, and both were taken in.
        if entry.first_version in taken_in and entry.kind not in (Kind.LEAVE, Kind.UNDO):
            yield entry, stored.stands - stood


def _taken_in(conversion: Entry, known: Sequence[Stored]) -> set[int]:
    """The entries whose money a conversion cleared: usually all those before it.

    One that came from another ledger, by a merge or an import, cleared only that ledger's. Those
    are the entries with its uid, and otherwise our oldest, of which that ledger had copies.
    """
    if _own_size(conversion) >= conversion.number - 1:
        return {e.entry.first_version for e in known if e.entry.first_version < conversion.number}
    ledger = conversion.uid.rpartition("-")[0]
    earlier = (each.entry for each in known[: conversion.number - 1])
    own_first = sorted(earlier, key=lambda each: not each.uid.startswith(f"{ledger}-"))
    return {each.number for each in own_first[: _own_size(conversion)]}


def _own_size(entry: Entry) -> int:
    """A uid tells in which ledger an entry was made, and after how many others."""
    number = entry.uid.rpartition("-")[2]
    return (int(number) if number.isdecimal() else entry.number) - 1
