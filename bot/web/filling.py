"""From a draft to the fields of the expense form. `reading` goes the other way."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal

from babel.numbers import get_decimal_symbol

from bot.drafts import Draft
from bot.groups.group import Group
from bot.i18n import locale
from bot.wording.money import major_units
from core import splits
from core.money import Money
from core.splits import FIGURE_SCALE, Bill, Exact, Part, Way

Fields = dict[str, str]
SEVERAL = "several"
_LAST_TAG = re.compile(r"(?:^| )#([^\W\d]\w*)$")


def fields_of(group: Group, draft: Draft) -> Fields:
    tag = _LAST_TAG.search(draft.note)
    fields = {
        "kind": draft.kind.value,
        "amount": _typed(group, draft, draft.amount) if draft.amount else "",
        "note": draft.note[: tag.start()] if tag else draft.note,
        "category": tag[1] if tag else "",
        "currency": draft.currency,
        "day": str(draft.day or group.today),
    }
    if draft.bill is None:
        debtor, creditor = map(group.ledger.owner, draft.pair)
        return fields | {"debtor": str(debtor), "creditor": str(creditor)}
    bill = draft.bill
    return (
        fields
        | _payers(group, draft, bill)
        | _sharers(group, draft, bill)
        | _items(group, draft, bill)
    )


def _payers(group: Group, draft: Draft, bill: Bill) -> Fields:
    if len(bill.payers) == 1:
        return {"payer": str(group.ledger.owner(bill.payers[0].member))}
    paid = _in_money(group, draft, splits.exact_shares(draft.money.amount, bill.payers))
    return {"payer": SEVERAL} | {f"paid-{member}": text for member, text in paid.items()}


def _sharers(group: Group, draft: Draft, bill: Bill) -> Fields:
    """Terms that mix several ways are shown as the amounts that they come to."""
    owner, parts = group.ledger.owner, bill.sharers
    ways = {part.way for part in parts if part != bill.even_part(part.member)}
    if bill.items or not ways:
        mode, figures = "items" if bill.items else "even", {}
    elif ways == {Way.WEIGHT}:
        mode, figures = "weights", {owner(each.member): _figure(each) for each in parts}
    elif ways == {Way.PERCENT}:
        mode, figures = "percent", {owner(p.member): _figure(p) for p in parts if p.way in ways}
    elif ways == {Way.EXACT}:
        exact = {each.member: each.figure for each in parts if each.way in ways}
        mode, figures = "amounts", _in_money(group, draft, exact)
    else:
        mode, figures = (
            "amounts",
            _in_money(group, draft, splits.bill_shares(draft.money.amount, bill)),
        )
    ticks = {f"in-{owner(part.member)}": "on" for part in parts}
    return {"mode": mode} | ticks | {f"{mode}-{member}": text for member, text in figures.items()}


def _items(group: Group, draft: Draft, bill: Bill) -> Fields:
    fields: Fields = {}
    for row, item in enumerate(bill.items):
        fields |= {
            f"item-{row}-name": item.name,
            f"item-{row}-price": _typed(group, draft, item.amount),
        }
        fields |= {f"item-{row}-for-{group.ledger.owner(part.member)}": "on" for part in item.parts}
    for name, sign in (("tip", 1), ("discount", -1)):
        if total := sum(max(sign * each.amount, 0) for each in bill.extras):
            fields[name] = _typed(group, draft, total)
    is_sum = draft.amount == sum(each.amount for each in (*bill.items, *bill.extras))
    return fields | ({"amount": ""} if bill.items and is_sum else {})


def _in_money(group: Group, draft: Draft, exact: Mapping[int, Exact]) -> dict[int, str]:
    totals = Counter[int]()
    for member, amount in splits.round_fairly(exact, {}).items():
        totals[group.ledger.owner(member)] += abs(amount)
    return {member: _typed(group, draft, amount) for member, amount in totals.items()}


def _typed(group: Group, draft: Draft, amount: int) -> str:
    """As it can be typed back. Three decimals could pass for thousands, so they get a fourth."""
    text = f"{major_units(group, Money(amount, draft.currency)):f}"
    return _local(text + "0" * (group.exponent(draft.currency) == 3))


def _figure(part: Part) -> str:
    return _local(f"{(Decimal(part.figure) / FIGURE_SCALE).normalize():f}")


def _local(number: str) -> str:
    return number.replace(".", get_decimal_symbol(locale()))
