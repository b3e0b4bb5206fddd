"""Payment codes that banking apps scan."""

import io
from decimal import Decimal
from typing import TYPE_CHECKING

from bot.basics.text import one_line

if TYPE_CHECKING:
    from segno import QRCode

MAX_NAME_BYTES = 200  # a code holds 331 in all


def epc(holder: str, iban: str, euros: Decimal, bic: str | None = None) -> bytes:
    from segno.helpers import make_epc_qr

    # The fields are lines, so a line break in the name would move the IBAN and the amount.
    name = one_line(holder)[:70].encode()[:MAX_NAME_BYTES].decode(errors="ignore")
    return _png(make_epc_qr(name, iban, euros, text="AllSquare", bic=bic, encoding="utf-8"))


def link(url: str) -> bytes:
    import segno

    return _png(segno.make_qr(url, error="m"))


def _png(code: "QRCode") -> bytes:
    image = io.BytesIO()
    code.save(image, kind="png", scale=10)
    return image.getvalue()
