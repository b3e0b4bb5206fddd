"""Finding a sheet's header, and what each column holds: by its title, or else by its cells."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import clip, name_key
from bot.files import cells
from bot.files.sheets import words
from bot.files.sheets.columns import COLUMN_ROLES, SINGLE, Column, Role, Sheet
from bot.files.table import HEADER_WITHIN, Line

SAMPLE = 200  # rows

_TITLED = (*SINGLE, Role.NOTE, Role.CATEGORY, Role.METHOD, Role.SKIP)
_DATE = re.compile(r"\d{1,4}([-/.]) ?\w{1,9}\1 ?\d{1,4}\b.*|\d\d?\.\d\d?\.")


def find(lines: Sequence[Line]) -> Sheet | None:
    """None if it is no sheet of expenses."""
    start = _header_place(lines)
    header = Line(0, ()) if start is None else lines[start]
    body = [
        line for line in lines[0 if start is None else start + 1 :] if line.cells != header.cells
    ]
    sample = [line for line in body[:SAMPLE] if not line.is_heading]
    width = max((len(line.cells) for line in (header, *sample)), default=0)
    held = [[line[place] for line in sample if line[place]] for place in range(width)]
    finder = _Finder(header, held)
    sheet = Sheet(finder.columns(), body, width=len(header.cells) or None)
    has_money = sheet.of(Role.AMOUNT, Role.PERSON, Role.PAID)
    is_plausible = sheet.of(Role.PAYER, Role.SHARERS, Role.PAID) or sheet.of(Role.PERSON)[1:]
    return sheet if has_money and (is_plausible or finder.titled >= 2) else None


def corrected(sheet: Sheet, answers: Mapping[str, str]) -> Sheet:
    """With the roles that someone has given its columns, each by its number or its title."""
    columns, width = list(sheet.columns), sheet.width
    for name, value in answers.items():
        if value not in COLUMN_ROLES:
            continue
        named = [c for c in columns if name_key(name) in (c.key, name_key(c.title))]
        if not named:
            raise Refusal(_('The file has no column "{name}".', name=clip(name, 40)))
        role, width = Role(value), None if named[0].place == width else width
        columns = [replace(c, role=Role.SKIP) if c.role is role in SINGLE else c for c in columns]
        columns = [replace(c, role=role) if c.key == named[0].key else c for c in columns]
    return replace(sheet, columns=columns, width=width)


def _header_place(lines: Sequence[Line]) -> int | None:
    """The line with the most titles that we know, or else the last one of words above the rows."""
    early = list(enumerate(lines[:HEADER_WITHIN]))
    wordy = [(place, line) for place, line in early if not any(map(_is_data, line.cells))]
    counts = {place: sum(map(bool, map(_titled_role, line.cells))) for place, line in wordy}
    if max(counts.values(), default=0) >= 2:
        return max(counts, key=counts.__getitem__)
    first_row = next((p for p, line in early if p not in counts and not line.is_heading), 0)
    above = [place for place, line in wordy if place < first_row and not line.is_heading]
    return above[-1] if above else None


def _is_data(text: str) -> bool:
    return words.is_figure(text) or bool(_DATE.fullmatch(text[:40]))


def _titled_role(title: str) -> Role | None:
    bare = words.without_unit(title)[0]
    return next((role for role in _TITLED for t in (title, bare) if words.is_listed(t, role)), None)


class _Finder:
    """Gives the columns their roles, the surest first."""

    def __init__(self, header: Line, held: list[list[str]]) -> None:
        self._header, self._held = header, held
        self._roles: dict[int, Role] = {}
        self._people: dict[int, str] = {}
        self.titled = 0

    def columns(self) -> list[Column]:
        self._by_titles()
        self._fill(Role.DATE, lambda place: self._mostly(place, _DATE.fullmatch))
        self._fill(Role.CURRENCY, lambda place: self._mostly(place, _is_a_code))
        self._roles |= dict.fromkeys(
            filter(self._is_vaguely_titled_amount, self._free()), Role.AMOUNT
        )
        self._fill(Role.EVERYONE, lambda place: words.is_everyone(self._header[place]))
        self._fill(Role.PAYER, self._holds_payers)
        self._fill(Role.SHARERS, self._holds_sharers)
        if self._has(Role.PAYER):
            self._fill(Role.AMOUNT, self._holds_amounts)
        self._find_people()
        self._fill(Role.NOTE, self._holds_text)
        used = (p for p, held in enumerate(self._held) if held or self._header[p])
        return [
            Column(p, self._header[p], self._roles.get(p, Role.SKIP), self._people.get(p, ""))
            for p in used
        ]

    def _by_titles(self) -> None:
        for place, title in enumerate(self._header.cells):
            role = _titled_role(title)
            is_taken = role in (Role.DATE, Role.CURRENCY) and self._has(role)
            role = Role.SKIP if self._belies(place, role) else role
            if words.is_listed(title, "unclear") and self._holds_text(place):
                self._roles[place] = Role.UNCLEAR
            elif role and not is_taken:
                self._roles[place] = role
            elif role is None and self._may_be_a_person(place):
                self._by_name_in_title(place, title)
        self.titled = len(self._roles)

    def _belies(self, place: int, role: Role | None) -> bool:
        """A column "People" may count them, and "Day" may be one of the week."""
        if role is Role.DATE:
            return self._mostly(place, str.isalpha)
        return role in (Role.PAYER, Role.SHARERS) and self._mostly(place, words.is_figure)

    def _by_name_in_title(self, place: int, title: str) -> None:
        for role, kinds in ((Role.SHARE, ("sharers", "share")), (Role.PAID, ("payer", "paid"))):
            if name := words.name_beside(title, *kinds):
                self._roles[place], self._people[place] = role, name
                return

    def _find_people(self) -> None:
        """Beside a payer's column, one of them must be a payer, or they may be anything."""
        places = [place for place in self._free() if self._may_be_a_person(place)]
        if self._has(Role.SHARERS) or self._has(Role.SHARE):
            return
        if self._has(Role.PAYER):
            payers = self._names_under(Role.PAYER)
            is_sure = any(name_key(self._header[place].rstrip("% ")) in payers for place in places)
            is_ticked = sum(map(self._has_ticks, places)) > 1
            places = places if is_sure or is_ticked else []
        if sum(map(self._has_ticks, places)) > 1:  # then a column of other figures is no person
            places = [p for p in places if self._names_a_payer(p) or not self._has_only_counts(p)]
        self._roles |= dict.fromkeys(places, Role.PERSON)

    def _has_ticks(self, place: int) -> bool:
        return any(map(words.is_tick, self._held[place]))

    def _has_only_counts(self, place: int) -> bool:
        return not self._has_ticks(place) and any(cells.roughly(x) > 1 for x in self._held[place])

    def _fill(self, role: Role, fits: Callable[[int], object]) -> None:
        if not self._has(role) and (place := next(filter(fits, self._free()), None)) is not None:
            self._roles[place] = role

    def _has(self, role: Role) -> bool:
        return role in self._roles.values()

    def _free(self) -> list[int]:
        return [place for place in range(len(self._held)) if place not in self._roles]

    def _mostly(self, place: int, test: Callable[[str], object]) -> bool:
        texts = self._held[place]
        return 2 * sum(bool(test(text)) for text in texts) > len(texts)

    def _holds_text(self, place: int) -> bool:
        return self._mostly(place, lambda text: not (_is_data(text) or _is_mark(text)))

    def _may_be_a_person(self, place: int) -> bool:
        title = self._header[place]
        is_vague = words.is_listed(title, "paid", "total", "share", "someone") or words.has_word(
            title, "no_person"
        )
        is_empty = not self._held[place]
        is_marked = self._mostly(place, lambda text: words.is_figure(text) or _is_mark(text))
        return title[:1].isalpha() and not is_vague and (is_empty or is_marked)

    def _is_vaguely_titled_amount(self, place: int) -> bool:
        title = words.without_unit(self._header[place])[0]
        is_vague = words.is_listed(title, "paid", "total") or cells.is_currency(title)
        return is_vague and self._mostly(place, words.is_figure) and not self._names_a_payer(place)

    def _holds_amounts(self, place: int) -> bool:
        """The column with the largest figures, so that a row's number is not taken for one."""
        rivals = [p for p in self._free() if self._mostly(p, words.is_figure)]
        rivals = [p for p in rivals if not self._names_a_payer(p)]
        return place == max(rivals, key=lambda p: len("".join(self._held[p])), default=None)

    def _names_a_payer(self, place: int) -> bool:
        return name_key(self._header[place]) in self._names_under(Role.PAYER)

    def _holds_payers(self, place: int) -> bool:
        """Its cells are names that the sheet has elsewhere, or they come again and again."""
        if self._has(Role.PAID) or not self._holds_text(place) or self._has_lists(place):
            return False
        lists = [p for p in range(len(self._held)) if p != place and self._has_lists(p)]
        titles = [self._header[p] for p in self._free() if self._may_be_a_person(p)]
        known = {*map(name_key, titles), *self._names_in(lists), *self._names_under(Role.SHARERS)}
        if self._mostly(place, lambda text: name_key(text) in known):
            return True
        if titles[1:] or self._has(Role.SHARERS):
            return False
        if words.is_listed(self._header[place], "someone", "paid"):
            return True
        others = [p for p in self._free() if p != place and self._holds_text(p)]
        is_rarest = all(len({*self._held[p]}) > len({*self._held[place]}) for p in others)
        return is_rarest and not self._header.cells and bool(others or self._has(Role.DATE))

    def _holds_sharers(self, place: int) -> bool:
        payers = self._names_under(Role.PAYER)

        def has_a_payer(text: str) -> bool:
            names = words.names_in(text, known=payers)
            return words.is_everyone(text) or any(name_key(name) in payers for name in names)

        is_for = words.is_listed(self._header[place], "to")
        may_be = any(map(has_a_payer, self._held[place])) or self._has_lists(place)
        return self._mostly(place, has_a_payer) or (is_for and may_be)

    def _has_lists(self, place: int) -> bool:
        texts = self._held[place] if self._holds_text(place) else []
        return 3 * sum(len(words.names_in(text)) > 1 for text in texts) > len(texts)

    def _names_under(self, role: Role) -> set[str]:
        return self._names_in(place for place, own in self._roles.items() if own is role)

    def _names_in(self, places: Iterable[int]) -> set[str]:
        texts = {text for place in places for text in self._held[place]}
        return {name_key(name) for text in texts for name in words.names_in(text)}


def _is_mark(text: str) -> bool:
    return words.is_tick(text) or words.is_blank(text)


def _is_a_code(text: str) -> bool:
    return len(text) <= 3 and (text.isupper() or not text.isalpha()) and cells.is_currency(text)
