"""What people do in one chat. A step acts and tells the model, and then the walker checks."""

from dataclasses import replace
from fractions import Fraction

from tests.walk.model import PAYMENTS, UNITS, Fact, Repeat
from tests.walk.walker import ADMIN, USERS, figure, handle, step

RATES = [Fraction(each) for each in ("0.5", "0.92", "1.07", "1.5", "2")]
PRICE = "{amount} {code}"


def between(fact, giver, taker):
    return replace(fact, payers={giver: 1}, sharers={taker: 1})


def handles(names):
    return " ".join(map(handle, names))


# Debts and bills


@step(8, "local entry plain")
async def debt(w):
    me, verb = w.user(), w.choose(["owe", "lent"])
    for other in w.others(me, 1):
        fact = between(w.priced("debt"), *((other, me) if verb == "owe" else (me, other)))
        return await w.record(me, f"/{verb} {handle(other)} {PRICE} {{note}}", fact)
    return None


async def bill(w, me, words, sharers, payers=None, sign=1):
    fact = w.priced("expense")
    fact = replace(fact, amount=sign * fact.amount, payers=payers or {me: 1}, sharers=sharers)
    command = "/split" if sign > 0 else "/refund"
    return await w.record(me, f"{command} {PRICE} {{note}} {words}".strip(), fact)


def everyone(w, me):
    return dict.fromkeys([*w.view.present, me], 1)


@step(4, "local entry plain")
async def even_bill(w):
    me = w.user()
    return await bill(w, me, "", everyone(w, me))


@step(3, "local entry")
async def named_bill(w):
    me = w.user()
    named = w.others(me, 2)
    return named and await bill(w, me, handles(named), dict.fromkeys([me, *named], 1))


async def uneven_bill(w, part, spell):
    me = w.user()
    if not (named := w.others(me, 2)):
        return None
    words = f"{handle(named[0])}={spell} {handles(named[1:])}"
    return await bill(w, me, words, dict.fromkeys([me, *named], 1) | {named[0]: part})


@step(2, "local entry")
async def weighted_bill(w):
    weight = w.rng.randint(2, 5)
    return await uneven_bill(w, weight, f"{weight}x")


@step(2, "local entry")
async def exact_bill(w):
    share = Fraction(w.rng.randint(5, 25))  # which may be more than the total
    return await uneven_bill(w, share, figure(share))


@step(3, "local entry")
async def bill_paid_by_others(w):
    me = w.user()
    if not (named := w.others(me, w.rng.randint(1, 2))):
        return None
    payers, words = dict.fromkeys(named, 1), handle(named[0])
    if named[1:]:
        payers[named[0]], words = Fraction(15), f"{words}=15 {handle(named[1])}"
    return await bill(w, me, f"by {words}", everyone(w, me), payers)


@step(2, "local entry")
async def refund(w):
    me = w.user()
    return await bill(w, me, "", everyone(w, me), sign=-1)


# Paying


async def payment(w, kind, verb):
    me = w.user()
    for other in w.others(me, 1):
        fact = between(w.priced(kind), *((me, other) if kind == "repayment" else (other, me)))
        return await w.record(me, f"/{verb} {handle(other)} {PRICE} {{note}}", fact)
    return None


@step(3, "local entry")
async def repayment(w):
    return await payment(w, "repayment", "paid")


@step(2, "local entry")
async def forgiveness(w):
    return await payment(w, "forgiveness", "forgive")


async def offered(w, action):
    """One of the plan's payments: its button, someone who may record it, and what it says."""
    await w.say(ADMIN, {"p": "/settle exact", "P": "/settle round 5"}.get(action, "/settle"))
    if not (data := w.choose(w.buttons(action))):
        return None
    currency, payer, payee, amount = data.split(":")[3:7]
    pair = [w.view.name(w.view.group.ledger.owner(int(each))) for each in (payer, payee)]
    fact = Fact("repayment", currency, int(amount) * UNITS[currency], assumed=True)
    return data, w.choose(each for each in pair if each in USERS) or w.user(), between(fact, *pair)


async def paid_button(w, action):
    if not (offer := await offered(w, action)):
        return None
    data, who, fact = offer
    await w.press(who, data)
    key = w.learn(fact)
    await w.press(who, data)
    assert not w.new, "a second tap paid again"
    return bool(key)


@step(3, "local entry")
async def paid_as_planned(w):
    return await paid_button(w, "p")


@step(3, "local entry")
async def paid_in_round_amounts(w):
    return await paid_button(w, "P")


@step(3, "local entry")
async def paid_as_due(w):
    return await paid_button(w, "D")


@step(3, "local entry")
async def typed_payment_of_a_due(w):
    if not (offer := await offered(w, "D")):
        return None
    fact = replace(offer[2], amount=Fraction(w.rng.randint(1, 9)), assumed=False)
    (payer,), (payee,) = fact.payers, fact.sharers
    if payee in USERS and w.chance(0.5):
        fact = replace(fact, kind="forgiveness")
        return await w.record(payee, f"/forgive {handle(payer)} {PRICE} {{note}}", fact)
    return payer in USERS and await w.record(payer, f"/paid {handle(payee)} {PRICE}", fact)


