"""/stats, and the picture under a plan."""

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _, ngettext
from bot.conversation.replies import File, Reply
from bot.grammar.commands import filters
from bot.handlers.request import ChatRequest
from bot.operations import planning, queries
from bot.pictures.drawing import draw
from bot.wording import charts, plans
from bot.wording.layout import lines, listed


async def stats(request: ChatRequest) -> Reply:
    group, (scope, asked) = request.group, filters.stats(request.line)
    found = await queries.spending(request.actor, scope)
    currency = asked or _likeliest(request, list(found))
    if currency not in found:
        hint = _("A category is a tag in a note, as in <code>/split 60 pizza #food</code>.")
        return Reply(lines(_("There is no spending to show."), hint if scope.tag else None))
    chart = charts.spending(group, found[currency], currency, scope)
    png = await request.services.workers.run(group.chat_id, draw, chart)
    others = [
        Markup("<code>/stats {}</code>").format(code) for code in sorted(found) if code != currency
    ][:10]
    also = _("Other currencies: {commands}", commands=listed(others)) if others else None
    return Reply(lines(chart.title, also), file=File("stats.png", png))


async def before_and_after(request: ChatRequest, currency: str) -> Reply:
    """Due payments are payments like any other here, and a couple is one."""
    group, kept = request.group, (await planning.current(request.actor)).get(currency)
    due = [each for key, each in group.due_payments().items() if key.currency == currency]
    if not (kept or due):
        raise Refusal(_("There are no balances in {code}.", code=currency))
    payments = [*due, *(kept.plan.transfers if kept else ())]
    debts = await queries.direct_debts(request.actor, currency)
    png = await request.services.workers.run(
        group.chat_id, draw, charts.settling(group, debts, payments, currency)
    )
    also = ngettext("{n} due payment", "{n} due payments", len(due)) if due else None
    return Reply(
        lines(plans.verdict(kept.plan) if kept else None, also), file=File("settle.png", png)
    )


def _likeliest(request: ChatRequest, currencies: list[str]) -> str:
    own = request.group.currency
    return own if own in currencies or not currencies else currencies[0]
