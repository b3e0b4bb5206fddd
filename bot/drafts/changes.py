"""Every way in which a draft can change. Each is a pure function from a draft to a draft.

`/edit`, an edited message, the form, a tick, a receipt and a relabel only choose which of these to
apply. None of them does any arithmetic of its own, so the same change always comes to the same.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.drafts import percentages
from bot.drafts.draft import Draft
from core import rewriting
from core.money import Money
from core.splits import (
    FIGURE_SCALE,
    Bill,
    Item,
    MismatchError,
    NobodyError,
    Part,
    Way,
    exact_shares,
    in_proportion,
    round_fairly,
)

# The price


def with_total(draft: Draft, amount: int) -> Draft:
    """People's own sums stay, and those with a weight share what is left.

    The $33 of `33 USD = 30` says nothing about another total, so it goes.
    """
    return draft if amount == draft.amount else replace(draft, amount=amount, original=None)


def raised_by(draft: Draft, change: int) -> Draft:
    """A bill grows by so much, and so does a refund."""
    total = draft.money.amount
    return with_total(draft, total - change if total < 0 else total + change)


def relabelled(draft: Draft, currency: str, scale: Fraction) -> Draft:
    """The same figures in another currency: €12 becomes ¥12.

    `scale` is how many minor units of the new currency stand for one of the old. It raises
    `UnfitError` if an amount can't be written there, as €12.50 can't in yen.
    """
    return replace(
        draft,
        currency=currency,
        amount=draft.amount and rewriting.scaled(draft.amount, scale),
        bill=draft.bill and rewriting.scaled_bill(draft.bill, scale),
    )


def in_currency(draft: Draft, currency: str, scale: Fraction) -> Draft:
    """Like `relabelled`, for a currency that someone has named for this one entry.

    It is then no longer assumed, so a later relabel of the group leaves it alone. Percentages are
    rounded anew: 10% of 85 is €8.50, and ¥9.
    """
    is_sum = draft.bill and draft.bill.items and not draft.bill.gap(draft.money.amount)
    if is_sum and scale != 1:
        bill = rewriting.scaled_bill(percentages.pending(draft.terms), scale)
        new = itemised(replace(draft, currency=currency, bill=bill), bill.items, bill.extras)
    else:
        new = relabelled(draft, currency, scale)
    original = draft.original if currency == draft.currency else None
    return replace(new, original=original, assumed_currency=False)


def as_charged(draft: Draft, charged: Money) -> Draft:
    """What a card was charged in another currency. Each item costs its part, extras and all."""
    prices = dict(enumerate(item.amount for item in draft.terms.items))
    prices = round_fairly(in_proportion(charged.amount, prices), {})
    items = tuple(replace(item, amount=prices[n]) for n, item in enumerate(draft.terms.items))
    return replace(
        _with_terms(draft, items=items, extras=()),
        amount=charged.amount,
        currency=charged.currency,
        original=None if draft.assumed_currency else draft.money,
        assumed_currency=False,
    )


# Items and extras


def itemised(draft: Draft, items: Iterable[Item], extras: Iterable[Item], total: int = 0) -> Draft:
    """These lines, with percentages that follow them. Without a `total`, it is their sum."""
    lined = replace(draft.terms, items=tuple(items), extras=tuple(extras))
    bill = percentages.following(lined, draft.terms)
    if _sum(bill.items) <= 0 or not (total or _sum_of_lines(bill) > 0):
        raise _nothing_left()
    sign = -1 if draft.money.amount < 0 else 1
    return with_total(replace(draft, bill=bill), total or sign * _sum_of_lines(bill))


def with_lines(draft: Draft, items: Iterable[Item], extras: Iterable[Item]) -> Draft:
    """The total moves by as much as the lines do."""
    new, gap = itemised(draft, items, extras), draft.terms.gap(draft.money.amount)
    if abs(new.money.amount) + gap <= 0:
        raise _nothing_left()
    return with_total(replace(draft, bill=new.bill), raised_by(new, gap).money.amount)


def with_items(draft: Draft, items: Iterable[Item]) -> Draft:
    return with_lines(draft, items, draft.terms.extras)


def with_extras(draft: Draft, extras: Iterable[Item]) -> Draft:
    return with_lines(draft, draft.terms.items, extras)


def without_lines(draft: Draft) -> Draft:
    """The total stays."""
    return _with_terms(draft, items=(), extras=())


def repriced(item: Item, amount: int) -> Item:
    """People's own sums stay, unless they no longer make the price."""
    if _add_up(amount, item.parts):
        return replace(item, amount=amount, percent=None)
    return resized(item, amount)


