"""A receipt before it is saved: its sender chooses what it says, and everyone ticks their items."""

import zlib
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from bot.basics.codec import encode
from bot.conversation import earlier_releases
from bot.conversation.scans import Choices, Printed, Scan, Stage
from bot.drafts import changes, percentages
from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.operations import enrolling, recording, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core.entries import Entry, Kind, Photo
from core.money import MAX_AMOUNT
from core.splits import Bill, Item, Part, bill_shares

MAX_UNREAD = 5
MAX_KEPT = 10
_MAX_CHOICES = 4
_RECENT = 50  # entries, among which to look for the same photo

_Option = TypeVar("_Option")


def keep(actor: Actor, scan: Scan) -> None:
    """Stores a scan, in place of its sender's earlier one of the same photo.

    If the group has too many, the oldest that has been read goes.
    """
    scans = actor.group.scans
    forget(actor, scan.photo)
    if other := next((each for each in scans.values() if each.photo == scan.photo), None):
        raise Denied(Reason.BEING_SPLIT, text=other.sender.name)
    unread = sum(each.stage is Stage.UNREAD for each in scans.values())
    if scan.stage is Stage.UNREAD and unread >= MAX_UNREAD:
        raise Denied(Reason.TOO_MANY_PHOTOS, limit=MAX_UNREAD)
    if len(scans) >= MAX_KEPT:
        del scans[min(key for key, each in scans.items() if each.stage is not Stage.UNREAD)]
    scans[scan.id] = scan


def own_of(actor: Actor, photo: Photo | None) -> Scan | None:
    own = (e for e in actor.group.scans.values() if e.sender.user_id == actor.person.user_id)
    return next((each for each in own if each.photo == photo), None)


def forget(actor: Actor, photo: Photo | None) -> None:
    if scan := own_of(actor, photo):
        del actor.group.scans[scan.id]


def opened(group: Group, scan_id: int) -> Scan:
    if (scan := group.scans.get(scan_id)) is None or scan.stage is not Stage.READ:
        raise Denied(Reason.SCAN_CLOSED)
    return scan


def own(actor: Actor, scan_id: int) -> Scan:
    scan = opened(actor.group, scan_id)
    rules.may_decide_on(actor, scan)
    return scan


def draft_of(group: Group, scan: Scan) -> Draft:
    assert scan.bill is not None
    currency, bill = scan.choices.currencies[0], _for_today(group, scan.bill)

    def lines(printed: Iterable[Printed]) -> tuple[Item, ...]:
        return tuple(Item(e.name, minor(group, e.amount, currency), parts(e)) for e in printed)

    def parts(printed: Printed) -> tuple[Part, ...]:
        return tuple(bill.even_part(m) for m in printed.members if not group.members[m].withdrawn)

    if scan.has_items:
        bill = percentages.recognised(
            replace(bill, items=lines(scan.items), extras=lines(scan.extras))
        )
    total, day = minor(group, scan.choices.totals[0], currency), scan.choices.days[0]
    draft = Draft(Kind.EXPENSE, currency, total, scan.choices.assumed, bill=bill)
    draft = replace(draft, note=scan.note, day=day, photo=scan.photo)
    return changes.as_charged(draft, scan.choices.charged) if scan.choices.charged else draft


def as_printed(group: Group, scan: Scan) -> Draft:
    """Just its total, its shop and its day."""
    own, currency = scan.choices, scan.choices.currencies[0]
    total = minor(group, own.printed, currency)
    return Draft(Kind.EXPENSE, currency, total, own.assumed, note=scan.shop, day=own.days[0])


def mark(group: Group, scan: Scan) -> int:
    """A checksum for its Save button, so that what is saved is what its sender saw."""
    return zlib.crc32(encode(draft_of(group, scan)).encode())


def minor(group: Group, amount: Decimal, currency: str) -> int:
    return int(amount.scaleb(group.exponent(currency)))


def fits(group: Group, amount: Decimal, currency: str) -> bool:
    """Whether it can be an amount of that currency."""
    units = amount.scaleb(group.exponent(currency))
    return abs(units) <= MAX_AMOUNT and units == int(units)


def tick(actor: Actor, scan_id: int, place: int, member: int, *, ticked: bool) -> Scan:
    group, scan = actor.group, opened(actor.group, scan_id)
    if not (scan.has_items and place < len(scan.items)):
        raise Denied(Reason.OUTDATED)
    rules.may_tick(actor, scan, member)
    others = set(scan.items[place].members) - set(group.accounts_of(member))
    item = replace(
        scan.items[place], members=tuple(sorted(others | ({member} if ticked else set())))
    )
    return _put(group, replace(scan, items=(*scan.items[:place], item, *scan.items[place + 1 :])))


