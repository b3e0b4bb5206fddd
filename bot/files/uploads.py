"""Importing a file that anyone may have made. It runs in a process of its own, under a cap."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from bot.files import importing, recognising
from bot.files.native import Export
from bot.files.sheets.columns import Answer, Column, SheetDoubt, described
from bot.files.sheets.reading import SheetSource
from bot.files.source import Context, Hints
from bot.files.summary import summary
from bot.operations.actor import Actor
from bot.wording.layout import lines


@dataclass(frozen=True)
class Outcome:
    summary: Markup
    added: int
    has_guests: bool = False  # as every file of another app has
    columns: Sequence[Column] = ()  # of a sheet, which can be corrected
    doubt: Sequence[Answer] | None = None  # if the sheet could not be read as it was taken


@dataclass(frozen=True)
class Upload:
    content: bytes
    hints: Hints
    is_confirmed: bool

    async def __call__(self, actor: Actor) -> Outcome:
        """A preview is the import itself, done on a copy."""
        group = actor.group if self.is_confirmed else actor.group.copy()
        context = Context(group, self.hints)
        try:
            found = recognising.read(self.content, context)
        except SheetDoubt as doubt:
            text = lines(described(doubt.columns), doubt.cause)
            return Outcome(text, 0, columns=doubt.columns, doubt=doubt.answers)
        # Anyone can write a file, and payment details are only their owner's to set.
        if isinstance(found, Export):
            for member in list(found.group.members.values()):
                found.group.put(replace(member, pay_method=None))
        imported = importing.add(found, await actor.history.all(), context, actor.person.user_id)
        text = summary(group, imported, saved=self.is_confirmed)
        columns = found.columns if isinstance(found, SheetSource) else ()
        return Outcome(text, imported.added, not isinstance(found, Export), columns)
