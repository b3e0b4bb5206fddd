"""Reading a command out of a Telegram message."""

import re
from collections.abc import Container, Iterator

from telegram import ExternalReplyInfo, Message, MessageEntity, MessageOriginUser, User

from bot.basics.people import Person
from bot.conversation.command import Attachment, Command, Replied, words_of
from bot.conversation.replies import Action
from bot.delivery import rendering
from bot.wording.receipts import CAMERA
from core.entries import Photo

MAX_TEXT = 8192  # twice what Telegram allows
_COMMAND = re.compile(r"/(\w{1,32})(?:@(\w+))?(?!\S)")
# A prompt of ours starts with its command, whom it asks, and whether it is about a photo.
_PROMPT = re.compile(rf"/(split|refund) \((.*?)\): ({CAMERA})?")
# An amount with at most a word or a sign on each side, or a tip. Other replies are chatter.
_ABOUT_A_TOTAL = re.compile(
    r"(?:[^\d\s/]{1,12} ?)?\d[\d.,']*(?: ?%)?(?: ?[^\d\s]{1,12})?|\+ ?\d[^\n]{0,40}"
)
_ABOUT_AN_ENTRY = (Action.UNDO, Action.TICK, Action.STOP, Action.UNFOLD)


def person(user: User | None) -> Person | None:
    """Bots are nobody, and neither is the account that stands in for a channel."""
    if user is None or user.is_bot or user.id == 777000:
        return None
    return Person.shown_as(user.id, user.first_name, user.last_name or "", user.username or "")


def people_in(message: Message) -> list[Person]:
    """Everyone whose present names the message shows, the sender last."""
    replied = _replied_message(message)
    users = [
        *(entity.user for entity in message.entities),
        *message.new_chat_members,
        replied.from_user if replied else None,
        message.from_user,
    ]
    return [found for user in users if (found := person(user))]


def shows_present(message: Message, someone: Person) -> bool:
    active = (*message.new_chat_members, message.from_user)
    return not message.left_chat_member and someone in map(person, active)


def is_event(message: Message) -> bool:
    return bool(message.group_chat_created or message.new_chat_members or message.left_chat_member)


def addressed_name(message: Message, bot_name: str) -> tuple[str, bool] | None:
    """The command's name, unless it is another bot's; and whether it names us."""
    match = _COMMAND.match(message.text or message.caption or "")
    if match is None or (match[2] or bot_name).lower() != bot_name.lower():
        return None
    return match[1].lower(), bool(match[2])


def command(message: Message, sender: Person, bot_id: int, bot_name: str) -> Command:
    """It has no name if the message holds no command for us."""
    text, replied = (message.text or message.caption or "")[:MAX_TEXT], _replied_message(message)
    ours = replied and replied.from_user and replied.from_user.id == bot_id
    our_text = replied.text or "" if replied and ours else ""
    if (addressed := addressed_name(message, bot_name)) and (match := _COMMAND.match(text)):
        name, start = addressed[0], match.end()
    elif (
        (text or _photo(message))
        and not text.startswith("/")
        and (prompt := _PROMPT.match(our_text))
        and prompt[2] == sender.name
    ):
        name, start = prompt[1], 0
    elif replied and _ABOUT_A_TOTAL.fullmatch(text) and _replied(replied, bot_id).scan:
        name, start = "split", 0
    else:
        return Command("", sender, (), message.chat_id, message.message_id)
    source = replied or message.external_reply
    document = message.document or (source.document if source else None)
    return Command(
        name,
        sender,
        words_of(_pieces(text, start, message.entities or message.caption_entities)),
        message.chat_id,
        message.message_id,
        _replied(replied, bot_id) if replied else _replied_elsewhere(message),
        Attachment(document.file_id, document.file_size or 0) if document else None,
        starts_below=text[start:].lstrip(" ").startswith("\n"),
        photo=_photo(message),
    )


def _photo(message: Message | ExternalReplyInfo) -> Photo | None:
    """The largest size of a photo, or an image that was sent as a file."""
    if message.photo:
        size = max(message.photo, key=lambda each: each.width * each.height)
        return Photo(size.file_unique_id, size.file_id)
    if (file := message.document) and (file.mime_type or "").startswith("image/"):
        return Photo(file.file_unique_id, file.file_id, is_document=True)
    return None


def _replied_message(message: Message) -> Message | None:
    """In a forum, a message that answers nothing points at the creation of its topic."""
    replied = message.reply_to_message
    if replied is None or replied.forum_topic_created:
        return None
    return None if message.is_topic_message and replied.id == message.message_thread_id else replied


def _replied(message: Message, bot_id: int) -> Replied:
    """The buttons tell what a report of ours is about, if its id is not on record."""
    if not (message.from_user and message.from_user.id == bot_id):
        author = None if message.sender_chat else person(message.from_user)
        return Replied(message.message_id, author, photo=_photo(message))
    entry, tag = _about(message, _ABOUT_AN_ENTRY)
    prompt = _PROMPT.match(message.text or "")
    scan, _tag = _about(message, [Action.SAVE_SCAN])
    asks = bool(prompt and prompt[3])
    return Replied(message.message_id, None, entry, tag, scan=scan, asks_for_total=asks)


def _about(message: Message, actions: Container[str]) -> tuple[int | None, str | None]:
    """The one number that these buttons start with, and their group's tag."""
    rows = message.reply_markup.inline_keyboard if message.reply_markup else ()
    buttons = (rendering.unpacked(str(button.callback_data)) for row in rows for button in row)
    about = {
        (int(arguments[0]), tag)
        for action, tag, arguments in buttons
        if action in actions and arguments and arguments[0].isdecimal()
    }
    return about.pop() if len(about) == 1 else (None, None)


def _replied_elsewhere(message: Message) -> Replied | None:
    """To another topic of this chat, or to another chat, whose messages mean nothing here."""
    if (reply := message.external_reply) is None:
        return None
    if reply.chat is None or reply.chat.id != message.chat_id:
        return Replied(0, photo=_photo(reply))
    author = reply.origin.sender_user if isinstance(reply.origin, MessageOriginUser) else None
    return Replied(reply.message_id or 0, person(author), photo=_photo(reply))


def _pieces(
    text: str, start: int, entities: tuple[MessageEntity, ...]
) -> Iterator[tuple[str, Person | None]]:
    """The text from `start` on, cut at tapped mentions. Their offsets count UTF-16 units."""
    units = text.encode("utf-16-le", "surrogatepass")

    def between(first: int, stop: int | None) -> str:
        return units[2 * first : stop and 2 * stop].decode("utf-16-le", "ignore")

    for entity in sorted(entities, key=lambda entity: entity.offset):
        tapped = person(entity.user)
        if tapped and entity.offset >= start:
            yield between(start, entity.offset), None
            start = entity.offset + entity.length
            yield between(entity.offset, start), tapped
    yield between(start, None), None
