"""This solver beside its peers, by family and size. Writes `docs/images/solver.png`."""

import random
import statistics
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from benchmarks import peers
from benchmarks.families import FAMILIES, case
from benchmarks.report import milliseconds, peak_megabytes, table, timed
from core import Clearer
from core.plan import Balances

SEEDS = 5
SECONDS = 2.0
SIZES = (8, 20, 40, 60, 80, 100, 200, 500)
COMPARED = ("trip", "IOUs", "party", "dense")
PLOT = Path(__file__).parents[1] / "docs/images/solver.png"

Method = Callable[[Balances, float], peers.Answer]
PEERS: dict[str, tuple[Method, int]] = {  # with the largest group that each is given
    "older 3^n": (peers.older, 20),
    "subset DP": (peers.subset_dp, 20),
    "CP-SAT": (peers.cp_sat, 60),
    "greedy": (peers.greedy, 500),
    "debts": (peers.ihatemoney, 500),
}


@dataclass(frozen=True)
class Result:
    answers: list[peers.Answer]
    times: list[float]
    megabytes: float

    @property
    def transfers(self) -> float:
        return statistics.mean(count for count, _ in self.answers)

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    @property
    def proved(self) -> str:
        return f"{sum(proved for _, proved in self.answers)}/{len(self.answers)}"

    @property
    def time(self) -> str:
        """The median, and how many were proved unless all were."""
        all_proved = all(proved for _, proved in self.answers)
        return milliseconds(self.seconds) + ("" if all_proved else f" ({self.proved})")

    @property
    def count(self) -> str:
        """The mean transfers, and how many were proved if any was."""
        any_proved = any(proved for _, proved in self.answers)
        return f"{self.transfers:.1f}" + (f" ({self.proved})" if any_proved else "")


Results = dict[tuple[str, int], dict[str, Result]]


def measure(method: Method, cases: list[Balances], seconds: float = SECONDS) -> Result:
    """In a new process, so that the peak memory is this method's own."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(_measure, method, cases, seconds).result()


def _measure(method: Method, cases: list[Balances], seconds: float) -> Result:
    # Imports are not what is being timed.
    method(case("dense", 40 if method in (peers.allsquare, leaving) else 6, 0), seconds)
    runs = [timed(method, balances, seconds) for balances in cases]
    return Result([answer for _, answer in runs], [time for time, _ in runs], peak_megabytes())


def leaving(balances: Balances, seconds: float) -> peers.Answer:
    plan = Clearer(balances).remove_node(next(filter(balances.get, balances)), 2 * seconds)
    return len(plan.transfers), plan.optimal


def main() -> None:
    results: Results = {}
    for family in FAMILIES:
        for size in SIZES:
            cases: list[Balances] = [case(family, size, seed) for seed in range(SEEDS)]
            row = results[family, size] = {"AllSquare": measure(peers.allsquare, cases)}
            if size <= 100:
                row["leaving"] = measure(leaving, cases)
            for name, (method, largest) in PEERS.items():
                if size <= largest and (family in COMPARED or name == "greedy"):
                    row[name] = measure(method, cases)
                    _check_agreement(row["AllSquare"], row[name])
    _print_savings(results)
    _print_times(results, "Query", "AllSquare", SIZES[1:])
    _print_times(results, "RemoveNode", "leaving", [size for size in SIZES[1:] if size <= 100])
    _print_peers(results)
    _print_ratios()
    _print_awkward()
    _plot(results)


def _check_agreement(ours: Result, theirs: Result) -> None:
    for (own, own_proved), (other, proved) in zip(ours.answers, theirs.answers, strict=True):
        if (own_proved and other < own) or (proved and own < other):
            raise AssertionError(f"a proof is wrong: {own} transfers against {other}")


def _print_savings(results: Results) -> None:
    rows = [[family, *(_saving(results[family, n]) for n in SIZES[1:])] for family in FAMILIES]
    print(table(["Fewer than greedy", *map(str, SIZES[1:])], rows))


def _saving(row: dict[str, Result]) -> str:
    return f"{1 - row['AllSquare'].transfers / row['greedy'].transfers:.0%}"


def _print_times(results: Results, title: str, method: str, sizes: Sequence[int]) -> None:
    rows = [[family, *(results[family, n][method].time for n in sizes)] for family in FAMILIES]
    print(table([f"{title}, ms", *map(str, sizes)], rows))
    peak = max(row[method].megabytes for row in results.values() if method in row)
    print(f"Peak memory: {peak:.0f} MB\n")


def _print_peers(results: Results) -> None:
    names = ("AllSquare", "CP-SAT", "greedy", "debts")
    rows = [
        [family, size, *(results[family, size][name].count for name in names)]
        for family in COMPARED
        for size in (20, 60)
    ]
    print(table(["Family", "Members", *names], rows))


def _print_ratios() -> None:
    cases: list[Balances] = [case("trip", 20, seed) for seed in range(11)]
    ours = measure(peers.allsquare, cases)
    rows = [["AllSquare", ours.proved, milliseconds(ours.seconds), ""]]
    for name in ("older 3^n", "subset DP", "CP-SAT"):
        theirs = measure(PEERS[name][0], cases, 60)
        ratio = f"{theirs.seconds / ours.seconds:,.0f}"
        rows.append([name, theirs.proved, milliseconds(theirs.seconds), ratio])
    print(table(["Trip of 20, in cents", "Proved", "Median ms", "Times slower"], rows))


def _print_awkward() -> None:
    rng = random.Random(0)
    awkward = {
        "equal balances": [3] * 250 + [-7] * 249,
        "one creditor": [-rng.randint(1, 10**6) for _ in range(499)],
        "powers of two": [(-2) ** (i % 46) for i in range(499)],
        "at the limit": [(-1) ** i * (10**14 - rng.randrange(1000)) for i in range(499)],
        "huge and random": [rng.randint(-(10**14), 10**14) for _ in range(499)],
    }
    rows = []
    for name, amounts in awkward.items():
        balances = dict(enumerate([*amounts, -sum(amounts)]))
        ours, (greedy, _) = measure(peers.allsquare, [balances]), peers.greedy(balances, 0)
        rows.append([name, f"{ours.transfers:.0f}", greedy, ours.time, f"{ours.megabytes:.0f}"])
    print(table(["500 members", "Transfers", "Greedy", "ms", "Peak MB"], rows))


def _plot(results: Results) -> None:
    from matplotlib.figure import Figure

    figure = Figure((10, 3.8), 110, layout="constrained")
    times, savings = figure.subplots(1, 2)
    for name in ("AllSquare", "older 3^n", "subset DP", "CP-SAT"):
        sizes = [size for size in SIZES if name in results["trip", size]]
        times.plot(sizes, [results["trip", n][name].seconds for n in sizes], "o-", label=name)
    for family in FAMILIES:
        rows = [results[family, size] for size in SIZES]
        saved = [100 - 100 * row["AllSquare"].transfers / row["greedy"].transfers for row in rows]
        savings.plot(SIZES, saved, "o-", label=family)
    times.set(title="Median seconds on trips in cents (limit 2 s)", yscale="log")
    savings.set(title="Transfers saved against greedy, %")
    for axes in (times, savings):
        axes.set(xscale="log", xlabel="members")
        axes.set_xticks(SIZES, [str(size) * (size != 80) for size in SIZES])  # no room for 80
        axes.legend(frameon=False, fontsize=9)
    figure.savefig(PLOT)
