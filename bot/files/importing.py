"""Adding a file to a group in memory. The caller commits all of it, or none."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import rows
from bot.files.native import Export
from bot.files.source import Context, Source
from bot.groups import audit
from bot.groups.group import Group
from bot.groups.records import REMINDERS, SETTINGS, Import
from bot.operations import converting, enrolling, merging, undoing
from bot.storage.history import Stored
from bot.wording import refusals
from core import actions
from core.entries import Entry
from core.ledger import LedgerError


@dataclass(frozen=True)
class Imported:
    app: str
    people: list[str]
    added: int
    skipped: int
    remarks: list[Markup]


def add(
    found: Source | Export, history: Sequence[Stored], context: Context, user_id: int | None
) -> Imported:
    """Record what the context's group does not have yet."""
    group, before = context.group, context.group.copy()
    try:
        with refusals.worded(group):
            if isinstance(found, Export):
                app, total = "AllSquare", len(found.entries)
                people = [member.name for member in found.group.listed()]
                _add_export(found, history, group)
            else:
                app, people, total = found.app, found.people, len(found.rows)
                rows.record(found, _known(history), context)
            enrolling.check_size(group)
    except LedgerError as error:
        raise _diverged() from error
    if added := group.ledger.size - before.ledger.size:
        group.imports[before.ledger.size + 1] = _record_of(before, group, user_id)
    return Imported(app, people, added, max(0, total - added), context.remarks)


def _record_of(before: Group, after: Group, user_id: int | None) -> Import:
    """All that undoing the import will have to put back."""
    known = {member.id for member in before.members.values() if not member.withdrawn}
    values = {
        name: (getattr(before.preferences, name), getattr(after.preferences, name))
        for name in SETTINGS
    }
    return Import(
        before.ledger.size + 1,
        after.ledger.size,
        user_id,
        after.today,
        people=tuple(each.id for each in after.members.values() if each.id not in known),
        settings={name: pair for name, pair in values.items() if pair[0] != pair[1]},
        reminds=REMINDERS in after.schedules.keys() - before.schedules.keys(),
    )


def _known(history: Sequence[Stored], in_file: Container[str] = ()) -> list[Stored]:
    """Undoing an import forgets its entries, unless the file at hand holds that undo too."""
    undos = (each.entry for each in history if each.entry.undoes_import)
    forgetting = [undo for undo in undos if _mark(undo) not in in_file]
    forgotten = {number for undo in forgetting for number in (*undo.reverses, *undo.withdraws)}
    return [stored for stored in history if stored.entry.number not in forgotten]


def _mark(entry: Entry) -> str:
    """An entry that an import's undo has restored keeps the uid that it had."""
    return f"{entry.uid} {entry.undoes_import}"


def _add_export(export: Export, history: Sequence[Stored], group: Group) -> None:
    if mismatches := audit.replay(export.group, export.entries).mismatches:
        raise Refusal(_("The file is damaged: {cause}.", cause=mismatches[0]))
    known = _known(history, set(map(_mark, export.entries)))
    was_empty = not group.ledger.size
    if was_empty:
        title = group.preferences.title or export.group.preferences.title
        group.preferences = replace(export.group.preferences, title=title, bot_absent=False)
    merged = merging.Merger(group, export.group, (each.entry for each in known))
    merged.absorb(export.entries)
    undone = {each.entry.number for each in known if each.reversed_by}
    if any(undone.intersection(entry.reverses) for entry in group.unsaved):
        raise _diverged()
    _follow_changes(history, group)
    same_members = all(group.members[id_] == each for id_, each in export.group.members.items())
    if was_empty and same_members and merged.numbers:
        group.ledger.plans = dict(export.group.ledger.plans)


def _follow_changes(history: Sequence[Stored], group: Group) -> None:
    """What the file did to our own entries has the same consequences as if it was done here."""
    saved = [stored.entry for stored in history]
    gone = {number for entry in group.unsaved for number in entry.reverses}
    removed = [saved[number - 1] for number in gone if number <= len(saved)]
    added = [each for each in group.unsaved if each.corrects and each.number not in gone]
    back = {each.first_version for each in added}
    undoing.stop_repeats(group, [each for each in removed if each.first_version not in back])
    undoing.resume_repeats(group, added)
    since = min((each.first_version for each in (*removed, *added)), default=len(saved))
    standing = [each.entry for each in history if each.stands and each.entry.number not in gone]
    for old in sorted(standing, key=lambda each: each.first_version):
        may_differ = old.rate and old.number > since
        if may_differ and (new := converting.redone(group, old, history)):
            group.record(actions.reversal([old]))
            group.record(replace(new, corrects=old.first_version, day=old.day, author=old.author))


def _diverged() -> Refusal:
    return Refusal(
        _("The file and this group have undone or paid the same entries in different ways.")
    )
