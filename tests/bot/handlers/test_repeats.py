"""Repeats that someone's leaving has held up."""

import pytest

FLAT = "/split flat \\n room 500 @bob \\n room 400 @cat \\n wifi 30"


async def repeat_and_leave(chat, bill):
    await chat.say("ann: /join", "bob: /join", "cat: /join", f"ann: {bill}", "ann: /repeat monthly")
    await chat.say("bob: /leave alone")


async def test_resuming_books_the_bill_that_was_held_up(chat):
    await repeat_and_leave(chat, "/split 900 rent")
    await chat.wait_until("2027-02-15T10:00")
    assert "Bob has left" in await chat.say("ann: [Resume]")
    await chat.say("bob: /join", "ann: [Resume]")
    assert "Ann paid €900.00" in "".join(await chat.wait_until("2027-02-16T10:00"))
    assert "next on Mon, Mar 15" in await chat.say("ann: /repeat")


@pytest.mark.parametrize(
    ("bill", "new", "total", "shares"),
    [
        (FLAT, "Nobody", "430", "Ann €15.00, Cat €415.00"),
        (FLAT + " \\n tip 10%", "Nobody", "473", "Ann €16.50, Cat €456.50"),
        (FLAT, "Cat", "930", "Ann €15.00, Cat €915.00"),
        ("/split rent @bob 500 @cat 400", "Nobody", "400", "Cat €400.00"),
        ("/split rent @bob 500 @cat 400", "Cat", "900", "Cat €900.00"),
    ],
)
async def test_what_was_a_leavers_own_is_not_spread_over_the_others(chat, bill, new, total, shares):
    await repeat_and_leave(chat, bill)
    said = await chat.say("ann: [Swap]", f"ann: [{new}]")
    assert (f"it comes to €{total}.00" in said) == (new == "Nobody")
    said = "".join(await chat.wait_until("2027-02-15T10:00"))
    assert f"Ann paid €{total}.00" in said and f"Shares: {shares}" in said


async def test_a_bill_that_was_all_the_leavers_needs_someone(chat):
    await repeat_and_leave(chat, "/split flat \\n room 500 @bob \\n garage 40 @bob")
    assert "Someone else has to" in await chat.say("ann: [Swap]", "ann: [Nobody]")


@pytest.mark.parametrize(
    ("start", "end"), [("15 January", "Mar 15"), ("1 January", "Mar 1"), ("1 March", "May 1")]
)
async def test_a_duration_counts_from_its_start(chat, start, end):
    said = await chat.say("ann: /split 100 rent", f"ann: /repeat monthly for 3 months from {start}")
    assert f"until {end}, 2027" in said
