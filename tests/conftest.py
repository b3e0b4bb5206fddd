import asyncio
import contextlib
import logging

import pytest

from bot.basics import settings
from bot.cli import app
from bot.delivery.api import Api, HttpTransport
from bot.delivery.polling import poll
from bot.storage import database
from bot.terminal.room import BOT
from tests.doubles.chat import chat_on, environment
from tests.doubles.process import Command
from tests.doubles.server import TOKEN, Telegram

pytest.register_assert_rewrite("tests.walk")


def pytest_addoption(parser):
    parser.addoption(
        "--rewrite", action="store_true", help="write the bot's replies into the transcripts"
    )
    parser.addoption("--walks", type=int, help="how many random walks to take")
    parser.addoption("--first-walk", type=int, default=0, help="the seed of the first walk")


@pytest.fixture
def db(tmp_path):
    return tmp_path / "test.db"


@pytest.fixture
async def chat(db):
    async with chat_on(db) as opened:
        yield opened


@pytest.fixture(autouse=True)
def no_hidden_failures(request, caplog):
    """The bot survives a handler that raises, so a test could miss one but for the log."""
    yield
    if not request.node.get_closest_marker("logs_errors"):
        errors = [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR]
        assert not errors, caplog.handler.format(errors[0])


@pytest.fixture
async def telegram():
    async with Telegram().serving() as server:
        yield server


@pytest.fixture
def allsquare(db, telegram):
    return Command(db, telegram.url)


@pytest.fixture
async def bot(db, telegram):
    """The application in this process, polling the local server over HTTP."""
    found = settings.from_environment(environment(db, ALLSQUARE_RATES_URL=telegram.url))
    async with (
        contextlib.aclosing(Api(TOKEN, telegram.url, HttpTransport(telegram.url))) as api,
        database.writing(db) as opened,
        app.running(found, opened, api, BOT) as running,
    ):
        polling = asyncio.create_task(poll(api, running.inbox, lambda: None))
        running.database = opened
        yield running
        polling.cancel()
        telegram.faults.clear()
    assert not telegram.rejected
