"""The Bot API double in this process, a bot in another, and a stopwatch between them."""

import asyncio
import contextlib
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Iterable
from pathlib import Path
from typing import Any

from tests.doubles.process import Command
from tests.doubles.server import Telegram, until

PATIENCE_SECONDS = 300
Line = tuple[int, int, str]  # a chat, a sender and a text


class Rig:
    def __init__(self, telegram: Any, folder: Path) -> None:
        self.telegram, self.folder = telegram, folder
        self.allsquare = Command(folder / "bench.db", telegram.url)
        self._waiting: dict[int, asyncio.Future[str]] = {}
        telegram.faults.append(self._notice)

    async def _notice(self, method: str, parameters: dict[str, Any]) -> None:
        answered = parameters.get("reply_parameters", {}).get("message_id")
        if method.startswith("send") and answered in self._waiting:
            self._waiting.pop(answered).set_result(parameters.get("text") or parameters["caption"])
        elif method == "editMessageText" and parameters["message_id"] in self._waiting:
            self._waiting.pop(parameters["message_id"]).set_result(parameters["text"])

    def ask(self, line: Line, **fields: Any) -> asyncio.Future[str]:
        reply = self._waiting[self.telegram.say(*line, **fields)] = asyncio.Future()
        return reply

    def tap(self, sender: int, label: str) -> asyncio.Future[str]:
        """The latest button with this label, which must answer by editing its message."""
        text = self._waiting[self.telegram.press(sender, label)] = asyncio.Future()
        return text

    async def press(self, chat_id: int, sender: int, expected: str) -> None:
        """The first button of the chat's latest message, until the answer comes."""
        sent, message = self.telegram.sent(chat_id), self.telegram.message(chat_id, sender)
        data = sent[-1]["reply_markup"]["inline_keyboard"][0][0]["callback_data"]
        query = {"id": "1", "from": message["from"], "chat_instance": "1", "message": message}
        self.telegram.push(callback_query=query | {"data": data})
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not (answers := self.telegram.sent(chat_id)[len(sent) :]):  # noqa: ASYNC110
                await asyncio.sleep(0.5)
        if expected not in answers[0]["text"]:
            raise AssertionError(answers[0]["text"])

    async def burst(self, lines: Iterable[Line], expected: str = "") -> float:
        """Seconds until all are answered. A refusal must not pass for work done."""
        start = time.perf_counter()
        replies = await asyncio.wait_for(asyncio.gather(*map(self.ask, lines)), PATIENCE_SECONDS)
        if wrong := [reply for reply in replies if expected not in reply]:
            raise AssertionError(wrong[0])
        return time.perf_counter() - start

    async def bring_in(self, chat_id: int, text: str) -> None:
        (self.folder / "in.csv").write_text(text)
        result = await self.allsquare("import", self.folder / "in.csv", "--chat", chat_id)
        if result.code:
            raise AssertionError(result.err)

    @contextlib.asynccontextmanager
    async def bot(self, *module: str) -> AsyncIterator[int]:
        """Run `python -m` with these arguments until it answers. Yields its process id."""
        environment = self.allsquare.settings
        process = await asyncio.create_subprocess_exec(
            sys.executable, "-m", *module, env=environment, stderr=asyncio.subprocess.DEVNULL
        )
        try:
            await self.burst([(-1, 11, "/help")])
            yield process.pid
            await until(lambda: not self.telegram.pending)
        finally:
            process.kill()
            await process.wait()


@contextlib.asynccontextmanager
async def rig() -> AsyncIterator[Rig]:
    with tempfile.TemporaryDirectory() as folder:
        async with Telegram().serving() as telegram:
            yield Rig(telegram, Path(folder))
