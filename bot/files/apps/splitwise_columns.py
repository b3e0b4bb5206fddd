"""Finding the columns of a Splitwise file that someone has rearranged, by what they hold."""

import re
from collections.abc import Callable, Sequence

from bot.basics.i18n import _
from bot.files import cells
from bot.files.source import Context
from bot.files.table import Header, Line
from bot.wording.layout import some

SAMPLE = 200  # rows

_NAMES = ("date", "description", "category", "cost", "currency")
_FIGURE = re.compile(r"[^\d\s]{0,4}\s?[^\w\s]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?\s?[^\d\s]{0,4}")
_DATE = re.compile(r"\d{1,4}([-/.]) ?\w{1,9}\1 ?\d{1,4}\b.*|[2-6]\d{4}")


def in_order(header: Line, body: Sequence[Line], context: Context) -> list[Line] | None:
    """The header and the rows, with Splitwise's five columns first and then only people's."""
    sample, width = [*body[:SAMPLE], *body[SAMPLE:][-SAMPLE:]], len(header.cells)
    held = [[line[column] for line in sample if line[column]] for column in range(width)]
    fixed = _fixed(Header(header), held)
    if fixed is None:
        return None
    rest = [column for column in range(width) if column not in fixed]
    extra = [column for column in rest if sample and not _is_a_person(held[column], header[column])]
    order = [*fixed, *(column for column in rest if column not in extra)]
    if order == list(range(width)) or len(order) == len(fixed):
        return [header, *body] if fixed == list(range(len(fixed))) else None
    if ignored := [header[column] for column in extra if header[column]]:
        context.remark(_("I left out these columns: {names}.", names=some(ignored)))
    # Cells beyond the header stay, to be refused. So does a row that has been cut short.
    return [
        Line(line.number, _trimmed([*map(line.__getitem__, order), *line.cells[width:]]))
        for line in (header, *body)
    ]


def _fixed(header: Header, held: list[list[str]]) -> list[int] | None:
    """By their English names. Translated ones go by their content, and then by their order."""
    found = {name: column for name in _NAMES if (column := header(name)) is not None}
    free = [column for column in range(len(held)) if column not in found.values()]
    tests: dict[str, Callable[[str], object]] = {
        "currency": cells.code_in,
        "date": _DATE.fullmatch,
        "cost": _FIGURE.fullmatch,
    }
    for name in (*tests, "description", "category"):
        if name in found:
            continue
        test = tests.get(name, lambda text: not _FIGURE.fullmatch(text))
        fitting = [column for column in free if _mostly(held[column], test)]
        if name == "cost":  # people's columns hold figures too, but it goes with its currency
            fitting.sort(key=lambda column: abs(column - found["currency"]))
        usual = _NAMES.index(name)
        may_stay = usual in free and name != "currency" and not fitting
        column = usual if usual in fitting or may_stay else next(iter(fitting), None)
        if column is None:
            return None
        found[name] = column
        free.remove(column)
    return [found[name] for name in _NAMES]


def _is_a_person(texts: list[str], name: str) -> bool:
    """Splitwise fills in every person's every cell. One bad cell does not hide a column."""
    return (bool(name) and _mostly(texts, _FIGURE.fullmatch)) or _has_cents(texts)


def _has_cents(texts: list[str]) -> bool:
    return any(re.fullmatch(r"-?\d+[.,]\d\d", text) for text in texts)


def _mostly(texts: list[str], test: Callable[[str], object]) -> bool:
    return bool(texts) and 2 * sum(bool(test(text)) for text in texts) >= len(texts)


def _trimmed(texts: list[str]) -> list[str]:
    while texts and not texts[-1]:
        texts.pop()
    return texts
