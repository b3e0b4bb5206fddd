"""What became of a command's message: the entries that it made, or the question that it raised."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from bot.codec import decode, encode
from bot.drafts import Draft
from bot.storage.database import Reader, Row, Statement, Transaction

KEEP_SECONDS = 30 * 24 * 3600  # unless it made an entry

_SELECT = "SELECT body, question FROM traces WHERE group_id = ?"


@dataclass(frozen=True)
class Trace:
    chat_id: int
    message_id: int
    digest: str = ""  # of the text, to recognise an edit that changes nothing
    failed: bool = True
    entries: tuple[int, ...] = ()  # by their first versions
    # How the text was read when it made them, so that an edit can be told from the rest.
    drafts: tuple[Draft, ...] = ()
    answers: dict[str, str] = field(default_factory=dict)
    question: str | None = None  # that its buttons can still answer


async def find(reader: Reader, group_id: int, chat_id: int, message_id: int) -> Trace | None:
    sql = f"{_SELECT} AND chat_id = ? AND message_id = ?"
    return next(map(_trace, await reader.rows(sql, group_id, chat_id, message_id)), None)


async def of_group(reader: Reader, group_id: int) -> list[Trace]:
    return list(map(_trace, await reader.rows(_SELECT, group_id)))


def save(group_id: int, traces: Iterable[Trace], now: float) -> Statement:
    rows = [
        (
            *(group_id, each.chat_id, each.message_id, int(now), int(bool(each.entries))),
            encode(replace(each, question=None)),
            each.question,
        )
        for each in traces
    ]
    return "REPLACE INTO traces VALUES (?, ?, ?, ?, ?, ?, ?)", rows


def prune(now: float) -> Transaction:
    before = [(now - KEEP_SECONDS,)]
    return [
        ("DELETE FROM traces WHERE NOT has_entries AND at < ?", before),
        ("UPDATE traces SET question = NULL WHERE question NOTNULL AND at < ?", before),
    ]


def _trace(row: Row) -> Trace:
    return replace(decode(Trace, row[0]), question=row[1])
