"""Fitting a reply to the Bot API's methods and limits."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bot.basics.i18n import _, plain
from bot.basics.text import clip, units
from bot.conversation.replies import Copy, Keyboard, Launch, Link, Open, Press, Reply
from bot.storage.queues import Outgoing

MAX_TEXT = 4096
MAX_TAGS = 50  # Telegram keeps about 100 entities a message, and finds some by itself
MAX_ALERT = 200
MAX_LABEL = 64
MAX_MENTIONS = 5  # Telegram notifies only the first five in a message

_MENTION = re.compile(r'href="tg://user\?id=(\d+)"')
_HASTY = re.compile(
    r"<(code|a)\b.*?</\1>|(?<![\w/<])"
    r"(?P<command>/(?:undo|leave|remove|forgive|paid|remind)(?:@\w+)?\b)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Address:
    """Where a reply goes. With a `query_id`, the message is the one whose button was pressed."""

    chat_id: int
    thread_id: int | None = None
    message_id: int | None = None
    query_id: str | None = None


def calls(reply: Reply, to: Address, tag: str = "") -> list[Outgoing]:
    """`tag` goes into every button's data, to bind it to its group."""
    answers = list(_after_button(reply, to, tag)) if to.query_id else []
    return answers + list(_messages(reply, _pieces(reply.text), to, tag))


def _after_button(reply: Reply, to: Address, tag: str) -> Iterator[Outgoing]:
    answer: dict[str, Any] = {"callback_query_id": to.query_id}
    if reply.alert:
        answer |= {"text": clip(plain(reply.alert), MAX_ALERT), "show_alert": True}
    yield Outgoing(to.chat_id, "answerCallbackQuery", answer)
    message = {"chat_id": to.chat_id, "message_id": to.message_id}
    if reply.edit:
        first, *more = _pieces(reply.edit.text)
        content = _text(first) | _keyboard(() if more else reply.edit.buttons, tag)
        yield Outgoing(
            to.chat_id, "editMessageText", message | content, instead=_place(to) | content
        )
        yield from _messages(reply.edit, more, to, tag)
    elif reply.spends_buttons:
        yield Outgoing(to.chat_id, "editMessageReplyMarkup", message | _keyboard((), tag))


def _messages(reply: Reply, pieces: list[str], to: Address, tag: str) -> Iterator[Outgoing]:
    for count, piece in enumerate(pieces, start=1):
        parameters = _place(to) | (_markup(reply, tag) if count == len(pieces) else {})
        if (reply.file or reply.photo) and count == 1:
            method, content = _attachment(reply)
            caption = content | {"caption": piece, "parse_mode": "HTML"}
            instead = parameters | _text(f"{piece}\n{_no_file()}")
            yield Outgoing(to.chat_id, method, parameters | caption, reply.file, instead=instead)
        else:
            yield Outgoing(to.chat_id, "sendMessage", parameters | _text(piece))


def _attachment(reply: Reply) -> tuple[str, dict[str, str]]:
    """The method, and the file's id if it is not uploaded."""
    if reply.photo is None:
        is_picture = reply.file and reply.file.name.endswith(".png")
        return "sendPhoto" if is_picture else "sendDocument", {}
    if reply.photo.is_document:
        return "sendDocument", {"document": reply.photo.file_id}
    return "sendPhoto", {"photo": reply.photo.file_id}


def _no_file() -> str:
    return _("Telegram did not let me attach the file. An admin can allow photos and files here.")


def _place(to: Address) -> dict[str, Any]:
    place: dict[str, Any] = {"chat_id": to.chat_id}
    if to.thread_id:
        place["message_thread_id"] = to.thread_id
    if to.message_id and not to.query_id:
        place["reply_parameters"] = {
            "message_id": to.message_id,
            "allow_sending_without_reply": True,
        }
    return place


def _pieces(text: str) -> list[str]:
    """Cut between lines. No tag spans a line, and no line is longer than a message."""
    pieces: list[list[str]] = []
    length = tags = 0
    mentioned: set[str] = set()
    for line in _disarmed(str(text)).split("\n") if text else ():
        mentions = set(_MENTION.findall(line))
        length, tags = length + units(plain(line)) + 1, tags + line.count("</")
        mentioned |= mentions
        if not pieces or length > MAX_TEXT or tags > MAX_TAGS or len(mentioned) > MAX_MENTIONS:
            pieces.append([])
            length, tags, mentioned = units(plain(line)), line.count("</"), mentions
        pieces[-1].append(line)
    return [piece for lines in pieces if (piece := "\n".join(lines).strip())]


def _disarmed(text: str) -> str:
    """A tap on a command sends it bare and at once, even from a note or a name. In code, not."""
    return _HASTY.sub(
        lambda found: f"<code>{found[0]}</code>" if found["command"] else found[0], text
    )


def _text(piece: str) -> dict[str, Any]:
    return {"text": piece, "parse_mode": "HTML", "link_preview_options": {"is_disabled": True}}


def _markup(reply: Reply, tag: str) -> dict[str, Any]:
    if reply.asks:
        return {"reply_markup": {"force_reply": True, "selective": True}}
    keyboard = _keyboard(reply.buttons, tag)
    return keyboard if keyboard["reply_markup"]["inline_keyboard"] else {}


def _keyboard(buttons: Keyboard, tag: str) -> dict[str, Any]:
    rows = ([_button(each, tag) for each in row if not isinstance(each, Open)] for row in buttons)
    return {"reply_markup": {"inline_keyboard": [row for row in rows if row]}}


def _button(button: Press | Link | Copy | Launch, tag: str) -> dict[str, Any]:
    label = {"text": clip(" ".join(plain(button.label).split("\n")), MAX_LABEL)}
    if isinstance(button, Link):
        return label | {"url": button.url}
    if isinstance(button, Launch):
        return {**label, "web_app": {"url": button.url}}
    if isinstance(button, Copy):
        return {**label, "copy_text": {"text": button.text}}
    return label | {"callback_data": ":".join(map(str, (button.action, tag, *button.arguments)))}


def unpacked(data: str) -> tuple[str, str, list[str]]:
    """A button's action, its group's tag, and its arguments."""
    action, _colon, rest = data.partition(":")
    tag, *arguments = rest.split(":")
    return action, tag, arguments
