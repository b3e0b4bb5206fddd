"""How long a plain /split takes while other chats do something costly without pause."""

import asyncio
import statistics
from collections.abc import Sequence
from itertools import product

from benchmarks.cases import CASES, RIDDLE, Case, Player, stage
from benchmarks.crowds import Size
from benchmarks.report import milliseconds, table
from benchmarks.rig import Rig

PLAIN_CHATS, PLAIN_BILLS, BILLS_A_SECOND = 20, 300, 20
_MANY = {"members": Size(members=500), "currencies": Size(currencies=150), "items": Size(items=100)}
# What goes on: in how many chats, in a group of what size, and which cases in turn.
COSTLY: dict[str, tuple[int, Size, Sequence[Case]]] = {
    "A line of 40 characters with hundreds of readings": (1, Size(), [Case(RIDDLE, "")]),
    "Typed bills of 100 items, in six chats": (6, _MANY["items"], [CASES["A typed bill"]]),
    "An entry's page among 500 members": (1, _MANY["members"], [CASES["An entry"]]),
    "An edit page with 100 items": (1, _MANY["items"], [CASES["Its edit page"]]),
    "An edit page with 100 items and 500 members": (
        1,
        Size(members=500, items=100),
        [CASES["Its edit page"], CASES["Its preview"]],
    ),
    "/balance and /why with 150 currencies": (
        1,
        _MANY["currencies"],
        [CASES["/balance"], CASES["/why"]],
    ),
    **{f"Every case, with many {name}": (1, x, list(CASES.values())) for name, x in _MANY.items()},
}


async def _plain_bills(bench: Rig, first_chat: int, until: asyncio.Event) -> list[float]:
    """Sent on time, whether or not the last was answered."""
    asked: list[asyncio.Task[float]] = []
    while len(asked) < PLAIN_BILLS or not until.is_set():
        line = first_chat - len(asked) % PLAIN_CHATS, 11, "/split 60 pizza"
        asked.append(asyncio.create_task(bench.burst([line], "60.00")))
        await asyncio.sleep(1 / BILLS_A_SECOND)
    return await asyncio.gather(*asked)


async def _keep_playing(
    player: Player, cases: Sequence[Case], done_once: asyncio.Event, stop: asyncio.Event
) -> None:
    try:
        while not stop.is_set():
            for case in cases:
                await player.prepare(case)
                await player.perform(case)
                await player.play(*case.after)
                await asyncio.sleep(0.1)  # or the app's and the chat's own limits would refuse it
            done_once.set()
    finally:
        done_once.set()


async def _latencies(chats: int, size: Size, cases: Sequence[Case]) -> list[float]:
    done_once, stop = asyncio.Event(), asyncio.Event()
    async with stage() as staged:
        players = [await staged.player(size) for _ in range(chats)]
        for player, case in product(players, cases):
            if case.step.startswith("POST"):
                await player.prepare(case)
        await staged.bench.burst((-100 - n, 12, "/join") for n in range(PLAIN_CHATS))
        playing = asyncio.gather(*(_keep_playing(e, cases, done_once, stop) for e in players))
        if not players:
            done_once.set()
        times = await _plain_bills(staged.bench, -100, done_once)
        stop.set()
        await playing
    return times


async def _main() -> None:
    rows, quiet = [], None
    for name, costly in {"Nothing else": (0, Size(), []), **COSTLY}.items():
        times = await _latencies(*costly)
        median, worst = statistics.median(times), statistics.quantiles(times, n=100)[98]
        quiet = quiet or worst
        rows.append([name, *map(milliseconds, (median, worst)), f"{1000 * (worst - quiet):.0f}"])
    print(table(["Going on beside", "Median ms", "p99 ms", "More at p99"], rows))


def main() -> None:
    asyncio.run(_main())
