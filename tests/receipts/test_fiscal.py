"""Invented fiscal codes, each for 1234.50 on 23 March 2026."""

import base64
from datetime import UTC, date, datetime
from decimal import Decimal
from urllib.parse import quote

import pytest

from bot.conversation.receipt import Hints, UnreadableError
from bot.receipts.fiscal import decoded, denies_a_sale
from bot.receipts.parsing import parse

DAY = date(2026, 3, 23)
JUST_PAST_MIDNIGHT = datetime(2026, 3, 22, 23, 30, tzinfo=UTC)  # in central Europe
RUSSIAN = "t=20260323T2015&s=1234.50&fn=1&i=2&fp=3&n=1"


def serbian(invoice=0, transaction=0):
    moment = int(JUST_PAST_MIDNIGHT.timestamp() * 1000).to_bytes(8, "big")
    header = b"\x03" + b"\xfb" * 24 + (12_345_000).to_bytes(8, "little") + moment
    header += bytes([invoice, transaction]) + bytes(38)
    return "https://suf.purs.gov.rs/v/?vl=" + quote(base64.b64encode(header), safe="+")


def saudi(shop):
    fields = [each.encode() for each in (shop, "300", "2026-03-23T20:15:00Z", "1234.50", "161.02")]
    tagged = enumerate([*fields, b"\xff\xfe"], start=1)
    return base64.b64encode(b"".join(bytes([tag, len(v)]) + v for tag, v in tagged)).decode()


CODES = [
    ("RUB", RUSSIAN),
    ("UAH", "https://tax.example/check?sm=1234.50&time=20:15:00&date=20260323&id=1&fn=2"),
    ("EUR", "A:1*B:2*C:PT*D:FS*E:N*F:20260323*G:FS 1/2*N:230.84*O:1234.50*Q:abcd"),
    (
        "EUR",
        "_R1-AT0_TILL_2_17_2026-03-23T20:15:00_1000,00_235,00_0,00_-0,50_0,00_YQ==_1_Yg==_Yw==",
    ),
    (
        "EUR",
        "V0;T1;Kassenbeleg-V1;Beleg^1000.00_234.50_0.00_0.00_0.00^1400.00:Bar:USD;1;2;"
        "2026-03-22T22:50:00.000Z;2026-03-22T23:30:00.000Z;ecdsa;unixTime;YQ==;Yg==",
    ),
    ("EUR", "https://tax.example/ValidarQR?nif=1K&numserie=2&fecha=23-03-2026&importe=1234.5"),
    ("EUR", "https://tax.example/QRTBAI/?id=TBAI-1Y-230326-abc-123&s=T&nf=2&i=1234.50&cr=001"),
    ("EUR", "https://tax.example/rn?jir=1-2&datv=20260323_2015&izn=1234,50"),
    ("EUR", "https://tax.example/rn?zki=12&datv=20260323_2015&izn=123450"),
    ("RSD", serbian()),
    ("BRL", f"https://tax.example/qrcode?p=352603{'1' * 38}|2|1|23|1234.50|61|1|AB"),
    ("SAR", saudi("مطعم")),
]


@pytest.mark.parametrize(("currency", "code"), CODES)
def test_a_code_gives_its_total_and_day(currency, code):
    found = decoded(code)
    assert (str(found.total), found.day, found.currency) == ("1234.50", DAY, currency)


def test_croatia_had_kuna_until_2023():
    assert decoded("https://tax.example/rn?jir=1&datv=20221231_2015&izn=50,00").currency == "HRK"


@pytest.mark.parametrize(
    "code",
    [
        "",
        "https://shop.example/survey?s=5&t=20260323",
        RUSSIAN.replace("n=1&", "n=7&").removesuffix("1") + "2",  # a refund
        *(RUSSIAN.replace("1234.50", each) for each in ("NaN", "1e9", "-5", "0", "9" * 40)),
        RUSSIAN.replace("0323", "1323"),
        f"https://tax.example/qrcode?p=352603{'1' * 38}|2|1|1|AB",  # issued online
    ],
)
def test_any_other_code_is_passed_over(code):
    assert decoded(code) is None


@pytest.mark.parametrize("code", [code for _, code in CODES])
def test_a_code_that_is_cut_short_does_no_harm(code):
    found = filter(None, (decoded(code[:end]) for end in range(len(code) + 1)))
    assert max(each.total for each in found) == Decimal("1234.50")


def test_a_code_overrules_the_print():
    rows = ["01.02.2026", "Xne6  1000.00", "Cbp  234.50", "Total  1284.50"]
    receipt = parse(rows, ["https://shop.example", RUSSIAN], Hints(DAY, "EUR"))
    assert receipt.totals[:2] == (Decimal("1234.50"), Decimal("1284.50"))
    assert (receipt.dates, receipt.currency, receipt.adds_up) == ((DAY,), "RUB", True)


def test_a_code_is_enough_and_its_text_is_cleaned():
    receipt = parse([], [saudi("Lu\x1b\u202ena")], Hints(DAY))
    assert (receipt.shop, receipt.totals) == ("Luna", (Decimal("1234.50"),))


@pytest.mark.parametrize(
    "code",
    [
        serbian(transaction=1),
        serbian(invoice=2, transaction=1),  # the copy of a refund
        serbian(invoice=3),
        RUSSIAN.removesuffix("1") + "2",
        CODES[2][1].replace("D:FS", "D:NC"),
        CODES[2][1].replace("E:N", "E:A"),
        CODES[3][1].replace("YQ==", "U1RP"),
        CODES[3][1].replace("YQ==", "VFJB"),
        CODES[4][1].replace(";Beleg^", ";AVTraining^"),
        CODES[5][1].replace("=1234.5", "=-1234.5"),
    ],
)
def test_a_refund_a_cancellation_or_an_exercise_proposes_no_total(code):
    assert decoded(code) is None and denies_a_sale(code)
    printed = ["Shop", "23.03.2026", "Bread 1234.50", "TOTAL 1234.50"]
    assert parse(printed, [], Hints(DAY))
    for rows in ([], printed):
        with pytest.raises(UnreadableError):
            parse(rows, [code], Hints(DAY))


def test_a_sale_its_copy_and_a_foreign_code_deny_nothing():
    codes = [*(code for _, code in CODES), serbian(invoice=2), "https://shop.example"]
    assert not any(map(denies_a_sale, codes))
