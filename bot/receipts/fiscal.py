"""The total and the day in a tax authority's QR code. Many are links, and none is ever opened."""

import base64
import contextlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from urllib.parse import unquote, urlsplit
from zoneinfo import ZoneInfo

_MAX_LENGTH = 3000
_CROATIA_TOOK_THE_EURO = date(2023, 1, 1)


@dataclass(frozen=True)
class Fiscal:
    total: Decimal
    day: date
    currency: str
    shop: str = ""


def decoded(code: str) -> Fiscal | None:
    """None for any other code, and for a refund or a receipt of nothing."""
    for country in _COUNTRIES:
        # A country's reader fails on whatever is not in its format.
        with contextlib.suppress(LookupError, ValueError, ArithmeticError, OSError):
            found = country(code.strip()[:_MAX_LENGTH])
            return found if found.total > 0 else None
    return None


def _russia(code: str) -> Fiscal:
    fields = _query(code)
    _require("fn" in fields and fields.get("n", "1") == "1")
    return Fiscal(_amount(fields["s"]), date.fromisoformat(fields["t"][:8]), "RUB")


def _ukraine(code: str) -> Fiscal:
    fields = _query(code)
    _require("fn" in fields)
    return Fiscal(_amount(fields["sm"]), date.fromisoformat(fields["date"][:8]), "UAH")


def _portugal(code: str) -> Fiscal:
    fields = dict(each.partition(":")[::2] for each in code.split("*"))
    _require(code.startswith("A:") and fields.get("D") != "NC")  # a credit note
    return Fiscal(_amount(fields["O"]), date.fromisoformat(fields["F"]), "EUR")


def _austria(code: str) -> Fiscal:
    # A register's name may have underscores of its own.
    found = re.match(r"_R1-AT\d+_.+?_(\d{4}-\d\d-\d\d)T[\d:]{8}_((?:[-\d,.]+_){5})", code)
    if found is None:
        raise ValueError
    return Fiscal(_sum(found[2].rstrip("_")), date.fromisoformat(found[1]), "EUR")


def _germany(code: str) -> Fiscal:
    fields = code.split(";")
    kind, amounts, *_ = fields[3].split("^")
    _require(fields[0] == "V0" and kind == "Beleg")
    end = datetime.fromisoformat(fields[7])
    return Fiscal(_sum(amounts), _day_in("Europe/Berlin", end), "EUR")


def _spain(code: str) -> Fiscal:
    fields = _query(code)
    day, month, year = map(int, fields["fecha"].split("-"))
    _require("nif" in fields)
    return Fiscal(_amount(fields["importe"]), date(year, month, day), "EUR")


def _basque_country(code: str) -> Fiscal:
    fields = _query(code)
    mark, _, stamp, *_ = fields["id"].split("-")
    _require(mark == "TBAI")
    day = date(2000 + int(stamp[4:]), int(stamp[2:4]), int(stamp[:2]))
    return Fiscal(_amount(fields["i"]), day, "EUR")


def _croatia(code: str) -> Fiscal:
    fields = _query(code)
    day, total = date.fromisoformat(fields["datv"][:8]), _amount(fields["izn"])
    in_cents = fields["izn"].isdecimal()
    currency = "HRK" if day < _CROATIA_TOOK_THE_EURO else "EUR"
    return Fiscal(_amount(str(total / 100)) if in_cents else total, day, currency)


def _serbia(code: str) -> Fiscal:
    _require((urlsplit(code).hostname or "").endswith(".purs.gov.rs"))
    header = base64.b64decode(_query(code)["vl"][:56])
    _require(len(header) >= 41)
    total = Decimal(int.from_bytes(header[25:33], "little")) / 10_000
    moment = datetime.fromtimestamp(int.from_bytes(header[33:41], "big") / 1000, UTC)
    return Fiscal(_amount(f"{total:.2f}"), _day_in("Europe/Belgrade", moment), "RSD")


def _brazil(code: str) -> Fiscal:
    """Only a receipt that was issued offline has its total and day in the code."""
    key, _, _, day, total, *_ = _query(code)["p"].split("|")
    _require(len(key) == 44)
    return Fiscal(_amount(total), date(2000 + int(key[2:4]), int(key[4:6]), int(day)), "BRL")


def _saudi_arabia(code: str) -> Fiscal:
    rest = base64.b64decode(code, validate=True)
    fields: dict[int, str] = {}
    while rest and len(fields) < 4:  # signatures follow, which are no text
        tag, length = rest[:2]
        fields[tag], rest = rest[2 : 2 + length].decode(), rest[2 + length :]
    # Tills write their local time here, with a "Z" or without.
    return Fiscal(_amount(fields[4]), date.fromisoformat(fields[3][:10]), "SAR", fields[1])


def _query(code: str) -> dict[str, str]:
    """Not `parse_qs`, which would turn the pluses of base64 into spaces."""
    pairs = (each.partition("=") for each in code.rpartition("?")[2].split("&"))
    return {name: unquote(value) for name, _, value in pairs}


def _amount(text: str) -> Decimal:
    _require(bool(re.fullmatch(r"-?[0-9]{1,10}(?:[.,][0-9]{1,6})?", text)))
    return round(Decimal(text.replace(",", ".")), 2)


def _sum(amounts: str) -> Decimal:
    return sum(map(_amount, amounts.split("_")), Decimal(0))


def _day_in(zone: str, moment: datetime) -> date:
    return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(ZoneInfo(zone)).date()


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError


_COUNTRIES: tuple[Callable[[str], Fiscal], ...] = (
    _russia, _ukraine, _portugal, _austria, _germany, _spain, _basque_country, _croatia, _serbia,
    _brazil, _saudi_arabia,
)  # fmt: skip
