"""Explaining a balance, and the payments that the plan asks for because of it."""

from collections.abc import Mapping

from markupsafe import Markup

from bot.basics.i18n import N_, _
from bot.conversation.replies import Action, Reply
from bot.groups.group import Group
from bot.operations.queries import Explanation
from bot.wording import balances
from bot.wording.entries import between, headline
from bot.wording.layout import Page, bold, lines
from bot.wording.money import money, signed
from core.entries import Kind
from core.kept_plan import KeptPlan
from core.money import Money
from core.statement import Source, effects

MAX_DIRECT = 15
SOURCES = {
    Source.PAID: N_("Bills paid"),
    Source.SHARE: N_("Share of bills"),
    Source.LENT: N_("Lent"),
    Source.BORROWED: N_("Borrowed"),
    Source.REPAID: N_("Repayments made"),
    Source.RECEIVED: N_("Repayments received"),
    Source.FORGIVEN: N_("Forgiven"),
    Source.CONVERTED: N_("Converted"),
}


def why(group: Group, found: Explanation, page: Page) -> Reply:
    member, text = found.member, []
    if not found.sources:
        return Reply(_("No entry has moved the balance of {name}.", name=group.name(member)))
    for currency, sources in sorted(found.sources.items()):
        balance = Money(sources.total(), currency)
        text += [
            *map(bold, balances.standings(group, [member], currency)),
            *(
                Markup("{}: {}").format(_(label), signed(group, Money(amount, currency)))
                for source, label in SOURCES.items()
                if (amount := sources[source])
            ),
            Markup(),
            *_entries(group, found, balance),
            Markup(),
        ]
    text += [*direct(group, found), *_payments(group, member, found.plans)]
    return Reply(lines(*text, page.footer()), [page.buttons(Action.WHY, member)])


def _entries(group: Group, found: Explanation, balance: Money) -> list[Markup]:
    """A page of entries, and one line for all the others, so that every page adds up."""
    own, text = {(account, balance.currency) for account in group.accounts_of(found.member)}, []
    for entry in reversed(found.entries):
        if changes := [amount for account, _source, amount in effects(entry) if account in own]:
            text.append((sum(changes), headline(group, entry, 40)))
    if rest := balance.amount - sum(amount for amount, _line in text):
        text.append((rest, _("all other entries")))
    return [
        Markup("{}  {}").format(signed(group, Money(x, balance.currency)), line) for x, line in text
    ]


def direct(group: Group, found: Explanation) -> list[Markup]:
    debts = [
        between(
            Kind.DEBT,
            group.name(each.payer),
            group.name(each.payee),
            money(group, Money(each.amount, code)),
        )
        for code, own in sorted(found.direct.items())
        for each in sorted(own, key=lambda debt: (debt.payer != found.member, -debt.amount))
    ]
    more = [Markup("…")] if debts[MAX_DIRECT:] else []
    return [bold(_("Without netting")), *debts[:MAX_DIRECT], *more, Markup()] if debts else []


def _payments(group: Group, member: int, plans: Mapping[str, KeptPlan]) -> list[Markup]:
    planned = [
        balances.transfer(group, transfer, currency)
        for currency, kept in plans.items()
        for transfer in kept.plan.transfers
        if group.purse(member)[0] in (transfer.payer, transfer.payee)
    ]
    due = balances.due_section(balances.dues(group, {member}))
    return [bold(_("In the plan")), *planned, netting(), *due] if planned else due


def netting() -> Markup:
    return _(
        "The plan goes by balances, not by who borrowed from whom. If A owes B and B owes C, "
        "A can pay C and save a payment. Everyone still pays or gets exactly their balance."
    )
