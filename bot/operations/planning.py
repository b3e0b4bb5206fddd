"""Which plan a group is shown: the exact one, or one in round amounts."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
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
        for step, kept in actor.group.ledger.plans_in(currency).items():
            if step > 1 and kept.begun:
                fresh = await actor.solver.round_plan(actor.group, currency, step)
                if fresh.begun and fresh.plan.transfers and not exact.begun:
                    plans[currency] = fresh
    return plans


async def plain(actor: Actor, *, exact: bool = False) -> Plans:
    group, shorter, remainders = actor.group, {}, {}
    plans = await (actor.solver.plans(group) if exact else current(actor))
    for currency, kept in plans.items():
        usual = group.round_step(currency)
        steps = [usual, *(each.step for each in holding(group, currency) if each.begun)]
        if step := next((each for each in steps if _only_remainders(group, currency, each)), None):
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
        plans_in = group.ledger.plans_in(currency).values()
        begun = (each.step for each in plans_in if each.begun and each.step > 1)
        own = step.amount if step and step.currency == currency else None
        size = own or next(begun, group.round_step(currency))
        if size == 1:
            plans[currency] = (await actor.solver.plans(group))[currency]
            continue
        plans[currency] = await actor.solver.round_plan(group, currency, size)
        if _only_remainders(group, currency, size):
            remainders[currency] = size
    return Plans(plans, remainders=remainders)


async def call_even(actor: Actor, currency: str, step: int, size: int) -> Entry:
    """`size` is the ledger's when the remainders were shown, so no later debt goes with them."""
    await rules.may_move_money(actor)
    if size != actor.group.ledger.size or not _only_remainders(actor.group, currency, step):
        raise Denied(Reason.REMAINDERS_CHANGED)
    return actor.record(actions.evening_out(actor.group.purse_balances(currency), currency))


def holding(group: Group, currency: str) -> list[KeptPlan]:
    """The round plans that have been shown, and are still right."""
    own = [kept for (code, _step), kept in group.ledger.round_plans.items() if code == currency]
    balances = group.purse_balances(currency) if own else {}
    return [kept for kept in own if kept.holds_for(balances)]


@contextmanager
def undisturbed(group: Group) -> Iterator[None]:
    """A change that ends at the same balances leaves the plans, and their buttons, as they were."""
    before = group.ledger.copy()
    yield
    if (group.ledger.accounts, group.ledger.left) == (before.accounts, before.left):
        group.ledger.plans, group.ledger.round_plans = before.plans, before.round_plans


def _only_remainders(group: Group, currency: str, step: int) -> bool:
    """Whether every balance is below the step, so that the group may call it even.

    A step of 1,000 would make any debt a remainder, so a large step counts only once someone has
    paid by its plan.
    """
    is_paid = any(each.begun and each.step == step for each in holding(group, currency))
    largest = max(map(abs, group.purse_balances(currency).values()), default=0)
    return (is_paid or step <= _SMALL * group.round_step(currency)) and 0 < largest < step
