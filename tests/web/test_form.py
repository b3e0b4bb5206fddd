"""The expense form, from what it sends to the ledger and the chat."""

import asyncio
import random
import re

import pytest

from bot.storage.database import StorageError


async def add(app, name="ann", **changes):
    changes = {key.replace("_", "-"): value for key, value in changes.items()}
    return await app.submit(name, "add", "entries", changes)


async def test_an_even_bill_is_saved_and_announced(app):
    page = await add(app, amount="15,38", note="Taxi")
    assert (page.status, page.then) == (200, await app.home())
    assert await app.chat.balances() == {"Ann": 1025, "Bob": -513, "Cat": -512}
    said = "\n".join(await app.chat.talk.listen())
    assert "Ann, in the app:" in said
    assert "€15.38" in said
    await app.chat.say("bob: [Undo]")
    await app.chat.say("ann: [Undo]")
    assert await app.chat.balances() == {}


ITEMS = {"item_0_name": "Pizza", "item_0_price": "20", "item_0_for_2": "on", "item_1_price": "30"}


@pytest.mark.parametrize(
    ("changes", "balances"),
    [
        ({"payer": "2"}, (-20, 40, -20)),
        ({"in_1": None}, (60, -30, -30)),
        ({"payer": "several", "paid_1": "10", "paid_2": "50"}, (-10, 30, -20)),
        ({"mode": "weights", "weights_2": "2", "weights_3": "3"}, (50, -20, -30)),
        ({"mode": "amounts", "amounts_2": "40"}, (50, -40, -10)),
        ({"mode": "percent", "percent_1": "50", "percent_2": "10%"}, (30, -6, -24)),
        ({"mode": "items", "amount": "", "tip": "20%"} | ITEMS, (48, -36, -12)),
        ({"mode": "items", "amount": "", "discount": "25"} | ITEMS, (20, -15, -5)),
        ({"mode": "even", "weights_2": "5", "amounts_3": "nonsense"}, (40, -20, -20)),
        ({"amount": "45+15"}, (40, -20, -20)),
    ],
)
async def test_each_way_to_split(app, changes, balances):
    assert (await add(app, **{"amount": "60"} | changes)).status == 200
    expected = {name: 100 * x for name, x in zip(("Ann", "Bob", "Cat"), balances, strict=True)}
    assert await app.chat.balances() == expected


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"amount": ""}, "How much?"),
        ({"amount": "12,5O"}, "12,5O"),
        ({"amount": "1.234"}, "two amounts"),
        ({"amount": "0"}, "more than zero"),
        ({"amount": "9" * 30}, "over the limit"),
        ({"in_1": None, "in_2": None, "in_3": None}, "Nobody"),
        ({"payer": "several"}, "how much each one paid"),
        ({"payer": "several", "paid_1": "10"}, "€50.00 less"),
        ({"payer": "99"}, "out of date"),
        ({"mode": "amounts", "amounts_2": "70"}, "€10.00 more"),
        ({"mode": "weights", "weights_2": "two"}, "two"),
        ({"mode": "items", "item_0_name": "Wine"}, 'How much was "Wine"?'),
        ({"currency": "XYZ"}, "no currency"),
        ({"day": "2999-01-01"}, "as a date"),
        ({"key": ""}, "out of date"),
    ],
)
async def test_a_bad_form_names_its_fault_and_saves_nothing(app, changes, cause):
    page = await add(app, **{"amount": "60"} | changes)
    assert page.status == 422
    assert cause in page.text
    assert (await app.chat.stored()).ledger.size == 0
    assert not await app.chat.talk.listen()


async def test_currency_date_category_and_repeat(app):
    more = {"currency": "JPY", "day": "2027-01-10", "category": "eating out", "repeat": "weekly"}
    await add(app, amount="900", note="Ramen", **more)
    assert await app.chat.balances("JPY") == {"Ann": 600, "Bob": -300, "Cat": -300}
    page = await app.get("bob", "entries/1")
    assert all(each in page.text for each in ("Ramen #eating_out", "Jan 10, 2027", "Repeats"))
    assert (await app.submit("ann", "entries/1", "entries/1/stop")).status == 200
    assert not (await app.chat.stored()).schedules


async def test_the_preview_shows_shares_and_saves_nothing(app):
    form = (await app.get("bob", "add")).forms("entries")[0]
    del form["in-3"]
    page = await app.post("bob", "preview", form | {"amount": "9", "payer": "1"})
    assert "Paid by Ann, shared by Ann, Bob" in page.text
    assert "€4.50 each" in page.text
    assert "9x" in (await app.post("bob", "preview", form | {"amount": "9x"})).text
    assert (await app.chat.stored()).ledger.size == 0


async def test_a_double_tap_saves_once(app):
    form = (await app.get("ann", "add")).forms("entries")[0] | {"amount": "30"}
    pages = await asyncio.gather(*(app.post("ann", "entries", form) for _ in range(3)))
    assert [page.status for page in pages] == [200] * 3
    assert (await app.chat.group()).ledger.size == 1


async def test_a_form_changed_after_a_lost_answer_asks_before_saving_again(app):
    form = (await app.get("ann", "add")).forms("entries")[0]
    await app.post("ann", "entries", form | {"amount": "30"})
    assert (await app.post("ann", "entries", form | {"amount": "33"})).status == 409
    for _ in range(2):
        await app.post("ann", "entries", form | {"amount": "33", "again": "yes"})
    assert (await app.chat.group()).ledger.size == 2


