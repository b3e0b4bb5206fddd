"""From a receipt's rows and codes to what it says."""

import re
from collections.abc import Sequence
from decimal import Decimal

from bot.receipts.receipt import Flaw, Hints, Priced, Receipt, UnreadableError


def parse(rows: Sequence[str], _codes: Sequence[str], _hints: Hints) -> Receipt:
    found = (re.fullmatch(r"(.*?)\s+(\d+)[.,](\d\d)", row) for row in rows)
    priced = [Priced(each[1], Decimal(f"{each[2]}.{each[3]}")) for each in found if each]
    totals = [each.amount for each in reversed(priced) if "total" in each.name.lower()]
    if not totals:
        raise UnreadableError(Flaw.NO_RECEIPT)
    items = tuple(each for each in priced if "total" not in each.name.lower())
    return Receipt(rows[0], None, tuple(totals), (), items)
