"""A correction is a changed draft: the old entry is reversed, and the new one takes its place."""

from collections.abc import Sequence
from dataclasses import replace

from bot.drafts import changes, three_way
from bot.drafts.draft import Draft
from bot.operations import converting, leavers, planning, recording, reversing, rules, undoing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.operations.recording import Recorded
from bot.operations.undoing import Undone
from bot.services.rates import inverse
from bot.storage.history import Stored
from core.entries import Entry, Kind


@leavers.included
async def correct(actor: Actor, old: Entry, draft: Draft, before: Draft | None = None) -> Recorded:
    """Make the entry say what the draft does, or with `before` only what differs from that."""
    draft, stored = recording.admitted(actor, draft), Draft.of(old)
    wanted = three_way.merged(stored, before, draft, actor.group.scale) if before else draft
    wanted = replace(wanted, day=wanted.day or old.entered or old.day)
    if wanted == stored:
        return Recorded(old, draft, old)
    if not _only_opts_in(actor, stored, wanted):
        await rules.may_correct(actor, old)
    if wanted.effect == stored.effect:
        return Recorded(await _reword(actor, old, wanted), draft, old)
    if wanted.bill is None:
        await rules.may_record(actor, wanted)
        recording.check_two_people(actor.group, wanted)
    with planning.undisturbed(actor.group):
        await reversing.reverse(actor, [old])
        entry = actor.record(await recording.worked_out(actor, wanted, old), old)
        await converting.follow(actor, removed=[old], added=[entry])
    return Recorded(entry, draft, old)


@leavers.included
async def revise(
    actor: Actor, earlier: Sequence[tuple[Stored, Draft]], drafts: Sequence[Draft]
) -> tuple[list[Recorded], list[Undone]]:
    """Make some entries, each with the draft that it came from, agree with these drafts."""
    pairs = three_way.paired(drafts, [before for _, before in earlier], three_way.likeness)
    dropped = [each for n, (each, _) in enumerate(earlier) if n not in pairs.values()]
    undone = [await undoing.undo(actor, [each.entry.number]) for each in dropped if each.stands]
    made = []
    for place, draft in enumerate(drafts):
        if place not in pairs:
            made.append(await recording.record(actor, draft))
            continue
        old, before = earlier[pairs[place]]
        if not old.stands and draft != before:
            raise Denied(Reason.EDIT_OF_UNDONE, number=old.entry.first_version)
        made.append(await correct(actor, old.entry, draft, before))
    return made, undone


async def editable(actor: Actor, number: int) -> Entry:
    entry = await undoing.standing(actor, number)
    is_whole = entry.kind is Kind.EXPENSE or entry.debtor or entry.rate
    if not (entry.money and is_whole):
        raise Denied(Reason.NOT_EDITABLE, number=entry.first_version)
    return entry


@leavers.included
async def revert(actor: Actor, number: int) -> Recorded:
    """Take back the correction that made this version, to the very postings of the one before."""
    stored = await actor.history.get(number)
    earlier = await actor.history.versions(stored.entry, 1) if stored and stored.stands else []
    if not (stored and earlier and stored.entry.money):
        raise Denied(Reason.OUTDATED)
    await rules.may_correct(actor, stored.entry)
    with planning.undisturbed(actor.group):
        await reversing.reverse(actor, [stored.entry])
        entry = await converting.restore(actor, earlier[0].entry)
        await converting.follow(actor, removed=[stored.entry], added=[entry])
    return Recorded(entry, Draft.of(entry), stored.entry)


async def tick(actor: Actor, number: int, members: Sequence[int], *, ticked_in: bool) -> Recorded:
    """Take members into a bill, or out of it."""
    stored = await actor.history.current(number)
    bill = stored.entry.bill if stored and stored.stands else None
    if not (stored and bill and actor.group.members.keys() >= set(members)):
        raise Denied(Reason.OUTDATED)
    draft = Draft.of(stored.entry)
    for member in members:
        accounts = actor.group.accounts_of(actor.group.ledger.owner(member))
        draft = changes.ticked(draft, accounts, is_in=ticked_in)
    return await correct(actor, stored.entry, draft)


async def invert(actor: Actor, number: int) -> Recorded:
    """Turn a conversion's rate the other way round."""
    stored = await actor.history.get(number)
    if not (stored and stored.stands and stored.entry.rate):
        raise Denied(Reason.OUTDATED)
    draft = replace(Draft.of(stored.entry), rate=inverse(stored.entry.rate), rate_is_sure=True)
    return await correct(actor, stored.entry, draft)


async def _reword(actor: Actor, old: Entry, draft: Draft) -> Entry:
    """The same postings, so that no odd cent moves, and the plan that people pay by still holds."""
    bill = old.bill if draft.bill == Draft.of(old).bill else draft.bill  # as with a renamed item
    with planning.undisturbed(actor.group):
        await reversing.reverse(actor, [old])
        entry = recording.described(replace(old, bill=bill), draft)
        return actor.record(reversing.as_new(entry), old)


def _only_opts_in(actor: Actor, stored: Draft, wanted: Draft) -> bool:
    if not (stored.bill and wanted.bill):
        return False
    added = wanted.bill.ticked_in[len(stored.bill.ticked_in) :]
    more = replace(stored.bill, ticked_in=stored.bill.ticked_in + added)
    return wanted == replace(stored, bill=more) and rules.may_opt_in(actor, stored.bill, added)
