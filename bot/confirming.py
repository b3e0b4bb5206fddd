"""Asking before a change gives someone who has left something to pay or to receive."""

from collections.abc import Awaitable, Callable
from typing import TypeVar

from bot.errors import Question, Refusal
from bot.i18n import _
from bot.operations import leavers
from bot.request import Request
from bot.wording import reports
from bot.wording.layout import lines

LEAVERS = "leavers"  # the key of the answer

_Outcome = TypeVar("_Outcome")


async def with_leavers(request: Request, change: Callable[[], Awaitable[_Outcome]]) -> _Outcome:
    answer = request.command.answers.get(LEAVERS)
    if answer == "no":
        raise Refusal(_("Cancelled."))
    outcome, settled = await leavers.including(request.actor, change)
    if settled and settled.dues:
        text = reports.difference(request.group, settled)
        if answer is None:
            raise Question(lines(*text, ""), LEAVERS, {"yes": _("Confirm"), "no": _("Cancel")})
        request.hints += text
    return outcome
