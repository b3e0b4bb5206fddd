"""The payments that clear a group, each with the buttons to make it and to record it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from markupsafe import Markup

from bot.groups.group import Group
from bot.i18n import _, ngettext
from bot.operations.planning import Plans
from bot.replies import Action, Button, Press, Reply
from bot.wording import balances, paying
from bot.wording.layout import Page, bold, lines
from bot.wording.money import money
from core import Plan, Transfer
from core.kept_plan import KeptPlan
from core.money import Money
from core.plan import cleared

MAX_CURRENCIES = 4
Turn = tuple[Action, *tuple[int | str, ...]]
PAGE_SIZE = 20  # with four buttons each, within Telegram's limits on buttons and on text


@dataclass(frozen=True)
class _Payment:
    heading: Markup
    action: Action
    source: int  # the entry that made it due, or the ledger's size when the plan was made
    currency: str
    transfer: Transfer
    step: int = 1


def payments(group: Group, plans: Plans, page_number: int, turn: Turn) -> Reply:
    """`turn` is the button that shows another page of the same view."""
    everything = list(_payments(group, plans.by_currency))
    if not (everything or plans.by_currency):
        return Reply(_nothing_to_pay(group))
    page = Page(page_number, len(everything), PAGE_SIZE)
    text: list[Markup] = []
    buttons, heading = [], None
    for payment in everything[page.start : page.stop]:
        if payment.heading != heading:
            text.append(heading := payment.heading)
        text.append(balances.transfer(group, payment.transfer, payment.currency))
        buttons.append(_buttons(group, payment, page.number))
    text += _remainders(group, plans)
    return Reply(
        lines(*text, page.footer()),
        [*buttons, page.buttons(*turn), *_other_ways(group, plans), _pictures(group)],
    )


def verdict(plan: Plan) -> Markup:
    size = len(plan.transfers)
    if plan.optimal:
        return ngettext(
            "{n} payment, the fewest possible", "{n} payments, the fewest possible", size
        )
    return ngettext(
        "{n} payment; not proved, but no plan has fewer than {bound}",
        "{n} payments; not proved, but no plan has fewer than {bound}",
        size,
        bound=plan.lower_bound,
    )


def _payments(group: Group, plans: Mapping[str, KeptPlan]) -> Iterator[_Payment]:
    for due, transfer in group.ledger.open_dues().items():
        yield _Payment(bold(_("Due payments")), Action.PAID_DUE, due.entry, due.currency, transfer)
    for currency, kept in plans.items():
        title = verdict(kept.plan)
        if kept.step > 1:
            step = money(group, Money(kept.step, currency))
            title = _("In steps of {step}: {verdict}", step=step, verdict=title)
        heading = bold(f"{currency}: " * (len(plans) > 1) + title)
        for transfer in kept.plan.transfers:
            action = Action.PAID if kept.step == 1 else Action.PAID_ROUND
            yield _Payment(heading, action, kept.since or 0, currency, transfer, kept.step)


def _buttons(group: Group, payment: _Payment, page: int) -> list[Button]:
    transfer = payment.transfer
    label = _("Paid: {payment}", payment=balances.transfer(group, transfer, payment.currency))
    details = payment.source, payment.currency, transfer.payer, transfer.payee, transfer.amount
    reachable = (each for each in group.purse(transfer.payee) if group.members[each].pay_method)
    payee = (
        transfer.payee
        if group.members[transfer.payee].pay_method
        else next(reachable, transfer.payee)
    )
    ways = paying.buttons(group, payee, Money(transfer.amount, payment.currency))
    step = [payment.step] if payment.action is Action.PAID_ROUND else []
    return [Press(label, payment.action, (*details, page, *step)), *ways]


def _nothing_to_pay(group: Group) -> Markup:
    if not group.ledger.currencies():
        return _("All square: nobody owes anything.")
    inside = _("Only partners owe each other, and they settle as one purse.")
    return lines(_("Nothing is left to pay."), inside)


def _remainders(group: Group, plans: Plans) -> Iterator[Markup]:
    for currency, kept in plans.by_currency.items():
        owed, paid = group.purse_balances(currency), cleared(kept.plan.transfers)
        most = max(abs(amount - paid.get(member, 0)) for member, amount in owed.items())
        amount = money(group, Money(most or max(map(abs, owed.values())), currency))
        if currency in plans.remainders:
            yield _("Only small remainders are left, of up to {amount}.", amount=amount)
        elif most:
            yield _("Remainders of up to {amount} stay on the books.", amount=amount)


def _other_ways(group: Group, plans: Plans) -> Iterator[list[Press]]:
    def of(label: Markup, currency: str) -> Markup:
        return label + f" ({currency})" * (len(plans.by_currency) > 1)

    for currency, step in list(plans.remainders.items())[:MAX_CURRENCIES]:
        yield [Press(of(_("Call it even"), currency), Action.EVEN, (currency, step))]
    for currency, length in list(plans.shorter.items())[:MAX_CURRENCIES]:
        label = ngettext("In round amounts: {n} payment", "In round amounts: {n} payments", length)
        yield [Press(of(label, currency), Action.ROUND, (currency, group.round_step(currency), 1))]
    if any(kept.step > 1 for kept in plans.by_currency.values()):
        yield [Press(_("Exact amounts"), Action.EXACT, (1,))]


def _pictures(group: Group) -> list[Press]:
    currencies = group.ledger.open_currencies()
    return [
        Press(_("Picture") + f" ({code})" * (len(currencies) > 1), Action.PICTURE, (code,))
        for code in currencies[:MAX_CURRENCIES]
    ]
