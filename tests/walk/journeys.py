"""The steps in which a ledger travels: files, and a new chat id."""

from fractions import Fraction

from tests.walk.model import UNITS, Fact, Model
from tests.walk.walker import ADMIN, figure, step

HEADER = "Date,Description,Category,Cost,Currency"


async def exported(w, format_name):
    await w.say(w.user() if w.view.listed else ADMIN, f"/export {format_name}")
    return w.room.sent_files.pop().content


async def imported(w, content):
    file_id = f"file{w.room.next_id()}"
    w.room.files[file_id] = content
    document = {"file_id": file_id, "file_unique_id": file_id, "file_size": len(content)}
    await w.say(ADMIN, "/import", document=document)
    assert not w.new, "the preview saved something"
    for confirmation in w.buttons("a")[:1]:
        await w.press(ADMIN, confirmation)
    return bool(w.new)


async def wander(w):
    for _ in range(w.rng.randint(2, 7)):
        await w.take_step("local")


async def withdrawn(w):
    await w.say(ADMIN, "/undo import")
    if took_effect := len(w.view.group.imports) < len(w.model.imports):
        w.model.withdraw_import(w.today)
    return took_effect


async def took_in(w, before, facts):
    """Tell the model of an import, and now and then take it back at once."""
    old = dict(w.model.facts)
    w.model.take_in(facts, w.today)
    w.check()
    w.model.imports.append((old, dict(w.model.facts)))
    if w.chance(0.3):
        assert await withdrawn(w) and w.view.positions() == before.positions()
        assert (w.view.present, w.view.group.currency) == (before.present, before.group.currency)
    return True


@step(2)
async def import_a_csv(w):
    names, rows, facts = [next(w.guest_names) for _ in range(2)], [], []
    for day in range(1, w.rng.randint(2, 4)):
        currency = w.choose(UNITS)
        cost, share = w.amount(currency), Fraction(w.rng.randint(1, 19))
        cells = ",".join(map(figure, (share, -share)))
        rows.append(f"2026-03-0{day},Row {len(w.script)},General,{figure(cost)},{currency},{cells}")
        facts.append(Fact("expense", currency, share, payers={names[0]: 1}, sharers={names[1]: 1}))
    before = w.view
    assert await imported(w, "\n".join([",".join([HEADER, *names]), *rows]).encode())
    keys = [w.view.keys[entry.number] for entry in w.new]
    return await took_in(w, before, dict(zip(keys, facts, strict=True)))


@step(1)
async def import_another_group(w):
    before = w.view
    async with w.elsewhere():
        await w.gather()
        await wander(w)
        content, facts = w.view.history and await exported(w, "json"), w.model.facts
    if not content:
        return None
    assert await imported(w, content)
    return await took_in(w, before, facts)


@step(2)
async def import_a_later_copy(w):
    """The ledger goes to another chat, changes there, and comes home, where it may have grown."""
    if not (size := len(w.view.history)):
        return None
    content, shared = await exported(w, "json"), dict(w.model.facts)
    async with w.elsewhere(Model(dict(shared))):
        assert await imported(w, content)
        w.check()
        await wander(w)
        content, facts, there = await exported(w, "json"), w.model.facts, w.view
    if len(there.history) == size:
        return None
    has_grown = w.chance(0.4) and await w.take_step("plain")
    before = w.view
    if not await imported(w, content):  # both have changed a due payment, as a conversion does
        assert all(any(e.entry.dues for e in each.history[size:]) for each in (before, there))
        assert w.view.positions() == before.positions()
        return has_grown
    assert has_grown or w.view.positions() == there.positions()
    return await took_in(w, before, {k: each for k, each in facts.items() if each != shared.get(k)})


@step(3)
async def undo_an_import(w):
    return await withdrawn(w) if w.model.imports else None


async def own_export_adds_nothing(w, format_name):
    if not w.model.standing("debt", "expense"):
        return None
    before = w.view.state
    assert not await imported(w, await exported(w, format_name)) and w.view.state == before
    return True


@step(1)
async def import_own_csv(w):
    return await own_export_adds_nothing(w, "csv")


@step(1)
async def import_own_json(w):
    return await own_export_adds_nothing(w, "json")


async def export_carries_positions(w, format_name):
    if not w.model.standing("debt", "expense"):
        return None
    content, positions = await exported(w, format_name), w.model.positions()
    async with w.elsewhere():
        assert await imported(w, content) and w.view.positions() == positions
    return True


@step(1)
async def csv_into_an_empty_group(w):
    return await export_carries_positions(w, "csv")


@step(1)
async def json_into_an_empty_group(w):
    return await export_carries_positions(w, "json")


@step(1)
async def become_a_supergroup(w):
    """People may be busy in the new chat before the bot hears that it is the old one."""
    old_id = w.room.chat["id"]
    async with w.elsewhere():
        if w.chance(0.7):
            await w.gather()
            await wander(w)
        new_id, facts, typed = w.room.chat["id"], w.model.facts, w.typed
    w.move_to(new_id)
    w.serves.add(new_id)
    w.typed = typed  # the old chat's messages can no longer be edited
    await w.say(ADMIN, "", migrate_from_chat_id=old_id)
    w.model.take_in(facts, w.today)
    return True
