"""Telling a file's format from its content."""

import re
from dataclasses import replace

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import decoding, native, table
from bot.files.apps import cospend, ihatemoney, spliit, splitwise, tricount
from bot.files.native import Export
from bot.files.source import MAX_ROWS, Context, Source, fitted
from bot.files.table import Line

_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{])')  # and not a title in brackets


def check_size(size: int, megabytes: int) -> None:
    if size > megabytes * 2**20:
        raise Refusal(_("The file is over the limit of {limit} MB.", limit=megabytes))


def read(content: bytes, context: Context) -> Source | Export:
    if content.startswith(b"PK\x03\x04"):
        found = _from_table(table.from_workbook(content), context)
    elif not (text := decoding.text_of(content, context)).strip():
        raise Refusal(_("The file is empty."))
    elif _JSON_START.match(text):
        found = _from_json(text, context)
    else:
        found = _from_table(table.from_csv(text), context)
    if found is None:
        raise decoding.not_an_export()
    if isinstance(found, Export):
        return found
    if len(found.rows) > MAX_ROWS:
        raise table.too_large()
    return replace(found, rows=[fitted(row, context) for row in found.rows])


def _from_table(lines: list[Line], context: Context) -> Source | Export | None:
    _refuse_unsupported(lines[: table.HEADER_WITHIN])
    # Cospend's bills have all of IHateMoney's columns, and Splitwise's have no fixed names.
    return (
        cospend.read(lines, context)
        or ihatemoney.read(lines, context)
        or tricount.read(lines, context)
        or splitwise.read(lines, context)
    )


def _refuse_unsupported(lines: list[Line]) -> None:
    """These formats are known only at second hand, and money is not imported on a guess."""
    for line in lines:
        header = table.Header(line)
        if header.has("is_reimbursement", "split_mode"):
            raise Refusal(
                _("This is Spliit's CSV, which can lose who paid. Export the group as JSON.")
            )
        apps = {
            "Settle Up": header.has("who_paid", "for_whom"),
            "Kittysplit": header.has("who_paid", "type", "amount"),
            "Splid": not line.cells[2:] and "created with splid" in "".join(line.cells).lower(),
        }
        if app := next(filter(apps.get, apps), None):
            raise Refusal(_("This file is from {app}, which I can't import.", app=app))


def _from_json(text: str, context: Context) -> Source | Export | None:
    parsed = decoding.json_of(text)
    if isinstance(parsed, list) and len(parsed) > MAX_ROWS:
        raise table.too_large()
    return (
        native.read(text, parsed)
        or spliit.read_json(parsed, context)
        or ihatemoney.read_json(parsed, context)
    )
