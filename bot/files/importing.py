"""Adding a file to a group in memory. The caller commits all of it, or none."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from bot import audit
from bot.errors import Refusal
from bot.files import rows
from bot.files.native import Export
from bot.files.source import Context, Source
from bot.groups.group import Group
from bot.groups.records import Import
from bot.i18n import _
from bot.operations import enrolling, merging
from bot.storage.history import Stored
from bot.wording import refusals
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
    group, first = context.group, context.group.ledger.size + 1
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
    if added := group.ledger.size + 1 - first:
        group.imports[first] = Import(first, group.ledger.size, user_id)
    return Imported(app, people, added, max(0, total - added), context.remarks)


def _known(history: Sequence[Stored], in_file: Container[str] = ()) -> list[Stored]:
    """Undoing an import forgets its entries, unless the file at hand holds that undo too."""
    undos = (stored.entry for stored in history if stored.entry.undoes_import)
    forgetting = {undo.number for undo in undos if undo.uid not in in_file}
    return [stored for stored in history if stored.reversed_by not in forgetting]


def _add_export(export: Export, history: Sequence[Stored], group: Group) -> None:
    if mismatches := audit.replay(export.group, export.entries).mismatches:
        raise Refusal(_("The file is damaged: {cause}.", cause=mismatches[0]))
    known = _known(history, {entry.uid for entry in export.entries})
    was_empty = not group.ledger.size
    if was_empty:
        title = group.preferences.title or export.group.preferences.title
        group.preferences = replace(export.group.preferences, title=title)
    merged = merging.absorb(group, export.group, export.entries, (each.entry for each in known))
    undone = {each.entry.number for each in known if each.reversed_by}
    if any(undone.intersection(entry.reverses) for entry in group.unsaved):
        raise _diverged()
    same_members = all(group.members[id_] == each for id_, each in export.group.members.items())
    if was_empty and same_members and merged.numbers:
        group.ledger.plans = dict(export.group.ledger.plans)


def _diverged() -> Refusal:
    return Refusal(
        _("The file and this group have undone or paid the same entries in different ways.")
    )
