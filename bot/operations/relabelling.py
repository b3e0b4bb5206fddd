"""Entries that were typed without a currency, before the group's own was set."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from bot.drafts import changes
from bot.drafts.draft import Draft
from bot.operations import converting, recording, reversing, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import rewriting
from core.entries import Entry, Kind
from core.ledger import Ledger


async def count(actor: Actor, code: str) -> int:
    """How many entries in this currency may have been meant in another."""
    return len(_moving(actor.group.ledger, code, await _entries_in(actor, code)))


async def relabel(actor: Actor, old: str, new: str, up_to: int) -> int:
    """Correct each entry to the same figure in the new currency. Returns how many there were."""
    group, concerned = actor.group, await _entries_in(actor, old)
    moving = [each for each in _moving(group.ledger, old, concerned) if each[0].number <= up_to]
    if not moving or new != group.currency:
        raise Denied(Reason.OUTDATED)
    await rules.may_change(actor, [entry for entry, _ in moving])
    for entry in concerned:
        if entry.kind in (Kind.CONVERSION, Kind.LEAVE):  # it has already acted on those balances
            raise Denied(Reason.NOT_RELABELLED, number=entry.first_version, code=new)
    await reversing.reverse(actor, [entry for entry, _ in moving])
    for entry, staying in moving:
        try:
            await _move(actor, entry, staying, new)
        except rewriting.UnfitError as error:
            raise Denied(Reason.NOT_RELABELLED, number=entry.first_version, code=new) from error
    await converting.follow(actor, added=[each for each in group.unsaved if each.corrects])
    return len(moving)


async def _move(actor: Actor, entry: Entry, staying: int, new: str) -> None:
    """`staying` is the part of a repayment that was for debts which keep their currency."""
    group, draft = actor.group, Draft.of(entry)
    moving = changes.raised_by(draft, -staying)
    moved = changes.relabelled(moving, new, group.scale(draft.currency, new))
    actor.record(await recording.worked_out(actor, moved), entry)
    if staying:
        rest = replace(changes.with_total(draft, staying), assumed_currency=False)
        kept = await recording.worked_out(actor, rest)
        group.record(replace(kept, author=entry.author, entered=entry.entered))


async def _entries_in(actor: Actor, code: str) -> list[Entry]:
    standing = await actor.history.standing()
    return [entry for entry in standing if any(p.currency == code for p in entry.postings)]


def _moving(ledger: Ledger, code: str, entries: Sequence[Entry]) -> list[tuple[Entry, int]]:
    """The entries that go along, each with how much of it stays behind.

    A repayment goes with the debts that it repaid, so that whoever was square still is.
    """
    moving, stays = [], Counter[int]()  # the balances that stay
    own = [entry for entry in entries if entry.money and entry.money.currency == code]
    debts = [entry for entry in own if entry.kind in (Kind.DEBT, Kind.EXPENSE)]
    if not any(entry.assumed_currency for entry in debts):
        return []
    for entry in sorted(own, key=lambda each: each.first_version):
        assert entry.money is not None
        is_repayment = entry.kind in (Kind.REPAYMENT, Kind.FORGIVENESS)
        if not entry.assumed_currency:
            for posting in entry.postings:
                stays[ledger.owner(posting.member)] += posting.amount
        elif is_repayment and entry.debtor and entry.creditor:
            payer, payee = ledger.owner(entry.debtor), ledger.owner(entry.creditor)
            staying = max(0, min(entry.money.amount, -stays[payer]))
            stays.update({payer: staying, payee: -staying})
            moving += [(entry, staying)] if staying < entry.money.amount else []
        else:
            moving.append((entry, 0))
    return moving
