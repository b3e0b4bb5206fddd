"""A group that becomes a supergroup gets a new chat id, and takes its ledger along."""

import logging
from dataclasses import replace

from bot.basics.i18n import _, speaking
from bot.conversation.replies import Reply
from bot.conversation.trace import Edited, Trace
from bot.delivery import rendering
from bot.delivery.inbox import Changes
from bot.delivery.rendering import Address
from bot.frontend.commit import menu_of
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.operations.merging import Merger
from bot.storage import groups, traces
from bot.storage.database import Reader, Transaction
from bot.storage.history import History

log = logging.getLogger(__name__)


async def migrated(services: Services, old_id: int, new_id: int) -> Changes:
    """Any signal may come first, and any may come twice."""
    old, new = [await groups.load(services.reader, each) for each in (old_id, new_id)]
    if old is None or (new and new.id == old.id):
        return Changes()
    log.info("Chat %s is now chat %s", old_id, new_id)
    usual, now = Preferences(services.currency), services.clock()
    group, writes = await linked(services.reader, old, new or new_id, usual, now)
    changes = Changes(writes)
    if group.unsaved:
        with speaking(group.preferences.language):
            text = _(
                "This chat has its earlier ledger back. "
                "What was recorded here since is now #{first} to #{last}.",
                first=group.unsaved[0].number,
                last=group.ledger.size,
            )
        changes.calls += rendering.calls(Reply(text), Address(new_id))
    if group.preferences.language != "en":
        changes.calls.append(menu_of(services, group))
    return changes


async def linked(
    reader: Reader, old: Group, new: Group | int, usual: Preferences, now: float
) -> tuple[Group, Transaction]:
    """`new` is the new chat id, or the group that commands have started under it meanwhile."""
    group = replace(old.copy(), chat_id=new if isinstance(new, int) else new.chat_id)
    group.preferences = replace(group.preferences, greeted_at=int(now), bot_absent=False)
    if isinstance(new, int):
        return group, groups.save(old, group)
    merger = Merger(group, new)
    merger.absorb(stored.entry for stored in await History(reader, new).all())
    merger.adopt_choices(usual)
    # A later trace has come with a change of the group, so this work will be done again.
    moved = [
        _translated(trace, merger)
        for trace in await traces.of_group(reader, new.id)
        if merger.numbers.keys() >= set(trace.entries)
    ]
    return group, [*groups.delete(new), *groups.save(old, group), traces.save(group.id, moved, now)]


def _translated(trace: Trace, merger: Merger) -> Trace:
    """The same people and entries, as the group knows them. An open question lapses."""
    return replace(
        trace,
        entries=tuple(merger.numbers[number] for number in trace.entries),
        drafts=tuple(draft.translated(merger.members.__getitem__) for draft in trace.drafts),
        meaning=trace.meaning.renumbered(merger.members),
        edited=trace.edited and _renumbered(trace.edited, merger.numbers),
        question=None,
    )


def _renumbered(edited: Edited, numbers: dict[int, int]) -> Edited:
    return Edited(numbers.get(edited.made, 0), numbers.get(edited.base, 0))
