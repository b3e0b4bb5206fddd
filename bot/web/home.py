"""The first screen: where I stand, where everyone does, and what is new. Or else: my groups."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from bot.conversation.places import Place
from bot.conversation.scans import Stage
from bot.conversation.search import Filter
from bot.groups.group import Group
from bot.operations import planning, queries, receipt_drafts
from bot.web.visits import Screen, Visit
from bot.wording import plans, receipts
from bot.wording.money import signed
from core.money import Money

LATEST = 5
MAX_BARS = 30


@dataclass(frozen=True)
class Position:
    title: str
    path: str
    amounts: Sequence[tuple[int, Markup]]
    is_square: bool


async def home(visit: Visit) -> Screen:
    group, ledger = visit.group, visit.group.ledger
    own = set(group.purse(visit.me)) if visit.me else set()
    payments = await own_payments(visit)
    found = await queries.search(visit.actor, Filter(), 1)
    currencies = sorted(ledger.open_currencies(), key=lambda code: code != group.currency)
    return Screen(
        "home",
        {
            "net": ledger.net_of(visit.me) if visit.me else {},
            "is_square": visit.me not in ledger.unsettled(),
            "payments": payments,
            "own": own,
            "bars": {code: _bars(group, code) for code in currencies},
            "scans": {
                scan.id: (
                    receipts.heading(scan),
                    receipts.paid(group, receipt_drafts.draft_of(group, scan)),
                )
                for scan in group.scans.values()
                if scan.stage is Stage.READ
            },
            "entries": found.entries[:LATEST],
        },
    )


async def own_payments(visit: Visit) -> list[plans.Payment]:
    """Those that the visitor is to make, and then those to receive."""
    own = set(visit.group.purse(visit.me)) if visit.me else set()
    payments = plans.listed_payments(visit.group, await planning.current(visit.actor))
    mine = [each for each in payments if own & {each.transfer.payer, each.transfer.payee}]
    return sorted(mine, key=lambda each: each.transfer.payer not in own)


def positions(groups: Iterable[Group], user_id: int) -> list[Position]:
    return [
        Position(
            group.preferences.title or str(group.chat_id),
            Place(group.id).path,
            [(x, signed(group, Money(x, code))) for code, x in group.ledger.net_of(me.id).items()],
            me.id not in group.ledger.unsettled(),
        )
        for group in groups
        if (me := group.member_for(user_id))
    ]


def _bars(group: Group, currency: str) -> list[tuple[int, int]]:
    """Each member and their position. Of a very large group, those furthest from zero."""
    everyone = (
        dict.fromkeys((each.id for each in group.present()), 0)
        if currency == group.currency
        else {}
    )
    found = sorted((everyone | group.ledger.positions(currency)).items(), key=lambda x: -abs(x[1]))
    return sorted(found[:MAX_BARS], key=lambda each: -each[1])
