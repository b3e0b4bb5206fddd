"""From a draft to the fields of the expense form. `reading` goes the other way."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal

from babel.numbers import get_decimal_symbol

from bot.basics.i18n import _, locale, plain
from bot.drafts.draft import Draft
from bot.grammar.engine.roster import Roster
from bot.groups.group import Group
from bot.wording.money import major_units
from core import splits
from core.money import Money
from core.splits import FIGURE_SCALE, Bill, Item, Way

Fields = dict[str, str]
SEVERAL = "several"
EXTRAS = ("tip", "tax", "discount")
_LAST_TAG = re.compile(r"(?:^| )#([^\W\d]\w*)$")


def fields_of(group: Group, roster: Roster, draft: Draft) -> Fields:
    """A guest's part is shown as that of whoever has taken them over, or is about to."""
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
        debtor, creditor = map(roster.owner, draft.pair)
        return fields | {"debtor": str(debtor), "creditor": str(creditor)}
    return (
        fields
        | _payers(group, roster, draft, draft.bill)
        | _sharers(group, roster, draft, draft.bill)
        | _items(group, roster, draft, draft.bill)
    )


def _payers(group: Group, roster: Roster, draft: Draft, bill: Bill) -> Fields:
    if len(bill.payers) == 1:
        return {"payer": str(roster.owner(bill.payers[0].member))}
    paid = splits.round_fairly(splits.exact_shares(draft.money.amount, bill.payers), {})
    return {"payer": SEVERAL} | {
        f"paid-{member}": _typed(group, draft, amount)
        for member, amount in _by_owner(roster, paid).items()
    }


def _sharers(group: Group, roster: Roster, draft: Draft, bill: Bill) -> Fields:
    """Terms that mix several ways are shown as the amounts that they come to."""
    ways = {part.way for part in bill.sharers if part != bill.even_part(part.member)}

    def figures(way: Way) -> Counter[int]:
        return _by_owner(roster, {e.member: e.figure for e in bill.sharers if e.way is way})

    weights = {f"weights-{m}": _figure(x) for m, x in figures(Way.WEIGHT).items()}
    fields = {f"in-{roster.owner(part.member)}": "on" for part in bill.sharers}
    fields |= {name: text for name, text in weights.items() if text != "1"}
    if bill.items or not ways:
        return fields | {"mode": "items" if bill.items else "even"}
    if ways == {Way.WEIGHT}:
        return fields | {"mode": "weights"} | weights
    if ways == {Way.PERCENT}:
        percent = {f"percent-{m}": _figure(x) for m, x in figures(Way.PERCENT).items()}
        return fields | {"mode": "percent"} | percent
    sums = figures(Way.EXACT)
    if ways != {Way.EXACT}:
        exact = splits.bill_shares(draft.money.amount, bill)
        sums = _by_owner(roster, splits.round_fairly(exact, {}))
    typed = {f"amounts-{member}": _typed(group, draft, x) for member, x in sums.items()}
    return fields | {"mode": "amounts"} | typed


def _items(group: Group, roster: Roster, draft: Draft, bill: Bill) -> Fields:
    fields: Fields = {}
    for row, item in enumerate(bill.items):
        fields |= {
            f"item-{row}-name": item.name,
            f"item-{row}-price": _typed(group, draft, item.amount),
        }
        fields |= {f"item-{row}-for-{roster.owner(part.member)}": "on" for part in item.parts}
    for name in EXTRAS:
        if total := sum(abs(each.amount) for each in extras_in(name, bill)):
            fields[name] = _typed(group, draft, total)
    is_sum = draft.amount == sum(each.amount for each in (*bill.items, *bill.extras))
    return fields | ({"amount": ""} if bill.items and is_sum else {})


def extras_in(field: str, bill: Bill) -> list[Item]:
    """Those that the field stands for. "Tip" has whatever is added, and is no tax."""

    def field_of(extra: Item) -> str:
        is_tax = extra.name.casefold() in ("tax", plain(_("tax")).casefold())
        return "discount" if extra.amount < 0 else "tax" if is_tax else "tip"

    return [each for each in bill.extras if field_of(each) == field]


def _by_owner(roster: Roster, figures: Mapping[int, int]) -> Counter[int]:
    totals = Counter[int]()
    for member, figure in figures.items():
        totals[roster.owner(member)] += abs(figure)
    return totals


def _typed(group: Group, draft: Draft, amount: int) -> str:
    """As it can be typed back. Three decimals could pass for thousands, so they get a fourth."""
    text = f"{major_units(group, Money(amount, draft.currency)):f}"
    return _local(text + "0" * (group.exponent(draft.currency) == 3))


def _figure(scaled: int) -> str:
    return _local(f"{(Decimal(scaled) / FIGURE_SCALE).normalize():f}")


def _local(number: str) -> str:
    return number.replace(".", get_decimal_symbol(locale()))
