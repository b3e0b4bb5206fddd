"""Paying or forgiving a share of one bill: `/paid @ann #2`, or `/forgive` in reply to the bill."""

from fractions import Fraction

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.drafts.draft import Draft
from bot.grammar.engine.line import Line
from bot.grammar.values import citing
from core.entries import Entry, Kind
from core.money import Money, rounded


def others(line: Line, bill: Entry, *, sender_pays: bool) -> list[int]:
    """Whom the sender owes for the bill, or else who owes the sender. It takes a tap if several."""
    me, side = line.roster.sender, 1 if sender_pays else -1
    changes = _changes(line, bill)
    if side * changes.get(me, 0) >= 0:
        cause = (
            _("You owe nothing for {number}.", number=citing.mark(bill.first_version))
            if sender_pays
            else _("Nobody owes you anything for {number}.", number=citing.mark(bill.first_version))
        )
        raise Refusal(cause)
    found = [member for member, change in changes.items() if side * change > 0]
    if found[1:]:
        line.choose("several", ["each"], _("That is a share each for several people."))
    return found


def share(line: Line, bill: Entry, kind: Kind, pair: tuple[int, int]) -> Draft:
    assert bill.money is not None
    currency, key = bill.money.currency, f"share {bill.first_version} {pair}"
    first_time = line.command.meaning.amounts.get(key)  # an edit of the message keeps to that
    amount = first_time.amount if first_time else owed(line, bill, pair)
    currency = first_time.currency if first_time else currency
    if not amount:
        payer, payee = map(line.roster.name, pair)
        cause = _(
            "{payer} owes {payee} nothing for {number}.",
            payer=payer,
            payee=payee,
            number=citing.mark(bill.first_version),
        )
        raise Refusal(cause)
    if not line.earlier and line.group.ledger.net_of(pair[0]).get(currency, 0) >= 0:
        cause = _(
            "{name} owes nothing in {code} any more.", name=line.roster.name(pair[0]), code=currency
        )
        line.choose("settled", ["yes"], cause)
    line.meaning.amounts[key] = Money(amount, currency)
    return Draft(kind, currency, amount, assumed_currency=bill.assumed_currency)


def owed(line: Line, bill: Entry, pair: tuple[int, int]) -> int:
    """What the bill made the one owe the other. Several payers are owed in proportion."""
    changes = _changes(line, bill)
    owes, is_owed = -changes.get(pair[0], 0), changes.get(pair[1], 0)
    everything = sum(change for change in changes.values() if change > 0)
    return rounded(Fraction(owes * is_owed, everything)) if owes > 0 < is_owed else 0


def _changes(line: Line, bill: Entry) -> dict[int, int]:
    """What the bill did to each one's balance."""
    found: dict[int, int] = {}
    for posting in bill.postings:
        owner = line.roster.owner(posting.member)
        found[owner] = found.get(owner, 0) + posting.amount
    return found
