"""Which plan a group is shown: the exact one, or one in round amounts."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bot.groups.group import Group
from bot.operations import rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions
from core.entries import Entry
from core.kept_plan import KeptPlan
from core.money import Money

MAX_STEP = 10**9  # minor units
_SMALL = 5  # usual steps, below which remainders can be called even before anyone has paid


@dataclass(frozen=True)
class Plans:
    by_currency: Mapping[str, KeptPlan]
    shorter: Mapping[str, int] = field(default_factory=dict)  # how many round payments would do
    remainders: Mapping[str, int] = field(default_factory=dict)  # the step that all are below


async def current(actor: Actor) -> dict[str, KeptPlan]:
    """The exact plans, but for a round one that people have begun to pay."""
    plans = await actor.solver.plans(actor.group)
    for currency, exact in plans.items():
        begun = [
            each for each in holding(actor.group, currency) if each.begun and each.plan.transfers
        ]
        plans[currency] = begun[0] if begun and not exact.begun else exact
    return plans


async def plain(actor: Actor, *, exact: bool = False) -> Plans:
    group, shorter, remainders = actor.group, {}, {}
    plans = await (actor.solver.plans(group) if exact else current(actor))
    for currency, kept in plans.items():
        usual = group.round_step(currency)
        steps = [usual, *(each.step for each in holding(group, currency) if each.begun)]
        if step := next((each for each in steps if _are_below(group, currency, each)), None):
            remainders[currency] = step
        elif kept.step == 1 and len(kept.plan.transfers) > 1:
            length = await actor.solver.round_length(group, currency, usual)
            if length is not None and length < len(kept.plan.transfers):
                shorter[currency] = length
    return Plans(plans, shorter, remainders)


async def rounded(actor: Actor, step: Money | None) -> Plans:
    """In this step, and in the usual one for any other currency."""
    group, plans, remainders = actor.group, {}, {}
    if step and not 0 < step.amount <= MAX_STEP:
        raise Denied(Reason.BAD_STEP, limit=Money(MAX_STEP, step.currency))
    for currency in filter(group.purse_balances, group.ledger.currencies()):
        begun = (each.step for each in holding(group, currency) if each.begun)
        own = step.amount if step and step.currency == currency else None
        size = own or next(begun, group.round_step(currency))
        if size == 1:
            plans[currency] = (await actor.solver.plans(group))[currency]
            continue
        plans[currency] = await actor.solver.round_plan(group, currency, size)
        if _may_call_even(group, currency, size):
            remainders[currency] = size
    return Plans(plans, remainders=remainders)


async def call_even(actor: Actor, currency: str, step: int) -> Entry:
    await rules.may_move_money(actor)
    if not _may_call_even(actor.group, currency, step):
        raise Denied(Reason.OUTDATED)
    return actor.record(actions.evening_out(actor.group.purse_balances(currency), currency))


def holding(group: Group, currency: str) -> list[KeptPlan]:
    """The round plans that have been shown, and are still right."""
    balances = group.purse_balances(currency)
    own = (kept for (code, _step), kept in group.ledger.round_plans.items() if code == currency)
    return [kept for kept in own if kept.holds_for(balances)]


def _may_call_even(group: Group, currency: str, step: int) -> bool:
    """A huge step must not make every debt a remainder."""
    kept = group.ledger.round_plans.get((currency, step))
    is_agreed = step <= _SMALL * group.round_step(currency) or bool(kept and kept.begun)
    return is_agreed and _are_below(group, currency, step)


def _are_below(group: Group, currency: str, step: int) -> bool:
    balances = group.purse_balances(currency).values()
    return 0 < max(map(abs, balances), default=0) < step
