"""/settle, and the buttons under its plan."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial

from bot.basics.i18n import _
from bot.conversation.command import Command
from bot.conversation.decisions import Reading
from bot.conversation.replies import Action, Reply
from bot.grammar import readings
from bot.grammar.commands import command_names
from bot.grammar.commands.settle import pointers, take_kind, take_step
from bot.groups.group import Group
from bot.handlers.request import ChatRequest
from bot.operations import payments, planning
from bot.operations.denials import Denied, Reason
from bot.wording import plans, refusals, reports
from core import Transfer
from core.entries import Due, Entry
from core.money import Money


async def settle(request: ChatRequest) -> Reply:
    if (kind := take_kind(request.line)) == "round":
        return await _round_view(request, take_step(request.line), 1)
    if kind == "exact":
        return await _exact_view(request, 1)
    command = request.command
    if command.words and (found := await request.read(_as_payment, request.before, command)):
        cause = _("/settle shows the plan, and /paid records a payment.")
        raise readings.offer(request.before, found, cause)
    request.hints += pointers(request.line)
    return await _view(request, 1)


async def turn_page(request: ChatRequest, page: int) -> Reply:
    return Reply(edit=await _view(request, page))


async def turn_round(request: ChatRequest, currency: str, step: int, page: int) -> Reply:
    return Reply(edit=await _round_view(request, Money(step, currency), page))


async def turn_exact(request: ChatRequest, page: int) -> Reply:
    return Reply(edit=await _exact_view(request, page))


async def call_even(request: ChatRequest, currency: str, step: int, size: int) -> Reply:
    try:
        reply = reports.recorded(
            request.group, await planning.call_even(request.actor, currency, step, size)
        )
    except Denied as denied:
        reply = _stale(request, denied)
    return replace(reply, edit=await _view(request, 1))


async def paid_round(
    request: ChatRequest,
    since: int,
    currency: str,
    payer: int,
    payee: int,
    amount: int,
    page: int,
    step: int,
) -> Reply:
    pay = partial(
        payments.pay_planned, request.actor, since, currency, step, Transfer(payer, payee, amount)
    )
    view = partial(_round_view, request, Money(step, currency), page)
    return await _paid(request, pay, view)


async def paid_planned(
    request: ChatRequest, since: int, currency: str, payer: int, payee: int, amount: int, page: int
) -> Reply:
    pay = partial(
        payments.pay_planned, request.actor, since, currency, 1, Transfer(payer, payee, amount)
    )
    return await _paid(request, pay, partial(_view, request, page))


async def paid_due(
    request: ChatRequest, leave: int, currency: str, payer: int, payee: int, amount: int, page: int
) -> Reply:
    pay = partial(payments.pay_due, request.actor, Due(leave, payer, payee, currency), amount)
    return await _paid(request, pay, partial(_view, request, page))


async def paid_due_of_heirs(
    request: ChatRequest, leave: int, currency: str, payer: int, payee: int, amount: int, page: int
) -> Reply:
    """The first release's button names those who have taken over the payment's people."""
    for due, transfer in request.group.ledger.open_dues().items():
        if (due.entry, due.currency, transfer) == (leave, currency, Transfer(payer, payee, amount)):
            return await paid_due(request, leave, currency, due.payer, due.payee, amount, page)
    return await paid_due(request, leave, currency, payer, payee, amount, page)


async def _paid(
    request: ChatRequest,
    pay: Callable[[], Entry],
    view: Callable[[], Awaitable[Reply]],
) -> Reply:
    try:
        reply = reports.recorded(request.group, pay())
    except Denied as denied:
        reply = _stale(request, denied)
    return replace(reply, edit=await view())


def _stale(request: ChatRequest, denied: Denied) -> Reply:
    """A tap on a plan that has changed brings its message up to date all the same."""
    if denied.reason not in (Reason.PLAN_CHANGED, Reason.REMAINDERS_CHANGED):
        raise denied
    return Reply(alert=refusals.cause(request.group, denied))


async def _view(request: ChatRequest, page: int) -> Reply:
    return plans.payments(
        request.group, await planning.plain(request.actor), page, (Action.PLAN_PAGE,)
    )


async def _exact_view(request: ChatRequest, page: int) -> Reply:
    found = await planning.plain(request.actor, exact=True)
    return plans.payments(request.group, found, page, (Action.EXACT,))


async def _round_view(request: ChatRequest, step: Money | None, page: int) -> Reply:
    group, found = request.group, await planning.rounded(request.actor, step)
    step = step or next(
        (Money(k.step, code) for code, k in found.by_currency.items()), Money(1, group.currency)
    )
    return plans.payments(group, found, page, (Action.ROUND, step.currency, step.amount))


def _as_payment(group: Group, command: Command) -> list[Reading]:
    """People guess that `/settle @bob 20` records one."""
    names_someone = "paid" in command_names.plausible(group, command)
    return readings.likeliest(group, command, ["paid"]) if names_someone else []
