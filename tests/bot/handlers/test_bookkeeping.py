"""Corrections, items, weights, couples and repeats, where a transcript would not show it."""

import pytest

from tests.doubles.chat import chat_on, verified

THREE = ["ann: /join", "bob: /join", "cat: /join"]


async def test_an_even_bill_among_six_is_three_lines_and_one_row(chat):
    await chat.say(*THREE, "dan: /join", "eve: /join", "fay: /join")
    *text, buttons = (await chat.say("ann: /split 100 dinner")).splitlines()
    assert len(text) == 3 and buttons == "[Who shares] [Undo]"


async def test_an_edit_by_command_and_one_of_the_message_each_keep_the_other(chat):
    await chat.say(*THREE, "ann: /split 30 taxi", "bob: /edit 1 60 yesterday")
    assert "#1 Ann paid €60.00: cab · Thu" in await chat.say("ann (editing): /split 30 cab")
    assert "#1 Ann paid €90.00: cab" in await chat.say("bob (editing): /edit 1 90")


async def test_an_edit_of_the_date_or_the_note_moves_no_cent(chat):
    await chat.say(*THREE, "ann: /split 10", "ann: /split 10")
    before = await chat.balances()
    await chat.say("ann: /edit 1 monday", "ann: /edit 1 note tea")
    assert await chat.balances() == before and (await chat.group()).ledger.size == 6


async def test_a_question_about_an_entry_that_has_changed_since_saves_nothing(chat):
    await chat.say(*THREE, "ann: /split 30 with Bob", "ann: /edit 1 with Cat")
    press = chat.button("ann", "Ann, Cat")
    await chat.say("bob: /edit 1 40")
    assert "changed since" in await chat.deliver(press)
    assert await chat.balances() == {"Ann": 2000, "Bob": -2000}


async def test_an_imported_bill_is_corrected_in_proportion(chat, tmp_path):
    file = tmp_path / "a.csv"
    file.write_text(
        "Date,Description,Category,Cost,Currency,A,B\n2026-01-01,Tea,General,40,EUR,30,-30"
    )
    await chat.say(f"ann (with {file}): /import", "ann: [Import]", "ann: /edit 1 80")
    assert await chat.balances() == {"A": 6000, "B": -6000}
    assert "nothing new" in await chat.say(f"ann (with {file}): /import")


@pytest.mark.parametrize(
    ("lines", "bob", "cat"),
    [
        ("dinner|@bob 20|@cat 10|tip 3", 2200, 1100),
        ("@bob 20|@cat 10", 2000, 1000),
        ("dinner with Bob|steak 20 Bob|wine 10", 2500, 0),
        ("dinner|beer 5 each @bob @cat|10% off", 450, 450),
        ("dinner|pizza 30 @bob=2x @cat|service 10% included", 2000, 1000),
        ("dinner|1. Bob pizza 12|2. cat food 6", 1400, 200),
        ("33 dinner|Bob 20|me 10|+10%", 2200, 0),
        ("ужин|паста 20 @bob|вино 30|скидка 10%", 2700, 900),
        ("Essen|Schnitzel 20 @bob|Wein 30|Trinkgeld 5", 3300, 1100),
    ],
)
async def test_items(chat, lines, bob, cat):
    said = await chat.say(*THREE, "ann: /split " + lines.replace("|", " \\n "))
    balances = await chat.balances()
    assert (balances.get("Bob", 0), balances.get("Cat", 0)) == (-bob, -cat), said


async def test_an_edited_item_keeps_the_people_that_the_bill_had(chat):
    await chat.say("ann: /join", "bob: /join", "ann: /split dinner \\n wine 10 \\n soup 4 @bob")
    await chat.say("cat: /join", "ann (editing): /split dinner \\n wine 20 \\n soup 4 @bob")
    assert await chat.balances() == {"Ann": 1400, "Bob": -1400}


async def test_a_weight_counts_only_in_later_splits(chat):
    await chat.say(*THREE, "ann: /split 30 tea", "bob: /weight 4", "ann (editing): /split 60 tea")
    assert (await chat.balances())["Bob"] == -2000
    await chat.say("ann: /split 60 bus", "bob: /weight 0", "ann (editing): /split 120 bus")
    assert (await chat.balances())["Bob"] == -2000 - 8000
    await chat.say("ann: /split 30 @bob=1x @cat=1x")
    assert (await chat.balances())["Bob"] == -10000 - 1000


async def test_a_plan_stays_put_whichever_of_a_couple_pays(chat):
    await chat.say(
        *THREE, "dan: /join", "ann: /split 40", "bob: /together @cat", "cat: /together @bob"
    )
    await chat.say("ann: /settle")
    dans = chat.button("dan", "Paid: Dan")
    assert "Cat paid Ann €20.00" in await chat.say("cat: [Paid: Bob & Cat]")
    assert "Dan paid Ann €10.00" in await chat.deliver(dans)
    assert "Nothing is left to pay" in await chat.say("ann: /settle")
    assert "Bob → Cat €10.00" in await chat.say("bob: /leave")


