"""The steps that come by another way than a typed line: a form, or a photo."""

from dataclasses import replace
from fractions import Fraction

from bot.conversation.places import Place
from tests.doubles.app import app_of
from tests.doubles.photos import Photos, receipt
from tests.walk.model import Fact
from tests.walk.steps import everyone
from tests.walk.walker import ADMIN, USERS, figure, step


async def submit(w, who, screen, changes):
    """Twice, as after a lost answer."""
    w.script.append(f"{who.lower()} (in the app): {screen} {changes}")
    async with app_of(w.chat) as app:
        home, launch = Place(w.view.group.id).path, app.launch(who)
        for form in (await app.send("GET", home + screen, launch)).forms("entries") * 2:
            await app.send("POST", home + "entries", launch, data=form | changes)
    await w.chat.talk.listen()
    await w.look()


@step(3, "local entry")
async def bill_by_form(w):
    me = w.choose(name for name in w.view.present if name in USERS)
    if me is None:
        return None
    fact = replace(w.priced("expense"), payers={me: 1}, sharers=everyone(w, me))
    await submit(w, me, "add", {"amount": figure(fact.amount), "currency": fact.currency})
    return bool(w.learn(replace(fact, assumed=fact.currency == w.view.group.currency)))


@step(3, "local")
async def new_note_by_form(w):
    if not (key := w.choose(w.model.standing("debt", "expense"))):
        return None
    before, screen = w.view.positions(), f"entries/{w.entry(key).first_version}/edit"
    await submit(w, ADMIN, screen, {"note": f"note {w.rng.randrange(10**6)}"})
    assert w.view.positions() == before
    return bool(w.new)


@step(3, "entry")
async def photographed_receipt(w):
    users, code = [name for name in w.view.present if name in USERS], w.view.group.currency
    if not users or w.room.chat["id"] not in w.serves:  # no photo is read in a second chat
        return None
    me, eater, photos = w.choose(users), w.choose(users), Photos(w.chat)
    own, common, tip = (Fraction(w.rng.randint(1, 50)) for _ in range(3))
    lines = [("Soup", str(own)), ("Wine", str(common))]
    total = own + common + tip
    photos.result = receipt(str(total), currency=code, items=lines, extras=[("Tip", str(tip))])
    await w.deliver(photos.update(me, "/split"))
    assert not w.new, "it was saved unasked"
    await w.press(eater, w.buttons("I")[0])
    await w.deliver(w.chat.button(me, "Save"))
    items = (own, {eater: 1}), (common, {})
    return bool(w.learn(Fact("expense", code, total, False, {me: 1}, everyone(w, me), items=items)))
