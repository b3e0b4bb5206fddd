"""Joining and leaving, and looking after guests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.basics.people import PayMethod
from bot.groups.group import Group
from bot.operations import enrolling, planning, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import Plan, Transfer, actions, dues
from core.entries import Due, Entry, Kind, Move
from core.kept_plan import KeptPlan
from core.plan import cleared


@dataclass(frozen=True)
class Left:
    entry: Entry
    proved: bool  # that no smaller group would do


def join(actor: Actor) -> None:
    enrolling.join(actor.group, actor.person)


def take_over(actor: Actor, guest: int) -> None:
    me = enrolling.enrol(actor.group, actor.person)
    if actor.group.ledger.can_take_over(guest, me):  # their username may have done it already
        enrolling.take_over(actor.group, guest, me)


def add_guests(actor: Actor, names: Sequence[str]) -> None:
    enrolling.check_size(actor.group, adding=len(names))
    for name in names:
        enrolling.add_guest(actor.group, name)


def rename_guest(actor: Actor, guest: int, name: str) -> None:
    rules.may_rename(actor, guest)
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
    plans = await _solved(actor, member, alone=alone)
    begun = await _begun(actor, member)
    for code in plans.keys() & begun.keys():
        plans[code] = _by_kept(begun[code], plans[code], member, alone=alone)
    entry = actor.record(actions.leave(group.ledger, member, plans))
    for code in plans.keys() & begun.keys():
        _keep_the_rest(group, code, begun[code], plans[code])
    return Left(entry, proved=all(plan.optimal for plan in plans.values()))


async def release(actor: Actor, number: int) -> Left:
    """The payments that this leave fixed between others become live balances again."""
    stored = await actor.history.current(number)
    fixed = dues.of_others(actor.group.ledger, stored.entry) if stored and stored.stands else {}
    if not (stored and fixed):
        raise Denied(Reason.OUTDATED)
    await rules.may_change(actor, [stored.entry])
    return Left(actor.record(dues.refixed({due: -x for due, x in fixed.items()})), proved=True)


async def _solved(actor: Actor, member: int, *, alone: bool) -> dict[str, Plan]:
    """One of a couple settles with the other first, who may have paid outsiders for both."""
    group, inner = actor.group.copy(), dict[str, Transfer]()
    for code in group.ledger.currencies() if group.purse(member)[1:] else ():
        balances = group.ledger.balances(code)
        (low, payer), (high, payee) = sorted((balances.get(e, 0), e) for e in group.purse(member))
        if low < 0 < high:
            inner[code] = Transfer(payer, payee, min(-low, high))
            group.record(dues.refixed({Due(0, payer, payee, code): inner[code].amount}))
    plans = await actor.solver.leaving(group, member, alone=alone)
    for code, transfer in inner.items():
        rest = plans.get(code, Plan((), 0))
        plans[code] = Plan((transfer, *rest.transfers), rest.lower_bound + 1)
    return plans


async def _begun(actor: Actor, member: int) -> dict[str, KeptPlan]:
    """The plans that people are paying by. One made for a couple says nothing of either alone."""
    group = actor.group
    kept = (*group.ledger.plans.values(), *group.ledger.round_plans.values())
    if group.purse(member)[1:] or not any(each.begun and each.plan.transfers for each in kept):
        return {}
    return {code: each for code, each in (await planning.current(actor)).items() if each.begun}


def _by_kept(kept: KeptPlan, solved: Plan, member: int, *, alone: bool) -> Plan:
    """The payments to fix for a leaver, taken from the plan that people have begun to pay.

    That plan is as short as any, so fixing a part of it costs no extra payment.
    """
    if not alone:
        linked = kept.linked_to(member)
        is_as_small = kept.step == 1 and len(linked) <= len(solved.transfers)
        return Plan(linked, min(solved.lower_bound, len(linked))) if is_as_small else solved
    own = sorted(
        (t for t in kept.plan.transfers if member in (t.payer, t.payee)), key=lambda t: t.amount
    )
    if not own:
        return solved
    # A leaver can keep no remainder, so it goes with their largest payment.
    remainder = abs(cleared(solved.transfers)[member]) - sum(each.amount for each in own)
    own[-1] = replace(own[-1], amount=own[-1].amount + remainder)
    return Plan(tuple(sorted(own)), len(own))


def _keep_the_rest(group: Group, currency: str, kept: KeptPlan, fixed: Plan) -> None:
    """So that the others' Paid buttons go on working."""
    pairs = {(each.payer, each.payee) for each in fixed.transfers}
    for transfer in kept.plan.transfers:
        kept = kept.after(transfer) if (transfer.payer, transfer.payee) in pairs else kept
    if kept.holds_for(balances := group.purse_balances(currency)):
        group.ledger.keep(currency, kept.leaving(balances))
