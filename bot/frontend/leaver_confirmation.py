"""Asking before a change gives someone who has left something to pay or to receive."""

import hashlib
from collections.abc import Awaitable, Callable
from typing import TypeVar

from bot.basics.errors import Question, Refusal
from bot.basics.i18n import _
from bot.frontend.request import Request
from bot.operations import leavers
from bot.wording import leaving
from bot.wording.layout import lines

LEAVERS = "leavers"  # the key of the answer

_Outcome = TypeVar("_Outcome")


async def with_leavers(request: Request, change: Callable[[], Awaitable[_Outcome]]) -> _Outcome:
    """The answer names what was shown. If the change would now do anything else, ask again."""
    group, answer = request.group, request.command.answers.get(LEAVERS)
    if answer == "no":
        raise Refusal(_("Cancelled."))
    outcome, difference = await leavers.including(request.actor, change)
    effect = leaving.difference(group, difference)
    if not effect and answer is None:
        return outcome
    undone = await request.history.among([n for each in group.unsaved for n in each.reverses])
    text = lines(*leaving.pending(group, [each.entry for each in undone]), *effect, "")
    mark = _mark(text, [each.entry.number for each in undone])
    if answer != mark:
        again = _("Things have changed since I asked.") if answer else None
        raise Question(lines(again, text), LEAVERS, {mark: _("Confirm"), "no": _("Cancel")})
    request.hints += effect
    return outcome


def _mark(text: str, versions: list[int]) -> str:
    return hashlib.sha256(ascii((str(text), versions)).encode()).hexdigest()[:8]
