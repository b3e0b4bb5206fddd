import csv
import io
import json
import random

import pytest

from bot.files import exporting, importing, recognising
from bot.files.source import Context
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.storage.history import Stored
from tests.doubles.chat import CHAT, chat_on, verified
from tests.doubles.process import ROOT

NAMES = ["ann", "bob", "cat", "dan"]


async def random_history(chat, rng, steps=60):
    await chat.say(*(f"{name}: /join" for name in NAMES), "ann: /add Gran, Pop")
    for _ in range(steps):
        me, other = rng.choice(NAMES), rng.choice([*NAMES, "Gran"])
        amount = f"{rng.randint(1, 99)} {rng.choice(['', '', 'USD', 'JPY', 'USD = 9.99'])}"
        commands = [
            *(f"/{verb} {other} {amount}" for verb in ("owe", "lent", "paid", "forgive")),
            *(f"/split {amount} {terms}" for terms in ("pizza", f"{other}=2x", f"by {other}")),
            *(
                f"/paid {other}",
                "/undo",
                f"/undo {rng.randint(1, 30)}",
                "/leave",
                "/join",
                "/settle",
            ),
            *("/convert USD 0.913", "/join as Gran", "/refund 7", "/repeat weekly"),
        ]
        await chat.say(f"{me}{rng.choice(['', '', '', ' (editing)'])}: {rng.choice(commands)}")


async def exported(chat, path, format_name):
    loaded = await verified(chat.path)
    path.write_bytes(exporting.write(loaded.group, loaded.history, format_name))
    return loaded


async def bring_in(chat, path):
    said = await chat.say(f"ann (with {path}): /import")
    return await chat.say("ann: [Import]") if said.endswith("[Cancel]") else said


@pytest.mark.parametrize("seed", range(8))
async def test_a_json_export_imports_as_the_same_ledger_and_a_later_one_extends_it(
    chat, tmp_path, seed
):
    rng, file = random.Random(seed), tmp_path / "ledger.json"
    async with chat_on(tmp_path / "copy.db") as copy:
        for _ in range(2):
            await random_history(chat, rng)
            original = await exported(chat, file, "json")
            assert "Imported" in await bring_in(copy, file)
            copied = await verified(copy.path)
            assert copied.history == original.history
            assert copied.group.members == original.group.members
            for part in ("accounts", "drift", "dues", "left", "heirs"):
                assert getattr(copied.group.ledger, part) == getattr(original.group.ledger, part)
            assert "nothing new" in await bring_in(copy, file)
    assert "nothing new" in await bring_in(chat, file)


@pytest.mark.parametrize("seed", range(8))
async def test_a_csv_export_carries_everyones_whole_position(chat, tmp_path, seed):
    def positions(group):
        return {member.name: group.ledger.net_of(member.id) for member in group.listed()}

    await random_history(chat, random.Random(seed))
    original = await exported(chat, tmp_path / "ledger.csv", "csv")
    async with chat_on(tmp_path / "copy.db") as copy:
        assert "own totals" in await bring_in(copy, tmp_path / "ledger.csv")
        assert positions(await copy.group()) == positions(original.group)
        await copy.say("ann: /undo")
        assert not (await copy.group()).ledger.accounts
        assert "Imported" in await bring_in(copy, tmp_path / "ledger.csv")
    assert "nothing new" in await bring_in(chat, tmp_path / "ledger.csv")


async def test_an_undone_import_survives_the_journey_through_json(chat, tmp_path):
    file, splitwise = tmp_path / "ledger.json", ROOT / "tests/fixtures/splitwise.csv"
    async with chat_on(tmp_path / "copy.db") as copy:
        for step in ("import", "undo", "import", "undo"):
            await (bring_in(chat, splitwise) if step == "import" else chat.say("ann: /undo"))
            await exported(chat, file, "json")
            await bring_in(copy, file)
            assert await copy.balances() == await chat.balances()
            assert "nothing new" in await bring_in(chat, file)
        assert "Imported 6" in await bring_in(copy, splitwise)


async def test_an_old_export_doubles_nothing_and_restarts_no_schedule(chat, tmp_path):
    await chat.say("ann: /add Gran", "ann: /owe Gran 5", "ann: /repeat daily")
    await exported(chat, tmp_path / "old.csv", "csv")
    await exported(chat, tmp_path / "old.json", "json")
    await chat.say("ann: /repeat off", "rob: /join as Gran")
    assert "nothing new" in await bring_in(chat, tmp_path / "old.csv")
    loaded = await verified(chat.path)
    context = Context(loaded.group)
    importing.add(
        recognising.read((tmp_path / "old.json").read_bytes(), context),
        loaded.history,
        context,
        None,
    )
    assert not loaded.group.schedules


async def test_formulas_stay_text_and_come_back_unchanged(chat, tmp_path):
    notes = ["=1+1", "@SUM(A1)", "+cmd", "-x", "'=quoted", "'plain", 'a "b", c; d', "Total balance"]
    formula = {"id": 5, "is_bot": False, "first_name": "=EVIL()", "username": "evil"}
    await chat.deliver(
        chat.message("ann", "/join"), chat.message("x", "/join", **{"from": formula})
    )
    for note in notes:
        if "Nothing was saved" in await chat.say(f"ann: /owe @evil 1 {note}"):
            await chat.say("ann: [Ann owes =EVIL() €1.00]")
    await exported(chat, tmp_path / "ledger.csv", "csv")
    rows = [row for row in csv.reader(io.StringIO((tmp_path / "ledger.csv").read_text())) if row]
    assert not any(cell.startswith(tuple("=+-@")) for cell in rows[0] + [row[1] for row in rows])
    async with chat_on(tmp_path / "copy.db") as copy:
        await bring_in(copy, tmp_path / "ledger.csv")
        assert [each.entry.note for each in (await verified(copy.path)).history] == notes
        assert await copy.balances() == {"Ann": -800, "=EVIL()": 800}


@pytest.mark.parametrize("text", ["x;=1+1", "x; +1", 'x;"=1+1"', "x|@SUM(A1)", "=a;-b;'=c", "a;b"])
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits(text):
    def imported(content):
        context = Context(Group(1, Preferences("EUR")))
        importing.add(recognising.read(content, context), [], context, None)
        return context.group

    source = io.StringIO()
    header = ["Date", "Description", "Category", "Cost", "Currency", text, "B"]
    csv.writer(source).writerows([header, ["2026-01-01", text, text, 2, "EUR", 1, -1]])
    group = imported(source.getvalue().encode())
    content = exporting.write(group, [Stored(each, None) for each in group.unsaved], "csv")
    for delimiter in ",;|":
        rows = csv.reader(io.StringIO(content.decode()), delimiter=delimiter)
        cells = {cell.strip() for row in rows for cell in row} - {"-1.00"}
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    assert content.splitlines()[2].startswith(b'2026-01-01,"')
    copy = imported(content)
    assert copy.unsaved == group.unsaved and copy.unsaved[0].note == copy.members[1].name == text


async def test_a_file_sets_nobodys_payment_details_and_must_add_up(chat, tmp_path):
    document = json.loads((ROOT / "tests/fixtures/formats/1.json").read_text())
    assert any("pay_method" in member for member in document["members"])
    document["balances"][0]["amount"] += 1
    (tmp_path / "damaged.json").write_text(json.dumps(document))
    assert "The file is damaged" in await bring_in(chat, tmp_path / "damaged.json")
    await bring_in(chat, ROOT / "tests/fixtures/formats/1.json")
    assert {member.pay_method for member in (await chat.group(CHAT)).members.values()} == {None}
