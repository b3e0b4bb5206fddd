"""Telegram's side of a local chat: its people, its messages, and its answers to the bot."""

import itertools
import json
import time
import zlib
from collections.abc import Callable
from typing import Any

from telegram.request import BaseRequest, RequestData

from bot.basics.i18n import plain
from bot.conversation.replies import File

BOT = {"id": 1, "is_bot": True, "first_name": "AllSquare", "username": "AllSquareBot"}

Json = dict[str, Any]


class Room(BaseRequest):
    def __init__(
        self, chat_id: int, clock: Callable[[], float], keep: Callable[[File], str]
    ) -> None:
        self.chat: Json = {"id": chat_id, "type": "supergroup", "title": "Terminal"}
        self.messages: list[Json] = []
        self.files: dict[str, bytes] = {}
        self.said: list[str] = []  # by the bot, and not yet shown
        self._clock, self._keep = clock, keep
        self._admin: int | None = None
        # Ids must not repeat when the same database is used again.
        self._ids = itertools.count(time.time_ns() // 10**6 % 2**40)

    def next_id(self) -> int:
        return next(self._ids)

    def user(self, name: str) -> Json:
        """The first to speak is the chat's admin."""
        user_id = 10**6 + zlib.crc32(name.casefold().encode())
        self._admin = self._admin or user_id
        first_name = name[0].upper() + name[1:]
        return {"id": user_id, "is_bot": False, "first_name": first_name, "username": name.lower()}

    def add(self, sender: Json, chat_id: int, **fields: Any) -> Json:
        chat = self.chat if chat_id == self.chat["id"] else {"id": chat_id, "type": "private"}
        head = {
            "message_id": self.next_id(),
            "date": int(self._clock()),
            "chat": chat,
            "from": sender,
        }
        self.messages.append(head | fields)
        return self.messages[-1]

    def answer(self, method: str, parameters: Json, file: File | None) -> Any:
        if method == "getChatMember":
            return {"status": "creator" if parameters["user_id"] == self._admin else "member"}
        if method == "getChatAdministrators":
            return [{"status": "creator", "user": {"id": self._admin}}]
        if method == "getFile":
            file_id = parameters["file_id"]
            return {"file_id": file_id, "file_unique_id": file_id, "file_path": file_id}
        if method == "answerCallbackQuery" and parameters.get("text"):
            self._show("bot (pop-up)", parameters["text"], None)
        elif method.startswith("send"):
            return self._send(parameters, file)
        elif method.startswith("edit"):
            self._edit(parameters)
        return True

    def _send(self, parameters: Json, file: File | None) -> Json:
        text, markup = plain(parameters.get("text") or parameters["caption"]), _keyboard(parameters)
        self._show("bot", f"{text}\n(file {self._keep(file)})" if file else text, markup)
        return self.add(BOT, parameters["chat_id"], text=text, reply_markup=markup)

    def _edit(self, parameters: Json) -> None:
        for message in self.messages:
            if message["message_id"] == parameters["message_id"]:
                message["reply_markup"] = _keyboard(parameters)
                if "text" in parameters:
                    message["text"] = plain(parameters["text"])
                    self._show("bot (editing)", message["text"], message["reply_markup"])

    def _show(self, speaker: str, text: str, markup: Json | None) -> None:
        rows = markup["inline_keyboard"] if markup else []
        lines = text.split("\n") + [" ".join(f"[{b['text']}]" for b in row) for row in rows]
        self.said += [f"{speaker}: {lines[0]}", *(f"     {line}".rstrip() for line in lines[1:])]

    @property
    def read_timeout(self) -> None:
        return None

    async def initialize(self) -> None:
        """There is no connection to open."""

    async def shutdown(self) -> None:
        """There is no connection to close."""

    async def do_request(  # type: ignore[override]
        self, url: str, method: str, request_data: RequestData | None = None, **_timeouts: Any
    ) -> tuple[int, bytes]:
        name = url.rpartition("/")[2]
        if method == "GET":
            return 200, self.files[name]
        uploads = request_data.multipart_data.values() if request_data else ()
        file = next(
            (File(title, data) for title, data, _ in uploads if isinstance(data, bytes)), None
        )
        result = self.answer(name, request_data.parameters if request_data else {}, file)
        return 200, json.dumps({"ok": True, "result": result}).encode()


def _keyboard(parameters: Json) -> Json | None:
    markup: Json = parameters.get("reply_markup", {})
    return markup if markup.get("inline_keyboard") else None
