"""Keeping a round plan's pairs, against trying every rounding."""

import itertools
import random

from core import settle_round
from core.plan import non_zero, refit
from core.rounding.along import rounded_along

STEP = 100


def zero_sum(rng, size, limit):
    amounts = [rng.randint(-limit, limit) for _ in range(size - 1)]
    return [*amounts, -sum(amounts)]


def test_the_pairs_are_kept_whenever_any_rounding_allows_it():
    rng = random.Random(1)
    for _ in range(400):
        size = rng.randint(2, 7)
        old = dict(enumerate(zero_sum(rng, size, 500)))
        transfers = settle_round(old, STEP, gentle=False).transfers
        assert refit(transfers, rounded_along(transfers, old, STEP)) == transfers
        new = {m: old[m] + change for m, change in enumerate(zero_sum(rng, size, 40))}
        choices = ({x // STEP * STEP, -(-x // STEP) * STEP} for x in new.values())
        roundings = (non_zero(dict(enumerate(each))) for each in itertools.product(*choices))
        possible = [each for each in roundings if refit(transfers, each) is not None]
        found = rounded_along(transfers, new, STEP)
        assert non_zero(found) in possible if found is not None else not possible
