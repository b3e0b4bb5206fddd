"""Writing a group's new entries. Very many go in steps, so that other chats commit in between."""

import json
from collections.abc import Iterator, Sequence
from typing import TypeVar

from bot.basics.codec import encode
from bot.groups.group import Group, Packed
from bot.storage.database import STEP, Statement, Transaction

STEP_ROWS = 500
_KEPT = 10  # for the reply to tell of

_Row = TypeVar("_Row")


def pack(group: Group) -> None:
    """Encode a great many unsaved entries now, wherever that holds nobody up."""
    entries = group.unsaved
    reversals = [(number, each.number) for each in entries for number in each.reverses]
    if len(entries) + len(reversals) > STEP_ROWS:
        bodies = [f"[{','.join(map(encode, step))}]" for step in _steps(entries, STEP_ROWS)]
        marks = list(map(json.dumps, _steps(reversals, 4 * STEP_ROWS)))
        group.packed = Packed(group.ledger.size, bodies, marks)
        group.unsaved = entries[-_KEPT:]


def before_head(before: Group | None, after: Group) -> Transaction:
    """It clears away what an earlier try has staged, and stages what is packed."""
    if not (after.unsaved or after.packed):
        return []
    writes: Transaction = [_unstage(after)]
    if after.packed is None:
        return writes
    if before is None:
        row = after.id, after.chat_id, encode(after.preferences)
        writes.append(("INSERT OR IGNORE INTO groups VALUES (?, ?, 0, 0, ?)", [row]))
    for statement in _staged(after.id, after.packed):
        writes += [_still_at(after), statement, STEP]
    return writes


def after_head(group: Group) -> Transaction:
    entries = [e for e in group.unsaved if not group.packed or e.number > group.packed.size]
    rows = [(group.id, e.number, e.kind, e.author, e.corrects, encode(e)) for e in entries]
    reversals = [(group.id, number, e.number) for e in entries for number in e.reverses]
    return [
        *([_unstage(group)] if group.packed else []),
        ("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?)", rows),
        ("INSERT INTO reversals VALUES (?, ?, ?)", reversals),
    ]


def _staged(group_id: int, packed: Packed) -> Iterator[Statement]:
    def select(*paths: str) -> str:
        return "SELECT ?, " + ", ".join(f"json_extract(value, '${path}')" for path in paths)

    columns = select(".number", ".kind", ".author", ".corrects")
    for step in packed.entries:
        yield f"INSERT INTO entries {columns}, value FROM json_each(?)", [(group_id, step)]
    for step in packed.reversals:
        yield f"INSERT INTO reversals {select('[0]', '[1]')} FROM json_each(?)", [(group_id, step)]


def _still_at(group: Group) -> Statement:
    """If the group has been saved meanwhile, its size comes out NULL, which is a `Conflict`."""
    return """
        INSERT INTO staging VALUES (?1, (SELECT size FROM groups WHERE id = ?1 AND revision = ?2))
        ON CONFLICT DO NOTHING
    """, [(group.id, group.revision)]  # fmt: skip


def _unstage(group: Group) -> Statement:
    return "DELETE FROM staging WHERE group_id = ?", [(group.id,)]


def _steps(rows: Sequence[_Row], size: int) -> list[Sequence[_Row]]:
    return [rows[start : start + size] for start in range(0, len(rows), size)]
