"""Reading a photo in a process that ends with it, and so gives all its memory back."""

import os
import re
from functools import partial
from importlib.util import find_spec

from bot.conversation.receipt import MAX_BYTES, Flaw, Hints, Receipt, UnreadableError
from bot.services import processes
from bot.services.capped import Cap, OverTheCapError

# The megabytes are address space, of which the engine's libraries map much and touch little.
CAP = Cap(seconds=60, megabytes=1500)

_PACKAGES = ("rapidocr", "onnxruntime", "zxingcpp")
PRELOADED = ("bot.receipts.preloaded",)
# The engine's libraries read these as they load. Each thread of theirs would count against the
# cap. numpy is loaded before this module, so `processes` sets its threads.
ENVIRONMENT = {"ORT_DISABLE_TELEMETRY": "1", "OPENCV_FOR_THREADS_NUM": "1"}
# Native libraries raise no MemoryError, but errors of their own with these words.
_OUT_OF_MEMORY = re.compile("bad_alloc|allocate|failed to map|cannot map", re.IGNORECASE)


def installed() -> bool:
    """Whether the extra `receipts` is there."""
    return all(map(find_spec, _PACKAGES))


class Reader:
    def __init__(self, cap: Cap = CAP) -> None:
        self._cap = cap

    async def read(self, image: bytes, hints: Hints) -> Receipt:
        """Raises `UnreadableError`. A receipt has at least one total. Cancelling ends the work."""
        if len(image) > MAX_BYTES:
            raise UnreadableError(Flaw.TOO_LARGE)
        try:
            return await processes.run(partial(read_here, image, hints), self._cap, PRELOADED)
        except OverTheCapError:
            raise UnreadableError(Flaw.OVER_THE_CAP) from None


def read_here(image: bytes, hints: Hints) -> Receipt:
    """The worker's job. It leaves the engine loaded in the process that calls it."""
    os.environ.update(ENVIRONMENT)
    try:
        return _read(image, hints)
    except Exception as error:
        if _OUT_OF_MEMORY.search(str(error)):
            raise MemoryError from error
        raise


def _read(image: bytes, hints: Hints) -> Receipt:
    from bot.receipts import engine, layout, parsing, photos

    photo = photos.opened(image)
    return parsing.parse(layout.rows(engine.pieces(photo)), photos.codes(photo), hints)
