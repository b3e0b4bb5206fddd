"""Paying and forgiving: how much, when nobody says, and marking a plan's payment as made."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import product

from bot.drafts import Draft
from bot.groups.group import Group
from bot.operations import planning, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason, Undecided
from core import Transfer, actions
from core.entries import Due, Entry, Kind
from core.money import Money


async def amount(actor: Actor, draft: Draft) -> Money:
    """What a repayment or a forgiveness is for."""
    ledger = actor.group.ledger
    payer, payee = map(ledger.owner, draft.pair)
    money = await _owed(actor, draft, payer, payee) if draft.amount is None else draft.money
    gone = {payer, payee} & ledger.left.keys()
    for due in actions.due_totals(ledger, payer, payee):
        # Anything more would give a balance to someone who has left.
        if gone and due.currency == money.currency and due.amount < money.amount:
            raise Denied(Reason.MORE_THAN_DUE, name=min(gone), amount=due)
    return money


def with_dues(group: Group, payer: int, payee: int) -> tuple[int, int]:
    """What is due from or to someone's partner is paid before any balance."""
    pairs = [(payer, payee), *product(group.purse(payer), group.purse(payee))]
    return next((pair for pair in pairs if actions.dues_between(group.ledger, *pair)), pairs[0])


def pay_planned(actor: Actor, since: int, currency: str, step: int, payment: Transfer) -> Entry:
    """`since` names the plan, so that a payment is made once even if the same debt comes back."""
    ledger = actor.group.ledger
    kept = ledger.plans.get(currency) if step == 1 else ledger.round_plans.get((currency, step))
    if not (kept and kept.since == since and payment in kept.plan.transfers):
        raise Denied(Reason.PLAN_CHANGED)
    payer, payee = (
        _of_purse(actor, payment.payer, currency, min),
        _of_purse(actor, payment.payee, currency, max),
    )
    return _pay(actor, {}, currency, Transfer(payer, payee, payment.amount))


def pay_due(actor: Actor, due: Due, amount: int) -> Entry:
    transfer = actor.group.ledger.open_dues().get(due)
    if transfer is None or transfer.amount != amount:
        raise Denied(Reason.PLAN_CHANGED)
    return _pay(actor, {due: amount}, due.currency, transfer)


def _pay(actor: Actor, dues: dict[Due, int], currency: str, payment: Transfer) -> Entry:
    payer, payee = payment.payer, payment.payee
    rules.may_mark_paid(actor, payer, payee)
    entry = actions.repayment_of(dues, payer, payee, Money(payment.amount, currency))
    return actor.record(replace(entry, assumed_currency=True))


def _of_purse(actor: Actor, purse: int, currency: str, pick: Callable[..., int]) -> int:
    """The actor if they are of it. Otherwise whichever of a couple has most to pay, or to get."""
    members, balances = actor.group.purse(purse), actor.group.ledger.balances(currency)
    me = actor.member()
    return me if me and me in members else pick(members, key=lambda each: balances.get(each, 0))


async def _owed(actor: Actor, draft: Draft, payer: int, payee: int) -> Money:
    """What is due, or else what the plan says, or what forgiving can cancel."""

    def fitting(amounts: Iterable[Money]) -> list[Money]:
        return [
            each for each in amounts if draft.assumed_currency or each.currency == draft.currency
        ]

    ledger, forgives = actor.group.ledger, draft.kind is Kind.FORGIVENESS
    amounts = fitting(actions.due_totals(ledger, payer, payee)) or fitting(
        actions.cancellable(ledger, payer, payee)
        if forgives
        else await _planned(actor, payer, payee)
    )
    if not amounts:
        reason = Reason.NOTHING_TO_FORGIVE if forgives else Reason.NOT_IN_PLAN
        raise Denied(reason, payer=payer, payee=payee, code=draft.currency)
    if len(amounts) > 1:
        options = [replace(draft, amount=each.amount, currency=each.currency) for each in amounts]
        raise Undecided(Reason.WHICH_AMOUNT, draft, options)
    return amounts[0]


async def _planned(actor: Actor, payer: int, payee: int) -> list[Money]:
    """Until someone has paid by one of them, a round plan that was shown is just as likely."""
    pair, found = tuple(actor.group.purse(each)[0] for each in (payer, payee)), list[Money]()
    for currency, kept in (await planning.current(actor)).items():
        for each in [kept, *([] if kept.begun else planning.holding(actor.group, currency))]:
            own = (t.amount for t in each.plan.transfers if (t.payer, t.payee) == pair)
            found += (Money(amount, currency) for amount in own)
    return list(dict.fromkeys(found))
