"""Importing a file that anyone may have made. It runs in a process of its own, under a cap."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from bot.files import importing, recognising
from bot.files.native import Export
from bot.files.source import Context, Hints
from bot.files.summary import summary
from bot.groups.group import Group
from bot.i18n import speaking
from bot.services.capped import Cap
from bot.storage.history import Stored


@dataclass(frozen=True)
class Outcome:
    summary: Markup
    added: int
    has_guests: bool  # as every file of another app has
    group: Group | None  # with the file in it, once that is confirmed


@dataclass(frozen=True)
class Upload:
    content: bytes
    hints: Hints
    group: Group
    history: Sequence[Stored]
    user_id: int
    is_confirmed: bool

    @property
    def cap(self) -> Cap:
        """Several times what an ordinary file of this size takes, so a small one fails soon."""
        megabytes = len(self.content) / 2**20 + len(self.history) / 20_000
        return Cap(15 + 25 * megabytes, int(200 + 120 * megabytes))

    def run(self) -> Outcome:
        with speaking(self.group.preferences.language):
            context = Context(self.group, self.hints)
            found = recognising.read(self.content, context)
            # Anyone can write a file, and payment details are only their owner's to set.
            if isinstance(found, Export):
                for member in list(found.group.members.values()):
                    found.group.put(replace(member, pay_method=None))
            imported = importing.add(found, self.history, context, self.user_id)
            return Outcome(
                summary(self.group, imported, saved=self.is_confirmed),
                imported.added,
                not isinstance(found, Export),
                self.group if self.is_confirmed else None,
            )
