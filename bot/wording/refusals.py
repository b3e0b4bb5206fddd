"""Saying no: what was wrong, that nothing was saved, and what would work."""

from collections.abc import Iterator
from contextlib import contextmanager

from markupsafe import Markup

from bot.errors import Misread, Refusal
from bot.groups.group import Group
from bot.i18n import _
from bot.wording.money import money
from core.ledger import HasLeftError, TooLargeError
from core.money import Money
from core.splits import MismatchError, NobodyError


@contextmanager
def ledger_rules(group: Group) -> Iterator[None]:
    """Turn the ledger's own refusals into words."""
    try:
        yield
    except HasLeftError as error:
        raise Refusal(has_left(group, error.member)) from error
    except TooLargeError as error:
        raise Refusal(_("That would make a balance too large to keep.")) from error


@contextmanager
def adding_up(group: Group, total: Money) -> Iterator[None]:
    try:
        yield
    except NobodyError as error:
        raise Misread(_("Nobody is left to share it.")) from error
    except MismatchError as error:
        amounts = {
            "gap": money(group, Money(abs(error.excess), total.currency)),
            "total": money(group, Money(abs(total.amount), total.currency)),
        }
        if error.excess > 0:
            raise Refusal(_("The figures come to {gap} more than {total}.", **amounts)) from error
        raise Refusal(_("The figures come to {gap} less than {total}.", **amounts)) from error


def outdated() -> Refusal:
    return Refusal(_("This button is out of date."))


def has_left(group: Group, member: int) -> Markup:
    name = group.name(member)
    if group.members[member].is_guest:
        return _("{name} has left. /add {name} brings them back.", name=name)
    return _("{name} has left, and can have no new balance until they /join again.", name=name)


def explained(refusal: Refusal, example: str, *, writes: bool, entry: int | None) -> Markup:
    parts = [refusal.cause]
    if entry:
        parts.append(_("Nothing was saved, and #{number} stays as it was.", number=entry))
    elif writes:
        parts.append(_("Nothing was saved."))
    if isinstance(refusal, Misread) and " " in example:
        parts.append(_("Try <code>{example}</code>", example=example))
    return Markup(" ").join(parts)
