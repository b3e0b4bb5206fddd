"""The group's settings, and how I like to be paid."""

from functools import partial

from babel import Locale
from markupsafe import Markup

from bot.basics import currencies
from bot.basics.errors import Misread
from bot.basics.i18n import LANGUAGES, _, speaking
from bot.basics.text import one_line
from bot.conversation.replies import Reply
from bot.frontend import long_jobs
from bot.grammar.commands.pay_methods import pay_method
from bot.grammar.values import zones
from bot.groups.records import REMINDERS
from bot.operations import configuring, membership, relabelling, scheduling
from bot.web.visits import Done, Screen, Visit
from bot.wording import guide, money, paying, schedules
from bot.wording.layout import lines, listed
from bot.wording.refusals import outdated
from core.recurrence import Period


async def shown(visit: Visit) -> Screen:
    group = visit.group
    method = group.members[visit.me].pay_method if visit.me else None
    return Screen(
        "settings",
        {
            "currencies": sorted({*currencies.EXPONENTS, group.currency}),
            "languages": {code: str(Locale(code).display_name).capitalize() for code in LANGUAGES},
            "periods": schedules.periods(),
            "current": _current(visit),
            "was": {f"was-{name}": value for name, value in _current(visit).items()},
            "method": method and paying.described(method),
            "lacking": paying.lacking(method) if method else [],
        },
    )


async def change(visit: Visit) -> Done:
    """Only what was changed on the page, so that it undoes nobody's later choice."""
    changes = {"language": _language, "currency": _currency, "zone": _zone, "reminders": _reminders}
    replies = []
    for name, apply in changes.items():
        if visit.text(name) not in (visit.text(f"was-{name}"), _current(visit)[name]):
            with speaking(visit.group.preferences.language):
                replies.append(await apply(visit, visit.text(name)))
    buttons = [row for each in replies for row in each.buttons]
    return Done(Reply(lines(*(each.text for each in replies)), buttons), "settings")


async def payme(visit: Visit) -> Done:
    method = pay_method(text) if (text := one_line(visit.text("method"))) else None
    return Done(
        paying.changed(visit.group, membership.set_pay_method(visit.actor, method)), "settings"
    )


def _current(visit: Visit) -> dict[str, str]:
    own, reminders = visit.group.preferences, visit.group.schedules.get(REMINDERS)
    period = reminders.period.value if reminders else ""
    return {
        "language": own.language,
        "currency": own.currency,
        "zone": money.zone(own.zone),
        "reminders": period,
    }


async def _language(visit: Visit, code: str) -> Reply:
    if code not in LANGUAGES:
        raise outdated()
    configuring.set_language(visit.actor, code)
    with speaking(code):
        return Reply(_("I will speak English here."))


async def _currency(visit: Visit, code: str) -> Reply:
    if code not in currencies.EXPONENTS:
        raise outdated()
    old = visit.group.currency
    configuring.set_currency(visit.actor, code)
    return guide.currency_changed(
        visit.group, old, await long_jobs.run(visit, partial(relabelling.count, code=old))
    )


async def _zone(visit: Visit, text: str) -> Reply:
    found, is_sure = zones.meant(text, visit.services.clock())
    if not is_sure:
        cause, labels = guide.which_zone(text, found, visit.services.clock())
        raise Misread(Markup("{} {}").format(cause, listed(labels.values())))
    configuring.set_zone(visit.actor, found[0])
    return Reply(guide.zone_notice(visit.group))


async def _reminders(visit: Visit, period: str) -> Reply:
    if period not in ("", *Period):
        raise outdated()
    scheduling.set_reminders(visit.actor, Period(period) if period else None, None)
    return Reply(schedules.reminders(visit.group))