async def test_either_of_a_couple_pays_what_is_due_from_them(chat):
    await chat.say(*THREE, "ann: /split 30", "bob: /together @cat", "cat: [agrees]", "ann: /leave")
    assert "Nothing more is due" in await chat.say("cat: /paid @ann")
    assert "Bob → Cat €10.00" in await chat.say("cat: /apart", "cat: /settle")


async def test_an_offer_that_was_withdrawn_makes_no_couple(chat):
    await chat.say(*THREE, "bob: /together @cat", "bob: /apart")
    assert "out of date" in await chat.say("cat: [agrees]")


@pytest.mark.parametrize(
    ("line", "days"),
    [
        ("monthly on the 31st 3 times", ["2027-01-31", "2027-02-28", "2027-03-31"]),
        ("every 2 months until July", ["2027-03-15", "2027-05-15", "2027-07-15"]),
        ("every other week until 2027-02-12", ["2027-01-29", "2027-02-12"]),
        ("1 every Tuesday 2 times", ["2027-01-19", "2027-01-26"]),
        ("monthly on the last day 1 times", ["2027-01-31"]),
        ("quarterly from 1 Feb until 1 May", ["2027-02-01", "2027-05-01"]),
        ("каждые 2 недели до 1 февраля", ["2027-01-29"]),
        ("ежемесячно 5 числа 2 раза", ["2027-02-05", "2027-03-05"]),
        ("alle 3 Wochen bis Februar", ["2027-02-05", "2027-02-26"]),
        ("monatlich am 1. bis März", ["2027-02-01", "2027-03-01"]),
        ("cada mes el día 20 hasta febrero", ["2027-01-20", "2027-02-20"]),
        ("toda segunda-feira 1 vezes", ["2027-01-18"]),
    ],
)
async def test_a_repeat_falls_on_its_days_and_ends(chat, line, days):
    said = await chat.say("bob: /join", "ann: /owe @bob 5", f"ann: /repeat {line}")
    await chat.wait_until("2028-01-01 12:00")
    loaded = await verified(chat.path)
    assert [str(each.entry.day) for each in loaded.history[1:]] == days, said
    assert not loaded.group.schedules


async def test_a_payer_who_leaves_must_be_swapped_for_someone(chat):
    await chat.say(
        *THREE, "bob: /split 90 rent", "bob: /repeat monthly", "bob: /leave", "ann: [Swap]"
    )
    assert "has to take the place" in await chat.say("ann: [Nobody]")
    await chat.say("ann: [Cat]")
    await chat.wait_until("2027-02-15 12:00")
    assert await chat.balances() == {"Cat": 4500, "Ann": -4500}


async def test_the_balance_adds_up_currencies_whose_rate_is_known(db, telegram):
    telegram.rates["USD", "EUR"] = 0.5
    async with chat_on(db, ALLSQUARE_RATES_URL=telegram.url) as chat:
        await chat.say(
            "bob: /join", "ann: /lent @bob £1", "ann: /convert GBP 2", "ann: /lent @bob £1"
        )
        said = await chat.say("ann: /lent @bob $10", "ann: /lent @bob ¥500", "ann: /balance")
        assert said.endswith("In all, roughly, without JPY\nAnn ≈ +€9.00\nBob ≈ −€9.00")


async def test_an_export_carries_everything_into_another_group(chat, tmp_path):
    await chat.say(*THREE, "bob: /weight 2", "bob: /together @cat", "cat: [agrees]", "dan: /join")
    await chat.say("ann: /split dinner yesterday \\n wine 10 \\n soup 4 @dan \\n tip 10%")
    await chat.say("ann: /repeat every 2 weeks 5 times", "dan: /leave", "ann: [Swap]", "ann: [Cat]")
    await chat.say("ann: /export json")
    (file := tmp_path / "a.json").write_bytes(chat.room.sent_files[-1].content)
    async with chat_on(tmp_path / "other.db") as other:
        await other.say("dan: /join", "cat: /join", f"dan (with {file}): /import", "dan: [Import]")
        for each in (chat, other):
            await each.wait_until("2027-02-01 12:00")
        assert await other.balances() == await chat.balances()
        for line in ("ann: /members", "ann: /history #1", "ann: /repeat"):
            ours, theirs = [
                sorted((await each.say(line)).replace(",", "").split()) for each in (chat, other)
            ]
            assert ours == theirs


async def test_the_link_that_adds_the_bot_proposes_it_as_an_admin(chat):
    await chat.say("ann (in private): /start")
    assert "&admin=manage_chat" in await chat.say("ann: [Add me]")
