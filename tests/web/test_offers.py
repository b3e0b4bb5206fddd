"""The app offers someone an action exactly when it would not refuse it for who they are."""

import re
import sqlite3
from contextlib import closing

import pytest

from tests.doubles.app import app_of
from tests.doubles.chat import chat_on

# Ann is the admin, Eve has left, and Zed is in the chat but no member.
SCRIPT = [
    *("ann: /join", "bob: /join", "cat: /join", "eve: /join", "ann: /add Gran, Tom"),
    *("bob: /split 30 with Gran", "cat: /owe Tom 5", "cat: /repeat weekly", "cat: /owe @bob 1"),
    *("cat: /undo", "cat: /together Tom", "eve: /leave"),
]
# A screen, and an action that it may offer.
ACTIONS = [
    ("settle", "settle/paid"),
    ("entries/1", "entries/1/undo"),
    ("entries/2", "entries/2/stop"),
    ("entries/3", "entries/4/restore"),
    *(("people", f"people/{x}") for x in ("2/weight", "5/rename", "3/apart", "5/together")),
]


@pytest.fixture
async def fresh(db, tmp_path):
    """Opens a copy of the same chat each time."""
    async with chat_on(db) as chat:
        await chat.say(*SCRIPT)

    def opened():
        copy = tmp_path / f"{len(list(tmp_path.iterdir()))}.db"
        with closing(sqlite3.connect(db)) as source, closing(sqlite3.connect(copy)) as target:
            source.backup(target)
        return chat_on(copy, chat.clock, chat.room)

    return opened


@pytest.mark.parametrize("name", ["ann", "bob", "cat", "eve", "zed"])
async def test_a_form_is_offered_if_and_only_if_it_is_accepted(fresh, name):
    for screen, action in ACTIONS:
        async with fresh() as chat, app_of(chat) as app:
            own = await app.get(name, screen)
            offered = re.findall(f'{action}".*?</form>', own.html, re.DOTALL)
            # Every such form, as the members who are concerned get it.
            forms = [f for x in ("bob", "cat") for f in (await app.get(x, screen)).forms(action)]
            forms = list({str(f | {"key": ""}): f for f in forms}.values())
            accepted = [(await app.post(name, action, form)).status == 200 for form in forms]
            assert forms and sum(accepted) == sum("<button" in each for each in offered), action


@pytest.mark.parametrize("name", ["ann", "bob", "cat", "eve", "zed"])
async def test_a_link_is_offered_if_and_only_if_it_leads_somewhere(fresh, name):
    async with fresh() as chat, app_of(chat) as app:
        for member in (2, 5):
            is_offered = f"people/{member}/leave" in (await app.get(name, "people")).html
            assert is_offered == ((await app.get(name, f"people/{member}/leave")).status == 200)
        page = await app.get(name, "entries/2")
        for action in ("copy", "edit"):
            tried = await app.submit(name, f"entries/2/{action}", "entries", {"note": "tea"})
            assert (f"entries/2/{action}" in page.html) == (tried.status == 200), action
