"""Who is in a group, who is in its chat, and what Telegram will and will not say of that."""

import pytest

from bot.operations import enrolling
from bot.terminal.room import BOT
from tests.doubles.chat import CHAT, verified
from tests.doubles.files import IMPORTS, positions, standing
from tests.doubles.rules import Rejected
from tests.doubles.server import until, user

NEW = -100999
NEW_CHAT = {"id": NEW, "type": "supergroup"}
ANONYMOUS = {
    "sender_chat": {"id": CHAT, "type": "supergroup"},
    "from": {"id": 1087968824, "is_bot": True, "first_name": "Group"},
}


def status(chat, member, old, new):
    change = {"chat": chat.room.chat, "from": chat.room.user("ann"), "date": 1}
    for key, name in (("old_chat_member", old), ("new_chat_member", new)):
        change[key] = {"status": name, "user": member, "until_date": 0}
    kind = "my_chat_member" if member == BOT else "chat_member"
    return {"update_id": chat.room.next_id(), kind: change}


@pytest.mark.parametrize("since", [[], ["/leave"], ["/leave", "/join"], ["/leave", "/join"] * 2])
@pytest.mark.parametrize("guard", ["bob", "cat"])
async def test_any_member_can_take_a_guest_back_from_an_impostor(chat, since, guard):
    await chat.say("ann: /join", "bob: /join", "cat: /join", "ann: /add Gran", "bob: /owe Gran 50")
    await chat.say("eve: /join as Gran", "eve: /payme paypal.me/eve")
    await chat.say(*(f"eve: {each}" for each in since), f"{guard}: /undo 2")
    assert await chat.balances() == {"Gran": 5000, "Bob": -5000}
    assert not (await chat.group()).ledger.open_dues()
    assert "PayPal" not in await chat.say("bob: /settle")


@pytest.mark.parametrize(
    "twin",
    ["Ann\u2060", "A\u200dnn", "Ann\u3164", "Ann\ufe0f", "An\u00adn", "\u0410nn", "Ａnn", "ANN"],
    ids=ascii,
)
async def test_a_name_that_only_looks_the_same_is_told_apart(chat, twin):
    sender = {"id": 5, "is_bot": False, "first_name": twin, "username": "other"}
    await chat.say("ann: /join")
    await chat.deliver(chat.message("x", "/join", **{"from": sender}))
    group = await chat.group()
    assert (group.name(1), group.name(2)) == ("Ann (@ann)", f"{twin} (@other)")


async def test_a_guest_cannot_be_given_a_name_that_looks_like_a_members(chat):
    assert "already a member" in await chat.say("ann: /join", "ann: /add Ann\u2060")
    assert len((await chat.group()).members) == 1


async def test_too_many_names_are_refused_before_any_is_added(chat, monkeypatch):
    added = []
    monkeypatch.setattr(enrolling, "add_guest", lambda _group, name: added.append(name))
    letters = "abcdefghijklmnopqrstuvwxyz"
    names = [a + b for a in letters + "αβγδεζηθικλμνξοπρστυφχψωбг" for b in letters][:1350]
    for some in (names, names[:520]):
        assert "at most" in await chat.say("ann: /join", f"ann: /add {','.join(some)}")
    assert not added


@pytest.mark.parametrize(("sender", "expected"), [(11, "would add"), (12, "Only an admin")])
async def test_admins_are_known_where_members_are_hidden(bot, telegram, sender, expected):
    telegram.chats.hide_members, telegram.admins = True, {11}
    telegram.files["f"] = (IMPORTS / "tricount.csv").read_bytes()
    file = telegram.message(CHAT, sender, document={"file_id": "f", "file_unique_id": "f"})
    assert expected in await telegram.ask(CHAT, sender, "/import", reply_to_message=file)


@pytest.mark.parametrize("trouble", ["hidden", "down", "gone"])
async def test_a_private_balance_drops_a_group_only_if_its_asker_has_left(bot, telegram, trouble):
    await telegram.ask(CHAT, 12, "/join")
    await telegram.ask(CHAT, 11, "/owe @user12 7")
    telegram.chats.hide_members = trouble == "hidden"
    telegram.chats.gone = {11} if trouble == "gone" else set()
    telegram.fail("getChatMember", Rejected("Bad Gateway", 502), times=int(trouble == "down"))
    assert ("€7.00" in await telegram.ask(11, 11, "/balance")) == (trouble != "gone")


