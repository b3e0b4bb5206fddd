"""The Bot API, through python-telegram-bot's client but without its poller or its dispatcher."""

import asyncio
import warnings
from collections.abc import Iterator, Mapping
from http import HTTPStatus
from typing import Any

import aiohttp
from telegram import Bot, InputFile
from telegram.error import (
    BadRequest,
    InvalidToken,
    NetworkError,
    RetryAfter,
    TelegramError,
    TimedOut,
)
from telegram.request import BaseRequest, RequestData

from bot.conversation.replies import File
from bot.services.network import read_at_most, session_for

TIMEOUT_SECONDS = 20
UPLOAD_TIMEOUT_SECONDS = 120
MAX_RESPONSE_BYTES = 21 * 2**20  # Telegram serves files of up to 20 MB
ALLOWED_UPDATES = ["message", "edited_message", "callback_query", "my_chat_member", "chat_member"]

# Calls are stored and updates are stored before they are parsed, so both travel as plain JSON.
warnings.filterwarnings("ignore", message=r"Please use 'Bot\.\w+' instead of")
warnings.filterwarnings("ignore", message=r".*`retry_after` will be of type")
_MORE_TRIES, _LONGEST_WAIT_SECONDS = 2, 5  # of a download


class FileNotServedError(TelegramError):
    """The server knows of a file, but has no route to fetch it by."""


class Api:
    def __init__(self, token: str, root: str, transport: BaseRequest) -> None:
        self._transport = transport
        self._bot = Bot(
            token, f"{root}/bot", f"{root}/file/bot", transport, get_updates_request=transport
        )

    async def call(
        self, method: str, parameters: Mapping[str, Any] | None = None, file: File | None = None
    ) -> Any:
        arguments = dict(parameters or {})
        if file:
            file = await asyncio.to_thread(file.unpacked)
            arguments[method.removeprefix("send").lower()] = InputFile(file.content, file.name)
        seconds = UPLOAD_TIMEOUT_SECONDS if file else TIMEOUT_SECONDS + arguments.get("timeout", 0)
        try:
            return await self._bot.do_api_request(method, arguments, read_timeout=seconds)
        except (KeyError, TypeError, AttributeError) as error:
            raise NetworkError("the answer was not the Bot API's") from error

    async def is_in_chat(self, chat_id: int, user_id: int) -> bool | None:
        """None if Telegram will not say, as it need not to a bot that is no admin."""
        try:
            return is_present(await self._member(chat_id, user_id))
        except TelegramError:
            return None

    async def is_admin(self, chat_id: int, user_id: int) -> bool:
        try:
            admins = await self.call("getChatAdministrators", {"chat_id": chat_id})
        except BadRequest:
            return (await self._member(chat_id, user_id))["status"] in ("creator", "administrator")
        return any(admin["user"]["id"] == user_id for admin in admins)

    async def _member(self, chat_id: int, user_id: int) -> Any:
        return await self.call("getChatMember", {"chat_id": chat_id, "user_id": user_id})

    async def download(self, file_id: str) -> bytes:
        """A passing fault gets a few more tries, if they need no long wait."""
        waits = backoff()
        for _try in range(_MORE_TRIES):
            try:
                return await self._download(file_id)
            except (BadRequest, TimedOut):
                raise
            except (NetworkError, RetryAfter) as error:
                if (seconds := wait_after(error, waits)) > _LONGEST_WAIT_SECONDS:
                    raise
                await asyncio.sleep(seconds)
        return await self._download(file_id)

    async def _download(self, file_id: str) -> bytes:
        """A self-hosted server in local mode names a path instead, which is read if it is here."""
        file = await self._bot.get_file(file_id)
        try:
            return bytes(await file.download_as_bytearray(read_timeout=UPLOAD_TIMEOUT_SECONDS))
        except InvalidToken as error:  # the library's word for any 404
            raise FileNotServedError("not found") from error

    async def aclose(self) -> None:
        await self._transport.shutdown()


class HttpTransport(BaseRequest):
    """aiohttp in place of httpx, whose pool slows down as more chats are served at once."""

    def __init__(self, root: str) -> None:
        self._session = session_for(root)

    @property
    def read_timeout(self) -> float:
        return TIMEOUT_SECONDS

    async def initialize(self) -> None:
        """The session is ready from the start."""

    async def shutdown(self) -> None:
        await self._session.close()

    async def do_request(  # type: ignore[override]
        self, url: str, method: str, request_data: RequestData | None = None, **timeouts: Any
    ) -> tuple[int, bytes]:
        seconds = timeouts["read_timeout"]
        timeout = aiohttp.ClientTimeout(seconds if isinstance(seconds, int) else TIMEOUT_SECONDS)
        try:
            async with self._session.request(
                method, url, data=_form(request_data), timeout=timeout
            ) as response:
                if response.status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
                    raise BadRequest("too large")  # the library would take it for a passing fault
                return response.status, await read_at_most(response, MAX_RESPONSE_BYTES)
        except TimeoutError:
            raise TimedOut from None
        except aiohttp.ClientError as error:
            raise NetworkError(type(error).__name__) from None


def is_present(member: Mapping[str, Any]) -> bool:
    """Someone who is `restricted` may be in the chat or not."""
    return member["status"] not in ("left", "kicked") and member.get("is_member") is not False


def backoff() -> Iterator[float]:
    """Seconds to wait before each further try."""
    seconds = 0.25
    while True:
        yield seconds
        seconds = min(2 * seconds, 30)


def wait_after(error: TelegramError, waits: Iterator[float]) -> float:
    if not isinstance(error, RetryAfter):
        return next(waits)
    asked = error.retry_after
    return asked if isinstance(asked, int | float) else asked.total_seconds()


def _form(data: RequestData | None) -> aiohttp.FormData | None:
    if data is None:
        return None
    form = aiohttp.FormData(data.json_parameters)
    for field, (name, content, kind) in data.multipart_data.items():
        form.add_field(field, content, filename=name, content_type=kind)
    return form
