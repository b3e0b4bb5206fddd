"""What a handler says back, before it is fitted to Telegram's methods and limits."""

import gzip
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from markupsafe import Markup

from bot.conversation.command import Command
from core.entries import Photo

_GZIP = b"\x1f\x8b"


class Action(StrEnum):
    """What a button does. Buttons live on in old messages, so these letters never change."""

    ANSWER = "a"
    UNDO = "u"
    UNDO_IMPORT = "i"
    PAID = "p"
    PAID_DUE = "D"
    PAID_DUE_OF_HEIRS = "d"
    PLAN_PAGE = "s"
    PICTURE = "g"
    QR_CODE = "q"
    TICK = "t"
    HISTORY = "h"
    WHY = "w"
    HELP = "?"
    LANGUAGE = "l"
    RELABEL = "r"
    STOP = "x"
    INVERT = "v"
    REMOVE = "m"
    HOLDER = "n"
    OPEN = "o"
    UNFOLD = "e"
    FOLD = "f"
    REVERT = "b"
    SEARCH = "k"
    LOG = "j"
    MISSED = "M"
    SHARE_MISSED = "S"
    TOGETHER = "T"
    SWAPS = "W"
    SWAP = "X"
    RESUME = "R"
    PAID_ROUND = "P"
    ROUND = "O"
    EXACT = "E"
    EVEN = "V"
    RELEASE = "A"
    PHOTO = "F"
    TICK_ITEM = "I"
    SCAN_PAGE = "G"
    CHOOSE = "H"
    SAVE_SCAN = "K"
    DROP_SCAN = "L"
    CONFIRM = "C"  # wraps another button
    CANCEL = "N"


@dataclass(frozen=True)
class Press:
    label: Markup
    action: Action
    arguments: tuple[int | str, ...] = ()


@dataclass(frozen=True)
class Link:
    label: Markup
    url: str


@dataclass(frozen=True)
class Copy:
    label: Markup
    text: str


@dataclass(frozen=True)
class Open:
    """Leads to a screen of the group's Mini App. It is left out where there is none."""

    label: Markup
    screen: str = ""


@dataclass(frozen=True)
class Launch:
    """The Mini App's own button, which only a private chat may have."""

    label: Markup
    url: str


Button = Press | Link | Copy | Open | Launch
Keyboard = Sequence[Sequence[Button]]


@dataclass(frozen=True)
class File:
    name: str
    content: bytes  # a large one may be gzipped until it is sent, to keep its commit short

    def unpacked(self) -> "File":
        is_packed = self.content.startswith(_GZIP)
        return File(self.name, gzip.decompress(self.content)) if is_packed else self


@dataclass(frozen=True)
class Reply:
    text: Markup = field(default_factory=Markup)
    buttons: Keyboard = ()
    file: File | None = None  # sent with the text as its caption; a PNG is sent as a photo
    photo: Photo | None = None  # likewise, but Telegram has it already
    asks: bool = False  # opens the sender's reply box
    entries: tuple[int, ...] = ()  # that a reply to this message will mean
    begun: Command | None = None  # that a reply to this message will continue
    is_news: bool = False  # it reports a change, so the chat must get to hear it somehow
    # Only after a button: what its message becomes, and a word to the presser alone.
    edit: "Reply | None" = None
    alert: Markup = field(default_factory=Markup)
    spends_buttons: bool = False
