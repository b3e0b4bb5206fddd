import itertools
import re

import pytest

from bot.terminal.room import BOT
from tests.doubles.chat import CHAT, chat_on

NEW = -100999
NEW_CHAT = {"id": NEW, "type": "supergroup", "title": "Terminal"}
NAMELESS = {"id": 77, "is_bot": False, "first_name": "Mary Jo 😀"}


def arrival(chat, where, language="en"):
    sender = chat.room.user("ann") | {"language_code": language}
    statuses = {
        "old_chat_member": {"status": "left", "user": BOT},
        "new_chat_member": {"status": "member", "user": BOT},
    }
    return {
        "update_id": chat.room.next_id(),
        "my_chat_member": {"chat": where, "from": sender, "date": 1} | statuses,
    }


@pytest.mark.parametrize("order", list(itertools.permutations(range(4))), ids=str)
@pytest.mark.parametrize("at_once", [False, True])
async def test_an_upgrade_to_a_supergroup_in_any_order(chat, order, at_once):
    await chat.say("bob: /join", "ann: /owe @bob 10")
    bob = {"message_id": 1, "date": 1, "chat": NEW_CHAT, "from": chat.room.user("bob")}
    signals = [
        chat.message("ann", migrate_to_chat_id=NEW),
        chat.message("ann", chat=NEW_CHAT, migrate_from_chat_id=CHAT),
        arrival(chat, NEW_CHAT),
        chat.message("cat", "/owe 5", chat=NEW_CHAT, reply_to_message=bob),
    ]
    ordered = [signals[index] for index in order]
    for batch in [ordered] if at_once else [[each] for each in ordered]:
        await chat.deliver(*batch)
    assert await chat.balances(chat_id=NEW) == {"Bob": 1500, "Ann": -1000, "Cat": -500}
    assert await chat.group(CHAT) == await chat.group(NEW)
    edit = signals[3]["message"] | {"text": "/owe 6", "edit_date": 2}
    assert "#2 Cat owes Bob €6.00" in await chat.deliver({"update_id": 1, "edited_message": edit})


@pytest.mark.parametrize("signal", ["to", "from"])
async def test_a_backlog_across_an_upgrade_stays_in_order(chat, signal):
    await chat.say("bob: /join", "ann: /owe @bob 500 rent")
    old = [chat.message("ann", f"/owe @bob {amount}") for amount in (1, 1, 1, 1, 1, 1, 70)]
    moved = (
        {"migrate_to_chat_id": NEW}
        if signal == "to"
        else {"chat": NEW_CHAT, "migrate_from_chat_id": CHAT}
    )
    new = [chat.message("ann", text, chat=NEW_CHAT) for text in ("/undo", *["/owe @bob 1"] * 6)]
    await chat.deliver(*old, chat.message("ann", **moved), *new)
    assert await chat.balances(chat_id=NEW) == {"Bob": 51200, "Ann": -51200}


async def test_a_report_from_before_a_merge_still_points_at_its_entry(chat):
    await chat.say("bob: /join", "ann: /owe @bob 500 rent")
    early = [("bob", "/payme cash"), ("ann", "/owe @bob 7 oops")]
    await chat.deliver(*(chat.message(name, text, chat=NEW_CHAT) for name, text in early))
    report = chat.room.messages[-1] | {"chat": NEW_CHAT}
    await chat.deliver(chat.message("ann", migrate_to_chat_id=NEW))
    undo = chat.message("ann", "/undo", chat=NEW_CHAT, reply_to_message=report)
    assert "Undone: #2 Ann owes Bob €7.00: oops" in await chat.deliver(undo)
    assert (await chat.group(NEW)).members[1].pay_method.address == "cash"


async def test_someone_who_left_one_side_of_an_upgrade_keeps_their_balance_on_the_other(chat):
    await chat.say("bob: /join", "cat: /join", "ann: /owe @bob 10", "cat: /leave")
    early = [("cat", "/join"), ("bob", "/owe @cat 3"), ("ann", "/join"), ("ann", "/leave")]
    await chat.deliver(*(chat.message(name, text, chat=NEW_CHAT) for name, text in early))
    assert "earlier ledger back" in await chat.deliver(chat.message("ann", migrate_to_chat_id=NEW))
    assert await chat.balances(chat_id=NEW) == {"Bob": 700, "Cat": 300, "Ann": -1000}


async def test_the_bot_greets_once_in_the_language_of_whoever_added_it(chat):
    said = await chat.deliver(
        arrival(chat, chat.room.chat, "de-AT"), chat.message("ann", new_chat_members=[BOT])
    )
    assert said.count("Hallo") == 1 and "EUR" in said
    (menu,) = (parameters for method, parameters in chat.room.calls if method == "setMyCommands")
    assert menu["scope"] == {"type": "chat", "chat_id": CHAT}
    assert menu["commands"][0] == {"command": "join", "description": "Mitglied werden"}


