"""A bill on the model of an earlier one: for the same people, and in the same proportions."""

from dataclasses import replace

from bot.basics.i18n import _
from bot.drafts.draft import Draft, proportions
from bot.grammar.bill.mentions import Role
from bot.grammar.bill.participants import Cast
from bot.grammar.engine.line import Line
from bot.grammar.values import citing, prices
from core.entries import Entry, Kind
from core.splits import Bill, Part


def terms(line: Line, model: Entry, cast: Cast, named: list[int]) -> Bill:
    """Those whom the line names come on top, and those whom it leaves out come off."""
    bill, owner = proportions(model), line.roster.owner
    out = set(map(owner, cast[Role.OUT]))
    kept = [part for part in bill.named if owner(part.member) not in out]
    have_parts = {owner(part.member) for part in kept}
    more = [bill.even_part(member) for member in named if member not in have_parts]
    return replace(bill, named=tuple(sorted([*kept, *more], key=lambda part: part.member)))


def whole_refund(line: Line, model: Entry) -> Draft | None:
    """A refund is in the bill's currency. With no amount it is the whole bill's, after a tap."""
    assert model.money is not None
    line.given_currency = model.money.currency
    if prices.free_figures(line):
        return None
    line.confirm(citing.mark(model))
    return Draft(Kind.EXPENSE, model.money.currency, model.money.amount, model.assumed_currency)


def refunded_to(line: Line, model: Entry) -> tuple[Part, ...]:
    """Money comes back to whoever paid it, or to the sender. If those differ, it asks."""
    payers, me = proportions(model).payers, line.roster.sender
    if {line.roster.owner(part.member) for part in payers} == {me}:
        return (Part(me),)
    choice = line.choose("refunded to", ["payers", "me"], _("Who got the money back?"))
    return payers if choice == "payers" else (Part(me),)
