"""Copies of entries for another ledger, or for another currency. The originals never change."""

from collections.abc import Callable, Container, Mapping
from dataclasses import replace
from fractions import Fraction

from core import actions
from core.entries import Due, DueChange, Entry, Kind, Move, with_details
from core.ledger import Ledger
from core.money import MAX_AMOUNT, Money
from core.splits import Bill, Item, Part, Way


class UnfitError(ValueError):
    """An amount has too many decimals for its new currency, or is over the limit there."""


def translated(entry: Entry, member: Callable[[int], int], numbers: Mapping[int, int]) -> Entry:
    """The entry with its members and the entries that it names under new numbers."""

    def optional(old: int | None) -> int | None:
        return None if old is None else member(old)

    def due(old: Due) -> Due:
        return Due(numbers[old.entry], member(old.payer), member(old.payee), old.currency)

    return replace(
        entry,
        postings=tuple(replace(each, member=member(each.member)) for each in entry.postings),
        dues=tuple(DueChange(due(each.due), each.amount) for each in entry.dues),
        moves=tuple(Move(member(m.member), m.out, optional(m.heir)) for m in entry.moves),
        debtor=optional(entry.debtor),
        creditor=optional(entry.creditor),
        bill=entry.bill and translated_bill(entry.bill, member),
        number=numbers[entry.number],
        author=optional(entry.author),
        repeats=entry.repeats and numbers[entry.repeats],
        reverses=tuple(numbers[number] for number in entry.reverses),
        withdraws=tuple(numbers[number] for number in entry.withdraws),
        corrects=entry.corrects and numbers[entry.corrects],
    )


def translated_bill(bill: Bill, member: Callable[[int], int]) -> Bill:
    """The bill with its members under new numbers."""

    def parts(old: tuple[Part, ...]) -> tuple[Part, ...]:
        return tuple(replace(part, member=member(part.member)) for part in old)

    return replace(
        bill,
        payers=parts(bill.payers),
        named=parts(bill.named),
        left_out=bill.left_out and tuple(map(member, bill.left_out)),
        ticked_in=tuple(map(member, bill.ticked_in)),
        ticked_out=tuple(map(member, bill.ticked_out)),
        standing=parts(bill.standing),
        items=tuple(replace(item, parts=parts(item.parts)) for item in bill.items),
    )


def scaled_bill(bill: Bill, scale: Fraction) -> Bill:
    """The bill with every amount in it times `scale`."""

    def items(old: tuple[Item, ...]) -> tuple[Item, ...]:
        return tuple(
            replace(item, amount=scaled(item.amount, scale), parts=_scaled_parts(item.parts, scale))
            for item in old
        )

    return replace(
        bill,
        payers=_scaled_parts(bill.payers, scale),
        named=_scaled_parts(bill.named, scale),
        items=items(bill.items),
        extras=items(bill.extras),
    )


def again(ledger: Ledger, entry: Entry, currency: str, scale: Fraction = Fraction(1)) -> Entry:
    """A debt, expense, repayment or forgiveness worked out anew, its amounts times `scale`."""
    assert entry.money is not None
    money = Money(scaled(entry.money.amount, scale), currency)
    if entry.bill is not None:
        fresh = actions.expense(ledger, money, scaled_bill(entry.bill, scale))
    else:
        assert entry.debtor is not None and entry.creditor is not None
        action = {
            Kind.DEBT: actions.debt,
            Kind.REPAYMENT: actions.repayment,
            Kind.FORGIVENESS: actions.forgiveness,
        }[entry.kind]
        fresh = action(ledger, entry.debtor, entry.creditor, money)
    return with_details(fresh, entry)


def _scaled_parts(parts: tuple[Part, ...], scale: Fraction) -> tuple[Part, ...]:
    return tuple(
        replace(part, figure=scaled(part.figure, scale)) if part.is_sum else part for part in parts
    )


def scaled(amount: int, scale: Fraction) -> int:
    if (amount * scale).denominator > 1 or abs(amount * scale) > MAX_AMOUNT:
        raise UnfitError
    return int(amount * scale)


def swapped(entry: Entry, old: Container[int], new: int | None) -> Entry:
    """The terms of a debt or a bill with someone else, or nobody, in place of the `old` accounts.

    Whoever has a part already keeps that one, and takes on any amount that was the other's own.
    With nobody to take them on, such amounts and items go out of the bill, and of its total.
    """
    if (bill := entry.bill) is None:
        debtor, creditor = (new if each in old else each for each in (entry.debtor, entry.creditor))
        return replace(entry, debtor=debtor, creditor=creditor)
    if new is None:
        entry = _less_own(entry, old)
        bill = entry.bill or bill
    items = tuple(replace(item, parts=_handed(item.parts, old, new)) for item in bill.items)
    payers, sharers = _handed(bill.payers, old, new), _handed(bill.sharers, old, new)
    return replace(
        entry,
        bill=Bill(payers, sharers, items=items, extras=bill.extras, even_weight=bill.even_weight),
    )


def _handed(parts: tuple[Part, ...], old: Container[int], new: int | None) -> tuple[Part, ...]:
    kept = {part.member: part for part in parts if part.member not in old}
    for gone in (part for part in parts if part.member in old):
        if new is None:
            break
        own = kept.get(new)
        if own is None or (own == Part(new) and gone.way is Way.EXTRA):
            kept[new] = replace(gone, member=new)
        elif own == Part(new) and gone.way is Way.EXACT:
            kept[new] = Part(new, Way.EXTRA, gone.figure)
        elif (own.is_sum and gone.is_sum) or own.way is gone.way is Way.PERCENT:
            kept[new] = replace(own, figure=own.figure + gone.figure)
    return tuple(kept.values())


def _less_own(entry: Entry, old: Container[int]) -> Entry:
    """Tip, tax and discounts shrink in proportion."""
    assert entry.bill and entry.money
    bill, total = entry.bill, entry.money.amount

    def own(parts: tuple[Part, ...]) -> int:
        return sum(part.figure for part in parts if part.member in old and part.is_sum)

    items = tuple(
        replace(item, amount=item.amount - own(item.parts))
        for item in bill.items
        if not (item.parts and all(part.member in old for part in item.parts))
    )
    if bill.items:
        scale = Fraction(sum(e.amount for e in items), sum(e.amount for e in bill.items) or 1)
    else:
        scale = 1 - Fraction(own(bill.sharers), abs(total) or 1)
    if scale == 1:
        return entry
    extras = tuple(replace(each, amount=round(each.amount * scale)) for each in bill.extras)
    smaller = replace(bill, items=items, extras=extras)
    amount = round(total * scale)
    if bill.items and not bill.gap(total):  # so that the lines still add up
        amount = sum(each.amount for each in (*items, *extras)) * (1 if total > 0 else -1)
    return replace(entry, bill=smaller, money=replace(entry.money, amount=amount), original=None)
