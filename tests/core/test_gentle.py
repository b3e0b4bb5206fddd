"""Gentle plans against every plan there is, and large ones against the plain plan."""

import random
from dataclasses import astuple

import pytest

from benchmarks.families import FAMILIES, case
from core import Clearer, Transfer, settle
from core.gentle import trees
from core.plan import non_zero, refit
from core.solver.deadline import Deadline
from tests import brute_force as brute

PATIENT = 60  # seconds: no result below may depend on the machine's speed


def harshness(transfers):
    return brute.harshness([astuple(transfer) for transfer in transfers])


def test_the_smallest_payment_is_made_large():
    balances = {1: -100, 2: -60, 3: 99, 4: 61}
    assert Transfer(1, 4, 1) in settle(balances).transfers
    gentle = Transfer(1, 3, 39), Transfer(1, 4, 61), Transfer(2, 3, 60)
    assert settle(balances, gentle=True).transfers == gentle


@pytest.mark.parametrize("seed", range(20))
def test_no_plan_is_gentler(seed):
    rng = random.Random(seed)
    for size in range(1, 9):
        balances = brute.awkward_balances(rng, size)
        plan = settle(balances, PATIENT, gentle=True)
        assert plan.optimal and not brute.left_after(balances, plan.transfers)
        assert harshness(plan.transfers) == brute.least_harshness(balances)


@pytest.mark.parametrize("seed", range(30))
def test_each_payer_may_have_an_allowance_of_their_own(seed):
    rng = random.Random(seed)
    balances = non_zero(brute.random_balances(rng, 7, rng.choice([5, 500])))
    allowed = {member: rng.randint(1, 3) for member in balances}
    fitting = [
        brute.harshness(plan)[::2]
        for plan in brute.all_plans(balances)
        if all(sum(payer == m for payer, _, _ in plan) <= allowed[m] for m in balances)
    ]
    found = trees.best_plan(balances, allowed, Deadline(PATIENT))
    assert (found and harshness(found)[::2]) == min(fitting, default=None)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_order_of_members_and_a_clearers_history_change_nothing(family):
    balances = case(family, 12, 0)
    clearer = Clearer(dict(reversed(balances.items())))
    clearer.query()
    clearer.insert_arc(3, 4, 77)
    clearer.insert_arc(4, 3, 77)
    assert clearer.query(PATIENT, gentle=True) == settle(balances, PATIENT, gentle=True)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("size", [13, 20, 35])
def test_a_large_plan_is_never_made_worse_and_has_no_cycle(family, size):
    balances = case(family, size, 0)
    plain, gentle = settle(balances, PATIENT), settle(balances, PATIENT, gentle=True)
    assert not brute.left_after(balances, gentle.transfers)
    assert gentle.optimal and harshness(gentle.transfers) <= harshness(plain.transfers)
    assert refit(gentle.transfers, balances) == gentle.transfers


def test_windows_mostly_reach_the_gentlest_plan(monkeypatch):
    groups = [case("trip", 13, seed) for seed in range(8)]
    found = [harshness(settle(each, PATIENT, gentle=True).transfers) for each in groups]
    monkeypatch.setattr(trees, "MAX_MEMBERS", 13)
    exact = [harshness(settle(each, PATIENT, gentle=True).transfers) for each in groups]
    assert sum(one == other for one, other in zip(found, exact, strict=True)) >= 7


@pytest.mark.parametrize("size", [8, 30, 500])
def test_without_time_the_plain_plan_stands(size):
    balances = case("trip", size, 0)
    assert settle(balances, 0, gentle=True) == settle(balances, 0)
