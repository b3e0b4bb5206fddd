"""Rounding a file's exact shares so that every row sums to zero and every balance matches."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import cast

from bot.files.source import Row
from core import splits
from core.splits import Exact


def rounded(
    rows: Sequence[Row], ids: Mapping[str, int], drifts: Mapping[str, Counter[int]]
) -> list[dict[int, int]]:
    """For each row, the change to each member's balance in whole minor units.

    `drifts` is, by currency, what rounding has left over from the rows that are already recorded.
    """
    exact = [{ids[name]: change for name, change in row.changes.items()} for row in rows]
    whole: list[dict[int, int]] = [{} for _ in rows]
    places = defaultdict(list)
    for place, row in enumerate(rows):
        places[row.currency].append(place)
    for currency, own in places.items():
        done = _one_currency([exact[i] for i in own], Counter(drifts.get(currency, {})))
        for place, changes in zip(own, done, strict=True):
            whole[place] = changes
    return whole


def _one_currency(exact: list[dict[int, Exact]], drift: Counter[int]) -> list[dict[int, int]]:
    """The other apps round only the final balance, so that is what must come out the same."""
    whole = []
    for changes in exact:
        if all(type(change) is int for change in changes.values()):
            whole.append(cast(dict[int, int], changes))  # as most rows of most files are
            continue
        whole.append(splits.round_fairly(changes, drift))
        for member, change in changes.items():
            drift[member] += splits.gain(change, whole[-1][member])
    owed = splits.round_fairly({m: Fraction(x, splits.DRIFT_SCALE) for m, x in drift.items()}, {})
    for changes, rounded_changes in zip(reversed(exact), reversed(whole), strict=True):
        if not any(owed.values()):
            break
        _pass_units(changes, rounded_changes, owed)
    return whole


def _pass_units(exact: Mapping[int, Exact], whole: dict[int, int], owed: dict[int, int]) -> None:
    """Round the other way for a pair of whom one has a unit too few and the other one too many."""
    up = [member for member in exact if owed.get(member, 0) > 0 and whole[member] < exact[member]]
    down = [member for member in exact if owed.get(member, 0) < 0 and whole[member] > exact[member]]
    for pair in zip(up, down, strict=False):
        for member, unit in zip(pair, (1, -1), strict=True):
            whole[member] += unit
            owed[member] -= unit
