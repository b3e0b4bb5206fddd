"""Turning a draft into an entry."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from bot.basics.text import MAX_NOTE
from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.operations import converting, enrolling, leavers, payments, rules
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core import actions
from core.entries import Entry, Kind, with_details
from core.money import Money
from core.splits import MismatchError, NobodyError


@dataclass(frozen=True)
class Recorded:
    entry: Entry
    draft: Draft  # as it was meant, with its newcomers under their new ids
    replaced: Entry | None = None

    @property
    def changed(self) -> bool:
        return self.entry != self.replaced


@leavers.included
async def record(actor: Actor, draft: Draft) -> Recorded:
    draft = await permitted(actor, draft)
    return Recorded(actor.record(await worked_out(actor, draft)), draft)


async def permitted(actor: Actor, draft: Draft) -> Draft:
    """The draft, if the actor may record it. A debt or a bill first makes them a member."""
    if draft.kind in (Kind.DEBT, Kind.EXPENSE):
        enrolling.join(actor.group, actor.person)
    elif draft.debtor is not None:
        rules.member(actor)  # checked now, or naming themselves in the draft would make them one
    draft = admitted(actor, draft)
    await rules.may_record(actor, draft)
    check_two_people(actor.group, draft)
    return draft


def admitted(actor: Actor, draft: Draft) -> Draft:
    """The draft, once its newcomers are members."""
    ids = {each.id: enrolling.admit(actor.group, each) for each in draft.newcomers}
    return draft.translated(lambda member: ids.get(member, member))


async def worked_out(actor: Actor, draft: Draft, replacing: Entry | None = None) -> Entry:
    """The entry that the draft makes on the ledger as it is now.

    It stays on the accounts that the draft names, so that a takeover can still be undone.
    """
    if draft.kind is Kind.CONVERSION:
        entry = await converting.conversion(actor, draft, replacing)
        return replace(entry, day=draft.day or entry.day)
    if draft.bill is not None:
        with adding_up(draft.money):
            entry = actions.expense(actor.group.ledger, draft.money, draft.bill)
    elif draft.kind is Kind.DEBT:
        entry = actions.debt(actor.group.ledger, *draft.pair, draft.money)
    else:
        entry = await payments.payment(actor, draft)
    return described(entry, draft)


def described(entry: Entry, draft: Draft) -> Entry:
    """The entry with all that the draft says and that moves no money."""
    check_note(draft.note)
    return replace(with_details(entry, draft), day=draft.day or entry.day)


def check_note(note: str) -> None:
    if len(note) > MAX_NOTE:
        raise Denied(Reason.NOTE_TOO_LONG, length=len(note), limit=MAX_NOTE)


def check_two_people(group: Group, draft: Draft) -> None:
    """A guest and whoever has taken them over are one."""
    if draft.debtor and len(owners := set(map(group.ledger.owner, draft.pair))) == 1:
        raise Denied(Reason.SAME_PERSON, name=owners.pop())


@contextmanager
def adding_up(total: Money) -> Iterator[None]:
    try:
        yield
    except NobodyError as error:
        raise Denied(Reason.NOBODY_SHARES) from error
    except MismatchError as error:
        raise Denied(
            Reason.SHARES_TOO_HIGH if error.excess > 0 else Reason.SHARES_TOO_LOW,
            gap=Money(abs(error.excess), total.currency),
            total=Money(abs(total.amount), total.currency),
        ) from error
