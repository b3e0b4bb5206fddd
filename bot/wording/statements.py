"""Explaining a balance, and the payments that the plan asks for because of it."""

from collections.abc import Mapping

from markupsafe import Markup

from bot.groups.group import Group
from bot.i18n import N_, _
from bot.operations.looking import Explanation
from bot.replies import Action, Reply
from bot.wording import balances
from bot.wording.entries import headline
from bot.wording.layout import Page, bold, lines
from bot.wording.money import signed
from core.kept_plan import KeptPlan
from core.money import Money
from core.statement import Source, Statement, statements

_SOURCES = {
    Source.PAID: N_("Bills paid"),
    Source.SHARE: N_("Share of bills"),
    Source.LENT: N_("Lent"),
    Source.BORROWED: N_("Borrowed"),
    Source.REPAID: N_("Repayments made"),
    Source.RECEIVED: N_("Repayments received"),
    Source.FORGIVEN: N_("Forgiven"),
    Source.CONVERTED: N_("Converted"),
    Source.MADE_DUE: N_("Turned into due payments"),
}


def why(group: Group, found: Explanation, page: Page) -> Reply:
    member, text = found.member, []
    if not found.sources:
        return Reply(_("No entry has moved the balance of {name}.", name=group.name(member)))
    for currency, sources in sorted(found.sources.items()):
        balance = Money(sources.total(), currency)
        text += [
            bold(balances.standing(group, group.name(member), balance)),
            *(
                Markup("{}: {}").format(_(label), signed(group, Money(amount, currency)))
                for source, label in _SOURCES.items()
                if (amount := sources[source])
            ),
            Markup(),
            *_entries(group, found, balance),
            Markup(),
        ]
    text += _payments(group, member, found.plans)
    return Reply(lines(*text, page.footer()), [page.buttons(Action.WHY, member)])


def _entries(group: Group, found: Explanation, balance: Money) -> list[Markup]:
    """A page of entries, and one line for all the others, so that every page adds up."""
    own, entries = group.accounts_of(found.member), {each.number: each for each in found.entries}
    shown = statements(reversed(found.entries), own.__contains__).get(balance.currency, Statement())
    text = [(x, headline(group, entries[number], 40)) for number, x in shown.changes.items()]
    if rest := balance.amount - shown.balance:
        text.append((rest, _("all other entries")))
    return [
        Markup("{}  {}").format(signed(group, Money(x, balance.currency)), line) for x, line in text
    ]


def _payments(group: Group, member: int, plans: Mapping[str, KeptPlan]) -> list[Markup]:
    planned = [
        balances.transfer(group, transfer, currency)
        for currency, kept in plans.items()
        for transfer in kept.plan.transfers
        if group.purse(member)[0] in (transfer.payer, transfer.payee)
    ]
    reason = _(
        "The plan goes by balances, not by who borrowed from whom. If A owes B and B owes C, "
        "A can pay C and save a payment. Everyone still pays or gets exactly their balance."
    )
    due = balances.due_section(balances.dues(group, {member}))
    return [bold(_("In the plan")), *planned, reason, *due] if planned else due
