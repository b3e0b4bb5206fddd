"""The rows of the inbox and the outbox."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bot.basics.codec import encode
from bot.conversation import earlier_releases
from bot.conversation.command import Command
from bot.conversation.replies import File
from bot.storage.database import Reader, Row, Statement, Transaction

# Longer than Telegram keeps redelivering, and shorter than the week after which it reuses ids.
KEEP_SECONDS = 3 * 24 * 3600


@dataclass(frozen=True, slots=True)
class Incoming:
    key: str
    chat_id: int
    at: int
    body: str | None  # None if there is nothing to handle


@dataclass(frozen=True, slots=True)
class Subject:
    """What a message is about."""

    group_id: int
    entries: tuple[int, ...] = ()  # that a reply to it will mean
    news: tuple[str, ...] = ()  # to be told later, if it cannot be sent
    begun: Command | None = None  # that a reply to it will continue


@dataclass(frozen=True, slots=True)
class Outgoing:
    """One call of the Bot API, for the chat's queue. Its id is 0 until it is stored."""

    chat_id: int
    method: str
    parameters: dict[str, Any]
    file: File | None = None
    id: int = 0
    at: int = 0
    instead: dict[str, Any] | None = None  # for sendMessage, if Telegram refuses this call
    subject: Subject | None = None


async def known_keys(reader: Reader, keys: Sequence[str]) -> set[str]:
    sql = "SELECT key FROM inbox WHERE key IN (SELECT value FROM json_each(?))"
    return {row[0] for row in await reader.rows(sql, json.dumps(keys))}


def receive(updates: Sequence[Incoming]) -> Statement:
    rows = [(each.key, each.chat_id, each.at, each.body) for each in updates]
    return "INSERT INTO inbox (key, chat_id, at, body) VALUES (?, ?, ?, ?)", rows


async def unhandled(reader: Reader) -> list[Incoming]:
    sql = (
        "SELECT key, chat_id, at, body FROM inbox WHERE body NOTNULL AND NOT set_aside ORDER BY id"
    )
    return [Incoming(*row) for row in await reader.rows(sql)]


def handled(update: Incoming) -> Statement:
    return "UPDATE inbox SET body = NULL WHERE key = ?", [(update.key,)]


def set_aside(update: Incoming) -> Statement:
    return "UPDATE inbox SET set_aside = 1 WHERE key = ?", [(update.key,)]


def enqueue(calls: Sequence[Outgoing]) -> Statement:
    rows = [
        (call.id, call.chat_id, call.at, call.method, json.dumps(call.parameters))
        + ((call.file.name, call.file.content) if call.file else (None, None))
        + (json.dumps(call.instead), call.subject and encode(call.subject))
        for call in calls
    ]
    return "INSERT INTO outbox VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", rows


async def unsent(reader: Reader) -> list[Outgoing]:
    return list(map(_outgoing, await reader.rows("SELECT * FROM outbox ORDER BY id")))


def _outgoing(row: Row) -> Outgoing:
    id_, chat_id, at, method, parameters, name, content, instead, subject = row
    return Outgoing(
        chat_id, method, json.loads(parameters), name and File(name, content), id_, at,
        json.loads(instead), subject and earlier_releases.with_begun(Subject, subject),
    )  # fmt: skip


def unannounced(subject: Subject) -> Statement:
    sql = "INSERT INTO unannounced (group_id, gist) SELECT id, ? FROM groups WHERE id = ?"
    return sql, [(gist, subject.group_id) for gist in subject.news]


def sent(ids: Sequence[int]) -> Statement:
    return "DELETE FROM outbox WHERE id = ?", [(each,) for each in ids]


def prune(now: float) -> Statement:
    sql = "DELETE FROM inbox WHERE at < ? AND (body IS NULL OR set_aside)"
    return sql, [(now - KEEP_SECONDS,)]


def erase(group_id: int) -> Transaction:
    chats = "chat_id IN (SELECT id FROM chats WHERE group_id = ?)"
    return [
        (f"UPDATE inbox SET body = NULL WHERE {chats}", [(group_id,)]),
        (f"DELETE FROM outbox WHERE {chats}", [(group_id,)]),
    ]
