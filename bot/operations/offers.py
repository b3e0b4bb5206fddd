"""What to offer someone. Each answer comes from the very check that would refuse the action."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from typing import ParamSpec

from bot.drafts.draft import Draft
from bot.operations import correcting, households, recording, rules, scheduling, undoing
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.storage.history import Stored
from core.entries import Entry
from core.ledger import HasLeftError

_Arguments = ParamSpec("_Arguments")


@dataclass(frozen=True)
class OnEntry:
    edit: bool
    copy: bool
    undo: bool
    restore: bool
    stop_repeating: bool


@dataclass(frozen=True)
class OnMember:
    weigh: bool
    rename: bool
    unite: bool
    part: bool
    remove: bool


async def passes(
    check: Callable[_Arguments, object], *more: _Arguments.args, **named: _Arguments.kwargs
) -> bool:
    """If Telegram won't say who the admins are, it is offered, and trying it explains that."""
    try:
        if isinstance(pending := check(*more, **named), Awaitable):
            await pending
    except Denied as denied:
        return denied.reason is Reason.ADMINS_UNKNOWN
    except HasLeftError:
        return False
    return True


async def on_entry(actor: Actor, stored: Stored) -> OnEntry:
    entry, undo = stored.entry, await actor.history.get(stored.reversed_by or 0)
    is_editable = await passes(correcting.editable, actor, entry.number)
    on_a_copy = replace(actor, group=actor.group.copy())  # since recording joins its author
    return OnEntry(
        edit=is_editable and await _may_edit(actor, entry),
        copy=is_editable and await passes(recording.permitted, on_a_copy, Draft.of(entry)),
        undo=stored.stands and await passes(undoing.undoable, actor, [entry.number]),
        restore=undo is not None and await passes(undoing.restorable, actor, undo.entry),
        stop_repeating=await passes(scheduling.changeable, actor, entry.number),
    )


async def on_member(actor: Actor, member: int) -> OnMember:
    me = actor.member()
    is_single = not actor.group.purse(member)[1:]
    return OnMember(
        weigh=await passes(rules.may_move_money, actor),
        rename=await passes(rules.may_rename, actor, member),
        unite=bool(me)
        and is_single
        and await passes(households.check_couple, actor, me or 0, member),
        part=not is_single and await passes(rules.may_part, actor, member),
        remove=await passes(rules.may_remove, actor, member),
    )


async def _may_edit(actor: Actor, entry: Entry) -> bool:
    """Whoever may not correct a bill can still use its form to take a share of it."""
    may_join = entry.bill is not None and rules.may_opt_in(actor, entry.bill, ())
    return may_join or await passes(rules.may_correct, actor, entry)
