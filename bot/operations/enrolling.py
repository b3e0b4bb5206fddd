"""Becoming a member: by joining, by being named in an entry, or by taking over a guest."""

from dataclasses import replace

from bot.basics.people import Member, Person
from bot.basics.text import MAX_NAME, is_name, look_key
from bot.groups.group import MAX_MEMBERS, Group
from bot.operations.denials import Denied, Reason
from core import actions
from core.entries import Entry
from core.splits import FIGURE_SCALE


def enrol(group: Group, person: Person) -> int:
    """The person's member id, new if need be. Someone who has left is not brought back."""
    member = group.member_for(person.user_id) or add(group, Member.of(person))
    if guest := group.guest_under(person.username):
        take_over(group, guest.id, member.id)
    return member.id


def admit(group: Group, newcomer: Member) -> int:
    """Someone whom a draft names. They may have been added since it was made."""
    if newcomer.user_id is not None:
        names = newcomer.name, newcomer.last_name, newcomer.username
        return enrol(group, Person(newcomer.user_id, *names))
    same = _namesake(group, newcomer)
    if same and same.is_guest and same.id not in group.ledger.left:
        return same.id
    return add_guest(group, f"@{newcomer.username}" if newcomer.username else newcomer.name)


def add(group: Group, member: Member) -> Member:
    """Checks the size first, but not exactly: a takeover later in the same change may make room."""
    check_size(group)
    return group.add(member)


def check_size(group: Group, adding: int = 0) -> None:
    if len(group.present()) + adding > MAX_MEMBERS:
        raise Denied(Reason.GROUP_FULL, limit=MAX_MEMBERS)


def join(group: Group, person: Person) -> int:
    member = enrol(group, person)
    _bring_back(group, member)
    for batch in list(group.imports.values()):
        if batch.people and member in batch.people:  # they stay even if it is undone
            group.imports[batch.first] = replace(batch, people=tuple({*batch.people} - {member}))
    return member


def take_over(group: Group, guest: int, heir: int) -> None:
    if guest not in group.ledger.left:
        _bring_back(group, heir)
    pass_on_weights(group, group.record(replace(actions.takeover(guest, heir), author=heir)))
    # Otherwise the next command would take the guest over again after an undo.
    group.put(replace(group.members[guest], username=""))


def pass_on_weights(group: Group, entry: Entry) -> None:
    """An heir with no weight of their own gets the guest's, and loses it if that is undone."""
    for move in entry.moves:
        if move.heir is None:
            continue
        guest, heir = group.members[move.member], group.members[move.heir]
        if move.out and heir.weight == FIGURE_SCALE != guest.weight:
            group.put(replace(heir, weight=guest.weight, weight_from=guest.id))
        elif not move.out and heir.weight_from == guest.id:
            group.put(replace(heir, weight=FIGURE_SCALE, weight_from=None))


def add_guest(group: Group, typed: str) -> int:
    guest = _guest(typed)
    same = _namesake(group, guest)
    if same is None:
        return add(group, guest).id
    if not (same.is_guest and same.id in group.ledger.left):
        raise Denied(Reason.NAME_TAKEN, name=same.id)
    _bring_back(group, same.id)
    return same.id


def rename_guest(group: Group, member: int, typed: str) -> None:
    old, new = group.members[member], _guest(typed)
    if (same := _namesake(group, new)) and same != old:
        raise Denied(Reason.NAME_TAKEN, name=same.id)
    group.put(replace(old, name=new.name, username=new.username or old.username))


def _guest(typed: str) -> Member:
    guest = Member.guest(typed)
    if len(guest.name) > MAX_NAME:
        raise Denied(Reason.NAME_TOO_LONG, limit=MAX_NAME)
    if not is_name(guest.name):
        raise Denied(Reason.BAD_NAME, text=typed)
    return guest


def _namesake(group: Group, guest: Member) -> Member | None:
    for member in group.listed():
        same_username = guest.username and guest.username.lower() == member.username.lower()
        if same_username or look_key(guest.name) == look_key(member.full_name):
            return member
    return None


def _bring_back(group: Group, member: int) -> None:
    if member in group.ledger.left:
        author = None if group.members[member].is_guest else member
        group.record(replace(actions.comeback(member), author=author))
