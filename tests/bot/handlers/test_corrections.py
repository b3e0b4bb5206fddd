"""An edit changes what was edited, and nothing else, however the group has changed since."""

import pytest

from tests.doubles.chat import chat_on, verified
from tests.doubles.files import bring_in, exported


@pytest.mark.parametrize(
    ("before", "command", "since"),
    [
        (["ann: /add Gran"], "/split 50 piza", ["eve: /join as Gran"]),
        (["ann: /add Gran"], "/split 50 piza", ["bob: /join as Gran"]),
        (["cat: /leave"], "/split 60 piza", ["cat: /join"]),
        ([], "/split 60 -@cat piza", ["dan: /join"]),
        ([], "/owe @cat 1000 piza", ["bob: /currency JPY"]),
        ([], "/owe @cat 33 USD = 30 piza", ["bob: /currency GBP"]),
        (["ann: /add Gran"], "/owe Gran 5 piza", ["bob: /rename Gran Pop", "bob: /add Gran"]),
    ],
)
async def test_mending_a_note_moves_no_money(chat, before, command, since):
    await chat.say("ann: /join", "bob: /join", "cat: /join", *before, f"ann: {command}", *since)
    balances = await chat.balances()
    assert "pizza" in await chat.say(f"ann (editing): {command.replace('piza', 'pizza')}")
    assert await chat.balances() == balances and (await chat.group()).ledger.currencies() == ["EUR"]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            "/add Gran; /split 60 with Gran taxi; /rename Gran Granny; 60>66",
            "€33.00 each: Ann, Granny",
        ),
        ("/currency CAD; /owe @bob $10 tea; /currency EUR; tea>cake", "CA$10.00: cake"),
        ("/currency CAD; /owe @bob $10 tea; /currency EUR; 10>12", "CA$12.00: tea"),
        ("/owe @bob $10 tea; /currency CAD; 10>12", "Bob $12.00: tea"),
        ("/owe @bob $100; /convert USD 0.9; /currency JPY; 0.9>0.92", "$100.00 became €92.00"),
        ("/owe @bob $100; /convert USD 0.9; /owe @cat $5; 0.9>0.92", "$100.00 became €92.00"),
        ("/split 60 max burger; /add Max; 60>66", "€66.00: max burger\n€22.00 each"),
        ("/owe @bob 10 tea; /currency USD; [Relabel]; tea>cake", "$10.00: cake"),
        ("/split 60 tea; [Who shares]; [☑ Cat]; 60>66", "€33.00 each"),
    ],
)
async def test_what_was_not_edited_keeps_its_meaning(chat, script, expected):
    *lines, change = script.split("; ")
    await chat.say("ann: /join", "bob: /join", "cat: /join", *(f"ann: {each}" for each in lines))
    old, new = change.split(">")
    text = [each for each in lines if old in each][-1]
    assert expected in await chat.deliver(chat.edit(text, text.replace(old, new)))


@pytest.mark.parametrize(
    ("script", "edited", "expected"),
    [
        (
            "/split 60 @bob @cat tea; [Who shares]; [☑ Cat]",
            "/split 60 @bob @cat=10 tea",
            (3500, -2500, -1000),
        ),
        ("/split 60 tea; [Who shares]; [☑ Cat]", "/split 60 tea -@bob", ()),
        ("/split 20 each tea; [Who shares]; [☑ Cat]", "/split 25 each tea", (2500, -2500)),
        ("/split 60 bus 10", "/split 60 bus tip 12", (4800, -2400, -2400)),
        ("/split 60 bus 12", "/split 60 bus + 12 tip", (4800, -2400, -2400)),
        ("/lent @bob @cat 10; [Ann €10.00]", "/lent @bob @cat 10 total", (1000, -500, -500)),
        ("/splt 60 tea; [for all]", "/splt 66 tea", (4400, -2200, -2200)),
        ("/split 60 tea; [Who shares]; [☑ Cat]", "/split 9 gum /split 66 tea", (3900, -3600, -300)),
        ("/owe @bob 1 tea /split 60 bus; /add Gran", "/split 60 bus", (4000, -2000, -2000)),
        ("/owe @bob $1 tea /lent @cat 5 bus; /currency GBP", "/lent @cat 5 bus", (500, 0, -500)),
        ("/lent @bob 1 tea /lent @cat 5; /undo 2", "/lent @bob 2 tea /lent @cat 5", (200, -200)),
    ],
)
async def test_an_edit_changes_what_it_says_and_keeps_the_rest(chat, script, edited, expected):
    lines = [f"ann: {each}" for each in script.split("; ")]
    await chat.say("ann: /join", "bob: /join", "cat: /join", *lines)
    await chat.deliver(chat.edit(script.split("; ")[0], edited))
    names = zip(("Ann", "Bob", "Cat"), expected, strict=False)
    assert await chat.balances() == {name: amount for name, amount in names if amount}


