"""Reading receipts: how often it is right, and its time and memory beside the bare engine.

By default it draws the receipts in `TEXTS`. `ALLSQUARE_BENCH_RECEIPTS` may name a folder of images
with a `labels.jsonl`, each line of which has a `file`, a `total` and a `date` that may be null.

Each photo is read in a fresh interpreter, whose start is part of the time. The bare engine is
rapidocr as it comes, on the same one thread, and gives only pieces of text.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.report import peak_megabytes, table, timed
from bot.receipts.receipt import Hints, Receipt, UnreadableError

TEXTS = Path(__file__).with_name("receipts.jsonl")  # model-written; never tune on them
BARE_EVERY = 4  # photos


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    marks: dict[str, bool]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(os.environ.get("ALLSQUARE_BENCH_RECEIPTS") or _drawn_into(Path(scratch)))
        labels = (folder / "labels.jsonl").read_text("utf-8").splitlines()
        ours, bare = [], []
        for number, label in enumerate(labels):
            ours.append(_run("reader", folder, label))
            bare += [] if number % BARE_EVERY else [_run("bare", folder, label)]
    pairs = zip(ours[::BARE_EVERY], bare, strict=True)
    kinds = ("Right total first", "In the top three", "Date in the top two", "Items add up")
    marks = ([run.marks[kind] for run in ours if kind in run.marks] for kind in kinds)
    print(table(kinds, [[f"{sum(each)}/{len(each)}" for each in marks]]))
    header = ["", "Median s", "Worst s", "Median peak MB", "Worst peak MB"]
    print(table(header, [["AllSquare", *_figures(ours)], ["Bare engine", *_figures(bare)]]))
    ratio = median(one.seconds / other.seconds for one, other in pairs)
    print(f"A photo takes {ratio:.2f} times as long as with the bare engine, at the median.\n")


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


def _run(way: str, folder: Path, label: str) -> Run:
    command = [sys.executable, "-m", "benchmarks.receipts", way, str(folder), label]
    seconds, printed = timed(subprocess.check_output, command)
    return Run(seconds, *json.loads(printed))


def _with_the_reader(file: Path, label: dict[str, Any]) -> dict[str, bool]:
    from bot.receipts.reader import read_here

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
    from bot.receipts.reader import ENVIRONMENT

    os.environ.update(ENVIRONMENT)
    from rapidocr import RapidOCR

    from bot.receipts.engine import OFFLINE

    RapidOCR(params=OFFLINE)(file)
    return {}


if __name__ == "__main__":
    read = {"reader": _with_the_reader, "bare": _with_the_bare_engine}[sys.argv[1]]
    own = json.loads(sys.argv[3])
    found = read(Path(sys.argv[2], own["file"]), own)
    print(json.dumps([peak_megabytes(), found]))