@pytest.mark.logs_errors
async def test_what_the_disk_refuses_is_not_announced_and_can_be_retried(app, monkeypatch):
    async def refuse(_writes):
        raise StorageError("disk full")

    form = (await app.get("ann", "add")).forms("entries")[0] | {"amount": "30"}
    with monkeypatch.context() as patch:
        patch.setattr(app.chat.bot._database, "commit", refuse)
        assert (await app.post("ann", "entries", form)).status == 503
    assert not await app.chat.talk.listen()
    assert (await app.post("ann", "entries", form)).status == 200
    assert (await app.chat.group()).ledger.size == 1


async def test_an_edit_of_an_older_version_is_refused_and_shows_the_new_one(app):
    await app.chat.say("ann: /split 30 taxi")
    form = (await app.get("ann", "entries/1/edit")).forms("entries")[0]
    await app.chat.say("ann: /edit 1 36")
    page = await app.post("ann", "entries", form | {"note": "cab"})
    assert page.status == 409
    assert "€36.00" in page.text
    assert (await app.post("ann", "entries/1/undo")).status == 422
    assert (await app.chat.balances())["Ann"] == 2400


async def test_the_chat_s_rules_hold(app):
    await app.chat.say("ann: /owe @bob 10")
    in_chat = await app.chat.say("cat: /undo 1")
    page = await app.post("cat", "entries/1/undo")
    assert page.status == 422
    assert page.text.split(".")[0] in in_chat
    assert await app.chat.balances() == {"Ann": -1000, "Bob": 1000}


async def test_someone_in_the_chat_joins_by_adding_a_bill(app):
    assert "Join" in (await app.get("dan")).text
    await add(app, "dan", amount="40")
    assert await app.chat.balances() == {"Dan": 3000, "Ann": -1000, "Bob": -1000, "Cat": -1000}


async def test_a_newcomer_who_may_be_a_guest_is_asked(app):
    await app.chat.say("ann: /add Dan", "ann: /split 40")
    page = await add(app, "dan", amount="8")
    assert (page.status, (await app.chat.stored()).ledger.size) == (409, 1)
    key, value = page.html.split('<button name="')[1].split('"')[0:3:2]
    assert (await add(app, "dan", amount="8", **{key: value})).status == 200
    assert await app.chat.balances() == {"Ann": 2800, "Bob": -1200, "Cat": -1200, "Dan": -400}


async def test_a_bill_of_someone_who_left_changes_after_a_confirmation(app):
    await app.chat.say("ann: /split 30", "cat: /leave")
    edit = "ann", "entries/1/edit", "entries"
    asked = await app.submit(*edit, {"amount": "60"})
    answer = {"leavers": re.search(r'name="leavers" value="(\w+)"', asked.html)[1]}
    assert asked.status == (await app.submit(*edit, {"amount": "90"} | answer)).status == 409
    assert (await app.submit(*edit, {"amount": "60"} | answer)).status == 200
    assert (await app.chat.group()).ledger.net_of(3) == {"EUR": -2000}


async def test_copy_undo_and_restore(app):
    await app.chat.say("ann: /split 30 taxi @ann @bob yesterday")
    await app.submit("bob", "entries/1/copy", "entries")
    assert await app.chat.balances() == {"Ann": 3000, "Bob": -3000}
    await app.submit("bob", "entries/2", "entries/2/undo")
    assert "undone" in (await app.get("bob", "entries/2")).text
    assert await app.chat.balances() == {"Ann": 1500, "Bob": -1500}
    await app.submit("bob", "entries/2", "entries/3/restore")
    assert await app.chat.balances() == {"Ann": 3000, "Bob": -3000}


async def test_a_payment(app):
    await app.chat.say("bob: /split 30")
    await app.submit("ann", "pay", "entries", {"amount": "4", "creditor": "2"})
    assert await app.chat.balances() == {"Ann": -600, "Bob": 1600, "Cat": -1000}


LINES = [
    "/split {x}",
    "/split {x} KWD dinner #food",
    "/split {x} @ann x2 @bob",
    "/split {x} @ann €1 @bob x2 @cat 10%",
    "/split {x} @bob 30% @cat",
    "/split {x} without @cat yesterday",
    "/split {x} paid by @bob and @cat",
    "/split dinner \\n pizza {x} @bob @cat \\n wine 7 \\n tip 10% \\n discount 1",
    "/owe @bob {x} lunch",
    "/paid @bob {x}",
]


@pytest.mark.parametrize("language", ["en", "de"])
async def test_changing_only_the_note_moves_no_money(app, language):
    rng = random.Random(language)
    await app.chat.say("bob: /split 9000", "bob: /weight @bob 1.5", f"ann: /language {language}")
    for line in LINES:
        number = (await app.chat.stored()).ledger.size + 1
        await app.chat.say("ann: " + line.format(x=f"{rng.randint(500, 9999) / 100:.2f}"))
        before = (await app.chat.stored()).ledger
        page = await app.submit("ann", f"entries/{number}/edit", "entries", {"note": "Changed"})
        assert page.status == 200, (line, page.text)
        after = (await app.chat.group()).ledger
        assert after.size > before.size
        assert [after.net_of(m) for m in (1, 2, 3)] == [before.net_of(m) for m in (1, 2, 3)], line
