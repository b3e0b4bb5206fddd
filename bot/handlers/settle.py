"""/settle, and the buttons under its plan."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bot.grammar import guesses, readings
from bot.grammar.exploring import Reading
from bot.i18n import _
from bot.operations import payments
from bot.operations.denials import Denied, Reason
from bot.replies import Reply
from bot.request import Request
from bot.wording import plans, refusals, reports
from core import Transfer
from core.entries import Entry


async def settle(request: Request) -> Reply:
    if request.command.words and (found := await asyncio.to_thread(_as_payment, request)):
        cause = _("/settle shows the plan, and /paid records a payment.")
        raise readings.offer(request.group, found, cause)
    return await _view(request, 1)


async def turn_page(request: Request, page: int) -> Reply:
    return Reply(edit=await _view(request, page))


async def paid_planned(
    request: Request, since: int, currency: str, payer: int, payee: int, amount: int, page: int
) -> Reply:
    pay = partial(payments.pay_planned, request.actor, since, currency)
    return await _paid(request, pay, Transfer(payer, payee, amount), page)


async def paid_due(
    request: Request, leave: int, currency: str, payer: int, payee: int, amount: int, page: int
) -> Reply:
    pay = partial(payments.pay_due, request.actor, leave, currency)
    return await _paid(request, pay, Transfer(payer, payee, amount), page)


async def _paid(
    request: Request, pay: Callable[[Transfer], Entry], payment: Transfer, page: int
) -> Reply:
    """A tap on a plan that has changed brings its message up to date all the same."""
    try:
        reply = reports.recorded(request.group, pay(payment))
    except Denied as denied:
        if denied.reason is not Reason.PLAN_CHANGED:
            raise
        reply = Reply(alert=refusals.cause(request.group, denied))
    return replace(reply, edit=await _view(request, page))


async def _view(request: Request, page: int) -> Reply:
    return plans.payments(request.group, await request.services.solver.plans(request.group), page)


def _as_payment(request: Request) -> list[Reading]:
    """People guess that `/settle @bob 20` records one."""
    names_someone = "paid" in guesses.plausible(request.group, request.command)
    return readings.likeliest(request.group, request.command, ["paid"]) if names_someone else []
