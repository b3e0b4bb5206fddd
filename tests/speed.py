"""What keeps the suite fast: which tests are slow, their order, and the conditions they run in.

`make quick` leaves out the slow tests. A test is slow if it starts the command as a process, is
in one of `SLOW_PLACES`, or is marked `slow`. So a new test is in `make quick` unless someone has a
reason against it.
"""

import gc
import os
import shutil
from pathlib import Path

import pytest

MEMORY = Path("/dev/shm")
ROOM_BYTES = 2 * 2**30  # a container's is often only 64 MB
# Nearly each test in these forks a worker, waits on a socket or tries hundreds of cases.
SLOW_PLACES = (
    "tests/bot/cli/",
    "tests/bot/delivery/",
    "tests/bot/drafts/test_one_way.py",
    "tests/bot/files/test_exporting.py",
    "tests/bot/files/test_real_shapes.py",
    "tests/bot/grammar/test_grammar.py::test_any_text",
    "tests/bot/handlers/test_any_words.py",
    "tests/bot/handlers/test_limits.py",
    "tests/bot/handlers/test_receipts.py",
    "tests/bot/handlers/test_services.py",
    "tests/bot/handlers/test_telegram_quirks.py",
    "tests/bot/pictures/",
    "tests/bot/services/",
    "tests/receipts/test_reader.py",
)


def pytest_configure():
    """The tests start many Python processes, which inherit this environment."""
    # Many container images set this, and then every process compiles all our code again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # Importing aiohttp reads all the system's certificates twice, and no test speaks HTTPS.
    os.environ["SSL_CERT_FILE"] = os.devnull
    # NumPy would start a thread for each core in every process, and the cores are all taken.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Every commit waits for the disk, unless its file is in memory. The code that runs is the same.
    if "TMPDIR" not in os.environ and has_room(MEMORY):
        os.environ.setdefault("PYTEST_DEBUG_TEMPROOT", str(MEMORY))


def has_room(folder):
    return os.access(folder, os.W_OK) and shutil.disk_usage(folder).free > ROOM_BYTES


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses by the marks
def pytest_collection_modifyitems(items):
    for item in items:
        if "allsquare" in item.fixturenames or item.nodeid.startswith(SLOW_PLACES):
            item.add_marker("slow")
    # If a long test came last, the other cores would have nothing to do while it ran.
    items.sort(key=lambda item: item.get_closest_marker("slow") is None)


def pytest_collection_finish():
    """What is loaded by now stays until the end, so the garbage collector need not look at it."""
    gc.freeze()
    gc.set_threshold(20_000)
