"""Due payments where they meet couples, conversions and confirmations."""

import pytest

from bot.storage.history import History

COUPLE = "bob: /together @cat", "cat: /together @bob"


@pytest.fixture(autouse=True)
async def _three_members(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /join")


async def positions(chat, currency="EUR"):
    group = await chat.group()
    return {group.name(member): x for member, x in group.ledger.positions(currency).items()}


async def due(chat):
    group = await chat.group()
    return [
        (group.name(each.payer), group.name(each.payee), each.amount, key.currency)
        for key, each in group.due_payments().items()
    ]


@pytest.mark.parametrize(
    "line", ["cat: /paid @ann 30", "cat: /paid @ann", "cat: [Paid]", "ann: [Paid]"]
)
async def test_whoever_pays_what_is_due_from_their_partner_is_the_payer(chat, line):
    await chat.say(*COUPLE, "ann: /lent @cat 30", "ann: /leave", "cat: /settle")
    assert "Cat paid Ann €30.00" in await chat.say(line)
    assert not await positions(chat) and not await due(chat)


@pytest.mark.parametrize("line", ["ann: /paid @cat 30", "cat: [Paid]"])
async def test_whoever_gets_what_is_due_to_their_partner_owes_it_to_them(chat, line):
    await chat.say("ann: /owe @bob 30", "ann: /leave", *COUPLE, "cat: /settle")
    assert "Ann paid Cat €30.00" in await chat.say(line)
    assert await chat.balances() == {"Bob": 3000, "Cat": -3000} and not await due(chat)


async def test_a_payment_between_partners_keeps_its_direction(chat):
    await chat.say("bob: /lent @cat 30", "bob: /lent @ann 10", "ann: /leave", *COUPLE)
    assert "Bob paid Cat €5.00" in await chat.say("bob: /paid @cat 5")
    assert await positions(chat) == {"Ann": -1000, "Bob": 4500, "Cat": -3500}


async def test_a_partners_due_payment_in_another_currency_is_left_alone(chat):
    await chat.say("ann: /lent @bob 5 USD", "ann: /leave", "ann: /join", *COUPLE)
    await chat.say("ann: /lent @cat 200", "cat: /paid @ann 200")
    assert not await positions(chat) and await due(chat) == [("Bob", "Ann", 500, "USD")]


async def test_due_payments_between_the_same_two_are_shown_and_paid_as_one(chat):
    await chat.say("ann: /lent @bob 10", "bob: /leave", "ann: /settle")
    older = chat.button("bob", "Paid")
    await chat.say("ann: /lent @bob 5", "ann: [Confirm]", "ann: /lent @bob 2", "ann: [Confirm]")
    assert (await chat.say("ann: /balance")).endswith("due payments\nBob → Ann €17.00")
    await chat.deliver(older)
    await chat.say("ann: /settle")
    press = chat.button("bob", "Paid: Bob → Ann €7.00")
    await chat.deliver(press, chat.again(press))
    assert not await positions(chat)


async def test_a_leaver_can_round_a_payment_up(chat):
    await chat.say("ann: /lent @bob 19.80", "bob: /leave", "bob: /paid @ann 20", "bob: [Confirm]")
    assert await due(chat) == [("Ann", "Bob", 20, "EUR")]


async def test_a_reminder_does_not_call_partners_square_who_owe_each_other(chat):
    assert "Only partners owe" in await chat.say("bob: /lent @cat 30", *COUPLE, "ann: /remind")


CONVERTED = (
    "ann: /lent @bob 30 USD",
    "bob: /leave",
    "bob: /paid @ann 10 USD",
    "ann: /convert USD 0.5",
)


@pytest.mark.parametrize(
    ("script", "cents"),
    [
        (["bob: /undo 3"], 1500),
        (["bob: /edit 3 5"], 1250),
        (["bob: /edit 3 15", "bob: [Confirm]"], 750),
        (["bob: /undo 3", "bob: [Restore]", "bob: [Confirm]"], 1000),
        (["bob: /edit 3 5", "bob: [Change it back]", "bob: [Confirm]"], 1000),
        (["bob: /paid @ann 10", "bob: /undo 3", "bob: [Confirm]"], 500),
    ],
)
async def test_a_conversion_follows_a_change_to_an_earlier_payment(chat, script, cents):
    await chat.say(*CONVERTED, *script)
    assert await due(chat) == [("Bob", "Ann", cents, "EUR")]
    assert not (await chat.group()).ledger.currencies()


async def test_a_conversion_follows_a_change_without_reading_the_history(chat, monkeypatch):
    await chat.say("ann: /lent @bob 30 USD", "ann: /lent @bob 8 USD", "ann: /convert USD 0.5")
    with monkeypatch.context() as patch:
        patch.delattr(History, "read")
        await chat.say("ann: /edit 1 40", "ann: /undo 2", "ann: /edit 1 50")
    assert await positions(chat) == {"Ann": 2500, "Bob": -2500} and not await positions(chat, "USD")


async def test_the_question_compares_what_is_due_before_and_after(chat):
    await chat.say("ann: /lent @bob 50", "bob: /paid @ann 10", "bob: /leave")
    assert "Due: Bob → Ann €5.00 instead of €40.00" in await chat.say("bob: /edit 2 45")
    said = await chat.say("bob: /edit 2 60")
    assert "No longer due: Bob → Ann €40.00\nDue: Ann → Bob €10.00" in said


async def test_the_question_shows_the_shares(chat):
    said = await chat.say("bob: /leave", "ann: /split 30 power @bob @cat")
    assert said.startswith("Ann paid €30.00: power\n€10.00 each: Ann, Bob, Cat\n")


@pytest.mark.parametrize("asking", [["ann: /undo 1"], ["ann: /history #1", "ann: [Undo]"]])
async def test_confirm_holds_only_for_the_version_that_was_shown(chat, asking):
    await chat.say("ann: /split 90 dinner", "bob: /paid @ann 30", "bob: /leave", *asking)
    press = chat.button("ann", "Confirm")
    await chat.say("cat: /edit 1 900", "cat: [Confirm]")
    before = await positions(chat)
    assert "To be undone: #1 Ann paid €900.00" in await chat.deliver(press)
    assert await positions(chat) == before
    assert "Undone: #1" in await chat.say("ann: [Confirm]")


async def test_confirm_outlasts_an_entry_that_has_no_bearing_on_it(chat):
    await chat.say("bob: /leave", "ann: /lent @bob 5", "ann: /lent @cat 7", "ann: [Confirm]")
    assert await due(chat) == [("Bob", "Ann", 500, "EUR")]


async def test_an_edit_of_a_confirmed_message_is_asked_about_afresh(chat):
    await chat.say("bob: /leave", "ann: /lent @bob 5", "ann: [Confirm]")
    said = await chat.say("ann (editing): /lent @bob 50")
    assert said.startswith("#3 Bob owes Ann €50.00") and "[Confirm]" in said
