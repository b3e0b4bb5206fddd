"""Reading a command out of a Telegram message."""

import re
from collections.abc import Iterator

from telegram import Message, MessageEntity, User

from bot.delivery import rendering
from bot.grammar.command import Attachment, Command, Replied, words_of
from bot.groups.records import Person
from bot.text import MAX_NAME, one_line

MAX_TEXT = 8192  # twice what Telegram allows
_COMMAND = re.compile(r"/(\w{1,32})(?:@(\w+))?(?!\S)")
# Our own messages: a prompt starts with its command and whom it asks, a report with its number.
_PROMPT = re.compile(r"/(split|refund) \((.*?)\): ")
_REPORT = re.compile(r"#(\d{1,12}) ")


def person(user: User | None) -> Person | None:
    """Bots are nobody, and neither is the account that stands in for a channel."""
    if user is None or user.is_bot or user.id == 777000:
        return None
    name = one_line(user.first_name)[:MAX_NAME] or user.username or str(user.id)
    return Person(user.id, name, one_line(user.last_name or "")[:MAX_NAME], user.username or "")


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
        text[:1] not in ("", "/")
        and (prompt := _PROMPT.match(our_text))
        and prompt[2] == sender.name
    ):
        name, start = prompt[1], 0
    else:
        return Command("", sender, (), message.chat_id, message.message_id)
    document = message.document or (replied.document if replied else None)
    return Command(
        name,
        sender,
        words_of(_pieces(text, start, message.entities or message.caption_entities)),
        message.chat_id,
        message.message_id,
        _replied(replied, our_text) if replied else None,
        Attachment(document.file_id, document.file_size or 0) if document else None,
    )


def _replied_message(message: Message) -> Message | None:
    """In a forum, a message that answers nothing points at the creation of its topic."""
    replied = message.reply_to_message
    if replied is None or replied.forum_topic_created:
        return None
    return None if message.is_topic_message and replied.id == message.message_thread_id else replied


def _replied(message: Message, our_text: str) -> Replied:
    report = _REPORT.match(our_text)
    author = None if message.sender_chat else person(message.from_user)
    rows = message.reply_markup.inline_keyboard if report and message.reply_markup else ()
    tags = (rendering.unpacked(str(button.callback_data))[1] for row in rows for button in row)
    return Replied(message.message_id, author, int(report[1]) if report else None, next(tags, None))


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
