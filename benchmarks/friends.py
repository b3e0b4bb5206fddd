"""What the solver does for a few friends after a trip, beside greedy and the `debts` package."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import mean, median

from benchmarks.families import case
from benchmarks.peers import debts_plan
from benchmarks.report import milliseconds, table, timed
from core import Clearer, Transfer, settle, settle_round
from core.gentle.measures import busiest, smallest
from core.plan import Balances, cleared, largest_first, non_zero
from core.rounding.groups import nearest

SIZES = (4, 6, 8, 10, 12)
TRIPS = 200
LARGER_SIZES = (16, 30, 60, 200)
LARGER_TRIPS = 5
STEPS = (100, 500)

Transfers = Sequence[Transfer]


@dataclass(frozen=True)
class Method:
    plan: Callable[[Balances], Transfers]
    round_plan: Callable[[Balances, int], Transfers]
    leave: Callable[[Balances, int], Transfers]


def peer(plan: Callable[[Balances], Transfers]) -> Method:
    """A peer can neither round nor let one person leave, so it gets the obvious way to do each."""
    return Method(
        plan,
        round_plan=lambda balances, step: plan(non_zero(nearest(balances, step))),
        leave=lambda balances, _leaver: plan(balances),
    )


METHODS = {
    "AllSquare": Method(
        plan=lambda balances: settle(balances, gentle=True).transfers,
        round_plan=lambda balances, step: settle_round(balances, step).transfers,
        leave=lambda balances, leaver: Clearer(balances).remove_node(leaver).transfers,
    ),
    "greedy": peer(largest_first),
    "debts": peer(debts_plan),
}
TIMED: dict[str, Callable[[Balances], object]] = {
    "greedy": largest_first,
    "debts": debts_plan,
    "Fewest payments": settle,
    "Gentle": partial(settle, gentle=True),
    "In fives": partial(settle_round, step=500),
    "Leaving alone": lambda balances: Clearer(balances).remove_alone(0),
}


def main() -> None:
    header = ["People", "Method", "Payments", "In ones", "In fives", "Busiest payer"]
    header += ["Smallest payment", "Disturbed by a leave", "By leaving alone"]
    rows = [
        [size, name, *_qualities(method, _trips(size, TRIPS))]
        for size in SIZES
        for name, method in METHODS.items()
    ]
    print(table(header, rows))
    print(table(["People", *TIMED], [[size, *_times(_trips(size, TRIPS))] for size in SIZES]))
    header = ["People", "Busiest payer", "Smallest payment", "Gentle, ms"]
    header += ["Payments", "In ones", "Proved", "In ones, ms"]
    print(table(header, [[size, *_larger(_trips(size, LARGER_TRIPS))] for size in LARGER_SIZES]))


def _trips(size: int, count: int) -> list[Balances]:
    return [case("trip", size, seed) for seed in range(count)]


def _qualities(method: Method, trips: list[Balances]) -> list[str]:
    plans = [method.plan(trip) for trip in trips]
    rounded = [[method.round_plan(trip, step) for trip in trips] for step in STEPS]
    leaves = [(leaver, method.leave(trip, leaver)) for trip in trips for leaver in non_zero(trip)]
    return [
        *(f"{mean(map(len, each)):.2f}" for each in (plans, *rounded)),
        _busiest(plans),
        _smallest(plans),
        f"{mean(_disturbed(plan) for _, plan in leaves):.1f}",
        f"{mean(_disturbed(_own(plan, leaver)) for leaver, plan in leaves):.1f}",
    ]


def _busiest(plans: Sequence[Transfers]) -> str:
    return f"{mean(map(busiest, plans)):.1f}"


def _smallest(plans: Sequence[Transfers]) -> str:
    return f"€{median(map(smallest, plans)) / 100:.2f}"


def _disturbed(transfers: Transfers) -> int:
    """How many people pay or receive, besides the leaver."""
    return len(cleared(transfers)) - 1


def _own(transfers: Transfers, leaver: int) -> Transfers:
    return [each for each in transfers if leaver in (each.payer, each.payee)]


def _times(trips: list[Balances]) -> list[str]:
    """The methods take turns on each trip, so that a busy machine slows them all alike."""
    runs = [[timed(work, trip)[0] for work in TIMED.values()] for trip in trips]
    medians = [median(column) for column in zip(*runs, strict=True)]
    return [f"{milliseconds(each)} ({each / medians[0]:,.0f}×)" for each in medians]


def _larger(trips: list[Balances]) -> list[str]:
    """The plain plan beside the gentle and the round one, where those may no longer be exact."""
    plain = [settle(trip).transfers for trip in trips]
    gentle_times, gentle = zip(*(timed(METHODS["AllSquare"].plan, t) for t in trips), strict=True)
    round_times, rounded = zip(*(timed(settle_round, t, STEPS[0]) for t in trips), strict=True)
    return [
        f"{_busiest(plain)} → {_busiest(gentle)}",
        f"{_smallest(plain)} → {_smallest(gentle)}",
        milliseconds(median(gentle_times)),
        f"{mean(map(len, plain)):.1f}",
        f"{mean(len(plan.transfers) for plan in rounded):.1f}",
        f"{sum(plan.optimal for plan in rounded)}/{len(trips)}",
        milliseconds(median(round_times)),
    ]
