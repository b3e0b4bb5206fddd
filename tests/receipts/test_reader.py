"""The real engine in its real worker, on drawn receipts. Each photo takes a second or two."""

import json
import os
import shutil
import subprocess
import sys
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path

import pytest
from PIL import Image

from bot.conversation.receipt import MAX_BYTES, Flaw, Hints, UnreadableError
from bot.receipts.reader import CAP, PRELOADED, Reader
from bot.services import processes
from bot.services.capped import Cap
from tests.doubles.process import Command
from tests.doubles.receipts import LUNA, drawn, saved

HINTS = Hints(date(2026, 6, 1))
READ = {
    "shop": "Trattoria Luna",
    "currency": "EUR",
    "totals": ["23.10", "21.00"],
    "dates": ["2026-03-23"],
    "items": [{"name": "Pizza", "amount": "12.00"}, {"name": "Salad", "amount": "9.00"}],
    "extras": [{"name": "Service", "amount": "2.10"}],
    "adds_up": True,
}
NOTHING = {key: [] for key in READ} | {"shop": None, "currency": None, "adds_up": False}
RUSSIAN = ("ООО Ромашка", "Хлеб белый  45.00", "Молоко  89.90", "Сыр  310.00", "ИТОГ  =444.90")
LINK = "https://tax.example/check?date=20260323&time=2015&id=1&sm=444.90&fn=2"


@pytest.fixture
def command(db):
    return Command(db)


@pytest.fixture
def file(tmp_path):
    def written(content):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.jpg"
        path.write_bytes(content)
        return path

    return written


@pytest.mark.parametrize("turn", [90, 180, 245])
async def test_a_photo_is_read_whichever_way_up(turn):
    receipt = await Reader().read(drawn(LUNA, turn=turn), HINTS)
    assert (receipt.shop, receipt.totals[0]) == ("Trattoria Luna", Decimal("23.10"))
    assert receipt.adds_up


async def test_a_code_gives_what_unknown_letters_hide():
    receipt = await Reader().read(drawn(RUSSIAN, code=LINK, turn=180), HINTS)
    assert (receipt.totals[0], receipt.currency) == (Decimal("444.90"), "UAH")
    assert receipt.dates == (date(2026, 3, 23),)
    assert [str(each.amount) for each in receipt.items] == ["45.00", "89.90", "310.00"]


async def test_json_has_one_whole_line_for_each_file_in_order(command, file):
    strip, huge = Image.new("L", (128, 1280), "white"), Image.new("1", (9000, 9000))
    files = [file(b"text"), file(drawn(LUNA)), file(saved(strip)), file(saved(huge)), "absent.jpg"]
    result = await command("receipt", "--json", *files)
    lines = [json.loads(line) for line in result.out.splitlines()]
    errors = [each.pop("error", None) for each in lines]
    assert errors == ["not_an_image", None, "no_receipt", "too_large", "cannot_open"]
    assert len({each.pop("message", None) for each in lines}) == len(files)
    assert lines == [NOTHING, READ, NOTHING, NOTHING, NOTHING]
    assert (result.code, result.err) == (1, "")


async def test_plain_output_says_when_the_lines_fall_short(command, file):
    photo = file(drawn(["Luna", "03/04/2026", "Pizza  $12.00", "TOTAL  $20.00"]))
    result = await command("receipt", photo, "--currency", "cad", "--dates", "month-first")
    assert [" ".join(line.split()) for line in result.out.splitlines()[1:]] == [
        "Luna",
        "2026-03-04 or 2026-04-03",
        "Pizza 12.00",
        "Total CAD 20.00",
        "The lines that were read do not add up to the total.",
    ]
    assert result.code == 0


