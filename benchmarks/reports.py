"""What a long history costs a report, and what the heaviest commands cost the other chats."""

import asyncio
import random
import statistics
from collections.abc import Awaitable, Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import count

from benchmarks.report import milliseconds, table
from benchmarks.rig import Rig, rig
from bot.basics.people import Member
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.storage import entries, groups, handover
from core import actions
from core.entries import Entry
from core.money import Money
from core.splits import Bill, Part

SMALL, LARGE = 1000, 100_000
PEOPLE = range(11, 17)
NOTES = ["taxi", "groceries #food", "dinner #food", "rent", "museum #fun", "fuel", "coffee", "beer"]
REPORTS = {
    "/why": "Share of bills",
    "/stats": "All time",
    "/history": "Page 1",
    "/history taxi": "spent in all",
    "/history @user12": "spent in all",
    "/history #food": "spent in all",
    "/history november": "spent in all",
    "/history taxi @user12": "spent in all",
}
UPLOAD_CHAT = -7
_bystanders = count(-(10**6), -1)


def _bill(group: Group, rng: random.Random, number: int) -> Entry:
    """On one of the days of ten years, with a common word and one of its own."""
    sharers = sorted(rng.sample(sorted(group.members), rng.randint(2, 6)))
    terms = Bill((Part(rng.choice(sharers)),), tuple(map(Part, sharers)))
    entry = actions.expense(group.ledger, Money(rng.randint(100, 20_000), "EUR"), terms)
    day = group.today - timedelta(rng.randrange(3650))
    return replace(entry, note=f"{rng.choice(NOTES)} {number}", day=day, assumed_currency=True)


async def fill(bench: Rig, size: int) -> None:
    rng, group = random.Random(size), Group(-size, Preferences("EUR"), today=date.today())  # noqa: DTZ011
    for user in PEOPLE:
        group.add(Member(0, f"User{user}", username=f"user{user}", user_id=user))
    for number in range(size):
        group.record(_bill(group, rng, number))
    entries.pack(group)
    await handover.commit(bench.allsquare.database, handover.Job.of(groups.save(None, group)))


async def _reports(bench: Rig) -> list[list[str]]:
    rows = []
    for command, expected in REPORTS.items():
        times = {size: list[float]() for size in (SMALL, LARGE)}
        for _ in range(21):
            for size, own in times.items():
                own.append(await bench.burst([(-size, 11, command)], expected))
        small, large = map(statistics.median, times.values())
        rows.append([command, milliseconds(small), milliseconds(large), f"{large / small:.1f}"])
    return rows


async def _beside(bench: Rig, name: str, work: Callable[[], Awaitable[object]]) -> list[str]:
    """Twenty commands a second in other chats, for as long as the work takes."""
    chats = [next(_bystanders) for _ in range(20)]
    await bench.burst((chat_id, 12, "/join") for chat_id in chats)
    working, asked = asyncio.ensure_future(work()), list[asyncio.Task[float]]()
    while not working.done():
        line = chats[len(asked) % len(chats)], 11, "/owe @user12 12.50 lunch"
        asked.append(asyncio.create_task(bench.burst([line], "12.50")))
        await asyncio.sleep(0.05)
    await working
    waits = statistics.quantiles(await asyncio.gather(*asked), n=100, method="inclusive")
    return [name, f"{len(asked) / 20:.0f}", milliseconds(waits[49]), milliseconds(waits[98])]


async def _relabel(bench: Rig) -> None:
    await bench.burst([(-LARGE, 11, "/currency USD")], "relabel")
    await bench.press(-LARGE, 11, "are now in USD")


async def _upload(bench: Rig) -> None:
    exported = await bench.allsquare("export", "--chat", -LARGE)
    bench.telegram.files["csv"] = exported.out.encode()
    document = {"file_id": "csv", "file_unique_id": "csv", "file_size": len(exported.out)}
    await bench.ask((UPLOAD_CHAT, 11, "/import"), document=document)
    await bench.press(UPLOAD_CHAT, 11, "Imported")


async def _main() -> None:
    async with rig() as bench:
        for size in (SMALL, LARGE):
            await fill(bench, size)
        bench.telegram.admins.add(11)

        def command(chat_id: int, text: str, expected: str) -> Callable[[], Awaitable[float]]:
            return partial(bench.burst, [(chat_id, 11, text)], expected)

        works: dict[str, Callable[[], Awaitable[object]]] = {
            "Nothing else": partial(asyncio.sleep, 15),
            "/export": command(-LARGE, "/export", "The ledger"),
            "/import, with its preview": partial(_upload, bench),
            "Indexing that import": command(UPLOAD_CHAT, "/history", "Page 1"),
            "/export json": command(UPLOAD_CHAT, "/export json", "The ledger"),
            "/undo import": command(UPLOAD_CHAT, "/undo import", "is undone"),
            "/currency and Relabel": partial(_relabel, bench),
        }
        async with bench.bot("bot", "run"):
            header = ["Command", f"ms at {SMALL:,}", f"ms at {LARGE:,}", "Ratio"]
            print(table(header, await _reports(bench)), flush=True)
            rows = [await _beside(bench, name, work) for name, work in works.items()]
        print(table([f"At {LARGE:,} entries", "Seconds", "Others' median ms", "p99 ms"], rows))


def main() -> None:
    asyncio.run(_main())
