"""The day, the currency and the shop, from invented rows."""

from dataclasses import replace
from datetime import date

import pytest

from bot.conversation.receipt import Hints
from bot.receipts.parsing import parse

HINTS = Hints(date(2026, 12, 1))


def read(rows, **hints):
    return parse([*rows.split("|"), "Total  5.00"], [], replace(HINTS, **hints))


@pytest.mark.parametrize(
    "row",
    [
        "23.03.2026", "23/03/26 20:15", "3/23/2026 8:15 PM", "2026-03-23T20:15", "23-3-26",
        "23 Mar 2026", "March 23rd, 2026", "Mar23'26 08:15PM", "23-MAR-26", "23. März 2026",
        "23 de marzo de 2026", "23 marca 2026", "2026年3月23日", "2026. 03. 23.", "23/03/202620:15",
        "23.03.2620:15", "23/O3/2026", "23/03 20:15", "Date: 23 03 2026", "23,03,2026",
        "Mar23'2603:49PM", "23032026  No 17", "2310312026", "23 Narch 2026", "Z3.O3.2O26",
    ],
)  # fmt: skip
def test_a_date_is_read(row):
    assert read(row).dates[0] == date(2026, 3, 23)


@pytest.mark.parametrize(
    ("rows", "hints", "expected"),
    [
        ("03/10/2026", {}, "2026-10-03 2026-03-10"),
        ("03/10/2026", {"month_first": True}, "2026-03-10 2026-10-03"),
        ("03/10/2026|Tea  $5.00", {}, "2026-03-10 2026-10-03"),
        ("03/10/2026|Tea  $5.00", {"currency": "AUD"}, "2026-10-03 2026-03-10"),
        ("Reno, NV 89501|03/10/2026", {}, "2026-03-10 2026-10-03"),
        ("03.10.2026", {"month_first": True}, "2026-10-03"),
        ("03/10/2026", {"today": date(2026, 4, 1)}, "2026-03-10"),
        ("03/10/2026", {"today": date(2026, 10, 4), "month_first": True}, "2026-10-03 2026-03-10"),
        ("Valid until 30.11.2026|23.03.2026 20:15", {}, "2026-03-23"),
        ("31.02.2026|Tel. 01.48.28.44.81|Tel. 04.12.11.10.09", {}, ""),
    ],
)
def test_the_likeliest_day_comes_first(rows, hints, expected):
    assert " ".join(map(str, read(rows, **hints).dates)) == expected


@pytest.mark.parametrize(
    ("rows", "own", "expected"),
    [
        ("Tea  5,00 €", "USD", "EUR"),
        ("Tea  $5.00", None, "USD"),
        ("Tea  $5.00", "CAD", "CAD"),
        ("Reno, NV 89501|Tea  $5.00", "CAD", "USD"),
        ("Tea  £5.00", "EUR", "GBP"),
        ("Tea  RM5.00", None, "MYR"),
        ("Item  Price (RM)", None, "MYR"),
        ("Te  5,00 kr", "NOK", "NOK"),
        ("Te  5,00 kr|Kort  5,00 kr|Beløb DKK 5,00", "NOK", "DKK"),
        ("Piwo  5,00 zł", None, "PLN"),
        ("COFFEE CUP  5.00", "EUR", None),
        ("Tea  5.00", "EUR", None),
    ],
)
def test_the_currency_is_the_printed_one(rows, own, expected):
    assert read(rows, currency=own).currency == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("*** Luna ***|12 High Street", "Luna"),
        ("TAX INVOICE|L U N A", "LUNA"),
        ("Welcome to Luna", "Luna"),
        ("#0042|Tea  5.00", ""),
    ],
)
def test_the_shop_is_the_first_name(rows, expected):
    assert read(rows).shop == expected
