"""Rates, relabelling and the limit on an amount never move money that nobody meant to."""

import pytest

from tests.doubles.chat import chat_on
from tests.doubles.files import IMPORTS, bring_in, exported, positions


@pytest.fixture
async def rated(db, telegram):
    """A chat whose bot can look rates up."""
    for code, per_euro in {"COP": 4450.0, "IDR": 19531.0, "JPY": 183.0, "CZK": 25.0}.items():
        telegram.quote("EUR", code, per_euro)
    async with chat_on(db, ALLSQUARE_RATES_URL=telegram.url) as chat:
        await chat.say("ann: /join", "bob: /join")
        yield chat


async def owed_to_bob(chat):
    return (await positions(chat))["Bob"]


@pytest.mark.parametrize("debt", ["4450000 COP", "19531000 IDR", "183000 JPY", "25000 CZK"])
async def test_a_small_rate_loses_nothing_to_the_services_rounding(rated, debt):
    await rated.say(f"ann: /owe @bob {debt}", f"ann: /convert {debt[-3:]}")
    assert await owed_to_bob(rated) == {"EUR": 100_000}


async def test_a_rate_that_is_known_only_roughly_is_not_used(rated, telegram):
    del telegram.rates["EUR", "COP"]
    assert "can't get a rate" in await rated.say("ann: /owe @bob 4450000 COP", "ann: /convert COP")
    assert await owed_to_bob(rated) == {"COP": 445_000_000}


@pytest.mark.parametrize(("choice", "cents"), [("= 0.04 EUR", 9132), ("= 25 EUR", 5_707_500)])
async def test_a_rate_that_looks_upside_down_is_asked_about(rated, choice, cents):
    await rated.say("ann: /owe @bob 2283 CZK", "ann: /convert CZK 25")
    assert await owed_to_bob(rated) == {"CZK": 228_300}
    await rated.say(f"ann: [{choice}]")
    assert await owed_to_bob(rated) == {"EUR": cents}


async def test_a_rate_that_is_ten_times_off_is_asked_about_and_a_near_one_is_not(rated):
    assert "far from" in await rated.say("ann: /owe @bob 1000 CZK", "ann: /convert CZK 0.4")
    await rated.say("ann: /convert CZK 0.041")
    assert await owed_to_bob(rated) == {"EUR": 4100}


async def test_with_no_rate_known_the_other_way_round_is_offered(chat):
    await chat.say("bob: /join", "ann: /owe @bob 2283 CZK", "ann: /convert CZK 25")
    press = chat.button("ann", "The other way round")
    await chat.deliver(press, chat.again(press))
    assert await owed_to_bob(chat) == {"EUR": 9132}


@pytest.mark.parametrize(
    "rate", ["CZK 1/25", "25 CZK = 1 EUR", "1 EUR = 25 CZK", "CZK 0.04", "100 czk = €4", "CZK 0,04"]
)
async def test_a_rate_can_be_given_either_way_round(rated, rate):
    await rated.say("ann: /owe @bob 2283 CZK", f"ann: /convert {rate}")
    assert await owed_to_bob(rated) == {"EUR": 9132}


@pytest.mark.parametrize(
    "clearing", ["ann: /paid @bob 10", "ann: /paid @bob", "bob: /forgive @ann"]
)
async def test_relabelling_leaves_square_whoever_was(chat, clearing):
    await chat.say("ann: /join", "bob: /join", "ann: /owe @bob 10", clearing)
    await chat.say("cat: /owe @bob 3 EUR", "ann: /currency USD", "ann: [Relabel]")
    assert await positions(chat) == {"Bob": {"EUR": 300}, "Cat": {"EUR": -300}}


@pytest.mark.parametrize(
    "command",
    ["/convert USD 0.000001", "/convert 1 EUR = 9 USD", "/undo 1", "/remove Gran"],
)
async def test_someone_who_has_left_moves_nobody_elses_money(chat, command):
    await chat.say("ann: /join", "bob: /join", "cat: /owe @bob 1000 USD", "ann: /add Gran")
    await chat.say("dan: /join", "dan: /leave", f"dan: {command}")
    assert (await chat.group()).ledger.size == 2


async def test_someone_who_has_left_and_records_a_bill_is_openly_back(chat):
    await chat.say("ann: /join", "bob: /join", "dan: /join", "dan: /leave")
    assert "Dan is back" in await chat.say("dan: /split 60 by @bob for @ann")
    assert not (await chat.group()).ledger.left


async def test_an_admin_who_has_left_may_still_convert(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /owe @bob 100 USD", "ann: /leave")
    await chat.say("ann: /convert USD 0.9")
    assert await owed_to_bob(chat) == {"EUR": 9000}


@pytest.mark.parametrize(
    "command", ["ann: /paid @bob", "bob: /forgive @ann", "ann: [Paid]", "ann: /convert EUR 1"]
)
@pytest.mark.parametrize("format_name", ["json", "csv"])
async def test_no_entry_is_saved_that_an_export_cannot_bring_back(
    chat, tmp_path, command, format_name
):
    await chat.say("bob: /join", *["ann: /owe @bob 1000000000000"] * 2, "ann: /settle")
    await chat.say("ann: /currency USD" if "convert" in command else "ann: /balance", command)
    async with chat_on(tmp_path / "copy.db") as copy:
        await bring_in(copy, await exported(chat, format_name))
        assert await positions(copy) == await positions(chat)


@pytest.mark.parametrize("command", ["/paid @bob", "/paid @bob 2000000000000"])
async def test_an_inferred_amount_has_the_limit_of_a_typed_one(chat, command):
    await chat.say("bob: /join", *["ann: /owe @bob 1000000000000"] * 2, f"ann: {command}")
    assert await owed_to_bob(chat) == {"EUR": 2 * 10**14}


@pytest.mark.parametrize("command", ["/convert BYR 0.1", "/paid Piet paid Odile 150 BYR"])
async def test_a_withdrawn_currency_that_the_group_holds_can_be_typed(chat, command):
    await bring_in(chat, IMPORTS / "splitwise-BYR.csv")
    said = await chat.say("ann: /join", f"ann: {command}")
    assert "BYR" not in (await positions(chat)).get("Odile", {}), said
