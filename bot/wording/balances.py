"""Saying who owes and who is owed."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import partial

from markupsafe import Markup

from bot.basics.i18n import N_, _
from bot.conversation.replies import Reply
from bot.groups.group import Group
from bot.operations.estimates import Worth
from bot.wording.layout import bold, lines, listed, mention, names, some
from bot.wording.money import money, signed
from core import Transfer
from core.money import Money


def standing(group: Group, name: str, position: Money, *, is_square: bool) -> Markup:
    """At zero in one currency, someone may still have payments to make or to receive."""
    amount = money(group, Money(abs(position.amount), position.currency))
    if position.amount > 0:
        return _("{name} is owed {amount}", name=name, amount=amount)
    if position.amount < 0:
        return _("{name} owes {amount}", name=name, amount=amount)
    if is_square:
        return _("{name} is square", name=name)
    return _("{name} is at {amount}", name=name, amount=amount)


def standings(group: Group, members: Iterable[int], currency: str) -> list[Markup]:
    members, positions = list(members), group.ledger.positions(currency)
    unsettled = group.ledger.unsettled() if set(members) - positions.keys() else positions.keys()
    return [
        standing(
            group, group.name(m), Money(positions.get(m, 0), currency), is_square=m not in unsettled
        )
        for m in members
    ]


def purse_name(group: Group, member: int) -> str:
    return " & ".join(map(group.name, group.purse(member)))


def transfer(group: Group, payment: Transfer, currency: str) -> Markup:
    amount = money(group, Money(payment.amount, currency))
    pair = payment.payer, payment.payee
    name = group.name if payment.payee in group.purse(payment.payer) else partial(purse_name, group)
    return Markup("{} → {} {}").format(*map(name, pair), amount)


def together(group: Group, couples: Collection[Sequence[int]]) -> list[Markup]:
    """What each couple has to pay or to get as one purse."""
    if not couples:
        return []
    text, nets = [], group.ledger.nets()
    with_dues = {m for each in group.due_payments().values() for m in (each.payer, each.payee)}
    for couple in couples:
        net = Counter[str]()
        for member in couple:
            net.update(nets.get(member, {}))
        amounts = listed(signed(group, Money(x, code)) for code, x in sorted(net.items()) if x)
        if net:
            is_due = with_dues.intersection(couple)
            amounts = amounts or (money(group, Money(0, min(net))) if is_due else _("square"))
            name = purse_name(group, couple[0])
            text.append(_("{names} together: {amounts}", names=name, amounts=amounts))
    return text


def roughly(group: Group, members: Iterable[int], worth: Worth) -> list[Markup]:
    """Each one's position in the group's currency, as far as the rates go."""
    everyones = group.ledger.nets() if worth else {}
    nets = {member: everyones[member] for member in members if member in everyones}
    held = {code for net in nets.values() for code in net}
    if len(held & worth.keys()) < 2:
        return []
    totals = {
        member: round(sum(amount * worth.get(code, 0) for code, amount in net.items()))
        for member, net in nets.items()
    }
    title = bold(_("In all, roughly"))
    if unknown := sorted(held - worth.keys()):
        title = _("{title}, without {codes}", title=title, codes=some(unknown))
    return [
        title,
        *(
            Markup("{} ≈ {}").format(
                group.name(member), signed(group, Money(total, group.currency))
            )
            for member, total in sorted(totals.items(), key=lambda each: -each[1])
        ),
    ]


def dues(group: Group, members: set[int] | None = None) -> list[Markup]:
    """The due payments, or those that concern any of these members."""
    return [
        transfer(group, payment, due.currency)
        for due, payment in group.due_payments(members).items()
    ]


def due_section(payments: Sequence[Markup]) -> list[Markup]:
    return [bold(_("Due payments")), *payments] if payments else []


def overview(group: Group) -> Markup:
    """Positions, which count the due payments that are listed below them."""
    ledger, text = group.ledger, []
    currencies = ledger.open_currencies()
    if not currencies:
        return _("All square: nobody owes anything.")
    held, nets, unsettled = ledger.all_balances(), ledger.nets(), ledger.unsettled()
    by_currency = {code: dict.fromkeys(held.get(code, ()), 0) for code in currencies}
    for member, net in nets.items():
        for code, amount in net.items():
            by_currency[code][member] = amount
    for code, positions in by_currency.items():
        title = _("Balances") if len(currencies) == 1 else _("Balances in {code}", code=code)
        text.append(bold(title))
        for member, amount in sorted(positions.items(), key=lambda each: -each[1]):
            text.append(standing(group, group.name(member), Money(amount, code), is_square=False))
    if square := {member.id for member in group.present()} - unsettled:
        text.append(_("Square: {names}", names=names(group, sorted(square))))
    couples = [(first, second) for second, first in group.purses().items()]
    payments = dues(group)
    included = [bold(_("Of that, due payments")), *payments] if payments else []
    return lines(*text, *together(group, couples), *included)


def position(group: Group, member: int) -> list[Markup]:
    """Where one member stands, and the due payments that are part of it."""
    net = group.ledger.net_of(member) or {group.currency: 0}
    name, is_square = group.name(member), member not in group.ledger.unsettled()
    own = [standing(group, name, Money(x, code), is_square=is_square) for code, x in net.items()]
    own += together(group, [couple] if (couple := group.purse(member))[1:] else [])
    return own + [_("Due: {payment}", payment=payment) for payment in dues(group, {member})]


def across(positions: Sequence[tuple[Group, int]]) -> Reply:
    if not positions:
        return Reply(_("You are in none of my groups yet. Add me to a group and send /join there."))
    text: list[str] = []
    totals: dict[str, tuple[Group, int]] = {}
    for group, member in positions:
        text += [bold(group.preferences.title or str(group.chat_id)), *position(group, member), ""]
        for currency, amount in group.ledger.net_of(member).items():
            totals[currency] = group, totals.get(currency, (group, 0))[1] + amount
    if len(positions) > 1 and totals:
        name = positions[0][0].members[positions[0][1]].name
        text.append(bold(_("In all")))
        text += [
            standing(group, name, Money(x, code), is_square=False)
            for code, (group, x) in sorted(totals.items())
        ]
    return Reply(lines(*text))


def reminder(group: Group) -> Reply:
    owing = (
        _(
            N_("{name} together owe {amount}")
            if group.purse(member)[1:]
            else "{name} owes {amount}",
            name=Markup(" &amp; ").join(mention(group, each) for each in group.purse(member)),
            amount=listed(money(group, m) for m in owed),
        )
        for member, owed in group.debts().items()
    )
    return Reply(lines(bold(_("A friendly reminder")), *owing, _("/settle shows whom to pay.")))
