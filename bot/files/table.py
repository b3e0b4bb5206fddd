"""Rows of text cells, and reading them from CSV with any delimiter."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import TypeVar

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files.source import MAX_ROWS, Context, at
from bot.wording.layout import some

MAX_COLUMNS = 600
MAX_CELLS = 10_000_000
HEADER_WITHIN = 30  # rows
_OTHER_LINES = 2000  # headers, totals, and lists of members

_FORMULA = re.compile(r"'*[-=+@|%＝＋－＠]")
_BEFORE_INNER_FORMULA = re.compile(r'[;|][\s"]*(?=[-=+@|%＝＋－＠])')
_ZERO_WIDTH_SPACE = "\u200b"
_Parsed = TypeVar("_Parsed")


@dataclass(frozen=True, slots=True)
class Line:
    """A row that is not blank. Its cells are trimmed, and so are its empty last columns."""

    number: int
    cells: Sequence[str]
    in_list: bool = False  # it is numbered as an item of a JSON list

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def is_heading(self) -> bool:
        return not self.in_list and sum(map(bool, self.cells)) == 1

    @property
    def place(self) -> Markup:
        if self.in_list:
            return _("Expense {number}", number=self.number)
        return _("Line {number}", number=self.number)


class Header:
    """Finds columns by name, in any order and letter case."""

    def __init__(self, line: Line) -> None:
        names = (re.sub(r"[\s_-]", "", cell).lower() for cell in line.cells)
        self._columns = {name: column for column, name in enumerate(names)}
        self.width = len(line.cells)

    def __call__(self, name: str) -> int | None:
        return self._columns.get(name.replace("_", ""))

    def has(self, *names: str) -> bool:
        return all(self(name) is not None for name in names)


def each(
    lines: Sequence[Line], parse: Callable[[Line], _Parsed], context: Context
) -> list[_Parsed]:
    """Parse every line, and name the one that fails."""
    parsed = []
    for done, line in enumerate(lines, start=1):
        try:
            parsed.append(parse(line))
        except Refusal as refusal:
            raise at(line.place, refusal) from None
        context.progress("Reading", done, len(lines))
    return parsed


def check_width(line: Line, width: int, at_least: int = 0) -> None:
    if not at_least <= len(line.cells) <= width:
        cause = _(
            "It has {count} columns, and the header has {expected}.",
            count=len(line.cells),
            expected=width,
        )
        raise Refusal(cause)


def check_has(header: Header, *names: str) -> None:
    for name in names:
        if not header.has(name):
            raise Refusal(_('The file has no column "{name}".', name=name))


def remark_left_out(lines: Sequence[Line], context: Context) -> None:
    if lines:
        numbers = some([str(line.number) for line in lines])
        context.remark(_("I left out lines that hold no expense: {numbers}.", numbers=numbers))


def guarded(text: str) -> str:
    """So that a spreadsheet shows the text and does not run it.

    One that splits at semicolons starts a cell inside `x;=1+1`, even if the text is quoted. A mark
    that does not show keeps that cell text, and every release drops it from what it imports.
    `unguarded` takes off the apostrophe.
    """
    text = _BEFORE_INNER_FORMULA.sub(rf"\g<0>{_ZERO_WIDTH_SPACE}", text)
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def cell(value: object) -> str:
    """A workbook's or JSON's value as text that can be read in only one way."""
    if isinstance(value, float | Decimal):
        number = Decimal(f"{value:.15g}")  # what a double holds; the rest is noise
        if not number.is_finite() or abs(number.adjusted()) > 30:
            return str(number)
        text = f"{number:f}"
        return text + "0" if re.search(r"\.\d{3}$", text) else text
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else str(value).strip()


def from_csv(text: str) -> list[Line]:
    declared = re.match(r'"?sep=(.)"?\r?\n', text, re.IGNORECASE)
    delimiter = declared[1] if declared else max(",;\t|", key=lambda each: _columns(text, each))
    return lines_of(_csv_rows(text, delimiter))


def _csv_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    first_line = 1
    try:
        for row in reader:
            # An open quotation mark that a later one happens to close swallows the rows between.
            if reader.line_num > first_line and any(_holds_rows(each, delimiter) for each in row):
                raise csv.Error
            yield first_line, row
            first_line = reader.line_num + 1
    except csv.Error:
        unclosed = Refusal(_("A quotation mark is never closed."))
        raise at(Line(first_line, ()).place, unclosed) from None


def _holds_rows(text: str, delimiter: str) -> bool:
    return (
        any(re.search(r"\d", line) and line.count(delimiter) >= 4 for line in text.splitlines())
        and "\n" in text
    )


def _columns(text: str, delimiter: str) -> int:
    """The width of the widest early row with no number in it: the header, if the delimiter fits."""
    reader = csv.reader(
        io.StringIO(text[:100_000], newline=""), delimiter=delimiter, skipinitialspace=True
    )
    rows = islice(reader, 10 * HEADER_WITHIN)
    words = (row for row in rows if not re.match(r"\W*\d", "".join(row[:1])))
    return max((sum(bool(each.strip()) for each in row) for row in words), default=0)


def lines_of(rows: Iterable[tuple[int, list[str]]]) -> list[Line]:
    lines, cells_seen = [], 0
    for number, row in rows:
        cells_seen += len(row)
        cells = [unguarded(each.strip()) for each in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            lines.append(Line(number, cells))
        if (
            len(lines) > MAX_ROWS + _OTHER_LINES
            or len(cells) > MAX_COLUMNS
            or cells_seen > MAX_CELLS
        ):
            raise too_large()
    margin = min((next(i for i, x in enumerate(line.cells) if x) for line in lines), default=0)
    return [Line(line.number, line.cells[margin:]) for line in lines] if margin else lines


def too_large() -> Refusal:
    cause = _(
        "The table is too large: the limit is {rows} rows and {columns} columns.",
        rows=MAX_ROWS,
        columns=MAX_COLUMNS,
    )
    return Refusal(cause)
