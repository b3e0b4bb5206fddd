import asyncio
import random

import pytest

from bot.conversation.replies import Action
from bot.services.solving import Solver
from bot.storage import groups
from core import actions
from core.money import Money
from tests.doubles.chat import CHAT, chat_on
from tests.doubles.server import until

OTHER = {"id": -200, "type": "supergroup", "title": "Other"}
SETUP = [
    "bob: /join",
    "cat: /join",
    "ann: /split 30",
    "ann: /owe @bob 1.000",
    "ann: /repeat daily 1",
    "ann: /settle",
]


async def test_a_second_tap_records_nothing_even_when_the_same_debt_comes_back(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10", "ann: /settle")
    press = chat.button("ann", "Paid")
    said = await chat.deliver(press, chat.again(press))
    assert said.count("Ann paid Bob") == 1 and "already recorded" in said
    await chat.say("ann: /owe @bob 10", "ann: /settle")
    assert "already recorded" in await chat.deliver(chat.again(press))
    assert await chat.balances() == {"Bob": 1000, "Ann": -1000}


@pytest.mark.parametrize(
    ("script", "label"),
    [
        (["ann: /owe @bob 1.000"], "1,000.00"),
        (["ann: /owe Gran 5"], "as a guest"),
        (["ann: /owe @bob 5"], "Undo"),
        (["ann: /owe @bob 5", "ann: /leave", "ann: /settle"], "Paid"),
        (["ann: /split 5", "ann: [Who shares]"], "☑ Bob"),
        (["ann: /split 5", "ann: /currency USD"], "Relabel"),
    ],
)
async def test_any_button_works_only_once(chat, script, label):
    await chat.say("bob: /join", *script)
    press, before = chat.button("ann", label), (await chat.group()).ledger
    await chat.deliver(press)
    once = (await chat.group()).ledger
    await chat.deliver(chat.again(press))
    assert before != once == (await chat.group()).ledger


async def test_an_edit_withdraws_the_question_that_the_old_text_raised(chat):
    await chat.say("bob: /join", "ann: /owe @bob 1.000")
    press = chat.button("ann", "1,000.00")
    await chat.say("ann (editing): /owe @bob 2,000")
    assert "out of date" in await chat.deliver(press)


async def test_one_group_can_neither_see_nor_change_another(chat):
    await chat.say(*SETUP)
    presses = [
        chat.button("ann", label)
        for label in ("Paid", "Undo", "1,000.00", "Who shares", "Stop", "Picture")
    ]
    for line in SETUP:
        name, text = line.split(": ")
        await chat.deliver(chat.message(name, text.replace("30", "30 elsewhere"), chat=OTHER))
    before = await chat.group(), await chat.group(OTHER["id"])
    for press in presses:
        moved = press["callback_query"]["message"] | {"chat": OTHER}
        assert await chat.deliver(chat.again(press, message=moved)) == "This button is out of date."
    assert before == (await chat.group(), await chat.group(OTHER["id"]))
    assert "elsewhere" not in await chat.say("ann: /history") + await chat.say("ann: /why")


async def test_button_data_may_be_anything(chat):
    await chat.say(*SETUP)
    rng, press, tag = random.Random(1), chat.button("ann", "Paid"), (await chat.group()).tag
    pieces = ["0", "1", "2", "999", "9" * 18, "9" * 30, "-1", "EUR", "XXX", "", "é", "bills", "de"]
    for _ in range(400):
        data = ":".join(
            [
                rng.choice([*Action, "zz"]),
                tag,
                *rng.choices(pieces, k=rng.choice([0, 1, 1, 2, 3, 3, 6])),
            ]
        )
        calls = len(chat.room.calls)
        await chat.deliver(chat.again(press, data=data))
        assert [method for method, _ in chat.room.calls[calls:]].count("answerCallbackQuery") == 1
    assert sum((await chat.balances()).values()) == 0


async def test_a_button_on_an_inaccessible_message_still_works(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10")
    old = {"chat": chat.room.chat, "message_id": 3, "date": 0}
    assert "Undone: #1" in await chat.deliver(chat.again(chat.button("ann", "Undo"), message=old))


async def test_the_plan_stays_after_each_payment_and_across_restarts(db):
    async with chat_on(db) as chat:
        await chat.say("ann: /add a, b, c, d, e, f", "ann: /join")
        await chat.say("ann: /split 43 -me a=0 b=0 c=0 d=9 e=13 f=21 by a=7 b=17 c=19")
        plan = [
            line for line in (await chat.say("ann: /settle")).splitlines() if line[1:4] == " → "
        ]
    assert len(plan) == 5
    while plan:
        async with chat_on(db) as chat:
            payer, _, payee, _ = plan.pop(len(plan) // 2).split()
            said = await chat.say(f"ann: /paid {payee} by {payer}", "ann: /settle")
            assert [line for line in said.splitlines() if line[1:4] == " → "] == plan


async def test_a_solve_holds_up_no_other_chat_and_an_outdated_result_is_not_applied(
    chat, monkeypatch
):
    await chat.say("bob: /join", "ann: /owe @bob 10")
    solving, finish, leaving = asyncio.Event(), asyncio.Event(), Solver.leaving

    async def slow(*arguments, **how):
        plans = await leaving(*arguments, **how)
        solving.set()
        await finish.wait()
        return plans

    monkeypatch.setattr(Solver, "leaving", slow)
    await chat.bot.inbox.receive([chat.update("ann: /leave")])
    await solving.wait()
    await chat.bot.inbox.receive([chat.message("zed", "/join", chat=OTHER)])
    await until(lambda: chat.room.said)
    stored = await groups.load(chat.bot._database, CHAT)
    changed = stored.copy()
    changed.today = changed.day(chat.clock())
    changed.record(actions.debt(changed.ledger, 2, 1, Money(500, "EUR")))
    await chat.bot._database.commit(groups.save(stored, changed))
    finish.set()
    assert "Ann → Bob €15.00" in await chat.deliver()


async def test_a_private_balance_covers_only_ones_own_groups(chat):
    await chat.say("bob: /join", "ann: /owe @bob 10", "cat: /owe @bob 1")
    await chat.deliver(
        chat.message("bob", "/join", chat=OTHER), chat.message("ann", "/lent @bob 3", chat=OTHER)
    )
    assert (await chat.say("ann (in private): /balance")).endswith("In all\nAnn owes €7.00")
    assert await chat.say("cat (in private): /balance") == "Terminal\nCat owes €1.00"
    answer = chat.room.answer
    chat.room.answer = lambda method, *rest: (
        {"status": "kicked"} if method == "getChatMember" else answer(method, *rest)
    )
    assert "none of my groups" in await chat.say("cat (in private): /balance")
