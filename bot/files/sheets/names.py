"""The people of a sheet, each under the first spelling that it has."""

from collections import Counter
from collections.abc import Sequence
from functools import cache, partial

from bot.basics.errors import Refusal
from bot.basics.i18n import LANGUAGES, _
from bot.basics.text import clip, name_key
from bot.files import table
from bot.files.sheets import words
from bot.files.sheets.columns import OF_PEOPLE, Column, Role, Sheet
from bot.files.source import Context, checked_name
from bot.files.table import Line
from bot.grammar.engine import lexicon


class Names:
    def __init__(self, sheet: Sheet, body: Sequence[Line], context: Context) -> None:
        self._separator = sheet.separator
        self._by_key: dict[str, str] = {}
        self._are_titled = False  # all the payers' names have capitals
        self.listed = cache(self._listed)  # the same few cells are in every row
        for role in (Role.PERSON, *OF_PEOPLE):
            _check_distinct([self.of(column) for column in sheet.of(role)])
        for column in sheet.of(Role.PAYER):
            table.each(body, partial(self._learn, column), context)
        if not sheet.app:
            self._learn_other_forms()
        self._are_titled = bool(self._by_key) and all(name.istitle() for name in self.everyone)
        for column in sheet.of(Role.SHARERS, Role.OUT):
            table.each(body, partial(self._learn, column), context)

    @property
    def everyone(self) -> list[str]:
        return list(dict.fromkeys(self._by_key.values()))

    def of(self, column: Column) -> str:
        return self._person(column.person or column.title.rstrip("% ") or column.label)

    def sharers(self, text: str) -> list[str]:
        if words.is_everyone(text) and name_key(text) not in self._by_key:
            return self.everyone
        if (out := self._left_out(text)) is None:
            return self.listed(text)
        typed = words.names_in(out, known=self._by_key)
        for name in (each for each in typed if name_key(each) not in self._by_key):
            raise Refusal(_("{name} is left out, but is in no other row.", name=clip(name, 40)))
        return [name for name in self.everyone if name not in self.listed(out)]

    def is_paid_in(self, note: str) -> bool:
        """As in `Cat paid Ann back`."""
        parts = note.split()[:8]
        return words.has_word(note, "paid") and sum(name_key(e) in self._by_key for e in parts) > 1

    def _learn(self, column: Column, line: Line) -> None:
        text = line[column.place]
        if not (words.is_everyone(text) or words.is_blank(text) or self._left_out(text)):
            self.listed(text)

    def _learn_other_forms(self) -> None:
        """Payers are named in full. As sharers they may be an initial, or in another case."""
        initials = Counter(key[0] for key in self._by_key)
        for key, name in list(self._by_key.items()):
            cases = (form for code in LANGUAGES for form in lexicon.inflected(key, code, "cases"))
            forms = [
                *(() if key.isascii() else cases),
                *([key[0]] if initials[key[0]] == 1 else []),
            ]
            for form in forms:
                self._by_key.setdefault(form, name)

    def _left_out(self, text: str) -> str | None:
        return None if self._separator else words.left_out_by(text)

    def _listed(self, text: str) -> list[str]:
        typed = words.names_in(text, self._separator, self._by_key)
        for name in () if self._separator else typed:
            # Where the payers have capitals, a word without one ("me", "tous") is no new person.
            is_name = words.may_be_a_name(name) and not (self._are_titled and name.islower())
            if not (is_name or name_key(name) in self._by_key):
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
