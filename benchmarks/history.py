"""What a long history costs: importing it, replaying it, and one more command on top of it."""

import asyncio
import os
import random
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass

from benchmarks.report import milliseconds, table
from benchmarks.rig import Rig, rig

SIZES = (100, 25_000, 100_000)


def splitwise_file(rows: int) -> str:
    rng, lines = random.Random(rows), ["Date,Description,Category,Cost,Currency,A,B,C,D"]
    for row in range(rows):
        cents = [-rng.randint(1, 5000) for _ in range(3)]
        cents.insert(row % 4, -sum(cents))
        cells = ",".join(f"{each / 100:.2f}" for each in cents)
        lines.append(f"2026-01-{row % 28 + 1:02},Bill {row},General,200.00,EUR,{cells}")
    return "\n".join(lines)


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s · {self.megabytes:.0f} MB"


def measured(bench: Rig, *arguments: object) -> Cost:
    """Of one `allsquare` command."""
    start, command = time.perf_counter(), [sys.executable, "-m", "bot", *map(str, arguments)]
    process = subprocess.Popen(command, env=bench.allsquare.settings, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise AssertionError(f"{arguments} failed")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


async def _main() -> None:
    async with rig() as bench:
        rows, times = [], {size: list[float]() for size in SIZES}
        for size in SIZES:
            file = bench.folder / "history.csv"
            file.write_text(splitwise_file(size))
            imported = str(measured(bench, "import", file, "--chat", -size))
            rows.append(
                [f"{size:,}", imported, str(measured(bench, "replay", "--chat", -size, "--json"))]
            )
        async with bench.bot("bot", "run"):
            for _ in range(300):
                for size in SIZES:
                    times[size].append(await bench.burst([(-size, 11, "/owe A 1.23")], "1.23"))
    for row, size in zip(rows, SIZES, strict=True):
        row.append(milliseconds(statistics.median(times[size])))
    print(table(["Entries", "Import", "Replay", "One /owe, median ms"], rows))


def main() -> None:
    asyncio.run(_main())
