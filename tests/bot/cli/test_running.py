"""The real process, against the local Bot API server."""

import asyncio
import json
import random
import signal
import sqlite3
from collections import Counter
from contextlib import closing

import aiohttp
import pytest

from tests.doubles.chat import verified
from tests.doubles.process import ROOT, Command
from tests.doubles.rules import Rejected
from tests.doubles.server import TOKEN, Telegram, free_port, until

CHAT = -1001234


def webhook_settings():
    address = f"127.0.0.1:{free_port()}"
    return {"ALLSQUARE_WEBHOOK_URL": f"http://{address}/hook", "ALLSQUARE_WEBHOOK_LISTEN": address}


async def test_the_papers_example_survives_a_restart_and_replay_checks_it(allsquare, telegram, db):
    async with allsquare.running() as process:
        for member in range(1, 6):
            await telegram.ask(CHAT, 10 + member, "/join")
        for debtor, creditor, amount in [(1, 2, 10), (2, 3, 5), (3, 1, 5), (1, 4, 5), (4, 5, 10)]:
            await telegram.ask(CHAT, 10 + debtor, f"/owe @user1{creditor} {amount} private-note")
        plan = await telegram.ask(CHAT, 11, "/settle")
        assert (
            plan == "2 payments, the fewest possible\nUser11 → User15 €10.00\nUser14 → User12 €5.00"
        )
        assert "Due payments\nUser14 → User12 €5.00\nOnce paid" in await telegram.ask(
            CHAT, 14, "/leave"
        )
        process.send_signal(signal.SIGTERM)
        assert await process.wait() == 0
    async with allsquare.running():
        assert await telegram.ask(CHAT, 11, "/settle") == (
            "Due payments\nUser14 → User12 €5.00\n"
            "1 payment, the fewest possible\nUser11 → User15 €10.00"
        )
        replayed = json.loads((await allsquare("replay", "--chat", CHAT, "--json")).out)
    assert [(each["balances"], each["active"]) for each in replayed["members"]] == [
        ({"EUR": -1000}, True), ({}, True), ({}, True), ({}, False), ({"EUR": 1000}, True),
    ]  # fmt: skip
    assert replayed["due"] == [{"payer": 4, "payee": 2, "amount": 500, "currency": "EUR"}]
    assert replayed["plan"] == [{"payer": 1, "payee": 5, "amount": 1000, "currency": "EUR"}]
    assert (replayed["entries"], replayed["verified"], replayed["optimal"]) == (6, True, True)
    assert not telegram.rejected
    assert "private-note" not in allsquare.log.read_text()

    with closing(sqlite3.connect(db)) as tampering, tampering:
        tampering.execute("UPDATE balances SET amount = amount + 1 WHERE member_id = 5")
    result = await allsquare("replay", "--chat", CHAT)
    assert result.code == 1
    assert "balance of User15 (member 5) is stored as 1001, but the entries give 1000" in result.err
    assert (await allsquare("check")).code == 1


@pytest.mark.parametrize("mode", ["polling", "webhook"])
async def test_kills_at_any_moment_lose_nothing_and_double_nothing(allsquare, telegram, db, mode):
    rng, chats, kills = random.Random(mode), [-1, -2, -3], 6
    settings = webhook_settings() if mode == "webhook" else {}
    asked = [telegram.say(chat, 12, "/join") for chat in chats]
    for round_ in range(kills + 1):
        async with allsquare.running(**settings):
            for cents in range(50 * round_ + 1, 50 * round_ + 51):
                asked.append(telegram.say(chats[cents % 3], 11, f"/owe @user12 {cents / 100:.2f}"))
            target = len(asked) - (rng.randint(10, 49) if round_ < kills else 0)
            await until(lambda: len(telegram.answered()) >= target)  # noqa: B023
    entries = [each.entry for chat in chats for each in (await verified(db, chat)).history]
    assert Counter(entry.money.amount for entry in entries) == Counter(range(1, 50 * kills + 51))
    assert telegram.answered().keys() == set(asked)
    assert len(telegram.sent()) <= len(asked) + kills * len(chats)