@pytest.mark.parametrize(
    "how",
    [
        {"forward_origin": {"type": "hidden_user", "date": 1, "sender_user_name": "X"}},
        {"via_bot": BOT},
        {
            "sender_chat": {"id": CHAT, "type": "supergroup"},
            "from": {"id": 1087968824, "is_bot": True, "first_name": "Group"},
        },
        {
            "sender_chat": {"id": -5, "type": "channel"},
            "from": {"id": 777000, "is_bot": False, "first_name": "Telegram"},
        },
    ],
)
async def test_forwarded_and_anonymous_commands_record_nothing(chat, how):
    await chat.say("bob: /join")
    assert "nothing was saved" in await chat.deliver(chat.message("ann", "/owe @bob 10", **how))
    assert await chat.balances() == {} and len((await chat.group()).members) == 1


async def test_in_a_forum_the_topics_creation_is_not_a_reply(chat):
    created = chat.message("bob", forum_topic_created={"name": "Trip", "icon_color": 1})["message"]
    topic = {"is_topic_message": True, "message_thread_id": created["message_id"]}
    assert "Who?" in await chat.deliver(
        chat.message("ann", "/owe 10", reply_to_message=created, **topic)
    )
    assert chat.room.calls[-1][1]["message_thread_id"] == created["message_id"]
    for elsewhere in ({"message_thread_id": 9}, {"is_topic_message": True, "message_thread_id": 1}):
        await chat.deliver(chat.message("ann", "/balance", **elsewhere))
        assert "message_thread_id" not in chat.room.calls[-1][1]


async def test_a_username_goes_with_whoever_shows_it_last(chat):
    await chat.say("bob: /join", "ann: /owe @bob 1")
    impostor = {"id": 5, "is_bot": False, "first_name": "Rob", "username": "BOB"}
    await chat.deliver(
        chat.message(
            "bob", "just talking", **{"from": chat.room.user("bob") | {"first_name": "Robert"}}
        )
    )
    await chat.deliver(chat.message("x", "hello", **{"from": impostor}))
    assert "I don't know" in await chat.say("ann: /owe @bob 2")
    await chat.deliver(chat.message("x", "/join", **{"from": impostor}))
    await chat.say("ann: /owe @bob 2")
    assert await chat.balances() == {"Robert": 100, "Rob": 200, "Ann": -300}


async def test_a_tapped_mention_after_an_emoji_names_someone_without_a_username(chat):
    mention = {"type": "text_mention", "offset": 13, "length": 10, "user": NAMELESS}
    said = await chat.deliver(
        chat.message("ann", "/split 🍕 30  Mary Jo 😀=2x late", entities=[mention])
    )
    assert said.startswith("#1 Ann paid €30.00: 🍕 late")
    await chat.say("ann: /owe mary 1")
    assert await chat.balances() == {"Ann": 1900, "Mary Jo 😀": -1900}


async def test_two_members_of_one_name_are_told_apart(chat):
    for user_id, last_name in ((1001, "Lee"), (1002, ""), (1003, "")):
        sam = {"id": user_id, "is_bot": False, "first_name": "Sam", "last_name": last_name}
        await chat.deliver(chat.message("x", "/join", **{"from": sam}))
    assert re.findall("owes (.*) €", await chat.say("ann: /owe sam 1")) == [
        "Sam Lee",
        "Sam (2)",
        "Sam (3)",
    ]
    await chat.say("ann: /owe Sam (3) 1", "ann: /owe sam lee 2")
    assert await chat.balances() == {"Sam Lee": 200, "Sam (3)": 100, "Ann": -300}


async def test_someone_who_leaves_the_chat_with_a_balance_is_reported(chat):
    await chat.say("ann: /join", "cat: /join", "bob: /owe @ann 10")
    said = await chat.deliver(chat.message("bob", left_chat_member=chat.room.user("bob")))
    assert "Bob owes €10.00" in said and "/remove @bob" in said


async def test_every_reply_fits_in_a_group_of_500(chat):
    users = [
        {"id": 2000 + n, "is_bot": False, "first_name": f"{n}<&" + "😀" * 30} for n in range(499)
    ]
    await chat.say("ann: /join")
    await chat.deliver(*(chat.message("x", "/join", **{"from": user}) for user in users))
    assert "at most 500" in await chat.say("bob: /join")
    assert "488 more" in await chat.say(f"ann: /split 999999999999 {'<' * 200}")
    assert (await chat.say("ann: [Who shares]")).count("share") == 500
    assert (await chat.say("ann: /members")).count("<&") == 499
    assert (await chat.say("ann: /balance")).count("owes") == 499
    assert (await chat.say("ann: /remind")).count("owes") == 499
    assert "Page 2 of 25" in await chat.say("ann: /settle", "ann: [More]")
    assert (await chat.say("ann: /why")).count("→") == 499
    assert (await chat.say("ann: /leave")).count("→") == 499
    assert "paid" in await chat.say("ann: /settle", "ann: [Paid]")


async def test_the_terminal_chat_leaves_real_chats_replies_alone(db):
    async with chat_on(db) as chat:
        chat.bot.outbox.send = lambda calls, first=False: None
        await chat.deliver(chat.message("ann", "/join", chat=NEW_CHAT))
    async with chat_on(db) as chat:
        assert await chat.talk.listen() == []
    async with chat_on(db, serves=[NEW]) as chat:
        assert "Joined" in (await chat.talk.listen())[0]
