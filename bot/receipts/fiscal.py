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
_SERBIAN_TRAINING = 3  # the kind of invoice, in byte 41
_SERBIAN_SALE = 0  # the kind of transaction, in byte 42
_AUSTRIAN_NO_SALE = ("VFJB", "U1RP")  # "TRA" and "STO" in base64: training, and a cancellation


@dataclass(frozen=True)
class Fiscal:
    total: Decimal
    day: date
    currency: str
    shop: str = ""
    is_sale: bool = True  # and not a refund, a cancellation or a cashier's exercise


def decoded(code: str) -> Fiscal | None:
    """None for any other code, and for a refund or a receipt of nothing."""
    found = _read(code)
    return found if found and found.is_sale and found.total > 0 else None


def denies_a_sale(code: str) -> bool:
    """Whether the code says that nothing was bought, whatever total is printed beside it."""
    found = _read(code)
    return found is not None and (not found.is_sale or found.total < 0)


def _read(code: str) -> Fiscal | None:
    for country in _COUNTRIES:
        # A country's reader fails on whatever is not in its format.
        with contextlib.suppress(LookupError, ValueError, ArithmeticError, OSError):
            return country(code.strip()[:_MAX_LENGTH])
    return None


def _russia(code: str) -> Fiscal:
    fields = _query(code)
    _require("fn" in fields)
    day, is_sale = date.fromisoformat(fields["t"][:8]), fields.get("n", "1") == "1"
    return Fiscal(_amount(fields["s"]), day, "RUB", is_sale=is_sale)


def _ukraine(code: str) -> Fiscal:
    fields = _query(code)
    _require("fn" in fields)
    return Fiscal(_amount(fields["sm"]), date.fromisoformat(fields["date"][:8]), "UAH")


def _portugal(code: str) -> Fiscal:
    fields = dict(each.partition(":")[::2] for each in code.split("*"))
    _require(code.startswith("A:"))
    is_sale = fields.get("D") != "NC" and fields.get("E") != "A"  # a credit note; annulled
    return Fiscal(_amount(fields["O"]), date.fromisoformat(fields["F"]), "EUR", is_sale=is_sale)


def _austria(code: str) -> Fiscal:
    # A register's name may have underscores of its own.
    found = re.match(r"_R1-AT\d+_.+?_(\d{4}-\d\d-\d\d)T[\d:]{8}_((?:[-\d,.]+_){5})", code)
    if found is None:
        raise ValueError
    is_sale = code[found.end() :].partition("_")[0] not in _AUSTRIAN_NO_SALE
    return Fiscal(_sum(found[2].rstrip("_")), date.fromisoformat(found[1]), "EUR", is_sale=is_sale)


def _germany(code: str) -> Fiscal:
    fields = code.split(";")
    kind, amounts, *_ = fields[3].split("^")
    _require(fields[0] == "V0" and kind in ("Beleg", "AVTraining", "AVBelegstorno"))
    end = datetime.fromisoformat(fields[7])
    return Fiscal(_sum(amounts), _day_in("Europe/Berlin", end), "EUR", is_sale=kind == "Beleg")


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
    header = base64.b64decode(_query(code)["vl"][:60])
    _require(len(header) >= 43)
    total = Decimal(int.from_bytes(header[25:33], "little")) / 10_000
    moment = datetime.fromtimestamp(int.from_bytes(header[33:41], "big") / 1000, UTC)
    is_sale = header[41] != _SERBIAN_TRAINING and header[42] == _SERBIAN_SALE
    day = _day_in("Europe/Belgrade", moment)
    return Fiscal(_amount(f"{total:.2f}"), day, "RSD", is_sale=is_sale)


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
