"""Changes that involve someone who has left. They stay gone, and their difference becomes due."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import TypeVar

from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions, dues
from core.entries import Entry
from core.ledger import HasLeftError

MAX_LEAVERS = 20  # in one change; each costs another try

_Outcome = TypeVar("_Outcome")


async def including(
    actor: Actor, change: Callable[[], Awaitable[_Outcome]]
) -> tuple[_Outcome, Entry | None]:
    """Also returns the entry that settles their difference. If it has `dues`, ask before saving.

    Whoever is in the way is brought back for the length of the change.
    """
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
    return outcome, group.record(
        dues.leaving_again(before.ledger, group.ledger, still)
    ) if still else None


def _in_the_way(error: HasLeftError | Denied) -> int | None:
    if isinstance(error, HasLeftError):
        return error.member
    return int(str(error.facts["name"])) if error.reason is Reason.LEFT_SINCE else None
