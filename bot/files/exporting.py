"""A group as CSV in Splitwise's layout.

That layout has no due payments, so they count as part of the balances, and no undo, so undone
entries are left out.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from bot.basics.text import MAX_NAME
from bot.files import native
from bot.files.apps.splitwise import CATEGORIES, category_of
from bot.files.source import Row, told_apart
from bot.files.table import guarded
from bot.groups.group import Group
from bot.storage.history import Stored
from bot.wording.money import major_units
from core.entries import Entry
from core.money import Money
from core.splits import Exact

FORMATS = ("csv", "json")
_NEEDS_QUOTES = re.compile(r'[,;|"\t\r\n]')


def write(group: Group, history: Sequence[Stored], format_name: str) -> bytes:
    if format_name == "json":
        return native.write(group, [stored.entry for stored in history])
    return _csv(group, [stored.entry for stored in history if stored.stands])


def column_names(group: Group) -> dict[int, str]:
    members = group.listed()
    names = told_apart(member.full_name[:MAX_NAME].strip() for member in members)
    return {member.id: name for member, name in zip(members, names, strict=True)}


def rows(group: Group, entries: Iterable[Entry]) -> Iterator[Row]:
    names = column_names(group)
    for entry in entries:
        if entry.kind in CATEGORIES:
            for amount in filter(None, (entry.original if entry.rate else None, entry.money)):
                changes = _changes(group, entry, amount.currency)
                cells = {names.get(member, str(member)): x for member, x in changes.items()}
                yield Row(
                    entry.day,
                    entry.note,
                    entry.kind,
                    amount.currency,
                    amount.amount,
                    {},
                    cells,
                    category=entry.category,
                )


def _changes(group: Group, entry: Entry, currency: str) -> Counter[int]:
    owner, changes = group.ledger.owner, Counter[int]()
    for posting in entry.postings:
        changes[owner(posting.member)] += posting.amount * (posting.currency == currency)
    for change in (each for each in entry.dues if each.due.currency == currency):
        changes[owner(change.due.payer)] -= change.amount
        changes[owner(change.due.payee)] += change.amount
    return changes


def _csv(group: Group, standing: Sequence[Entry]) -> bytes:
    names = column_names(group)

    def figures(amounts: Iterable[Exact], currency: str) -> list[str]:
        return [str(major_units(group, Money(int(amount), currency))) for amount in amounts]

    header = ["Date", "Description", "Category", "Cost", "Currency"]
    lines = [_line(*header, *map(guarded, names.values())), ""]
    currencies, last_day = set(), date.min
    for row in rows(group, standing):
        amounts = [row.total, *(row.changes.get(name, 0) for name in names.values())]
        cost, *cells = figures(amounts, row.currency)
        texts = guarded(row.note), guarded(category_of(row))
        lines.append(_line(str(row.day), *texts, cost, row.currency, *cells))
        currencies.add(row.currency)
        last_day = max(last_day, row.day)
    lines.append("")
    nets = [group.ledger.net_of(member) for member in names]
    for currency in sorted(currencies):
        totals = figures((net.get(currency, 0) for net in nets), currency)
        lines.append(_line(str(last_day), "Total balance", " ", " ", currency, *totals))
    return "".join(f"{line}\n" for line in lines).encode()


def _line(*cells: str) -> str:
    """Not by `csv`, which quotes only for its own delimiter. A spreadsheet splits at others too."""
    return ",".join(
        '"{}"'.format(cell.replace('"', '""')) if _NEEDS_QUOTES.search(cell) else cell
        for cell in cells
    )
