"""Asking before a change gives someone who has left something to pay or to receive."""

import hashlib

from bot.basics.i18n import _
from bot.conversation.decisions import Decisions
from bot.conversation.questions import Option, Question, cancel
from bot.frontend.request import Request
from bot.operations import leavers
from bot.wording import leaving
from bot.wording.layout import lines


async def check(request: Request) -> None:
    """Call it once the change is made on the working copy, and before that is saved.

    The Confirm button holds a mark of what was shown. If the change would do anything else by
    the time it is pressed, the marks differ, and the question is asked again.
    """
    group, confirmed = request.group, request.decisions.leavers
    difference = leavers.difference(request.before.ledger, group.ledger, request.leavers)
    effect = leaving.difference(group, difference)
    if not effect and not (confirmed and group.unsaved):
        return
    undone = await request.history.among([n for each in group.unsaved for n in each.reverses])
    text = lines(*leaving.pending(group, [each.entry for each in undone]), *effect, "")
    mark = _mark(text, [each.entry.number for each in undone])
    if confirmed != mark:
        again = _("Things have changed since I asked.") if confirmed else None
        raise Question(
            lines(again, text), [Option(_("Confirm"), Decisions(leavers=mark)), cancel()]
        )
    request.hints[:0] = effect


def _mark(text: str, versions: list[int]) -> str:
    return hashlib.sha256(ascii((str(text), versions)).encode()).hexdigest()[:8]
