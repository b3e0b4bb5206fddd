"""Changes that involve someone who has left. They stay gone, and their difference becomes due."""

from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import Transfer, actions, dues
from core.ledger import HasLeftError, Ledger

MAX_LEAVERS = 20  # in one change; each costs another try

_Outcome = TypeVar("_Outcome")


@dataclass(frozen=True)
class Difference:
    """What a change has done to the due payments. If it has any, ask before saving."""

    leavers: Sequence[int]
    dues: Sequence[tuple[str, Transfer, int]]  # a currency, what is due now, and how much was


async def including(
    actor: Actor, change: Callable[[], Awaitable[_Outcome]]
) -> tuple[_Outcome, Difference]:
    """Whoever is in the way is brought back for the length of the change."""
    group, before, back = actor.group, actor.group.copy(), list[int]()
    while True:
        try:
            outcome = await change()
        except (HasLeftError, Denied) as error:
            member = _in_the_way(error)
            if member not in before.ledger.left.keys() - back or len(back) >= MAX_LEAVERS:
                raise
            assert member is not None
            back.append(member)
            group.become(before.copy())
            for each in back:
                group.record(replace(actions.comeback(each), aside=True))
        else:
            break
    still = [member for member in back if member not in group.ledger.left]
    if not still:
        return outcome, Difference((), ())
    group.record(dues.leaving_again(before.ledger, group.ledger, still))
    # A change to a payment, or to a conversion, has moved due payments on its way.
    old, new = _by_pair(replace(before.ledger, heirs=group.ledger.heirs)), _by_pair(group.ledger)
    changed = [key for key in old | new if old[key] != new[key]]
    return outcome, Difference(
        still, [(key[0], Transfer(*key[1:], new[key]), old[key]) for key in changed]
    )


def _by_pair(ledger: Ledger) -> Counter[tuple[str, int, int]]:
    totals = Counter[tuple[str, int, int]]()
    for due, payment in ledger.open_dues().items():
        totals[due.currency, payment.payer, payment.payee] += payment.amount
    return totals


def _in_the_way(error: HasLeftError | Denied) -> int | None:
    if isinstance(error, HasLeftError):
        return error.member
    return int(str(error.facts["name"])) if error.reason is Reason.LEFT_SINCE else None
