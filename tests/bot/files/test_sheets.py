"""Sheets that groups keep by themselves, and the apps whose files are such sheets."""

# ruff: noqa: E501

import csv
import io
import json
import random
from datetime import date
from fractions import Fraction

import pytest

from bot.basics.i18n import plain
from bot.files import recognising
from bot.files.sheets.columns import SheetDoubt
from bot.files.source import Context, Hints
from bot.groups.group import Group
from bot.groups.records import Preferences
from core.entries import Kind
from tests.doubles.chat import CHAT
from tests.doubles.files import bring_in, preview, standing
from tests.doubles.process import ROOT

TODAY = date(2027, 1, 15)
SHEETS = ROOT / "tests/fixtures/sheets"
EXPECTED = json.loads((SHEETS / "expected.json").read_text())
USUAL = {"Ada": 20, "Bram": -4, "Cleo": -16}
LIST = "Date,What,Who paid,Amount,For whom\n"
TICKS = "Date,What,Who paid,Amount,Ada,Bram,Cleo\n"


def read(text, **answers):
    group = Group(CHAT, Preferences("EUR"), today=TODAY)
    return recognising.read(text.encode(), Context(group, Hints(answers=answers)))


def balances(source):
    found = {n: sum(Fraction(r.changes.get(n, 0)) for r in source.rows) for n in source.people}
    return {name: amount / 100 for name, amount in found.items() if amount}


@pytest.mark.parametrize("name", EXPECTED)
async def test_each_file_gives_its_balances_once(chat, name):
    await bring_in(chat, SHEETS / name)
    assert await chat.balances() == pytest.approx(EXPECTED[name], abs=1, rel=0)
    assert "nothing new" in await preview(chat, SHEETS / name)


@pytest.mark.parametrize(
    ("name", "app"),
    [
        ("settleup.csv", "Settle Up"),
        ("splid.csv", "Splid"),
        ("splid.xls", "Splid"),
        ("abrechnung.csv", "Abrechnung"),
        ("sesterce.csv", "Sesterce"),
        ("home-made-list.csv", ""),
    ],
)
async def test_an_app_is_named_only_on_sure_signs(chat, name, app):
    said = await preview(chat, SHEETS / name)
    assert said.startswith(f"The {app} file would add" if app else "The sheet would add")
    assert ("compare the balances" in said) == bool(app)


