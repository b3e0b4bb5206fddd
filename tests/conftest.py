import logging
import os

import pytest

from tests.doubles.chat import chat_on
from tests.doubles.process import ROOT, Command, polling_here
from tests.doubles.server import Telegram

pytest_plugins = ["tests.speed"]
pytest.register_assert_rewrite("tests.walk")


def pytest_configure():
    # Otherwise a process that the bot forks may load another checkout: the one that is installed.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")]))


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
    return Command(db, telegram.url, is_forked=hasattr(os, "fork"))


@pytest.fixture
async def bot(db, telegram):
    async with polling_here(db, telegram, ALLSQUARE_RATES_URL=telegram.url) as running:
        yield running
        telegram.faults.clear()
    assert not telegram.rejected