def test_without_the_extra_the_command_says_how_to_install_it(command):
    absent = ("rapidocr", "onnxruntime", "zxingcpp", "cv2")
    script = f"import sys; sys.modules |= dict.fromkeys({absent}); import bot.__main__"
    arguments = [sys.executable, "-c", script, "receipt", "any.jpg"]
    result = subprocess.run(arguments, env=command.settings, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.count("\n") == 1
    assert "'.[receipts]'" in result.stderr


@pytest.mark.parametrize(
    ("cap", "content", "flaw"),
    [
        (Cap(0, 1500), drawn(LUNA), Flaw.OVER_THE_CAP),
        (Cap(60, 30), drawn(LUNA), Flaw.OVER_THE_CAP),
        (Cap(60, 130), drawn(LUNA), Flaw.OVER_THE_CAP),
        (Cap(60, 1500), bytes(MAX_BYTES + 1), Flaw.TOO_LARGE),
    ],
    ids=["time", "memory to load", "memory to run", "bytes"],
)
async def test_the_caps_hold(cap, content, flaw):
    if cap.megabytes < 1500 and sys.platform != "linux":
        pytest.skip("only Linux caps memory")
    with pytest.raises(UnreadableError) as raised:
        await Reader(cap).read(content, HINTS)
    assert raised.value.flaw is flaw


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
async def test_the_libraries_start_no_threads_in_a_worker(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "4")
    threads = await processes.run(partial(os.listdir, "/proc/self/task"), CAP, PRELOADED)
    # This file has the environment that the program began with, and so before numpy was loaded.
    began_with = await processes.run(Path("/proc/self/environ").read_bytes, CAP, PRELOADED)
    assert len(threads) == 1 and b"OPENBLAS_NUM_THREADS=1" in began_with.split(b"\0")


def test_the_engine_loads_with_telemetry_off_and_python_opens_no_socket(command, file):
    script = """if True:
        import datetime, os, pathlib, sys
        from bot.conversation import receipt
        from bot.receipts import reader

        def watch(event, details):
            if event == "import" and details[0].startswith("onnxruntime"):
                print("telemetry off:", os.environ.get("ORT_DISABLE_TELEMETRY"))
            if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo"):
                os._exit(9)

        sys.addaudithook(watch)
        photo = pathlib.Path(sys.argv[1]).read_bytes()
        print(reader.read_here(photo, receipt.Hints(datetime.date(2026, 6, 1))).totals[0])
    """
    arguments = [sys.executable, "-c", script, file(drawn(RUSSIAN, code=LINK))]
    settings = command.settings | {"ORT_DISABLE_TELEMETRY": "0"}
    result = subprocess.run(arguments, env=settings, capture_output=True, text=True, check=True)
    assert set(result.stdout.splitlines()) == {"telemetry off: 1", "444.90"}


def test_native_code_reaches_for_no_network_either(command, tmp_path):
    log = tmp_path / "calls.log"
    # Each call is refused as well as logged, so that a failing test sends nothing out.
    calls = "connect,sendto,sendmsg,sendmmsg"
    tracing = [
        "strace",
        "-f",
        "-qq",
        "-o",
        log,
        f"--trace={calls}",
        f"--inject={calls}:error=EPERM",
    ]
    if not shutil.which("strace") or subprocess.run([*tracing, "true"]).returncode:
        pytest.skip("strace is missing, or may not trace here")
    script = (
        "import datetime, sys; from bot.conversation import receipt; "
        "from bot.receipts import reader; "
        "print(reader.read_here(sys.stdin.buffer.read(), receipt.Hints(datetime.date.max)).shop)"
    )
    arguments = [*tracing, sys.executable, "-c", script]
    photo = drawn(LUNA, code=LINK)
    result = subprocess.run(arguments, input=photo, env=command.settings, capture_output=True)
    assert result.stdout == b"Trattoria Luna\n"
    assert "AF_INET" not in log.read_text()


def test_what_workers_are_forked_with_loads_no_model_and_opens_no_socket(command):
    script = """if True:
        import os, sys

        sys.addaudithook(lambda event, _: event.startswith("socket.connect") and os._exit(9))
        import bot.receipts.preloaded

        print("rapidocr.main" in sys.modules, "onnxruntime" in sys.modules)
    """
    result = subprocess.run(
        [sys.executable, "-c", script], env=command.settings, capture_output=True
    )
    assert result.stdout == b"True False\n"
