"""What a message stands for: the entries that it made or reports, or a question that it raised."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from bot.basics.codec import decode, encode
from bot.drafts.draft import Draft
from bot.storage.database import Reader, Row, Statement, Transaction

KEEP_SECONDS = 30 * 24 * 3600  # unless it made an entry

_SELECT = "SELECT body, question FROM traces WHERE group_id = ?"


@dataclass(frozen=True)
class Trace:
    chat_id: int
    message_id: int
    digest: str = ""  # of the text, to recognise an edit that changes nothing
    failed: bool = True
    author: int | None = None  # the sender's user id, if the message was meant to make entries
    entries: tuple[int, ...] = ()  # by their first versions
    # How the text was read when it made them, so that an edit can be told from the rest.
    drafts: tuple[Draft, ...] = ()
    answers: dict[str, str] = field(default_factory=dict)
    question: str | None = None  # that its buttons can still answer
    begun: str = ""  # if it is a prompt of ours: the command that a reply will continue
    receipt: Draft | None = None  # if it is a caption: the total, shop and day that it builds on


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
            each.question,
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
    return replace(decode(Trace, row[0]), question=row[1])
