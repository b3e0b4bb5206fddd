"""The rows that keep what each message remembers."""

from collections.abc import Iterable
from dataclasses import replace

from bot.basics.codec import encode
from bot.conversation import earlier_releases
from bot.conversation.trace import Trace
from bot.storage.database import Reader, Row, Statement, Transaction

KEEP_SECONDS = 30 * 24 * 3600  # unless it made an entry

_SELECT = "SELECT body, question FROM traces WHERE group_id = ?"


async def find(reader: Reader, group_id: int, chat_id: int, message_id: int) -> Trace | None:
    sql = f"{_SELECT} AND chat_id = ? AND message_id = ?"
    return next(map(_trace, await reader.rows(sql, group_id, chat_id, message_id)), None)


async def before(reader: Reader, group_id: int, chat_id: int, message_id: int) -> list[Trace]:
    """The few latest, newest first."""
    sql = f"{_SELECT} AND chat_id = ? AND message_id < ? ORDER BY message_id DESC LIMIT 10"
    return list(map(_trace, await reader.rows(sql, group_id, chat_id, message_id)))


async def of_group(reader: Reader, group_id: int) -> list[Trace]:
    return list(map(_trace, await reader.rows(_SELECT, group_id)))


def save(group_id: int, traces: Iterable[Trace], now: float) -> Statement:
    rows = [
        (
            *(group_id, each.chat_id, each.message_id, int(now), int(bool(each.entries))),
            encode(replace(each, question=None)),
            each.question and encode(each.question),
        )
        for each in traces
    ]
    # A message of ours may be sent after its group has been merged into another, or erased.
    return "REPLACE INTO traces SELECT id, ?2, ?3, ?4, ?5, ?6, ?7 FROM groups WHERE id = ?1", rows


def prune(now: float) -> Transaction:
    before = [(now - KEEP_SECONDS,)]
    return [
        ("DELETE FROM traces WHERE NOT has_entries AND at < ?", before),
        ("UPDATE traces SET question = NULL WHERE question NOTNULL AND at < ?", before),
    ]


def _trace(row: Row) -> Trace:
    body, question = row
    trace = earlier_releases.trace(body)
    return replace(trace, question=earlier_releases.question(question)) if question else trace
