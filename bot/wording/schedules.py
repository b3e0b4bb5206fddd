"""Saying what repeats, and when."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from markupsafe import Markup

from bot.groups.group import Group
from bot.groups.records import Schedule
from bot.i18n import N_, _
from bot.operations.scheduling import Run
from bot.replies import Action, Press, Reply
from bot.wording import balances, entries
from bot.wording.layout import lines, rows
from bot.wording.money import day
from bot.wording.refusals import obstacle
from core import recurrence
from core.entries import Entry
from core.recurrence import Period

_PERIODS = {
    Period.DAILY: N_("every day"),
    Period.WEEKLY: N_("every week"),
    Period.MONTHLY: N_("every month"),
    Period.YEARLY: N_("every year"),
}
_KEYWORDS = dict(zip(Period, (N_("daily"), N_("weekly"), N_("monthly"), N_("yearly")), strict=True))


def timing(group: Group, schedule: Schedule) -> Markup:
    period = _(_PERIODS[schedule.period])
    if schedule.paused:
        return _("{period}, paused", period=period)
    return _(
        "{period}, next on {day} at {time} ({zone})",
        period=period,
        day=day(recurrence.occurrence(schedule.start, schedule.period, schedule.count)),
        time=recurrence.TIME_OF_DAY.strftime("%H:%M"),
        zone=group.preferences.zone,
    )


def repeating(group: Group, templates: Mapping[int, Entry]) -> Reply:
    if not templates:
        return Reply(_("Nothing repeats. Reply <code>/repeat monthly</code> to an entry."))
    text, buttons = [], []
    for key, entry in templates.items():
        when = timing(group, group.schedules[key])
        text += [entries.headline(group, entry, 40), _("Repeats {when}.", when=when)]
        buttons.append(Press(_("Stop #{number}", number=entry.number), Action.STOP, (key,)))
    return Reply(lines(*text), rows(buttons, 3), entries=() if text[2:] else tuple(templates))


def ran(group: Group, run: Run) -> list[Reply]:
    if run.template is None:
        return [balances.reminder(group, group.ledger.debts())]
    replies = [_booked(group, run.template, run.booked)] if run.booked else []
    if run.obstacle:
        replies.append(_paused(group, run.schedule, run.template, obstacle(group, run.obstacle)))
    return replies


def _booked(group: Group, template: Entry, made: Sequence[Entry]) -> Reply:
    origin = _("This repeats #{number}; /repeat can stop it.", number=template.number)
    if len(made) == 1:
        reply = entries.recorded(group, made[0])
        return replace(reply, text=lines(reply.text, origin), buttons=reply.buttons[-1:])
    dated = (Markup("{} ({})").format(entries.headline(group, e), day(e.day)) for e in made)
    return Reply(lines(*dated, *entries.effects(group, made[-1]), origin))


def _paused(group: Group, schedule: Schedule, template: Entry, cause: Markup) -> Reply:
    resume = f"/repeat {_(_KEYWORDS[schedule.period])} {template.number}"
    return Reply(
        lines(
            _("I have paused the repeats of {entry}", entry=entries.headline(group, template)),
            cause,
            _("<code>{command}</code> starts them again.", command=resume),
        )
    )
