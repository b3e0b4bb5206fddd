"""Round plans against every rounding there is, and the search for many against the table."""

import math
import random
from dataclasses import astuple

import pytest

from benchmarks.families import FAMILIES, case
from core import Plan, Transfer, settle, settle_round
from core.plan import cleared
from core.rounding import choice, table, windows
from tests import brute_force as brute

PATIENT = 60  # seconds: no result below may depend on the machine's speed


def unpaid(balances, plan, step):
    """What the plan leaves on the books in all. It must be a round plan."""
    left = brute.left_after(balances, plan.transfers).values()
    assert not any(transfer.amount % step for transfer in plan.transfers)
    assert all(abs(amount) < step for amount in left)
    return sum(map(abs, left))


def some_step(rng, balances):
    largest = max(map(abs, balances.values()))
    return rng.choice([1, 2, 100, 500, largest // 7 + 1, largest // 2 + 1, largest or 1])


def test_rounding_saves_a_payment():
    balances = {1: 2040, 2: -1990, 3: 960, 4: -1010}
    assert len(settle(balances).transfers) == 3
    assert settle_round(balances, 100) == Plan((Transfer(2, 1, 2000), Transfer(4, 3, 1000)), 2)


@pytest.mark.parametrize("balances", [{}, {1: 0}, {1: 499, 2: -300, 3: -199}, case("dense", 99, 0)])
@pytest.mark.parametrize("step", [500, 10**30])
def test_nothing_is_paid_when_the_step_is_larger_than_every_balance(balances, step):
    assert settle_round(balances, step) == Plan((), 0)


def test_rounding_up_may_pass_the_largest_total():
    balances = {1: 2**62, 2: -(2**62)}
    assert settle_round(balances, 5).transfers == (Transfer(2, 1, 2**62 + 1),)


@pytest.mark.parametrize("seed", range(30))
def test_no_rounding_is_shorter_or_as_short_and_nearer(seed):
    rng = random.Random(seed)
    for size in range(1, 10):
        balances = brute.awkward_balances(rng, size)
        step = some_step(rng, balances)
        plan = settle_round(balances, step, PATIENT, gentle=size % 2 == 0)
        fewest, least = brute.best_rounding(balances, step)
        assert plan.optimal and len(plan.transfers) == fewest
        # Remainders are compared to 50 bits.
        assert 0 <= unpaid(balances, plan, step) - least <= step >> 44


@pytest.mark.parametrize("seed", range(10))
def test_the_plan_is_the_gentlest_for_its_rounding(seed):
    transfers = settle_round(case("trip", 7, seed), 500, PATIENT).transfers
    harshness = brute.harshness([astuple(transfer) for transfer in transfers])
    assert harshness == brute.least_harshness(cleared(transfers))


@pytest.mark.parametrize("seed", range(8))
def test_sixteen_balances_are_proved_whatever_their_values(seed):
    rng = random.Random(seed)
    balances = brute.awkward_balances(rng, 16)
    step = some_step(rng, balances)
    plan = settle_round(balances, step, PATIENT)
    unpaid(balances, plan, step)
    assert plan.optimal and len(plan.transfers) <= len(settle(balances, PATIENT).transfers)


@pytest.mark.parametrize("seed", range(20))
def test_the_searchs_bound_is_true(seed, monkeypatch):
    rng = random.Random(seed)
    for size in range(4, 13):
        balances = brute.awkward_balances(rng, size)
        step = some_step(rng, balances)
        fewest = len(settle_round(balances, step, PATIENT, gentle=False).transfers)
        with monkeypatch.context() as patch:
            patch.setattr(table, "MAX_MEMBERS", 0)
            patch.setattr(choice, "LAST_MEMBERS", 3)
            patch.setattr(windows, "WINDOW_MEMBERS", 3)
            plan = settle_round(balances, step, PATIENT, gentle=False)
        unpaid(balances, plan, step)
        assert plan.lower_bound <= fewest <= len(plan.transfers)
        assert len(plan.transfers) <= brute.fewest_transfers(balances)


def test_a_trip_of_thirty_is_proved():
    balances = case("trip", 30, 0)
    plan = settle_round(balances, 500, PATIENT)
    unpaid(balances, plan, 500)
    assert plan.optimal and len(plan.transfers) < len(settle(balances, PATIENT).transfers)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("size", "time_limit"), [(16, 0), (500, 0), (500, 0.2)])
def test_a_search_cut_short_gives_a_valid_plan(family, size, time_limit):
    balances = case(family, size, 0)
    plan = settle_round(balances, 7, time_limit)
    unpaid(balances, plan, 7)
    assert 0 < plan.lower_bound <= len(plan.transfers) < size


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (({1: 5, 2: -4}, 100), ValueError, "sum to 1"),
        (({1: 0.5, 2: -0.5}, 100), TypeError, "whole minor units"),
        (({}, 0), ValueError, "step must be positive"),
        (({}, -5), ValueError, "step must be positive"),
        (({}, 2.5), TypeError, "step is a whole number"),
        (({}, 5, -1), ValueError, "time limit"),
        (({}, 5, math.nan), ValueError, "time limit"),
        (({}, 5, "2"), TypeError, "time limit"),
    ],
)
def test_misuse_names_its_cause(arguments, error, cause):
    with pytest.raises(error, match=cause):
        settle_round(*arguments)
