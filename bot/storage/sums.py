"""The sums that reports are made of, from the index."""

import json
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date

from bot.conversation.search import Span
from bot.groups.group import Group
from bot.storage import terms
from bot.storage.database import Reader, Row
from bot.storage.searching import day_numbers, month_numbers
from core import Transfer
from core.spending import Spending
from core.statement import Source

MAX_MONTHS_BY_DAY = 3


@dataclass(frozen=True)
class Scope:
    """Which spending a chart is of."""

    span: Span
    member: int | None = None
    tag: str | None = None


async def sources(reader: Reader, group: Group, member: int) -> dict[str, Counter[Source]]:
    """What the member's position in each currency is made of."""
    sql = """
        SELECT currency, source, amount FROM source_sums
        WHERE group_id = ? AND member IN (SELECT value FROM json_each(?)) AND amount
    """
    found: dict[str, Counter[Source]] = defaultdict(Counter)
    accounts = json.dumps(group.accounts_of(member))
    for currency, source, amount in await reader.rows(sql, group.id, accounts):
        found[currency][Source[source]] += amount
    return dict(found)


async def direct_debts(reader: Reader, group: Group, currency: str) -> list[Transfer]:
    """What each pair would owe if every entry were settled among its own people."""
    sql = "SELECT debtor, creditor, amount FROM debt_sums WHERE group_id = ? AND currency = ?"
    owed, owner = Counter[tuple[int, int]](), group.ledger.owner
    for debtor, creditor, amount in await reader.rows(sql, group.id, currency):
        owed[owner(debtor), owner(creditor)] += amount
        owed[owner(creditor), owner(debtor)] -= amount
    return [Transfer(*pair, amount) for pair, amount in sorted(owed.items()) if amount > 0]


async def spending(reader: Reader, group: Group, scope: Scope) -> dict[str, Spending]:
    """By currency. Over more than a few months, each month's is under its first day."""
    rows = await _spending_rows(reader, group, scope, month_numbers(scope.span))
    months = [row[0] for row in rows]
    if months and _count(max(months)) - _count(min(months)) < MAX_MONTHS_BY_DAY:
        rows = await _spending_rows(reader, group, scope, day_numbers(scope.span))
    found: dict[str, Spending] = defaultdict(Spending)
    for period, member, currency, tag, paid, spent in rows:
        totals, owner = found[currency], group.ledger.owner(member)
        totals.paid[owner] += paid
        totals.spent[owner] += spent
        totals.by_day[_start(period)] += spent
        totals.by_tag[tag] += spent
    return dict(found)


async def _spending_rows(
    reader: Reader, group: Group, scope: Scope, periods: tuple[int, int]
) -> list[Row]:
    sql = """
        SELECT period, member, currency, tag, paid, spent FROM spending_sums
        WHERE group_id = ? AND period BETWEEN ? AND ? AND (paid OR spent)
    """
    rows = await reader.rows(sql, group.id, *periods)
    wanted = scope.tag and terms.of_tag(scope.tag)
    tags = {tag for tag in {row[3] for row in rows} if wanted in (None, terms.of_tag(tag))}
    accounts = group.accounts_of(scope.member) if scope.member else group.members
    return [row for row in rows if row[3] in tags and row[1] in accounts]


def _count(month: int) -> int:
    return 12 * (month // 100) + month % 100


def _start(period: int) -> date:
    day = period if period > 10**6 else 100 * period + 1
    return date(day // 10_000, day // 100 % 100, day % 100)
