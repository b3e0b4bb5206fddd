"""Totals, items and extras, from invented rows. A bar ends a row, and two spaces part its cells."""

import random
from datetime import date
from decimal import Decimal

import pytest

from bot.basics.text import MAX_NAME
from bot.conversation.receipt import MAX_ITEMS, Flaw, Hints, Priced, UnreadableError
from bot.receipts.parsing import parse

HINTS = Hints(date(2026, 6, 1))

# The rows, then "items + extras = total".
BILLS = {
    "tax on top": (
        "Wrap  9.50|Soda  2.00|Subtotal  11.50|Tax 8%  0.92|Total  12.42|Cash  20.00|Change  7.58",
        "9.50 2.00 + 0.92 = 12.42",
    ),
    "tax within": (
        "Brot  2,49 A|Wein  5,99 B|SUMME EUR  8,48|MwSt 7%  0,16|MwSt 19%  0,96|Netto  7,36",
        "2.49 5.99 + = 8.48",
    ),
    "tax within, above the total": (
        "Pasta  11,00|Vino  6,00|Total HT  15,45|TVA 10%  1,55|Total TTC  17,00",
        "11.00 6.00 + = 17.00",
    ),
    "suggested tips": (
        "Cod  30.00|Tax  2.40|Total  32.40|18% Tip  5.40  Total  37.80|20% Tip  6.00  Total  38.40",
        "30.00 + 2.40 = 32.40",
    ),
    "suggested totals": (
        "Steak  30.00|Tax  2.40|Total  32.40|Suggested gratuity|Total with 20%  38.40",
        "30.00 + 2.40 = 32.40",
    ),
    "a tip added afterwards": (
        "Steak  30.00|Wine  8.00|Total  38.00|Tip  6.00|Total  44.00|Visa  44.00",
        "30.00 8.00 + = 38.00",
    ),
    "a tip in the bill": (
        "Steak  30.00|Subtotal  30.00|Tax  2.40|Tip  6.00|Total  38.40",
        "30.00 + 2.40 6.00 = 38.40",
    ),
    "service after a first total": (
        "Curry  14.00|Rice  4.00|Total  18.00|Service 12.5%  2.25|Total  20.25",
        "14.00 4.00 + 2.25 = 20.25",
    ),
    "rounding after the total": (
        "Mee  7.42|Teh  2.10|Total  9.52|Rounding  0.02|Cash  10.00|Total Rounded  9.50",
        "7.42 2.10 + -0.02 = 9.50",
    ),
    "a rounded total on the rounding's row": (
        "Mee  7.42|Teh  2.10|Total  9.52|Adj  -0.02|Rounding  9.50|Cash  10.00|Change  0.50",
        "7.42 2.10 + -0.02 = 9.50",
    ),
    "totals without and with tax": (
        "Nasi  10.00|Kopi  5.00|Total Sales (Excluding GST)  15.00|Discount  0.00|Total GST  0.90"
        "|Total Sales (Inclusive of GST)  15.90|GST Summary|SR  15.00  0.90|Total  15.00  0.90",
        "10.00 5.00 + 0.90 = 15.90",
    ),
    "the tax that a total includes": (
        "Nasi  10.00|Kopi  5.00|Total incl. GST  15.00|Total includes 6% GST  0.85",
        "10.00 5.00 + = 15.00",
    ),
    "a discount without a sign": (
        "Shirt  20.00|Cap  10.00|Discount  3.00|Total  27.00|Total savings  3.00",
        "20.00 10.00 + -3.00 = 27.00",
    ),
    "a discount already in the price": (
        "Kaffee  4,99|Sie sparen  2,00|Milch  1,09|Summe  6,08",
        "4.99 1.09 + = 6.08",
    ),
    "a large voucher": (
        "Shoes  80.00|Socks  10.00|Total  90.00|Discount  -70.00|Amount due  20.00|Visa  20.00",
        "80.00 10.00 + -70.00 = 20.00",
    ),
    "a deposit returned": (
        "Cola  1,29|Pfand  0,25|Leergut  0,75-|Summe  0,79|Bar  1,00|Rückgeld  -0,21",
        "1.29 0.25 + -0.75 = 0.79",
    ),
    "prices of one, above": (
        "2 x 3,50|Limo  7,00|1 x 9,00|Suppe  9,00|Total  16,00",
        "7.00 9.00 + = 16.00",
    ),
    "prices by weight, below": (
        "Bananen  1,12 B|0,752 kg x 1,49 EUR/kg|Quark  0,99 B|zu zahlen  2,11",
        "1.12 0.99 + = 2.11",
    ),
    "only the price of one": ("3 x Beer  4.00|Chips  3.00|Total  15.00", "12.00 3.00 + = 15.00"),
    "columns": (
        "Item  Qty  Price  Amount|Nails  2.00  1.50  3.00|Glue  1.00  4.20  4.20|Total  7.20",
        "3.00 4.20 + = 7.20",
    ),
    "the amount in the middle column": (
        "Nails  2  1.50  3.00  0.00|Glue  1  4.20  4.20  0.00|Total  7.20",
        "3.00 4.20 + = 7.20",
    ),
    "sums of sections": (
        "Soup  6.00|Fish  18.00|Beer  5.00|Gin  9.00|Food  24.00|Drinks  14.00|Total  38.00",
        "6.00 18.00 5.00 9.00 + = 38.00",
    ),
    "sections of one item": (
        "Fish  18.00|Beer  5.00|Food  18.00|Liquor  5.00|Tax  2.00|Total  25.00",
        "18.00 5.00 + 2.00 = 25.00",
    ),
    "a meal and its parts": (
        "Meal deal  9.00|Wrap  6.50|Juice  2.50|Cookie  1.00|Total  10.00",
        "6.50 2.50 1.00 + = 10.00",
    ),
    "items named like other things": (
        "Birthday card  3.00|Choc bar  1.20|Beef tips  14.00|Colgate Total  2.50|Milk  1.00"
        "|Total  21.70",
        "3.00 1.20 14.00 2.50 1.00 + = 21.70",
    ),
    "a last item named like a sum": ("Pesto  8.00|Ex ham  1.00|Total  9.00", "8.00 1.00 + = 9.00"),
    "one item named like a payment": (
        "Salad Bar  12.00|Subtotal  12.00|Tax  1.00|Total  13.00",
        "12.00 + 1.00 = 13.00",
    ),
    "one item named like a service": ("Full Service Wash  25.00|Total  25.00", "25.00 + = 25.00"),
    "one item with its tax rate": ("Diesel incl. VAT  40.00|Total  40.00", "40.00 + = 40.00"),
    "words that only contain one": (
        "INDISCHES CURRY  8,00|Summer roll  4,00|Taxi snack  2,00|Summe  14,00",
        "8.00 4.00 2.00 + = 14.00",
    ),
    "an extra of unknown name": (
        "Taco  8.00|Subtotal  8.00|SF Mandate  0.40|Tax  0.70|Total  9.10",
        "8.00 + 0.40 0.70 = 9.10",
    ),
    "sizes, times and dates": (
        "12.03.2026 18.45 Uhr|Pils 0.33l  3,20|Saft 0,25 l  2,80|T O T A L  6,00",
        "3.20 2.80 + = 6.00",
    ),
    "a size misread as a price": ("Pils 0.51  3,20|Saft  2,80|Total  6,00", "3.20 2.80 + = 6.00"),
    "a label above its amount": ("Tea  2.00|Bun  3.00|TOTAL|$5.00", "2.00 3.00 + = 5.00"),
    "misread letters": ("Tea  2. 00|Bun  3.0O|T0TA1  5.00|Cash  10.00", "2.00 3.00 + = 5.00"),
    "a misread total": (
        "Tea  2.00|Bun  3.00|Pie  4.00|Total  8.00|Cash  10.00|Change  1.00",
        "2.00 3.00 4.00 + = 9.00",
    ),
    "a faint point": ("Tea  £2.00|Pie  £12 00|Total  £14.00", "2.00 12.00 + = 14.00"),
    "a lost point": ("Table  12|Tea  2.00|Pie  450 A|Total  6.50", "2.00 4.50 + = 6.50"),
    "letters for digits": ("Tea  2.00|Pie  4.S0|Total  6.50", "2.00 4.50 + = 6.50"),
    "tax classes joined to prices": ("Leim  2,001|Band  4,502|Summe  6,50", "2.00 4.50 + = 6.50"),
    "opening hours": (
        "Mo-Fr 8.00 - 20.00|Sa 9.00-16.00|Brot  2,00|Ei  1,00|Summe  3,00",
        "2.00 1.00 + = 3.00",
    ),
    "the currency on every row": (
        "2 x 4,00 Euro|Bier  8,00 Euro|2 x 4,00 Euro|Saft  8,00 Euro|Total  16,00 Euro",
        "8.00 8.00 + = 16.00",
    ),
    "a net total that is the last word": (
        "Roti  4.00|Teh  2.00|Subtotal  6.00|Service  0.60|Net Total  6.60|Cash  10.00",
        "4.00 2.00 + 0.60 = 6.60",
    ),
    "a total of what was handed over": (
        "Parking  3.00|Amount incl. VAT  3.00|Total accepted  10.00|Change  7.00",
        "3.00 + = 3.00",
    ),
    "no legible words": (
        "Xne6  45.00|Mono  89.90|Cbp  310.00|NTO  =444.90|HAN  =500.00|CAA  =55.10",
        "45.00 89.90 310.00 + = 444.90",
    ),
    "no label": ("Caffe  2.00|Cornetto  1.50|Acqua  1.00|4.50", "2.00 1.50 1.00 + = 4.50"),
    "two cards": ("Pizza  30.00|Total  30.00|Visa  15.00|Visa  15.00", "30.00 + = 30.00"),
    "a second currency": (
        "Pivo  59,00|Gulas  189,00|Celkem Kč  248,00|Celkem EUR  10,12|Hotovost  250,00",
        "59.00 189.00 + = 248.00",
    ),
    "thousands": (
        "Sofa  1.299,00|Lampe  49,-|Regal  1 100,00|Gesamt  2.448,00",
        "1299.00 49.00 1100.00 + = 2448.00",
    ),
    "a count before a price": ("Tea  2 150.00|Total  150.00", "150.00 + = 150.00"),
    "yen": (
        "ラーメン  ¥980|ビール  ¥600|小計  ¥1,580|消費税  ¥158|合計  ¥1,738|お釣  ¥262",
        "980 600 + 158 = 1738",
    ),
    "rupiah": (
        "Table 12|Nasi Goreng  45.000|Es Teh  8.000|Total  53.000|Tunai  100.000|Kembali  47.000",
        "45000 8000 + = 53000",
    ),
    "forint": ("Leves  1 890|Sör  990|ÖSSZESEN:  2 880 Ft", "1890 990 + = 2880"),
    "dinars": ("Tea  0.750|Kebab  2.500|Total KWD  3.250", "0.750 2.500 + = 3.250"),
}  # fmt: skip


