"""The plan and its payments, why it is so, and leaving."""

import asyncio
import base64
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation.replies import Button, Copy, Link
from bot.groups.group import Group
from bot.operations import membership, offers, payments, planning, queries, rules, scheduling
from bot.operations.planning import Plans
from bot.web.visits import Done, Screen, Visit
from bot.wording import leaving as wording
from bot.wording import paying, plans, reports, schedules, statements
from bot.wording.layout import Page
from bot.wording.money import major_units
from bot.wording.plans import Payment
from core import Transfer
from core.entries import Due, DueChange, Entry
from core.money import Money

STEPS = (1, 5, 10)  # times the usual one
MAX_CODES = 5


@dataclass(frozen=True)
class Card:
    payment: Payment
    fields: dict[str, int | str]  # that its Paid button sends
    is_mine: bool
    may_mark: bool
    links: list[Link]
    copies: list[Copy]
    code: str | None  # a PNG, in base 64


async def plan(visit: Visit) -> Screen:
    group, found = visit.group, await _plans(visit)
    own = set(group.purse(visit.me)) if visit.me else set()
    everything = list(plans.listed_payments(group, found.by_currency))
    everything.sort(
        key=lambda each: (each.transfer.payer not in own, each.transfer.payee not in own)
    )
    page = Page(visit.number("page", 1), len(everything), plans.PAGE_SIZE)
    cards = [
        await _card(visit, each, own, may_draw=place < MAX_CODES)
        for place, each in enumerate(everything[page.start : page.stop])
    ]
    currency = _main_currency(group)
    return Screen(
        "settle",
        {
            "cards": cards,
            "page": page,
            "plans": found,
            "may_call_even": bool(found.remainders)
            and await offers.passes(rules.may_move_money, visit.actor),
            "headings": list(
                dict.fromkeys(
                    each.heading for each in everything if not isinstance(each.source, Due)
                )
            ),
            "remarks": list(plans.remainders(group, found)) if found.by_currency else [],
            "nothing": None if everything or found.by_currency else plans.nothing_to_pay(group),
            "currency": currency,
            "steps": [times * group.round_step(currency) for times in STEPS],
            "step": kept.step if (kept := found.by_currency.get(currency)) else None,
        },
    )


async def paid(visit: Visit) -> Done:
    payer, payee, amount, source = map(visit.number, ("payer", "payee", "amount", "source"))
    currency, step = visit.text("currency"), visit.number("step")
    if step:
        entry = payments.pay_planned(
            visit.actor, source, currency, step, Transfer(payer, payee, amount)
        )
    else:
        entry = payments.pay_due(visit.actor, Due(source, payer, payee, currency), amount)
    return Done(reports.recorded(visit.group, entry), "settle")


async def call_even(visit: Visit) -> Done:
    step, size = visit.number("step"), visit.number("size")
    entry = await planning.call_even(visit.actor, visit.text("currency"), step, size)
    return Done(reports.recorded(visit.group, entry), "settle")


async def why(visit: Visit) -> Screen:
    found = await queries.explanation(visit.actor, visit.member(), 1)
    labels = {source: _(label) for source, label in statements.SOURCES.items()}
    return Screen("why", {"found": found, "labels": labels, "reason": statements.netting()})


async def leaving(visit: Visit) -> Screen:
    """Both ways are tried on a copy, so that their effect shows first."""
    ways: dict[str, tuple[bool, Sequence[DueChange]]] = {}
    for alone in (True, False):
        trial = replace(visit.actor, group=visit.group.copy())
        entry = (await membership.remove(trial, visit.member(), alone=alone)).entry
        ways.setdefault(_digest(entry), (alone, entry.dues))
    return Screen("leaving", {"member": visit.member(), "ways": ways})


async def remove(visit: Visit) -> Done:
    outcome = await membership.remove(visit.actor, visit.member(), alone=bool(visit.text("alone")))
    if _digest(outcome.entry) != visit.text("shown"):
        raise Refusal(_("The balances have changed since this page was shown. Open it again."))
    reply = wording.left(visit.group, outcome)
    return Done(
        schedules.held_up(visit.group, reply, await scheduling.templates(visit.actor)), "settle"
    )


async def _plans(visit: Visit) -> Plans:
    if (step := visit.number("step", 0)) > 1:
        return await planning.rounded(visit.actor, Money(step, _main_currency(visit.group)))
    return await planning.plain(visit.actor, exact=step == 1)


def _main_currency(group: Group) -> str:
    held = group.ledger.currencies()
    return held[0] if held and group.currency not in held else group.currency


async def _card(visit: Visit, payment: Payment, own: set[int], *, may_draw: bool) -> Card:
    """The ways to pay are shown to whoever has to."""
    group, transfer, source = visit.group, payment.transfer, payment.source
    total, payee = Money(transfer.amount, payment.currency), paying.reachable(group, transfer.payee)
    method, is_payer = group.members[payee].pay_method, transfer.payer in own
    ways: list[Button] = paying.buttons(group, payee, total) if is_payer else []
    code = None
    if is_payer and may_draw and method and paying.has_code(method, total):
        figure = major_units(group, total)
        png = await asyncio.to_thread(paying.code, method, group.members[payee].name, figure)
        code = base64.b64encode(png).decode()
    fields: dict[str, int | str] = {"currency": payment.currency, "amount": transfer.amount}
    if isinstance(source, Due):
        fields |= {"payer": source.payer, "payee": source.payee, "source": source.entry, "step": 0}
    else:
        fields |= {
            "payer": transfer.payer,
            "payee": transfer.payee,
            "source": source.since or 0,
            "step": source.step,
        }
    links, copies = (
        [e for e in ways if isinstance(e, Link)],
        [e for e in ways if isinstance(e, Copy)],
    )
    is_mine = is_payer or transfer.payee in own
    may_mark = await offers.passes(payments.parties, visit.actor, payment.currency, transfer)
    return Card(payment, fields, is_mine, may_mark, links, copies, code)


def _digest(entry: Entry) -> str:
    fixed = sorted((e.due.payer, e.due.payee, e.due.currency, e.amount) for e in entry.dues)
    return hashlib.sha256(repr(fixed).encode()).hexdigest()[:12]
