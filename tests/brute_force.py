"""An independent model of the solver's answers, by trying every subset, plan and rounding."""

from collections import Counter
from functools import cache
from itertools import combinations, product


@cache
def most_groups(amounts):
    if not amounts:
        return 0
    first, others = amounts[0], amounts[1:]
    return 1 + max(most_groups(rest) for _, rest in _zero_sets_with(first, others))


def _zero_sets_with(first, others):
    for size in range(len(others) + 1):
        for chosen in set(combinations(others, size)):
            if first + sum(chosen) == 0:
                yield size + 1, tuple(sorted((Counter(others) - Counter(chosen)).elements()))


def fewest_transfers(balances):
    amounts = tuple(sorted(filter(None, balances.values())))
    return len(amounts) - most_groups(amounts)


def smallest_group(balances, leaver):
    others = tuple(sorted(x for member, x in balances.items() if x and member != leaver))
    sets = list(_zero_sets_with(balances[leaver], others))
    best = max(most_groups(rest) for _, rest in sets)
    return min(size for size, rest in sets if most_groups(rest) == best)


def left_after(balances, transfers):
    left = Counter(balances)
    for transfer in transfers:
        assert transfer.amount > 0 and balances[transfer.payer] < 0 < balances[transfer.payee]
        left[transfer.payer] += transfer.amount
        left[transfer.payee] -= transfer.amount
    return {member: amount for member, amount in left.items() if amount}


def random_balances(rng, size, spread):
    amounts = [rng.randint(-spread, spread) for _ in range(size - 1)]
    return dict(enumerate([*amounts, -sum(amounts)]))


def all_plans(balances):
    """Every plan without a cycle, as a set of (payer, payee, amount).

    In such a plan someone has a single partner, so some transfer clears one of its two ends.
    """
    return _plans(frozenset((member, x) for member, x in balances.items() if x))


@cache
def _plans(left):
    if not left:
        return {frozenset()}
    plans = set()
    for (payer, debt), (payee, credit) in product(left, left):
        if debt < 0 < credit:
            amount = min(-debt, credit)
            after = dict(left) | {payer: debt + amount, payee: credit - amount}
            plans |= {plan | {(payer, payee, amount)} for plan in all_plans(after)}
    return plans


def harshness(transfers):
    """Payments, the busiest payer's, and minus the smallest, of (payer, payee, amount) triples."""
    payments = Counter(payer for payer, _, _ in transfers)
    smallest = min((amount for _, _, amount in transfers), default=0)
    return len(transfers), max(payments.values(), default=0), -smallest


def least_harshness(balances):
    least = min(map(harshness, all_plans(balances)))
    _plans.cache_clear()
    return least


def all_roundings(balances, step):
    choices = [{x // step * step, -(-x // step) * step} for x in balances.values()]
    return [dict(zip(balances, xs, strict=True)) for xs in product(*choices) if not sum(xs)]


def best_rounding(balances, step):
    """The fewest transfers over all roundings, and the least that so few leave unpaid."""
    return min(
        (fewest_transfers(rounded), sum(abs(rounded[m] - balances[m]) for m in balances))
        for rounded in all_roundings(balances, step)
    )


def awkward_balances(rng, size):
    """Cents, ties, equal balances, huge values, one creditor or one debtor."""
    draw = rng.choice(
        [
            lambda: rng.randint(-20_000, 20_000),
            lambda: rng.randint(-6, 6),
            lambda: rng.choice([-1250, -1250, -1250, 730, 2500]),
            lambda: rng.randint(-(2**62), 2**62) // size,
            lambda: -rng.randint(1, 900),
            lambda: rng.randint(1, 900),
        ]
    )
    amounts = [draw() for _ in range(size - 1)]
    return dict(enumerate([*amounts, -sum(amounts)]))