def read(rows):
    return parse(rows.split("|"), [], HINTS)


def summary(receipt):
    items, extras = ([str(each.amount) for each in own] for own in (receipt.items, receipt.extras))
    return " ".join([*items, "+", *extras, "=", str(receipt.totals[0])])


@pytest.mark.parametrize("case", BILLS)
def test_a_bill_is_read(case):
    rows, expected = BILLS[case]
    receipt = read(rows)
    assert summary(receipt) == expected
    assert receipt.adds_up


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Tea  2.00|Bun  3.10|Total  9.00", "2.00 3.10 + = 9.00"),
        ("Tea  2.00|Subtotal  8.00|Tax  1.00|Total  9.00|Visa  9.00", "2.00 + 1.00 = 9.00"),
        ("Tea  2.00|Bun  6.00|Total  8.00|Tax  0.20|Total  8.70", "2.00 6.00 + 0.20 = 8.70"),
        ("Take-Out Total  9.00|Card payment approved  9.00", "+ = 9.00"),
        ("Total  11.90|Netto  10.00|MwSt  1.90|Brutto  11.90", "+ = 11.90"),
        ("Visa Debit Contactless  9.00|Total  9.00", "+ = 9.00"),
    ],
)
def test_nothing_is_made_up_for_lines_that_are_missing(rows, expected):
    receipt = read(rows)
    assert summary(receipt) == expected
    assert not receipt.adds_up


