"""The payments that clear a group, each with the buttons to make it and to record it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from markupsafe import Markup

from bot.basics.i18n import _, ngettext
from bot.conversation.replies import Action, Button, Open, Press, Reply
from bot.groups.group import Group
from bot.operations.planning import Plans
from bot.wording import balances, paying
from bot.wording.layout import Page, bold, lines
from bot.wording.money import money
from core import Plan, Transfer
from core.entries import Due
from core.kept_plan import KeptPlan
from core.money import Money
from core.plan import cleared

MAX_CURRENCIES = 4
Turn = tuple[Action, *tuple[int | str, ...]]
PAGE_SIZE = 20  # with four buttons each, within Telegram's limits on buttons and on text


@dataclass(frozen=True)
class Payment:
    heading: Markup
    currency: str
    transfer: Transfer
    source: Due | KeptPlan


def payments(group: Group, plans: Plans, page_number: int, turn: Turn) -> Reply:
    """`turn` is the button that shows another page of the same view."""
    everything = list(listed_payments(group, plans.by_currency))
    if not (everything or plans.by_currency):
        return Reply(nothing_to_pay(group))
    page = Page(page_number, len(everything), PAGE_SIZE)
    text: list[Markup] = []
    buttons, heading = [], None
    for payment in everything[page.start : page.stop]:
        if payment.heading != heading:
            text.append(heading := payment.heading)
        text.append(balances.transfer(group, payment.transfer, payment.currency))
        buttons.append(_buttons(group, payment, page.number))
    text += remainders(group, plans)
    return Reply(
        lines(*text, page.footer()),
        [
            *buttons,
            page.buttons(*turn),
            *_other_ways(group, plans),
            [*_pictures(group), Open(_("Open the app"), "settle")],
        ],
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


def listed_payments(group: Group, plans: Mapping[str, KeptPlan]) -> Iterator[Payment]:
    for due, transfer in group.due_payments().items():
        yield Payment(bold(_("Due payments")), due.currency, transfer, due)
    for currency, kept in plans.items():
        title = verdict(kept.plan)
        if kept.step > 1:
            step = money(group, Money(kept.step, currency))
            title = _("In steps of {step}: {verdict}", step=step, verdict=title)
        heading = bold(f"{currency}: " * (len(plans) > 1) + title)
        for transfer in kept.plan.transfers:
            yield Payment(heading, currency, transfer, kept)


def _buttons(group: Group, payment: Payment, page: int) -> list[Button]:
    payee = paying.reachable(group, payment.transfer.payee)
    ways = paying.buttons(group, payee, Money(payment.transfer.amount, payment.currency))
    return [_paid(group, payment, page), *ways]


def _paid(group: Group, payment: Payment, page: int) -> Press:
    transfer, source, code = payment.transfer, payment.source, payment.currency
    label = _("Paid: {payment}", payment=balances.transfer(group, transfer, code))
    if isinstance(source, Due):
        return Press(
            label,
            Action.PAID_DUE,
            (source.entry, code, source.payer, source.payee, transfer.amount, page),
        )
    details = source.since or 0, code, transfer.payer, transfer.payee, transfer.amount, page
    if source.step == 1:
        return Press(label, Action.PAID, details)
    return Press(label, Action.PAID_ROUND, (*details, source.step))


def nothing_to_pay(group: Group) -> Markup:
    if not group.ledger.currencies():
        return _("All square: nobody owes anything.")
    inside = _("Only partners owe each other, and they settle as one purse.")
    return lines(_("Nothing is left to pay."), inside)


def remainders(group: Group, plans: Plans) -> Iterator[Markup]:
    for currency, kept in plans.by_currency.items():
        owed, paid = group.purse_balances(currency), cleared(kept.plan.transfers)
        most = max(abs(amount - paid.get(member, 0)) for member, amount in owed.items())
        amount = money(group, Money(most or max(map(abs, owed.values())), currency))
        if currency in plans.remainders:
            yield _("Only small remainders are left, of up to {amount}.", amount=amount)
        elif not kept.plan.transfers:
            step = money(group, Money(kept.step, currency))
            yield _("Every balance is less than {step}. Try a smaller step.", step=step)
        elif most:
            yield _("Remainders of up to {amount} stay on the books.", amount=amount)


def _other_ways(group: Group, plans: Plans) -> Iterator[list[Press]]:
    def of(label: Markup, currency: str) -> Markup:
        return label + f" ({currency})" * (len(plans.by_currency) > 1)

    for currency, step in list(plans.remainders.items())[:MAX_CURRENCIES]:
        yield [
            Press(of(_("Call it even"), currency), Action.EVEN, (currency, step, group.ledger.size))
        ]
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
