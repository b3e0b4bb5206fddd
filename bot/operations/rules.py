"""Who may do what. Each rule raises `Denied`, and `docs/commands.md` has them as one table."""

from collections.abc import Iterable

from bot.conversation.scans import Scan
from bot.drafts.draft import Draft
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from core.entries import Entry, Kind
from core.splits import Bill


def member(actor: Actor) -> int:
    """The actor, who must be a member or have been one."""
    if (me := actor.member()) is None:
        raise Denied(Reason.NOT_A_MEMBER)
    return me


async def may_record(actor: Actor, draft: Draft) -> None:
    """Any member records a bill or a debt. Only the two of a payment know that it was made."""
    if draft.debtor is None:
        await may_move_money(actor)
        return
    me = member(actor)
    debtor, creditor = map(actor.group.ledger.owner, draft.pair)
    if draft.kind is Kind.DEBT:
        if not _speaks_for(actor, debtor, creditor):
            await may_move_money(actor)
    elif draft.kind is Kind.REPAYMENT:
        if not _pays_for(actor, debtor, creditor):
            raise Denied(Reason.NOT_A_PARTY, payer=debtor, payee=creditor)
    elif debtor == me:
        raise Denied(Reason.OWN_DEBT)
    elif not _speaks_for(actor, creditor):
        raise Denied(Reason.NOT_THE_CREDITOR, name=creditor)


async def may_move_money(actor: Actor) -> None:
    """Someone who has left can still see to their own payments, but to nobody else's money."""
    if not _is_present(actor) and not await actor.is_admin():
        raise Denied(Reason.NOT_A_MEMBER if actor.member() is None else Reason.HAS_LEFT)


def may_mark_paid(actor: Actor, payer: int, payee: int) -> None:
    if not _pays_for(actor, payer, payee):
        raise Denied(Reason.NOT_PAYER_OR_PAYEE, payer=payer, payee=payee)


async def may_change(actor: Actor, entries: Iterable[Entry]) -> None:
    """The author may, anyone whose balance it moved, or an admin. A guest is anyone's to guard."""
    me, owner = actor.member(), actor.group.ledger.owner

    def concerns_me(entry: Entry) -> bool:
        guards = entry.kind is Kind.TAKEOVER or me == entry.author
        return me in set(map(owner, entry.members)) or (guards and _is_present(actor))

    if not all(map(concerns_me, entries)) and not await actor.is_admin():
        raise Denied(Reason.NOT_CONCERNED)


async def may_correct(actor: Actor, entry: Entry) -> None:
    """As `may_change`. Someone who has been ticked out may still tick themselves back in."""
    first = await actor.history.get(entry.first_version)
    was_in = first is not None and actor.member() in first.entry.members
    await may_change(actor, [first.entry if first and was_in else entry])


def may_opt_in(actor: Actor, bill: Bill, members: Iterable[int]) -> bool:
    """Taking a share of a bill that was for everyone costs nobody else anything."""
    return bool(bill.everyone) and all(_speaks_for(actor, each) for each in members)


def may_speak_for(actor: Actor, other: int) -> None:
    member(actor)
    if not _speaks_for(actor, other):
        raise Denied(Reason.NOT_THEIR_OWN, name=other)


def may_rename(actor: Actor, guest: int) -> None:
    member(actor)
    if not actor.group.members[guest].is_guest:
        raise Denied(Reason.NOT_A_GUEST, name=guest)


def may_part(actor: Actor, other: int) -> None:
    if actor.member() not in actor.group.purse(other):
        may_speak_for(actor, other)


async def may_remove(actor: Actor, leaver: int) -> None:
    """Someone who is square and has left the chat is any member's to remove."""
    is_spent = actor.group.members[leaver].gone_at and leaver not in actor.group.ledger.unsettled()
    may = _speaks_for(actor, leaver) or (is_spent and _is_present(actor))
    if not may and not await actor.is_admin():
        raise Denied(Reason.MAY_NOT_REMOVE)


async def may_import(actor: Actor) -> None:
    if not await actor.is_admin():
        raise Denied(Reason.MAY_NOT_IMPORT)


def may_tick(actor: Actor, scan: Scan, other: int) -> None:
    if scan.sender.user_id != actor.person.user_id:
        may_speak_for(actor, other)


def may_decide_on(actor: Actor, scan: Scan) -> None:
    if scan.sender.user_id != actor.person.user_id:
        raise Denied(Reason.NOT_THEIR_OWN, name=scan.sender.name)


async def may_cancel(actor: Actor, scan: Scan) -> None:
    if scan.sender.user_id == actor.person.user_id or not await actor.is_admin():
        may_decide_on(actor, scan)


def _speaks_for(actor: Actor, *members: int) -> bool:
    """A member speaks for themselves, and until they leave for any guest."""
    has_guest = any(actor.group.members[each].is_guest for each in members)
    return actor.member() in members or (has_guest and _is_present(actor))


def _pays_for(actor: Actor, *members: int) -> bool:
    """Either of a couple records the payments of both."""
    me = actor.member()
    return _speaks_for(actor, *members) or any(me in actor.group.purse(each) for each in members)


def _is_present(actor: Actor) -> bool:
    me = actor.member()
    return me is not None and me not in actor.group.ledger.left
