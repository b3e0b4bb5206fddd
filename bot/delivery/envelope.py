"""The little that is read from an update before it is stored, when it may still be anything."""

from dataclasses import dataclass
from typing import Any

from bot.delivery.api import ALLOWED_UPDATES


@dataclass(frozen=True)
class Envelope:
    key: str  # the same for a redelivery. The update id alone is not: Telegram reuses ids.
    chat_id: int  # 0 if there is none
    message_id: int
    thread_id: int | None
    sent_at: int
    is_request: bool  # a command, a button, or a reply to a bot
    is_chatter: bool
    query_id: str | None
    migration: tuple[int, int] | None  # the old chat id and the new


def of(update: Any) -> Envelope:
    kind = next((kind for kind in ALLOWED_UPDATES if _get(update, dict, kind)), "")
    event = _get(update, dict, kind) or {}
    query_id = _get(event, str, "id") if kind == "callback_query" else None
    message = _get(event, dict, "message") if query_id else event
    chat_id, message_id = _number(message, "chat", "id"), _number(message, "message_id")
    text = _get(event, str, "text") or _get(event, str, "caption") or ""
    has_picture = _get(event, list, "photo") or _get(event, dict, "document")
    to_bot = (text or has_picture) and _get(event, bool, "reply_to_message", "from", "is_bot")
    is_request = bool(query_id or text.startswith("/") or to_bot)
    in_topic = _get(message, bool, "is_topic_message")
    thread_id = _number(message, "message_thread_id") if in_topic else 0
    old_id, new_id = _number(event, "migrate_from_chat_id"), _number(event, "migrate_to_chat_id")
    return Envelope(
        key=f"{_number(update, 'update_id')} {chat_id} {ascii(query_id or message_id)}",  # noqa: RUF010
        chat_id=chat_id,
        message_id=message_id,
        thread_id=thread_id if thread_id > 1 else None,  # 1 is the General topic, and is refused
        sent_at=_number(event, "edit_date") or _number(event, "date"),
        is_request=is_request,
        is_chatter=bool(text) and not is_request,
        query_id=query_id,
        migration=(old_id or chat_id, new_id or chat_id) if old_id or new_id else None,
    )


def of_command(chat_id: int, message_id: int, thread_id: int | None, sent_at: int) -> Envelope:
    """For a command whose update is long gone, such as that of a photo that has now been read."""
    return Envelope(
        key="",
        chat_id=chat_id,
        message_id=message_id,
        thread_id=thread_id,
        sent_at=sent_at,
        is_request=True,
        is_chatter=False,
        query_id=None,
        migration=None,
    )


def _number(value: Any, *path: str) -> int:
    number = _get(value, int, *path) or 0
    return number if abs(number) < 2**63 else 0


def _get(value: Any, kind: type, *path: str) -> Any:
    for name in path:
        value = value.get(name) if isinstance(value, dict) else None
    return value if isinstance(value, kind) else None
