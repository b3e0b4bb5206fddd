"""What Telegram reports without being asked: the bot added, someone gone, a new chat id."""

import logging
from dataclasses import replace

from telegram import Message

from bot.delivery import rendering
from bot.delivery.inbox import Changes
from bot.delivery.rendering import Address
from bot.dispatch.attempts import menu_of
from bot.grammar import people
from bot.groups.group import Group
from bot.i18n import _, speaking
from bot.operations import merging
from bot.operations.merging import Merged
from bot.replies import Reply
from bot.request import Services
from bot.storage import groups, traces
from bot.storage.history import History
from bot.storage.traces import Trace
from bot.wording import balances, guide
from bot.wording.layout import handle, lines

GREETING_SECONDS = 60  # Telegram reports one arrival twice, and a new chat id like an arrival

log = logging.getLogger(__name__)


def announced(services: Services, group: Group, message: Message) -> Reply | None:
    if message.left_chat_member:
        return gone(group, message.left_chat_member.id)
    newcomers = {user.id for user in message.new_chat_members}
    return (
        added(services, group)
        if message.group_chat_created or services.bot_id in newcomers
        else None
    )


def added(services: Services, group: Group) -> Reply | None:
    now = int(services.clock())
    if now < group.preferences.greeted_at + GREETING_SECONDS:
        return None
    group.preferences = replace(group.preferences, greeted_at=now)
    return guide.welcome(group, services.bot_name)


def gone(group: Group, user_id: int) -> Reply | None:
    member = group.member_for(user_id)
    if member is None or not group.ledger.balances_of(member.id):
        return None
    return Reply(
        lines(
            _("{name} has left the chat with a balance.", name=group.name(member.id)),
            *balances.position(group, member.id),
            _(
                "An admin can settle it with <code>/remove {name}</code>",
                name=handle(group, member.id),
            ),
        )
    )


async def migrated(services: Services, old_id: int, new_id: int) -> Changes:
    """Give the old chat's group its new id. Any signal may come first, and any may come twice."""
    old, new = [await groups.load(services.reader, each) for each in (old_id, new_id)]
    if old is None or (new and new.id == old.id):
        return Changes()
    log.info("Chat %s is now chat %s", old_id, new_id)
    group = replace(old.copy(), chat_id=new_id)
    group.preferences = replace(group.preferences, greeted_at=int(services.clock()))
    changes = await _absorb(services, group, new) if new else Changes()
    changes.writes[:0] = [*(groups.delete(new) if new else []), *groups.save(old, group)]
    if group.preferences.language != "en":
        changes.calls.append(menu_of(services, group))
    return changes


async def _absorb(services: Services, group: Group, new: Group) -> Changes:
    """Commands reached the new id before any signal did, and started a ledger of their own."""
    entries = [stored.entry for stored in await History(services.reader, new).all()]
    merged = merging.absorb(group, new, entries)
    for member in new.members.values():
        if member.pay_method and (same := group.member_for(member.user_id or 0)):
            group.put(replace(same, pay_method=member.pay_method))
    # A later trace has come with a change of the group, so this work will be done again.
    known = [
        trace
        for trace in await traces.of_group(services.reader, new.id)
        if merged.numbers.keys() >= set(trace.entries)
    ]
    moved = [_translated(each, merged) for each in known]
    changes = Changes([traces.save(group.id, moved, services.clock())])
    if entries:
        with speaking(group.preferences.language):
            text = _(
                "This chat has its earlier ledger back. "
                "What was recorded here since is now #{first} to #{last}.",
                first=min(merged.numbers.values()),
                last=max(merged.numbers.values()),
            )
        changes.calls = rendering.calls(Reply(text), Address(group.chat_id))
    return changes


def _translated(trace: Trace, merged: Merged) -> Trace:
    """The same people and entries, as the group knows them. An open question lapses."""
    return replace(
        trace,
        entries=tuple(merged.numbers[number] for number in trace.entries),
        drafts=tuple(draft.translated(merged.members.__getitem__) for draft in trace.drafts),
        answers=people.renumbered(trace.answers, merged.members),
        question=None,
    )
