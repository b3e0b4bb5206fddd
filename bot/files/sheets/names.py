"""The people of a sheet, each under the first spelling that it has."""

from collections.abc import Sequence
from functools import cache, partial

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import clip, name_key
from bot.files import table
from bot.files.sheets import words
from bot.files.sheets.columns import OF_PEOPLE, Column, Role, Sheet
from bot.files.source import Context, checked_name
from bot.files.table import Line


class Names:
    def __init__(self, sheet: Sheet, body: Sequence[Line], context: Context) -> None:
        self._separator = sheet.separator
        self._by_key: dict[str, str] = {}
        self.listed = cache(self._listed)  # the same few cells are in every row
        for role in (Role.PERSON, *OF_PEOPLE):
            _check_distinct([self.of(column) for column in sheet.of(role)])
        for column in (*sheet.of(Role.PAYER), *sheet.of(Role.SHARERS)):
            table.each(body, partial(self._learn, column), context)

    @property
    def everyone(self) -> list[str]:
        return list(self._by_key.values())

    def of(self, column: Column) -> str:
        return self._person(column.person or column.title or column.label)

    def sharers(self, text: str) -> list[str]:
        if words.is_everyone(text) and name_key(text) not in self._by_key:
            return self.everyone
        if (out := self._left_out(text)) is not None:
            return [name for name in self.everyone if name not in self.listed(out)]
        return self.listed(text)

    def _learn(self, column: Column, line: Line) -> None:
        text = line[column.place]
        if not (words.is_everyone(text) or words.is_blank(text)):
            self.listed(self._left_out(text) or text)

    def _left_out(self, text: str) -> str | None:
        return None if self._separator else words.left_out_by(text)

    def _listed(self, text: str) -> list[str]:
        typed = words.names_in(text, self._separator, self._by_key)
        for name in () if self._separator else typed:
            # It would be a guest called "Ada 10" or "all", and nobody would get what was meant.
            is_odd = words.is_everyone(name) or any(map(words.is_figure, name.split()))
            if name_key(name) not in self._by_key and (is_odd or set(name) & set("=:%")):
                raise Refusal(_('"{text}" won\'t do as a name.', text=clip(name, 40)))
        _check_distinct(names := list(map(self._person, typed)))
        return names

    def _person(self, name: str) -> str:
        name = checked_name(name)
        return self._by_key.setdefault(name_key(name).rstrip("."), name)


def _check_distinct(names: Sequence[str]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise Refusal(_("{name} is named twice.", name=name))
        seen.add(name)
