"""This checkout beside another, whose folder ALLSQUARE_BENCH_AGAINST names.

A line's time is on the clock, from sending it to its reply, so that it counts a worker's too.
"""

import asyncio
import os
import statistics
from pathlib import Path

from benchmarks.cases import RIDDLE
from benchmarks.crowds import typed_bill
from benchmarks.history import measured, splitwise_file
from benchmarks.report import table
from benchmarks.rig import rig
from tests.doubles.process import ROOT

RUNS = 9
LINES = {"A typed bill of 100 items": typed_bill(100), "A line with hundreds of readings": RIDDLE}
IMPORT = "Importing 100,000 rows on the command line"


async def _seconds(checkout: Path) -> list[float]:
    async with rig() as bench:
        bench.allsquare.settings |= {"PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1"}
        found = []
        async with bench.bot("bot", "run"):
            for text in ("/join", "/add @bob, Cat, Dan, Eve, Gran", typed_bill(10)):
                await bench.burst([(-100, 11, text)])
            for text in LINES.values():
                expected = "" if text is RIDDLE else "Shares"
                runs = [await bench.burst([(-100, 11, text)], expected) for _ in range(RUNS)]
                found.append(statistics.median(runs))
        (file := bench.folder / "history.csv").write_text(splitwise_file(100_000))
        return [*found, measured(bench, "import", file, "--chat", -5).seconds]


def main() -> None:
    if not (other := os.getenv("ALLSQUARE_BENCH_AGAINST")):
        print("ALLSQUARE_BENCH_AGAINST names no other checkout.")
        return
    theirs, ours = (asyncio.run(_seconds(each)) for each in (Path(other).resolve(), ROOT))
    rows = [
        [name, f"{old:.2f}", f"{new:.2f}", f"{new / old:.3f}"]
        for name, old, new in zip([*LINES, IMPORT], theirs, ours, strict=True)
    ]
    print(table(["Seconds", "The other", "This one", "Ratio"], rows))
