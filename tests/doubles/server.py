"""A local Bot API server and a local Frankfurter."""

import asyncio
import contextlib
import itertools
import json
import socket
import time

import aiohttp
from aiohttp import web

from bot.terminal.room import BOT
from tests.doubles import rules
from tests.doubles.rules import Rejected, require

TOKEN = "123456:local-SECRET-token"
_TEXT_FIELDS = {"text", "caption", "callback_query_id", "file_id", "url", "secret_token"}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


async def until(condition, seconds=30):
    """The limit only keeps a broken test from hanging."""
    async with asyncio.timeout(seconds):
        while not condition():  # noqa: ASYNC110 - the conditions are on other processes too
            await asyncio.sleep(0.01)


def user(number, **fields):
    names = {"first_name": f"User{number}", "username": f"user{number}"}
    return {"id": number, "is_bot": False} | names | fields


class Telegram:
    """Keeps each update, and delivers it again, until the bot has acknowledged it."""

    def __init__(self):
        self.pending, self.calls, self.rejected = [], [], []
        self.faults = []  # functions of (method, parameters) that may raise Rejected, or be slow
        self.admins, self.files, self.rates, self.rate_requests = set(), {}, {}, 0
        self.webhook, self.url = None, None
        self.me, self.statuses = dict(BOT), {}  # the latter by chat and user
        self.serves_files = True  # a self-hosted server does not
        self.local_folder = None  # in its local mode, it names a file's path on its own disk
        self.chats = rules.Chats()
        self.allowed_updates = []  # as the bot last asked for them
        self.update_ids, self._message_ids = itertools.count(1000), itertools.count(1)
        self._arrived, self._own_messages = asyncio.Event(), []

    def push(self, **event):
        if not rules.is_delivered(*event, self.allowed_updates):
            return None
        self.pending.append({"update_id": next(self.update_ids)} | event)
        self._arrived.set()
        return self.pending[-1]

    def message(self, chat_id, sender, text=None, **fields):
        chat = {"id": chat_id, "type": "supergroup" if chat_id < 0 else "private", "title": "Trip"}
        message = {"message_id": next(self._message_ids), "date": int(time.time()), "chat": chat}
        message |= {"from": user(sender)} | fields
        if text:
            command = {"type": "bot_command", "offset": 0, "length": len(text.split()[0])}
            message |= {"text": text, "entities": [command] if text.startswith("/") else []}
        return message

    def say(self, chat_id, sender, text=None, **fields):
        """Returns the message's id."""
        return self.push(message=self.message(chat_id, sender, text, **fields))["message"][
            "message_id"
        ]

    def press(self, sender, label):
        """The latest button whose label has this in it. Returns the id of its message."""
        message, data = next(
            (message, button["callback_data"])
            for message in reversed(self._own_messages)
            for row in message["reply_markup"].get("inline_keyboard", ())
            for button in row
            if label in button["text"]
        )
        query = {"id": str(next(self._message_ids)), "from": user(sender), "chat_instance": "1"}
        self.push(callback_query=query | {"message": message, "data": data})
        return message["message_id"]

    def change_status(self, chat_id, member, old, new):
        """Of a user, or of the bot itself."""
        change = {"chat": self.message(chat_id, 0)["chat"], "from": user(1), "date": 1}
        for key, status in (("old_chat_member", old), ("new_chat_member", new)):
            change[key] = {"status": status, "user": member, "until_date": 0}
        self.push(**{"my_chat_member" if member == BOT else "chat_member": change})

    async def handled_by(self, bot):
        """Wait until the bot has fetched every update, and has sent all that it can."""
        await until(lambda: not self.pending)
        await bot.idle()

    def texts(self):
        return [rules.shown(each, "text") for each in self.sent() if "text" in each]

    def sent(self, chat_id=None):
        sends = (parameters for method, parameters in self.calls if method.startswith("send"))
        return [each for each in sends if chat_id in (None, each["chat_id"])]

    def answered(self):
        return {each.get("reply_parameters", {}).get("message_id"): each for each in self.sent()}

    async def ask(self, chat_id, sender, text, **fields):
        message_id = self.say(chat_id, sender, text, **fields)
        await until(lambda: message_id in self.answered())
        return rules.shown(self.answered()[message_id], "text")

    def fail(self, method, error, times=1, chat_id=None):
        left = itertools.count(times, -1)

        async def fault(name, parameters):
            if name == method and chat_id in (None, parameters.get("chat_id")) and next(left) > 0:
                raise error

        self.faults.append(fault)

    @contextlib.asynccontextmanager
    async def serving(self, port=0):
        application = web.Application(client_max_size=50 * 10**6)
        application.router.add_post("/bot{token}/{method}", self._call)
        application.router.add_get("/file/bot{token}/{path:.*}", self._download)
        application.router.add_get("/v2/rate/{base}/{quote}", self._rate)
        runner = web.AppRunner(
            application, access_log=None, handler_cancellation=True, shutdown_timeout=0.1
        )
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", port).start()
        self.url = f"http://127.0.0.1:{runner.addresses[0][1]}"
        pushing = asyncio.create_task(self._push_to_webhook())
        try:
            yield self
        finally:
            pushing.cancel()
            await runner.cleanup()

    async def _call(self, request):
        method = request.match_info["method"]
        parameters = {name: _parsed(name, value) for name, value in (await request.post()).items()}
        try:
            if request.match_info["token"] != TOKEN:
                raise Rejected("Unauthorized", 401)
            for fault in self.faults:
                await fault(method, parameters)
            self._check(method, parameters)
            self.chats.check(method, parameters)
            result = await self._answer(method, parameters)
        except Rejected as error:
            return web.json_response(error.body(), status=error.status)
        return web.json_response({"ok": True, "result": result})

    def _check(self, method, parameters):
        try:
            rules.check(method, parameters)
        except Rejected as error:
            self.rejected.append((method, str(error)))
            raise

    async def _answer(self, method, parameters):
        self.allowed_updates = parameters.get("allowed_updates", self.allowed_updates)
        if method == "getUpdates":
            return await self._updates(parameters)
        self.calls.append((method, parameters))
        if method in ("setWebhook", "deleteWebhook"):
            self.webhook = parameters or None
        if method.startswith("send"):
            own = {"from": BOT, "reply_markup": parameters.get("reply_markup", {})}
            message = self.message(parameters["chat_id"], 0, parameters.get("text"), **own)
            self._own_messages.append(message)
            return message
        file_id = parameters.get("file_id")
        path = f"{self.local_folder}/{file_id}" if self.local_folder else file_id
        return {
            "getMe": self.me,
            "getWebhookInfo": {"url": (self.webhook or {}).get("url", "")},
            "getChatMember": {"status": self._status(parameters)},
            "getChatAdministrators": [{"status": "creator", "user": user(n)} for n in self.admins],
            "getFile": {"file_id": file_id, "file_unique_id": file_id, "file_path": path},
        }.get(method, True)

    def _status(self, parameters):
        user_id = parameters.get("user_id")
        if user_id in self.chats.gone:
            return "left"
        usual = "creator" if user_id in self.admins else "member"
        return self.statuses.get((parameters.get("chat_id"), user_id), usual)

    async def _updates(self, parameters):
        if self.webhook:
            raise Rejected("Conflict: can't use getUpdates method while webhook is active", 409)
        self.pending = [
            each for each in self.pending if each["update_id"] >= parameters.get("offset", 0)
        ]
        if not self.pending:
            self._arrived.clear()
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._arrived.wait(), parameters.get("timeout", 0))
        return self.pending[: parameters.get("limit", 100)]

    async def _push_to_webhook(self):
        async with aiohttp.ClientSession() as session:
            while True:
                await until(lambda: self.webhook and self.pending, None)
                require(self.webhook["url"].startswith("http://127.0.0.1:"), "not a local webhook")
                headers = {"X-Telegram-Bot-Api-Secret-Token": self.webhook["secret_token"]}
                with contextlib.suppress(aiohttp.ClientError):
                    async with session.post(
                        self.webhook["url"], json=self.pending[0], headers=headers
                    ) as response:
                        if response.status == 200:
                            self.pending.pop(0)
                            continue
                await asyncio.sleep(0.05)

    async def _download(self, request):
        if self.local_folder or not self.serves_files:
            return web.json_response(Rejected("Not Found", 404).body(), status=404)
        return web.Response(body=self.files[request.match_info["path"]])

    def quote(self, base, quote, rate):
        """Frankfurter knows every pair both ways round."""
        self.rates |= {(base, quote): rate, (quote, base): 1 / rate}

    async def _rate(self, request):
        self.rate_requests += 1
        for fault in self.faults:
            await fault("rate", {})
        base, quote = request.match_info["base"], request.match_info["quote"]
        if (base, quote) not in self.rates:
            return web.json_response({"message": "not found"}, status=404)
        rate = self.rates[base, quote]
        if isinstance(rate, float) and 0 < rate < 1:  # as Frankfurter rounds them
            rate = round(rate, 5 if rate > 0.0001 else 6)
        return web.json_response({"date": "2027-01-14", "base": base, "quote": quote, "rate": rate})


def _parsed(name, value):
    if isinstance(value, web.FileField):
        return value.file.read()
    with contextlib.suppress(ValueError):
        return value if name in _TEXT_FIELDS else json.loads(value)
    return value
