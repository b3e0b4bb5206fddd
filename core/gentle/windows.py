"""Make a large plan gentler, a window at a time.

A window is a few connected transfers around the plan's worst spot. What they move is a small set
of balances of its own, which `trees` solves exactly while the other transfers stay.
"""

import random
from collections import defaultdict
from collections.abc import Iterator

from core.gentle import measures, trees
from core.plan import Balances, Transfer, cleared
from core.solver.deadline import Deadline

WINDOW_MEMBERS = 11
PATIENCE = 20  # windows in a row that gain nothing
JUMP_CHANCE = 0.3  # of leaving half of a window to other trees

Transfers = list[Transfer]


def spread_payments(plan: Transfers, balances: Balances, deadline: Deadline) -> Iterator[Transfers]:
    """Plans in which the busiest payers pay less and less often."""
    rng, least, idle = random.Random(0), measures.least_busiest(balances, len(plan)), 0
    while idle < PATIENCE and (most := measures.busiest(plan)) > least:
        payments = measures.payments(plan)
        worst = rng.choice([each for each in plan if payments[each.payer] == most])
        window = _window(plan, worst, rng)
        allowed = {payer: max(count, most - 1) for payer, count in payments.items()}
        relieved = _solved(plan, window, allowed | {worst.payer: most - 1}, deadline)
        # A window that gains nothing is still rearranged, so that the next one sees something new.
        plan = relieved or _solved(plan, window, allowed, deadline) or plan
        idle = 0 if relieved else idle + 1
        yield plan


def raise_smallest(plan: Transfers, balances: Balances, deadline: Deadline) -> Iterator[Transfers]:
    """Plans with larger and larger smallest payments, and no busier payer."""
    rng, largest, idle = random.Random(0), measures.largest_smallest(balances), 0
    allowed = dict.fromkeys(balances, measures.busiest(plan))
    record = (0, 0)
    while idle < PATIENCE and (least := measures.smallest(plan)) < largest:
        worst = [each for each in plan if each.amount == least]
        standing = least, -len(worst)
        idle, record = 0 if standing > record else idle + 1, max(standing, record)
        plan = _solved(plan, _window(plan, rng.choice(worst), rng), allowed, deadline) or plan
        yield plan


def _window(plan: Transfers, start: Transfer, rng: random.Random) -> Transfers:
    """Connected transfers around `start`, and some of other trees, with which it may trade members.

    No tree gives two separate pieces, because joining them anew could close a cycle.
    """
    links = defaultdict(list)
    for transfer in plan:
        links[transfer.payer].append(transfer)
        links[transfer.payee].append(transfer)
    window: Transfers = []
    room, others = WINDOW_MEMBERS, plan
    while True:
        tree = _outwards(start, links, rng)
        size = room - 1 if rng.random() > JUMP_CHANCE or len(tree) == len(others) else room // 2
        window += tree[:size]
        room -= len(tree[:size]) + 1
        used = set(tree)
        others = [each for each in others if each not in used]
        if room < 2 or not others:
            return window
        start = rng.choice(others)


def _outwards(start: Transfer, links: dict[int, Transfers], rng: random.Random) -> Transfers:
    """The transfers of one tree, in a random order in which each touches an earlier one."""
    order, edge, reached = [], [start], set()
    while edge:
        order.append(transfer := edge.pop(rng.randrange(len(edge))))
        for member in (transfer.payer, transfer.payee):
            if member not in reached:
                reached.add(member)
                edge += [each for each in links[member] if each is not transfer]
    return order


def _solved(
    plan: Transfers, window: Transfers, allowed: dict[int, int], deadline: Deadline
) -> Transfers | None:
    """The plan with the window at its best, or None if that needs more transfers than it has."""
    inside = set(window)
    kept = [transfer for transfer in plan if transfer not in inside]
    elsewhere = measures.payments(kept)
    spare = {each.payer: allowed[each.payer] - elsewhere[each.payer] for each in window}
    found = trees.best_plan(cleared(window), spare, deadline) if all(spare.values()) else None
    return kept + found if found and len(found) <= len(window) else None
