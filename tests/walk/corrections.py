"""The steps that change an entry: ticks, edits, undoing and restoring."""

from dataclasses import replace

from tests.walk.steps import RATES
from tests.walk.walker import ADMIN, NOTES, step


@step(5, "local")
async def tick(w):
    if not (key := w.choose(k for k in w.model.standing("expense") if w.entry(k).bill)):
        return None
    name, ticked_in = w.choose(w.view.listed), w.chance(0.5)
    details = w.view.group.tag, w.entry(key).first_version, w.view.id_of(name), int(ticked_in)
    await w.press(w.manager(), ":".join(map(str, ("t", *details))))
    if w.new:
        w.model.tick(key, name, ticked_in)
    return bool(w.new)


async def edited(w, key, **changes):
    typed = replace(w.typed[key], **changes)
    await w.edit(typed)
    if w.new:
        w.typed[key] = typed
    return bool(w.new)


@step(5, "local")
async def edit_of_the_amount(w):
    if not (key := w.choose(w.typed)):
        return None
    fact = w.model.facts[key]
    amount = w.choose(RATES) if fact.source else w.amount("JPY") * (-1 if fact.amount < 0 else 1)
    if amount == w.typed[key].amount or not await edited(w, key, amount=amount):
        return False
    w.model.facts[key] = fact.revised(amount=amount)
    return True


@step(3, "local")
async def edit_of_the_note(w):
    if not (key := w.choose(key for key, typed in w.typed.items() if "{note}" in typed.pattern)):
        return None
    before = w.view.positions()
    took_effect = await edited(w, key, note=w.choose(NOTES))
    assert w.view.positions() == before
    return took_effect


async def undone(w, who, key):
    await w.say(who, f"/undo {w.entry(key).number}")
    if not w.new:
        return False
    along = [w.view.keys[number] for number in w.new[0].reverses]
    if w.model.facts[key].kind == "takeover":  # it takes its heir's leaves along
        for each in (k for k in along if w.model.facts[k].kind == "leave"):
            w.model.set_standing(each, False, w.today)
    w.model.set_standing(key, False, w.today)
    return True


async def restored(w, who, key):
    undo = w.view.history[w.view.current[key].reversed_by - 1].entry
    await w.say(who, f"/undo {undo.number}")
    for number in undo.reverses if w.new else ():
        w.model.set_standing(w.view.keys[number], True, w.today)
    return bool(w.new)


def any_kind(w, keys):
    """Each kind is as likely as another, or debts and bills would crowd out the rest."""
    kind = w.choose(sorted({w.model.facts[key].kind for key in keys}))
    return w.choose(key for key in keys if w.model.facts[key].kind == kind)


@step(8, "local")
async def undo(w):
    key = any_kind(w, [key for key in w.model.standing() if not w.entry(key).aside])
    return key and await undone(w, w.manager(), key)


@step(5, "local")
async def restore(w):
    key = any_kind(w, [key for key, fact in w.model.facts.items() if not fact.stands])
    return key and await restored(w, w.manager(), key)


@step(4, "local")
async def undo_at_once(w):
    before = w.view.positions()
    if not await w.take_step("entry"):
        return None
    last = next(each.entry for each in reversed(w.view.history) if not each.entry.aside)
    key, after = w.view.keys[last.number], w.view.positions()
    assert await undone(w, ADMIN, key) and w.view.positions() == before
    if w.chance(0.5):
        w.check()
        assert await restored(w, ADMIN, key) and w.view.positions() == after
    return True
