"""Commands that wait for something outside: a rate, an admin check, a file, a worker process."""

import asyncio

import pytest

from benchmarks.families import case
from bot.services import rates
from core.entries import Rate
from tests.doubles.chat import Clock, chat_on, verified
from tests.doubles.process import ROOT
from tests.doubles.rules import Rejected
from tests.doubles.server import until


async def test_a_rate_is_fetched_once_and_stored_with_its_date(db, telegram):
    telegram.rates["USD", "EUR"] = 0.9137
    async with chat_on(db, ALLSQUARE_RATES_URL=telegram.url) as chat:
        await chat.say(
            "bob: /join",
            "ann: /owe @bob $100",
            "ann: /convert usd",
            "ann: /undo",
            "ann: /convert $",
        )
        assert await chat.balances() == {"Bob": 9137, "Ann": -9137}
    rate = (await verified(db)).history[-1].entry.rate
    assert rate == Rate("0.9137", rate.day) and str(rate.day) == "2027-01-14"
    assert telegram.rate_requests == 1


@pytest.mark.parametrize("trouble", ["unknown currency", "slow", "nonsense", "negative"])
async def test_without_a_rate_the_bot_asks_for_one(db, telegram, trouble, monkeypatch):
    monkeypatch.setattr(rates, "TIMEOUT_SECONDS", 0.2)
    if trouble == "slow":
        telegram.faults.append(lambda *_: asyncio.sleep(600))
    elif trouble != "unknown currency":
        telegram.rates["USD", "EUR"] = "many" if trouble == "nonsense" else -1
    async with chat_on(db, ALLSQUARE_RATES_URL=telegram.url) as chat:
        assert "can't get a rate" in await chat.say(
            "bob: /join", "ann: /owe @bob $100", "ann: /convert USD"
        )
        assert "became €108.50" in await chat.say("ann: /convert USD 1.085")


async def test_files_travel_both_ways_over_http(bot, telegram):
    telegram.admins.add(11)
    telegram.files["f"] = (ROOT / "tests/fixtures/spliit.json").read_bytes()
    document = {"file_id": "f", "file_unique_id": "f", "file_size": 1500}
    sent = telegram.message(-1, 11, document=document)
    telegram.fail("getChatAdministrators", Rejected("Bad Gateway", 502))
    assert "can't ask Telegram" in await telegram.ask(-1, 11, "/import", reply_to_message=sent)
    telegram.fail("getFile", Rejected("Bad Gateway", 502), times=3)
    assert "can't get the file" in await telegram.ask(-1, 11, "/import", reply_to_message=sent)
    huge = sent | {"document": document | {"file_size": 11 * 2**20}}
    assert "limit of 10 MB" in await telegram.ask(-1, 11, "/import", reply_to_message=huge)
    assert "would add 6" in await telegram.ask(-1, 11, "/import", reply_to_message=sent)
    data = telegram.sent()[-1]["reply_markup"]["inline_keyboard"][0][0]["callback_data"]
    telegram.push(
        callback_query={
            "id": "1",
            "from": sent["from"],
            "chat_instance": "1",
            "message": sent,
            "data": data,
        }
    )
    telegram.say(-1, 11, "/export")
    await until(lambda: "document" in telegram.sent()[-1])
    assert b"Total balance, , ,GBP,10.00,-10.00" in telegram.sent()[-1]["document"]


async def test_a_group_of_forty_is_solved_in_a_worker(chat, tmp_path):
    amounts = case("trip", 40, 0).values()
    file = tmp_path / "trip.csv"
    file.write_text(
        f"Date,Description,Category,Cost,Currency,{','.join(f'P{n}' for n in range(40))}\n"
        f"2026-01-01,Trip,General,,EUR,{','.join(f'{x / 100:.2f}' for x in amounts)}\n"
    )
    await chat.say("ann: /join", f"ann (with {file}): /import", "ann: [Import]")
    before = int((await chat.say("ann: /settle")).split()[0])
    due = (await chat.say("ann: /remove P3")).count("→")
    assert f"{before - due} payments" in await chat.say("ann: /settle")


async def test_a_long_downtime_books_each_day_once_across_restarts(db):
    clock = Clock()
    async with chat_on(db, clock) as chat:
        await chat.say("bob: /join", "ann: /owe @bob 1", "ann: /repeat daily")
    for _ in range(4):
        async with chat_on(db, clock) as chat:
            await chat.wait_until("2027-09-01 12:00")
    days = [each.entry.day for each in (await verified(db)).history]
    assert len(days) == len(set(days)) == (days[-1] - days[0]).days + 1 == 230
