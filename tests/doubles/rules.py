"""What Telegram refuses. Both doubles apply these rules to every call that the bot makes."""

import html
import json
import re

_SEND = {"chat_id", "message_thread_id", "parse_mode", "reply_parameters", "reply_markup"}
_EDIT = {"chat_id", "message_id", "reply_markup"}
METHODS = {
    "getMe": set(),
    "getUpdates": {"offset", "limit", "timeout", "allowed_updates"},
    "setWebhook": {"url", "secret_token", "allowed_updates"},
    "deleteWebhook": set(),
    "getWebhookInfo": set(),
    "setMyCommands": {"commands", "scope", "language_code"},
    "getChatMember": {"chat_id", "user_id"},
    "getChatAdministrators": {"chat_id"},
    "getFile": {"file_id"},
    "sendMessage": _SEND | {"text", "link_preview_options"},
    "sendPhoto": _SEND | {"photo", "caption"},
    "sendDocument": _SEND | {"document", "caption"},
    "editMessageText": _EDIT | {"text", "parse_mode", "link_preview_options"},
    "editMessageReplyMarkup": _EDIT,
    "answerCallbackQuery": {"callback_query_id", "text", "show_alert"},
}
_CONTENT = {"sendMessage": "text messages", "sendPhoto": "photos", "sendDocument": "documents"}
_TAG = re.compile(r'<(/?)(b|i|u|s|code|pre|a)( href="[^"<>]*")?>')


class Rejected(Exception):
    def __init__(self, description, status=400, **parameters):
        super().__init__(description)
        self.status, self.parameters = status, parameters

    def body(self):
        error = {"ok": False, "error_code": self.status, "description": str(self)}
        return error | ({"parameters": self.parameters} if self.parameters else {})


def require(condition, description):
    if not condition:
        raise Rejected(f"Bad Request: {description}")


def check(method, parameters):
    if method not in METHODS:
        raise Rejected("Not Found", 404)
    require(parameters.keys() <= METHODS[method], "unknown parameter")
    require(parameters.get("message_thread_id") != 1, "message thread not found")
    if method in ("sendMessage", "editMessageText"):
        require(
            0 < length(shown(parameters, "text").strip()) <= 4096, "message is too long or empty"
        )
    _check_readers(parameters.get("text" if "parse_mode" in parameters else "", ""))
    if "caption" in parameters:
        require(length(shown(parameters, "caption")) <= 1024, "message caption is too long")
    if method == "answerCallbackQuery":
        require(length(parameters.get("text", "")) <= 200, "MESSAGE_TOO_LONG")
    for command in parameters.get("commands", ()):
        require(re.fullmatch("[a-z0-9_]{1,32}", command["command"]), "BOT_COMMAND_INVALID")
        require(0 < len(command["description"]) <= 256, "command description is too long")
    rows = parameters.get("reply_markup", {}).get("inline_keyboard", [])
    _check_keyboard(rows)
    if any("web_app" in button for row in rows for button in row):
        require(parameters["chat_id"] > 0, "BUTTON_TYPE_INVALID")


class Chats:
    """What Telegram refuses because of how a chat is set up, and not of what is sent to it."""

    def __init__(self):
        self.forbidden = set()  # of "photos", "documents" and "text messages"
        self.closed_topics, self.deleted_messages = set(), set()
        self.kicked_from, self.gone = set(), set()  # chats without the bot; users who have left
        self.hide_members = False

    def check(self, method, parameters):
        if parameters.get("chat_id") in self.kicked_from:
            raise Rejected("Forbidden: bot was kicked from the supergroup chat", 403)
        content = _CONTENT.get(method)
        require(content not in self.forbidden, f"not enough rights to send {content} to the chat")
        require(parameters.get("message_thread_id") not in self.closed_topics, "TOPIC_CLOSED")
        require(
            parameters.get("message_id") not in self.deleted_messages, "message to edit not found"
        )
        require(method != "getChatMember" or not self.hide_members, "CHAT_ADMIN_REQUIRED")


def is_delivered(kind, allowed_updates):
    """`chat_member` comes only to a bot that asks for it by name."""
    return kind in allowed_updates if allowed_updates else kind != "chat_member"


def length(text):
    return len(text.encode("utf-16-le")) // 2


def shown(parameters, field):
    """The text as a reader sees it."""
    text = parameters.get(field, "")
    if parameters.get("parse_mode") != "HTML":
        return text
    open_tags, tags = [], _TAG.findall(text)
    for closes, name, _ in tags:
        if closes:
            require(
                open_tags and open_tags.pop() == name, "can't parse entities: unmatched end tag"
            )
        else:
            open_tags.append(name)
    bare = _TAG.sub("", text)
    require(not open_tags and "<" not in bare, "can't parse entities: unsupported start tag")
    require(len(tags) <= 200, "ENTITIES_TOO_LONG")
    return html.unescape(bare)


def tappable(text):
    """The commands that a tap sends bare, each with the word after it."""
    outside = re.sub(r"<(code|a)\b.*?</\1>", "…", text)
    return re.findall(r"(?<![\w/<])/([a-z]+)\b(?: (\S+))?", outside)


def _check_readers(text):
    """Telegram takes these messages, but they do not do for their readers what was meant."""
    require(len(set(re.findall(r"tg://user\?id=\d+", text))) <= 5, "only five are notified")
    for command, _after in tappable(text):
        require(command not in ("undo", "leave", "remove", "forgive"), f"a tap sends /{command}")


def _check_keyboard(rows):
    buttons = [button for row in rows for button in row]
    require(len(buttons) <= 100 and len(json.dumps(rows)) < 20_000, "reply markup is too long")
    require(all(0 < len(row) <= 8 for row in rows), "bad row of buttons")
    for button in buttons:
        require(button["text"].strip() and len(button) == 2, "can't parse inline keyboard button")
        require(0 < len(button.get("callback_data", "x").encode()) <= 64, "BUTTON_DATA_INVALID")
        require(re.match("https?://|tg://", button.get("url", "tg://")), "BUTTON_URL_INVALID")
        require(
            0 < len(button.get("copy_text", {"text": "x"})["text"]) <= 256,
            "BUTTON_COPY_TEXT_INVALID",
        )
