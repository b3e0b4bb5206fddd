"""Each fault is retried or set aside, and holds up no other chat."""

import asyncio
import itertools
import logging
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from bot.cli import logs
from bot.delivery import api, flood, pacing
from bot.handlers.table import COMMANDS
from bot.storage import queues
from tests.doubles.chat import verified
from tests.doubles.rules import Rejected
from tests.doubles.server import until

A, B = -1, -2


@pytest.mark.parametrize(
    "error",
    [Rejected("Too Many Requests", 429, retry_after=1), Rejected("Bad Gateway", 502)],
    ids=["429", "502"],
)
async def test_a_chat_whose_sends_fail_holds_back_neither_its_ledger_nor_others(
    bot, telegram, db, error, caplog
):
    telegram.fail("sendMessage", error, times=1000, chat_id=A)
    asked = [
        telegram.say(A, 12, "/join"),
        *(telegram.say(A, 11, f"/owe @user12 {n}") for n in (1, 2)),
    ]
    assert "Joined" in await telegram.ask(B, 11, "/join")
    await bot.inbox.lanes.idle()
    assert len((await verified(db, A)).history) == 2 and not telegram.sent(A)
    telegram.faults.clear()
    await bot.idle()
    assert [each["reply_parameters"]["message_id"] for each in telegram.sent(A)] == asked
    assert "sending again" in caplog.text


async def test_a_send_that_times_out_is_tried_again(bot, telegram, monkeypatch, caplog):
    tries = itertools.count()

    async def hang_once(method, parameters):
        if method == "sendMessage" and not next(tries):
            await asyncio.sleep(600)

    monkeypatch.setattr(api, "TIMEOUT_SECONDS", 1)
    telegram.faults.append(hang_once)
    assert "Joined" in await telegram.ask(A, 11, "/join")
    assert "TimedOut" in caplog.text


@pytest.mark.parametrize(
    ("status", "logged"),
    [
        (409, "Another program is polling"),
        (500, "Cannot reach Telegram"),
        (401, "rejects the token"),
    ],
)
async def test_polling_outlives_its_errors(bot, telegram, status, logged, caplog):
    telegram.fail("getUpdates", Rejected("no", status), times=2)
    await telegram.ask(A, 11, "/join")
    assert "already" in await telegram.ask(A, 11, "/join")
    assert logged in caplog.text


async def test_after_a_kick_replies_are_dropped_and_the_ledger_is_kept(bot, telegram, db, caplog):
    telegram.fail("sendMessage", Rejected("Forbidden: bot was kicked", 403), chat_id=A)
    telegram.say(A, 11, "/join")
    assert "already" in await telegram.ask(A, 11, "/join")
    await bot.idle()
    assert "Dropped sendMessage" in caplog.text and not await queues.unsent(bot.database)


async def test_a_reply_to_a_closed_topic_goes_to_the_chat(bot, telegram):
    telegram.fail("sendMessage", Rejected("Bad Request: TOPIC_CLOSED"))
    telegram.say(A, 11, "/join", is_topic_message=True, message_thread_id=7)
    await until(telegram.sent)
    assert "message_thread_id" not in telegram.sent()[0]


async def test_a_send_to_an_upgraded_chat_moves_the_group(bot, telegram, db):
    await telegram.ask(A, 12, "/join")
    telegram.fail("sendMessage", Rejected("upgraded", migrate_to_chat_id=B), chat_id=A)
    telegram.say(A, 11, "/owe @user12 5")
    await until(lambda: telegram.sent(B))
    await bot.idle()
    assert "User11 owes €5.00" in await telegram.ask(B, 11, "/balance")


async def test_update_ids_may_start_again_from_anywhere(bot, telegram):
    await telegram.ask(A, 12, "/join")
    await until(lambda: not telegram.pending)
    for _ in range(2):
        telegram.update_ids = itertools.count(5)
        assert "owes User12" in await telegram.ask(A, 11, "/owe @user12 1")
        await until(lambda: not telegram.pending)


@pytest.mark.logs_errors
async def test_an_update_that_cannot_be_parsed_is_set_aside(bot, telegram, caplog):
    telegram.push(message={"message_id": 900, "chat": {"id": A}, "text": "/join", "date": "soon"})
    telegram.push(message=[1, 2])
    telegram.push(something_new={})
    assert "Joined" in await telegram.ask(A, 11, "/join")
    assert "nothing was saved" in telegram.answered()[900]["text"]
    assert "Set aside update" in caplog.text and not await queues.unhandled(bot.database)


