"""Offering newcomers the bills that were for everyone."""

from dataclasses import replace

from bot.conversation.replies import Reply
from bot.handlers.request import ChatRequest
from bot.operations import latecomers
from bot.wording import people
from bot.wording.refusals import outdated


async def show(request: ChatRequest, first: int, count: int, up_to: int) -> Reply:
    members = _members(request, first, count)
    if not (bills := await latecomers.missed(request.actor, members, up_to)):
        raise outdated()
    return people.missed(request.group, members, bills, up_to)


async def share(request: ChatRequest, first: int, count: int, up_to: int, number: int) -> Reply:
    """The one bill of this number, or with 0 all of them."""
    group, members = request.group, _members(request, first, count)
    bills = await latecomers.missed(request.actor, members, up_to)
    chosen = [each for each in bills if number in (0, each.first_version)]
    done = people.caught_up(group, members, await latecomers.share(request.actor, members, chosen))
    if not (rest := [each for each in bills if each not in chosen]):
        return replace(done, spends_buttons=True)
    return replace(done, edit=people.missed(group, members, rest, up_to))


def _members(request: ChatRequest, first: int, count: int) -> range:
    if not 0 < first < first + count <= len(request.group.members) + 1:
        raise outdated()
    return range(first, first + count)
