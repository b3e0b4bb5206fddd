"""Lines between two people: `@bob 10 lunch` in any sensible order, and perhaps `by @guest`."""

from dataclasses import replace

from markupsafe import escape

from bot.drafts import Draft
from bot.errors import Misread, Refusal
from bot.grammar import amounts, people, prices, vocabulary
from bot.grammar.line import Line
from bot.grammar.people import Name
from bot.grammar.prices import Price
from bot.i18n import _
from core.entries import Kind


def debt(line: Line) -> Draft:
    """A new debt needs a price, and may name a new guest. A repayment needs neither."""
    command = line.command.name
    kind = {"paid": Kind.REPAYMENT, "forgive": Kind.FORGIVENESS}.get(command, Kind.DEBT)
    by, is_from, new_debt = _take_by(line), _says_from(line), kind is Kind.DEBT
    name = _take_leading_name(line)
    price, currency = (prices.take_price(line), None) if new_debt else _price_if_any(line)
    other = _other(line, name, new_debt)
    subject = people.resolve(line, by, may_add=new_debt) if by else line.roster.sender
    if is_from and command == "lent":
        raise Refusal(_("/lent is for what you gave. For what you borrowed, use /owe."))
    if command in ("lent", "forgive") or (is_from and command == "paid"):
        subject, other = other, subject
    draft = Draft(kind, currency or line.currency, assumed_currency=currency is None)
    draft = price.draft(kind, line.take_note()) if price else draft
    return replace(draft, debtor=subject, creditor=other)


def _price_if_any(line: Line) -> tuple[Price | None, str | None]:
    """The amount must come first, so that neither "ten" nor "for 2 pizzas" is misread."""
    line.drop(word for word in line.words[:1] if word.text.casefold() == "back")
    if (start := prices.first_amount(line)) is not None:
        if start:
            raise amounts.unreadable(line.words[:1])
        return prices.take_price(line), None
    currency = prices.take_currency(line)
    if line.words:
        raise amounts.unreadable(line.words[:1])
    return None, currency


def _says_from(line: Line) -> bool:
    """Whether "from" leads up to the first name."""
    first = next((i for i in range(len(line.words)) if people.name_at(line, i)), 0)
    return line.key_at(first - 1) in vocabulary.FROM


def _name_ahead(line: Line) -> Name | None:
    """The name at the start of what is left, perhaps after "to" or "from"."""
    return people.name_at(line, int(line.key_at(0) in vocabulary.TO | vocabulary.FROM))


def _take_by(line: Line) -> Name | None:
    for index, word in enumerate(line.words):
        if word.text.casefold() in vocabulary.BY and (name := people.name_at(line, index + 1)):
            line.drop([word, *name.words])
            return name
    return None


def _take_leading_name(line: Line) -> Name | None:
    """The name before the amount. Unknown words there are a name if nothing else can be."""
    name = _name_ahead(line)
    if name is None and not _replied(line) and _marked_name(line) is None:
        start = prices.first_amount(line)
        if line.words and start != 0 and not people.name_at(line, (start or 0) + 1):
            name = Name(tuple(line.words[:start]))
    if name:
        people.take(line, name)
        _refuse_second_name(line)
    return name


def _refuse_second_name(line: Line) -> None:
    index = int(line.key_at(0) in vocabulary.AND)
    second = people.name_at(line, index)
    if second and (second.is_marked or amounts.starts_amount(line, index + len(second.words))):
        raise Misread(_("Name one person. To share a bill among several, use /split."))


def _other(line: Line, name: Name | None, may_add: bool) -> int:
    if name:
        return people.resolve(line, name, may_add=may_add)
    next_name = _name_ahead(line)
    name = _marked_name(line) or next_name
    if name is None:
        if (member := people.replied_to(line)) is None:
            raise Misread(_("Who? Name them, or reply to their message."))
        return member
    certain = name == next_name and name.is_marked
    if not certain and (member := _rather_than(line, name)) is not None:
        return member
    people.take(line, name)
    if certain:
        _refuse_second_name(line)
    return people.resolve(line, name, may_add=may_add)


def _rather_than(line: Line, name: Name) -> int | None:
    """A reply whose note names someone else could be about either of them."""
    replied = people.replied_to(line)
    if replied is None or [member.id for member in name.matches] == [replied]:
        return None
    labels = {"replied": escape(line.roster.name(replied)), "named": escape(name.text)}
    cause = _("Do you mean {one} or {other}?", one=labels["replied"], other=labels["named"])
    return replied if line.ask(f"reply or {name.text}", cause, labels) == "replied" else None


def _marked_name(line: Line) -> Name | None:
    names = (people.name_at(line, index) for index in range(len(line.words)))
    return next((name for name in names if name and name.is_marked), None)


def _replied(line: Line) -> bool:
    return bool(line.command.replied and line.command.replied.person)
