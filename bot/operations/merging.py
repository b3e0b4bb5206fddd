"""Adding one ledger's members and entries to another's, for an import or a changed chat id."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from bot.groups.group import Group
from bot.groups.records import Member
from bot.operations.denials import Denied, Reason
from bot.text import name_key
from core import actions, rewriting
from core.entries import Entry, Move
from core.ledger import HasLeftError


@dataclass(frozen=True)
class Merged:
    """What the other ledger's members and entries are called in the group."""

    members: dict[int, int]
    numbers: dict[int, int]


def absorb(
    group: Group, source: Group, entries: Iterable[Entry], known: Iterable[Entry] = ()
) -> Merged:
    """Append the entries that are not `known`."""
    for currency, exponent in source.preferences.exponents.items():
        if group.preferences.exponents.get(currency, exponent) != exponent:
            raise Denied(Reason.DIFFERENT_UNITS, code=currency)
        group.fix_exponent(currency, exponent)
    ids = _match_members(group, source.members.values())
    # A row that was imported, undone and imported again has the same uid twice.
    unmatched: dict[str, list[int]] = defaultdict(list)
    for entry in known:
        unmatched[entry.uid].append(entry.number)
    numbers: dict[int, int] = {}
    size_before = group.ledger.size
    for entry in entries:
        if unmatched.get(entry.uid):
            numbers[entry.number] = unmatched[entry.uid].pop(0)
        else:
            _append(group, entry, ids, numbers)
    for schedule in source.schedules.values():
        number = numbers.get(schedule.entry, schedule.entry)
        if number > size_before or not size_before:  # one that was stopped here stays stopped
            group.schedules[number] = replace(schedule, entry=number, thread_id=None)
    return Merged(ids, numbers)


def _append(group: Group, entry: Entry, ids: Mapping[int, int], numbers: dict[int, int]) -> None:
    """Someone who has left one ledger may still have a balance in the other. Then they stay."""
    while True:
        numbers[entry.number] = group.ledger.size + 1
        copy = rewriting.translated(entry, ids.__getitem__, numbers)
        try:
            group.record(replace(copy, moves=tuple(m for m in copy.moves if _fits(group, m))))
        except HasLeftError as error:
            if error.member in group.ledger.left:
                group.record(replace(actions.comeback(error.member), day=entry.day))
            else:
                moves = tuple(move for move in entry.moves if move.heir or not move.out)
                entry = replace(entry, moves=moves)
        else:
            return


def _fits(group: Group, move: Move) -> bool:
    """A guest who was taken over in both ledgers stays with the first to do so."""
    return not (move.heir and move.out) or group.ledger.can_take_over(move.member, move.heir)


def _match_members(group: Group, members: Iterable[Member]) -> dict[int, int]:
    unmatched, ids = dict(group.members), {}
    for member in members:
        same = next((own for own in unmatched.values() if _same(own, member)), None)
        ids[member.id] = unmatched.pop(same.id).id if same else group.add(member).id
    return ids


def _same(own: Member, other: Member) -> bool:
    if not other.is_guest:
        return own.user_id == other.user_id
    names = {name_key(own.name), name_key(own.imported_as)}
    return own.is_guest and name_key(other.imported_as or other.name) in names
