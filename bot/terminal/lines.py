"""From a typed line to the update that Telegram would send for it."""

import mimetypes
import re
from pathlib import Path

from bot.files.source import MAX_MEGABYTES
from bot.terminal.room import BOT, Json, Room

HINT = """\
This is a group chat in which you play everyone. The first to speak is its admin.
  bob: /join                        a message
  ann: /owe @bob 10 lunch
  ann: /split dinner \\n wine 12     \\n starts a new line
  ann: [Undo]                       press the latest button whose label has this in it
  ann (replying to bob): /owe 10    reply to someone's latest message, or the bot's
  ann (editing): /owe @bob 12       edit your latest message
  ann (in private): /balance        write to the bot alone
  ann (with trip.csv): /import      send a file, and reply to it
  ann (with receipt.jpg): /split    the same with a photo
Try "ann: /help". Ctrl-D ends the chat."""

_LINE = re.compile(r"@?(?P<name>\w{1,32})\s*(?:\((?P<how>[^)]*)\))?\s*:\s*(?P<text>.+)")


class LineError(ValueError):
    """The line cannot be turned into an update."""


def update_for(line: str, room: Room) -> Json:
    match = _LINE.fullmatch(line.strip())
    if match is None:
        raise LineError('start the line with who says it, as in "ann: /help"')
    user, text = room.user(match["name"]), match["text"].replace(" \\n ", "\n")
    if label := re.fullmatch(r"\[(.+)\]", text):
        event = {"callback_query": _press(room, user, label[1])}
    elif match["how"] == "editing":
        event = {"edited_message": _edit(room, user, text)}
    else:
        event = {"message": _message(room, user, match["how"] or "", text)}
    return {"update_id": room.next_id()} | event


def _message(room: Room, user: Json, how: str, text: str) -> Json:
    chat_id = room.chat["id"]
    if not how:
        return room.add(user, chat_id, text=text)
    if how == "in private":
        return room.add(user, user["id"], text=text)
    if how.startswith("replying to "):
        name = how.removeprefix("replying to ").lstrip("@")
        replied = _latest(room, BOT if name == "bot" else room.user(name))
    elif how.startswith("with "):
        replied = room.add(user, chat_id, document=_upload(room, Path(how.removeprefix("with "))))
    else:
        raise LineError(f'"({how})" is none of: replying to NAME, editing, in private, with FILE')
    shown = {key: value for key, value in replied.items() if key != "reply_to_message"}
    return room.add(user, chat_id, text=text, reply_to_message=shown)


def _edit(room: Room, user: Json, text: str) -> Json:
    message = _latest(room, user)
    message.update(text=text, edit_date=message["date"])
    return message


def _latest(room: Room, user: Json) -> Json:
    for message in reversed(room.messages):
        if message["from"]["id"] == user["id"]:
            return message
    raise LineError(f"{user['first_name']} has not said anything yet")


def _press(room: Room, user: Json, label: str) -> Json:
    for message in reversed(room.messages):
        rows = (message.get("reply_markup") or {}).get("inline_keyboard", [])
        buttons = [
            each for row in rows for each in row if label.casefold() in each["text"].casefold()
        ]
        if not buttons:
            continue
        button = min(buttons, key=lambda each: each["text"].casefold() != label.casefold())
        if "callback_data" not in button:
            target = button.get("web_app", button).get("url") or button["copy_text"]["text"]
            raise LineError(f"on Telegram, that button opens or copies {target}")
        query = {"id": str(room.next_id()), "from": user, "chat_instance": "terminal"}
        return query | {"message": message, "data": button["callback_data"]}
    raise LineError(f'no button says "{label}"')


def _upload(room: Room, path: Path) -> Json:
    try:
        with path.expanduser().open("rb") as file:
            content = file.read(MAX_MEGABYTES * 2**20 + 1)
    except OSError as error:
        raise LineError(f"cannot read {path}: {error.strerror}") from error
    file_id = f"file{room.next_id()}"
    room.files[file_id] = content
    kind = mimetypes.guess_type(path)[0] or "application/octet-stream"
    ids = {"file_id": file_id, "file_unique_id": file_id}
    return ids | {"file_size": len(content), "mime_type": kind}
