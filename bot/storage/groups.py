"""Reading a group in one query, and writing what changed in it. Neither reads its history."""

import sqlite3
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, is_dataclass
from typing import Any

from bot.basics.codec import decode, encode
from bot.basics.people import Member
from bot.conversation import earlier_releases
from bot.conversation.scans import Stage
from bot.groups.group import Group
from bot.groups.records import Import, Preferences, Schedule
from bot.storage import entries
from bot.storage.database import Reader, Statement, Transaction
from core.entries import Due
from core.kept_plan import KeptPlan
from core.ledger import Ledger

_Rows = Mapping[tuple[object, ...], tuple[object, ...]]


@dataclass(frozen=True)
class _Table:
    """A table that holds part of a group's present state."""

    name: str
    key: tuple[str, ...]
    columns: tuple[str, ...]
    rows: Callable[[Group], _Rows]

    @property
    def as_json(self) -> str:
        cells = ", ".join(f"json({c})" if c == "body" else c for c in self.key + self.columns)
        rows = f"SELECT json_group_array(json_array({cells})) FROM {self.name}"
        return f"'{self.name}', json(({rows} WHERE group_id = groups.id))"

    def changes(self, before: Group | None, after: Group) -> Iterator[Statement]:
        old, new = self.rows(before) if before else {}, self.rows(after)
        matching = " AND ".join(f"{column} = ?" for column in ("group_id", *self.key))
        gone = [(after.id, *key) for key in old.keys() - new.keys()]
        yield f"DELETE FROM {self.name} WHERE {matching}", gone
        names = ("group_id", *self.key, *self.columns)
        yield (
            f"REPLACE INTO {self.name} ({', '.join(names)}) VALUES ({', '.join('?' * len(names))})",
            [
                (after.id, *key, *(encode(cell) if is_dataclass(cell) else cell for cell in row))
                for key, row in new.items()
                if old.get(key) != row
            ],
        )


def _members(group: Group) -> _Rows:
    left, heirs = group.ledger.left, group.ledger.heirs
    return {
        (m.id,): (m.user_id, left.get(m.id), heirs.get(m.id), m) for m in group.members.values()
    }


def _balances(group: Group) -> _Rows:
    amounts, drift = group.ledger.accounts, group.ledger.drift
    return {key: (amounts.get(key, 0), drift.get(key, 0)) for key in amounts | drift}


def _dues(group: Group) -> _Rows:
    dues = group.ledger.dues.items()
    return {(due.entry, due.payer, due.payee, due.currency): (amount,) for due, amount in dues}


def _plans(group: Group) -> _Rows:
    return {(currency,): (plan,) for currency, plan in group.ledger.plans.items()}


def _round_plans(group: Group) -> _Rows:
    return {key: (plan,) for key, plan in group.ledger.round_plans.items()}


def _schedules(group: Group) -> _Rows:
    return {
        (entry,): (None if group.waits(schedule) else group.due_at(schedule), schedule)
        for entry, schedule in group.schedules.items()
    }


def _imports(group: Group) -> _Rows:
    return {(first,): (each,) for first, each in group.imports.items()}


def _scans(group: Group) -> _Rows:
    return {(key,): (scan.stage, scan.at, scan) for key, scan in group.scans.items()}


def _unannounced(group: Group) -> _Rows:
    return {(key,): (gist,) for key, gist in group.unannounced.items()}


_TABLES = (
    _Table("members", ("id",), ("user_id", "left_by", "heir", "body"), _members),
    _Table("balances", ("member_id", "currency"), ("amount", "drift"), _balances),
    _Table("dues", ("entry", "payer", "payee", "currency"), ("amount",), _dues),
    _Table("plans", ("currency",), ("body",), _plans),
    _Table("round_plans", ("currency", "step"), ("body",), _round_plans),
    _Table("schedules", ("entry",), ("due_at", "body"), _schedules),
    _Table("imports", ("first",), ("body",), _imports),
    _Table("scans", ("id",), ("stage", "at", "body"), _scans),
    _Table("unannounced", ("id",), ("gist",), _unannounced),
)

_LOAD = f"""
    SELECT json_object(
        'id', groups.id, 'chat_id', chat_id, 'revision', revision, 'size', size,
        'preferences', json(preferences), {", ".join(table.as_json for table in _TABLES)})
    FROM chats JOIN groups ON groups.id = chats.group_id WHERE chats.id = ?
"""


