"""Replies that take too long a conversation, or too odd a file, for a transcript."""

import json
from functools import partial

import pytest

from benchmarks.families import case
from bot.files import exporting
from bot.handlers import files
from bot.services import solving
from tests.doubles.chat import chat_on, verified
from tests.doubles.process import ROOT

FIXTURES = ROOT / "tests/fixtures"


async def bring_in(chat, path, text):
    path.write_text(text)
    return await chat.say(f"ann (with {path}): /import")


async def test_a_balance_cannot_grow_towards_overflow(chat):
    await chat.say("bob: /join", *["ann: /owe @bob 1000000000000"] * 90)
    assert "too large to keep" in await chat.say("ann: /owe @bob 0.01")


async def test_twenty_entries_can_repeat(chat):
    await chat.say("bob: /join", *["ann: /owe @bob 1", "ann: /repeat yearly"] * 20)
    assert "At most 20" in await chat.say("ann: /owe @bob 1", "ann: /repeat daily")
    assert (await chat.say("ann: /repeat")).count("every year") == 20


async def test_every_page_of_why_adds_up_to_the_balance(chat):
    await chat.say("bob: /join", *["ann: /lent @bob $1"] * 11, "ann: /convert USD 2", "bob: /leave")
    euros, dollars = (await chat.say("ann: /why")).split("Ann is at $0.00\n")
    assert euros.startswith("Ann is owed €22.00\nConverted: +€22.00\n")
    assert dollars.startswith("Lent: +$11.00\nConverted: −$11.00")
    assert dollars.count("+$1.00  #") == 8 and "+$3.00  all other entries" in dollars
    assert "−$3.00  all other entries" in await chat.say("ann: [More]")


async def test_an_unproved_plan_says_so_and_still_stays_put(chat, tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "TIME_LIMIT_SECONDS", 0)
    amounts = case("trip", 50, 0)
    header = "Date,Description,Category,Cost,Currency," + ",".join(f"P{n}" for n in amounts)
    cells = ",".join(f"{amount / 100:.2f}" for amount in amounts.values())
    await bring_in(chat, tmp_path / "trip.csv", f"{header}\n2026-01-01,Trip,General,,EUR,{cells}")
    await chat.say("ann: [Import]", "ann: /join")
    assert "49 payments; not proved, but no plan has fewer than 34" in await chat.say(
        "ann: /settle"
    )
    assert "settle.png" in await chat.say("ann: [Picture]")
    assert "48 payments; not proved, but no plan has fewer than 33" in await chat.say("ann: [Paid]")
    assert "not proved that no smaller group" in await chat.say("ann: /remove P1")
    assert "/balance shows the new balances" in await chat.say("ann: /undo")


async def test_a_file_that_lacks_rows_imported_earlier_says_so(chat, tmp_path):
    text = (FIXTURES / "ihatemoney.csv").read_text()
    await bring_in(chat, tmp_path / "a.csv", text)
    await chat.say("ann: [Import]")
    said = await bring_in(chat, tmp_path / "a.csv", text.replace("80.0", "90.0"))
    assert "would add 1 entry" in said and "not in this file: 1" in said


async def test_copies_of_a_ledger_that_have_parted_ways_are_not_merged(chat, tmp_path):
    async def export():
        loaded = await verified(chat.path)
        return exporting.write(loaded.group, loaded.history, "json").decode()

    await chat.say("bob: /join", "ann: /owe @bob 1")
    async with chat_on(tmp_path / "copy.db") as copy:
        send = partial(bring_in, copy, tmp_path / "ledger.json")
        await send(await export())
        await copy.say("ann: [Import]", "ann: /undo 1")
        await chat.say("ann: /undo")
        assert "in different ways" in await send(await export())
        rescaled = json.loads(await export())
        rescaled["preferences"]["exponents"]["EUR"] = 3
        assert "different units" in await send(json.dumps(rescaled))


async def test_an_export_too_large_for_telegram_is_refused(chat, monkeypatch):
    monkeypatch.setattr(files, "MAX_UPLOAD_BYTES", 10)
    assert "too large for Telegram" in await chat.say("ann: /split 5", "ann: /export")


@pytest.mark.parametrize(
    ("line", "reply"),
    [
        (f"/payme {'x' * 201}", "at most 200 characters"),
        ("/payme", "Ann has not said how to be paid"),
    ],
)
async def test_payme_without_usable_details(chat, line, reply):
    assert reply in await chat.say("ann: /join", f"ann: {line}")


async def test_someone_on_telegram_is_not_added_as_a_guest(chat):
    tapped = {"type": "text_mention", "offset": 5, "length": 3, "user": chat.room.user("bob")}
    assert "Bob is on Telegram" in await chat.deliver(
        chat.message("ann", "/add Bob", entities=[tapped])
    )


async def test_a_line_has_a_bound_and_long_readings_are_spelt_out(chat):
    await chat.say("bob: /join", "cat: /join")
    assert "at most 600 words" in await chat.say("ann: /split " + "1 " * 2000)
    assert "at most 20 entries" in await chat.say("ann: " + "/split 1 " * 21)
    said = await chat.say("ann: /lent @bob 10 /lent @cat 20 /lent @bob 30 /split 1.234")
    assert (
        "\nAnn paid €1,234.00 for all 3\n2. " in said and "\nAnn paid €1.23 for all 3\n[1. " in said
    )
