"""Folding one currency's balances into another, and keeping that true when older entries change."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.operations import holdings, reversing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason, Undecided
from bot.services.rates import inverse
from bot.storage.history import Stored
from core import actions, dues
from core.entries import Entry, Kind, Posting, Rate
from core.ledger import Ledger

# A typed rate that is off the known one by more than these factors is questioned.
_MAY_BE_UPSIDE_DOWN = Fraction(105, 100)
_ODD = Fraction(2)


async def conversion(actor: Actor, draft: Draft, replacing: Entry | None) -> Entry:
    group, source, target = actor.group, draft.source, draft.currency
    assert source is not None
    if source == target:
        raise Denied(Reason.OWN_CURRENCY, code=source)
    held = replace(
        group.ledger,
        dues={d: x.amount for d, x in group.ledger.open_dues().items() if d.currency == source},
    )
    # A corrected rate applies to the balances that were converted, and not to later ones.
    if replacing and holdings.source(replacing) == source:
        taken = holdings.of(replacing)
        held = replace(held, accounts=taken.accounts, dues=taken.dues)
    if not (held.balances(source) or held.dues):
        raise Denied(Reason.NO_BALANCES, code=source)
    return _entry(group, held, source, target, await _rate(actor, draft, source))


async def follow(actor: Actor, removed: Sequence[Entry] = (), added: Sequence[Entry] = ()) -> None:
    """Do again each conversion that has taken in an entry which is now undone or changed.

    Otherwise undoing a converted debt would leave it in one currency and its opposite in another.
    """
    changed = [*removed, *added]
    currencies = {code for entry in changed for code in entry.currencies}
    since = min((entry.first_version for entry in changed), default=actor.group.ledger.size)
    conversions = await _standing_since(actor, since)
    if not currencies.intersection(map(holdings.source, conversions)):
        return
    for old in conversions:
        if new := redone(actor.group, old, await holdings.bearing_on(actor, old)):
            await reversing.reverse(actor, [old])
            actor.record(new, old)


def redone(group: Group, old: Entry, saved: Sequence[Stored]) -> Entry | None:
    """What must replace this conversion, if anything, after these entries and the unsaved ones."""
    source = holdings.source(old)
    if not (source and old.money and old.rate):
        return None
    if (taken := holdings.now(group, old, saved)) == holdings.of(old):
        return None
    reversal, ledger = actions.reversal([old]), group.ledger
    drift = Counter(ledger.drift)  # as it will be once the old one is reversed
    drift.update({(each.member, each.currency): each.drift for each in reversal.postings})
    held = replace(ledger, accounts=taken.accounts, drift=drift, dues=taken.dues)
    return _entry(group, held, source, old.money.currency, old.rate)


async def restore(actor: Actor, entry: Entry) -> Entry:
    """Brings an entry back. Call `follow` afterwards.

    If it paid a due payment that has since been converted, it comes back as a plain payment.
    """
    if entry.debtor and entry.dues:
        conversions = await _standing_since(actor, entry.first_version)
        if entry.currencies.intersection(map(holdings.source, conversions)):
            entry = dues.as_far_as_open(actor.group.ledger, entry)
    return await reversing.restore(actor, reversing.as_new(entry))


async def _standing_since(actor: Actor, number: int) -> list[Entry]:
    unsaved = actor.group.unsaved
    gone = {undone for entry in unsaved for undone in entry.reverses}
    found = [*await actor.history.standing_of_kind(Kind.CONVERSION, number), *unsaved]
    standing = (each for each in found if holdings.source(each) and each.number not in gone)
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


def _entry(group: Group, held: Ledger, source: str, target: str, rate: Rate) -> Entry:
    """`held` has just the balances and the due payments that are to be converted."""
    minor_rate = Fraction(rate.value) * group.scale(source, target)
    entry = replace(actions.conversion(held, source, target, minor_rate), rate=rate)
    return dues.converted(_by_account(entry, held, minor_rate), held.dues, minor_rate)


def _by_account(entry: Entry, ledger: Ledger, minor_rate: Fraction) -> Entry:
    """A guest's money stays on the guest's account, so that a takeover can still be undone."""
    assert entry.original and entry.money
    source, target = entry.original.currency, entry.money.currency
    amounts = Counter({(each.member, each.currency): each.amount for each in entry.postings})
    drift = Counter({(each.member, each.currency): each.drift for each in entry.postings})
    for guest, heir in sorted(ledger.heirs.items()):
        if balance := ledger.accounts.get((guest, source), 0):
            exact = balance * minor_rate
            # Up or down, whichever keeps the heir's own part nearer to its exact value.
            spare = amounts[heir, target] + amounts[heir, source] * minor_rate
            part = min(max(round(exact + spare), math.floor(exact)), math.ceil(exact))
            amounts.update({(guest, source): -balance, (guest, target): part})
            amounts.update({(heir, source): balance, (heir, target): -part})
    postings = (Posting(*account, x, drift=drift[account]) for account, x in amounts.items())
    return replace(entry, postings=tuple(postings))