@dataclass
class _Loaded:
    id: int
    chat_id: int
    revision: int
    size: int
    preferences: Preferences
    members: list[tuple[int, int | None, int | None, int | None, Member]]
    balances: list[tuple[int, str, int, int]]
    dues: list[tuple[int, int, int, str, int]]
    plans: list[tuple[str, KeptPlan]]
    round_plans: list[tuple[str, int, KeptPlan]]
    schedules: list[tuple[int, int | None, Schedule]]
    imports: list[tuple[int, Import]]
    scans: list[tuple[int, Stage, int, dict[str, Any]]]
    unannounced: list[tuple[int, str]]


async def load(reader: Reader, chat_id: int) -> Group | None:
    """The group that has, or once had, this chat id."""
    text = await reader.value(_LOAD, chat_id)
    if text is None:
        return None
    row = decode(_Loaded, text)
    ledger = Ledger(
        size=row.size,
        accounts={(member, code): amount for member, code, amount, _ in row.balances if amount},
        drift={(member, code): drift for member, code, _, drift in row.balances if drift},
        dues={Due(*due[:4]): due[4] for due in row.dues},
        left={member: entry for member, _, entry, _, _ in row.members if entry},
        heirs={member: heir for member, _, _, heir, _ in row.members if heir},
        plans=dict(row.plans),
        round_plans={(code, step): kept for code, step, kept in row.round_plans},
    )
    members = {member.id: member for *_, member in sorted(row.members)}
    schedules = {entry: schedule for entry, _, schedule in row.schedules}
    scans = {key: earlier_releases.scan(body) for key, *_, body in row.scans}
    return Group(
        row.chat_id, row.preferences, row.id, row.revision,
        members, schedules, dict(row.imports), scans, ledger,
        unannounced=dict(sorted(row.unannounced)),
    )  # fmt: skip


def save(before: Group | None, after: Group) -> Transaction:
    """Committing this raises `Conflict` if the stored group is no longer `before`."""
    if before == after:
        return []
    moved = before is None or before.chat_id != after.chat_id
    return [
        *entries.before_head(before, after),
        _head(after),
        ("INSERT INTO chats VALUES (?, ?)", [(after.chat_id, after.id)] if moved else []),
        *entries.after_head(after),
        *(statement for table in _TABLES for statement in table.changes(before, after)),
    ]


def delete(group: Group) -> Transaction:
    return [_head(group), ("DELETE FROM groups WHERE id = ?", [(group.id,)])]


async def language(reader: Reader, chat_id: int) -> str:
    """For an apology, so it must work when the group, or the database, cannot be read."""
    with suppress(sqlite3.Error, ValueError):
        if group := await load(reader, chat_id):
            return group.preferences.language
    return "en"


async def chat_ids(reader: Reader) -> list[int]:
    sql = "SELECT chat_id FROM groups WHERE revision > 0 ORDER BY chat_id"
    return [row[0] for row in await reader.rows(sql)]


async def chat_id_of(reader: Reader, group_id: int) -> int | None:
    sql = "SELECT chat_id FROM groups WHERE id = ? AND revision > 0"
    found: int | None = await reader.value(sql, group_id)
    return found


async def chat_ids_of_user(reader: Reader, user_id: int, limit: int) -> list[int]:
    sql = (
        "SELECT chat_id FROM members JOIN groups ON groups.id = group_id WHERE user_id = ? LIMIT ?"
    )
    return [row[0] for row in await reader.rows(sql, user_id, limit)]


async def chat_ids_due(reader: Reader, now: float) -> list[int]:
    sql = "SELECT DISTINCT chat_id FROM schedules JOIN groups ON id = group_id WHERE due_at <= ?"
    return [row[0] for row in await reader.rows(sql, now)]


def _head(group: Group) -> Statement:
    """A revision other than the one that was read becomes NULL, which the table refuses."""
    row = group.id, group.chat_id, group.revision, group.ledger.size, encode(group.preferences)
    return """
        INSERT INTO groups VALUES (
            ?1, ?2,
            (SELECT ?3 + 1 WHERE ?3 = coalesce((SELECT revision FROM groups WHERE id = ?1), 0)),
            ?4, ?5)
        ON CONFLICT (id) DO UPDATE SET (chat_id, revision, size, preferences) =
            (?2, excluded.revision, ?4, ?5)
    """, [row]  # fmt: skip
