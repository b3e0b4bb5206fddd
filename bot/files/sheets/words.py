"""The words of a sheet: titles, ticks and lists of names. Each language has `[sheets]` lists."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

from bot.basics.text import name_key, one_line
from bot.files import cells
from bot.grammar.engine import lexicon
from bot.grammar.engine.lexicon import Sense

_FIGURE = re.compile(r"[^\d\s]{0,4}\s?[^\w\s]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?\s?[^\d\s]{0,5}")
_TICKS = {"x", "х", "×", "✓", "✔", "✅", "☑", "+", "*", "•"}
_BLANKS = {"", "-", "–", "—", "☐"}
_SEPARATORS = r"[,;/|&+\n]"
_MAX_TITLE = 60


@lru_cache(4096)
def key(text: str) -> str:
    """A cell as the lists have it: `Paid_By:` and `paidBy` are both "paid by"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:_MAX_TITLE])
    return lexicon.folded(" ".join(re.findall(r"[^\W_]+", parted)))


def is_listed(text: str, *kinds: str) -> bool:
    return lexicon.is_listed("sheets", key(text), *kinds)


def has_word(text: str, *kinds: str) -> bool:
    """As `October total` has."""
    parts = [key(text), *key(text).split()] if text[:1].isalpha() else []
    return any(lexicon.is_listed("sheets", each, *kinds) for each in parts)


def without_unit(title: str) -> tuple[str, str]:
    """`Amount (EUR)` and `Betrag in €` are a title and a currency."""
    found = re.fullmatch(r"(.+?)(?: in| en| em| в)?[\s,(\[]+(\S{1,5}?)[)\]]?", title[:_MAX_TITLE])
    is_unit = found and (cells.is_currency(found[2]) and (found[2].isupper() or found[2][3:] == ""))
    return (found[1], found[2]) if found and is_unit else (title, "")


def name_beside(title: str, *kinds: str) -> str:
    """The Ada of `Paid by Ada`, `Ada paid` and `Ada's share`, if the rest is in these lists."""
    words = one_line(title[:_MAX_TITLE]).replace(":", " ").split()
    for count in range(min(3, len(words) - 1), 0, -1):
        if is_listed(" ".join(words[:count]), *kinds):
            return " ".join(words[count:]).strip("()")
        if is_listed(" ".join(words[-count:]), *kinds):
            return re.sub("['’]s$", "", " ".join(words[:-count]))
    return ""


def is_figure(text: str) -> bool:
    plain = unicodedata.normalize("NFKC", text[:40])
    return bool(_FIGURE.fullmatch(plain)) and cells.is_amount(text.rstrip("% "))


def has_minus(text: str) -> bool:
    return bool(re.search(r"[-−(].*\d", text[:40]))


def is_tick(text: str) -> bool:
    return text.casefold().rstrip("\ufe0f") in _TICKS or is_listed(text, "yes")


def is_blank(text: str) -> bool:
    return text in _BLANKS or is_listed(text, "no")


def is_everyone(text: str) -> bool:
    return is_listed(text, "everyone")


def may_be_a_name(text: str) -> bool:
    """`Ada 10`, `Bob x2` and `ditto` would become guests, and nobody would get what was meant."""
    is_odd = re.search(r"[=:%]|(^|\s)[x×]?\d", text) or not any(map(str.isalpha, text))
    return not (is_odd or is_everyone(text) or is_listed(text, "ditto"))


def left_out_by(text: str) -> str | None:
    """The names after `all but`. None if the cell does not start so."""
    words = re.sub(r"[()]", " ", text).split()
    for start in range(min(4, len(words) - 1)):
        is_of_all = not start or is_everyone(" ".join(words[:start]))
        if is_of_all and (is_listed(words[start], "but") or (start and words[start] in "-–−")):
            return " ".join(words[start + 1 :])
    return None


def names_in(text: str, separator: str | None = None, known: Container[str] = ()) -> list[str]:
    """`Ada Bram` is several people only if two of its words are `known`, by their `name_key`."""
    if separator:
        return [name.strip() for name in text.split(separator) if name.strip()]
    names = []
    for piece in [text] if name_key(text) in known else re.split(_SEPARATORS, text):
        words = [word for word in piece.split() if not _is_and(word)]
        if name_key(piece) not in known and sum(name_key(word) in known for word in words) > 1:
            names += words
        else:
            marked = ("," if _is_and(word) else word for word in piece.split())
            names += (name.strip() for name in " ".join(marked).split(",") if name.strip())
    return names


def _is_and(word: str) -> bool:
    return word.islower() and Sense.AND in lexicon.senses(word, "en")
