"""Rounding balances so that the pairs of an earlier plan can still clear them."""

from collections import defaultdict
from collections.abc import Iterable

from core.plan import Balances, Transfer, cleared

_Range = tuple[int, int]  # the least and the most, in steps


def rounded_along(transfers: Iterable[Transfer], balances: Balances, step: int) -> Balances | None:
    """Each balance at the multiple just above or below it, with amounts as near to these as can be.

    A plan has no cycles. So what a branch can pay or take is a range, worked out from the leaves
    inwards, and the amounts are then chosen from the roots outwards.
    """
    transfers = list(transfers)
    spans: dict[int, _Range] = defaultdict(lambda: (0, 0))
    spans |= {member: (x // step, -(-x // step)) for member, x in balances.items()}
    branches = []
    for leaf, parent, transfer in _leaves_first(transfers):
        low, high = spans[leaf]
        takes = (max(low, 0), high) if leaf == transfer.payee else (low, min(high, 0))
        if takes[0] > takes[1]:
            return None
        branches.append((leaf, parent, transfer, takes, spans[parent]))
        spans[parent] = spans[parent][0] + takes[0], spans[parent][1] + takes[1]
    roots = spans.keys() - {leaf for leaf, *_ in branches}
    if not all(spans[root][0] <= 0 <= spans[root][1] for root in roots):
        return None
    taken, fitted = (
        defaultdict[int, int](int),
        [],
    )  # by each branch, less what has been chosen of it
    for leaf, parent, transfer, takes, others in reversed(branches):
        sign = 1 if leaf == transfer.payee else -1
        low, high = (
            max(takes[0], taken[parent] - others[1]),
            min(takes[1], taken[parent] - others[0]),
        )
        taken[leaf] = min(max(sign * transfer.amount // step, low), high)
        taken[parent] -= taken[leaf]
        fitted.append(Transfer(transfer.payer, transfer.payee, sign * taken[leaf] * step))
    return cleared(fitted)


def _leaves_first(transfers: list[Transfer]) -> Iterable[tuple[int, int, Transfer]]:
    """Each transfer, after the member who has no other one left and their partner in it."""
    own = defaultdict(set)
    for each in transfers:
        own[each.payer].add(each)
        own[each.payee].add(each)
    leaves = [member for member, left in own.items() if len(left) == 1]
    for leaf in leaves:
        if own[leaf]:
            transfer = own[leaf].pop()
            parent = transfer.payer if leaf == transfer.payee else transfer.payee
            own[parent].remove(transfer)
            leaves += [parent] if len(own[parent]) == 1 else []
            yield leaf, parent, transfer
