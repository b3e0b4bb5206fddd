"""Finding entries, opening one, and taking it back."""

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.basics.people import Person
from bot.conversation.questions import Question
from bot.conversation.replies import Reply
from bot.conversation.search import Filter
from bot.grammar.commands import fields, filters
from bot.grammar.values import calendar
from bot.groups.group import Group
from bot.operations import offers, queries, scheduling, undoing
from bot.operations.queries import PAGE_SIZE, Found
from bot.storage import searching, terms
from bot.storage.searching import Tally
from bot.web.visits import Done, Screen, Visit
from bot.wording import reports, schedules, undos
from bot.wording.layout import Page
from bot.wording.refusals import outdated

MAX_QUERY = 200


async def found(visit: Visit) -> Screen:
    number = visit.number("page", 1)
    try:
        result = await queries.search(visit.actor, await _filter(visit), number)
    except (Question, Misread):  # it names nobody, or has no word in it
        result = Found(Tally(), [])
    asked = {name: visit.text(name) for name in ("q", "member", "tag", "month")}
    return Screen(
        "history",
        {
            "asked": asked,
            "found": result,
            "page": Page(number, result.tally.count, PAGE_SIZE),
            "months": await queries.months(visit.actor),
            "tags": await queries.tags(visit.actor),
        },
    )


async def entry(visit: Visit) -> Screen:
    stored, versions = await queries.opened(visit.actor, visit.number("number"))
    schedule = scheduling.repeating(visit.group).get(
        stored.entry.repeats or stored.entry.first_version
    )
    return Screen(
        "entry",
        {
            "entry": stored.entry,
            "undo": stored.reversed_by,
            "may": await offers.on_entry(visit.actor, stored),
            "versions": [reports.version(visit.group, *each, stored.entry) for each in versions],
            "timing": schedule and schedules.timing(visit.group, schedule),
        },
    )


async def undo(visit: Visit) -> Done:
    """The version that the page showed, and not one that someone has made since."""
    number = visit.number("number")
    current = await undoing.standing(visit.actor, number)
    if current.number != number:
        raise Refusal(_("Someone has changed this entry meanwhile."))
    if current.reverses:
        raise outdated()
    outcome = await undoing.undo(visit.actor, [number])
    return Done(undos.undone(visit.group, outcome), f"entries/{number}")


async def restore(visit: Visit) -> Done:
    stored = await visit.history.get(visit.number("number"))
    if not (stored and stored.entry.reverses):
        raise outdated()
    outcome = await undoing.restore(visit.actor, stored.entry)
    return Done(undos.restored(visit.group, outcome), f"entries/{outcome.entries[0].number}")


async def stop_repeating(visit: Visit) -> Done:
    number = visit.number("number")
    stopped = await scheduling.stop(visit.actor, number)
    return Done(
        Reply(_("#{number} no longer repeats.", number=stopped.first_version)), f"entries/{number}"
    )


async def _filter(visit: Visit) -> Filter:
    """The search box takes whatever /history does."""
    group, typed = visit.group, Filter()
    if text := visit.text("q")[:MAX_QUERY]:
        typed = await visit.read(_typed, group, visit.person, text)
    wanted = list(typed.wanted)
    wanted += [searching.of_member(group, visit.member())] if visit.text("member") else []
    wanted += [(terms.of_tag(visit.text("tag")[:MAX_QUERY]),)] if visit.text("tag") else []
    span = (
        calendar.span(visit.text("month")[:MAX_QUERY], group.today, "en")
        if visit.text("month")
        else None
    )
    return Filter(tuple(wanted), span or typed.span)


def _typed(group: Group, person: Person, text: str) -> Filter:
    return filters.history(fields.line_of(group, person, "history", text))
