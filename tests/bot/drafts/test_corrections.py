"""Corrections that meet other features: imports, takeovers, odd cents and earlier edits."""

import pytest

from bot.drafts import changes, percentages
from bot.drafts.draft import Draft
from core.entries import Kind
from core.splits import Bill, Item, Part
from tests.doubles.app import app_of
from tests.doubles.files import bring_in

UNEVEN = """Date,Description,Category,Cost,Currency,Zoe,Yan
2026-06-01,Hut,General,4000.00,EUR,2765.43,-2765.43
"""
DINNER = "/split dinner\nsteak 80 Bob\nsoup 20 Cat\ntip 10%"


@pytest.fixture
async def chat(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /join")
    return chat


async def shares(chat):
    entry = [each for each in await chat.history() if each.kind == "expense"][-1]
    return sorted(each.share for each in entry.postings if each.share)


@pytest.mark.parametrize("way", ["words", "form", "form with weights"])
async def test_whoever_is_added_to_an_uneven_imported_bill_has_an_average_share(
    chat, tmp_path, way
):
    (file := tmp_path / "hut.csv").write_text(UNEVEN)
    await bring_in(chat, file)
    async with app_of(chat) as app:
        if way == "words":
            await chat.say("ann: /edit 1 add Bob")
        else:
            retyped = {"weights-4": "12.34570"} if way == "form with weights" else {}
            await app.submit("ann", "entries/1/edit", "entries", {"in-2": "on"} | retyped)
    assert await shares(chat) == pytest.approx([82305, 133333, 184362], abs=1)


async def test_a_copy_with_another_total_has_no_stale_foreign_amount(chat):
    await chat.say("ann: /split 33 USD = 30")
    async with app_of(chat) as app:
        await app.submit("ann", "entries/1/copy", "entries", {"amount": "5"})
    assert "#2 Ann paid €5.00\n" in await chat.deliver()


@pytest.mark.parametrize(
    ("steps", "weight"),
    [
        ([], 2),
        (["bob: [Undo]"], 1),
        (["bob: [Undo]", "bob: [Restore]"], 2),
        (["bob: /weight 3", "bob: /undo 1"], 3),
        (["bob: /weight 2", "bob: /undo 1"], 2),
    ],
)
async def test_a_guest_s_weight_goes_and_comes_with_the_takeover(chat, steps, weight):
    await chat.say("ann: /add Gran", "ann: /weight Gran 2", "bob: /join as Gran", *steps)
    members = (await chat.group()).members
    assert (members[2].weight, members[4].weight) == (weight * 10_000, 20_000)


@pytest.mark.parametrize("first", ["0.01", "0.02", "0.04"])
async def test_a_button_shows_the_odd_cent_where_it_is_saved(chat, first):
    await chat.say(f"ann: /split {first}")
    asked = await chat.say("ann: /split 1.000 @bob x2 @cat x4")
    label = next(line for line in asked.splitlines() if line.startswith("1. "))
    saved = await chat.say("ann: [1. ]")
    assert "Shares: " + label.partition(" for ")[2] in saved


async def test_a_stranger_s_preview_has_the_odd_cent_where_it_is_saved(chat):
    async with app_of(chat) as app:
        form = (await app.get("dan", "add")).forms("entries")[0] | {"amount": "0.05"}
        preview = await app.post("dan", "preview", form)
        await app.post("dan", "entries", form)
    assert 'id="share1" class="figure muted">€0.02' in preview.html
    assert [each.share for each in (await chat.history())[-1].postings] == [2, 1, 1, 1]


async def test_an_edit_of_one_line_of_a_message_keeps_what_edit_did_to_the_others(chat):
    await chat.deliver(chat.message("ann", DINNER))
    await chat.say("bob: /edit 1 soup 30", "bob: /edit 1 tip 20%")
    await chat.deliver(chat.edit(DINNER, DINNER.replace("80", "70")))
    assert await shares(chat) == [3600, 8400]


async def test_a_percentage_from_the_form_follows_a_later_edit(chat):
    items = {"mode": "items", "item-0-name": "soup", "item-0-price": "20", "tip": "10%"}
    async with app_of(chat) as app:
        await app.submit("ann", "add", "entries", items)
        assert (await app.get("ann", "entries/1/edit")).forms("entries")[0]["tip"] == "10%"
    assert "#1 Ann paid €33.00" in await chat.say("ann: /edit 1 soup 30")
    assert (await chat.history())[-1].bill.extras[0].percent == 100_000


@pytest.mark.parametrize(("words", "total"), [("50% off", 5500), ("+10%", 12100)])
async def test_a_percentage_without_a_name_is_of_the_whole_bill(chat, words, total):
    await chat.deliver(chat.message("ann", DINNER))
    await chat.say(f"ann: /edit 1 {words}")
    assert sum(await shares(chat)) == total


async def test_the_form_s_total_stands_however_small_the_items_get(chat):
    await chat.deliver(chat.message("ann", DINNER))
    await chat.say("ann: /edit 1 50")
    async with app_of(chat) as app:
        await app.submit("ann", "entries/1/edit", "entries", {"item-0-price": "30"})
    assert await shares(chat) == [2000, 3000]


async def test_sums_within_an_item_keep_their_proportion_where_cents_do_not_fit(chat):
    await chat.deliver(chat.message("ann", "/split dinner\npie 12.50 @bob=5 @cat=7.50\ntea 2 Cat"))
    yen = {"currency": "JPY", "item-0-price": "2500", "item-1-price": "400"}
    async with app_of(chat) as app:
        await app.submit("ann", "entries/1/edit", "entries", yen)
    assert await shares(chat) == [1000, 1900]


async def test_a_discount_that_goes_to_other_people_keeps_its_amount(chat):
    await chat.deliver(chat.message("ann", DINNER.replace("tip 10%", "discount 10% @bob")))
    async with app_of(chat) as app:
        await app.submit("ann", "entries/1/edit", "entries", {"item-2-for-3": "on"})
    assert await shares(chat) == [1600, 7600]


@pytest.mark.parametrize(
    ("line", "meanwhile", "edit", "currency", "expected"),
    [
        ("/split 40 @bob=10", "JPY", ("=10", "=15"), "JPY", [15, 25]),
        ("/split 40 @bob", "USD", ("40", "50"), "USD", [2500, 2500]),
        ("/split 40 @bob", "JPY", ("40", "40.50"), "EUR", [2025, 2025]),
        ("/split 40 @bob", "USD", ("40", "50 CHF"), "CHF", [2500, 2500]),
        ("/split 40 @bob", "@bob=10", ("40", "40 JPY"), "JPY", [10, 30]),
        ("/split 12.50", "without Cat", ("12.50", "1250 JPY"), "JPY", [625, 625]),
        (DINNER, "JPY", ("80", "180"), "JPY", [22, 198]),
        (DINNER, "add pie 10 Ann", ("80", "70"), "EUR", [1100, 2200, 7700]),
        (DINNER, "add pie 10 Ann", ("tip", "pie 30 Ann\ntip"), "EUR", [2200, 3300, 8800]),
        (DINNER, "remove soup", ("80", "70"), "EUR", [7700]),
        (DINNER, "soup 30", ("steak", "tea 10 Ann\nbeef"), "EUR", [1100, 3300, 8800]),
        (DINNER, "tip 20%", ("10%", "5%"), "EUR", [2100, 8400]),
    ],
)
async def test_an_edited_message_keeps_what_has_changed_meanwhile(
    chat, line, meanwhile, edit, currency, expected
):
    await chat.deliver(chat.message("ann", line))
    await chat.say(f"ann: /edit 1 {meanwhile}")
    await chat.deliver(chat.edit(line, line.replace(*edit)))
    assert ((await chat.history())[-1].money.currency, await shares(chat)) == (currency, expected)


@pytest.mark.parametrize(("first", "total"), [(5000, 8800), (6000, 9900)])
def test_a_receipt_s_service_stays_a_percentage_of_the_discounted_items(first, total):
    items = (Item("fish", 5000), Item("meat", 5000), Item("coupon", -2000))
    bill = Bill((Part(1),), (Part(1),), items=items, extras=(Item("Service 10%", 800),))
    draft = Draft(Kind.EXPENSE, "EUR", 8800, bill=percentages.recognised(bill))
    assert changes.with_items(draft, (Item("cod", first), *items[1:])).amount == total
