"""From a receipt's rows and QR codes to what it says."""

import unicodedata
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import islice

from bot.basics import currencies
from bot.basics.text import MAX_NAME, clip, inked, one_line
from bot.conversation.receipt import MAX_CANDIDATES, Flaw, Hints, Receipt, UnreadableError
from bot.receipts import amounts, dates, fiscal, items, lines, origin, totals
from bot.receipts.words import Word, words

_MAX_ROWS = 250
_MAX_ROW = 200  # characters
_MAX_GUESSES = 12
_OF_A_SALE = {Word.TOTAL, Word.DUE, Word.TAX, Word.CASH, Word.CARD}


def parse(printed: Sequence[str], codes: Sequence[str], hints: Hints) -> Receipt:
    """Raises `UnreadableError` if nothing in them passes for a total, or they are a refund's."""
    if any(map(fiscal.denies_a_sale, codes)):
        raise UnreadableError(Flaw.NO_RECEIPT)
    rows = [_cleaned(row) for row in printed[:_MAX_ROWS]]
    code = next(filter(None, map(fiscal.decoded, codes)), None)
    currency = code.currency if code else origin.currency(rows, hints.currency)
    exponent = currencies.EXPONENTS.get(currency or hints.currency or "", 2)
    decimals = amounts.decimals_of(rows, exponent)
    priced = lines.priced(rows, decimals)
    readings = items.readings(priced)
    points = totals.scored(priced, readings)
    month_first = origin.is_month_first(rows, currency, hints)
    days = dates.likeliest(rows, hints.today, month_first=month_first)
    if code:
        candidates, days = list(dict.fromkeys([code.total, *_likely(points, priced)])), [code.day]
    elif _is_receipt(rows, points, days, decimals):
        candidates = _likely(points, priced)
    else:
        raise UnreadableError(Flaw.NO_RECEIPT)
    total = candidates[0]
    reading = (
        readings.get(total) or _mended(rows, decimals, total) or items.as_printed(priced, total)
    )
    return Receipt(
        clip(one_line(_cleaned(code.shop)), MAX_NAME) if code and code.shop else origin.shop(rows),
        currency,
        tuple(candidates[:MAX_CANDIDATES]),
        tuple(days[:MAX_CANDIDATES]),
        *reading.parts(),
    )


def _cleaned(row: str) -> str:
    """NFKC, because the engine gives some digits and signs in their full-width forms."""
    text = inked(unicodedata.normalize("NFKC", row[:_MAX_ROW]))[:_MAX_ROW]
    return "".join(each if each.isprintable() else " " for each in text).strip()


def _mended(rows: Sequence[str], decimals: int, total: Decimal) -> items.Reading | None:
    for guess in islice(amounts.guesses(rows), _MAX_GUESSES if decimals == 2 else 0):
        reading = items.readings(lines.priced(guess, decimals)).get(total)
        if reading and reading.cost < items.ODD:
            return reading
    return None


def _likely(points: dict[Decimal, float], priced: Sequence[lines.Line]) -> list[Decimal]:
    """Beside a convincing total, a mere price is no candidate."""
    if max(points.values(), default=0) < totals.CONVINCING:
        return list(points)
    sums = {abs(each.amount) for each in priced if each.role in (*lines.SUMS, lines.Role.PAYMENT)}
    return [each for each, own in points.items() if own >= (0 if each in sums else totals.LIKELY)]


def _is_receipt(
    rows: Sequence[str], points: dict[Decimal, float], days: Sequence[date], decimals: int
) -> bool:
    """A menu has prices too, and any page has whole numbers."""
    if not points:
        return False
    if max(points.values()) >= totals.CONVINCING:
        return True
    return bool(decimals) and (bool(days) or any(words(row) & _OF_A_SALE for row in rows))
