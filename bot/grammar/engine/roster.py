"""Whom a line can name: the group's members, and those whom saving the line would add."""

from dataclasses import replace
from functools import cached_property

from bot.basics.people import Member, Person
from bot.grammar.engine import effort, spellings
from bot.groups.group import Group
from core.splits import Part


class Roster:
    def __init__(self, group: Group, sender: Person, claimed: int | None = None) -> None:
        """`claimed` is the id of the guest whom the sender has said they are."""
        self._group, self._claimed = group, claimed
        self.newcomers: list[Member] = []
        self.sender = self.id_of(sender)

    @cached_property
    def spellings(self) -> spellings.Spellings:
        return spellings.of(self._group)

    def id_of(self, person: Person) -> int:
        """Saving the line would have them take over a guest who has their username."""
        known = self._group.member_for(person.user_id)
        return known.id if known else self._newcomer(Member.of(person))

    def new_guest(self, typed: str) -> int:
        return self._newcomer(Member.guest(typed))

    def owner(self, member: int) -> int:
        """The member themselves, or whoever has taken them over or is about to."""
        if member == self._claimed and member not in self._group.ledger.heirs:
            return self.sender
        guest = self._group.members.get(member)
        if guest and guest.is_guest and guest.username:
            users = (each for each in self.newcomers if not each.is_guest)
            heir = next((u for u in users if u.username.lower() == guest.username.lower()), None)
            if heir:
                return heir.id
        return self._group.ledger.owner(member)

    def accounts_of(self, *members: int) -> list[int]:
        """Their own ids, and those of the guests whom they have taken over or are about to."""
        guests = (each.id for each in self._group.members.values() if each.is_guest)
        return [*members, *(e for e in guests if e not in members and self.owner(e) in members)]

    def name(self, member: int) -> str:
        return self.newcomers[-member - 1].name if member < 0 else self._group.name(member)

    def others(self) -> list[int]:
        """The present members but the sender."""
        return [member for member in self.everyone() if member != self.sender]

    def everyone(self) -> list[int]:
        effort.spend(len(self._group.members) // 10)
        present = (self.owner(member.id) for member in self._group.present())
        return list(dict.fromkeys([*present, self.sender, *(each.id for each in self.newcomers)]))

    def standing_weights(self) -> tuple[Part, ...]:
        weights = self._group.standing_weights()
        return tuple(replace(part, member=self.owner(part.member)) for part in weights)

    def _newcomer(self, member: Member) -> int:
        for each in self.newcomers:
            if replace(each, id=0) == member:
                return each.id
        self.newcomers.append(replace(member, id=-len(self.newcomers) - 1))
        return self.newcomers[-1].id
