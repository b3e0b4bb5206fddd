"""This checkout's CPU time beside another's, whose folder ALLSQUARE_BENCH_AGAINST names."""

import asyncio
import os
import statistics
from pathlib import Path

from benchmarks.cases import RIDDLE
from benchmarks.crowds import typed_bill
from benchmarks.history import measured, splitwise_file
from benchmarks.report import cpu_seconds, table
from benchmarks.rig import rig
from tests.doubles.process import ROOT

RUNS = 5
LINES = {"A typed bill of 100 items": typed_bill(100), "A line with hundreds of readings": RIDDLE}
IMPORT = "Importing 100,000 rows on the command line"


async def _seconds(checkout: Path) -> list[float]:
    async with rig() as bench:
        bench.allsquare.settings |= {"PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1"}
        found = []
        async with bench.bot("bot", "run") as process:
            for text in ("/join", "/add @bob, Cat, Dan, Eve, Gran", typed_bill(10)):
                await bench.burst([(-100, 11, text)])
            for text in LINES.values():
                runs = []
                for _ in range(RUNS):
                    before = cpu_seconds(process)
                    await bench.burst([(-100, 11, text)], "" if text is RIDDLE else "Shares")
                    runs.append(cpu_seconds(process) - before)
                found.append(statistics.median(runs))
        (file := bench.folder / "history.csv").write_text(splitwise_file(100_000))
        return [*found, measured(bench, "import", file, "--chat", -5).cpu_seconds]


def main() -> None:
    if not (other := os.getenv("ALLSQUARE_BENCH_AGAINST")):
        print("ALLSQUARE_BENCH_AGAINST names no other checkout.")
        return
    theirs, ours = (asyncio.run(_seconds(each)) for each in (Path(other).resolve(), ROOT))
    rows = [
        [name, f"{old:.2f}", f"{new:.2f}", f"{new / old:.3f}"]
        for name, old, new in zip([*LINES, IMPORT], theirs, ours, strict=True)
    ]
    print(table(["CPU seconds", "The other", "This one", "Ratio"], rows))
