"""Saying what an entry did."""

from markupsafe import Markup

from bot.basics.i18n import _, ngettext
from bot.basics.text import clip
from bot.conversation.replies import Action, Press
from bot.groups.group import Group
from bot.wording import balances
from bot.wording.layout import listed, names
from bot.wording.money import day, full_day, money, rate
from core.entries import Entry, Kind
from core.money import Money

MAX_INLINE_BALANCES = 6


def headline(group: Group, entry: Entry, note_length: int = 400) -> Markup:
    return Markup("#{} {}").format(entry.first_version, gist(group, entry, note_length))


def logged(group: Group, entry: Entry) -> Markup:
    """Under its own place in the ledger, where each version has one."""
    text = Markup("#{} {}").format(entry.number, gist(group, entry, 200))
    if entry.corrects is None:
        return text
    return _("{entry} (a new version of #{number})", entry=text, number=entry.corrects)


def gist(group: Group, entry: Entry, note_length: int) -> Markup:
    text = what(group, entry)
    if entry.original and entry.kind is not Kind.CONVERSION:
        text += Markup(" ({})").format(_size(group, entry.original))
    return text + Markup(": {}").format(clip(entry.note, note_length)) if entry.note else text


def dated(group: Group, entry: Entry) -> Markup:
    """With its day, if it was given one."""
    text = headline(group, entry)
    return Markup("{} · {}").format(text, full_day(entry.day)) if entry.entered else text


def between(kind: Kind, debtor: str, creditor: str, amount: Markup) -> Markup:
    values = {"debtor": debtor, "creditor": creditor, "amount": amount}
    if kind is Kind.DEBT:
        return _("{debtor} owes {creditor} {amount}", **values)
    if kind is Kind.REPAYMENT:
        return _("{debtor} paid {creditor} {amount}", **values)
    return _("{creditor} forgave {debtor} {amount}", **values)


def undo_button(entry: Entry) -> Press:
    """For a message that is about more than this entry."""
    return Press(_("Undo #{number}", number=entry.first_version), Action.UNDO, (entry.number,))


def effects(group: Group, entry: Entry) -> list[Markup]:
    """Where the entry has left those whom it concerns."""
    text = []
    concerned = {group.ledger.owner(posting.member) for posting in entry.postings}
    members = sorted(concerned, key=lambda member: (member != entry.debtor, member))
    if len(members) > MAX_INLINE_BALANCES:
        text.append(_("/balance shows the new balances."))
    elif members:
        currencies = sorted({posting.currency for posting in entry.postings})
        held = [code for code in currencies if group.ledger.positions(code)] or currencies[:1]
        for currency in held:
            standings = listed(balances.standings(group, members, currency))
            text.append(_("Now {standings}.", standings=standings))
    couples = dict.fromkeys(couple for each in members if (couple := group.purse(each))[1:])
    text += balances.together(group, couples) if len(members) <= MAX_INLINE_BALANCES else []
    if entry.dues:
        still = balances.dues(group, set(map(group.ledger.owner, entry.members)))
        text += balances.due_section(still) or [_("Nothing more is due.")]
    return text


def what(group: Group, entry: Entry) -> Markup:
    if entry.kind is Kind.UNDO:
        if len(entry.reverses) == 1:
            return _("undoes #{number}", number=entry.reverses[0])
        return ngettext("undoes {n} entry", "undoes {n} entries", len(entry.reverses))
    if entry.money is None:
        return _membership(group, entry)
    amount = _size(group, entry.money)
    if entry.original and entry.rate:
        return _(
            "{original} became {amount}, at a rate of {rate} ({day})",
            original=money(group, entry.original),
            amount=amount,
            rate=rate(entry.rate),
            day=day(entry.rate.day),
        )
    if entry.debtor is None and entry.kind is Kind.FORGIVENESS:
        return _("{amount} was called even", amount=amount)
    if entry.debtor is None or entry.creditor is None:
        return _spending(group, entry, amount)
    return between(entry.kind, group.name(entry.debtor), group.name(entry.creditor), amount)


def _spending(group: Group, entry: Entry, amount: Markup) -> Markup:
    if entry.kind is Kind.EXPENSE:
        payers = [posting.member for posting in entry.postings if posting.paid]
    else:
        payers = [posting.member for posting in entry.postings if posting.amount > 0]
    if not payers:
        return amount
    who = names(group, payers[:3]) + (", …" if len(payers) > 3 else "")
    if entry.money and entry.money.amount < 0:
        return _("{names} got a refund of {amount}", names=who, amount=amount)
    return _("{names} paid {amount}", names=who, amount=amount)


def _membership(group: Group, entry: Entry) -> Markup:
    if entry.aside:
        return _("makes way for a change that involves a leaver")
    if not entry.moves and all(change.amount < 0 for change in entry.dues):
        return _("The others will settle up later")
    if not entry.moves:  # a merge has dropped it
        return _("settles someone's balance")
    move = entry.moves[0]
    if move.heir:
        guest = group.members[move.member].name
        return _("{name} took over the guest {guest}", name=group.name(move.heir), guest=guest)
    name = group.name(move.member)
    return _("{name} left", name=name) if move.out else _("{name} is back", name=name)


def _size(group: Group, amount: Money) -> Markup:
    return money(group, Money(abs(amount.amount), amount.currency))
