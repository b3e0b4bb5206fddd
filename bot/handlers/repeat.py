"""/remind and /repeat."""

from bot.errors import Misread
from bot.groups.records import REMINDERS
from bot.handlers.undo import pointed_at
from bot.i18n import _
from bot.operations import rules, scheduling
from bot.replies import Reply
from bot.request import Request
from bot.wording import balances, schedules
from core.recurrence import Period


async def remind(request: Request) -> Reply:
    group, keyword = request.group, request.line.take_keyword("off", *Period)
    request.line.finish()
    if keyword == "off":
        scheduling.set_reminders(request.actor, None, request.thread_id)
        return Reply(_("Reminders are off."))
    if keyword:
        scheduling.set_reminders(request.actor, Period(keyword), request.thread_id)
        when = schedules.timing(group, group.schedules[REMINDERS])
        return Reply(_("I will remind those who owe {when}.", when=when))
    if scheduling.remind(group, request.services.clock()):
        return balances.reminder(group, group.ledger.debts())
    if group.ledger.debts():
        return Reply(_("I have sent a reminder today already, and once a day is the limit."))
    return Reply(_("All square: nobody owes anything."))


async def repeat(request: Request) -> Reply:
    if not request.line.words:
        return await _listing(request)
    keyword = request.line.take_keyword("off", *Period)
    if keyword is None:
        raise Misread(_("How often: daily, weekly, monthly or yearly?"))
    number = await _meant(request)
    if keyword == "off":
        return await _stop(request, number)
    entry = await scheduling.repeat(request.actor, number, Period(keyword), request.thread_id)
    return schedules.repeating(request.group, {entry.first_version: entry})


async def stop(request: Request, key: int) -> Reply:
    stored = await request.history.current(key)
    reply = await _stop(request, stored.entry.number if stored else key)
    return Reply(reply.text, edit=await _listing(request))


async def _stop(request: Request, number: int) -> Reply:
    entry = await scheduling.stop(request.actor, number)
    return Reply(_("#{number} no longer repeats.", number=entry.number))


async def _meant(request: Request) -> int:
    numbers = await pointed_at(request)
    if not numbers and (latest := await request.history.latest_by(rules.member(request.actor))):
        numbers = [latest.entry.number]
    if len(numbers) != 1:
        raise Misread(_("Reply to the entry, or give its number."))
    return numbers[0]


async def _listing(request: Request) -> Reply:
    keys = sorted(scheduling.repeating(request.group))
    found = await request.history.all_current(keys)
    return schedules.repeating(
        request.group, {each.entry.first_version: each.entry for each in found}
    )
