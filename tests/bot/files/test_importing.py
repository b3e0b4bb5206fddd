import csv
import io
import json
import random
import zipfile
from collections import Counter
from dataclasses import replace
from datetime import date
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from bot.basics.errors import Refusal
from bot.basics.i18n import plain
from bot.files import importing, recognising
from bot.files.source import Context
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.storage.history import Stored

FIXTURES = Path(__file__).parents[2] / "fixtures"
SPLITWISE = (FIXTURES / "splitwise.csv").read_text()
HEADER = "Date,Description,Category,Cost,Currency,A,B\n"


def load(content, group=None):
    group = group or Group(1, Preferences("EUR"))
    context = Context(group)
    found = recognising.read(content.encode() if isinstance(content, str) else content, context)
    importing.add(found, [Stored(entry, None) for entry in group.unsaved], context, None)
    return group


def balances(group):
    return {
        currency: {
            group.name(member): amount for member, amount in group.ledger.balances(currency).items()
        }
        for currency in group.ledger.currencies()
    }


def meaning(group):
    return balances(group), [(each.day, each.note, each.kind, each.money) for each in group.unsaved]


@pytest.mark.parametrize(
    ("name", "expected", "kinds"),
    [
        (
            "splitwise.csv",
            {
                "EUR": {"Zoë": -38360, "Bob": 89000, "Renée Müller": -50640},
                "JPY": {"Zoë": -1000, "Bob": -1000, "Renée Müller": 2000},
            },
            "eeeere",
        ),
        ("ihatemoney.csv", {"EUR": {"Inès": -200, "Otto": 2200, "Pia": -2000}}, "eer"),
        ("ihatemoney.json", {"EUR": {"Inès": -200, "Otto": 2200, "Pia": -2000}}, "eer"),
        ("cospend.csv", {"CHF": {"Léo": 2530, "Mia": -1520, "Noor": -1010}}, "er"),
        ("spliit.json", {"GBP": {"Uma": 1000, "Vik": -1000}}, "eeeeer"),
    ],
)
def test_each_format_gives_its_balances_and_a_second_time_adds_nothing(name, expected, kinds):
    content = (FIXTURES / name).read_bytes()
    group = load(content, load(content))
    assert balances(group) == expected
    assert "".join(entry.kind[0] for entry in group.unsaved) == kinds


