"""The line of a split: `60 @bob=2x @cat+6 -me dinner by @dan`."""

import re
from dataclasses import replace

from markupsafe import escape

from bot.drafts import Draft
from bot.errors import Misread
from bot.grammar import amounts, numbers, people, prices, terms
from bot.grammar.line import Line, quoted
from bot.grammar.prices import Price
from bot.grammar.terms import Role, Term
from bot.i18n import _
from core import splits
from core.entries import Kind
from core.money import Money
from core.splits import FIGURE_SCALE, Bill, Part, Way

MAX_FIGURE = 10**6  # of a weight or a percentage
_WAYS = {"=": Way.EXACT, "+": Way.EXTRA}
_RELATIVE = re.compile(
    r"=(?:(?P<number>[\d.,]+)(?P<unit>[%xх*]),?|[xх*](?P<times>[\d.,]+))", re.IGNORECASE
)


def bill(line: Line) -> Draft:
    everyone = line.earlier.bill.everyone if line.earlier and line.earlier.bill else ()
    found = terms.take(line)
    price = prices.take_price(line, signed=True)
    terms.check_leftovers(line, found)
    sender = line.roster.sender
    sides: dict[Role, list[tuple[int, Term]]] = {role: [] for role in Role}
    for term in found:
        member = people.resolve(line, term.name, may_add=term.role is not Role.IS_OUT)
        sides[term.role].append((member, term))
    payers, named = (_parts(line, price, sides[role]) for role in (Role.PAYS, Role.SHARES))
    left_out = {member for member, _term in sides[Role.IS_OUT]}
    if both := left_out & named.keys():
        raise _named_twice(line, min(both))
    if named.keys() - {sender}:
        crowd, outside = [sender], None
    else:
        crowd = list(everyone) or line.roster.everyone()
        outside = tuple(member for member in crowd if line.group.ledger.owner(member) in left_out)
    sharers = {member: Part(member) for member in crowd} | named
    parts = tuple(
        part for member, part in sorted(sharers.items()) if member not in (outside or left_out)
    )
    draft = price.draft(Kind.EXPENSE, line.take_note())
    return replace(draft, bill=Bill(tuple(payers.values()) or (Part(sender),), parts, outside))


def refund(line: Line) -> Draft:
    draft = bill(line)
    original = draft.original and replace(draft.original, amount=-abs(draft.original.amount))
    return replace(draft, amount=-abs(draft.money.amount), original=original)


def _parts(line: Line, price: Price, side: list[tuple[int, Term]]) -> dict[int, Part]:
    parts: dict[int, Part] = {}
    currencies = set()
    for member, term in side:
        if member in parts:
            raise _named_twice(line, member)
        if not term.figure:
            parts[member] = Part(member)
        elif relative := _relative(member, term):
            parts[member] = relative
        else:
            figure = _money(line, price, term)
            parts[member] = Part(member, _WAYS[term.figure[0].text], figure.amount)
            currencies.add(figure.currency)
    if price.original and currencies == {price.original.currency}:
        return _converted(parts, price)
    if currencies - {price.money.currency}:
        raise Misread(_("Give all the shares in the bill's currency."))
    return parts


def _relative(member: int, term: Term) -> Part | None:
    """A weight or a percentage."""
    match = _RELATIVE.fullmatch(numbers.normalised("".join(word.text for word in term.figure)))
    values = numbers.readings(match["number"] or match["times"]).values() if match else ()
    figure = min(values, default=MAX_FIGURE + 1) * FIGURE_SCALE
    if match is None or figure > MAX_FIGURE * FIGURE_SCALE or figure.denominator > 1:
        return None
    return Part(member, Way.PERCENT if match["unit"] == "%" else Way.WEIGHT, int(figure))


def _money(line: Line, price: Price, term: Term) -> Money:
    words = tuple(term.figure[1:])
    own_line = Line(line.group, replace(line.command, words=words))
    if not amounts.starts_amount(own_line, 0):
        shown = quoted([*term.name.words, *term.figure])
        raise Misread(_('I can\'t read "{text}" as a share.', text=shown))
    figure = amounts.read(own_line, 0, len(words), price.money.currency)
    if figure.assumed_currency and price.original:
        figure = amounts.read(own_line, 0, len(words), _currency_of_shares(line, price))
    if figure.money.amount < 0:
        raise Misread(_('"{text}" is negative.', text=quoted(words)))
    return figure.money


def _named_twice(line: Line, member: int) -> Misread:
    return Misread(_("{name} is named twice.", name=line.roster.name(member)))


def _currency_of_shares(line: Line, price: Price) -> str:
    assert price.original is not None
    one, other = price.original.currency, price.money.currency
    cause = _("Are the shares in {one} or in {other}?", one=one, other=other)
    return line.ask("shares", cause, {one: escape(one), other: escape(other)})


def _converted(parts: dict[int, Part], price: Price) -> dict[int, Part]:
    """Figures from the foreign bill, as the same fractions of what was charged."""
    assert price.original is not None
    figures = {m: part.figure for m, part in parts.items() if part.way in (Way.EXACT, Way.EXTRA)}
    rest = {0: abs(price.original.amount) - sum(figures.values())}
    booked = splits.round_fairly(splits.in_proportion(abs(price.money.amount), figures | rest), {})
    return {m: replace(part, figure=booked.get(m, part.figure)) for m, part in parts.items()}
