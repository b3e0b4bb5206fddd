"""Joining and leaving, and looking after guests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.groups.records import PayMethod
from bot.operations import enrolling, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions, dues
from core.entries import Entry, Kind, Move


@dataclass(frozen=True)
class Left:
    entry: Entry
    proved: bool  # that no smaller group would do


def join(actor: Actor) -> bool:
    """Returns whether anything changed."""
    group = actor.group
    before = len(group.listed()), group.ledger.size
    enrolling.join(group, actor.person)
    return before != (len(group.listed()), group.ledger.size)


def take_over(actor: Actor, guest: int) -> None:
    me = enrolling.enrol(actor.group, actor.person)
    if guest not in actor.group.ledger.heirs:  # the username may have done it already
        enrolling.take_over(actor.group, guest, me)


def add_guests(actor: Actor, names: Sequence[str]) -> None:
    enrolling.check_size(actor.group, adding=len(names))
    for name in names:
        enrolling.add_guest(actor.group, name)


def rename_guest(actor: Actor, guest: int, name: str) -> None:
    rules.member(actor)
    if not actor.group.members[guest].is_guest:
        raise Denied(Reason.NOT_A_GUEST, name=guest)
    enrolling.rename_guest(actor.group, guest, name)


def set_pay_method(actor: Actor, method: PayMethod | None) -> int:
    """Everyone sets only their own. Returns the actor's id."""
    if method and actor.member() is None:
        join(actor)
    me = rules.member(actor)
    actor.group.put(replace(actor.group.members[me], pay_method=method))
    return me


async def leave(actor: Actor, *, alone: bool = False) -> Left:
    return await remove(actor, rules.member(actor), alone=alone)


async def remove(actor: Actor, member: int, *, alone: bool = False) -> Left:
    """Alone, only the leaver's own payments are fixed. That can also be asked for afterwards."""
    group = actor.group
    await rules.may_remove(actor, member)
    if member in group.ledger.left:
        leaves = await actor.history.standing_of_kind(Kind.LEAVE, 0) if alone else []
        own = [each for each in leaves if not each.aside and Move(member, out=True) in each.moves]
        if not (own and dues.of_others(group.ledger, own[-1])):
            raise Denied(Reason.LEFT_ALREADY, name=member)
        return await release(actor, own[-1].number)
    plans = await actor.solver.leaving(group, member, alone=alone)
    entry = actor.record(actions.leave(group.ledger, member, plans))
    return Left(entry, proved=all(plan.optimal for plan in plans.values()))


async def release(actor: Actor, number: int) -> Left:
    """The payments that this leave fixed between others become live balances again."""
    stored = await actor.history.current(number)
    fixed = dues.of_others(actor.group.ledger, stored.entry) if stored and stored.stands else {}
    if not (stored and fixed):
        raise Denied(Reason.OUTDATED)
    await rules.may_change(actor, [stored.entry])
    return Left(actor.record(dues.refixed({due: -x for due, x in fixed.items()})), proved=True)
