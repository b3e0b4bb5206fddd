"""Replaying a group's entries from nothing, and comparing the result with what is stored."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bot.groups.group import Group
from core import actions
from core.entries import Entry, Kind
from core.ledger import Ledger, LedgerError
from core.plan import clears

Step = Callable[[Group, Entry], None]


@dataclass(frozen=True)
class Audit:
    group: Group  # as the entries make it, up to the one asked for
    mismatches: list[str]


def replay(
    stored: Group, entries: Sequence[Entry], until: int | None = None, on_step: Step | None = None
) -> Audit:
    """The whole ledger is checked, however little of it is shown."""
    group = replace(stored, ledger=Ledger())
    shown, undone = group.copy(), set[int]()
    for entry in entries:
        try:
            _check(group, entry, entries, undone)
            group.ledger.apply(entry)
        except LedgerError as error:
            return Audit(group, [f"entry {entry.number} cannot be replayed: {error}"])
        if on_step and (until is None or entry.number <= until):
            on_step(group, entry)
        if entry.number == until:
            shown = group.copy()
    if until is None or until >= len(entries):
        shown, group.ledger.plans = group, dict(stored.ledger.plans)
    return Audit(shown, list(_mismatches(stored, group.ledger)))


def _check(group: Group, entry: Entry, entries: Sequence[Entry], undone: set[int]) -> None:
    named = entry.members | {entry.author, entry.debtor, entry.creditor} - {None}
    if strangers := named - group.members.keys():
        raise LedgerError(f"there is no member {strangers.pop()}")
    if (entry.kind is Kind.UNDO) != bool(entry.reverses):
        raise LedgerError("an undo, and only an undo, names the entries that it reverses")
    for number in entry.reverses:
        if number in undone or not 0 < number <= group.ledger.size:
            raise LedgerError(f"entry {number} is not there to undo")
        undone.add(number)
    if entry.reverses:
        expected = actions.reversal([entries[number - 1] for number in entry.reverses])
        if set(entry.postings) != set(expected.postings) or set(entry.dues) != set(expected.dues):
            raise LedgerError("it is not the reverse of what it undoes")


def _mismatches(group: Group, folded: Ledger) -> Iterator[str]:
    stored = group.ledger

    def who(member: int) -> str:
        name = group.members[member].name if member in group.members else "nobody"
        return f"{name} (member {member})"

    if stored.size != folded.size:
        yield f"the group should have {stored.size} entries, but has {folded.size}"
    for (member, code), detail in _differences(stored.accounts, folded.accounts):
        yield f"the {code} balance of {who(member)} {detail}"
    for (member, code), detail in _differences(stored.drift, folded.drift):
        yield f"the {code} rounding drift of {who(member)} {detail}"
    for due, detail in _differences(stored.dues, folded.dues):
        yield f"the {due.currency} due payment from {who(due.payer)} to {who(due.payee)} {detail}"
    for member, detail in _differences(stored.left, folded.left):
        yield f"the entry by which {who(member)} left {detail}"
    for member, detail in _differences(stored.heirs, folded.heirs):
        yield f"the member who took over {who(member)} {detail}"
    purses = group.purses()
    for code, kept in stored.plans.items():
        if kept.solved and not clears(kept.plan.transfers, folded.balances(code, purses)):
            yield f"the stored {code} plan does not clear the balances"


def _differences(stored: Mapping[Any, int], folded: Mapping[Any, int]) -> Iterator[tuple[Any, str]]:
    for key in sorted(stored.keys() | folded.keys()):
        if stored.get(key, 0) != folded.get(key, 0):
            yield (
                key,
                f"is stored as {stored.get(key, 0)}, but the entries give {folded.get(key, 0)}",
            )
