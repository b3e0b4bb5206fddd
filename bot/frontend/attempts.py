"""The way that every change takes, from a command, a button or the app.

What must happen to any change happens here, so that no handler or view has to remember it.
"""

from collections.abc import Awaitable, Callable
from dataclasses import replace

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.frontend import guest_claim, leaver_confirmation
from bot.frontend.request import Request
from bot.operations import enrolling, latecomers
from bot.wording import notices, people, refusals
from bot.wording.layout import lines


async def attempt(request: Request, change: Callable[[], Awaitable[Reply]]) -> Reply:
    """Run it on a copy of the group. If it raises a `Refusal`, nothing that it did remains."""
    if request.decisions.cancelled:
        raise Refusal(_("Cancelled."))
    request.group = request.before.copy()
    try:
        with refusals.worded(request.group):
            with guest_claim.around(request):
                reply = await change()
            await leaver_confirmation.check(request)
            enrolling.check_size(request.group)
        return await _completed(request, reply)
    except BaseException:
        request.group = request.before
        raise


async def _completed(request: Request, reply: Reply) -> Reply:
    """With all else that has happened on the way, such as someone joining."""
    before, group = request.before, request.group
    reply = await _with_missed_bills(request, notices.added(reply, before, group, request.hints))
    return replace(reply, is_news=group != before)


async def _with_missed_bills(request: Request, reply: Reply) -> Reply:
    """Offer newcomers the recent bills. Under a reply that has buttons, that is one more button."""
    before, group, up_to = request.before, request.group, request.before.ledger.size
    members = range(len(before.members) + 1, len(group.members) + 1)
    if not (members and up_to) or group.imports.keys() - before.imports.keys():
        return reply
    if not (bills := await latecomers.missed(request.actor, members, up_to)):
        return reply
    if any(reply.buttons):
        return replace(
            reply, buttons=[*reply.buttons, [people.missed_button(group, members, up_to)]]
        )
    offer = people.missed(group, members, bills, up_to)
    return replace(reply, text=lines(reply.text or None, offer.text), buttons=offer.buttons)
