"""From what was read off a photo to what a group is offered."""

import re

from bot.basics.text import MAX_NAME, clip, one_line
from bot.conversation.receipt import Priced, Receipt
from bot.conversation.scans import Choices, Printed
from bot.groups.group import Group
from bot.operations.receipt_drafts import fits

_MAX_CURRENCIES = 3
_SIGNS = re.compile(r"\b[a-z]{2,8}://|(?<![\w<])[@/#]+(?=\w)", re.IGNORECASE)


def choices(group: Group, receipt: Receipt) -> Choices | None:
    """None if no total can be an amount. Each of them can, in each of the currencies."""
    codes = [receipt.currency, group.currency, *group.ledger.open_currencies()]
    for code in filter(None, codes):
        if totals := tuple(x for x in receipt.totals if x > 0 and fits(group, x, code)):
            amounts = [*totals, *(each.amount for each in receipt.items + receipt.extras)]
            others = (e for e in codes if e and all(fits(group, x, e) for x in amounts))
            days = [each for each in receipt.dates[:2] if each.year >= 2000 and each <= group.today]
            return Choices(
                totals,
                tuple(dict.fromkeys([code, *others]))[:_MAX_CURRENCIES],
                tuple(dict.fromkeys([*days, group.today])),
                assumed=code == group.currency and receipt.currency is None,
            )
    return None


def lines(
    group: Group, receipt: Receipt, currency: str
) -> tuple[tuple[Printed, ...], tuple[Printed, ...]]:
    """Its items and its extras, or neither if one of them can't be in that currency."""
    if not all(fits(group, each.amount, currency) for each in receipt.items + receipt.extras):
        return (), ()
    return tuple(map(_printed, receipt.items)), tuple(map(_printed, receipt.extras))


def _printed(line: Priced) -> Printed:
    return Printed(inert(line.name), line.amount)


def inert(printed: str) -> str:
    """Without what would make it a mention, a command, a tag or a link in the chat."""
    return clip(one_line(_SIGNS.sub("", one_line(printed))), MAX_NAME)
