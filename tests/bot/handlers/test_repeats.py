"""Repeats that someone's leaving has held up."""

import pytest

from tests.doubles.chat import chat_on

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


async def test_a_change_of_later_repeats_survives_an_export_into_another_chat(chat, tmp_path):
    await chat.say("ann: /join", "bob: /join", "ann: /split 100 rent", "ann: /repeat monthly")
    await chat.say("ann: /edit 1 120 @bob=2x from now on", "ann: /export json")
    (file := tmp_path / "export.json").write_bytes(chat.room.sent_files[-1].content)
    async with chat_on(tmp_path / "other.db") as other:
        await other.say(
            "ann: /add Zed", "ann: /join", f"ann (with {file}): /import", "ann: [Import]"
        )
        said = "".join(await other.wait_until("2027-02-15T10:00"))
    assert "paid €120.00" in said and "€40.00" in said and "Bob €80.00" in said


async def next_months_shares(chat):
    return "".join(await chat.wait_until("2027-02-15T10:00"))


async def test_undo_takes_back_only_a_change_of_later_repeats(chat):
    await chat.say("ann: /join", "bob: /join", "ann: /split 90 rent", "ann: /repeat monthly")
    assert "Changed back" in await chat.say("ann: /edit 1 120 from now on", "ann: /undo")
    assert "paid €90.00" in await next_months_shares(chat)


async def test_a_new_text_of_an_edit_takes_back_what_the_old_one_did(chat):
    await chat.say("ann: /join", "bob: /join", "ann: /split 90 rent", "ann: /repeat monthly")
    await chat.say("ann: /split 30 wifi", "ann: /repeat monthly", "ann: /edit 1 120")
    await chat.say("ann (editing): /edit 1 120 from now on")
    assert await chat.balances() == {"Ann": 6000, "Bob": -6000}
    await chat.say("ann (editing): /edit 2 40 from now on")
    booked = await next_months_shares(chat)
    assert "€90.00: rent" in booked and "€40.00: wifi" in booked


async def test_a_change_of_later_repeats_starts_from_their_swaps(chat):
    await repeat_and_leave(chat, "/split 90 rent")
    await chat.say("dan: /join", "ann: /repeat", "ann: [Swap]", "ann: [Dan]")
    await chat.say("dan: /edit 1 Dan=50 from now on")
    assert "Ann €20.00, Cat €20.00, Dan €50.00" in await next_months_shares(chat)


async def test_an_edit_of_a_note_keeps_the_people_that_a_bill_had_then(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /join", "ann: /split 90 hotel")
    await chat.say("ann: /refund 30 #1 towel", "bob: /edit 1 without Cat")
    before = await chat.balances()
    await chat.deliver(chat.edit("/refund 30 #1 towel", "/refund 30 #1 towels"))
    assert await chat.balances() == before and "towels" in (await chat.history())[-1].note
