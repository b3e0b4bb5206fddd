"""The fullest sheet of a workbook, new or old, as rows of text cells."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from bot.basics.errors import Refusal
from bot.files.decoding import not_an_export
from bot.files.table import Line, cell, lines_of, too_large

MAX_UNPACKED_BYTES = 150 * 2**20
MAX_PACKING = 100  # an ordinary workbook unpacks to about ten times its size
_MAX_SHEETS = 5


def from_xlsx(content: bytes) -> list[Line]:
    from openpyxl import load_workbook

    with _opening(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        limit = min(MAX_UNPACKED_BYTES, 2**20 + MAX_PACKING * len(content))
        if sum(part.file_size for part in archive.infolist()) > limit:
            raise too_large()
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        return _fullest(map(_new_rows, book.worksheets[:_MAX_SHEETS]))


def from_xls(content: bytes) -> list[Line]:
    """The format of Excel 97, which Splid still writes."""
    import xlrd

    def value(each: Any) -> object:
        if each.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(each.value, book.datemode)
        return "#N/A" if each.ctype == xlrd.XL_CELL_ERROR else each.value

    with _opening():
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
        sheets = book.sheets()[:_MAX_SHEETS]
        return _fullest((map(value, row) for row in sheet.get_rows()) for sheet in sheets)


@contextmanager
def _opening() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which do not matter here
            yield
    except (Refusal, MemoryError):
        raise
    except Exception:  # a damaged workbook fails in any of a dozen ways
        raise not_an_export() from None


def _new_rows(sheet: Any) -> Iterable[Iterable[object]]:
    sheet.reset_dimensions()  # the stated size is often wrong
    return islice(sheet.iter_rows(values_only=True), 2**20)  # a sheet has no more


def _fullest(sheets: Iterable[Iterable[Iterable[object]]]) -> list[Line]:
    found = (lines_of((n, list(map(cell, row))) for n, row in enumerate(x, 1)) for x in sheets)
    return max(found, key=lambda lines: sum(len(line.cells) for line in lines))
