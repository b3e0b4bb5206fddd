"""From a file's bytes to its text, and from text to JSON."""

import codecs
import json
from decimal import Decimal
from typing import Any

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import clip
from bot.files.source import Context

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What spreadsheets save in, the commonest first. That order decides between equally likely ones.
_CODE_PAGES = [
    *("cp1252", "cp1251", "cp1250", "cp1254", "cp1253", "cp1257", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "cp950", "cp874", "mac_roman"),
]
_SAMPLE_BYTES = 20_000
_STRAY = "allsquare-stray"


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """A byte that is not UTF-8, in a file that mostly is, was typed in by a Windows editor."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY, _as_windows_text)


def text_of(content: bytes, context: Context) -> str:
    encoding = context.hints.encoding or _marked(content) or _guessed(content, context)
    try:
        text = content.decode(encoding, _STRAY if encoding.startswith("utf-8") else "strict")
    except (LookupError, ValueError):
        raise Refusal(
            _("The file is not text in {encoding}.", encoding=clip(encoding, 40))
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise not_an_export()
    return text


def json_of(text: str) -> Any:
    """With decimals kept exact, and keys in lower case."""
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_lower_keys)
    except RecursionError:
        raise Refusal(_("The file is nested too deep.")) from None
    except (ValueError, ArithmeticError) as error:
        raise Refusal(
            _("The JSON is broken at line {line}.", line=getattr(error, "lineno", 1))
        ) from None


def not_an_export() -> Refusal:
    return Refusal(
        _(
            "This is not an export of an app that I know, nor a sheet with columns for "
            "who paid and how much."
        )
    )


def _lower_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in pairs}


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    letters = content.decode("utf-8", "replace")
    strays, beyond_ascii = (
        letters.count("\ufffd"),
        len(letters) - len(letters.encode("ascii", "ignore")),
    )
    return "utf-8" if 2 * strays <= beyond_ascii else None


def _guessed(content: bytes, context: Context) -> str:
    """A wrong guess can garble a name but no amount, and the preview says that it is a guess."""
    from charset_normalizer import from_bytes

    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[: _SAMPLE_BYTES // max(map(len, lines)) + 1])
    fitting = [page for page in _CODE_PAGES if _decodes(content, page)]
    scores = {}
    for page in fitting:
        if (match := from_bytes(sample, cp_isolation=[page]).best()) is not None:
            scores[page] = round(match.chaos, 2)
    encoding = min(scores, key=scores.__getitem__, default=fitting[0])
    context.remarks.append(
        _(
            "The file does not name its encoding; I took it for {encoding}. "
            "If names look wrong, save it as UTF-8.",
            encoding=encoding,
        )
    )
    return encoding


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
