"""Who gets in, on every route."""

import asyncio
import json
import logging
from pathlib import Path

import pytest
from telegram.error import BadRequest

from bot.web import gate, init_data
from bot.web.responses import MAX_FORM_BYTES
from bot.web.table import ROUTES
from tests.doubles.chat import CHAT

VECTORS = json.loads((Path(__file__).parents[1] / "fixtures/init-data.json").read_text("utf-8"))
OTHER_CHAT = -200
SECRET = "Secret lunch"


@pytest.mark.parametrize("vector", VECTORS["vectors"], ids=lambda each: each["name"])
def test_launch_data_is_judged_as_the_vectors_say(vector):
    try:
        init_data.verified(vector["data"], vector["token"], vector["now"])
        verdict = "ok"
    except init_data.LaunchError as error:
        verdict = error.flaw
    assert verdict == vector["expected"]


def set_status(app, name, status, chat_id=CHAT):
    is_plain = isinstance(status, str)
    key = chat_id, app.chat.room.user(name)["id"]
    app.chat.room.statuses[key] = {"status": status} if is_plain else status


async def try_every_route(app, launch, home=None):
    """The statuses. Nothing of the group may show, and nothing may change."""
    await app.chat.say(f"bob: /split 30 {SECRET}")
    form = (await app.get("ann", "add")).forms("entries")[0] | {"amount": "9", "name": "Zed"}
    before, statuses = await app.chat.stored(), set()
    for route in ROUTES:
        path = (home or await app.home()) + route.path.format(number=1, member=2)
        page = await app.send(route.method, path, launch, data=form)
        assert SECRET not in page.html
        assert "Bob" not in page.html
        statuses.add(page.status)
    assert await app.chat.stored() == before
    assert not await app.chat.talk.listen()
    return statuses


@pytest.mark.parametrize("flaw", ["none", "empty", "forged", "renamed", "expired", "future"])
async def test_no_route_answers_without_good_launch_data(app, flaw):
    launch = {
        "none": None,
        "empty": "",
        "forged": app.launch("ann", key="42:another"),
        "renamed": app.launch("ann").replace("Ann", "Bob"),
        "expired": app.launch("ann", age=86401),
        "future": app.launch("ann", age=-3600),
    }[flaw]
    assert await try_every_route(app, launch) == {401}
    assert {(await app.send("GET", path, launch)).status for path in ("start", "groups")} == {401}


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("eve", "left"),
        ("cat", "left"),
        ("cat", "kicked"),
        ("cat", {"status": "restricted", "is_member": False}),
    ],
)
async def test_no_route_answers_someone_who_is_not_in_the_chat(app, name, status):
    set_status(app, name, status)
    assert await try_every_route(app, app.launch(name)) == {403}
    assert "Terminal" not in (await app.send("GET", "groups", app.launch(name))).html


async def test_a_restricted_member_gets_in(app):
    set_status(app, "cat", {"status": "restricted", "is_member": True})
    assert (await app.get("cat")).status == 200


async def test_a_member_of_another_group_guesses_in_vain(app):
    join = app.chat.update("eve: /join")
    join["message"]["chat"] = {"id": OTHER_CHAT, "type": "supergroup", "title": "Other"}
    await app.chat.deliver(join)
    set_status(app, "eve", "left")
    home = await app.home()
    launch = app.launch("eve", start_param="g" + home.split("/")[1], chat_instance=str(CHAT))
    assert await try_every_route(app, launch) == {403}
    own = await app.home(OTHER_CHAT)
    assert (await app.send("GET", own, launch)).status == 200
    for path in ("entries/1", "entries/1/edit", "entries/1/copy", "people/2/why"):
        page = await app.send("GET", own + path, launch)
        assert (page.status, SECRET in page.html, "Bob" in page.html) == (422, False, False)


@pytest.mark.parametrize("key", ["0", "abc", "-100", "f" * 40, "%00"])
async def test_a_key_that_is_no_group_looks_like_another_s(app, key):
    assert await try_every_route(app, app.launch("ann"), f"g/{key}/") == {403}


async def test_when_telegram_cannot_say_nobody_gets_in(app):
    set_status(app, "cat", BadRequest("CHAT_ADMIN_REQUIRED"))
    assert await try_every_route(app, app.launch("cat")) == {503}
    assert "have the bot made an admin" in (await app.get("cat")).text
    assert "Some groups are missing" in (await app.send("GET", "groups", app.launch("cat"))).text


async def test_someone_kicked_writes_nothing_at_once_and_soon_reads_nothing(app):
    assert (await app.get("cat")).status == 200
    set_status(app, "cat", "kicked")
    app.chat.clock.now += gate.TRUST_SECONDS
    assert (await app.get("cat")).status == 403
    assert (await app.get("bob")).status == 200
    set_status(app, "bob", "kicked")
    assert (await app.post("bob", "people/add", {"name": "Zed"})).status == 403
    assert (await app.get("bob")).status == 403


async def test_a_departure_that_the_chat_shows_shuts_the_door_at_once(app):
    await app.chat.say("ann: /split 30")
    assert (await app.get("cat")).status == 200
    set_status(app, "cat", "kicked")
    await app.chat.deliver(app.chat.message("ann", left_chat_member=app.chat.room.user("cat")))
    assert (await app.get("cat")).status == 403


async def test_too_many_requests_wait_for_the_next_minute(app, monkeypatch):
    monkeypatch.setattr(gate, "MAX_READS", 3)
    assert [(await app.get("ann", "people")).status for _ in range(4)] == [200, 200, 200, 429]
    assert (await app.get("bob", "people")).status == 200
    app.chat.clock.now += gate.WINDOW_SECONDS
    assert (await app.get("ann", "people")).status == 200


@pytest.mark.parametrize("body", [b"name=" + b"x" * MAX_FORM_BYTES, b"name=\xff", b"a&" * 5000])
async def test_a_body_must_be_small_text(app, body):
    path = await app.home() + "people/add"
    assert (await app.send("POST", path, app.launch("ann"), data=body)).status == 413


async def test_answers_set_no_cookie_and_allow_nothing_from_elsewhere(app):
    for page in (await app.send("GET", "", None), await app.get("ann")):
        policy = page.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "unsafe" not in policy
        assert "frame-ancestors https://web.telegram.org" in policy
        assert page.headers["Cache-Control"] == "no-store"
        assert not {"Set-Cookie", "X-Frame-Options"} & page.headers.keys()


async def test_launch_data_stays_out_of_the_log(app, caplog):
    caplog.set_level(logging.DEBUG)
    launch = app.launch("ann")
    await app.send("GET", await app.home() + "entries/9", launch)
    await app.send("GET", "start", launch + "0")
    reader, writer = await asyncio.open_connection("127.0.0.1", int(app.url.split(":")[2][:-1]))
    writer.write(f"GET / HTTP/1.1\r\nAuthorization: tma {launch}\0\r\n\r\n".encode())
    assert b" 400 " in await reader.readline()
    writer.close()
    assert launch.rpartition("=")[2] not in caplog.text
