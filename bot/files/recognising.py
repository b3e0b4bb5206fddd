"""Telling a file's format from its content."""

import re
from dataclasses import replace

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.files import decoding, native, table, workbooks
from bot.files.apps import cospend, ihatemoney, second_hand, spliit, splitwise, tricount
from bot.files.native import Export
from bot.files.sheets import layouts, reading, words
from bot.files.sheets.columns import Role
from bot.files.source import MAX_ROWS, Context, Source, fitted
from bot.files.table import HEADER_WITHIN, Line

_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{])')  # and not a title in brackets


def check_size(size: int, megabytes: int) -> None:
    if size > megabytes * 2**20:
        raise Refusal(_("The file is over the limit of {limit} MB.", limit=megabytes))


def read(content: bytes, context: Context) -> Source | Export:
    if content.startswith(b"PK\x03\x04"):
        found = _from_table(workbooks.from_xlsx(content), context)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        found = _from_table(workbooks.from_xls(content), context)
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
    if any(table.Header(e).has("is_reimbursement", "split_mode") for e in lines[:HEADER_WITHIN]):
        raise Refusal(_("This is Spliit's CSV, which can lose who paid. Export the group as JSON."))
    if sheet := second_hand.find(lines, context):
        return reading.read(sheet, context)
    # Cospend's bills have all of IHateMoney's columns, and Splitwise's have no fixed names.
    return (
        cospend.read(lines, context)
        or ihatemoney.read(lines, context)
        or tricount.read(lines, context)
        or _from_splitwise_or_sheet(lines, context)
    )


def _from_splitwise_or_sheet(lines: list[Line], context: Context) -> Source | None:
    """A home-made sheet can look enough like Splitwise's file for that reader to refuse it."""
    remarks = list(context.remarks)
    try:
        found = splitwise.read(lines, context)
        if found and (found.rows or not _is_home_made(lines)):
            return found
    except Refusal:
        if not _is_home_made(lines):
            raise
    context.remarks[:] = remarks  # without what the other reader has assumed
    sheet = layouts.find(lines)
    return reading.read(sheet, context) if sheet else None


def _is_home_made(lines: list[Line]) -> bool:
    """Splitwise has no column of payers, and in each row someone has a minus."""
    if (sheet := layouts.find(lines)) is None:
        return False
    people = sheet.of(Role.PERSON)
    texts = [line[each.place] for line in sheet.body[: layouts.SAMPLE] for each in people]
    has_only_pluses = any(texts) and not any(map(words.has_minus, texts))
    return has_only_pluses or bool(sheet.of(Role.PAYER, Role.PAID))


def _from_json(text: str, context: Context) -> Source | Export | None:
    parsed = decoding.json_of(text)
    if isinstance(parsed, list) and len(parsed) > MAX_ROWS:
        raise table.too_large()
    return (
        native.read(text, parsed)
        or spliit.read_json(parsed, context)
        or ihatemoney.read_json(parsed, context)
    )