def test_a_misread_price_is_seldom_covered_up_by_leaving_others_out():
    chance, fits = random.Random(1), 0
    for _ in range(100):
        cents = [chance.randrange(50, 2000) for _ in range(15)]
        total = sum(cents) - chance.randrange(1, 900)
        rows = [f"Thing  {each / 100:.2f}" for each in cents]
        fits += read("|".join([*rows, f"Total  {total / 100:.2f}"])).adds_up
    assert fits <= 3


def test_a_total_with_the_tip_is_the_next_candidate():
    assert read(BILLS["a tip added afterwards"][0]).totals[:2] == (Decimal(38), Decimal(44))


@pytest.mark.parametrize(
    "rows",
    [
        "4000000000017 Hammer|1 x  12.00 A|4000000000024 Nails|2 x 1.50  3.00 A|Total  15.00",
        "Item  Qty  Price|0017001  1  12.00|Hammer|0017002  2  3.00|Nails|Total  15.00",
        "Hammer.......$12.00|Nails  2  1.50  3.00 *|Total  15.00",
    ],
)
def test_an_item_is_named_by_its_words_wherever_they_stand(rows):
    assert read(rows).items == (Priced("Hammer", Decimal(12)), Priced("Nails", Decimal(3)))


@pytest.mark.parametrize(
    "rows",
    [
        "",
        "Happy birthday|See you at 8",
        "Menu|Soup  4.50|Fish  12.00|Cake  5.20",
        "Platform 4|Departs 12.03.2026|Seat  41",
        "Total  0.00",
    ],
)
def test_other_text_is_no_receipt(rows):
    with pytest.raises(UnreadableError) as raised:
        read(rows)
    assert raised.value.flaw is Flaw.NO_RECEIPT


def test_text_is_bounded_and_has_no_control_characters():
    rows = [
        "Sh\x1b\u202eop\x00\n" + "p" * 500,
        *[f"Te\x07a{'a' * 150}  1.00"] * 200,
        "Total  200.00",
    ]
    receipt = parse(rows, [], HINTS)
    names = [receipt.shop, *(each.name for each in receipt.items)]
    assert all(name.isprintable() and 0 < len(name) <= MAX_NAME for name in names)
    assert len(receipt.items) == MAX_ITEMS
    assert not receipt.adds_up


def test_any_jumble_gives_a_sound_receipt_or_none():
    chance = random.Random(2)
    bits = [
        *"0123456789.,-:/%()$€x@ ٣²",
        "  ",
        "Total",
        "Tax",
        "Cash",
        "Change",
        "Tea",
        ".00",
        "May",
    ]
    for _ in range(300):
        rows = ["".join(chance.choices(bits, k=chance.randrange(14))) for _ in range(12)]
        try:
            receipt = parse(rows, rows, HINTS)
        except UnreadableError:
            continue
        assert min(receipt.totals) > 0
        assert all(each.amount > 0 for each in receipt.items)
