"""Saying what repeats, and when."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup, escape

from bot.basics.i18n import N_, _, ngettext
from bot.conversation.replies import Action, Keyboard, Press, Reply
from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.groups.records import REMINDERS, Schedule
from bot.operations import scheduling
from bot.operations.scheduling import Run
from bot.wording import balances, entries, previews, reports
from bot.wording.layout import lines, rows
from bot.wording.money import day, full_day, money, zone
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
MAX_OFFERED = 30


def timing(group: Group, schedule: Schedule) -> Markup:
    period = _period(schedule)
    if schedule.until:
        period = _("{period} until {day}", period=period, day=day(schedule.until))
    if schedule.paused:
        return _("{period}, paused", period=period)
    return _(
        "{period}, next on {day} at {time} ({zone})",
        period=period,
        day=full_day(schedule.day),
        time=recurrence.TIME_OF_DAY.strftime("%H:%M"),
        zone=zone(group.preferences.zone),
    )


def periods() -> dict[Period, Markup]:
    return {period: _(text) for period, text in _PERIODS.items()}


def reminders(group: Group) -> Markup:
    if REMINDERS not in group.schedules:
        return _("Reminders are off.")
    return _("I will remind those who owe {when}.", when=timing(group, group.schedules[REMINDERS]))


def repeating(group: Group, templates: Sequence[Entry]) -> Reply:
    if not templates:
        return Reply(_("Nothing repeats. Reply <code>/repeat monthly</code> to an entry."))
    text, buttons = [], []
    for entry in templates:
        schedule = group.schedules[entry.first_version]
        text += [
            entries.headline(group, entry, 40),
            _("Repeats {when}.", when=timing(group, schedule)),
        ]
        later = scheduling.as_repeated(group, entry, replace(schedule, swaps=()))
        if (draft := Draft.of(later)) != (booked := Draft.of(entry)):
            text.append(_("From now on: {bill}", bill=previews.label(group, [draft], booked)))
        text += [_swapped(group, *each) for each in schedule.swaps]
        if (total := scheduling.as_repeated(group, entry, schedule).money) and total != later.money:
            text.append(_("Without their part, it comes to {amount}.", amount=money(group, total)))
        buttons.append(
            Press(_("Stop #{number}", number=schedule.entry), Action.STOP, (schedule.entry,))
        )
    about = () if templates[1:] else (templates[0].first_version,)
    return Reply(lines(*text), [*rows(buttons, 3), *_swap_buttons(group, templates)], entries=about)


def held_up(group: Group, reply: Reply, templates: Sequence[Entry]) -> Reply:
    """Adds the repeats that cannot go on as they are, now that someone has left."""
    stuck = [each for each in templates if scheduling.absent(group, each)]
    if not stuck:
        return reply
    text = lines(
        reply.text,
        _("These repeats will pause, unless you change who is in them:"),
        *(entries.headline(group, each, 40) for each in stuck),
    )
    return replace(reply, text=text, buttons=[*reply.buttons, *_swap_buttons(group, stuck)])


def swaps(group: Group, template: Entry, old: int) -> Reply:
    key, name = template.first_version, group.name(old)
    others = [
        Press(escape(group.name(each.id)), Action.SWAP, (key, old, each.id))
        for each in group.present()[-MAX_OFFERED:]
    ]
    nobody = [Press(_("Nobody"), Action.SWAP, (key, old, 0))] if template.bill else []
    return Reply(
        lines(
            entries.headline(group, template, 40),
            _(
                "Who takes the place of {name} in its repeats? Someone new must /join first.",
                name=name,
            ),
        ),
        [*rows(others, 3), [*nobody, Press(_("Stop #{number}", number=key), Action.STOP, (key,))]],
    )


def ran(group: Group, run: Run) -> list[Reply]:
    if run.template is None:
        return [balances.reminder(group)]
    replies = [_booked(group, run.schedule, run.booked)] if run.booked else []
    if run.obstacle:
        replies.append(_paused(group, run.schedule, run.template, obstacle(group, run.obstacle)))
    return replies


def _booked(group: Group, schedule: Schedule, made: Sequence[Entry]) -> Reply:
    if schedule.is_over:
        origin = _("That was the last repeat of #{number}.", number=schedule.entry)
    else:
        origin = _("This repeats #{number}; /repeat can stop it.", number=schedule.entry)
    if len(made) == 1:
        reply = reports.recorded(group, made[0])
        return replace(reply, text=lines(reply.text, origin))
    dated = (Markup("{} ({})").format(entries.headline(group, e), day(e.day)) for e in made)
    return Reply(lines(*dated, *entries.effects(group, made[-1]), origin))


def _paused(group: Group, schedule: Schedule, template: Entry, cause: Markup) -> Reply:
    text = _("I have paused the repeats of {entry}", entry=entries.headline(group, template))
    resume = Press(_("Resume"), Action.RESUME, (schedule.entry,))
    return Reply(lines(text, cause), [*_swap_buttons(group, [template]), [resume]])


def _period(schedule: Schedule) -> Markup:
    if (n := schedule.every) == 1:
        return _(_PERIODS[schedule.period])
    return {
        Period.DAILY: ngettext("every {n} day", "every {n} days", n),
        Period.WEEKLY: ngettext("every {n} week", "every {n} weeks", n),
        Period.MONTHLY: ngettext("every {n} month", "every {n} months", n),
        Period.YEARLY: ngettext("every {n} year", "every {n} years", n),
    }[schedule.period]


def _swapped(group: Group, old: int, new: int | None) -> Markup:
    if new is None:
        return _("From now on without {name}.", name=group.name(old))
    return _("From now on with {new} in place of {old}.", new=group.name(new), old=group.name(old))


def _swap_buttons(group: Group, templates: Sequence[Entry]) -> Keyboard:
    """For the first who is missing from each."""
    return [
        [
            Press(
                _("Swap {name} in #{number}", name=group.name(old), number=each.first_version),
                Action.SWAPS,
                (each.first_version, old),
            )
        ]
        for each in templates
        for old in scheduling.absent(group, each)[:1]
    ]
