"""The real `allsquare` command: as a process of its own, or inside the test's."""

import asyncio
import contextlib
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

from bot.basics.settings import from_environment
from bot.cli import app
from bot.delivery.api import Api, HttpTransport
from bot.delivery.polling import poll
from bot.storage.database import writing
from bot.terminal.room import BOT
from tests.doubles import forking
from tests.doubles.chat import environment
from tests.doubles.server import TOKEN

ROOT = Path(__file__).parents[2]


@dataclass
class Result:
    code: int
    out: str
    err: str


class Command:
    def __init__(self, database, telegram_url=None, *, is_forked=False):
        """A forked one starts at once, from a process that has the bot loaded already."""
        self.is_forked = is_forked
        inherited = {
            k: v for k, v in os.environ.items() if not k.startswith(("ALLSQUARE", "TELEGRAM"))
        }
        self.database, self.log = database, database.with_name("bot.log")
        self.settings = inherited | environment(
            database, PYTHONPATH=str(ROOT), no_proxy="127.0.0.1"
        )
        if telegram_url:
            self.settings |= {"TELEGRAM_API_URL": telegram_url, "TELEGRAM_BOT_TOKEN": TOKEN}

    async def __call__(self, *arguments, stdin="", **settings):
        with TemporaryFile() as given, TemporaryFile() as out, TemporaryFile() as err:
            given.write(stdin.encode())
            given.seek(0)
            process = await self._start(arguments, settings, stdin=given, stdout=out, stderr=err)
            code = await asyncio.wait_for(process.wait(), 120)
            return Result(code, _text_of(out), _text_of(err))

    @contextlib.asynccontextmanager
    async def running(self, **settings):
        """`allsquare run`. On leaving the block it is killed, if it has not stopped."""
        with TemporaryFile() as empty, self.log.open("ab") as log:
            process = await self._start(["run"], settings, stdin=empty, stdout=log, stderr=log)
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                process.kill()
            await process.wait()

    def start(self, arguments, settings, **streams):
        """Always in a new interpreter."""
        command = sys.executable, "-m", "bot", *map(str, arguments)
        return asyncio.create_subprocess_exec(*command, env=self.settings | settings, **streams)

    def _start(self, arguments, settings, **files):
        is_for_python = any(name.startswith("PYTHON") for name in settings)  # read as it starts
        if not self.is_forked or is_for_python:
            return self.start(arguments, settings, **files)
        return forking.start(list(map(str, arguments)), self.settings | settings, **files)


def _text_of(file):
    file.seek(0)
    return file.read().decode()


@contextlib.asynccontextmanager
async def polling_here(database, telegram, **settings):
    """The application in this process, polling the local server over HTTP."""
    found = from_environment(environment(database, **settings))
    async with (
        contextlib.aclosing(Api(TOKEN, telegram.url, HttpTransport(telegram.url))) as api,
        writing(database) as opened,
        app.running(found, opened, api, BOT) as running,
    ):
        polling = asyncio.create_task(poll(api, running.inbox, lambda: None))
        running.database = opened
        try:
            yield running
        finally:
            polling.cancel()
