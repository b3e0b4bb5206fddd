"""What an import brings, before and after it is confirmed."""

from markupsafe import Markup

from bot.basics.i18n import _, ngettext
from bot.files.importing import Imported
from bot.groups.group import Group
from bot.wording import balances
from bot.wording.layout import lines, some


def summary(group: Group, imported: Imported, *, saved: bool) -> Markup:
    head = _head(imported, saved=saved) if imported.app else _head_of_sheet(imported, saved=saved)
    return lines(
        head,
        _("Already here: {count}.", count=imported.skipped) if imported.skipped else None,
        _("People: {names}.", names=some(imported.people)) if imported.people else None,
        *imported.remarks,
        balances.overview(group) if imported.added else None,
    )


def _head(imported: Imported, *, saved: bool) -> Markup:
    count, app = imported.added, imported.app
    if not count:
        return _("The {app} file has nothing new.", app=app)
    if saved:
        return ngettext(
            "Imported {n} entry from {app}.", "Imported {n} entries from {app}.", count, app=app
        )
    return ngettext(
        "The {app} file would add {n} entry. Nothing is saved yet.",
        "The {app} file would add {n} entries. Nothing is saved yet.",
        count,
        app=app,
    )


def _head_of_sheet(imported: Imported, *, saved: bool) -> Markup:
    if not (count := imported.added):
        return _("The sheet has nothing new.")
    if saved:
        return ngettext("Imported {n} entry.", "Imported {n} entries.", count)
    return ngettext(
        "The sheet would add {n} entry. Nothing is saved yet.",
        "The sheet would add {n} entries. Nothing is saved yet.",
        count,
    )
