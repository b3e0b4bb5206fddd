"""Adding one ledger's members and entries to another's, for an import or a changed chat id."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from bot.basics.people import Member
from bot.basics.text import name_key
from bot.groups.group import Group
from bot.groups.records import REMINDERS, SETTINGS, Preferences, Schedule
from bot.operations import configuring, reversing
from bot.operations.denials import Denied, Reason
from core import actions, rewriting
from core.entries import Entry
from core.ledger import HasLeftError
from core.splits import FIGURE_SCALE


class Merger:
    """Knows what the other ledger's members and entries are called in the group."""

    def __init__(self, group: Group, source: Group, known: Iterable[Entry] = ()) -> None:
        """`known` are those of the group's entries that the other ledger may have too."""
        self._group, self._source = group, source
        self.members = _match_members(group, source.members.values())
        self.numbers: dict[int, int] = {}
        self.first_versions: dict[int, int] = {}
        self._own = {entry.number: entry for entry in known}
        # A row that was imported, undone and imported again has the same uid twice.
        self._unmatched: dict[object, list[Entry]] = defaultdict(list)
        for entry in self._own.values():
            self._unmatched[entry.uid].append(entry)
            if entry.repeats and not entry.corrects:
                self._unmatched[entry.repeats, entry.day].append(entry)

    def absorb(self, entries: Iterable[Entry]) -> None:
        """Append the entries that the group lacks, and the schedules that come with them."""
        group, size_before = self._group, self._group.ledger.size
        for currency, exponent in self._source.preferences.exponents.items():
            if group.preferences.exponents.get(currency, exponent) != exponent:
                raise Denied(Reason.DIFFERENT_UNITS, code=currency)
            group.fix_exponent(currency, exponent)
        if not size_before:
            self._adopt_terms(self._source.members.values())
        for entry in entries:
            own = self._match(entry) or self._append(entry)
            self.numbers[entry.number] = own.number
            self.first_versions[entry.number] = own.first_version
        for schedule in self._source.schedules.values():
            number = self.first_versions.get(schedule.entry, schedule.entry)
            if number > size_before or not size_before:  # one that was stopped here stays stopped
                group.schedules[number] = replace(self._moved(schedule, number), thread_id=None)
            elif (running := group.schedules.get(number)) and running.period is schedule.period:
                # What the other has booked is here now, and must not be booked again.
                group.schedules[number] = replace(running, count=max(running.count, schedule.count))

    def adopt_choices(self, usual: Preferences) -> None:
        """For a supergroup that is the same chat: what people have set there still holds."""
        group, source = self._group, self._source
        for name in SETTINGS:
            value = getattr(source.preferences, name)
            is_unusual = name != "language" and value != getattr(usual, name)
            if name in source.preferences.chosen or is_unusual:
                configuring.choose(group, **{name: value})
        self._adopt_terms(source.members.values())
        for member in source.members.values():
            if member.pay_method:
                group.put(
                    replace(group.members[self.members[member.id]], pay_method=member.pay_method)
                )
        for key, schedule in source.schedules.items():
            number = REMINDERS if key == REMINDERS else self.first_versions[key]
            group.schedules[number] = self._moved(schedule, number)
        for batch in source.imports.values():
            first, last = self.numbers[batch.first], self.numbers[batch.last]
            people = tuple(self.members[member] for member in batch.people or ())
            group.imports[first] = replace(
                batch, first=first, last=last, people=people, settings={}
            )

    def _adopt_terms(self, members: Iterable[Member]) -> None:
        """Standing weights and partners, for those who have none here."""
        for member in members:
            own = self._group.members[self.members[member.id]]
            weight = member.weight if own.weight == FIGURE_SCALE else own.weight
            partner = own.partner or (member.partner and self.members[member.partner])
            if (weight, partner) != (own.weight, own.partner):
                self._group.put(replace(own, weight=weight, partner=partner))
                self._group.ledger.outdate_plans()
            if member.weight_from in self.members and weight == member.weight:
                own = self._group.members[own.id]
                self._group.put(replace(own, weight_from=self.members[member.weight_from]))

    def _moved(self, schedule: Schedule, number: int) -> Schedule:
        swaps = tuple((self.members[old], new and self.members[new]) for old, new in schedule.swaps)
        if change := schedule.change:
            before, after = (each.translated(self.members.__getitem__) for each in change)
            change = before, after
        return replace(schedule, entry=number, swaps=swaps, change=change)

    def _match(self, entry: Entry) -> Entry | None:
        """Two copies of a ledger each book a repeat, under uids of their own."""
        is_booking = entry.repeats and not entry.corrects
        booking = (self.first_versions.get(entry.repeats or 0), entry.day) if is_booking else None
        same = self._unmatched.get(entry.uid) or self._unmatched.get(booking)
        return same.pop(0) if same else None

    def _append(self, entry: Entry) -> Entry:
        """Someone who has left one ledger may still have a balance in the other. Then they stay."""
        group, stays = self._group, False
        while True:
            copy = self._translated(entry)
            moves = tuple(
                m
                for m in reversing.changing(group, copy.moves)
                if not (stays and m.out and not m.heir)
            )
            try:
                own = group.record(replace(copy, moves=moves))
            except HasLeftError as error:
                if error.member in group.ledger.left:
                    group.record(replace(actions.comeback(error.member), day=entry.day))
                else:
                    stays = True
            else:
                self._own[own.number] = own
                return own

    def _translated(self, entry: Entry) -> Entry:
        """An undo reverses the entries as they are here, where their odd cents may differ."""
        self.first_versions[entry.number] = self._group.ledger.size + 1
        copy = rewriting.translated(entry, self.members.__getitem__, self.first_versions)
        copy = replace(copy, withdraws=tuple(self.numbers[number] for number in entry.withdraws))
        if not entry.reverses:
            return copy
        undo = actions.reversal([self._own[self.numbers[number]] for number in entry.reverses])
        return replace(
            copy, postings=undo.postings, dues=undo.dues, moves=undo.moves, reverses=undo.reverses
        )


def _match_members(group: Group, members: Iterable[Member]) -> dict[int, int]:
    unmatched, ids = dict(group.members), {}
    for member in members:
        same = next((own for own in unmatched.values() if _same(own, member)), None)
        own = (
            unmatched.pop(same.id)
            if same
            else group.add(replace(member, partner=None, weight_from=None))
        )
        ids[member.id] = group.put(replace(own, withdrawn=own.withdrawn and member.withdrawn)).id
    return ids


def _same(own: Member, other: Member) -> bool:
    if not other.is_guest:
        return own.user_id == other.user_id
    names = {name_key(own.name), name_key(own.imported_as)}
    return own.is_guest and name_key(other.imported_as or other.name) in names
