"""Improve a rounding of many balances, by solving a few of its groups at a time exactly."""

import contextlib
import random

from core.plan import Balances
from core.rounding import table
from core.rounding.groups import Rounded, among, together
from core.solver.deadline import Deadline
from core.solver.goals import OutOfTimeError

WINDOW_MEMBERS = 12
PATIENCE = 20  # windows in a row that give no further group


def improved(
    groups: list[Rounded], balances: Balances, step: int, deadline: Deadline
) -> list[Rounded]:
    """More groups, or as many with remainders that are no larger."""
    rng, idle = random.Random(0), 0
    with contextlib.suppress(OutOfTimeError):
        while idle < PATIENCE:
            window, kept = _window(groups, rng)
            solved = table.best_groups(among(together(window), balances), step, deadline)
            groups = kept + solved
            idle = 0 if len(solved) > len(window) else idle + 1
    return _in_order(groups, balances)


def _window(groups: list[Rounded], rng: random.Random) -> tuple[list[Rounded], list[Rounded]]:
    """Some groups that fit a table together, and the others. Large ones are likeliest to split."""
    window, kept, room = [], [], WINDOW_MEMBERS
    for group in sorted(groups, key=lambda group: rng.random() / len(group)):
        if len(group) <= room:
            window.append(group)
            room -= len(group)
        else:
            kept.append(group)
    return window, kept


def _in_order(groups: list[Rounded], balances: Balances) -> list[Rounded]:
    """Swap members so that no larger balance is rounded to less, which only shrinks remainders."""
    rounded = together(groups)
    places = sorted(rounded, key=rounded.__getitem__)
    holder = dict(zip(places, sorted(balances, key=balances.__getitem__), strict=True))
    return [{holder[member]: steps for member, steps in group.items()} for group in groups]
