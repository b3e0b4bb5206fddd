"""Reading receipts: how often it is right, and its time and memory beside the bare engine.

By default it draws the receipts in `TEXTS`. `ALLSQUARE_BENCH_RECEIPTS` may name a folder of images
with a `labels.jsonl`, each line of which has a `file`, a `total` and a `date` that may be null.

Each photo is read in a worker of its own, as in the bot. The bare engine is rapidocr as it comes,
in the same kind of worker and on the same one thread, and gives only pieces of text.
"""

import asyncio
import json
import os
import random
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.report import peak_megabytes, table
from bot.conversation.receipt import Hints, Receipt, UnreadableError
from bot.receipts.reader import CAP, PRELOADED, read_here
from bot.services import processes

TEXTS = Path(__file__).with_name("receipts.jsonl")  # model-written; never tune on them
BARE_EVERY = 4  # photos

_Way = Callable[[Path, dict[str, Any]], dict[str, bool]]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    marks: dict[str, bool]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(os.environ.get("ALLSQUARE_BENCH_RECEIPTS") or _drawn_into(Path(scratch)))
        labels = (folder / "labels.jsonl").read_text("utf-8").splitlines()
        first, ours, bare = asyncio.run(_runs(folder, list(map(json.loads, labels))))
    pairs = zip(ours[::BARE_EVERY], bare, strict=True)
    kinds = ("Right total first", "In the top three", "Date in the top two", "Items add up")
    marks = ([run.marks[kind] for run in ours if kind in run.marks] for kind in kinds)
    print(table(kinds, [[f"{sum(each)}/{len(each)}" for each in marks]]))
    header = ["", "Median s", "Worst s", "Median peak MB", "Worst peak MB"]
    print(table(header, [["AllSquare", *_figures(ours)], ["Bare engine", *_figures(bare)]]))
    ratio = median(one.seconds / other.seconds for one, other in pairs)
    print(f"A photo takes {ratio:.2f} times as long as with the bare engine, at the median.")
    print(f"The first after a start takes {first.seconds - ours[0].seconds:.1f} s more.\n")


def _figures(runs: list[Run]) -> list[str]:
    seconds, peaks = [run.seconds for run in runs], [run.megabytes for run in runs]
    times = [f"{median(seconds):.1f}", f"{max(seconds):.1f}"]
    return [*times, f"{median(peaks):.0f}", f"{max(peaks):.0f}"]


def _drawn_into(folder: Path) -> Path:
    from tests.doubles.receipts import drawn

    chance, labels = random.Random(0), []
    for number, label in enumerate(map(json.loads, TEXTS.read_text("utf-8").splitlines())):
        turn = 90 * number + chance.uniform(-5, 5)
        (folder / f"{number}.jpg").write_bytes(drawn(label.pop("lines"), turn=turn))
        labels.append(label | {"file": f"{number}.jpg"})
    (folder / "labels.jsonl").write_text("\n".join(map(json.dumps, labels)))
    return folder


async def _runs(folder: Path, labels: list[Any]) -> tuple[Run, list[Run], list[Run]]:
    """The very first, which loads the libraries; ours; the bare engine's."""
    preloaded = (*PRELOADED, "benchmarks.receipts")

    async def run(read: _Way, label: dict[str, Any]) -> Run:
        start = time.perf_counter()
        job = partial(_weighed, read, folder / label["file"], label)
        found = await processes.run(job, CAP, preloaded)
        return Run(time.perf_counter() - start, *found)

    first, ours, bare = await run(_with_the_reader, labels[0]), [], []
    for number, label in enumerate(labels):
        ours.append(await run(_with_the_reader, label))
        bare += [] if number % BARE_EVERY else [await run(_with_the_bare_engine, label)]
    return first, ours, bare


def _weighed(read: _Way, file: Path, label: dict[str, Any]) -> tuple[float, dict[str, bool]]:
    marks = read(file, label)
    return peak_megabytes(), marks


def _with_the_reader(file: Path, label: dict[str, Any]) -> dict[str, bool]:
    try:
        receipt = read_here(file.read_bytes(), Hints(datetime.now().astimezone().date()))
    except UnreadableError:
        receipt = Receipt()
    total = Decimal(label["total"])
    marks = {
        "Right total first": total in receipt.totals[:1],
        "In the top three": total in receipt.totals[:3],
        "Items add up": total in receipt.totals[:1] and receipt.adds_up,
    }
    if label["date"]:
        marks["Date in the top two"] = date.fromisoformat(label["date"]) in receipt.dates[:2]
    return marks


def _with_the_bare_engine(file: Path, _label: dict[str, Any]) -> dict[str, bool]:
    from rapidocr import RapidOCR

    from bot.receipts.engine import OFFLINE

    RapidOCR(params=OFFLINE)(file)
    return {}
