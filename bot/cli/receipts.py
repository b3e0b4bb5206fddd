"""`allsquare receipt`."""

import json
from datetime import datetime
from pathlib import Path

from bot.basics import currencies
from bot.basics.errors import OperatorError
from bot.basics.text import MAX_NAME, one_line
from bot.conversation.receipt import (
    MAX_BYTES,
    MAX_PIXELS,
    Flaw,
    Hints,
    Priced,
    Receipt,
    UnreadableError,
)
from bot.receipts.reader import Reader, installed

_EXPLANATIONS = {
    Flaw.NOT_AN_IMAGE: "It is damaged, or no JPEG, PNG, WebP, GIF, BMP or TIFF image.",
    Flaw.TOO_LARGE: f"It has more than {MAX_BYTES // 2**20} MB or {MAX_PIXELS // 10**6} "
    "megapixels. Try a smaller copy.",
    Flaw.NO_RECEIPT: "No total was found on it. If it is a receipt, try a closer, sharper photo.",
    Flaw.OVER_THE_CAP: "Reading it took too much time or memory.",
}


def hints(currency: str | None, month_first: bool | None) -> Hints:
    if currency and currency.upper() not in currencies.EXPONENTS:
        raise OperatorError(f"--currency takes a code such as CAD, and {currency!r} is none.")
    return Hints(datetime.now().astimezone().date(), currency and currency.upper(), month_first)


async def show(files: list[Path], hints: Hints, *, as_json: bool) -> bool:
    """Answers for every file, in order. Returns whether all of them were read."""
    if not installed():
        raise OperatorError(
            "To read receipts, run pip install --constraint constraints.txt '.[receipts]' "
            "in AllSquare's folder."
        )
    reader, all_read = Reader(), True
    for file in files:
        receipt, failure = Receipt(), {}
        try:
            receipt = await reader.read(_content(file), hints)
        except OSError as error:
            failure = {"error": "cannot_open", "message": f"Cannot open it: {error.strerror}."}
        except UnreadableError as error:
            failure = {"error": error.flaw.value, "message": _EXPLANATIONS[error.flaw]}
        all_read = all_read and not failure
        if as_json:
            print(json.dumps(_keys(receipt) | failure), flush=True)
        else:
            lines = [failure["message"]] if failure else _lines(receipt)
            print(one_line(str(file)), *lines, sep="\n  ", flush=True)
    return all_read


def _content(file: Path) -> bytes:
    with file.open("rb") as opened:
        return opened.read(MAX_BYTES + 1)


def _keys(receipt: Receipt) -> dict[str, object]:
    def listed(parts: tuple[Priced, ...]) -> list[dict[str, str]]:
        return [{"name": each.name, "amount": f"{each.amount:f}"} for each in parts]

    return {
        "shop": receipt.shop or None,
        "currency": receipt.currency,
        "totals": [f"{each:f}" for each in receipt.totals],
        "dates": [each.isoformat() for each in receipt.dates],
        "items": listed(receipt.items),
        "extras": listed(receipt.extras),
        "adds_up": receipt.adds_up,
    }


def _lines(receipt: Receipt) -> list[str]:
    total, *others = receipt.totals
    parts = (*receipt.items, *receipt.extras, Priced(f"Total {receipt.currency or ''}", total))
    width = min(MAX_NAME, max(len(each.name) for each in parts))
    lines = [
        receipt.shop or "An unknown shop",
        " or ".join(map(str, receipt.dates)) or "No date",
        *(f"{each.name:{width}}  {each.amount:>10f}" for each in parts),
    ]
    if receipt.items and not receipt.adds_up:
        lines.append("The lines that were read do not add up to the total.")
    if others:
        lines.append(f"The total could also be {' or '.join(map(str, others))}.")
    return lines
