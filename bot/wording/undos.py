"""Saying what was taken back, or brought back."""

from collections.abc import Sequence

from markupsafe import Markup

from bot.basics.i18n import _
from bot.conversation.replies import Action, Press, Reply
from bot.groups.group import Group
from bot.groups.records import Import
from bot.operations.undo_import import Withdrawn
from bot.operations.undoing import Restored, Undone
from bot.wording import balances
from bot.wording.entries import effects, headline, undo_button
from bot.wording.layout import lines, rows
from bot.wording.money import day
from core.entries import Entry

MAX_LISTED = 6


def undone(group: Group, outcome: Undone) -> Reply:
    undo, entries = outcome.undo, outcome.entries
    what = (_("Undone: {entry}", entry=headline(group, each)) for each in entries[:MAX_LISTED])
    more = headline(group, undo) if entries[MAX_LISTED:] else None
    text = lines(*what, more, *effects(group, undo), *_stopped(outcome.stopped))
    restore = Press(_("Restore"), Action.UNDO, (undo.number,))
    return Reply(text, [[restore]], spends_buttons=True, entries=(undo.number,))


def restored(group: Group, outcome: Restored) -> Reply:
    entries = outcome.entries
    text = (_("Restored: {entry}", entry=headline(group, each)) for each in entries[:MAX_LISTED])
    return Reply(
        lines(*text, *effects(group, entries[-1])),
        rows([undo_button(each) for each in entries[:MAX_LISTED]], 3),
        spends_buttons=True,
        entries=tuple(each.number for each in entries),
    )


def withdrawn(group: Group, outcome: Withdrawn) -> Reply:
    text = [
        headline(group, each)
        if each.reverses
        else _("Restored: {entry}", entry=headline(group, each))
        for each in outcome.entries[:MAX_LISTED]
    ]
    text += [_("The import is undone."), balances.overview(group), *_stopped(outcome.stopped)]
    return Reply(lines(*text), spends_buttons=True)


def undo_offer(group: Group, latest: Entry | Import) -> Reply:
    """For a bare /undo that may not mean what it would take back."""
    if isinstance(latest, Import):
        button = Press(_("Undo"), Action.UNDO_IMPORT, (latest.first,))
        what = _("the import of #{first} to #{last}", first=latest.first, last=latest.last)
    else:
        button = undo_button(latest)
        what = Markup("{} ({})").format(headline(group, latest), day(latest.day))
    return Reply(lines(_("Nothing is undone yet. Your latest entry is:"), what), [[button]])


def _stopped(entries: Sequence[Entry]) -> list[Markup]:
    return [_("#{number} no longer repeats.", number=each.first_version) for each in entries]
