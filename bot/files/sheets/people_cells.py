"""What the cells under people's names hold. The sheet's own sums tell, or else it is asked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from bot.basics.i18n import _
from bot.files import table
from bot.files.sheets.columns import (
    OF_PEOPLE,
    PEOPLE,
    Answer,
    Role,
    Sheet,
    SheetDoubt,
    label,
    lacking,
)
from bot.files.sheets.figures import Figures
from bot.files.sheets.names import Names
from bot.files.source import Context
from bot.files.table import Line

_MAX_WEIGHT = 6
_SLACK = Fraction(1, 100)  # of each figure, which was rounded by itself


@dataclass(frozen=True)
class _Row:
    amount: Fraction
    figures: Sequence[Fraction]  # under its people
    has_payers: bool  # among them

    def comes_to(self, total: Fraction | int) -> bool:
        gap = abs(sum(self.figures, Fraction())) - abs(Fraction(total))
        return abs(gap) <= _SLACK * len(self.figures)


def decided(sheet: Sheet, sample: Sequence[Line], names: Names, context: Context) -> Sheet:
    if not sheet.of(Role.PERSON):
        return sheet
    figures, payer = Figures(sheet, names, context), sheet.place(Role.PAYER)

    def row(line: Line) -> _Row:
        own = figures.of_people(line, Role.PERSON)
        amount = sum(figures.listed(line, Role.AMOUNT) or own.values(), Fraction())
        return _Row(amount, list(own.values()), any(n in own for n in names.listed(line[payer])))

    if (answer := context.hints.answers.get(PEOPLE)) in OF_PEOPLE:
        role = Role(answer)
    else:
        role = _shown(sheet, [each for each in table.each(sample, row, context) if each.figures])
    if role not in (Role.PAID, Role.CHANGE) and not sheet.of(Role.PAYER, Role.PAID):
        raise lacking(Role.PAYER)
    columns = [replace(c, role=role) if c.role is Role.PERSON else c for c in sheet.columns]
    return replace(sheet, columns=columns)


def _shown(sheet: Sheet, rows: Sequence[_Row]) -> Role:
    """Most rows decide, so that a slip in one is refused as that, with its line."""
    if 2 * sum(row.comes_to(0) for row in rows) > len(rows):
        return Role.CHANGE
    if all(set(row.figures) == {1} for row in rows):
        return Role.WEIGHT
    if not sheet.of(Role.PAYER, Role.PAID):
        return Role.PAID
    if 2 * sum(row.comes_to(row.amount) for row in rows) > len(rows):
        return Role.SHARE
    are_parts = all(row.comes_to(100) or row.comes_to(1) for row in rows)
    are_small = all(0 < figure <= _MAX_WEIGHT for row in rows for figure in row.figures)
    may_be_owed = all(not row.has_payers and sum(row.figures) <= row.amount for row in rows)
    if (are_parts or are_small) and not may_be_owed:
        return Role.WEIGHT
    roles = (Role.OWED, Role.WEIGHT) if may_be_owed else (Role.WEIGHT, Role.SHARE)
    cause = _("The figures under people's names don't add up to the amounts. What are they?")
    raise SheetDoubt(cause, [Answer(PEOPLE, role, label(role)) for role in roles])
