"""Real workers: their caps, their turns, and their ends."""

import asyncio
import os
import shutil
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from bot.services import capped, processes
from bot.services.capped import Cap, OverTheCapError
from bot.services.workers import Workers
from tests.bot.services import jobs
from tests.doubles.process import ROOT
from tests.doubles.server import until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they watch processes in /proc")

A, B = -1, -2
CAP = Cap(60, 100)


@pytest.fixture
def workers():
    return Workers(jobs.__name__, at_once=2)


@pytest.fixture
def pids(tmp_path):
    return tmp_path / "pids"


async def ended(*pids):
    await until(lambda: not any(map(jobs.is_running, pids)))


async def test_time_without_the_cpu_does_not_count_against_the_cap(workers):
    assert await workers.run(A, time.sleep, 0.4, cap=Cap(0.2, 100)) is None


async def test_cpu_time_does_even_in_native_code(workers, pids):
    with pytest.raises(OverTheCapError):
        await workers.run(A, jobs.spin, pids, cap=Cap(0.1, 100))
    await ended(jobs.noted_pids(pids)[0])


async def test_a_job_that_hangs_idle_is_given_up_and_killed(workers, pids, monkeypatch):
    await workers.run(A, int)  # so that the fork server is ready
    monkeypatch.setattr(capped, "SPARE_SECONDS", 0.5)
    monkeypatch.setattr(capped, "SLOWDOWN", 0)
    with pytest.raises(OverTheCapError):
        await workers.run(A, jobs.hang, pids)
    await ended(*jobs.noted_pids(pids)[:1])


async def test_large_jobs_answers_and_errors_come_through(workers):
    assert await workers.run(A, bytes.upper, b"a" * 5_000_000) == b"A" * 5_000_000
    with pytest.raises(ValueError, match="invalid literal"):
        await workers.run(A, int, "x")
    with pytest.raises(RuntimeError, match="AwkwardError"):
        await workers.run(A, jobs.fail_awkwardly)


async def test_a_job_whose_worker_is_killed_gets_one_more_try(workers, tmp_path):
    assert await workers.run(A, jobs.die_at_first, tmp_path / "once", 1) == "done"
    with pytest.raises(OverTheCapError):
        await workers.run(A, jobs.die_at_first, tmp_path / "twice", 2)


async def test_a_fork_server_that_is_killed_is_replaced(workers):
    os.kill(old := await workers.run(A, os.getppid), signal.SIGKILL)
    await ended(old)
    one, other = await asyncio.gather(workers.run(A, os.getppid), workers.run(B, os.getppid))
    assert one == other != old


async def test_a_chats_jobs_leave_a_worker_for_others_and_need_no_thread(workers, pids):
    (no_threads := ThreadPoolExecutor()).shutdown()
    asyncio.get_running_loop().set_default_executor(no_threads)
    slow = [asyncio.create_task(workers.run(A, jobs.hang, pids)) for _ in range(5)]
    await until(lambda: jobs.noted_pids(pids))
    assert await workers.run(B, sum, [1, 2]) == 3
    worker, _server = jobs.noted_pids(pids)
    for each in slow:
        each.cancel()
    await ended(worker)


async def test_a_job_that_is_cancelled_as_it_starts_never_runs(workers, pids):
    job = asyncio.create_task(workers.run(A, jobs.hang, pids))
    await asyncio.sleep(0)
    job.cancel()
    assert await workers.run(A, sum, [1, 2]) == 3
    assert job.cancelled() and not pids.exists()


async def test_where_there_is_no_fork_each_job_starts_a_program(monkeypatch):
    monkeypatch.setattr(processes, "CAN_FORK", False)
    assert await processes.run(os.getppid, CAP) == os.getpid()
    assert await processes.run(partial(print, "no answer"), CAP) is None


async def bot_that_runs(lines, folder):
    """A stand-in for the bot's process, with `folder` as its temporary and working folder."""
    script = f"""if True:
        import asyncio, pathlib
        from bot.services.workers import Workers
        from tests.bot.services import jobs
        pids = pathlib.Path("pids").resolve()
        {"; ".join(lines)}
    """
    return await asyncio.create_subprocess_exec(
        *(sys.executable, "-c", script),
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "TMPDIR": str(folder / "tmp")},
        **dict.fromkeys(("stdin", "stdout", "stderr"), asyncio.subprocess.PIPE),
    )


async def test_workers_outlast_the_temporary_folder(tmp_path):
    (tmp_path / "tmp").mkdir()
    job = "print(asyncio.run(Workers().run(0, sum, [1, 2])), flush=True)"
    bot = await bot_that_runs([job, "input()", job], tmp_path)
    assert await bot.stdout.readline() == b"3\n"
    shutil.rmtree(tmp_path / "tmp")
    assert await bot.communicate(b"\n") == (b"3\n", b"")


def test_the_unit_has_a_temporary_folder_that_is_not_cleaned_by_age():
    unit = (ROOT / "deploy/allsquare.service").read_text().splitlines()
    assert {"RuntimeDirectory=allsquare", "Environment=TMPDIR=/run/allsquare"} <= set(unit)


@pytest.mark.parametrize(
    "call",
    ["Workers().run(0, jobs.spin, pids)", "Workers('slow').run(0, int)"],
    ids=["at work", "still importing"],
)
async def test_workers_end_silently_with_a_bot_that_is_killed(call, tmp_path, pids):
    (tmp_path / "slow.py").write_text(
        "import os, time; open('pids', 'w').write(str(os.getpid())); time.sleep(600)"
    )
    bot = await bot_that_runs([f"asyncio.run({call})"], tmp_path)
    await until(lambda: jobs.noted_pids(pids))
    bot.kill()
    await until(lambda: not any(map(jobs.is_running, jobs.noted_pids(pids))), seconds=20)
    assert await bot.communicate() == (b"", b"")
