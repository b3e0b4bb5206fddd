"""The Mini App: what its first load weighs, and what a long history costs its screens."""

import asyncio
import re
import statistics
import time

import aiohttp

from benchmarks.report import milliseconds, table
from benchmarks.reports import LARGE, PEOPLE, fill
from benchmarks.rig import PATIENCE_SECONDS, Rig, rig
from bot.conversation.places import Place
from bot.storage import database, groups
from bot.web import init_data
from tests.doubles.server import TOKEN, free_port, user

SMALL = 100
SCREENS = {"Home": "", "History": "history", "Search": "history?q=taxi", "Form": "add"}


async def _fetch(session: aiohttp.ClientSession, path: str) -> tuple[float, int, str]:
    """Seconds, bytes on the wire with their headers, and the text."""
    start = time.perf_counter()
    async with session.get(path, raise_for_status=True) as response:
        text = await response.text()
    headers = sum(len(name) + len(value) + 4 for name, value in response.raw_headers)
    return time.perf_counter() - start, int(response.headers["Content-Length"]) + headers, text


async def _first_load(session: aiohttp.ClientSession, home: str) -> list[list[str]]:
    _seconds, shell, text = await _fetch(session, "/")
    paths = [*re.findall(r'"(static/[^"]+)"', text), "start", home]
    sizes = {"The shell": shell} | {
        "Home" if path == home else path.rpartition("/")[2]: (await _fetch(session, f"/{path}"))[1]
        for path in paths
    }
    sizes["In all"] = sum(sizes.values())
    return [[name, f"{size / 1000:.1f}"] for name, size in sizes.items()]


async def _screens(session: aiohttp.ClientSession, homes: list[str]) -> list[list[str]]:
    rows = []
    for name, path in SCREENS.items():
        turns = [[(await _fetch(session, f"/{h}{path}"))[0] for h in homes] for _ in range(41)]
        small, large = map(statistics.median, zip(*turns, strict=True))
        rows.append([name, milliseconds(small), milliseconds(large), f"{large / small:.1f}"])
    return rows


async def _home(bench: Rig, size: int) -> str:
    await fill(bench, size)
    async with database.reading(bench.allsquare.database) as reader:
        group = await groups.load(reader, -size)
    assert group
    return Place(group.id).path


async def _main() -> None:
    address = f"127.0.0.1:{free_port()}"
    url, launch = f"http://{address}", init_data.signed(user(PEOPLE[0]), TOKEN, time.time())
    headers, patience = {"Authorization": f"tma {launch}"}, aiohttp.ClientTimeout(PATIENCE_SECONDS)
    async with rig() as bench:
        homes = [await _home(bench, size) for size in (SMALL, LARGE)]
        bench.allsquare.settings |= {"ALLSQUARE_APP_URL": url, "ALLSQUARE_APP_LISTEN": address}
        async with (
            bench.bot("bot", "run"),
            aiohttp.ClientSession(url, headers=headers, timeout=patience) as session,
        ):
            print(table(["First load", "kB"], await _first_load(session, homes[0])))
            header = ["Screen", f"ms at {SMALL}", f"ms at {LARGE:,}", "Ratio"]
            print(table(header, await _screens(session, homes)))


def main() -> None:
    asyncio.run(_main())
