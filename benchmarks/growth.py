"""What each command and screen costs with ten times the members, currencies or items."""

import asyncio
import statistics
import time

from benchmarks.cases import CASES, Case, Player, stage
from benchmarks.crowds import Size
from benchmarks.report import milliseconds, table

RUNS = 3
SIZES = {
    "50 → 500 members": (Size(members=50), Size(members=500)),
    "15 → 150 currencies": (Size(currencies=15), Size(currencies=150)),
    "10 → 100 items": (Size(items=10), Size(items=100)),
}


async def _seconds(player: Player, case: Case) -> float:
    await player.prepare(case)
    start = time.perf_counter()
    await player.perform(case)
    seconds = time.perf_counter() - start
    await player.play(*case.after)
    return seconds


async def _cell(small: Player, large: Player, case: Case) -> str:
    runs = [[await _seconds(each, case) for each in (small, large)] for _ in range(RUNS)]
    few, many = (statistics.median(column) for column in zip(*runs, strict=True))
    return f"{milliseconds(few)} → {milliseconds(many)} ({many / few:.1f}×)"


async def _main() -> None:
    rows = {name: [name] for name in CASES}
    async with stage() as staged:
        for sizes in SIZES.values():
            small, large = [await staged.player(size) for size in sizes]
            for name, case in CASES.items():
                rows[name].append(await _cell(small, large, case))
    print(table(["Median ms", *SIZES], rows.values()))


def main() -> None:
    asyncio.run(_main())
