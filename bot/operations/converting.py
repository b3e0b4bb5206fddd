"""Folding one currency's balances into another, and keeping that true when older entries change."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from bot.drafts import Draft
from bot.groups.group import Group
from bot.operations import reversing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason, Undecided
from bot.services.rates import inverse
from core import actions
from core.entries import Entry, Kind, Rate
from core.ledger import Account

# A typed rate that is off the known one by more than these factors is questioned.
_MAY_BE_UPSIDE_DOWN = Fraction(105, 100)
_ODD = Fraction(2)


async def conversion(actor: Actor, draft: Draft, replacing: Entry | None) -> Entry:
    group, source, target = actor.group, draft.source, draft.currency
    assert source is not None
    if source == target:
        raise Denied(Reason.OWN_CURRENCY, code=source)
    # A corrected rate applies to the balances that were converted, and not to later ones.
    is_correction = replacing is not None and _source(replacing) == source
    accounts = _converted(replacing) if replacing and is_correction else group.ledger.accounts
    if not replace(group.ledger, accounts=accounts).balances(source):
        raise Denied(Reason.NO_BALANCES, code=source)
    return _entry(group, accounts, source, target, await _rate(actor, draft, source))


async def follow(actor: Actor, removed: Sequence[Entry] = (), added: Sequence[Entry] = ()) -> None:
    """Do again each conversion that has taken in an entry which is now undone or changed.

    Otherwise undoing a converted debt would leave it in one currency and its opposite in another.
    """
    changes = [*((each, -1) for each in removed), *((each, 1) for each in added)]
    since = min(entry.first_version for entry, _ in changes)
    for old in await _standing_since(actor, since, {each.number for each in added}):
        source, moved = _source(old), Counter[Account]()
        for entry, sign in changes:
            for posting in entry.postings if entry.first_version < old.first_version else ():
                moved[posting.member, posting.currency] += sign * posting.amount
        moved = Counter({key: x for key, x in moved.items() if x and key[1] == source})
        if moved and source and old.money and old.rate:
            moved.update(_converted(old))
            await reversing.reverse(actor, [old])
            new = actor.record(
                _entry(actor.group, moved, source, old.money.currency, old.rate), old
            )
            changes += [(old, -1), (new, 1)]


async def _standing_since(actor: Actor, number: int, but: set[int]) -> list[Entry]:
    unsaved = actor.group.unsaved
    gone = but.union(*(entry.reverses for entry in unsaved))
    found = [*await actor.history.standing_of_kind(Kind.CONVERSION, number), *unsaved]
    standing = (each for each in found if _source(each) and each.number not in gone)
    return sorted(standing, key=lambda each: each.first_version)


async def _rate(actor: Actor, draft: Draft, source: str) -> Rate:
    if draft.rate and draft.rate_is_sure:
        return draft.rate
    known = await actor.rates.latest(source, draft.currency)
    if draft.rate is None:
        if known is None:
            raise Denied(Reason.NO_RATE, source=source, target=draft.currency)
        return known
    if known and (likelier := _likelier(draft.rate, known)):
        options = [replace(draft, rate=each, rate_is_sure=True) for each in (likelier, draft.rate)]
        raise Undecided(Reason.ODD_RATE, draft, options)
    return draft.rate


def _likelier(typed: Rate, known: Rate) -> Rate | None:
    def off(rate: Rate) -> Fraction:
        ratio = Fraction(rate.value) / Fraction(known.value)
        return max(ratio, 1 / ratio)

    turned = inverse(typed)
    if off(typed) > _MAY_BE_UPSIDE_DOWN and off(turned) < min(off(typed), _ODD):
        return turned
    return known if off(typed) > _ODD else None


def _entry(
    group: Group, accounts: dict[Account, int], source: str, target: str, rate: Rate
) -> Entry:
    minor_rate = Fraction(rate.value) * group.scale(source, target)
    ledger = replace(group.ledger, accounts=accounts)
    return replace(actions.conversion(ledger, source, target, minor_rate), rate=rate)


def _source(entry: Entry) -> str | None:
    return entry.original.currency if entry.rate and entry.original else None


def _converted(entry: Entry) -> dict[Account, int]:
    cleared = (each for each in entry.postings if each.currency == _source(entry))
    return {(each.member, each.currency): -each.amount for each in cleared}