@pytest.mark.parametrize("signal", ["to", "from"])
async def test_settings_made_in_a_supergroup_before_the_signal_are_kept(chat, signal):
    await chat.say("bob: /join", "ann: /currency GBP", "ann: /owe @bob 10")
    for text in ("/currency EUR", "/timezone Asia/Tokyo", "/language de"):
        await chat.deliver(chat.message("ann", text, chat=NEW_CHAT))
    moved = {
        "to": {"migrate_to_chat_id": NEW},
        "from": {"chat": NEW_CHAT, "migrate_from_chat_id": CHAT},
    }
    await chat.deliver(chat.message("ann", **moved[signal]))
    kept = (await chat.group(NEW)).preferences
    assert (kept.currency, kept.zone, kept.language) == ("EUR", "Asia/Tokyo", "de")
    assert await chat.balances("GBP", NEW) == {"Bob": 1000, "Ann": -1000}


async def test_settings_that_nobody_made_in_the_supergroup_replace_none(chat):
    await chat.say("ann: /currency GBP", "ann: /timezone Asia/Tokyo")
    await chat.deliver(chat.message("ann", "/join", chat=NEW_CHAT))
    await chat.deliver(chat.message("ann", migrate_to_chat_id=NEW))
    kept = (await chat.group(NEW)).preferences
    assert (kept.currency, kept.zone) == ("GBP", "Asia/Tokyo")


@pytest.mark.parametrize("told_by", ["status", "message"])
async def test_schedules_wait_while_the_bot_is_out_and_catch_up_when_it_is_back(chat, told_by):
    await chat.say("bob: /join", "ann: /owe @bob 5", "ann: /repeat daily", "ann: /remind daily")
    await chat.deliver(
        status(chat, BOT, "member", "kicked")
        if told_by == "status"
        else chat.message("ann", left_chat_member=BOT)
    )
    assert not await chat.wait_until("2027-01-18 12:00") and len(await standing(chat)) == 1
    await chat.deliver(status(chat, BOT, "kicked", "member"))
    await chat.wait_until("2027-01-18 12:01")
    assert [entry.day.day for entry in await standing(chat)] == [15, 16, 17, 18]


async def test_both_reports_of_a_kick_leave_schedules_waiting(chat):
    await chat.say("bob: /join", "ann: /owe @bob 5", "ann: /repeat daily")
    await chat.deliver(
        status(chat, BOT, "member", "kicked"), chat.message("ann", left_chat_member=BOT)
    )
    assert not await chat.wait_until("2027-01-18 12:00") and len(await standing(chat)) == 1


async def test_someone_square_who_leaves_the_chat_is_offered_for_removal_once(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /join")
    cat = chat.room.user("cat")
    said = await chat.deliver(
        status(chat, cat, "member", "left"), chat.message("cat", left_chat_member=cat)
    )
    assert said.count("[Remove Cat]") == 1
    await chat.say("bob: [Remove Cat]", "ann: /split 60")
    assert await positions(chat) == {"Ann": {"EUR": 3000}, "Bob": {"EUR": -3000}}


async def test_the_offer_lapses_when_they_come_back(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /join")
    cat = chat.room.user("cat")
    await chat.deliver(status(chat, cat, "member", "left"), status(chat, cat, "left", "member"))
    assert "Only an admin" in await chat.say("bob: [Remove Cat]")
    assert not (await chat.group()).ledger.left


async def test_the_bot_asks_telegram_to_report_who_leaves(bot, telegram, db):
    for member in (11, 12):
        await telegram.ask(CHAT, member, "/join")
    telegram.change_status(CHAT, user(12), "member", "kicked")
    await until(lambda: "has left the chat" in telegram.texts()[-1])
    telegram.press(11, "Remove")
    await telegram.handled_by(bot)
    assert list((await verified(db)).group.ledger.left) == [2]


@pytest.mark.parametrize("command", ["/start", "/help", "/help@AllSquareBot"])
async def test_an_anonymous_admin_gets_help(chat, command):
    assert "/split" in await chat.deliver(chat.message("x", command, **ANONYMOUS))
    assert not (await chat.group()).members


async def test_a_lookalike_without_a_username_does_not_get_the_plain_name(chat):
    twin = {"id": 5, "is_bot": False, "first_name": "Ann\u2060"}
    await chat.say("ann: /join")
    await chat.deliver(chat.message("x", "/join", **{"from": twin}))
    assert (await chat.group()).name(2).endswith(")")
