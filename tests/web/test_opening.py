"""The ways into the app, and how a process serves it."""

import asyncio
import re
from urllib.parse import parse_qs

import aiohttp
import pytest

from bot.basics import settings
from bot.basics.errors import OperatorError
from bot.web import init_data
from tests.doubles.app import app_of
from tests.doubles.chat import chat_on, environment
from tests.doubles.server import TOKEN, free_port, until, user

URL = "https://app.example/split/"


def buttons(parameters):
    return [b for row in parameters.get("reply_markup", {}).get("inline_keyboard", ()) for b in row]


def last_links(chat):
    sent = [parameters for method, parameters in chat.room.calls if method == "sendMessage"]
    return [
        each.get("web_app", each)["url"]
        for each in buttons(sent[-1])
        if "callback_data" not in each
    ]


async def test_an_entry_s_reply_leads_to_it_through_the_private_chat(db):
    async with chat_on(db, ALLSQUARE_APP_URL=URL) as chat, app_of(chat) as app:
        await chat.say("ann: /join", "bob: /join", "ann: /split 30 taxi")
        (link,) = last_links(chat)
        parameter = link.removeprefix("https://t.me/AllSquareBot?start=")
        assert re.fullmatch(r"[\w-]{1,64}", parameter, re.ASCII)
        await chat.say(f"bob (in private): /start {parameter}")
        assert last_links(chat) == [f"{URL}?g={parameter}"]
        then = (await app.send("GET", f"start?g={parameter}", app.launch("bob"))).then
        assert then == await app.home() + "entries/1"
        assert (await app.send("GET", "start", app.launch("bob"))).then == "groups"


@pytest.mark.parametrize("command", ["/app", "/start", "/balance", "/settle", "/history"])
async def test_the_main_replies_link_to_the_app(db, command):
    async with chat_on(db, ALLSQUARE_APP_URL=URL) as chat:
        await chat.say("ann: /join", "bob: /join", "ann: /split 30 taxi", f"ann: {command}")
        assert any("?start=g" in link for link in last_links(chat))


async def test_without_an_address_there_is_no_link(chat):
    await chat.say("ann: /join", "bob: /join", "ann: /split 30 taxi")
    assert last_links(chat) == []
    assert "has not put its app" in await chat.say("ann: /app")


@pytest.mark.parametrize("url", ["http://app.example", "https://app.example/?a=1", "app.example"])
def test_the_address_must_be_plain_https(db, url):
    with pytest.raises(OperatorError, match="ALLSQUARE_APP_URL"):
        settings.from_environment(environment(db, ALLSQUARE_APP_URL=url))


async def status_of(url, launch):
    async with (
        aiohttp.ClientSession() as session,
        session.get(url, headers={"Authorization": f"tma {launch}"}) as response,
    ):
        return response.status, response.headers.get("X-Then"), await response.text()


async def test_a_main_app_shares_the_webhook_s_port(allsquare, telegram):
    address = f"127.0.0.1:{free_port()}"
    both = {"ALLSQUARE_APP_LISTEN": address, "ALLSQUARE_WEBHOOK_LISTEN": address}
    url = f"http://{address}/app/"
    telegram.me["has_main_web_app"] = True
    async with allsquare.running(
        ALLSQUARE_APP_URL=url, ALLSQUARE_WEBHOOK_URL=f"http://{address}/hook", **both
    ):
        await until(lambda: telegram.webhook)
        await telegram.ask(-1, 1, "/app")
        (button,) = buttons(telegram.sent()[-1])
        parameter = button["url"].removeprefix("https://t.me/AllSquareBot?startapp=")
        now = telegram.message(-1, 1)["date"]
        launch = init_data.signed(user(1), TOKEN, now, start_param=parameter)
        _status, then, _text = await status_of(url + "start", launch)
        assert (await status_of(url + then, launch))[0] == 200
        assert (await status_of(url + then, init_data.signed(user(1), "", now)))[0] == 401
    assert not telegram.rejected


async def test_the_terminal_chat_prints_links_that_last_for_its_run(allsquare):
    pipes = dict.fromkeys(("stdin", "stdout"), asyncio.subprocess.PIPE)
    earlier = await allsquare("chat", "--app", stdin="ann: /join\nbob: /join\nann: /split 30\n")
    process = await allsquare.start(["chat", "--app"], {}, **pipes)
    try:
        line = (await asyncio.wait_for(process.stdout.readline(), 60)).decode()
        (url, fresh), (_url, old) = [
            re.search(r"for Ann: (\S+)#(\S+)", text).groups() for text in (line, earlier.out)
        ]
        fresh, old = (parse_qs(each)["tgWebAppData"][0] for each in (fresh, old))
        assert url.startswith("http://127.0.0.1:")
        assert (await status_of(url + "start", old))[0] == 401
        _status, then, _text = await status_of(url + "start", fresh)
        assert "€15.00" in (await status_of(url + then, fresh))[2]
    finally:
        process.stdin.close()
        await process.wait()
