"""The payments that clear a group, each with the buttons to make it and to record it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from markupsafe import Markup

from bot.groups.group import Group
from bot.i18n import _, ngettext
from bot.replies import Action, Button, Press, Reply
from bot.wording import balances, paying
from bot.wording.layout import Page, bold, lines
from core import Plan, Transfer
from core.kept_plan import KeptPlan
from core.money import Money

PAGE_SIZE = 20  # with four buttons each, within Telegram's limits on buttons and on text


@dataclass(frozen=True)
class _Payment:
    heading: Markup
    action: Action
    source: int  # the entry that made it due, or the ledger's size when the plan was made
    currency: str
    transfer: Transfer


def payments(group: Group, plans: Mapping[str, KeptPlan], page_number: int = 1) -> Reply:
    everything = list(_payments(group, plans))
    if not everything:
        inside = _("Only partners owe each other, and they settle as one purse.")
        is_within = group.ledger.currencies()
        return Reply(
            lines(_("Nothing is left to pay."), inside)
            if is_within
            else _("All square: nobody owes anything.")
        )
    page = Page(page_number, len(everything), PAGE_SIZE)
    text: list[Markup] = []
    buttons, heading = [], None
    for payment in everything[page.start : page.stop]:
        if payment.heading != heading:
            text.append(heading := payment.heading)
        text.append(balances.transfer(group, payment.transfer, payment.currency))
        buttons.append(_buttons(group, payment, page.number))
    pictures = [
        Press(_("Picture") + f" ({code})" * (len(plans) > 1), Action.PICTURE, (code,))
        for code in list(plans)[:4]
    ]
    return Reply(lines(*text, page.footer()), [*buttons, page.buttons(Action.PLAN_PAGE), pictures])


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
        heading = bold(f"{currency}: " * (len(plans) > 1) + verdict(kept.plan))
        for transfer in kept.plan.transfers:
            yield _Payment(heading, Action.PAID, kept.since or 0, currency, transfer)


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
    return [Press(label, payment.action, (*details, page)), *ways]
