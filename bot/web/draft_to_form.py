"""From a draft to the fields of the expense form. `form_to_draft` goes the other way."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from decimal import Decimal

from babel.numbers import get_decimal_symbol

from bot.basics.i18n import _, locale, plain
from bot.drafts import percentages
from bot.drafts.draft import Draft
from bot.grammar.engine.roster import Roster
from bot.groups.group import Group
from bot.wording.money import major_units
from core import splits
from core.money import Money
from core.splits import FIGURE_SCALE, Bill, Item, Part, Way

Fields = dict[str, str]
SEVERAL = "several"
EDITION = "edition"  # a form that the second release showed lacks this field
EXTRAS = ("tip", "tax", "discount")
_LAST_TAG = re.compile(r"(?:^| )#([^\W\d]\w*)$")


def fields_of(group: Group, roster: Roster, draft: Draft) -> Fields:
    """A guest's part is shown as that of whoever has taken them over, or is about to."""
    tag = _LAST_TAG.search(draft.note)
    fields = {
        EDITION: "3",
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
    """Several payers each have a sum, or pay "the rest" evenly, or both."""
    if len(bill.payers) == 1:
        return {"payer": str(roster.owner(bill.payers[0].member))}
    if all(part.is_sum or part == Part(part.member) for part in bill.payers):
        sums = {part.member: part.figure for part in bill.payers if part.is_sum}
        rest = [part.member for part in bill.payers if part.way is not Way.EXACT]
    else:
        sums, rest = (
            splits.round_fairly(splits.exact_shares(draft.money.amount, bill.payers), {}),
            [],
        )
    paid = {f"paid-{m}": _typed(group, draft, x) for m, x in _by_owner(roster, sums).items()}
    return {"payer": SEVERAL} | paid | {f"rest-{roster.owner(member)}": "on" for member in rest}


def _sharers(group: Group, roster: Roster, draft: Draft, bill: Bill) -> Fields:
    own: dict[int, list[Part]] = defaultdict(list)
    for part in bill.sharers:
        own[roster.owner(part.member)].append(part)
    # Those who are out have the weight that ticking them in would give them.
    weights = {member: bill.even_part(member).figure for member in roster.everyone()}
    weights |= {m: sum(e.figure for e in parts if e.way is Way.WEIGHT) for m, parts in own.items()}
    fields = {f"in-{member}": "on" for member in own}
    fields |= {f"weights-{m}": _figure(x) for m, x in weights.items() if x not in (0, FIGURE_SCALE)}
    ways = {part.way for part in bill.sharers if part != bill.even_part(part.member)}
    if bill.items or not ways:
        return fields | {"mode": "items" if bill.items else "even"}
    if ways == {Way.WEIGHT}:
        return fields | {"mode": "weights"} | {f"weights-{m}": _figure(weights[m]) for m in own}
    mode = "percent" if ways == {Way.PERCENT} else "amounts"
    terms = {f"{mode}-{member}": _terms(group, draft, parts) for member, parts in own.items()}
    return fields | {"mode": mode} | terms


def _terms(group: Group, draft: Draft, parts: list[Part]) -> str:
    """One person's, as in the chat: 20, +6 on top of a share, 25% or 2×. An even share is blank."""
    ways, figure = {part.way for part in parts}, sum(part.figure for part in parts)
    if sums := [part.figure for part in parts if part.is_sum]:
        return ("" if ways == {Way.EXACT} else "+") + _typed(group, draft, sum(sums))
    if all(part == draft.terms.even_part(part.member) for part in parts):
        return ""
    return _figure(figure) + ("%" if Way.PERCENT in ways else "×")


def _items(group: Group, roster: Roster, draft: Draft, bill: Bill) -> Fields:
    fields: Fields = {}
    for row, item in enumerate(bill.items):
        fields |= {
            f"item-{row}-name": item.name,
            f"item-{row}-price": _typed(group, draft, item.amount),
        }
        fields |= {f"item-{row}-for-{roster.owner(part.member)}": "on" for part in item.parts}
    for name in EXTRAS:
        own = extras_in(name, bill)
        if own and all(each.percent for each in own):
            fields[name] = _figure(sum(abs(each.percent or 0) for each in own)) + "%"
        elif total := sum(abs(each.amount) for each in own):
            fields[name] = _typed(group, draft, total)
    return fields | ({"amount": ""} if bill.items and not bill.gap(draft.money.amount) else {})


def extras_in(field: str, bill: Bill) -> list[Item]:
    """The extras that one of the three fields stands for. The tip's has every charge but tax."""

    def field_of(extra: Item) -> str:
        is_tax = percentages.label(extra) in ("tax", plain(_("tax")).casefold())
        return "discount" if extra.amount < 0 else "tax" if is_tax else "tip"

    return [each for each in bill.extras if field_of(each) == field]


def _by_owner(roster: Roster, figures: Mapping[int, int]) -> Counter[int]:
    totals = Counter[int]()
    for member, figure in figures.items():
        totals[roster.owner(member)] += abs(figure)
    return totals


def _typed(group: Group, draft: Draft, amount: int) -> str:
    """An amount as it can be typed back. 1.234 dinars could pass for thousands, so it is 1.2340."""
    text = f"{major_units(group, Money(amount, draft.currency)):f}"
    return _local(text + "0" * (group.exponent(draft.currency) == 3))


def _figure(scaled: int) -> str:
    return _local(f"{(Decimal(scaled) / FIGURE_SCALE).normalize():f}")


def _local(number: str) -> str:
    return number.replace(".", get_decimal_symbol(locale()))