@pytest.mark.parametrize(
    "text",
    [
        "Importe;Quién pagó;Concepto;Para quién\n30;Ada;Lentejas;todos\n12;Bram;Ferry;Bram y Cleo",
        "Кто платил,Сумма,Дата,На кого\nAda,30,02.03.2026,все\nBram,12,,все кроме Ada\nCleo,0,,Cleo",
        "Valor (€),Quem pagou,Ada,Bram,Cleo\n30,Ada,TRUE,TRUE,TRUE\n12,Bram,FALSE,TRUE,TRUE\n0,,FALSE",
        "Дата,Що,Хто платив,Сума,Ada,Bram,Cleo\n2.3.,Рис,Ada,30,10,10,10\n3.3.,Пором,Bram,12,,6,6",
        TICKS + "2026-03-02,Rice,Ada,30,2,2,2\n2026-03-03,Ferry,Bram,12,0,1,1",
        TICKS + "2026-03-02,Rice,Ada,30,20,-10,-10\n2026-03-03,Ferry,Bram,12,,6,-6",
        "What,Payer,Amount,Heads,All,Ada,Bram,Cleo\nRice,Ada,30,3,x,,,\nFerry,Bram,12,2,,,x,x",
        LIST + "2026-03-02,Rice,Ada,30,A/B/Cleo\n,Subtotal,,30\n,Transfer,Bram,12,all (except Ada)",
        "2026-03-02,Rice,Ada,30,Ada/Bram/Cleo\n2026-03-03,Ferry,Bram,12,Bram/Cleo",
        "Jour,Quoi,Payé par,Montant,Pour\n2026-03-02,Riz,Ada,30,Ada;Bram;Cleo\n2026-03-03,Bac,Bram,12,Bram;Cleo",
        "Nr,Item,Cost,Paid by,Per person,Ada,Bram,Cleo\n1,Rice,30,Ada,10,✓,✓,✓\n2,Ferry,12,bram,6,,✓,✓",
        "Item,Ada paid,Bram paid,Ada's share,Bram's share,Cleo's share\nRice,30,,10,10,10\nBoat,,12,,6,6",
        "Date,Description,Category,Cost,Currency,Paid by,Split with\n"
        "2026-03-02,Rice,Food,30,EUR,Ada,Ada & Bram & Cleo\n2026-03-03,Ferry,Fun,12,EUR,Bram,Bram Cleo",
        LIST + "March\n2026-03-02,Total,Ada,30,all\n2026-03-03,Ferry,Bram,12,Bram;Cleo\n"
        ",Total,,42\n,Per person,,14\n,Balance,Ada,20",
    ],
)  # fmt: skip
def test_either_shape_is_read_in_any_language_and_order(text):
    assert balances(read(text)) == USUAL


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        ("What,Ada,Bram,Cleo\nRice,30,,\nFerry,,12,\nTotal,30,12,", {"sharers": "all"}, (16, -2, -14)),
        (TICKS + "2026-03-02,Rice,Ada,30,,10,12", {"people": "owed"}, (22, -10, -12)),
        (TICKS + "2026-03-02,Rice,Ada,30,10,20,30", {"people": "weight"}, (25, -10, -15)),
        (LIST + "2026-03-02,Rice,Ada,-30,Ada;Bram;Cleo", {"negative": "spent"}, (20, -10, -10)),
        ("What,Ada,Bram,Cleo\nInn,90,,\n,,30,\nSubtotal,90,30,\nBalance,,,15\nTea,,,15", {"sharers": "all"}, (40, -20, -20)),
        ("Date,Ada,Bram,Cleo\n2026-03-02,90,,\nMarch total,90,0,0", {"sharers": "all"}, (60, -30, -30)),
        ("Payer,Amount,Split with\nAda,30,Bram;Cleo", {"payers": "in"}, (20, -10, -10)),
        ("Payer,Amount,Except\nAda,30,\nBram,12,Ada\nAda,2,Bram;Cleo", {"3": "out"}, (20, -4, -16)),
        ("Payer,Qty,Price,Total,For whom\nAda,3,10,30,Ada;Bram;Cleo", {"4": "amount"}, (20, -10, -10)),
        ("Payer,Price,Cost,For whom\nAda,3,30,Ada;Bram;Cleo", {"3": "amount"}, (20, -10, -10)),
    ],
)  # fmt: skip
def test_what_is_in_doubt_is_asked(text, answers, expected):
    with pytest.raises(SheetDoubt) as asked:
        read(text)
    assert next(iter(answers.items())) in [(each.key, each.value) for each in asked.value.answers]
    assert balances(read(text, **answers)) == dict(zip(USUAL, expected, strict=True))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LIST + "2026-03-02,Rice,,30,Ada", "Line 2: It does not say who paid."),
        (LIST + "2026-03-02,Rice,Ada,,Ada", "Line 2: It has no amount."),
        (LIST + "2026-03-02,Rice,Ada,3O,Ada", 'I can\'t read "3O" as an amount'),
        (LIST + "2026-03-02,Rice,Ada & Bram,30,all", "one figure for each of Ada, Bram"),
        (LIST + "2026-03-02,Rice,Ada,30,Ada 10;Bram 20", '"Ada 10" won\'t do as a name'),
        (LIST + "2026-03-02,Rice,Ada,30,all\n,Total,,42", "Line 3: The rows come to €30.00"),
        (LIST + "2026-03-02,Rice,Ada,9,Bram;Cleo\n2026-03-03,Settled up,Bram,3,", "to whom"),
        (LIST + "2026-03-02,Rice,Ada,30,Ada,Bram", "It has 6 columns, and the header has 5."),
        (LIST + "2026-03-02,Rice,Ada,30,me and Bram", '"me" won\'t do as a name'),
        (LIST + "2026-03-02,Rice,Ada,30,all but Brum", "Brum is left out, but is in no other row"),
        ("What,Cost,Ada,Bram\nRice,30,x,x", "no column for this: who paid"),
        ("paid_by,amount,split_type,split_with\nAda,30,exact,Ada;Bram", 'split as "exact"'),
        (TICKS + "2026-03-02,A,Ada,9,3,3,3\n2026-03-02,B,Ada,9,3,6,\n2026-03-02,C,Ada,9,3,4,", "Line 4"),
    ],
)  # fmt: skip
def test_a_fault_is_refused_with_its_true_cause(text, cause):
    with pytest.raises(SheetDoubt) as refused:
        read(text)
    assert cause in plain(refused.value.cause)


def test_a_sign_beside_an_amount_is_its_currency_and_a_payment_is_one():
    rows = read(LIST + "2026-03-02,Rice,Ada,£30,Bram\n2026-03-03,Settled up,Bram,5 CHF,Ada").rows
    assert [(r.currency, r.kind) for r in rows] == [("GBP", Kind.EXPENSE), ("CHF", Kind.REPAYMENT)]


