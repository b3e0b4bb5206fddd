"""Scans across all groups: which are to be read, and which have been left too long."""

import json

from bot.conversation import earlier_releases
from bot.conversation.scans import Scan
from bot.storage.database import Reader, Statement

KEEP_SECONDS = 7 * 24 * 3600


async def unread(reader: Reader) -> list[tuple[int, Scan]]:
    """Each chat's oldest, with the chat's id. So chats take turns."""
    sql = """
        SELECT chat_id, body, min(scans.id) FROM scans JOIN groups ON groups.id = group_id
        WHERE stage = 'unread' GROUP BY group_id ORDER BY at
    """
    return [
        (chat_id, earlier_releases.scan(json.loads(body)))
        for chat_id, body, _id in await reader.rows(sql)
    ]


def prune(now: float) -> Statement:
    return "DELETE FROM scans WHERE at < ? AND stage != 'unread'", [(now - KEEP_SECONDS,)]
