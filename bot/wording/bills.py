"""Saying who bears a bill: in a line, and in full."""

from collections import Counter
from collections.abc import Iterable

from markupsafe import Markup

from bot.basics.i18n import _
from bot.conversation.replies import Action, Keyboard, Press
from bot.groups.group import Group
from bot.wording import balances
from bot.wording.layout import listed, names, rows, some
from bot.wording.money import money, share, signed
from core.entries import Entry
from core.money import Money
from core.splits import Bill, Item

MAX_TICKS = 80  # Telegram takes about 100 buttons


def summary(group: Group, entry: Entry) -> list[Markup]:
    """Who has which share, and where that leaves whoever paid."""
    assert entry.money is not None
    payers = dict.fromkeys(group.ledger.owner(each.member) for each in entry.postings if each.paid)
    now = some(balances.standings(group, payers, entry.money.currency))
    return [*_payments(group, entry), shared(group, entry), _("Now {standings}.", standings=now)]


def shared(group: Group, entry: Entry) -> Markup:
    assert entry.money is not None
    shares = shares_of(group, entry).items()
    return spelt(group, [(group.name(member), x) for member, x in shares], entry.money)


def spelt(group: Group, shares: Iterable[tuple[str, int]], total: Money) -> Markup:
    """Shares that differ only by an odd unit are said once."""
    own = [(name, amount) for name, amount in shares if amount]
    sizes = sorted({amount for _name, amount in own}, key=abs)
    if len(own) < 2 or max(sizes) - min(sizes) > 1:
        each_one = [Markup("{} {}").format(name, share(group, x, total)) for name, x in own]
        return _("Shares: {shares}", shares=some(each_one))
    amount = Markup("–").join(share(group, each, total) for each in sizes)
    return _("{amount} each: {names}", amount=amount, names=some([name for name, _amount in own]))


def in_full(group: Group, entry: Entry) -> list[Markup]:
    assert entry.money is not None
    currency = entry.money.currency
    now = group.ledger.positions(currency)
    return _payments(group, entry) + [
        _(
            "{name}: share {share}, balance {balance}",
            name=group.name(member),
            share=money(group, Money(amount, currency)),
            balance=signed(group, Money(now.get(member, 0), currency)),
        )
        for member, amount in shares_of(group, entry).items()
    ]


def items(group: Group, entry: Entry) -> list[Markup]:
    """With whatever the total adds to them, so that the lines add up."""
    if not (entry.bill and entry.bill.items and entry.money):
        return []
    bill, currency = entry.bill, entry.money.currency
    text = [
        Markup("• {} {}: {}")
        .format(
            item.name,
            money(group, Money(item.amount, currency)),
            names(group, (part.member for part in item.parts)) or _("everyone"),
        )
        .replace("•  ", "• ")
        for item in bill.items
    ]
    extras = extras_of(bill, entry.money.amount)
    spread = (
        Markup("{} {}").format(e.name, signed(group, Money(e.amount, currency))).strip()
        for e in extras
    )
    return [*text, *([_("In proportion: {extras}", extras=listed(spread))] if extras else [])]


def extras_of(bill: Bill, total: int) -> list[Item]:
    gap = bill.gap(total)
    return [*bill.extras, *([Item(_("difference"), gap)] if gap else [])]


def ticks(group: Group, entry: Entry) -> Keyboard:
    present = group.present()
    if entry.bill is None or not entry.bill.is_shared or len(present) > MAX_TICKS:
        return []
    sharing = {group.ledger.owner(part.member) for part in entry.bill.sharers}
    buttons = [
        Press(
            Markup("{} {}").format("☑" if member.id in sharing else "☐", group.name(member.id)),
            Action.TICK,
            (entry.first_version, member.id, int(member.id not in sharing)),
        )
        for member in present
    ]
    return rows(buttons, 3)


def shares_of(group: Group, entry: Entry) -> Counter[int]:
    shares = Counter[int]()
    for posting in entry.postings:
        shares[group.ledger.owner(posting.member)] += posting.share
    return shares


def payments_of(group: Group, entry: Entry) -> Counter[int]:
    paid = Counter[int]()
    for posting in entry.postings:
        paid[group.ledger.owner(posting.member)] += posting.paid
    return paid


def _payments(group: Group, entry: Entry) -> list[Markup]:
    """Only if there were several."""
    paid = [
        _(
            "{names} paid {amount}",
            names=group.name(each.member),
            amount=money(group, Money(each.paid, each.currency)),
        )
        for each in entry.postings
        if each.paid
    ]
    return [some(paid)] if paid[1:] else []
