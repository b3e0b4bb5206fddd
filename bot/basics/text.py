"""Making what people type safe to keep, to compare and to show."""

import re
import unicodedata
from functools import lru_cache

MAX_NOTE = 200
MAX_NAME = 64

# Controls, lone surrogates, and the marks that would reorder the amounts printed after them.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff"
    "\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]"
)
# These do not show. Emoji need some of them, so they are kept, but not compared.
_BLANK = re.compile(
    "[\u00ad\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200c\u200d\u2060-\u206f\u2800\u3164"
    "\ufe00-\ufe0f\uffa0\U0001d173-\U0001d17a\U000e0000-\U000e0fff]"
)
# Cyrillic and Greek letters that pass for Latin ones, in one letter case or both.
_LOOKALIKES = str.maketrans("авекмнорстухіјѕαβεηικμνορτυχ", "abekmhopctyxijsabehikmnoptyx")


def visible(text: str) -> str:
    return _INVISIBLE.sub("", text)


def one_line(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", visible(text)).split())


def is_name(text: str) -> bool:
    """Whether a guest can be called this, and then be named in a command."""
    reserved = name_key(text) in ("me", "by") or set(text) & set("@=+,")
    return text[:1].isalpha() and len(text) <= MAX_NAME and not reserved


def inked(text: str) -> str:
    """Without the characters that show nothing."""
    return _BLANK.sub("", visible(text))


@lru_cache(4096)
def look_key(name: str) -> str:
    """Equal for names that a reader could not tell apart."""
    return name_key(inked(name)).translate(_LOOKALIKES)


def name_key(name: str) -> str:
    """Equal for names that differ only in letter case, spaces, underscores or brackets."""
    return re.sub(r"[\s_()]", "", unicodedata.normalize("NFKC", name).casefold())


def units(text: str) -> int:
    """The length as Telegram counts it, in UTF-16 code units."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def clip(text: str, limit: int) -> str:
    if units(text) <= limit:
        return text
    return text.encode("utf-16-le", "replace")[: 2 * limit - 2].decode("utf-16-le", "ignore") + "…"
