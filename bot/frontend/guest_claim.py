"""A person who is in the ledger already, as a guest, becomes that guest.

Ann adds the guest Dan, and later Daniel types `/split 60`. If he simply joined, the bill would be
shared by both of them. So he is asked first, unless his username leaves no doubt.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from bot.basics.i18n import _
from bot.basics.people import Person
from bot.conversation.decisions import Decisions
from bot.conversation.questions import Option, Question
from bot.frontend.request import Request
from bot.grammar.engine import spellings
from bot.groups.group import Group
from bot.operations import enrolling, membership
from bot.operations.denials import Denied, Reason

MAX_OFFERED = 3


class WhichGuest(Question):
    """Whether a newcomer is one of the guests whose names are like theirs."""


@contextmanager
def around(request: Request) -> Iterator[None]:
    """Before a change, take over the guest if it is known which. After it, ask if need be.

    The question comes after, because only the change can tell whether it needs its sender to be a
    member. Nobody is asked for `/help`.
    """
    is_stranger = request.actor.member() is None
    _take_over_known(request)
    try:
        yield
    except Denied as denied:
        if is_stranger and denied.reason is Reason.NOT_A_MEMBER:
            ask(request)
        raise
    except Question as question:
        # The readings would each count the sender beside the guest.
        if is_stranger and any(option.decisions.reading for option in question.options):
            ask(request)
        raise
    if is_stranger and request.actor.member():
        ask(request)


def ask(request: Request) -> None:
    """Raise the question, unless it is answered or no guest fits."""
    group, person = request.before, request.person
    is_heir = request.actor.member() in request.group.ledger.heirs.values()
    if is_heir or request.decisions.is_no_guest or not (guests := _fitting(group, person)):
        return
    options = [
        Option(_("Yes, I am {name}", name=group.name(guest)), Decisions(guest=guest))
        for guest in guests[:MAX_OFFERED]
    ]
    raise WhichGuest(
        _("{name}, are you here already, as a guest?", name=person.name),
        [*options, Option(_("No, I am new"), Decisions(is_no_guest=True))],
    )


def is_as_picked(request: Request) -> bool:
    """Whether the guest that a button named has just been taken over."""
    taken = request.group.ledger.heirs.keys() - request.before.ledger.heirs.keys()
    return request.decisions.guest in taken


def _take_over_known(request: Request) -> None:
    group, person = request.group, request.person
    if group.guest_under(person.username):
        enrolling.enrol(group, person)
    guest = group.members.get(request.decisions.guest or 0)
    if guest and guest.is_guest and guest in group.listed():  # another may have been quicker
        membership.take_over(request.actor, guest.id)


def _fitting(group: Group, person: Person) -> list[int]:
    names = [*person.name.split()[:1], f"{person.name} {person.last_name}", person.username]
    guests = {each.id for each in group.present() if each.is_guest}
    akin = (spellings.of(group).akin(name) for name in names if name and guests)
    return list({member: None for found in akin for member in found if member in guests})