def test_abrechnung_gives_its_changes_in_the_groups_currency():
    foreign = "3,2026-03-04,Ada,Tea,,USD,$,0.5,,20.00,5.00,-5.00,\n"
    last = read((SHEETS / "abrechnung.csv").read_text() + foreign).rows[-1]
    assert (last.currency, last.total, last.changes) == ("EUR", 1000, {"Ada": 500, "Bram": -500})


async def test_the_chat_asks_whether_all_shared_and_lets_a_column_be_corrected(chat):
    text = "Date,Who paid,Type,Amount\n2026-03-02,Ada,Groceries,30\n2026-03-03,Bram,Fuel,10"
    assert "Did all of these share each such row: Ada, Bram?" in await preview(chat, text)
    assert "• Type: the category" in await chat.say("ann: [Yes, all shared]")
    said = await chat.say("ann: [Change columns]", "ann: [Type]", "ann: [what it was for]")
    assert "• Type: what it was for" in said and not (await chat.group()).ledger.size
    await chat.say("ann: [Import]")
    assert [each.note for each in await standing(chat)] == ["Groceries", "Fuel"]
    assert await chat.balances() == {"Ada": 1000, "Bram": -1000}


def test_a_total_under_peoples_names_must_agree_too():
    with pytest.raises(SheetDoubt, match=r"rows come to €90\.00, and not to €30\.00"):
        read("What,Ada,Bram\nInn,90,\nTotal,,30\nTea,,5", sharers="all")


async def test_rows_without_dates_are_known_again_on_another_day(chat):
    text = "Who paid,Amount,For whom\nAda,30,Bram"
    await bring_in(chat, text)
    chat.clock.now += 5 * 24 * 3600
    assert "nothing new" in await preview(chat, text)


@pytest.mark.parametrize("seed", range(30))
def test_any_order_of_columns_gives_the_balances_of_a_plain_sum(seed):
    rng, people = random.Random(seed), ["Ada", "Bram", "Cleo", "Юля"]
    shape, expected = rng.choice(["list", "ticks", "weights"]), dict.fromkeys(people, Fraction())
    titles = [
        "Datum",
        "What",
        "Кто платил",
        "Importe",
        *(["Para quem"] if shape == "list" else people),
    ]
    rows = [titles]
    for day in range(1, 9):
        payer, amount = rng.choice(people), Fraction(rng.randint(2000, 90000), 100)
        sharers = people if day == 1 else rng.sample(people, rng.randint(1, 4))
        weights = {name: rng.randint(1, 3) if shape == "weights" else 1 for name in sharers}
        expected[payer] += amount
        for name, weight in weights.items():
            expected[name] -= amount * weight / sum(weights.values())
        marks = [
            (weights[n] if shape == "weights" else "x") if n in weights else "" for n in people
        ]
        own = [", ".join(sharers)] if shape == "list" else marks
        rows.append([f"2026-03-0{day}", "Tea", payer, f"{float(amount):.2f}", *own])
    order, file = rng.sample(range(len(titles)), len(titles)), io.StringIO()
    csv.writer(file, delimiter=rng.choice(",;\t")).writerows([r[n] for n in order] for r in rows)
    assert balances(read(file.getvalue())) == {name: x for name, x in expected.items() if x}


@pytest.mark.parametrize("name", ["abrechnung.csv", "splid.csv", "home-made-list.csv"])
def test_reversed_columns_and_one_more_of_text_change_nothing(name):
    text, file = (SHEETS / name).read_text(), io.StringIO()
    rows = [row for row in csv.reader(io.StringIO(text)) if any(row)]
    csv.writer(file).writerows(r if not any(r[1:]) else [*r[::-1], "seen"] for r in rows[:4])
    assert balances(read(file.getvalue())) == balances(read(text))


async def test_the_command_line_names_the_flag_that_settles_a_doubt(allsquare):
    file = SHEETS / "home-made-no-sharers.csv"
    asked = await allsquare("import", file, "--chat", CHAT)
    assert asked.code == 1 and "--sheet sharers=all" in asked.err and "Type=category" in asked.err
    wrong = await allsquare("import", file, "--chat", CHAT, "--sheet", "Type=colour")
    assert wrong.code == 1 and "one of date, note" in wrong.err
    flags = "--sheet", "sharers=all", "--sheet", "Type=note"
    assert "Type: what it was for" in (await allsquare("import", file, "--chat", CHAT, *flags)).out
