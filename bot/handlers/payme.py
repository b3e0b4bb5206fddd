"""/payme, and the QR codes of payments."""

import asyncio
from dataclasses import replace

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.people import PayMethod, Service
from bot.conversation.replies import File, Reply
from bot.grammar.commands.pay_methods import MAX_HOLDER, pay_method
from bot.grammar.engine import lexicon
from bot.grammar.values import people
from bot.handlers.request import ChatRequest
from bot.operations import membership
from bot.wording import paying
from bot.wording.layout import lines
from bot.wording.money import major_units, money
from bot.wording.refusals import outdated
from core.money import Money


async def payme(request: ChatRequest) -> Reply:
    line, me = request.line, request.actor.member()
    first = line.words[0] if line.words else None
    names_someone = first and (
        first.person or (first.text[0] == "@" and line.spellings.exact(first.text))
    )
    if names_someone and (member := people.take_person(line)) and member != me:
        if line.words:
            raise Refusal(_("Everyone sets only their own way to be paid."))
        return _show(request, member)
    typed = line.take_rest()
    if not typed:
        return _show(request, me) if me else Reply(_how_to())
    if lexicon.keyword(typed) in ("off", "clear", "none", "delete", "remove"):
        return _change(request, None)
    return _change(request, pay_method(typed))


async def own_name(request: ChatRequest, member: int) -> Reply:
    own = request.group.members[request.existing(member)]
    if own.id != request.actor.member():
        raise Refusal(_("Everyone sets only their own way to be paid."))
    if (
        own.pay_method is None
        or own.pay_method.service is not Service.IBAN
        or own.pay_method.holder
    ):
        raise outdated()
    method = replace(own.pay_method, holder=own.full_name[:MAX_HOLDER])
    return Reply(edit=_change(request, method))


async def qr_code(request: ChatRequest, payee: int, currency: str, amount: int) -> Reply:
    group, total = request.group, Money(amount, currency)
    member = group.members[request.existing(payee)]
    method = member.pay_method
    if method is None or not paying.has_code(method, total):
        raise outdated()
    png = await asyncio.to_thread(paying.code, method, member.name, major_units(group, total))
    caption = _(
        "Scan this in your banking app to pay {name} {amount}: {details}",
        name=group.name(payee),
        amount=money(group, total),
        details=paying.described(method),
    )
    return Reply(caption, file=File("payment.png", png))


def _show(request: ChatRequest, member: int) -> Reply:
    name, method = request.group.name(member), request.group.members[member].pay_method
    if method:
        return Reply(_("Pay {name} by {details}", name=name, details=paying.described(method)))
    return Reply(lines(_("{name} has not said how to be paid.", name=name), _how_to()))


def _how_to() -> Markup:
    return _(
        "After /payme goes an IBAN and its holder, a PayPal.me, Revolut or Venmo link, "
        "a UPI id, or any text. <code>/payme off</code> clears it."
    )


def _change(request: ChatRequest, method: PayMethod | None) -> Reply:
    return paying.changed(request.group, membership.set_pay_method(request.actor, method))
