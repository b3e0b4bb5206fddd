"""The Mini App of a terminal chat, over real HTTP, as a client with no script would use it."""

import html
import re
import secrets
from contextlib import asynccontextmanager
from dataclasses import dataclass
from html.parser import HTMLParser

import aiohttp

from bot.conversation.places import Place
from bot.delivery.listening import listening
from bot.web import init_data
from bot.web.site import Site
from tests.doubles.chat import CHAT

KEY = "42:a key for tests"


@dataclass
class Page:
    status: int
    html: str
    headers: dict

    @property
    def text(self):
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", self.html)).split())

    @property
    def then(self):
        return self.headers.get("X-Then")

    def forms(self, ending):
        """What each form whose action ends so would send, if nobody touched it."""
        parser = _Forms()
        parser.feed(re.sub("<template>.*?</template>", "", self.html, flags=re.DOTALL))
        return [fields for action, fields in parser.found if action.endswith(ending)]


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.found, self._select, self._is_chosen = [], None, False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.found.append((given["action"], {}))
        elif tag == "input" and ("checked" in given or given.get("type") not in _TICKED):
            self._fields[given["name"]] = given.get("value", "on" if "checked" in given else "")
        elif tag == "select":
            self._select = given["name"]
        elif tag == "option" and self._select:
            self._is_chosen = "selected" in given or self._select not in self._fields
            if self._is_chosen and "value" in given:
                self._fields[self._select], self._is_chosen = given["value"], False

    def handle_data(self, data):
        if self._is_chosen:
            self._fields[self._select], self._is_chosen = data, False

    def handle_endtag(self, tag):
        if tag == "select":
            self._select = None

    @property
    def _fields(self):
        return self.found[-1][1]


_TICKED = ("checkbox", "radio")


class App:
    def __init__(self, chat, session, url):
        self.chat, self.session, self.url = chat, session, url

    def launch(self, name, key=KEY, age=0, **more):
        return init_data.signed(self.chat.room.user(name), key, self.chat.clock() - age, **more)

    async def home(self, chat_id=CHAT):
        return Place((await self.chat.stored(chat_id)).id).path

    async def send(self, method, path, launch, **more):
        headers = {"Authorization": f"tma {launch}"} if launch is not None else {}
        async with self.session.request(method, self.url + path, headers=headers, **more) as got:
            return Page(got.status, await got.text(), dict(got.headers))

    async def get(self, name, path=""):
        return await self.send("GET", await self.home() + path, self.launch(name))

    async def post(self, name, path, fields=()):
        data = {"key": secrets.token_hex(8)} | dict(fields)
        return await self.send("POST", await self.home() + path, self.launch(name), data=data)

    async def submit(self, name, screen, action, changes=()):
        """Open a screen, and send its form with some fields changed. None takes a field out."""
        form = (await self.get(name, screen)).forms(action)[0] | dict(changes)
        return await self.post(name, action, {k: v for k, v in form.items() if v is not None})


@asynccontextmanager
async def app_of(chat):
    routes = Site(chat.bot.services, chat.bot.inbox, KEY).routes("/")
    async with listening("127.0.0.1", 0, routes) as port, aiohttp.ClientSession() as session:
        yield App(chat, session, f"http://127.0.0.1:{port}/")
