"""Editing and copying in the form keep all that its fields cannot say."""

import re

import pytest

WEIGHED_ITEM = r"ann: /split dinner \n pizza 30 @bob x2 @cat \n wine 12 \n tax 4 \n service 2"
TAKEN_OVER = ["ann: /add Gran", "ann: /split 80", "bob: /join as Gran"]


async def shares(app):
    """Of the latest bill, in whole euros."""
    group, found = await app.chat.group(), {}
    entry = [each for each in await app.chat.history() if each.kind == "expense"][-1]
    for each in entry.postings:
        name = group.name(group.ledger.owner(each.member))
        found[name] = found.get(name, 0) + each.share / 100
    return {name: round(share) for name, share in found.items() if share}


async def edit(app, changes, name="ann"):
    return await app.submit(name, "entries/1/edit", "entries", changes)


@pytest.mark.parametrize(
    "script",
    [
        ["ann: /split 60", "ann: /weight @bob 4"],
        [WEIGHED_ITEM],
        TAKEN_OVER,
        ["ann: /split 60 @bob+6 @cat"],
    ],
)
async def test_a_copy_has_the_same_shares(app, script):
    await app.chat.say(*script)
    before = await shares(app)
    assert (await app.submit("ann", "entries/1/copy", "entries")).status == 200
    assert (await shares(app), (await app.chat.history())[-1].corrects) == (before, None)


async def test_renaming_an_item_changes_only_its_name(app):
    await app.chat.say(WEIGHED_ITEM)
    await edit(app, {"item-1-name": "red wine"})
    old, _undo, new = await app.chat.history()
    assert (new.bill.items[0], new.bill.items[1].name) == (old.bill.items[0], "red wine")
    assert set(new.bill.extras) == set(old.bill.extras)


async def test_a_bill_of_more_items_than_the_form_would_add_keeps_them(app):
    await app.chat.say("ann: /split shop" + r" \n tea 2.50" * 110)
    await edit(app, {"item-0-price": "3.50"})
    assert (await app.chat.history())[-1].money.amount == 27600


async def test_an_heir_keeps_both_shares(app):
    await app.chat.say(*TAKEN_OVER)
    await edit(app, {"in-3": None, "amount": "90"})
    assert await shares(app) == {"Ann": 30, "Bob": 60}


@pytest.mark.parametrize("line", ["/split 60 by @bob=45 @cat=15", "/split 60 @bob=20 @me=40"])
async def test_sums_that_leave_nobody_the_rest_must_make_a_new_total(app, line):
    await app.chat.say(f"ann: {line}")
    assert "€30.00 less" in (await edit(app, {"amount": "90"})).text


@pytest.mark.parametrize("line", ["/split 40 hotel by @dan", "/lent @dan 40"])
async def test_a_guest_under_a_username_sees_and_edits_as_themselves(app, line):
    await app.chat.say("ann: /add @dan", f"ann: {line}")
    before = sorted((await app.chat.balances()).values())
    assert re.search("You (owe|are owed)", (await app.get("dan")).text)
    assert (await edit(app, {"note": "Roma"}, "dan")).status == 200
    assert sorted((await app.chat.balances()).values()) == before


async def test_a_latecomer_ticks_themselves_in_and_an_untick_leaves_it_open(app):
    await app.submit("ann", "add", "entries", {"amount": "60", "in-3": None})
    form = (await app.get("dan", "entries/1/edit")).forms("entries")[0] | {"in--1": "on"}
    assert "€20.00 each" in (await app.post("dan", "preview", form)).text
    assert (await app.post("dan", "entries", form)).status == 200
    assert await shares(app) == {"Ann": 20, "Bob": 20, "Dan": 20}


async def test_two_rows_that_turn_out_to_be_one_person_are_added(app):
    await app.chat.say("ann: /add Gran")
    form = (await app.get("ann", "add")).forms("entries")[0]
    await app.chat.say("bob: /join as Gran")
    sums = {"amount": "100", "mode": "amounts", "amounts-2": "10", "amounts-4": "50"}
    await app.post("ann", "entries", form | sums)
    assert await shares(app) == {"Ann": 20, "Bob": 60, "Cat": 20}


async def test_weights_start_from_the_standing_ones(app):
    await app.chat.say("bob: /weight @bob 2")
    await app.submit("ann", "add", "entries", {"amount": "80", "mode": "weights"})
    assert await shares(app) == {"Ann": 20, "Bob": 40, "Cat": 20}


@pytest.mark.parametrize("name", ["bob", "cat"])
async def test_a_payment_starts_as_the_plan_has_it(app, name):
    await app.chat.say("bob: /owe @cat 20")
    await app.submit(name, "pay", "entries", {"amount": "20"})
    assert await app.chat.balances() == {}


async def test_a_named_currency_and_any_script_s_category_are_kept(app):
    await app.submit("ann", "add", "entries", {"amount": "30 EUR", "category": "खाना"})
    (entry,) = await app.chat.history()
    assert (entry.assumed_currency, entry.note) == (False, "#खाना")


@pytest.mark.parametrize(("terms", "bob"), [("Gran=20 Bob", 60), ("Gran x2 Bob x1", 75)])
async def test_a_new_total_leaves_a_guest_s_part_the_guest_s(app, terms, bob):
    await app.chat.say("ann: /add Gran", f"ann: /split 80 with {terms}", "bob: /join as Gran")
    await edit(app, {"amount": "100"})
    old, *_rest, new = await app.chat.history()
    assert (new.bill.named, (await shares(app))["Bob"]) == (old.bill.named, bob)


@pytest.mark.parametrize(
    ("terms", "bob"), [("@bob=75% @cat", 30), ("@bob=10 @cat", 10), ("@bob=24 @cat=6", 32)]
)
async def test_an_item_s_figures_outlast_its_price(app, terms, bob):
    await app.chat.say(rf"ann: /split dinner \n pizza 30 {terms} \n wine 12 @cat")
    await edit(app, {"item-0-price": "40"})
    assert await shares(app) == {"Bob": bob, "Cat": 52 - bob}


async def test_dropping_the_items_keeps_their_total(app):
    await app.chat.say(WEIGHED_ITEM)
    await edit(app, {"mode": "even"})
    assert await shares(app) == {"Ann": 16, "Bob": 16, "Cat": 16}
