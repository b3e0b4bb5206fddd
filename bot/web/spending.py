"""Charts of spending, as bars that the page draws itself."""

from collections.abc import Mapping

from bot.conversation.search import Span
from bot.grammar.values import calendar
from bot.groups.group import Group
from bot.operations import queries
from bot.storage.sums import Scope
from bot.web.visits import Screen, Visit
from bot.wording import charts as wording
from core.spending import Spending


async def charts(visit: Visit) -> Screen:
    group, asked = (
        visit.group,
        {name: visit.text(name)[:80] for name in ("member", "tag", "period")},
    )
    span = calendar.span(asked["period"], group.today, "en") if asked["period"] else None
    scope = Scope(span or Span(), visit.member() if asked["member"] else None, asked["tag"] or None)
    found = await queries.spending(visit.actor, scope)
    currencies = sorted(found, key=lambda code: (code != group.currency, code))
    months = await queries.months(visit.actor)
    return Screen(
        "spending",
        {
            "asked": asked,
            "charts": await visit.computed(_drawn, group, {c: found[c] for c in currencies}, scope),
            "months": months,
            "years": sorted({each.year for each in months}, reverse=True),
            "tags": await queries.tags(visit.actor),
        },
    )


def _drawn(group: Group, found: Mapping[str, Spending], scope: Scope) -> list[object]:
    return [wording.spending(group, own, code, scope) for code, own in found.items()]
