"""Finding entries in the index. One term costs the same however long the history is."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from bot.conversation.search import Filter, Span
from bot.groups.group import Group
from bot.storage import terms
from bot.storage.database import Reader
from bot.storage.indexing import day_number

MAX_LISTED = 60  # months or tags to choose from
MAX_ENDINGS = 40  # of one word that is looked for

_HAS = """EXISTS (
    SELECT 1 FROM terms AS other
    WHERE other.group_id = terms.group_id AND term IN ({})
    AND (other.day, other.known_as, other.number) = (terms.day, terms.known_as, terms.number))"""


class TooVagueError(Exception):
    """Too many words start with this one."""


@dataclass
class Tally:
    count: int = 0
    spent: Counter[str] = field(default_factory=Counter)  # on bills and debts, by currency


class Search:
    """The entries are read under the terms of the rarest wish, and tried against the others."""

    def __init__(
        self, reader: Reader, group: Group, wanted: Sequence[list[str]], span: Span
    ) -> None:
        self._reader, self._group_id, self._span = reader, group.id, span
        self._rarest, *self._others = wanted

    @classmethod
    async def of(cls, reader: Reader, group: Group, fitting: Filter) -> "Search":
        counts = [await _in_use(reader, group, each) for each in fitting.wanted or [(terms.EVERY,)]]
        wanted = [
            [term for term, _ in each.most_common()] for each in sorted(counts, key=Counter.total)
        ]
        return cls(reader, group, wanted, fitting.span)

    async def tally(self) -> Tally:
        found = Tally()
        for place, (rows, values) in enumerate(self._selections()):
            sql = f"SELECT currency, count(*), sum(amount) {rows} GROUP BY currency"
            if not (place or self._others) and self._span.is_whole_months:
                sql = """
                    SELECT currency, sum(count), sum(amount) FROM term_sums
                    WHERE group_id = ? AND term = ? AND month BETWEEN ? AND ? GROUP BY currency
                """
                values = [*values[:2], *month_numbers(self._span)]
            for currency, count, amount in await self._reader.rows(sql, *values):
                found.count += count
                found.spent[currency] += amount
        return found

    async def numbers(self, start: int, stop: int) -> list[int]:
        """Of one page, by date, the latest first."""
        order = "ORDER BY day DESC, known_as DESC LIMIT ?"
        found = [
            tuple(row)
            for rows, values in self._selections()
            for row in await self._reader.rows(
                f"SELECT day, known_as, number {rows} {order}", *values, stop
            )
        ]
        return [number for *_, number in sorted(found, reverse=True)[start:stop]]

    def _selections(self) -> Iterator[tuple[str, list[int | str]]]:
        """For each term, its entries but those that an earlier term has found."""
        for place, term in enumerate(self._rarest):
            tests = [(_HAS, each) for each in self._others]
            tests += [(f"NOT {_HAS}", self._rarest[:place])] if place else []
            yield (
                "FROM terms WHERE group_id = ? AND term = ? AND day BETWEEN ? AND ?"
                + "".join(f" AND {test.format(','.join('?' * len(own)))}" for test, own in tests),
                [
                    self._group_id,
                    term,
                    *day_numbers(self._span),
                    *(e for _, own in tests for e in own),
                ],
            )


def of_member(group: Group, member: int) -> tuple[str, ...]:
    """A member's own term, and those of the guests whom they have taken over."""
    return tuple(map(terms.of_member, group.accounts_of(member)))


async def _in_use(reader: Reader, group: Group, wanted: Sequence[str]) -> Counter[str]:
    """How many entries have each of these terms, or of the longer words that start with them."""
    sql = """
        SELECT term, sum(count) FROM term_sums WHERE group_id = ? AND term BETWEEN ? AND ?
        GROUP BY term HAVING sum(count) LIMIT ?
    """
    counts: dict[str, int] = {}
    for term in wanted:
        last = term + "\U0010ffff" * terms.may_go_on(term)
        rows = await reader.rows(sql, group.id, term, last, MAX_ENDINGS + 1)
        if len(rows) > MAX_ENDINGS:
            raise TooVagueError(term)
        counts |= dict(map(tuple, rows))
    return Counter(counts)


async def months(reader: Reader, group: Group) -> list[date]:
    """The first day of each that has any entry, the latest first."""
    sql = """
        SELECT month FROM term_sums WHERE group_id = ? AND term = '' AND count
        GROUP BY month ORDER BY month DESC LIMIT ?
    """
    rows = await reader.rows(sql, group.id, MAX_LISTED)
    return [date(month // 100, month % 100, 1) for (month,) in rows]


async def tags(reader: Reader, group: Group) -> list[str]:
    """As they are indexed. Each is one step in the index, however often it was used."""
    sql = """
        WITH RECURSIVE found (term) AS (
            VALUES ('#') UNION ALL SELECT (
                SELECT min(term) FROM terms WHERE group_id = ? AND term > found.term AND term < '$'
            ) FROM found WHERE found.term NOTNULL LIMIT ?
        ) SELECT term FROM found WHERE term > '#'
    """
    return [term for (term,) in await reader.rows(sql, group.id, MAX_LISTED)]


def day_numbers(span: Span) -> tuple[int, int]:
    """The span's first and last day, as the index writes them."""
    return day_number(span.first), day_number(span.last)


def month_numbers(span: Span) -> tuple[int, int]:
    return day_number(span.first) // 100, day_number(span.last) // 100
