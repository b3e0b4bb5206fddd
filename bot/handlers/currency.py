"""/currency."""

from functools import partial

from bot import apart
from bot.grammar.values import rates
from bot.i18n import ngettext
from bot.operations import configuring, relabelling
from bot.replies import Reply
from bot.request import Request
from bot.wording import balances, guide
from bot.wording.layout import lines


async def currency(request: Request) -> Reply:
    group = request.group
    if not request.line.words:
        return Reply(guide.currency_notice(group))
    old, new = group.currency, rates.currency(request.line)
    request.line.finish()
    configuring.set_currency(request.actor, new)
    count = await apart.run(request, partial(relabelling.count, code=old)) if new != old else 0
    return guide.currency_changed(group, old, count)


async def relabel(request: Request, old: str, new: str, up_to: int) -> Reply:
    count = await apart.run(request, partial(relabelling.relabel, old=old, new=new, up_to=up_to))
    done = ngettext(
        "{n} entry is now in {code}.", "{n} entries are now in {code}.", count, code=new
    )
    return Reply(lines(done, balances.overview(request.group)), spends_buttons=True)
