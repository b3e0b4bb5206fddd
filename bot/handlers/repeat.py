"""/remind and /repeat."""

from dataclasses import replace

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.conversation.command import Word
from bot.conversation.replies import Reply
from bot.conversation.trace import LaterEdited
from bot.grammar.values.repeat import check_rest, take_rhythm
from bot.handlers import entry_reference
from bot.handlers.request import ChatRequest
from bot.operations import rules, scheduling
from bot.wording import balances, plans, schedules
from bot.wording.money import day
from core.recurrence import Period


async def remind(request: ChatRequest) -> Reply:
    group, keyword = request.group, request.line.take_keyword("off", *Period)
    request.line.finish()
    if keyword:
        period = None if keyword == "off" else Period(keyword)
        scheduling.set_reminders(request.actor, period, request.thread_id)
        return Reply(schedules.reminders(group))
    if scheduling.remind(group, request.services.clock()):
        return balances.reminder(group)
    if group.debts():
        return Reply(_("I have sent a reminder today already, and once a day is the limit."))
    return Reply(plans.nothing_to_pay(group))


async def repeat(request: ChatRequest) -> Reply:
    if not request.line.words:
        return await _listing(request)
    if request.line.take_keyword("off"):
        running = list(scheduling.repeating(request.group))
        if request.line.words or request.command.replied or not running:
            return await _stop(request, await _meant(request))
        return await (_listing(request) if running[1:] else _stop(request, running[0]))
    rhythm = take_rhythm(request.line)
    check_rest(request.line)
    entry = await scheduling.repeat(request.actor, await _meant(request), rhythm, request.thread_id)
    return schedules.repeating(request.group, [entry])


async def edit_later(
    request: ChatRequest, number: int, words: tuple[Word, ...], since: str
) -> Reply:
    """`/edit 1 120 from now on`."""
    assert request.trace is not None
    group, entry = request.group, await scheduling.changeable(request.actor, number)
    base = scheduling.later_repeats(group, entry)
    if not words:
        raise Misread(_("Say what changes, as in <code>/edit 1 120 from now on</code>."))
    schedule = group.schedules[entry.first_version]
    if since == "next_month" and schedule.day.replace(day=1) == group.today.replace(day=1):
        cause = _("The next repeat is on {day}.", day=day(schedule.day))
        request.line.ask("since", cause, {"next": _("Change it from then on")})
    command = replace(request.command, words=words, replied=None)
    (draft,) = (await request.sole_reading(command, [base])).drafts
    scheduling.change_later_repeats(request.actor, entry, draft)
    after = scheduling.later_repeats(group, entry)
    later = LaterEdited(entry.first_version, base, after, group.ledger.size)
    request.trace = replace(request.trace, later=later)
    return schedules.repeating(group, [entry])


async def take_back(request: ChatRequest, later: LaterEdited) -> Reply | None:
    """None if the repeats have changed or stopped since."""
    if later.entry not in scheduling.repeating(request.group):
        return None
    entry = await scheduling.changeable(request.actor, later.entry)
    if scheduling.later_repeats(request.group, entry) != later.after:
        return None
    scheduling.change_later_repeats(request.actor, entry, later.before)
    reply = schedules.repeating(request.group, [entry])
    return replace(reply, text=_("Changed back: {entry}", entry=reply.text))


async def resume(request: ChatRequest, key: int) -> Reply:
    entry = await scheduling.resume(request.actor, key)
    return replace(schedules.repeating(request.group, [entry]), spends_buttons=True)


async def offer_swaps(request: ChatRequest, key: int, old: int) -> Reply:
    return schedules.swaps(request.group, await scheduling.held_up(request.actor, key, old), old)


async def swap(request: ChatRequest, key: int, old: int, new: int) -> Reply:
    entry = await scheduling.swap(request.actor, key, old, request.existing(new) if new else None)
    return Reply(edit=schedules.repeating(request.group, [entry]))


async def stop(request: ChatRequest, key: int) -> Reply:
    reply = await _stop(request, key)
    return Reply(reply.text, edit=await _listing(request))


async def _stop(request: ChatRequest, number: int) -> Reply:
    entry = await scheduling.stop(request.actor, number)
    return Reply(_("#{number} no longer repeats.", number=entry.first_version))


async def _meant(request: ChatRequest) -> int:
    numbers = await entry_reference.pointed_at(request)
    if not numbers:
        return await entry_reference.latest_to_repeat(request, rules.member(request.actor))
    if len(numbers) != 1:
        raise Misread(_("Reply to the entry, or give its number."))
    return numbers[0]


async def _listing(request: ChatRequest) -> Reply:
    return schedules.repeating(request.group, await scheduling.templates(request.actor))