def resized(item: Item, amount: int) -> Item:
    """People's own sums grow or shrink with the price."""
    new = replace(item, amount=amount, percent=None)
    if not any(part.is_sum for part in item.parts):
        return new
    had = round_fairly(exact_shares(abs(item.amount), item.parts), {})
    sums = round_fairly(in_proportion(abs(amount), had), {})
    return replace(new, parts=tuple(Part(member, Way.EXACT, x) for member, x in sums.items()))


def had_by(item: Item, parts: Iterable[Part]) -> Item:
    """Its price stays, so a discount of 10% that goes to other people becomes a plain sum."""
    parts = tuple(parts)
    return item if parts == item.parts else replace(item, parts=parts, percent=None)


# People


def between(draft: Draft, debtor: int, creditor: int) -> Draft:
    return replace(draft, debtor=debtor, creditor=creditor)


def paid_by(draft: Draft, payers: Iterable[Part]) -> Draft:
    return _with_terms(draft, payers=tuple(payers))


def ticked(draft: Draft, accounts: Sequence[int], *, is_in: bool) -> Draft:
    """One person in or out, and all else as it was. A bill for everyone stays one.

    `accounts` are their own, and those of the guests whom they have taken over.
    """
    bill = draft.terms
    own = {*(part.member for part in bill.named), *bill.ticked_in}.intersection(accounts)
    if not is_in:
        return _with_terms(draft, ticked_out=tuple(sorted({*bill.ticked_out, *own})))
    return _with_terms(
        draft,
        ticked_in=bill.ticked_in if own else (*bill.ticked_in, accounts[0]),
        ticked_out=tuple(each for each in bill.ticked_out if each not in own),
    )


def shared_as(draft: Draft, parts: Iterable[Part], left_out: tuple[int, ...] | None) -> Draft:
    """These share it, on these terms. With `left_out`, they are everyone but those."""
    named = tuple(sorted(parts, key=lambda part: part.member))
    return _with_terms(draft, named=named, left_out=left_out, ticked_in=(), ticked_out=())


def shared_evenly(draft: Draft, members: Iterable[int], left_out: tuple[int, ...] | None) -> Draft:
    """By their standing weights."""
    draft = _with_terms(draft, even_weight=FIGURE_SCALE)
    return shared_as(draft, map(draft.terms.even_part, members), left_out)


def with_shares(draft: Draft, parts: Sequence[Part], accounts: Collection[int]) -> Draft:
    """These people's terms, in place of those that their `accounts` had. Any items go.

    A typed weight is meant beside an ordinary share of 1. So standing weights give way to it, and
    so do an imported bill's amounts. What was typed for the others stays.
    """
    bill = draft.terms
    others = [part for part in bill.sharers if part.member not in accounts]
    if any(part.way is Way.WEIGHT for part in parts):
        others = [each if _is_typed(bill, each) else Part(each.member) for each in others]
        draft = _with_terms(draft, even_weight=FIGURE_SCALE)
    return shared_as(without_lines(draft), [*others, *parts], draft.terms.left_out)


def off_the_items(draft: Draft, accounts: Collection[int]) -> Draft:
    """An item that is left with nobody is for those who share the bill."""
    items = (
        had_by(item, (part for part in item.parts if part.member not in accounts))
        for item in draft.terms.items
    )
    return _with_terms(draft, items=tuple(items))


def spreading(draft: Draft, gone: Collection[Item]) -> Draft:
    """These items go and the total stays, so their price is borne in proportion, as a tip is."""
    return _with_terms(draft, items=tuple(each for each in draft.terms.items if each not in gone))


def _with_terms(draft: Draft, **terms: Any) -> Draft:
    return replace(draft, bill=replace(draft.terms, **terms))


def _is_typed(bill: Bill, part: Part) -> bool:
    is_own_weight = bill.even_weight == FIGURE_SCALE and part != bill.even_part(part.member)
    return is_own_weight or part.way is not Way.WEIGHT


def _nothing_left() -> Misread:
    return Misread(_("The items come to nothing, or less."))


def _sum_of_lines(bill: Bill) -> int:
    return _sum(bill.items) + _sum(bill.extras)


def _sum(lines: Iterable[Item]) -> int:
    return sum(each.amount for each in lines)


def _add_up(total: int, parts: Iterable[Part]) -> bool:
    try:
        return bool(exact_shares(total, parts))
    except (NobodyError, MismatchError):
        return False
