"""What a bill would come to for each one, to the cent, without recording it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.operations import recording
from core import actions
from core.entries import Entry, Posting


def postings(group: Group, draft: Draft, replacing: Entry | None = None) -> Sequence[Posting]:
    """Those that recording the bill would make. Its newcomers keep their negative ids."""
    if replacing:
        new, old = replace(draft, newcomers=()), Draft.of(replacing)
        if new == old or new.effect == old.effect:
            return replacing.postings
    ledger = (without(group, [replacing]) if replacing else group).ledger
    # Who gets an odd cent can depend on ids, so newcomers get those that they are about to have.
    ids = {each.id: len(group.members) + place for place, each in enumerate(draft.newcomers, 1)}
    guests = {each.id: group.guest_under(each.username) for each in draft.newcomers}
    heirs = ledger.heirs | {guest.id: ids[member] for member, guest in guests.items() if guest}
    bill = draft.translated(lambda member: ids.get(member, member)).terms
    with recording.adding_up(draft.money):
        entry = actions.expense(replace(ledger, left={}, heirs=heirs), draft.money, bill)
    back = {new: old for old, new in ids.items()}
    return [replace(each, member=back.get(each.member, each.member)) for each in entry.postings]


def shares(group: Group, draft: Draft, replacing: Entry | None = None) -> Counter[int]:
    """A guest's share counts as that of whoever has taken them over."""
    found = Counter[int]()
    for posting in postings(group, draft, replacing) if draft.bill else ():
        found[group.ledger.owner(posting.member)] += posting.share
    return found


def without(group: Group, entries: Sequence[Entry]) -> Group:
    """The group with the odd cents of these entries given back, as correcting them begins with."""
    if not entries:
        return group
    drift = Counter(group.ledger.drift)
    for posting in actions.reversal(entries).postings:
        drift[posting.member, posting.currency] += posting.drift
    return replace(group, ledger=replace(group.ledger, drift=drift))