# People


async def left(w, who, text, name):
    await w.say(who, text)
    key = w.learn(Fact("leave"))
    assert not key or name not in w.view.present
    return bool(key)


@step(2, "local entry")
async def leave(w):
    me = w.user()
    return await left(w, me, w.choose(["/leave", "/leave alone"]), me)


@step(2, "local entry")
async def remove(w):
    name = w.choose(w.view.listed)
    return await left(w, w.manager(), f"/remove {handle(name)}", name)


@step(5, "local")
async def come_back(w):
    if not (name := w.choose(each for each in w.view.listed if each not in w.view.present)):
        return None
    await (w.say(name, "/join") if name in USERS else w.say(w.user(), f"/add {name}"))
    assert name in w.view.present
    return True


@step(3, "local")
async def add_guest(w):
    name = next(w.guest_names)
    await w.say(w.user(), f"/add {name}")
    assert name in w.view.present
    return True


@step(3, "local entry")
async def take_over(w):
    me = w.user()
    if not (guest := w.choose(each for each in w.view.listed if each not in USERS)):
        return None
    await w.say(me, f"/join as {guest}")
    return bool(w.learn(Fact("takeover", takes=(guest, me))))


# Currencies


@step(4, "local entry plain")
async def convert(w):
    target = w.view.group.currency
    source = w.choose(each for each in UNITS if each != target)
    owner, made = w.model.owner, (w.model.facts[key].dues for key in w.model.standing())
    fixed = tuple(due for dues in made for due in dues if owner(due[0]) == owner(due[1]))
    fact = Fact(
        "conversion",
        target,
        w.choose(RATES),
        source=source,
        covers=tuple(w.model.facts),
        fixed=fixed,
    )
    took_effect = await w.record(w.user(), f"/convert {source} {{amount}}", fact)
    assert not (took_effect and any(code == source for _, code in w.view.positions()))
    return took_effect


async def new_currency(w):
    code = w.choose(each for each in UNITS if each != w.view.group.currency)
    await w.say(w.user(), f"/currency {code}")
    assert w.view.group.currency == code and not w.new
    return code


@step(1)
async def change_currency(w):
    return await new_currency(w)


@step(8)
async def relabel(w):
    old, new = w.view.group.currency, await new_currency(w)
    before = w.view.state
    for data in w.buttons("r"):
        await w.press(w.manager(), data)
    if not w.new:
        assert w.view.state == before
        await w.say(w.user(), f"/currency {old}")
        return False
    for key in w.model.standing("debt", "expense", *PAYMENTS):
        fact = w.model.facts[key]
        if fact.assumed and fact.currency == old:
            relabelled(w, key, fact, new)
    return True


def relabelled(w, key, fact, new):
    """Part of a payment, or all of it, may stay behind with the debts that it repaid."""
    entry = w.entry(key)
    if fact.kind in PAYMENTS and entry.money.currency != new:
        return
    moved = entry.money.amount * UNITS[new] if fact.kind in PAYMENTS else fact.amount
    w.model.facts[key] = fact.revised(currency=new, amount=moved)
    if moved != fact.amount:
        rest = fact.revised(amount=fact.amount - moved, assumed=False)
        w.model.facts[w.view.keys[entry.number + 1]] = rest


# Time


@step(6)
async def repeat(w):
    keys = (key for key in w.model.standing("debt", "expense") if key not in w.model.repeats)
    if not (key := w.choose(k for k in keys if w.entry(k).repeatable and not w.entry(k).repeats)):
        return None
    entry, (period, days) = w.entry(key), w.choose([("daily", 1), ("weekly", 7)])
    await w.say(w.manager(), f"/repeat {period} {entry.number}")
    if starts := entry.first_version in w.view.group.schedules:
        w.model.repeats[key] = Repeat(days, entry.day).after(w.today)
    return starts


@step(2)
async def stop_repeating(w):
    if not (key := w.choose(key for key in w.model.repeats if w.model.facts[key].stands)):
        return None
    await w.say(ADMIN, f"/repeat off {w.entry(key).number}")
    del w.model.repeats[key]
    return True


@step(8)
async def days_pass(w):
    w.clock.now += w.rng.randint(1, 3) * 24 * 3600
    w.script.append(f"-- {w.today} 12:00")
    before, copies = w.view.state, w.model.fall_due(w.today, w.view.present)
    await w.chat.wait_until(f"{w.today} 12:00")
    await w.look()
    booked = {(each.day, w.view.keys[each.repeats]): w.view.keys[each.number] for each in w.new}
    assert sorted(booked) == sorted(each[:2] for each in copies) and len(w.new) == len(copies)
    w.model.facts |= {booked[day, key]: fact for day, key, fact in copies}
    return w.view.state != before


@step(1)
async def restart(w):
    before = w.view.state
    await w.start()
    await w.look()
    assert w.view.state == before
    return True
