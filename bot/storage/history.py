"""Looking up a group's stored entries."""

import asyncio
import json
import re
from collections.abc import AsyncIterator, Iterable, Sequence
from dataclasses import dataclass

from bot.basics.codec import decode
from bot.groups.group import Group
from bot.storage.database import Reader
from bot.storage.schema import RARE_KINDS
from core.entries import Entry, Kind

_PAGE = 200  # other chats get their turn between pages
# A bill among hundreds takes milliseconds to decode, so other chats get a turn after each.
_LONG_BODY, _BREATHER_SECONDS = 20_000, 0.004
_MARKED_WITHIN = 2000
_STANDING = "reversed_by IS NULL AND kind != 'undo'"


@dataclass(frozen=True, slots=True)
class Stored:
    entry: Entry
    reversed_by: int | None

    @property
    def stands(self) -> bool:
        """Whether it is neither undone nor an undo. Those that stand add up to the balances."""
        return self.reversed_by is None and self.entry.kind is not Kind.UNDO


class History:
    """A group's entries up to the last one that it had when it was loaded."""

    def __init__(self, reader: Reader, group: Group) -> None:
        self._reader, self._group_id, self._size = reader, group.id, group.ledger.size

    async def get(self, number: int) -> Stored | None:
        return await self._newest("number = ?", number)

    async def latest_by(self, author: int) -> Stored | None:
        return await self._newest(f"author = ? AND {_STANDING}", author)

    async def current(self, number: int) -> Stored | None:
        """The latest version of an entry that may have been corrected."""
        stored = await self.get(number)
        if stored is None or stored.reversed_by is None:
            return stored
        return await self._newest("corrects = ?", stored.entry.first_version) or stored

    async def all_current(self, numbers: Iterable[int]) -> list[Stored]:
        return [stored for number in numbers if (stored := await self.current(number))]

    async def between(self, first: int, last: int) -> list[Stored]:
        return await self._select("number BETWEEN ? AND ?", "", first, last)

    async def latest(self, count: int) -> list[Stored]:
        return await self.between(self._size - count + 1, self._size)

    async def read(self, first: int = 1) -> AsyncIterator[Stored]:
        for start in range(first, self._size + 1, _PAGE):
            for stored in await self.between(start, min(start + _PAGE - 1, self._size)):
                yield stored

    async def all(self) -> list[Stored]:
        return [stored async for stored in self.read()]

    async def standing(self, first: int = 1) -> list[Entry]:
        return [stored.entry async for stored in self.read(first) if stored.stands]

    async def standing_of_kind(self, kind: Kind, after: int) -> list[Entry]:
        found = await self._select(
            f"{RARE_KINDS} AND kind = ? AND number > ? AND reversed_by IS NULL", "", kind, after
        )
        return [stored.entry for stored in found]

    async def marked(self, number: int) -> list[Entry]:
        """The later entries that stand and have "#number" in their note, among the latest."""
        mark, first = f"#{number}", max(number, self._size - _MARKED_WITHIN)
        found = await self._select(
            f"number > ? AND instr(body, ?) AND {_STANDING}", f"DESC LIMIT {_PAGE}", first, mark
        )
        return [each.entry for each in found if re.search(rf"{mark}\b", each.entry.note)]

    async def corrections(self, first: int, last: int) -> list[Stored]:
        """The later versions of the entries from `first` to `last`."""
        return await self._select("corrects BETWEEN ? AND ?", "", first, last)

    async def versions(self, entry: Entry, limit: int) -> list[Stored]:
        """The latest few before this one, newest first."""
        first, order = entry.first_version, f"DESC LIMIT {limit}"
        later = await self._select("corrects = ? AND number < ?", order, first, entry.number)
        return [*later, *await self.among([first] if entry.corrects else [])][:limit]

    async def among(self, numbers: Sequence[int]) -> list[Stored]:
        listed = json.dumps(numbers)
        return await self._select("number IN (SELECT value FROM json_each(?))", "", listed)

    async def changed_since(self, number: int) -> AsyncIterator[Stored]:
        """The entries before this one that were reversed after it, and their versions after it."""
        sql = """
            SELECT number FROM reversals WHERE group_id = ?1 AND number < ?2 AND reversed_by > ?2
            UNION SELECT number FROM entries WHERE group_id = ?1 AND corrects < ?2 AND +number > ?2
        """
        numbers = [each for (each,) in await self._reader.rows(sql, self._group_id, number)]
        for start in range(0, len(numbers), _PAGE):
            for stored in await self.among(numbers[start : start + _PAGE]):
                yield stored

    async def count(self) -> int:
        """Of all that are stored, but for those that are only staged."""
        sql = """
            SELECT count(*) FROM entries LEFT JOIN staging USING (group_id)
            WHERE group_id = ? AND number <= coalesce(size, number)
        """
        return int(await self._reader.value(sql, self._group_id))

    async def _newest(self, condition: str, value: int) -> Stored | None:
        return next(iter(await self._select(condition, "DESC LIMIT 1", value)), None)

    async def _select(self, condition: str, order: str, *values: int | str) -> list[Stored]:
        # The plus keeps SQLite from taking the bound on the number for the way to find the rows.
        rows = await self._reader.rows(
            f"""
            SELECT body, reversed_by FROM (
                SELECT *, (
                    SELECT reversed_by FROM reversals
                    WHERE group_id = ?1 AND number = entries.number AND reversed_by <= ?2
                ) AS reversed_by FROM entries WHERE group_id = ?1 AND +number <= ?2
            ) WHERE {condition} ORDER BY number {order}
            """,
            self._group_id,
            self._size,
            *values,
        )
        found = []
        for body, reversed_by in rows:
            found.append(Stored(decode(Entry, body), reversed_by))
            if len(body) > _LONG_BODY:
                await asyncio.sleep(_BREATHER_SECONDS)
        return found
