"""Files in the shapes that other apps really write, sent through the chat."""

import csv
import io
import json
import sys
import unicodedata
import zipfile
from functools import partial

import openpyxl
import pytest

from bot.basics.errors import Refusal
from bot.files import importing, recognising, table
from bot.files.source import Context
from bot.frontend import long_jobs
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.services.capped import Cap, OverTheCapError
from bot.services.workers import Workers
from core.spending import spending
from tests.doubles.chat import CHAT, chat_on
from tests.doubles.files import IMPORTS, bring_in, exported, positions, preview, standing

EXPECTED = json.loads((IMPORTS / "expected.json").read_text())
HEADER = "Date,Description,Category,Cost,Currency,Odile,Piet\n"
ROWS = (
    "2026-06-01,Wood,Groceries,100.00,EUR,50.00,-50.00\n2026-06-02,Tea,Dining,8.00,EUR,-4.00,4.00\n"
)


def text_of(name):
    return (IMPORTS / name).read_text(encoding="utf-8")


def owed(amount, currency="EUR"):
    return {"Odile": {currency: amount}, "Piet": {currency: -amount}}


@pytest.mark.parametrize("name", EXPECTED)
async def test_each_file_gives_its_balances_once(chat, name):
    await bring_in(chat, IMPORTS / name)
    found = await positions(chat)
    assert found.keys() == EXPECTED[name].keys()
    for person, balances in EXPECTED[name].items():
        assert found[person] == pytest.approx(balances, abs=1, rel=0)
    assert "nothing new" in await preview(chat, IMPORTS / name)


@pytest.mark.parametrize(
    ("name", "remark"),
    [
        ("cospend-converted-bill.csv", "I rounded"),
        ("splitwise-departed-member.csv", "Former members"),
        ("splitwise-long-note.csv", "I cut long notes"),
        ("tricount.csv", "compare the balances"),
    ],
)
async def test_the_preview_says_what_was_assumed_and_saves_nothing(chat, name, remark):
    assert remark in await preview(chat, IMPORTS / name)
    assert not await standing(chat)


@pytest.mark.parametrize(
    ("code", "minor_units"),
    [("HUF", 200_000), ("IDR", 200_000), ("COP", 200_000), ("ISK", 2000), ("KWD", 20_000)],
)
async def test_spliit_has_its_own_decimals(chat, code, minor_units):
    await bring_in(chat, text_of("spliit-huf.json").replace("HUF", code))
    assert await positions(chat) == owed(minor_units, code)


@pytest.mark.parametrize(
    ("old", "new"),
    [("2022-07-09,Total balance, , ,EUR,180.00,-180.00", ""), ("-180.00", "-170.00")],
)
async def test_gaps_that_no_totals_vouch_for_are_refused(chat, old, new):
    said = await preview(chat, text_of("splitwise-departed-member.csv").replace(old, new))
    assert "Line 4" in said and "column missing" in said


async def test_a_withdrawn_currency_is_kept_and_can_be_settled(chat):
    await bring_in(chat, IMPORTS / "splitwise-BYR.csv")
    assert list((await positions(chat))["Odile"]) == ["BYR"]
    await chat.say("ann: /join", "ann: /settle", "ann: [Paid]")
    assert await positions(chat) == {}


async def test_settling_all_balances_is_no_spending(chat):
    await bring_in(chat, IMPORTS / "splitwise-settle-all.csv")
    assert spending(await standing(chat), int)["EUR"].total == 10_000
    assert await positions(chat) == {}


@pytest.mark.parametrize(
    ("before", "command", "answers", "code"),
    [
        ("/join", "/import", ["[NOK]"], "NOK"),
        ("/join", "/import dkk", [], "DKK"),
        ("/currency SEK", "/import", [], "SEK"),
    ],
)
async def test_a_sign_that_currencies_share_is_asked_about(chat, before, command, answers, code):
    await chat.say(f"ann: {before}")
    said = await preview(chat, IMPORTS / "spliit-kr.json", command)
    assert ("Which currency" in said) == bool(answers)
    await chat.say(*(f"ann: {each}" for each in (*answers, "[Import]")))
    assert await positions(chat) == owed(20_000, code)


async def test_the_command_line_asks_for_the_currency_too(allsquare, db):
    command = ("import", IMPORTS / "spliit-kr.json", "--chat", CHAT)
    doubt = await allsquare(*command)
    assert doubt.code == 1 and "--currency SEK" in doubt.err and not db.exists()
    await allsquare(*command, "--currency", "nok")
    assert "NOK,200.00,-200.00" in (await allsquare("export", "--chat", CHAT)).out


async def test_a_tricount_row_that_does_not_add_up_is_named(chat):
    said = await preview(chat, text_of("tricount.csv").replace('"-9.50",', '"-9.00",', 1))
    assert "Line 3" in said and "not zero" in said


async def test_a_month_with_a_decomposed_accent_is_read(chat):
    await bring_in(chat, unicodedata.normalize("NFD", text_of("tricount.csv")))
    assert [entry.day.month for entry in await standing(chat)] == [5, 8, 12]


async def test_a_tricount_file_with_a_column_added_is_not_taken_for_splitwises(chat):
    content = "".join(f"x,{line}" for line in text_of("tricount.csv").splitlines(keepends=True))
    assert "columns of this Tricount file" in await preview(chat, content)


def rearranged(order, header=HEADER):
    """Column 7 is one of remarks."""
    rows = [[*row, "Remarks" if not n else "see receipt"] for n, row in enumerate(cells(header))]
    return "\n".join(",".join(row[column] for column in order) for row in rows)


