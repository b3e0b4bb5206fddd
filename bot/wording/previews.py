"""Spelling out a draft in a few words, for the button that saves it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import attrgetter

from markupsafe import Markup

from bot.basics.i18n import _
from bot.basics.text import clip
from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.operations import previewing
from bot.wording.entries import between
from bot.wording.layout import listed, some
from bot.wording.money import day, money, rate, share
from core import splits
from core.entries import Kind, Posting
from core.money import Money
from core.splits import Bill, Part

_PAID, _SHARE = attrgetter("paid"), attrgetter("share")
_Side = Callable[[Posting], int]


def label(group: Group, drafts: Sequence[Draft], old: Draft | None = None) -> Markup:
    """With the note and the date only where they differ from those of `old`."""
    parts = [_spelt(group, draft) + _reworded(draft, old or draft) for draft in drafts]
    text = Markup("\n" if parts[2:] else "; ").join(parts)  # no line may outgrow a message
    guests = {each.name: None for draft in drafts for each in draft.newcomers if each.is_guest}
    if not guests:
        return text
    return Markup("{}: {}").format(_("Add {name} as a guest", name=listed(guests)), text)


def sentence(group: Group, draft: Draft, me: int) -> Markup:
    """A bill's terms from its author's side, as in "I paid, everyone shares"."""
    if (bill := draft.bill) is None:
        return Markup()
    payers, sharers = ([part.member for part in side] for side in (bill.payers, bill.sharers))
    named = partial(_names, group, draft)
    paid = _("I paid") if payers == [me] else _("Paid by {names}", names=named(payers) or "…")
    if bill.items:
        shared = _("split by items")
    elif any(part != bill.even_part(part.member) for part in bill.sharers):
        shared = _("uneven shares")
    elif bill.left_out == () and not bill.ticked_out:
        shared = _("everyone shares")
    else:
        shared = _("shared by {names}", names=named(sharers) or "…")
    return listed([paid, shared])


def _reworded(draft: Draft, old: Draft) -> Markup:
    note = (
        Markup(": {}").format(clip(draft.note, 40) or "—") if draft.note != old.note else Markup()
    )
    return note + (f" · {day(draft.day)}" if draft.day and draft.day != old.day else "")


def _names(group: Group, draft: Draft, members: Sequence[int]) -> Markup:
    return some([_name(group, draft, member) for member in members])


def _spelt(group: Group, draft: Draft) -> Markup:
    if draft.kind is Kind.CONVERSION:
        worth = rate(draft.rate) if draft.rate else "…"
        return Markup("1 {} = {} {}").format(draft.source, worth, draft.currency)
    amount = Markup("…") if draft.amount is None else _size(group, draft, draft.amount)
    if draft.bill is None:
        debtor, creditor = (_name(group, draft, each) for each in draft.pair)
        return between(draft.kind, debtor, creditor, amount)
    values = {"names": _side(group, draft, draft.bill.payers, _PAID), "amount": amount}
    refunded = draft.money.amount < 0
    paid = (
        _("{names} got a refund of {amount}", **values)
        if refunded
        else _("{names} paid {amount}", **values)
    )
    text = Markup("{} {}").format(paid, _sharers(group, draft, draft.bill))
    lines = (*draft.bill.items, *draft.bill.extras)
    if lines and (gap := abs(draft.money.amount) - sum(each.amount for each in lines)):
        return _("Spread the {gap} difference: {bill}", gap=_size(group, draft, gap), bill=text)
    return text


def _sharers(group: Group, draft: Draft, bill: Bill) -> Markup:
    if any(item.parts for item in bill.items):
        members = splits.bill_shares(draft.money.amount, bill)
        return _("for {names}", names=_figures(group, draft, members, _SHARE))
    is_even = all(part == Part(part.member) for part in bill.sharers)
    gone = {part.member for part in bill.sharers if part.member > 0}
    gone -= {member.id for member in group.present()}  # so that "all" would not say who
    if gone or not is_even or bill.left_out is None or bill.ticked_in or bill.ticked_out:
        return _("for {names}", names=_side(group, draft, bill.sharers, _SHARE))
    if bill.left_out:
        return _("without {names}", names=some([_name(group, draft, m) for m in bill.left_out]))
    return _("for all {count}", count=len(bill.sharers))


def _side(group: Group, draft: Draft, parts: Sequence[Part], side: _Side) -> Markup:
    """Those who pay or share, and how much each if it is not the same for all."""
    members = sorted((part.member for part in parts), key=lambda each: each < 0)  # newcomers last
    if all(part == Part(part.member) for part in parts) or not draft.adds_up:
        return _names(group, draft, members)
    return _figures(group, draft, members, side)


def _figures(group: Group, draft: Draft, members: Iterable[int], side: _Side) -> Markup:
    amounts = {each.member: side(each) for each in previewing.postings(group, draft)}
    return some(
        [
            Markup("{} {}").format(_name(group, draft, member), share(group, amount, draft.money))
            for member in members
            if (amount := amounts.get(member))
        ]
    )


def _name(group: Group, draft: Draft, member: int) -> str:
    return draft.newcomers[-member - 1].name if member < 0 else group.name(member)


def _size(group: Group, draft: Draft, amount: int) -> Markup:
    return money(group, Money(abs(amount), draft.currency))
