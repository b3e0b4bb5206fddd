"""/balance, /history and /why."""

import re
from dataclasses import replace

from bot.basics.i18n import _
from bot.conversation.replies import Action, Open, Reply
from bot.conversation.search import Filter, Span
from bot.grammar.commands import filters
from bot.grammar.engine.line import Line
from bot.grammar.values import people
from bot.handlers import editing
from bot.handlers.request import ChatRequest
from bot.operations import estimates, queries, rules
from bot.operations.queries import PAGE_SIZE
from bot.wording import balances, lists, statements
from bot.wording.layout import Page, lines
from bot.wording.refusals import outdated


async def balance(request: ChatRequest) -> Reply:
    group = request.group
    if request.line.words and (member := people.take_person(request.line)):
        members, text = [member], lines(*balances.position(group, member))
    else:
        members = [each.id for each in group.listed()]
        text = await request.computed(balances.overview, group)
    request.mention_unread()
    worth = await estimates.known_rates(request.actor)
    return Reply(lines(text, *balances.roughly(group, members, worth)), [[Open(_("Open the app"))]])


async def history(request: ChatRequest) -> Reply:
    assert request.trace is not None
    line, text = request.line, request.command.text
    if re.fullmatch(r"[#№] ?\d{1,12}", text):
        return await editing.open_entry(request, line.take_count() or 0)
    if re.fullmatch(r"\d{0,12}", text) and await _is_page(request, int(text or 1)):
        return await _page(request, line.take_count() or 1)
    if len(line.words) == 1 and line.take_keyword("all"):
        return await _log(request, 1)
    fitting = await _fitting(request)
    request.trace = replace(request.trace, search=fitting)
    return await _search(request, fitting, request.command.message_id, 1)


async def turn_history(request: ChatRequest, page: int) -> Reply:
    return Reply(edit=await _page(request, page))


async def turn_log(request: ChatRequest, page: int) -> Reply:
    return Reply(edit=await _log(request, page))


async def turn_search(request: ChatRequest, message_id: int, page: int) -> Reply:
    trace = await request.trace_of(message_id)
    if trace is None or trace.search is None:
        raise outdated()
    return Reply(edit=await _search(request, trace.search, message_id, page))


async def why(request: ChatRequest) -> Reply:
    member = people.take_person(request.line) or rules.member(request.actor)
    request.mention_unread()
    return await _why(request, member, 1)


async def turn_why(request: ChatRequest, member: int, page: int) -> Reply:
    return Reply(edit=await _why(request, request.existing(member), page))


async def _fitting(request: ChatRequest) -> Filter:
    """What to search for. If no entry of May fits `May rent`, then May is a word of the note."""
    dated = filters.history(request.line)
    if dated.span == Span() or (await queries.search(request.actor, dated, 1)).tally.count:
        return dated
    return filters.history(Line(request.group, request.command), has_dates=False)


async def _is_page(request: ChatRequest, number: int) -> bool:
    """Whether `/history 20` means a page. Past the last page it is a year, or an entry's amount."""
    if number <= 1:
        return True
    everything = await queries.search(request.actor, Filter(), 1)
    if (number - 1) * PAGE_SIZE < everything.tally.count:
        return True
    fitting = filters.history(Line(request.group, request.command))
    return bool(fitting.wanted) and not (await queries.search(request.actor, fitting, 1)).entries


async def _page(request: ChatRequest, number: int) -> Reply:
    found = await queries.search(request.actor, Filter(), number)
    page = Page(number, found.tally.count, PAGE_SIZE)
    return lists.found(request.group, page, found.entries, None, page.buttons(Action.HISTORY))


async def _search(request: ChatRequest, fitting: Filter, message_id: int, number: int) -> Reply:
    found = await queries.search(request.actor, fitting, number)
    page = Page(number, found.tally.count, PAGE_SIZE)
    if not found.entries:
        hint = _(
            "Try a word of the note, @bob, #food, november, last week or 3 Nov after /history."
        )
        request.hints.append(hint)
    turns = page.buttons(Action.SEARCH, message_id)
    return lists.found(request.group, page, found.entries, found.tally, turns)


async def _log(request: ChatRequest, number: int) -> Reply:
    size = request.group.ledger.size
    page = Page(number, size, PAGE_SIZE)
    stored = await request.history.between(size - page.stop + 1, size - page.start)
    return lists.log(request.group, page, stored)


async def _why(request: ChatRequest, member: int, number: int) -> Reply:
    found = await queries.explanation(request.actor, member, number)
    page = Page(number, found.count, PAGE_SIZE)
    return await request.computed(statements.why, request.group, found, page)
