"""Changes that involve someone who has left. They stay gone, and their difference becomes due.

Say that Eve had half of a €60 bill and left, with €30 due to Ann. If the bill turns out to be €80,
Eve is brought back, the bill is corrected, and she leaves again with €40 due.
"""

from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import Transfer, actions, dues
from core.ledger import HasLeftError, Ledger

MAX_LEAVERS = 20  # in one change; each costs another try

_Arguments = ParamSpec("_Arguments")
_Outcome = TypeVar("_Outcome")
_Operation = Callable[Concatenate[Actor, _Arguments], Awaitable[_Outcome]]


@dataclass(frozen=True)
class Difference:
    """What a change has done to the due payments. If it has any, ask before saving."""

    leavers: Sequence[int]
    dues: Sequence[tuple[str, Transfer, int]]  # a currency, what is due now, and how much was


def included(operation: _Operation[_Arguments, _Outcome]) -> _Operation[_Arguments, _Outcome]:
    """For an operation that may involve someone who has left, such as an edit of their old bill.

    They come back for as long as it runs, and are then listed in `Actor.leavers`, so that the
    front end can ask for a confirmation.
    """

    @wraps(operation)
    async def run(actor: Actor, /, *more: _Arguments.args, **named: _Arguments.kwargs) -> _Outcome:
        if actor.leavers is None:
            return await operation(actor, *more, **named)
        inner = replace(actor, leavers=None)  # so that a nested operation just runs
        outcome, leavers = await _with_them_back(inner, lambda: operation(inner, *more, **named))
        actor.leavers.extend(each for each in leavers if each not in actor.leavers)
        return outcome

    return run


def difference(before: Ledger, after: Ledger, leavers: Sequence[int]) -> Difference:
    if not leavers:
        return Difference((), ())
    old, new = _by_pair(replace(before, heirs=after.heirs)), _by_pair(after)
    changed = [key for key in old | new if old[key] != new[key]]
    return Difference(
        leavers, [(key[0], Transfer(*key[1:], new[key]), old[key]) for key in changed]
    )


async def _with_them_back(
    actor: Actor, change: Callable[[], Awaitable[_Outcome]]
) -> tuple[_Outcome, list[int]]:
    """Each try that finds a leaver in its way starts again, with that one back too."""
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
    if still := [member for member in back if member not in group.ledger.left]:
        group.record(dues.leaving_again(before.ledger, group.ledger, still))
    return outcome, still


def _by_pair(ledger: Ledger) -> Counter[tuple[str, int, int]]:
    totals = Counter[tuple[str, int, int]]()
    for due, payment in ledger.open_dues().items():
        totals[due.currency, payment.payer, payment.payee] += payment.amount
    return totals


def _in_the_way(error: HasLeftError | Denied) -> int | None:
    if isinstance(error, HasLeftError):
        return error.member
    return int(str(error.facts["name"])) if error.reason is Reason.LEFT_SINCE else None
