"""/undo takes back what was meant, all of it, and can itself be taken back."""

import re

import pytest

from bot.basics.i18n import LANGUAGES
from bot.handlers.table import COMMANDS
from tests.doubles import rules
from tests.doubles.chat import chat_on
from tests.doubles.files import IMPORTS, bring_in, exported, positions, preview, standing

TRIP = IMPORTS / "splitwise-long-note.csv"


@pytest.fixture
async def other(tmp_path):
    """Another bot's group, whose exports are imported."""
    async with chat_on(tmp_path / "other.db") as opened:
        await opened.say("ann: /join", "bob: /join")
        yield opened


def owing(cents, currency="EUR"):
    return {"Ann": {currency: -cents}, "Bob": {currency: cents}}


@pytest.mark.parametrize(
    ("change", "changed"),
    [("ann (editing): /owe @bob 120", owing(12000)), ("ann: /undo", {})],
)
async def test_undoing_a_later_import_brings_back_what_it_replaced(chat, other, change, changed):
    await other.say("ann: /owe @bob 100")
    await bring_in(chat, first := await exported(other, "json"))
    await other.say(change)
    await bring_in(chat, later := await exported(other, "json"))
    assert await positions(chat) == changed
    await chat.say("ann: /undo import")
    assert await positions(chat) == owing(10000)
    assert "nothing new" in await preview(chat, first)
    await bring_in(chat, later)
    assert await positions(chat) == changed


async def test_two_imports_are_undone_one_after_the_other(chat, other):
    await other.say("ann: /owe @bob 100")
    await bring_in(chat, first := await exported(other, "json"))
    await other.say("ann (editing): /owe @bob 120")
    await bring_in(chat, await exported(other, "json"))
    await chat.say("ann: /undo import", "ann: /undo import")
    assert await positions(chat) == {}
    await bring_in(chat, first)
    assert await positions(chat) == owing(10000)


@pytest.mark.parametrize("undo", ["/undo import", "/undo", "[Undo]"])
async def test_the_people_of_an_undone_import_share_no_later_bill(chat, undo):
    await chat.say("ann: /join", "bob: /join")
    await bring_in(chat, TRIP)
    await chat.say(f"ann: {undo}", "ann: /split 60")
    assert await chat.balances() == {"Ann": 3000, "Bob": -3000}


async def test_an_imported_guest_who_is_in_a_later_entry_stays(chat):
    await chat.say("ann: /join")
    await bring_in(chat, TRIP)
    await chat.say("ann: /owe Piet 5", "ann: /undo import", "ann: /split 60")
    assert await chat.balances() == {"Ann": 2500, "Piet": -2500}


async def test_an_undone_json_leaves_neither_settings_nor_people_nor_schedules(chat, other):
    await other.say("ann: /currency JPY", "ann: /timezone Asia/Tokyo", "zoe: /owe @bob 500")
    await other.say("zoe: /repeat daily", "ann: /remind daily")
    await chat.say("ann: /join", "cat: /join")
    await bring_in(chat, await exported(other, "json"))
    assert (await chat.group()).currency == "JPY"
    await chat.say("ann: /undo import", "ann: /split 60")
    assert not await chat.wait_until("2027-01-20 12:00")
    assert await positions(chat) == {"Ann": {"EUR": 3000}, "Cat": {"EUR": -3000}}
    assert (await chat.group()).preferences.zone == "UTC"


async def test_an_import_in_which_someone_left_and_came_back_is_undone_whole(chat, other):
    await other.say("ann: /owe @bob 10", "bob: /leave", "bob: /join", "ann: /owe @bob 3")
    await chat.say("ann: /join", "bob: /join", "ann: /owe @bob 7")
    await bring_in(chat, await exported(other, "json"))
    assert await positions(chat) == owing(2000)
    await chat.say("ann: /undo import")
    ledger = (await chat.group()).ledger
    assert await positions(chat) == owing(700) and not ledger.left and not ledger.open_dues()


async def test_relabelled_rows_go_with_their_import(chat, other):
    await other.say("ann: /owe @bob 10")
    await bring_in(chat, await exported(other, "json"))
    await chat.say("ann: /currency USD", "ann: [Relabel]")
    assert await positions(chat) == owing(1000, "USD")
    await chat.say("ann: /undo import")
    assert await positions(chat) == {} and (await chat.group()).currency == "USD"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("/owe @bob 100 USD; /convert USD 0.9; /undo 1", {}),
        ("/owe @bob 100 USD; /owe @bob 10 USD; /convert USD 0.9; /undo 1", owing(900)),
        ("/owe @bob 100 USD; /convert USD 0.9; /undo 1; [Restore]", owing(9000)),
        ("/owe @bob 100 USD; /convert USD 0.9; /undo 2; /undo 1", {}),
        ("/owe @bob 100 USD; /convert USD 0.9; /currency GBP; /convert EUR 0.8; /undo 1", {}),
    ],
)
async def test_a_conversion_follows_an_undo_of_what_it_took_in(chat, script, expected):
    await chat.say("bob: /join", *(f"ann: {each}" for each in script.split("; ")))
    assert await positions(chat) == expected


