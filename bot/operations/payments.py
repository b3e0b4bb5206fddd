"""Paying and forgiving: how much, when nobody says, and marking a plan's payment as made."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from bot.drafts.draft import Draft
from bot.operations import planning, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason, Undecided
from core import Transfer, actions, dues
from core.entries import Due, Entry, Kind
from core.money import Money


async def payment(actor: Actor, draft: Draft) -> Entry:
    """A repayment or a forgiveness. It stays on the accounts that the draft names."""
    group, ledger = actor.group, actor.group.ledger
    payer, payee = map(ledger.owner, draft.pair)
    forgives = draft.kind is Kind.FORGIVENESS
    owed = (
        actions.dues_between(ledger, payer, payee) if forgives else group.dues_between(payer, payee)
    )
    money = await _usual(actor, draft, owed) if draft.amount is None else draft.money
    gone = {payer, payee} & ledger.left.keys()
    for due in _totals(owed) if forgives and gone else ():
        # People round a payment up, but nobody means to forgive more than there is.
        if due.currency == money.currency and due.amount < money.amount:
            raise Denied(Reason.MORE_THAN_DUE, name=min(gone), amount=due)
    entry = dues.on_behalf(ledger, actions.repayment_of(owed, *draft.pair, money))
    return replace(entry, kind=draft.kind)


def pay_planned(actor: Actor, since: int, currency: str, step: int, payment: Transfer) -> Entry:
    """`since` names the plan, so that a payment is made once even if the same debt comes back."""
    ledger = actor.group.ledger
    kept = ledger.plans_in(currency).get(step)
    if not (kept and kept.since == since and payment in kept.plan.transfers):
        raise Denied(Reason.PLAN_CHANGED)
    for size, each in ledger.plans_in(currency).items():  # the same payment may be in several
        ledger.keep(currency, replace(each, begun=size == step))
    return _pay(actor, {}, currency, payment)


def pay_due(actor: Actor, due: Due, amount: int) -> Entry:
    """All that is due between its two sides. An older button names just the one due payment."""
    group = actor.group
    if (payment := group.due_payments().get(due)) and payment.amount == amount:
        return _pay(actor, group.dues_between(payment.payer, payment.payee), due.currency, payment)
    if (payment := group.ledger.open_dues().get(due)) and payment.amount == amount:
        return _pay(actor, {due: amount}, due.currency, payment)
    raise Denied(Reason.PLAN_CHANGED)


def parties(actor: Actor, currency: str, payment: Transfer) -> tuple[int, int]:
    """Who pays and who is paid, if the actor may mark this payment of a plan as made."""
    payer, payee = payment.payer, payment.payee
    if payee not in actor.group.purse(payer):
        payer, payee = (
            _of_purse(actor, payer, currency, min),
            _of_purse(actor, payee, currency, max),
        )
    rules.may_mark_paid(actor, payer, payee)
    return payer, payee


def _pay(actor: Actor, owed: Mapping[Due, int], currency: str, payment: Transfer) -> Entry:
    payer, payee = parties(actor, currency, payment)
    entry = actions.repayment_of(owed, payer, payee, Money(payment.amount, currency))
    return actor.record(replace(dues.on_behalf(actor.group.ledger, entry), assumed_currency=True))


def _of_purse(actor: Actor, purse: int, currency: str, pick: Callable[..., int]) -> int:
    """The actor if they are of it. Otherwise whichever of a couple has most to pay, or to get."""
    members, positions = actor.group.purse(purse), actor.group.ledger.positions(currency)
    me = actor.member()
    return me if me and me in members else pick(members, key=lambda each: positions.get(each, 0))


def _totals(owed: Mapping[Due, int]) -> list[Money]:
    totals = Counter[str]()
    for due, amount in owed.items():
        totals[due.currency] += amount
    return [Money(amount, currency) for currency, amount in totals.items()]


async def _usual(actor: Actor, draft: Draft, owed: Mapping[Due, int]) -> Money:
    """What is due, or else what the plan says, or what forgiving can cancel."""

    def fitting(amounts: Iterable[Money]) -> list[Money]:
        return [
            each for each in amounts if draft.assumed_currency or each.currency == draft.currency
        ]

    ledger, forgives = actor.group.ledger, draft.kind is Kind.FORGIVENESS
    payer, payee = map(ledger.owner, draft.pair)
    amounts = fitting(_totals(owed)) or fitting(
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
    """What the plans say that the payer is to pay the payee.

    Until someone has paid by one of them, that may be the exact plan or a round one that was shown.
    """
    pair, found = tuple(actor.group.purse(each)[0] for each in (payer, payee)), list[Money]()
    for currency, kept in (await planning.current(actor)).items():
        for each in [kept, *([] if kept.begun else planning.holding(actor.group, currency))]:
            own = (t.amount for t in each.plan.transfers if (t.payer, t.payee) == pair)
            found += (Money(amount, currency) for amount in own)
    return list(dict.fromkeys(found))
