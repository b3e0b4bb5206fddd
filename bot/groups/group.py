"""One group in memory. An operation changes a copy, and storage writes the difference."""

import secrets
from collections import Counter
from collections.abc import Set
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from fractions import Fraction
from itertools import product
from zoneinfo import ZoneInfo

from bot.basics import currencies
from bot.basics.people import Member, Person
from bot.basics.text import clip, look_key
from bot.conversation.scans import Scan
from bot.groups.records import Import, Preferences, Schedule
from core import Transfer, actions, recurrence
from core.entries import Due, Entry, Kind
from core.ledger import Ledger
from core.money import Money
from core.splits import Part

MAX_MEMBERS = 500
SHOWN_NAME = 32


@dataclass(frozen=True)
class Packed:
    """A great many unsaved entries, up to this size of the ledger, as storage has encoded them."""

    size: int
    entries: list[str]
    reversals: list[str]


@dataclass
class Group:
    chat_id: int
    preferences: Preferences
    # Random, because a handler needs it before the group's first row is written.
    id: int = field(default_factory=lambda: secrets.randbits(52))
    revision: int = 0  # how many times it has been saved
    members: dict[int, Member] = field(default_factory=dict)
    schedules: dict[int, Schedule] = field(default_factory=dict)
    imports: dict[int, Import] = field(default_factory=dict)
    scans: dict[int, Scan] = field(default_factory=dict)
    ledger: Ledger = field(default_factory=Ledger)
    unsaved: list[Entry] = field(default_factory=list)
    packed: Packed | None = None
    unannounced: dict[int, str] = field(default_factory=dict)  # reports that Telegram refused
    today: date = field(default=date.min, compare=False)  # the day of entries that bring none
    # Worked out when first needed, and again once someone has changed, come or gone.
    _names: dict[int, str] = field(default_factory=dict, init=False, compare=False)
    _known_couples: dict[int, tuple[int, int]] | None = field(
        default=None, init=False, compare=False
    )

    def copy(self) -> "Group":
        return replace(
            self,
            members=dict(self.members),
            schedules=dict(self.schedules),
            imports=dict(self.imports),
            scans=dict(self.scans),
            ledger=self.ledger.copy(),
            unsaved=list(self.unsaved),
        )

    def become(self, other: "Group") -> None:
        """Take on what another process has made of a copy."""
        vars(self).update(vars(other))

    @property
    def currency(self) -> str:
        return self.preferences.currency

    @property
    def tag(self) -> str:
        """Marks this group's buttons, so that one carried to another group does nothing."""
        return f"{self.id % 16**6:x}"

    def exponent(self, currency: str) -> int:
        return self.preferences.exponents.get(currency, currencies.EXPONENTS.get(currency, 2))

    def scale(self, source: str, target: str) -> Fraction:
        """How many minor units of the target the same figure has for each one of the source."""
        return Fraction(10) ** (self.exponent(target) - self.exponent(source))

    def round_step(self, currency: str) -> int:
        return currencies.round_step(currency) * int(10 ** self.exponent(currency))

    def day(self, moment: float) -> date:
        return datetime.fromtimestamp(moment, ZoneInfo(self.preferences.zone)).date()

    def waits(self, schedule: Schedule) -> bool:
        """With the bot out of the chat, nobody would hear of what a schedule did."""
        return schedule.paused or self.preferences.bot_absent

    def due_at(self, schedule: Schedule) -> int:
        return recurrence.moment(schedule.day, ZoneInfo(self.preferences.zone))

    def record(self, entry: Entry) -> Entry:
        """Number the entry and fold it into the ledger."""
        number = self.ledger.size + 1
        day = self.today if entry.day == date.min else entry.day
        uid = entry.uid or f"{self.id:x}-{number}"
        if (entry.number, entry.day, entry.uid) != (number, day, uid):  # an import's come complete
            entry = replace(entry, number=number, day=day, uid=uid)
        purses = self.purses()
        self.ledger.apply(entry, purses)
        if entry.moves:
            self._known_couples = None
            if self.purses() != purses:
                self.ledger.outdate_plans()
        self.unsaved.append(entry)
        if any(move.heir for move in entry.moves):
            self._names.clear()
        for member in entry.members if entry.kind is not Kind.UNDO else ():
            if member in self.members and self.members[member].withdrawn:
                self.put(replace(self.members[member], withdrawn=False))
        for currency in entry.currencies - self.preferences.exponents.keys():
            self.fix_exponent(currency, self.exponent(currency))
        return entry

    def fix_exponent(self, currency: str, exponent: int) -> None:
        exponents = self.preferences.exponents | {currency: exponent}
        self.preferences = replace(self.preferences, exponents=exponents)

    def listed(self) -> list[Member]:
        """Everyone but the guests who have been taken over, and the people of undone imports."""
        heirs = self.ledger.heirs
        return [each for each in self.members.values() if not (each.id in heirs or each.withdrawn)]

    def present(self) -> list[Member]:
        return [member for member in self.listed() if member.id not in self.ledger.left]

    def accounts_of(self, member: int) -> list[int]:
        """Their own id, and those of the guests whom they have taken over."""
        return [member, *(guest for guest, heir in self.ledger.heirs.items() if heir == member)]

    def purses(self) -> dict[int, int]:
        """For each couple who are both here, its later member and its earlier one."""
        return {second: first for first, second in self._couples().values()}

    def purse(self, member: int) -> tuple[int, ...]:
        """The member, or the couple that they are in. The plan names a purse by its first."""
        return self._couples().get(member, (member,))

    def _couples(self) -> dict[int, tuple[int, int]]:
        """Each couple under both its members."""
        if self._known_couples is None:
            found: dict[int, tuple[int, int]] = {}
            for member in self.members.values():
                if member.partner and self.members[member.partner].partner == member.id:
                    first, second = sorted(map(self.ledger.owner, (member.id, member.partner)))
                    is_free = not any(e in found or e in self.ledger.left for e in (first, second))
                    if first != second and is_free:
                        found[first] = found[second] = first, second
            self._known_couples = found
        return self._known_couples

    def purse_balances(self, currency: str) -> dict[int, int]:
        """What a plan must clear."""
        return self.ledger.balances(currency, self.purses())

    def dues_between(self, payer: int, payee: int) -> dict[Due, int]:
        """The due payments that a payment pays off: the pair's own, and then their partners'."""
        pairs = [(payer, payee)]
        if payee not in self.purse(payer):
            pairs += product(self.purse(payer), self.purse(payee))
        found = (actions.dues_between(self.ledger, *pair) for pair in pairs)
        return {due: amount for own in found for due, amount in own.items()}

    def due_payments(self, members: Set[int] | None = None) -> dict[Due, Transfer]:
        """All, or these members'. Those between the same purses are one, under the oldest."""
        purses, oldest = self.purses(), dict[tuple[int, int, str], Due]()
        found: dict[Due, Transfer] = {}
        for due, payment in self.ledger.open_dues().items():
            pair = payment.payer, payment.payee
            if members is not None and members.isdisjoint(pair):
                continue
            payer, payee = (purses.get(each, each) for each in pair)
            key = oldest.setdefault(
                (*(pair if payer == payee else (payer, payee)), due.currency), due
            )
            earlier = found.get(key, replace(payment, amount=0))
            found[key] = replace(earlier, amount=earlier.amount + payment.amount)
        return found

    def debts(self) -> dict[int, list[Money]]:
        return self.ledger.debts(self.purses())

    def standing_weights(self) -> tuple[Part, ...]:
        parts = (Part(member.id, figure=member.weight) for member in self.present())
        return tuple(part for part in parts if part != Part(part.member))

    def member_for(self, user_id: int) -> Member | None:
        known = (each for each in self.members.values() if each.user_id == user_id)
        return next((each for each in known if not each.withdrawn), None)

    def guest_under(self, username: str) -> Member | None:
        guests = (each for each in self.listed() if each.is_guest and each.username)
        return next((each for each in guests if each.username.lower() == username.lower()), None)

    def add(self, member: Member) -> Member:
        """Give the member the next id, or the one that an undone import gave them."""
        for own in self.members.values() if member.user_id else ():
            if own.user_id == member.user_id:
                return self.put(replace(member, id=own.id, withdrawn=False))
        return self.put(replace(member, id=len(self.members) + 1))

    def put(self, member: Member) -> Member:
        self.members[member.id] = member
        self._names.clear()
        self._known_couples = None
        return member

    def notice(self, person: Person, *, is_here: bool = False) -> None:
        """Keep up with a user's names. Telegram announces neither renames nor reused usernames."""
        shown = person.username.lower()
        for member in list(self.members.values()):
            fresh = member
            if member.user_id == person.user_id:
                fresh = replace(
                    member, name=person.name, last_name=person.last_name, username=person.username
                )
                fresh = replace(fresh, gone_at=0) if is_here else fresh
            elif not member.is_guest and shown and member.username.lower() == shown:
                fresh = replace(member, username="")
            if fresh != member:
                self.put(fresh)

    def name(self, member: int) -> str:
        """The shortest name that tells this member, or their heir, from the others."""
        owner = self.ledger.owner(member)
        if not self._names:
            self._names = _distinct_names(self.listed())
        return self._names.get(owner) or clip(self.members[owner].name, SHOWN_NAME)


def _distinct_names(members: list[Member]) -> dict[int, str]:
    names = {member.id: clip(member.name, SHOWN_NAME) for member in members}
    for attempt in range(3):
        counts = Counter(map(look_key, names.values()))
        for member in members:
            if counts[look_key(names[member.id])] > 1:
                names[member.id] = _longer_names(member)[attempt]
    return names


def _longer_names(member: Member) -> tuple[str, str, str]:
    full = clip(member.full_name, SHOWN_NAME)
    numbered = f"{full} ({member.id})"
    # A user who has renamed themselves to look like another must not get the plain name.
    handle = (
        f"{full} (@{member.username})" if member.username else full if member.is_guest else numbered
    )
    return full, handle, numbered
