"""/balance, /history and /why."""

from bot.grammar import people
from bot.operations import rules
from bot.replies import Reply
from bot.request import Request
from bot.wording import balances, entries, statements
from bot.wording.layout import Page, lines
from core import statement

HISTORY_PAGE_SIZE = 10


async def balance(request: Request) -> Reply:
    request.actor.member()  # so that a guest's owner sees their own name
    if request.line.words and (member := people.take_person(request.line)):
        return Reply(lines(*balances.position(request.group, member)))
    return Reply(balances.overview(request.group))


async def history(request: Request) -> Reply:
    page = request.line.take_count() or 1
    request.line.finish()
    return await _history(request, page)


async def turn_history(request: Request, page: int) -> Reply:
    return Reply(edit=await _history(request, page))


async def why(request: Request) -> Reply:
    return await _why(request, people.take_person(request.line) or rules.member(request.actor), 1)


async def turn_why(request: Request, member: int, page: int) -> Reply:
    return Reply(edit=await _why(request, request.existing(member), page))


async def _history(request: Request, number: int) -> Reply:
    size = request.group.ledger.size
    page = Page(number, size, HISTORY_PAGE_SIZE)
    stored = await request.history.between(size - page.stop + 1, size - page.start)
    return entries.history(request.group, page, stored)


async def _why(request: Request, member: int, page: int) -> Reply:
    group, standing = request.group, await request.history.standing()
    found = statement.statements(standing, lambda account: group.ledger.owner(account) == member)
    plans = await request.services.solver.plans(group)
    return statements.why(group, member, found, {e.number: e for e in standing}, plans, page)
