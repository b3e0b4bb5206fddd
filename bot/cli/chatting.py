"""`allsquare chat`."""

import asyncio
import contextlib
import logging
import sys
import tempfile
import threading
import time
import webbrowser
from collections.abc import AsyncIterator, Awaitable, Callable, Container
from concurrent.futures import Future
from dataclasses import replace
from functools import cache
from importlib.resources import files
from pathlib import Path

from bot.basics.errors import OperatorError
from bot.basics.settings import Settings
from bot.cli import app, logs
from bot.cli.local_app import LocalApp, serving
from bot.conversation.replies import File
from bot.delivery.api import Api
from bot.storage import database, groups
from bot.storage.lock import sole_writer
from bot.terminal import lines
from bot.terminal.room import BOT, Room

ECHO_SECONDS = 0.3


class Conversation:
    def __init__(self, bot: app.App, room: Room) -> None:
        self.bot, self.room, self._is_talking = bot, room, False

    async def say(self, line: str) -> list[str]:
        """Deliver one typed line, and return what the bot said."""
        self._is_talking = True
        try:
            await self.bot.inbox.receive([lines.update_for(line, self.room)])
            return await self.listen()
        except lines.LineError as error:
            return [f"({error})"]
        finally:
            self._is_talking = False

    async def echo(self) -> None:
        """Print what the bot says unasked: of a schedule, or of a change in the app."""
        if self.room.said and not self._is_talking:
            said, self.room.said = self.room.said, []
            print(*said, sep="\n", flush=True)

    async def listen(self) -> list[str]:
        await self.bot.idle()
        said, self.room.said = self.room.said, []
        return said


@contextlib.asynccontextmanager
async def conversation(
    settings: Settings, room: Room, clock: Callable[[], float], serves: Container[int]
) -> AsyncIterator[Conversation]:
    """What is left over from other chats than those it `serves` must go on waiting for Telegram."""
    api, unpaced = Api("terminal", "terminal:/", room), replace(settings, pacing=False)
    with sole_writer(settings.database):
        async with (
            database.writing(settings.database) as opened,
            app.running(unpaced, opened, api, BOT, clock, serves.__contains__) as bot,
        ):
            yield Conversation(bot, room)


async def chat(
    settings: Settings, chat_id: int, *, with_app: bool = False, demo: bool = False
) -> None:
    logs.start(settings.token, logging.WARNING)
    typing, room = sys.stdin.isatty(), Room(chat_id, time.time, _keep)
    async with contextlib.AsyncExitStack() as stack:
        talk = await stack.enter_async_context(conversation(settings, room, time.time, [chat_id]))
        if demo:
            await _play_sample(talk)
        if typing:
            with contextlib.suppress(ImportError):
                import readline  # noqa: F401 - importing it gives input() its editing keys
            print(f"{lines.HINT}\nThis is chat {chat_id} in {settings.database}.\n")
        local = (
            await stack.enter_async_context(serving(settings, talk.bot, chat_id))
            if with_app
            else None
        )
        links = _Links(talk, local)
        first = await links.show_new()
        if demo and first and typing:
            await asyncio.to_thread(webbrowser.open, first[0])
        for chore in (talk.bot.keep_house(), app.every(ECHO_SECONDS, talk.echo)):
            stack.callback(asyncio.create_task(chore).cancel)
        while (line := await _next_line("> " * typing)) is not None:
            if line.strip() and not line.lstrip().startswith("#"):
                echo = [] if typing else [line.strip()]
                print(*echo, *await talk.say(line), sep="\n", flush=True)
                await links.show_new(again=line.rstrip().endswith("/app"))
        if demo and not typing:
            await asyncio.Event().wait()  # with nobody at the keys, the app is all there is


class _Links:
    """Each person's own link to the app, shown once they are a member."""

    def __init__(self, talk: Conversation, local: LocalApp | None) -> None:
        self._talk, self._local, self._shown = talk, local, set[int]()

    async def show_new(self, *, again: bool = False) -> list[str]:
        reader, chat_id = self._talk.bot.services.reader, self._talk.room.chat["id"]
        if self._local is None or (group := await groups.load(reader, chat_id)) is None:
            return []
        users = [m for m in group.listed() if not m.is_guest and (again or m.id not in self._shown)]
        self._shown.update(member.id for member in users)
        links = [self._local.link(group, member) for member in users]
        for member, link in zip(users, links, strict=True):
            print(f"(the app for {member.name}: {link} )", flush=True)
        return links


async def _play_sample(talk: Conversation) -> None:
    talk.room.chat["title"] = "Lisbon trip"
    for line in files("bot.terminal").joinpath("sample.txt").read_text("utf-8").splitlines():
        await talk.say(line)


def _next_line(prompt: str) -> Awaitable[str | None]:
    """In a daemon thread, because a pooled one that waits for a key would hold up Ctrl-C."""
    line: Future[str | None] = Future()

    def read() -> None:
        line.set_running_or_notify_cancel()
        try:
            line.set_result(input(prompt).lstrip("\ufeff"))
        except EOFError:
            line.set_result(None)
        except UnicodeError:
            line.set_exception(OperatorError("The input is not UTF-8 text."))

    threading.Thread(target=read, daemon=True).start()
    return asyncio.wrap_future(line)


def _keep(file: File) -> str:
    path = _folder() / file.name
    path.write_bytes(file.content)
    return str(path)


@cache
def _folder() -> Path:
    return Path(tempfile.mkdtemp(prefix="allsquare-"))
