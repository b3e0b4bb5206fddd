"""Every kind of command and screen, as steps that can be played on a crowd again and again.

A step is a typed line, a `[button]`, `GET screen`, or `POST action`. A post sends the form of the
latest screen, with any fields that follow the action changed.
"""

import asyncio
import contextlib
import secrets
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from datetime import date
from itertools import count

import aiohttp

from benchmarks.crowds import Size, crowd, typed_bill
from benchmarks.rig import PATIENCE_SECONDS, Rig, rig
from bot.basics.people import Member
from bot.conversation.places import Place
from bot.storage import groups, handover
from bot.web import init_data
from tests.doubles.app import Page
from tests.doubles.server import TOKEN, free_port, user

TYPED_BILL = "/split, with the group's number of items"
RIDDLE = "/split 6 9 2, a\n5, a x 5\n8\n2 6 x a\n9, 6 3 8 1 x"  # it has hundreds of readings
_SPLIT = "/split 600 hotel"
_chat_ids = count(-1000, -1)


@dataclass(frozen=True)
class Case:
    step: str  # the one that is measured
    expected: str  # in its answer, so that a refusal cannot pass for work done
    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()  # to put the group back as it was


# Those that change nothing come first, so that they find the group's plan already made.
CASES = {
    "/balance": Case("/balance", "Balances"),
    "/balance @bob": Case("/balance @bob", "Bob"),
    "/why": Case("/why", "Bills paid"),
    "/settle": Case("/settle", "payment"),
    "/members": Case("/members", "Gran"),
    "/history": Case("/history", "#"),
    "/history all": Case("/history all", "#"),
    "/history dinner @bob": Case("/history dinner @bob", "spent in all"),
    "/history #2": Case("/history #2", "house pizza"),
    "/stats": Case("/stats", "All time"),
    "/export": Case("/export", "The ledger"),
    "/export json": Case("/export json", "The ledger"),
    "/remind": Case("/remind", "remind"),
    "Home": Case("GET ", "Add expense"),
    "History": Case("GET history", "entries/"),
    "Settle": Case("GET settle", "payment"),
    "Spending": Case("GET spending", "food"),
    "People": Case("GET people", "Gran"),
    "Why": Case("GET people/1/why", "Bills paid"),
    "Settings": Case("GET settings", "Currency"),
    "A new bill": Case("GET add", "New expense"),
    "A new payment": Case("GET pay", "Record a payment"),
    "An entry": Case("GET entries/2", "house pizza"),
    "Its edit page": Case("GET entries/2/edit", "house pizza"),
    "Its preview": Case("POST preview item-0-price=9", "Shares", ("GET entries/2/edit",)),
    "/split": Case(_SPLIT, "600.00", after=("/undo",)),
    "/split without": Case(f"{_SPLIT} without Bob", "600.00", after=("/undo",)),
    "A typed bill": Case(TYPED_BILL, "Shares", after=("/undo",)),
    "/owe": Case("/owe @bob 12.50 taxi", "12.50", after=("/undo",)),
    "/paid": Case("/paid @bob 10", "10.00", after=("/undo",)),
    "/undo": Case("/undo", "600.00", (_SPLIT,)),
    "/edit": Case("/edit last 700", "700.00", (_SPLIT,), ("/undo",)),
    "/edit an item": Case("/edit last house pizza 9", "Shares", (TYPED_BILL,), ("/undo",)),
    "Who shares": Case("[Who shares]", "share", (TYPED_BILL,), ("/undo",)),
    "Saving a form": Case("POST entries amount=60", "60.00", ("GET add",), ("/undo",)),
    "/weight": Case("/weight @bob 2", "Bob", after=("/weight @bob 1",)),
    "/together": Case("/together Gran", "Gran", after=("/apart",)),
    "/convert": Case("/convert CHF 0.92", "0.92", ("/split 600 CHF hotel",), ("/undo", "/undo")),
    "/remove alone": Case("/remove Gran alone", "Gran", after=("/undo",)),
}


@dataclass
class Player:
    """The first member of a crowd, in its chat and in its app."""

    bench: Rig
    session: aiohttp.ClientSession
    size: Size
    chat_id: int = field(default_factory=lambda: next(_chat_ids))
    home: str = ""
    screen: str = ""  # the latest
    _form: dict[str, str] = field(default_factory=dict)
    _forms: dict[Case, dict[str, str]] = field(default_factory=dict)

    @property
    def user_id(self) -> int:
        """Each crowd has its own, since the app limits how often one user may ask."""
        return -self.chat_id

    async def move_in(self) -> None:
        typist = Member(0, "Ann", user_id=self.user_id)
        group = crowd(self.chat_id, typist, self.size, date.today())  # noqa: DTZ011
        self.home = Place(group.id).path
        job = handover.Job.of(groups.save(None, group))
        await handover.commit(self.bench.allsquare.database, job)

    async def prepare(self, case: Case) -> None:
        await self.play(*case.before)
        if case.step.startswith("POST"):
            # Only once: parsing a large page here would hold up the stopwatch, and not the bot.
            if case not in self._forms:
                self._forms[case] = Page(200, self.screen, {}).forms("entries")[0]
            self._form = self._forms[case]

    async def perform(self, case: Case) -> None:
        if case.expected not in (answer := await self._answer(case.step)):
            raise AssertionError(f"{case.step}: {answer[:500]}")

    async def play(self, *steps: str) -> None:
        for step in steps:
            await self._answer(step)

    async def _answer(self, step: str) -> str:
        if step.startswith("["):
            return await self.bench.tap(self.user_id, step[1:-1])
        if step.startswith("/"):
            text = typed_bill(self.size.items) if step == TYPED_BILL else step
            reply = self.bench.ask((self.chat_id, self.user_id, text))
            return await asyncio.wait_for(reply, PATIENCE_SECONDS)
        method, path, *changes = step.split(" ")
        changed = dict(each.split("=") for each in changes) | {"key": secrets.token_hex(8)}
        launch = init_data.signed(user(self.user_id), TOKEN, time.time())
        async with self.session.request(
            method,
            f"/{self.home}{path}",
            data=self._form | changed if method == "POST" else None,
            headers={"Authorization": f"tma {launch}"},
        ) as response:
            self.screen = await response.text()
        return self.screen


@dataclass(frozen=True)
class Stage:
    bench: Rig
    session: aiohttp.ClientSession

    async def player(self, size: Size) -> Player:
        player = Player(self.bench, self.session, size)
        await player.move_in()
        return player


@contextlib.asynccontextmanager
async def stage() -> AsyncIterator[Stage]:
    """A running bot with its app."""
    address = f"127.0.0.1:{free_port()}"
    url, patience = f"http://{address}", aiohttp.ClientTimeout(PATIENCE_SECONDS)
    async with rig() as bench, aiohttp.ClientSession(url, timeout=patience) as session:
        bench.allsquare.settings |= {"ALLSQUARE_APP_URL": url, "ALLSQUARE_APP_LISTEN": address}
        async with bench.bot("bot", "run"):
            yield Stage(bench, session)