def resaved(text, change=lambda cell: cell, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(
        [map(change, row) for row in csv.reader(io.StringIO(text))]
    )
    return out.getvalue()


def typed(cell):
    for kind in (date.fromisoformat, float):
        try:
            return kind(cell)
        except ValueError:
            pass
    return cell


def numbers(spell):
    return lambda cell: (
        spell(typed(cell)) if "." in cell and isinstance(typed(cell), float) else cell
    )


def dates(pattern):
    return lambda cell: f"{typed(cell):{pattern}}" if isinstance(typed(cell), date) else cell


def workbook(text):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(io.StringIO(text)):
        book.active.append(list(map(typed, row)))
    book.save(out)
    return out.getvalue()


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: resaved(text, delimiter="\t").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: resaved(text).encode("cp1252"),
    "old mac lines": lambda text: text.replace("\n", "\r"),
    "semicolons": lambda text: "sep=;\n" + resaved(text, delimiter=";", quoting=csv.QUOTE_ALL),
    "decimal commas": lambda text: resaved(
        text, numbers(lambda x: f"{x:_.2f}".replace(".", ",").replace("_", ".")), delimiter=";"
    ),
    "quoted commas": lambda text: resaved(text, numbers(lambda x: f"{x:.2f}".replace(".", ","))),
    "accounting": lambda text: resaved(
        text, numbers(lambda x: f"({-x:,.2f})" if x < 0 else f"{x:,.2f}")
    ),
    "scientific": lambda text: resaved(text, numbers(lambda x: f"{x:.6E}")),
    "a stray windows byte": lambda text: text.encode().replace("è".encode(), b"\xe8", 1),
    "american dates": lambda text: resaved(text, dates("%m/%d/%y")),
    "european dates": lambda text: resaved(text, dates("%d.%m.%Y 00:00")),
    "month names": lambda text: resaved(text, dates("%d %b %Y")),
    "letter case": lambda text: (
        text.replace("EUR", "eur").replace("what,", "WHAT,").replace("Payment", "PAYMENT")
    ),
    "title and blanks": lambda text: "Our trip; 2026\n,,,,\n" + text.replace("\n", ",,\n,,,,\n"),
    "workbook": workbook,
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", ["splitwise.csv", "ihatemoney.csv", "cospend.csv"])
def test_a_file_as_people_save_it_means_the_same(name, way):
    text = (FIXTURES / name).read_text()
    assert meaning(load(SAVED[way](text))) == meaning(load(text))


@pytest.mark.parametrize(
    ("encoding", "header", "row"),
    [
        (
            "cp1251",
            "Дата,Описание,Категория,Стоимость,Валюта,Иван,Мария",
            "Продукты на неделю,Платеж",
        ),
        ("cp1252", "Datum,Beschreibung,Kategorie,Kosten,Währung,Jürgen,Zoë", "Frühstück,Zahlung"),
        ("cp932", "日付,概要,カテゴリ,費用,通貨,たろう,はなこ", "みんなで夕食,支払い"),
        ("gbk", "日期,描述,类别,费用,货币,张伟,李娜", "我们的晚饭,付款"),
        (
            "cp1250",
            "Data,Opis,Kategoria,Koszt,Waluta,Michał,Żaneta",
            "Śniadanie i książki,Płatność",
        ),
    ],
)
def test_translated_headers_in_their_code_pages(encoding, header, row):
    group = load(f"{header}\n2026-01-01,{row},5.00,EUR,5.00,-5.00\n".encode(encoding))
    assert list(balances(group)["EUR"]) == header.split(",")[5:]
    assert group.unsaved[0].kind == "repayment"


def test_a_later_export_adds_only_its_new_rows_even_after_a_rename():
    rows = SPLITWISE.splitlines(keepends=True)
    group = load("".join(rows[:5]))  # ends between the two identical rows
    group.put(replace(group.members[2], name="Robert"))
    assert len(group.unsaved) == 3
    assert balances(load(SPLITWISE, group))["EUR"]["Robert"] == 89000 and len(group.unsaved) == 6


BILLS = "what,amount,date,payer_name,payer_weight,owers\n"


def test_a_weight_that_a_later_export_reveals_tops_up_the_old_bill():
    first = 'Boat,90,2026-01-01,Ann,1,"Ann, Bob"\n'
    later = BILLS + 'Tea,30,2026-01-02,Bob,2,"Ann, Bob"\n' + first
    group = load(later, load(later, load(BILLS + first)))
    assert balances(group) == balances(load(later)) == {"EUR": {"Ann": 5000, "Bob": -5000}}
    assert len(group.unsaved) == 3


def test_rounding_carries_over_from_one_import_to_the_next():
    group, text = None, BILLS
    for day in (3, 2, 1):
        text += f'Tea,10,2026-01-0{day},A,1,"A, B, C"\n'
        group = load(text, group)
    assert balances(group) == {"EUR": {"A": 2000, "B": -1000, "C": -1000}}


def test_three_decimals_are_decimals_in_dinars_and_a_title_may_be_in_brackets():
    group = load(f"[Trip 2026]\n{HEADER}2026-01-01,Tea,General,5.250,KWD,5.250,-5.250")
    assert balances(group) == {"KWD": {"A": 5250, "B": -5250}}


def test_yen_with_decimals_are_rounded_so_that_the_totals_hold():
    text = (
        "Date,Description,Category,Cost,Currency,A,B,C\n"
        + "2026-01-01,x,General,100.00,JPY,66.67,-33.33,-33.34\n" * 300
    )
    assert balances(load(text)) == {"JPY": {"A": 20001, "B": -9999, "C": -10002}}


@pytest.mark.parametrize("seed", range(10))
def test_balances_are_within_a_cent_of_the_sources_exact_ones(seed):
    rng, names, exact, bills = random.Random(seed), list("ABCDEFG"), Counter(), []
    for _ in range(300):
        payer, owers, cents = (
            rng.choice(names),
            rng.sample(names, rng.randint(2, 7)),
            rng.randint(1, 9999),
        )
        bills.append(
            {
                "what": "x",
                "amount": cents / 100,
                "date": "2026-01-01",
                "payer_name": payer,
                "owers": owers,
            }
        )
        exact[payer] += cents
        exact.subtract(dict.fromkeys(owers, Fraction(cents, len(owers))))
    found = balances(load(json.dumps(bills)))["EUR"]
    assert all(abs(found.get(name, 0) - exact[name]) < 1 for name in names)


def zip_bomb():
    out = io.BytesIO()
    with (
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("big", "w") as part,
    ):
        for _ in range(160):
            part.write(bytes(2**20))
    return out.getvalue()


SPLIIT = (FIXTURES / "spliit.json").read_text()
BAD = {
    'Line 4: I can\'t read "ten"': SPLITWISE.replace("1000.00,-500", "ten,-500"),
    "Line 3: The people's amounts add up to €1.00": SPLITWISE.replace("20.00", "21.00"),
    "Line 10: The total for Zoë is −€383.00": SPLITWISE.replace("-383.60", "-383.00"),
    'Line 3: I can\'t read "2026-02-30" as a date': SPLITWISE.replace("03-01", "02-30"),
    'Line 8: "YYY" is no currency': SPLITWISE.replace("JPY", "YYY"),
    "Line 2: It has 8 columns": HEADER + "2026-01-01,Tea,General,2,EUR,1,-1,0",
    "Line 2: It has 3 columns": HEADER + "2026-01-01,Tea,Gen",
    'Line 2: "1.0001" has too many decimals': HEADER
    + "2026-01-01,Tea,General,2,EUR,1.0001,-1.0001",
    'Line 2: The file does not show whether "1,500"': HEADER
    + '2026-01-01,Tea,General,3000,EUR,"1,500",-1500',
    "Line 2: An amount is over the limit": HEADER
    + f"2026-01-01,Tea,General,2,EUR,{10**13},-{10**13}",
    "Line 2: A quotation mark is never closed": HEADER + '2026-01-01,"Tea' + "x" * 200_000,
    "does the day or the month come first": HEADER + "01/02/2026,Tea,General,2,EUR,1,-1",
    "Spliit's CSV": "Date,Description,Category,Currency,Cost,Is Reimbursement,Split mode,A,B\n"
    "2026-01-01,Tea,General,EUR,2,No,Evenly,1,1",
    'Expense 3: "amount" is missing': SPLIIT.replace('"amount": 2000', '"amount": 20.5'),
    'Expense 3: "z" is not among': SPLIIT.replace('"paidById": "b"', '"paidById": "z"'),
    "Expense 4: Its shares do not add up": SPLIIT.replace('"shares": 350', '"shares": 351'),
    "Line 4: Nobody is left": (FIXTURES / "ihatemoney.csv")
    .read_text()
    .replace('"Otto, Inès, Pia"', ""),
    "The JSON is broken at line 3": SPLIIT[:200],
    "nested too deep": "[" * 100_000,
    "not text in utf-16": b"\xff\xfeodd",
    "2: A quotation mark": HEADER
    + '2026-01-01,"Taxi,General,10,EUR,5,-5\n2026-01-02,12" pizza,General,20,EUR,10,-10',
    "ann is named twice": BILLS + 'Tea,10,2026-01-01,Ann,1,"Ann, ann"',
    "The file is empty": " \n",
    "not an export": b"\x89PNG\r\n\x1a\n\x00\x00",
    "This is not an export": b"PK\x03\x04 damaged",
    "at most 500 members": HEADER.strip() + "".join(f",P{n}" for n in range(499)),
    "written by a newer": '{"format": "allsquare", "version": 2}',
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_file_is_refused_with_its_line_and_cause(cause):
    with pytest.raises(Refusal) as refused:
        load(BAD[cause])
    assert cause in plain(refused.value.cause)


def test_a_workbook_that_unpacks_to_too_much_is_refused():
    with pytest.raises(Refusal, match="too large"):
        load(zip_bomb())


@pytest.mark.parametrize(
    "name", ["splitwise.csv", "cospend.csv", "ihatemoney.json", "spliit.json", "formats/1.json"]
)
def test_a_mangled_file_is_imported_or_refused_and_never_crashes(name):
    rng, content, outcomes = random.Random(name), (FIXTURES / name).read_bytes(), Counter()
    for _ in range(300):
        at = rng.randrange(len(content))
        junk = rng.choice(
            [b"", b"0", b"-", b"9" * 25, b",", b'"', b"\n", b"\xff", b"null", b"e999", b"[]"]
        )
        try:
            outcomes[
                sum(
                    load(
                        content[:at] + junk + content[at + rng.randint(0, 3) :]
                    ).ledger.accounts.values()
                )
            ] += 1
        except Refusal:
            outcomes["refused"] += 1
    assert outcomes.keys() == {0, "refused"}
