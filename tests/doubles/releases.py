"""A chat as an earlier release left it: the database that it wrote, and the chat's messages."""

import json

from tests.doubles.chat import Clock, StrictRoom, chat_on, restore
from tests.doubles.process import ROOT

UPGRADE = ROOT / "tests/fixtures/upgrade"


def chat_left_by(version, db):
    restore(UPGRADE / f"{version}.sql", db)
    room = StrictRoom(clock := Clock())
    room.messages = list(map(json.loads, (UPGRADE / f"{version}.jsonl").read_text().splitlines()))
    for message in room.messages:
        if "document" in message:
            room.files[message["document"]["file_id"]] = (UPGRADE / "../splitwise.csv").read_bytes()
        for size in message.get("photo", ()):
            room.files[size["file_id"]] = b"an image"
    room.user("ann")
    return chat_on(db, clock, room)


def said(chat, text):
    """The latest message with this text or caption."""
    return next(m for m in chat.room.messages[::-1] if text in (m.get("text"), m.get("caption")))


def under(chat, text, label, *, by=None, later=1):
    """A press of a button under the bot's reply to this text, by default by its sender."""
    message = said(chat, text)
    reply = chat.room.messages[chat.room.messages.index(message) + later]
    buttons = (each for row in reply["reply_markup"]["inline_keyboard"] for each in row)
    data = next(each["callback_data"] for each in buttons if each["text"].startswith(label))
    presser = chat.room.user(by) if by else message["from"]
    query = {"from": presser, "chat_instance": "1", "message": reply, "data": data}
    return chat.again({"callback_query": query})