@pytest.mark.logs_errors
async def test_a_handler_that_raises_saves_nothing_and_leaks_no_note(
    bot, telegram, db, monkeypatch, caplog
):
    async def broken(request):
        await real.handler(request)
        raise RuntimeError(request.line.command.text)

    real = COMMANDS["owe"]
    monkeypatch.setitem(COMMANDS, "owe", replace(real, handler=broken))
    await telegram.ask(A, 12, "/join")
    assert "nothing was saved" in await telegram.ask(A, 11, "/owe @user12 5 hush")
    assert "#1" in await telegram.ask(A, 11, "/lent @user12 5")
    (record,) = (each for each in caplog.records if each.levelno == logging.ERROR)
    record.exc_text = None
    record.msg += " with the-token"
    line = logs.Discreet("the-token").format(record)
    assert "RuntimeError" in line and "hush" not in line and "the-token" not in line


@pytest.mark.logs_errors
async def test_a_locked_database_delays_a_command_and_says_so(bot, telegram, db):
    await telegram.ask(A, 12, "/join")
    await bot.idle()
    with closing(sqlite3.connect(db, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert "not saved yet" in await telegram.ask(A, 11, "/owe @user12 5")
        assert telegram.pending  # not acknowledged
    await until(lambda: "#1" in telegram.sent()[-1]["text"])
    assert len((await verified(db, A)).history) == 1


@pytest.mark.logs_errors
async def test_a_full_disk_loses_nothing(bot, telegram, db):
    async def limit_pages(count):
        await bot.database.pragma(f"max_page_count = {count}")

    await telegram.ask(A, 12, "/join")
    await limit_pages(1)
    for count in range(1, 100):
        if "not saved yet" in await telegram.ask(A, 11, f"/owe @user12 {count} {'x' * 200}"):
            break
    await limit_pages(10**6)
    await until(lambda: f"#{count} " in telegram.sent()[-1]["text"])
    assert count < 99 and len((await verified(db, A)).history) == count


@pytest.mark.logs_errors
async def test_redeliveries_during_an_outage_are_no_flood(chat, monkeypatch):
    monkeypatch.setattr(flood, "LIMIT", 10)
    await chat.say("bob: /join")
    updates, writer = (
        [chat.message("ann", "/owe @bob 1") for _ in range(5)],
        chat.bot._database,
    )
    await writer.pragma("query_only = ON")
    for _ in range(5):
        with pytest.raises(sqlite3.OperationalError):
            await chat.bot.inbox.receive(updates)
    await writer.pragma("query_only = OFF")
    await chat.deliver(*updates)
    assert await chat.balances() == {"Bob": 500, "Ann": -500}


async def test_a_file_that_is_refused_as_too_large_holds_up_no_reply(bot, telegram):
    telegram.fail("sendDocument", Rejected("Request Entity Too Large", 413), times=1000)
    for text in ("/join", "/split 5", "/export"):
        telegram.say(A, 11, text)
    assert "All square" in await telegram.ask(A, 11, "/balance")


async def test_a_backlog_is_served_and_a_flood_is_refused_once(chat, monkeypatch):
    await chat.say("bob: /join")
    backlog = [chat.message("ann", "/owe @bob 1", date=1000) for _ in range(600)]
    assert (await chat.deliver(*backlog)).count("Ann owes Bob") == 600
    monkeypatch.setattr(flood, "LIMIT", 10)
    said = await chat.deliver(*(chat.message("ann", "/lent @bob 1", date=2000) for _ in range(50)))
    assert said.startswith("Too many commands") and said.count("Too many") == 1
    assert await chat.balances() == {"Ann": -59000, "Bob": 59000}
    assert "#611" in await chat.say("ann: /owe @bob 1")


async def test_the_queues_are_pruned(chat):
    await chat.say("bob: /join", "ann: /owe @bob 1", "ann: /owe @bob nothing")
    chat.clock.now += 31 * 86400
    await chat.bot.prune()
    with closing(sqlite3.connect(chat.path)) as stored:
        counts = [
            stored.execute(f"SELECT count(*) FROM {t}").fetchone()[0]
            for t in ("inbox", "outbox", "traces")
        ]
    assert counts == [0, 0, 2]  # the command that made an entry, and its report


@pytest.mark.parametrize(
    ("chats", "limit"),
    [([-1] * 70, pacing.GROUP), ([5] * 20, pacing.ANY_CHAT), (range(100), pacing.OVERALL)],
)
async def test_sends_keep_within_telegrams_limits(chats, limit):
    now, times = [0.0], []

    async def sleep(seconds):
        now[0] += seconds

    pacer, (count, seconds) = pacing.Pacer(lambda: now[0], sleep), limit
    for chat_id in chats:
        await pacer.turn(chat_id)
        times.append(now[0])
    assert (
        min(later - earlier for earlier, later in zip(times, times[count:], strict=False))
        == seconds
    )


async def test_a_chat_that_waits_on_its_limit_does_not_hold_up_another():
    pacer = pacing.Pacer(lambda: 0.0, lambda seconds: asyncio.Event().wait())
    for _ in range(pacing.ANY_CHAT[0]):
        await pacer.turn(A)
    waiting = asyncio.create_task(pacer.turn(A))
    await asyncio.wait_for(asyncio.create_task(pacer.turn(B)), 30)
    assert not waiting.done()
    waiting.cancel()