async def test_a_conversion_follows_an_edit_and_an_undone_import(chat):
    await chat.say("ann: /join", "bob: /join", "ann: /owe @bob 100 CHF")
    await bring_in(chat, IMPORTS / "tricount.csv")
    await chat.say("ann: /convert CHF 1.1", "ann: /undo import")
    await chat.deliver(chat.edit("/owe @bob 100 CHF", "/owe @bob 50 CHF"))
    assert await positions(chat) == owing(5500)


async def test_an_undo_that_a_leave_is_in_the_way_of_has_a_way_on(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10", "ann: /paid @bob 10")
    await chat.say("ann: /leave", "ann: /join", "ann: /undo")
    await chat.say("bob: /undo 2", "bob: [Confirm]")
    assert await positions(chat) == owing(1000)


@pytest.mark.parametrize("refused", ["/split lots", "/owe @bob 12,5O"])
async def test_an_undo_after_a_refusal_needs_a_tap(chat, refused):
    await chat.say("bob: /join", "ann: /owe @bob 10", f"ann: {refused}")
    assert "Nothing is undone yet" in await chat.say("ann: /undo")
    assert await positions(chat) == owing(1000)


@pytest.mark.parametrize("restore", ["[Restore]", "/undo 2"])
async def test_an_old_entry_needs_a_tap_and_can_be_restored(chat, restore):
    await chat.say("bob: /join", "ann: /owe @bob 10 rent")
    await chat.wait_until("2027-01-22 12:00")
    assert "Nothing is undone yet" in await chat.say("ann: /undo")
    assert await positions(chat) == owing(1000)
    await chat.say("ann: [Undo #1]")
    assert await positions(chat) == {}
    await chat.say(f"ann: {restore}")
    (entry,) = await standing(chat)
    assert await positions(chat) == owing(1000) and str(entry.day) == "2027-01-15"


async def test_two_taps_on_restore_bring_an_entry_back_once(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10", "ann: /undo")
    press = chat.button("ann", "Restore")
    await chat.deliver(press, chat.again(press))
    assert await positions(chat) == owing(1000)


def undo_from_afar(chat, message, where):
    origin = {"type": "user", "date": 1, "sender_user": message["from"]}
    reply = {"origin": origin, "chat": where, "message_id": message["message_id"]}
    return chat.message("ann", "/undo", external_reply=reply)


@pytest.mark.parametrize("whose", ["the command", "the report"])
async def test_an_undo_in_reply_to_another_topic_takes_the_entry_replied_to(chat, whose):
    await chat.say("bob: /join", "ann: /owe @bob 10")
    replied = chat.room.messages[-2 if whose == "the command" else -1]
    await chat.say("ann: /owe @bob 3")
    await chat.deliver(undo_from_afar(chat, replied, chat.room.chat))
    assert await positions(chat) == owing(300)


async def test_an_undo_in_reply_to_another_chat_takes_nothing(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10")
    elsewhere = {"id": -777, "type": "supergroup"}
    said = await chat.deliver(undo_from_afar(chat, chat.room.messages[-1], elsewhere))
    assert "not about one entry" in said and await positions(chat) == owing(1000)


async def test_a_name_that_looks_like_a_number_points_at_no_entry(chat):
    dad = {"from": {"id": 5, "is_bot": False, "first_name": "#1 Dad"}}
    await chat.say("bob: /join", "ann: /owe @bob 10")
    assert (await chat.deliver(chat.message("x", "/payme cash", **dad))).startswith("#1 Dad")
    assert "not about one entry" in await chat.say("ann (replying to bot): /undo")
    assert await positions(chat) == owing(1000)


@pytest.mark.parametrize("language", LANGUAGES)
async def test_no_tap_on_our_words_sends_a_command_that_destroys_or_lacks_arguments(chat, language):
    await chat.say("ann: /join", "bob: /join", f"ann: /language {language}")
    await chat.say("ann: /owe @bob 10 see /undo 1 or /LEAVE", "ann: /history", "ann: /leave @bob")
    await chat.deliver(chat.message("bob", left_chat_member=chat.room.user("bob")))
    await chat.say(*(f"ann: /{name}{words}" for name in COMMANDS for words in (" @nobody ?", "")))
    texts = [each["text"] for _, each in chat.room.calls if "parse_mode" in each and "text" in each]
    taps = {tap for text in texts for tap in rules.tappable(text)}
    assert taps and not {command for command, _ in taps} & {"undo", "leave", "remove", "forgive"}
    assert not [tap for tap in taps if re.match(r"[\d@]", tap[1])]


async def test_a_leave_that_a_return_has_ended_is_not_undone(chat):
    await chat.say("ann: /join", "bob: /join", "bob: /leave", "bob: /join")
    assert "would change nothing" in await chat.say("bob: /undo 1")
    assert len(await chat.history()) == 2
