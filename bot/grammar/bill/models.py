"""A bill on the model of an earlier one: for the same people, and in the same proportions."""

from bot.basics.i18n import _
from bot.drafts.draft import Draft
from bot.grammar.bill.mentions import Role
from bot.grammar.bill.participants import Cast
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import any_offers
from bot.grammar.values import citing, prices
from bot.grammar.values.citing import Model
from core.entries import Kind
from core.splits import Bill, Part


def terms(line: Line, model: Model, cast: Cast, named: list[int]) -> Bill | None:
    """Those whom the line names come on top, and those whom it leaves out come off.

    None if the line itself says who all the sharers are, as `only Bob` and `for everyone` do.
    """
    if cast[Role.ONLY] or any_offers(line.phrases, Sense.EVERYONE):
        return None
    bill, owner = model.draft.terms, line.roster.owner
    out = set(map(owner, cast[Role.OUT]))
    kept = [part for part in bill.sharers if owner(part.member) not in out]
    have_parts = {owner(part.member) for part in kept}
    more = [bill.even_part(member) for member in named if member not in have_parts]
    parts = tuple(sorted([*kept, *more], key=lambda part: part.member))
    return Bill((), parts, even_weight=bill.even_weight)


def whole_refund(line: Line, model: Model) -> Draft | None:
    """A refund is in the bill's currency. With no amount, buttons offer all of it and half."""
    bill = model.draft
    line.given_currency = bill.currency
    if prices.free_figures(line):
        return None
    options = ["all", "half"][:: -1 if any_offers(line.phrases, Sense.HALF) else 1]
    cause = _("How much of {number} came back?", number=citing.mark(model.number))
    amount = bill.money.amount // (2 if line.choose("came back", options, cause) == "half" else 1)
    return Draft(Kind.EXPENSE, bill.currency, amount or bill.amount, bill.assumed_currency)


def refunded_to(line: Line, model: Model, refund: Draft) -> tuple[Part, ...]:
    """Money comes back to whoever paid it, or to the sender. If those differ, it asks."""
    bill, me = model.draft, line.roster.sender
    is_more = refund.currency == bill.currency and abs(refund.money.amount) > abs(bill.money.amount)
    if is_more and not line.earlier:
        line.choose(
            "more", ["yes"], _("That is more than {number}.", number=citing.mark(model.number))
        )
    if {line.roster.owner(part.member) for part in bill.terms.payers} == {me}:
        return (Part(me),)
    choice = line.choose("refunded to", ["payers", "me"], _("Who got the money back?"))
    return bill.terms.payers if choice == "payers" else (Part(me),)
