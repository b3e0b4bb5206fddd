"""When Telegram refuses a reply, the chat still learns what happened."""

import re

import pytest

from tests.doubles.chat import CHAT, verified
from tests.doubles.files import IMPORTS

TOPIC = {"is_topic_message": True, "message_thread_id": 7}


@pytest.fixture
async def debt(bot, telegram):
    await telegram.ask(CHAT, 12, "/join")
    await telegram.ask(CHAT, 11, "/owe @user12 7 taxi")
    await telegram.handled_by(bot)


@pytest.mark.parametrize(
    ("content", "command", "expected"),
    [("documents", "/export", "up to #1"), ("photos", "/stats", "€7.00")],
)
async def test_a_file_that_is_forbidden_becomes_text(debt, telegram, content, command, expected):
    telegram.chats.forbidden.add(content)
    said = await telegram.ask(CHAT, 11, command)
    assert expected in said and "did not let me attach" in said


async def test_a_payment_code_that_is_forbidden_leaves_its_details(debt, bot, telegram):
    telegram.chats.forbidden.add("photos")
    await telegram.ask(CHAT, 12, "/payme DE89370400440532013000 Robert Roe")
    await telegram.ask(CHAT, 11, "/settle")
    telegram.press(11, "QR code")
    await telegram.handled_by(bot)
    assert "€7.00: IBAN DE89370400440532013000" in telegram.texts()[-1]


async def test_an_edit_that_fails_becomes_a_new_message_with_its_buttons(debt, bot, telegram, db):
    await telegram.ask(CHAT, 11, "/owe @user12 100 CZK")
    await telegram.ask(CHAT, 11, "/convert CZK 25")
    telegram.chats.deleted_messages.add(telegram.press(11, "The other way round"))
    await telegram.handled_by(bot)
    assert "became €4.00" in telegram.texts()[-1]
    telegram.press(11, "Undo")
    await telegram.handled_by(bot)
    assert (await verified(db)).group.ledger.balances("CZK") == {1: 10000, 2: -10000}


async def test_a_file_for_a_closed_topic_where_files_are_forbidden_is_still_answered(
    debt, telegram
):
    telegram.chats.closed_topics.add(7)
    telegram.chats.forbidden.add("documents")
    telegram.say(CHAT, 11, "/export", **TOPIC)
    await telegram.ask(CHAT, 11, "/balance")
    assert "did not let me attach" in telegram.texts()[-2]


async def test_a_report_for_a_closed_topic_goes_to_the_top_of_the_chat(debt, bot, telegram):
    telegram.chats.closed_topics.add(7)
    telegram.say(CHAT, 11, "/owe @user12 3 tea", **TOPIC)
    await telegram.handled_by(bot)
    assert "tea" in telegram.texts()[-1] and "message_thread_id" not in telegram.sent()[-1]


@pytest.mark.parametrize("trouble", ["muted", "kicked"])
async def test_a_change_that_could_not_be_reported_is_told_once_later(debt, bot, telegram, trouble):
    barred, what = {
        "muted": (telegram.chats.forbidden, "text messages"),
        "kicked": (telegram.chats.kicked_from, CHAT),
    }[trouble]
    barred.add(what)
    for text in ("/owe @user12 3 tea", "/balance", "/owe @user12 4 cake"):
        telegram.say(CHAT, 11, text)
        await telegram.handled_by(bot)
    barred.clear()
    for _ in range(2):
        await telegram.ask(CHAT, 11, "/balance")
    (told,) = (text for text in telegram.texts() if "did not let me say" in text)
    assert told.count("tea") == told.count("cake") == 1 and "taxi" not in told


async def test_a_reminder_notifies_each_of_eight_debtors(chat):
    await chat.say("ann: /join", *(f"debtor{n}: /owe @ann 5" for n in range(8)))
    chat.room.calls.clear()
    await chat.say("ann: /remind")
    mentions = [re.findall(r"tg://user\?id=(\d+)", each["text"]) for _, each in chat.room.calls]
    assert list(map(len, mentions)) == [5, 3] and len({*mentions[0], *mentions[1]}) == 8


async def offer_a_file(telegram):
    telegram.admins.add(11)
    file = telegram.message(CHAT, 11, document={"file_id": "f", "file_unique_id": "f"})
    return await telegram.ask(CHAT, 11, "/import", reply_to_message=file)


async def test_a_self_hosted_server_that_serves_no_files_is_named(bot, telegram):
    telegram.serves_files = False
    said = await offer_a_file(telegram)
    assert "hands out no files" in said and "try again" not in said


async def test_a_self_hosted_servers_file_is_read_where_its_disk_is_shared(bot, telegram, tmp_path):
    telegram.local_folder = tmp_path
    assert "hands out no files" in await offer_a_file(telegram)
    (tmp_path / "f").write_bytes((IMPORTS / "tricount.csv").read_bytes())
    assert "would add 3" in await offer_a_file(telegram)
