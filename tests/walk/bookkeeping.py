"""The steps of bookkeeping and of settling up: dates, items, weights, couples, rounding."""

from dataclasses import replace
from datetime import timedelta
from fractions import Fraction

from tests.walk.model import UNITS, Fact
from tests.walk.steps import bill, everyone, handles
from tests.walk.walker import ADMIN, USERS, figure, handle, step


@step(2, "local entry")
async def dated_bill(w):
    me = w.user()
    took_effect = await bill(w, me, "yesterday", everyone(w, me))
    assert not took_effect or w.new[-1].day == w.today - timedelta(1)
    return took_effect


@step(3, "local entry")
async def itemised_bill(w):
    me, code = w.user(), w.view.group.currency
    if not (named := w.others(me, 2)):
        return None
    own, common, tip = (Fraction(w.rng.randint(1, 50)) for _ in range(3))
    await w.say(me, f"/split dinner\nsoup {own} {handles(named)}\nwine {common}\ntip {tip}")
    items = (own, dict.fromkeys(named, 1)), (common, {})
    return bool(
        w.learn(
            Fact("expense", code, own + common + tip, True, {me: 1}, everyone(w, me), items=items)
        )
    )


@step(3, "local")
async def bill_by_standing_weights(w):
    me, name, weight = w.user(), w.choose(w.view.present), w.choose([0, 2, 3])
    if me not in w.view.present:
        return None
    await w.say(me, f"/weight {handle(name)} {weight}")
    sharers = {each: x for each, x in (everyone(w, me) | {name: weight}).items() if x}
    if took_effect := await bill(w, me, "", sharers):
        key = w.view.keys[w.new[-1].number]
        w.model.facts[key] = replace(w.model.facts[key], weights={name: weight})
    await w.say(me, f"/weight {handle(name)} 1")
    return took_effect


@step(4, "local")
async def edit_by_command(w):
    typed = (key for key in w.model.standing("debt", "expense") if w.entry(key).repeatable)
    if not (key := w.choose(key for key in typed if not w.entry(key).uid.startswith("row-"))):
        return None
    fact, before = w.model.facts[key], w.view.positions()
    amount = w.amount("JPY") * (-1 if fact.amount < 0 else 1)
    await w.say(w.manager(), f"/edit {w.entry(key).first_version} {figure(abs(amount))}")
    if not w.new:
        return False
    w.model.facts[key] = fact.revised(amount=amount)
    if w.chance(0.3):
        w.check()
        await w.press(ADMIN, w.buttons("b")[0])
        w.model.facts[key] = fact
        assert w.view.positions() == before
    return True


@step(2, "local")
async def edit_of_the_date(w):
    if not (
        key := w.choose(k for k in w.model.standing("debt", "expense") if k not in w.model.repeats)
    ):
        return None
    before = w.view.positions()
    await w.say(ADMIN, f"/edit {w.entry(key).first_version} {w.rng.randint(1, 28)} Nov")
    assert w.view.positions() == before
    return bool(w.new)


@step(3, "local")
async def latecomer(w):
    name = next(w.guest_names)
    await w.say(w.user(), f"/add {name}")
    if data := w.choose(w.buttons("S")):
        await w.press(ADMIN, data)
        for entry in (each for each in w.new if each.bill):
            w.model.tick(w.view.keys[entry.number], name, True)
    return True


@step(3, "local")
async def couple_settles_and_parts(w):
    users = [name for name in w.view.present if name in USERS]
    if not (users[1:] and w.view.positions()):
        return None
    one, other = w.rng.sample(users, 2)
    await w.say(one, f"/together {handle(other)}")
    await w.say(other, f"/together {handle(one)}")
    await w.say(one, "/settle exact")
    is_one_page, dues = not w.buttons("E"), w.buttons("D")
    for data in w.buttons("p"):
        code, payer, payee, amount = data.split(":")[3:7]
        pair = [w.view.name(int(each)) for each in (payer, payee)]
        if {one, other} & set(pair):
            await w.press(one, data)
            payer, payee = (one if name == other else name for name in pair)
            assert w.learn(
                Fact("repayment", code, int(amount) * UNITS[code], True, {payer: 1}, {payee: 1})
            )
    for data in dues:
        code, payer, payee, amount = data.split(":")[3:7]
        pair = [w.view.name(w.view.group.ledger.owner(int(each))) for each in (payer, payee)]
        if len({one, other} & set(pair)) == 1:
            await w.press(one, data)
            payer, payee = (one if name == other else name for name in pair)
            fact = Fact("repayment", code, int(amount) * UNITS[code], True, {payer: 1}, {payee: 1})
            assert w.learn(replace(fact, couple=frozenset((one, other))))
    ledger, ids = w.view.group.ledger, [w.view.id_of(each) for each in (one, other)]
    owed = [sum(ledger.balances(code).get(each, 0) for each in ids) for code in UNITS]
    assert not (is_one_page and any(owed))
    await w.say(w.choose([one, other]), "/apart")
    return True


@step(2, "local")
async def leave_and_let_the_others_go(w):
    await w.say(w.user(), "/leave")
    key = w.learn(Fact("leave"))
    for data in w.buttons("A"):
        await w.press(ADMIN, data)
        assert w.learn(Fact("leave"))
    return bool(key)


@step(2, "local")
async def pay_round_and_call_it_even(w):
    await w.say(ADMIN, "/settle round 5")
    plan, code = w.buttons("P"), w.view.group.currency
    for data in (each for each in plan if each.split(":")[3] == code):
        payer, payee, amount = map(int, data.split(":")[4:7])
        pair = [w.view.name(each) for each in (payer, payee)]
        await w.press(next((each for each in pair if each in USERS), w.user()), data)
        w.learn(Fact("repayment", code, amount * UNITS[code], True, {pair[0]: 1}, {pair[1]: 1}))
    before = w.view.state
    await w.say(ADMIN, f"/settle round 5 {code}")
    left = {w.view.name(m): x * UNITS[code] for m, x in w.view.group.ledger.balances(code).items()}
    for data in (each for each in w.buttons("V") if code in each):
        await w.press(ADMIN, data)
        assert max(map(abs, left.values())) < 5 and before != w.view.state
        w.learn(Fact("forgiveness", code, payers={name: -x for name, x in left.items()}))
    return True
