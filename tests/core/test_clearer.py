import random
from itertools import combinations

import pytest

from core import Clearer, Transfer, settle
from core.plan import cleared, refit, sparing
from tests import brute_force as brute

EXAMPLE_1 = [(1, 2, 10), (2, 3, 5), (3, 1, 5), (1, 4, 5), (4, 5, 10)]


def after_arcs(arcs, size):
    clearer = Clearer(dict.fromkeys(range(1, size + 1), 0))
    for arc in arcs:
        clearer.insert_arc(*arc)
    return clearer


def test_the_papers_examples():
    assert after_arcs(EXAMPLE_1, 5).query().transfers == (Transfer(1, 5, 10), Transfer(4, 2, 5))
    assert after_arcs(EXAMPLE_1[:3], 5).query().transfers == (Transfer(1, 2, 5),)


@pytest.mark.parametrize(
    ("amounts", "fewest"),
    [
        ([1, *[0] * 18, -1], 1),
        ([0] * 20, 0),
        ([2] * 10 + [-1] * 9 + [-11], 15),
        ([99] * 10 + [-99] * 10, 10),
    ],
)
def test_the_papers_fixed_cases(amounts, fewest):
    plan = settle(dict(enumerate(amounts)))
    assert (len(plan.transfers), plan.optimal) == (fewest, True)


@pytest.mark.parametrize("seed", range(40))
def test_any_sequence_of_the_five_operations_matches_brute_force(seed):
    rng, clearer, model = random.Random(seed), Clearer(), {}
    for new in range(60):
        step = rng.random()
        if len(model) < 3 or (step < 0.2 and len(model) < 10):
            clearer.insert_node(new)
            model[new] = 0
            continue
        one, other = rng.sample(sorted(model), 2)
        if step < 0.8:
            amount = rng.randint(1, 6)
            clearer.insert_arc(one, other, amount)
            model[one], model[other] = model[one] - amount, model[other] + amount
        elif step < 0.9:
            low, high = sorted((one, other), key=model.get)
            amount = min(-model[low], model[high]) if model[low] < 0 < model[high] else 0
            assert clearer.remove_arc(one, other) == amount
            model[low], model[high] = model[low] + amount, model[high] - amount
        else:
            plan = clearer.remove_node(one)
            assert len(plan.transfers) == brute.smallest_group(model, one) - 1
            left, fewest = brute.left_after(model, plan.transfers), brute.fewest_transfers(model)
            model = {member: left.get(member, 0) for member in model if member != one}
            assert len(plan.transfers) + brute.fewest_transfers(model) == fewest
        plan = clearer.query()
        assert clearer.balances == model
        assert not brute.left_after(model, plan.transfers)
        assert plan.optimal and len(plan.transfers) == brute.fewest_transfers(model)


def test_the_leavers_smallest_group_may_break_up_a_pair():
    # With the pair (4, -4) cleared first, member 0 would have to settle with four others.
    clearer = Clearer({0: 5, 1: -4, 2: -1, 3: 4, 4: -2, 5: -2, 6: 0})
    assert clearer.remove_node(0).transfers == (Transfer(1, 0, 4), Transfer(2, 0, 1))
    assert len(clearer.query().transfers) == 2


@pytest.mark.parametrize("seed", range(30))
def test_the_leaver_gets_as_few_transfers_as_possible(seed):
    balances = brute.random_balances(random.Random(seed), 8, 1000)
    own = balances[0]
    opposite = [abs(amount) for amount in balances.values() if amount * own < 0]
    least = next(
        n for n in range(8) if any(sum(some) >= abs(own) for some in combinations(opposite, n))
    )
    transfers = sparing(balances, 0)
    assert not brute.left_after(balances, transfers) and len(transfers) <= 7
    assert sum(0 in (t.payer, t.payee) for t in transfers) == least


@pytest.mark.parametrize("seed", range(30))
def test_leaving_alone_takes_no_more_payments_in_all(seed):
    rng = random.Random(seed)
    balances = brute.awkward_balances(rng, rng.randint(2, 8))
    for leaver in balances:
        whole, clearer = Clearer(balances).remove_node(leaver), Clearer(balances)
        own = clearer.remove_alone(leaver)
        assert own.transfers == tuple(t for t in whole.transfers if leaver in (t.payer, t.payee))
        left = brute.left_after(balances, own.transfers)
        assert clearer.balances == {m: left.get(m, 0) for m in balances if m != leaver}
        assert own.optimal and leaver not in left
        rest = clearer.query()
        assert not brute.left_after(left, rest.transfers)
        assert len(own.transfers) + len(rest.transfers) == brute.fewest_transfers(balances)
        plans = brute.all_plans(cleared(whole.transfers))
        assert len(own.transfers) == min(sum(leaver in t[:2] for t in plan) for plan in plans)


def test_leaving_alone_keeps_the_others_live():
    clearer = Clearer({1: -30, 2: -45, 3: 50, 4: 25})
    assert clearer.remove_alone(1).transfers == (Transfer(1, 3, 30),)
    assert clearer.balances == {2: -45, 3: 20, 4: 25}


def test_refitting_keeps_the_pairs_or_gives_up():
    plan = [Transfer(1, 3, 5), Transfer(2, 3, 1), Transfer(2, 4, 6)]
    assert refit(plan, {1: -2, 2: -6, 3: 2, 4: 6}) == (Transfer(1, 3, 2), Transfer(2, 4, 6))
    assert refit(plan, {1: -9, 2: -1, 3: 2, 4: 8}) is None


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda: settle({1: 5, 2: -4}), "sum to 1"),
        (lambda: settle({1: 0.5, 2: -0.5}), "whole minor units"),
        (lambda: settle({1: 2**63, 2: -(2**63)}), "owed in all"),
        (lambda: Clearer({1: 0}).insert_arc(1, 2, 5), "no member 2"),
        (lambda: Clearer({1: 0}).insert_arc(1, 1, 5), "themselves"),
        (lambda: Clearer({1: 0, 2: 0}).insert_arc(1, 2, 0), "positive"),
        (lambda: Clearer().remove_node(1), "no member 1"),
        (lambda: Clearer().remove_alone(1), "no member 1"),
    ],
)
def test_misuse_names_its_cause(misuse, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        misuse()
