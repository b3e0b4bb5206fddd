import json
import sqlite3
import time
from contextlib import closing

import pytest

from bot.basics import settings
from bot.basics.codec import encode
from bot.basics.errors import OperatorError
from bot.cli import heartbeat
from bot.storage.lock import beside
from tests.doubles.chat import restore
from tests.doubles.process import ROOT

SCRIPT = "bob: /join\nann: /owe @bob 10 lunch\nnonsense\nann: /owe @bob 5\nann: [Undo]\n"


async def test_a_script_in_the_terminal_chat_then_chats_replay_and_export(allsquare, tmp_path):
    talk = await allsquare("chat", stdin=SCRIPT, TELEGRAM_BOT_TOKEN="")
    assert "ann: /owe @bob 10 lunch\nbot: #1 Ann owes Bob €10.00: lunch\n" in talk.out
    assert "(start the line with who says it" in talk.out and not talk.err
    assert "#4 Ann owes Bob" in (await allsquare("chat", stdin="ann: /owe @bob 1")).out
    assert (await allsquare("chats")).out.split()[5:] == ["-1", "Terminal", "2", "4", "EUR"]

    steps = (await allsquare("replay", "--chat", -1, "--until", 2)).out
    assert "#2 Ann owes Bob €5.00  [Ann −€5.00, Bob +€5.00]" in steps and "#3" not in steps
    assert "Ann → Bob €15.00" in steps and "Verified" in steps

    export = tmp_path / "ledger.json"
    export.write_text((await allsquare("export", "--chat", -1, "--format", "json")).out)
    from_file = await allsquare("replay", export, "--json", ALLSQUARE_DB=str(tmp_path / "none.db"))
    assert json.loads(from_file.out) == json.loads(
        (await allsquare("replay", "--chat", -1, "--json")).out
    )
    assert not list(tmp_path.glob("none*"))

    unknown = await allsquare("replay", "--chat", -7)
    assert (unknown.code, unknown.err) == (
        1,
        "There is no group with chat id -7; `allsquare chats` lists them.\n",
    )


async def test_a_dry_run_and_a_bad_file_create_nothing(allsquare, db):
    fixtures = ROOT / "tests/fixtures"
    dry = await allsquare("import", fixtures / "cospend.csv", "--chat", -5, "--dry-run")
    assert "would add 2 entries" in dry.out
    doubt = await allsquare("import", fixtures / "ambiguous-dates.csv", "--chat", -5)
    assert doubt.code == 1 and "--dates" in doubt.err and not db.exists()
    await allsquare(
        "import", fixtures / "ambiguous-dates.csv", "--chat", -5, "--dates", "day-first"
    )
    assert "2026-02-01,Tea" in (await allsquare("export", "--chat", -5)).out


@pytest.mark.parametrize(
    ("arguments", "changes", "cause"),
    [
        (["run"], {"TELEGRAM_BOT_TOKEN": ""}, "Set TELEGRAM_BOT_TOKEN"),
        (["run"], {"TELEGRAM_BOT_TOKEN": "1:wrong-SECRET"}, "rejected TELEGRAM_BOT_TOKEN"),
        (["run"], {"TELEGRAM_BOT_TOKEN": "1:a SECRET"}, "copy it again"),
        (["run"], {"ALLSQUARE_DB": str(ROOT / "LICENSE" / "x.db")}, "Cannot use the database"),
        (["chats"], {}, "There is no database"),
        (["replay"], {}, "Give either"),
        (["import", "missing.csv", "--chat", -1], {}, "Cannot read missing.csv"),
    ],
)
async def test_a_failure_is_one_sentence(allsquare, arguments, changes, cause):
    result = await allsquare(*arguments, **changes)
    assert result.code == 1 and cause in result.err
    assert result.err.count("\n") == 1 and "SECRET" not in result.err


async def test_a_foreign_database_is_refused_untouched(allsquare, db):
    with closing(sqlite3.connect(db)) as other:
        other.execute("CREATE TABLE recipes (name)")
    before = db.read_bytes()
    result = await allsquare("run")
    assert result.code == 1 and "another program's database" in result.err
    assert db.read_bytes() == before


@pytest.mark.parametrize(
    "wrong",
    [
        {"ALLSQUARE_CURRENCY": "euros"},
        {"TELEGRAM_API_URL": "localhost:8081"},
        {"ALLSQUARE_PACING": "maybe"},
        {"ALLSQUARE_WEBHOOK_LISTEN": "8080", "ALLSQUARE_WEBHOOK_URL": "http://127.0.0.1/"},
        {"ALLSQUARE_WEBHOOK_SECRET": "no spaces", "ALLSQUARE_WEBHOOK_URL": "http://127.0.0.1/"},
    ],
)
def test_a_bad_setting_is_named(wrong):
    with pytest.raises(OperatorError, match=next(iter(wrong))):
        settings.from_environment(wrong)


@pytest.mark.parametrize(
    ("age", "silence", "stuck", "cause"),
    [(60, 0, 0, "no sign of life"), (0, 200, 0, "not getting updates"), (0, 0, 100, "stuck")],
)
def test_health_fails_when_updates_stop_being_handled(db, age, silence, stuck, cause):
    pulse = heartbeat.Pulse(time.time() - age, time.time() - silence, stuck)
    beside(db, "health").write_text(encode(pulse))
    assert cause in heartbeat.problem(db)


@pytest.mark.parametrize(
    "dump", sorted(ROOT.glob("tests/fixtures/formats/*.sql")), ids=lambda path: path.name
)
async def test_a_backup_of_any_release_is_read_and_left_as_it_is(allsquare, db, dump):
    restore(dump, db)
    before = db.read_bytes()
    assert (await allsquare("check")).out == "Groups replayed: 1. Faults: 0.\n"
    assert json.loads((await allsquare("replay", "--chat", -100, "--json")).out)["verified"]
    assert (await allsquare("export", "--chat", -100)).out == dump.with_suffix(".csv").read_text()
    assert db.read_bytes() == before and [each.name for each in db.parent.iterdir()] == [db.name]
