"""Standard streams that survive an encoding without "€" or "−"."""

import codecs
import io
import sys

_HANDLER = "allsquare"


def tolerate_any_encoding() -> None:
    codecs.register_error(_HANDLER, _nearest)
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # What is piped into an ASCII process is UTF-8 if it is anything.
            is_ascii = stream is sys.stdin and codecs.lookup(stream.encoding).name == "ascii"
            stream.reconfigure(encoding="utf-8" if is_ascii else None, errors=_HANDLER)


def _nearest(error: UnicodeError) -> tuple[str, int]:
    from anyascii import anyascii

    if isinstance(error, UnicodeEncodeError):
        return anyascii(error.object[error.start : error.end]) or "?", error.end
    text, end = codecs.replace_errors(error)
    return str(text), end
