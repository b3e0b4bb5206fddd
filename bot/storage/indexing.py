"""Keeping the index up with the entries. Recording never waits for that: a report does."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import suppress
from datetime import date
from operator import itemgetter
from weakref import WeakValueDictionary

from bot.groups.group import Group
from bot.storage import groups, terms
from bot.storage.database import Conflict, Database, Reader, Statement, Transaction
from bot.storage.history import History
from core import spending, statement
from core.entries import Entry, Kind

STEP_POSTINGS = 160  # so that other chats get their turn
_STEP_ENTRIES = 40
_ALONE = 100  # times as large are the steps if no bot is running, since then nobody waits
_PAUSE_SECONDS = 0.02
_FAR_BEHIND = 125  # entries
# The columns of each table that are sums. Their keys come before them.
_SUMS = {
    "term_sums": ("count", "amount"),
    "source_sums": ("amount",),
    "debt_sums": ("amount",),
    "spending_sums": ("paid", "spent"),
}


class Indexer:
    def __init__(self, database: Database, *, is_alone: bool = False) -> None:
        self._database, self._commits = database, 0
        self._scale = _ALONE if is_alone else 1
        self._locks: WeakValueDictionary[int, asyncio.Lock] = WeakValueDictionary()

    async def catch_up(self, group: Group) -> Reader:
        """With the entries that the group had when it was loaded. Returns where to read it."""
        size = group.unsaved[0].number - 1 if group.unsaved else group.ledger.size
        history = History(self._database.reports, group)
        async with self._locks.setdefault(group.id, asyncio.Lock()):
            sql = "SELECT size, part FROM indexed WHERE group_id = ?"
            ((done, part),) = await self._database.reports.rows(sql, group.id) or [(0, 0)]
            while done < size:
                last = min(size, done + _STEP_ENTRIES * self._scale)
                found = [each.entry for each in await history.between(done + 1, last)]
                if not found:
                    break  # the group has been erased
                async for step in _steps(history, found, part, STEP_POSTINGS * self._scale):
                    await self._database.commit(step.writes(group.id))
                    done, part = step.reached
                    if done < size:
                        await self._make_way()
        return self._database.reports

    async def _make_way(self) -> None:
        """Pause if anyone else has been writing: a command takes several commits in a row."""
        is_alone, self._commits = (
            self._database.commits == self._commits + 1,
            self._database.commits,
        )
        if not is_alone:
            await asyncio.sleep(_PAUSE_SECONDS)

    async def catch_up_long_ones(self) -> None:
        """Ahead of any report, after an import, an upgrade, or a long time without one."""
        sql = """
            SELECT chat_id FROM groups LEFT JOIN indexed ON group_id = id
            WHERE groups.size > coalesce(indexed.size, 0) + ?
        """
        for (chat_id,) in await self._database.reports.rows(sql, _FAR_BEHIND):
            with suppress(Conflict):  # it has been erased, and the others must not wait for it
                if group := await groups.load(self._database, chat_id):
                    await self.catch_up(group)


def day_number(day: date) -> int:
    return (day.year * 100 + day.month) * 100 + day.day


class _Step:
    """What some entries add to the index, and what their undos take from it."""

    def __init__(self) -> None:
        self.reached = 0, 0  # so many entries, and so many of those that the next one reverses
        self.postings = 0
        self._terms: dict[tuple[object, ...], int] = defaultdict(int)
        self._sums = {table: _zeros(len(columns)) for table, columns in _SUMS.items()}

    def count(self, entry: Entry, sign: int) -> None:
        self.postings += len(entry.postings) or 1
        day = day_number(entry.day)
        if not entry.aside:
            self._count_terms(entry, day, sign)
        self._count_spending(entry, day, sign)
        sources, debts = self._sums["source_sums"], self._sums["debt_sums"]
        for (member, currency), source, change in statement.effects(entry):
            sources[member, currency, source._name_][0] += sign * change  # `name` is slow
        for code in entry.currencies:
            for debt in spending.direct_debts(entry, code):
                debts[code, debt.payer, debt.payee][0] += sign * debt.amount

    def _count_terms(self, entry: Entry, day: int, sign: int) -> None:
        spent = entry.money if entry.kind in (Kind.DEBT, Kind.EXPENSE) else None
        currency, amount = (spent.currency, spent.amount) if spent else ("", 0)
        table, known_as = self._sums["term_sums"], entry.first_version
        for term in terms.of_entry(entry):
            self._terms[term, day, known_as, entry.number, currency, amount] += sign
            sums = table[term, day // 100, currency]
            sums[0] += sign
            sums[1] += sign * amount

    def _count_spending(self, entry: Entry, day: int, sign: int) -> None:
        table, tag = self._sums["spending_sums"], spending.category(entry)
        for posting, paid in spending.outlays(entry):
            spent = paid - posting.amount
            for period in (day, day // 100):
                sums = table[period, posting.member, posting.currency, tag]
                sums[0] += sign * paid
                sums[1] += sign * spent

    def writes(self, group_id: int) -> Transaction:
        gone = [(group_id, *row[:4]) for row, sign in self._terms.items() if sign < 0]
        new = [(group_id, *row) for row, sign in self._terms.items() if sign > 0]
        new.sort(key=itemgetter(1))  # by term, so that SQLite fills one page after another
        key = "(group_id, term, day, known_as, number)"
        return [
            ("REPLACE INTO indexed VALUES (?, ?, ?)", [(group_id, *self.reached)]),
            (f"DELETE FROM terms WHERE {key} = (?, ?, ?, ?, ?)", gone),
            ("INSERT INTO terms VALUES (?, ?, ?, ?, ?, ?, ?)", new),
            *self._upserts(group_id),
        ]

    def _upserts(self, group_id: int) -> Iterator[Statement]:
        for table, sums in self._sums.items():
            if not sums:
                continue
            rows = [(group_id, *key, *figures) for key, figures in sums.items()]
            added = ", ".join(f"{each} = {each} + excluded.{each}" for each in _SUMS[table])
            values = ", ".join("?" * len(rows[0]))
            yield f"INSERT INTO {table} VALUES ({values}) ON CONFLICT DO UPDATE SET {added}", rows


def _zeros(columns: int) -> dict[tuple[object, ...], list[int]]:
    """A table of sums, in which a new key starts from zero."""
    return defaultdict(([0] * columns).copy)


async def _steps(
    history: History, entries: Iterable[Entry], part: int, postings: int
) -> AsyncIterator[_Step]:
    """`part` is how much of the first entry, if it is an undo, has been done."""
    step = _Step()
    async for entry, sign, reached in _changes(history, entries, part):
        if step.postings >= postings:
            yield step
            step = _Step()
        step.count(entry, sign)
        step.reached = reached
    yield step


async def _changes(
    history: History, entries: Iterable[Entry], part: int
) -> AsyncIterator[tuple[Entry, int, tuple[int, int]]]:
    for entry in entries:
        if entry.kind is not Kind.UNDO:
            yield entry, 1, (entry.number, 0)
            continue
        numbers = sorted(entry.reverses)
        while part < len(numbers):
            if not (undone := await history.among(numbers[part : part + _STEP_ENTRIES])):
                raise Conflict("the group has been erased")
            for stored in undone:
                part += 1
                is_last = part == len(numbers)
                yield stored.entry, -1, (entry.number, 0) if is_last else (entry.number - 1, part)
        part = 0