def cells(header):
    return csv.reader(io.StringIO(header + ROWS))


@pytest.mark.parametrize(
    "header", [HEADER, "Datum,Beschreibung,Kategorie,Kosten,Währung,Odile,Piet\n"]
)
@pytest.mark.parametrize("order", ["01234567", "01723456", "0124356", "4301256", "5601234"])
async def test_moved_and_added_columns_are_read(chat, header, order):
    said = await bring_in(chat, rearranged(list(map(int, order)), header))
    assert await positions(chat) == owed(4600)
    assert ("left out these columns" in said) == ("7" in order)
    first = (await standing(chat))[0]
    assert (first.note, first.money.amount) == ("Wood", 10_000)


@pytest.mark.parametrize(
    "since", [["eve: /join as Gran"], ["bob: /join as Gran"], ["ann: /rename Gran Granny"]]
)
async def test_our_own_csv_adds_nothing_after_its_people_have_changed(chat, since):
    await chat.say(
        "ann: /join", "bob: /join", "ann: /add Gran", "ann: /split 60", "ann: /owe Gran 5"
    )
    before = await exported(chat, "csv")
    await chat.say(*since)
    for content in (before, await exported(chat, "csv")):
        assert "nothing new" in await preview(chat, content)


async def test_a_repeat_that_both_copies_have_booked_is_added_once(chat, tmp_path):
    await chat.say("bob: /join", "ann: /owe @bob 500", "ann: /repeat monthly")
    async with chat_on(tmp_path / "copy.db") as copy:
        await bring_in(copy, await exported(chat, "json"))
        await copy.wait_until("2027-02-16 12:00")
        await chat.wait_until("2027-03-16 12:00")
        await bring_in(copy, await exported(chat, "json"))
        await copy.wait_until("2027-03-17 12:00")
        assert await copy.balances() == {"Bob": 150_000, "Ann": -150_000}


@pytest.mark.parametrize("format_name", ["csv", "json"])
@pytest.mark.parametrize(
    ("content", "category"),
    [
        (HEADER + ROWS, "Groceries"),
        (text_of("tricount.csv"), "Courses"),
        (
            text_of("spliit-huf.json").replace('"title"', '"category":{"name":"Fuel"},"title"'),
            "Fuel",
        ),
    ],
    ids=["Splitwise", "Tricount", "Spliit"],
)
async def test_categories_are_kept_and_exported_again(
    chat, tmp_path, content, category, format_name
):
    await bring_in(chat, content)
    async with chat_on(tmp_path / "copy.db") as copy:
        await bring_in(copy, await exported(chat, format_name))
        assert (await standing(copy))[0].category == category


def workbook_with_empty_cells(count):
    plain, packed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(plain)
    row = b"<sheetData><row>" + b"<c/>" * count + b"</row></sheetData>"
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<sheetData></sheetData>", b"<sheetData/>")
            new.writestr(name, part.replace(b"<sheetData />", row).replace(b"<sheetData/>", row))
    return packed.getvalue()


async def test_a_small_workbook_of_millions_of_empty_cells_is_refused(chat):
    content = workbook_with_empty_cells(2_500_000)
    assert len(content) < 20_000 and "too large" in await preview(chat, content)


async def test_an_upload_that_passes_its_cap_is_refused_and_the_next_is_read(chat, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(long_jobs, "cap_for", lambda _size: Cap(seconds=0, megabytes=200))
        assert "too much time or memory" in await preview(chat, HEADER + ROWS * 5000)
    assert "would add 2" in await preview(chat, HEADER + ROWS)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces it")
async def test_a_worker_cannot_take_more_memory_than_its_cap():
    with pytest.raises(OverTheCapError):
        await Workers().run(0, partial(bytearray, 100 * 2**20), cap=Cap(60, 20))


def test_the_header_and_the_totals_do_not_count_as_rows(monkeypatch):
    """With a lower limit, in both places that count: the file's lines, and the rows read."""
    assert table.MAX_ROWS == recognising.MAX_ROWS == 200_000
    limit, row = 50, "2026-06-01,x,General,2,EUR,1,-1\n"
    for module in (table, recognising):
        monkeypatch.setattr(module, "MAX_ROWS", limit)
    context = Context(Group(CHAT, Preferences("EUR")))
    full = f"{HEADER}{row * limit}2026-06-02,Total, , ,EUR,{limit},-{limit}"
    assert importing.add(recognising.read(full.encode(), context), [], context, None).added == limit
    with pytest.raises(Refusal, match="too large"):
        recognising.read((HEADER + row * (limit + 1)).encode(), context)


SEVERAL_PAYERS = """Date,Description,Category,Cost,Currency,Ann,Bob,Cat
2026-06-01,Hut,General,90.00,EUR,20.00,10.00,-30.00
"""


async def test_an_edit_of_a_bill_that_gave_only_nets_keeps_its_proportions(chat):
    await chat.say("ann: /join")
    await bring_in(chat, SEVERAL_PAYERS)
    await chat.say("ann: /edit 1 180")
    assert await chat.balances() == {"Ann": 4000, "Bob": 2000, "Cat": -6000}


async def test_someone_added_to_an_uneven_imported_bill_has_an_average_share(chat):
    await chat.say("ann: /join", "dan: /join")
    await bring_in(chat, SEVERAL_PAYERS.replace("90.00,EUR,20.00,10.00,-30", "12,EUR,11,-3,-8"))
    await chat.say("ann: /edit 1 add Dan")
    assert await chat.balances() == {"Ann": 1125, "Bob": -225, "Cat": -600, "Dan": -300}
