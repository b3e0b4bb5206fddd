import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from core import actions, splits
from core.ledger import Ledger
from core.money import Money
from core.splits import Bill, MismatchError, NobodyError, Part, Way, exact_shares


def split(ledger, total, parts):
    entry = actions.expense(ledger, Money(total, "EUR"), Bill((Part(0),), tuple(parts)))
    ledger.apply(replace(entry, number=ledger.size + 1))
    return {posting.member: posting.share for posting in entry.postings if posting.member}


def test_five_and_then_ten_among_three_costs_each_five():
    ledger, three = Ledger(), [Part(1), Part(2), Part(3)]
    assert split(ledger, 500, three) == {1: 167, 2: 167, 3: 166}
    assert split(ledger, 1000, three) == {1: 333, 2: 333, 3: 334}


@pytest.mark.parametrize(("weighted", "subsets", "bound"), [(0, 0, 1), (0, 1, 2), (1, 1, 2)])
@pytest.mark.parametrize("seed", range(3))
def test_shares_sum_to_the_total_and_drift_stays_bounded(seed, weighted, subsets, bound):
    rng, ledger, drift = random.Random(seed), Ledger(), Counter()
    for _ in range(500):
        total = rng.choice([1, 1, 1, -1]) * rng.randint(1, 10_000)
        members = rng.sample(range(1, 8), rng.randint(1, 7) if subsets else 7)
        weights = {member: rng.randint(1, 5) if weighted else 1 for member in members}
        shares = split(ledger, total, (Part(m, Way.WEIGHT, w) for m, w in weights.items()))
        assert sum(shares.values()) == total
        for member, weight in weights.items():
            exact = Fraction(total * weight, sum(weights.values()))
            assert abs(exact - shares[member]) < 1
            drift[member] += exact - shares[member]
        assert max(map(abs, drift.values())) < bound


def test_figures_come_off_first_and_weights_share_the_rest():
    parts = [Part(1, Way.EXACT, 10), Part(2, Way.PERCENT, 250_000), Part(3, Way.EXTRA, 5), Part(4)]
    assert exact_shares(100, parts) == {1: 10, 2: 25, 3: 35, 4: 30}


@pytest.mark.parametrize(("figure", "excess"), [(120, 20), (70, -30)])
def test_figures_that_miss_the_total_give_the_difference(figure, excess):
    with pytest.raises(MismatchError) as caught:
        exact_shares(100, [Part(1, Way.EXACT, figure)])
    assert caught.value.excess == excess
    with pytest.raises(NobodyError):
        exact_shares(100, [])


@pytest.mark.parametrize("seed", range(40))
def test_what_a_total_adds_to_the_items_goes_in_proportion(seed):
    rng, everyone = random.Random(seed), [1, 2, 3, 4]
    lines = [(rng.randint(1, 5000), rng.sample(everyone, rng.randint(0, 3))) for _ in range(5)]
    items = tuple(splits.Item("", price, tuple(map(splits.Part, who))) for price, who in lines)
    bill = splits.Bill((splits.Part(1),), tuple(map(splits.Part, everyone)), (), items=items)
    total, had = rng.randint(1, 30000), dict.fromkeys(everyone, 0)
    for price, who in lines:
        for member in who or everyone:
            had[member] += 12 * price // len(who or everyone)
    shares = splits.bill_shares(total, bill)
    assert all(shares.get(m, 0) * sum(had.values()) == total * had[m] for m in everyone)
