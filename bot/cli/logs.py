"""A log that holds neither the token nor anything that people wrote."""

import logging
import traceback
from types import TracebackType

_ExcInfo = tuple[type[BaseException], BaseException, TracebackType | None] | tuple[None, None, None]


class Discreet(logging.Formatter):
    def __init__(self, secret: str) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")
        self._secret = secret

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        return line.replace(self._secret, "<token>") if self._secret else line

    def formatException(self, ei: _ExcInfo) -> str:  # noqa: N802
        """The frames and the type. An exception's own message may quote a note."""
        kind, _, trace = ei
        return "".join(traceback.format_tb(trace)) + (kind.__name__ if kind else "")


def start(token: str, level: int = logging.INFO) -> None:
    handler = logging.StreamHandler()
    # An address spells the token's colon as %3A, so look only for the secret part.
    handler.setFormatter(Discreet(token.rpartition(":")[2]))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(level)
    # It logs the whole of a response that it cannot parse. Its failures reach us as exceptions.
    logging.getLogger("telegram").setLevel(logging.CRITICAL + 1)