async def test_an_edit_needs_the_right_to_record_what_it_says(chat):
    await chat.say("bob: /join", "ann: /join", "ann: /add Gran", "ann: /forgive @bob 1 by Gran")
    await chat.say("eve: /join as Gran")
    assert "Eve is neither" in await chat.say("ann (editing): /forgive @bob 500 by Gran")


async def test_an_edit_keeps_which_of_several_amounts_was_meant(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10", "ann: /owe @bob $5", "ann: /paid @bob")
    assert not await chat.say("ann: [$5]", "ann (editing): /paid @Bob")


async def test_a_guest_who_was_added_meanwhile_is_not_added_twice(chat):
    await chat.say("ann: /join", "ann: /owe @zed 7", "ann: /add @zed", "ann: /rename zed Zoe")
    assert "Ann owes Zoe €7.00" in await chat.say("ann: [Add zed]")


async def test_mending_a_note_moves_no_odd_cent_and_outdates_no_plan(chat):
    await chat.say(
        "bob: /join", "cat: /join", "ann: /split 10 piza", "bob: /split 5", "bob: /settle"
    )
    balances = await chat.balances()
    await chat.say("ann (editing): /split 10 pizza")
    assert await chat.balances() == balances
    assert "Cat paid" in await chat.say("cat: [Paid: Cat]")


async def test_an_edit_after_a_merge_means_the_same_people(chat):
    await chat.say("ann: /join", "cat: /join", "bob: /join")
    new = {"id": -100999, "type": "supergroup"}
    early = [("ann", "/join"), ("bob", "/join"), ("ann", "/owe @bob 50 taxi")]
    updates = [chat.message(name, text, chat=new) for name, text in early]
    await chat.deliver(*updates)
    await chat.deliver(chat.message("ann", migrate_to_chat_id=new["id"]))
    assert "Ann owes Bob €50.00: cab" in await chat.deliver(
        chat.edit("/owe @bob 50 taxi", "/owe @bob 50 cab")
    )


async def test_an_edit_keeps_the_answers_and_the_amount_that_was_inferred(chat):
    await chat.say("bob: /join", "ann: /owe @bob 1,200 rnet", "ann: [1,200.00]")
    assert "€1,200.00: rent" in await chat.say("ann (editing): /owe @bob 1,200 rent")
    assert not await chat.say("ann: /paid @bob", "bob: /lent @ann 25", "ann (editing): /paid @Bob")
    assert await chat.balances() == {"Bob": 2500, "Ann": -2500}


async def test_an_edit_neither_reverses_a_leave_nor_runs_a_command_twice(chat):
    await chat.say(
        "ann: /join", "bob: /join", "cat: /owe @ann 1", "cat: /owe @ann 2", "ann: /remove @bob"
    )
    assert "#3 stays as it was" in await chat.say("ann (editing): /owe @cat 5")
    await chat.say("ann: /undo x", "ann (editing): /undo 1", "ann (editing): /undo 2")
    assert await chat.balances() == {"Ann": 200, "Cat": -200}


@pytest.mark.parametrize("debt", ["10", "10 EUR"])
async def test_relabelling_leaves_a_square_group_square(chat, debt):
    await chat.say(
        "bob: /join", "ann: /owe @bob 0.50", "bob: /owe @ann 0.50", f"ann: /owe @bob {debt}"
    )
    await chat.say("ann: /paid @bob", "ann: /currency USD")
    assert "All square" in await chat.say("ann: [Relabel]")


async def test_relabelling_stops_at_a_conversion(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10", "ann: /currency USD", "ann: /convert EUR 2")
    assert "#2 can't be written in USD" in await chat.say("ann: [Relabel]")


async def test_repeating_a_booked_copy_means_its_schedule(chat):
    await chat.say("bob: /join", "ann: /owe @bob 500", "ann: /repeat monthly")
    await chat.wait_until("2027-02-15 10:00")
    await chat.wait_until("2027-03-15 08:00")
    assert "next on Mon, Mar 15" in await chat.say("ann: /repeat monthly")
    await chat.wait_until("2027-03-15 10:00")
    assert "#1 no longer repeats" in await chat.say("ann (replying to bot): /repeat off")
    assert len((await verified(chat.path)).history) == 3


@pytest.mark.parametrize("change", ["yesterday", "note taxi"])
async def test_rewording_a_bill_from_another_ledger_moves_no_cent(chat, tmp_path, change):
    async with chat_on(tmp_path / "other.db") as other:
        await other.say("cat: /join", "bob: /join", "ann: /split 10")
        content = await exported(other, "json")
    await chat.say("ann: /join", "bob: /join", "cat: /join")
    await bring_in(chat, content)
    before = await chat.balances()
    assert "Before" in await chat.say(f"ann: /edit 1 {change}")
    assert await chat.balances() == before


async def test_a_relabel_to_other_decimals_does_not_make_a_new_note_a_new_amount(chat):
    await chat.say("bob: /join", "ann: /owe @bob 39 soup", "ann: /edit 1 50")
    await chat.say("ann: /currency JPY", "ann: [Relabel]")
    assert "¥50: tea" in await chat.deliver(chat.edit("/owe @bob 39 soup", "/owe @bob 39 tea"))