async def test_the_webhook_checks_its_secret(allsquare, telegram):
    settings = webhook_settings() | {"ALLSQUARE_WEBHOOK_SECRET": "open-sesame"}
    update = {"update_id": 1, "message": telegram.message(CHAT, 11, "/join")}
    async with allsquare.running(**settings), aiohttp.ClientSession() as session:
        await until(lambda: telegram.webhook)

        async def post(secret, body):
            headers = {"X-Telegram-Bot-Api-Secret-Token": secret} if secret else {}
            async with session.post(
                telegram.webhook["url"], data=body, headers=headers
            ) as response:
                return response.status

        assert [await post(secret, json.dumps(update)) for secret in ("", "wrong")] == [403, 403]
        assert await post("open-sesame", "{") == 400
        assert (await telegram.ask(CHAT, 11, "/join")).startswith("Joined")
    async with allsquare.running():  # polling takes the webhook down
        assert "already" in await telegram.ask(CHAT, 11, "/join")


async def test_it_waits_for_a_network_that_is_down_at_the_start(db):
    port, telegram = free_port(), Telegram()
    allsquare = Command(db, f"http://127.0.0.1:{port}")
    async with allsquare.running():
        await until(lambda: "Cannot reach Telegram" in allsquare.log.read_text())
        async with telegram.serving(port):
            assert "Joined" in await telegram.ask(CHAT, 11, "/join")
            await until(
                lambda: sum(method == "setMyCommands" for method, _ in telegram.calls) == 12
            )
    assert TOKEN.partition(":")[2] not in allsquare.log.read_text()


async def test_a_token_that_is_revoked_later_is_logged_without_the_token(allsquare, telegram):
    async with allsquare.running():
        await telegram.ask(CHAT, 11, "/join")
        telegram.fail("getUpdates", Rejected(f"Unauthorized {TOKEN}", 401))
        telegram.fail("sendMessage", Rejected(f"Unauthorized {TOKEN}", 401))
        await telegram.ask(CHAT, 12, "/join")
        await telegram.ask(CHAT, 13, "/join")
    log = allsquare.log.read_text()
    assert "rejects the token (401)" in log and "SECRET" not in log


async def test_the_admins_commands_beside_a_running_bot(allsquare, telegram, db, tmp_path):
    assert "No bot is running" in (await allsquare("health")).err
    async with allsquare.running():
        await telegram.ask(CHAT, 12, "/join")
        await telegram.ask(CHAT, 11, "/owe @user12 7 sensitive-words")
        second, health, backup, imported = await asyncio.gather(
            allsquare("run"),
            allsquare("health"),
            allsquare("backup", tmp_path / "copy.db"),
            allsquare("import", ROOT / "tests/fixtures/splitwise.csv", "--chat", -2),
        )
        assert second.code == 1 and "already running" in second.err
        assert (health.code, backup.code, imported.code) == (0, 0, 0)
        assert "Bob is owed €890.00" in await telegram.ask(-2, 11, "/balance")
        assert (await allsquare("check")).out == "Groups replayed: 2. Faults: 0.\n"

        assert (await allsquare("erase", "--chat", CHAT, stdin="n\n")).code == 1
        assert (await allsquare("erase", "--chat", CHAT, "--yes")).code == 0
        assert not any(
            b"sensitive-words" in f.read_bytes() for f in tmp_path.glob("test.db*") if f.is_file()
        )
        assert (await telegram.ask(CHAT, 11, "/balance")).startswith("All square")
        assert "Bob is owed €890.00" in await telegram.ask(-2, 11, "/balance")

    # Restoring, as docs/operating.md says to.
    for ending in ("-wal", "-shm"):
        db.with_name(db.name + ending).unlink(missing_ok=True)
    (tmp_path / "copy.db").replace(db)
    assert (await allsquare("check")).code == 0
    async with allsquare.running():
        assert "User11 owes €7.00" in await telegram.ask(CHAT, 11, "/balance")
