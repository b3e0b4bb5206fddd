"""What an import brings, before and after it is confirmed."""

from markupsafe import Markup

from bot.basics.i18n import _, ngettext
from bot.files.importing import Imported
from bot.groups.group import Group
from bot.wording import balances
from bot.wording.layout import lines, some


def summary(group: Group, imported: Imported, *, saved: bool) -> Markup:
    values = {"app": imported.app}
    if not imported.added:
        head = _("The {app} file has nothing new.", **values)
    elif saved:
        head = ngettext(
            "Imported {n} entry from {app}.",
            "Imported {n} entries from {app}.",
            imported.added,
            **values,
        )
    else:
        head = ngettext(
            "The {app} file would add {n} entry. Nothing is saved yet.",
            "The {app} file would add {n} entries. Nothing is saved yet.",
            imported.added,
            **values,
        )
    return lines(
        head,
        _("Already here: {count}.", count=imported.skipped) if imported.skipped else None,
        _("People: {names}.", names=some(imported.people)) if imported.people else None,
        *imported.remarks,
        balances.overview(group) if imported.added else None,
    )
