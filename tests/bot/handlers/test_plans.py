"""Plans that people have begun to pay stay put, and only remainders are called even."""

import pytest

LOANS = "ann: /lent @bob 20.10", "ann: /lent @cat 35.40"
BEGUN = *LOANS, "ann: /settle", "ann: /settle round", "bob: [Paid: Bob]"
PAID_IN_FIFTIES = "ann: /lent @bob 120", "ann: /settle round 50", "bob: [Paid: Bob]"


@pytest.fixture(autouse=True)
async def _three_members(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /join")


async def plan(chat):
    said = await chat.say("ann: /settle")
    return [line for line in said.splitlines() if "→" in line and not line.startswith("[")]


@pytest.mark.parametrize(
    ("script", "payments"),
    [
        ([], ["Cat → Ann €35.00"]),
        (["cat: /paid @ann 10"], ["Cat → Ann €25.00"]),
        (["cat: /paid @ann 10.30"], ["Cat → Ann €26.00"]),
        (["ann: /split 8 coffee", "ann: /undo"], ["Cat → Ann €35.00"]),
        (["ann: /lent @cat 3"], ["Cat → Ann €38.00"]),
        (["bob: /undo"], ["Bob → Ann €20.00", "Cat → Ann €35.00"]),
        (["cat: [Paid: Cat]", "cat: /undo"], ["Cat → Ann €35.00"]),
        (["cat: /settle exact", "cat: [Paid: Cat]"], ["Bob → Ann €0.10"]),
    ],
)
async def test_a_round_plan_that_was_begun_stays_round(chat, script, payments):
    await chat.say(*BEGUN, *script)
    assert await plan(chat) == payments


async def test_a_typed_payment_begins_the_plan_that_it_matches_in_full(chat):
    await chat.say(*BEGUN[:-1], "bob: /paid @ann 20")
    assert "Cat paid Ann €35.00" in await chat.say("cat: /paid @ann")


async def test_a_change_of_words_and_back_leaves_the_buttons_working(chat):
    await chat.say(*BEGUN)
    press = chat.button("cat", "Paid: Cat")
    await chat.say("ann: /edit 1 lunch", "ann: [Change it back]")
    assert "Cat paid Ann €35.00" in await chat.deliver(press)


async def test_a_plan_in_another_step_leaves_the_buttons_working(chat):
    await chat.say(*LOANS, "ann: /settle round 5")
    press = chat.button("cat", "Paid: Cat")
    await chat.say("bob: /settle round")
    assert "Cat paid Ann €35.00" in await chat.deliver(press)


async def test_only_the_latest_few_steps_are_kept(chat):
    await chat.say(*BEGUN, *(f"ann: /settle round {step}" for step in range(2, 12)))
    assert len((await chat.group()).ledger.round_plans) == 5
    assert await plan(chat) == ["Cat → Ann €35.00"]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (PAID_IN_FIFTIES, ["bob: [Call it even]", "ann: /split 60 dinner"]),
        (
            ["ann: /lent @bob 0.40", "ann: /settle"],
            ["bob: /paid @ann 0.40", "ann: /lent @bob 0.90"],
        ),
    ],
)
async def test_an_old_button_calls_no_later_debt_even(chat, before, after):
    await chat.say(*before)
    press = chat.button("bob", "Call it even")
    await chat.say(*after)
    balances = await chat.balances()
    assert "nothing was called even" in await chat.deliver(press)
    assert await chat.balances() == balances


@pytest.mark.parametrize("view", ["/settle", "/settle round 50"])
async def test_a_later_bill_is_no_remainder(chat, view):
    await chat.say(*PAID_IN_FIFTIES, "ann: /split 30 dinner")
    assert "Call it even" not in await chat.say(f"bob: {view}")


async def test_remainders_can_be_called_even_after_a_bill_that_was_undone(chat):
    await chat.say(*PAID_IN_FIFTIES, "ann: /split 30", "ann: /undo", "bob: /settle", "bob: [even]")
    assert not await chat.balances()


@pytest.mark.parametrize("leave", ["/leave", "/leave alone"])
@pytest.mark.parametrize("leaver", ["ann", "bob", "cat", "dan", "eve"])
async def test_a_leave_fixes_the_payments_that_people_are_paying_by(chat, leaver, leave):
    await chat.say("dan: /join", "eve: /join", "fay: /join")
    await chat.say("ann: /split 171.37", "bob: /split 153.11", "cat: /split 42.01", "ann: /settle")
    await chat.say("fay: [Paid: Fay]")
    before = await plan(chat)
    await chat.say(f"{leaver}: {leave}")
    assert sorted(await plan(chat)) == sorted(before)


async def test_a_leaver_takes_their_remainder_along_and_the_round_plan_goes_on(chat):
    await chat.say("dan: /owe @ann 9.80", *BEGUN)
    press = chat.button("dan", "Paid: Dan")
    assert "Cat → Ann €35.40" in await chat.say("cat: /leave alone")
    assert "Dan paid Ann €10.00" in await chat.deliver(press)