def toggle(actor: Actor, scan_id: int, place: int) -> Scan:
    """The actor's own tick. It makes them a member."""
    items, me = opened(actor.group, scan_id).items, enrolling.enrol(actor.group, actor.person)
    had = any(
        me in map(actor.group.ledger.owner, item.members) for item in items[place : place + 1]
    )
    return tick(actor, scan_id, place, me, ticked=not had)


def choose(actor: Actor, scan_id: int, option: str) -> Scan:
    """One of its totals, currencies or days, as `option_key` names it."""
    scan = own(actor, scan_id)

    def first(options: tuple[_Option, ...]) -> tuple[_Option, ...]:
        return tuple(sorted(options, key=lambda each: option_key(each) != option))

    old = scan.choices
    new = replace(
        old, totals=first(old.totals), currencies=first(old.currencies), days=first(old.days)
    )
    assumed = old.assumed and new.currencies == old.currencies
    charged = None if option in map(option_key, old.totals) else old.charged
    return _put(actor.group, replace(scan, choices=replace(new, assumed=assumed, charged=charged)))


def amend(actor: Actor, scan_id: int, draft: Draft, *, relabels: bool = False) -> Scan:
    """Makes the scan say what its sender has typed. The ticks stay.

    With `relabels`, a currency that they name is the receipt's own, and not what a card was charged
    in.
    """
    scan, draft = own(actor, scan_id), recording.admitted(actor, draft)
    recording.check_note(draft.note)
    choices = _with_total(actor.group, scan, draft, relabels=relabels)
    days = tuple(dict.fromkeys(filter(None, (draft.day, *scan.choices.days))))[:_MAX_CHOICES]
    bill = changes.without_lines(draft).terms
    scan = replace(scan, choices=replace(choices, days=days), bill=bill, note=draft.note)
    with recording.adding_up(draft.money):
        bill_shares(draft.money.amount, bill)
    return _put(actor.group, scan)


def _with_total(group: Group, scan: Scan, draft: Draft, *, relabels: bool) -> Choices:
    """The scan's choices, with a typed total first.

    `30 EUR` for a receipt of 33 USD is what a card was charged. If the dollars were only assumed,
    it corrects the receipt instead.
    """
    old, total = scan.choices, draft.money
    if total == old.charged:
        return old
    typed = Decimal(total.amount).scaleb(-group.exponent(total.currency))
    printed = [each for each in old.totals if each != old.typed]
    amounts = [*printed, *(each.amount for each in scan.items + scan.extras)]
    is_its_own = relabels or old.assumed or total.currency == old.currencies[0]
    can_be = all(fits(group, each, total.currency) for each in amounts)
    if not (can_be and (is_its_own or typed in old.totals)):
        return replace(old, charged=total)
    codes = (each for each in (total.currency, *old.currencies) if fits(group, typed, each))
    return Choices(
        tuple(dict.fromkeys((typed, *printed))),
        tuple(dict.fromkeys(codes))[:_MAX_CHOICES],
        old.days,
        None if typed in printed else typed,
        draft.assumed_currency,
    )


def option_key(option: object) -> str:
    return f"{zlib.crc32(str(option).encode()):x}"


def confirmed(actor: Actor, scan_id: int, shown: int) -> Draft:
    """The scan is closed, and its draft is to be recorded."""
    scan = own(actor, scan_id)
    draft = draft_of(actor.group, scan)
    if shown not in (mark(actor.group, scan), earlier_releases.receipt_mark(draft)):
        raise Denied(Reason.SCAN_CHANGED)
    del actor.group.scans[scan_id]
    return draft


async def cancel(actor: Actor, scan_id: int) -> None:
    await rules.may_cancel(actor, opened(actor.group, scan_id))
    del actor.group.scans[scan_id]


async def entry_with(actor: Actor, photo: Photo) -> Entry | None:
    recent = await actor.history.latest(_RECENT)
    return next((each.entry for each in recent if each.stands and each.entry.photo == photo), None)


def _put(group: Group, scan: Scan) -> Scan:
    group.scans[scan.id] = scan
    return scan


def _for_today(group: Group, bill: Bill) -> Bill:
    """A bill for everyone is also for those who have joined since the photo was sent."""
    bill = replace(
        bill, named=tuple(e for e in bill.named if not group.members[e.member].withdrawn)
    )
    if bill.left_out is None:
        return bill
    known = set(map(group.ledger.owner, bill.everyone))
    new = (each.id for each in group.present() if each.id not in known and each.weight)
    return replace(bill, named=(*bill.named, *map(bill.even_part, new)))
