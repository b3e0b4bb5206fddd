"""Where one feature meets another. `tests/walk` looks for more of these."""

from contextlib import contextmanager

from tests.doubles.chat import CHAT

OTHER = -200


@contextmanager
def in_another_chat(chat):
    chat.room.chat = chat.room.chat | {"id": OTHER}
    yield
    chat.room.chat = chat.room.chat | {"id": CHAT}


async def exported(chat):
    await chat.say("ann: /export json")
    path = chat.path.with_name("ledger.json")
    path.write_bytes(chat.room.sent_files[-1].content)
    return path


async def bring_in(chat, path):
    await chat.say(f"ann (with {path}): /import", "ann: [Import]")


async def change_in_a_copy(chat, *script):
    path = await exported(chat)
    with in_another_chat(chat):
        await bring_in(chat, path)
        await chat.say(*script)
        await exported(chat)
    return path


async def test_a_guests_converted_money_goes_back_with_the_guest(chat):
    await chat.say("ann: /add Gran", "ann: /owe Gran 100 USD", "eve: /join as Gran")
    await chat.say("ann: /convert USD 0.9", "ann: /undo 2")
    assert await chat.balances() == {"Gran": 9000, "Ann": -9000}
    assert not await chat.balances("USD")


async def test_a_restored_conversion_leaves_out_what_was_undone_meanwhile(chat):
    await chat.say("ann: /join", "bob: /owe @ann 100 USD", "bob: /owe @ann 10 USD")
    await chat.say("ann: /convert USD 0.9", "ann: /undo 3", "ann: /undo 1", "ann: /undo 4")
    assert await chat.balances() == {"Ann": 900, "Bob": -900}
    assert not await chat.balances("USD")


async def test_a_conversion_takes_in_an_earlier_entry_that_is_relabelled(chat):
    await chat.say("ann: /join", "bob: /owe @ann 100", "bob: /owe @ann 10 USD")
    await chat.say("ann: /currency GBP", "ann: /convert USD 0.5", "ann: /currency EUR")
    await chat.say("ann: /currency USD", "ann: [Relabel EUR as USD]")
    assert await chat.balances("GBP") == {"Ann": 5500, "Bob": -5500}
    await chat.say("ann: /undo 5")
    assert await chat.balances("GBP") == {"Ann": 500, "Bob": -500}
    assert not await chat.balances("USD")


async def test_an_imported_conversion_does_not_follow_entries_that_it_never_took_in(chat):
    await chat.say("ann: /join", "bob: /owe @ann 10 USD")
    with in_another_chat(chat):
        await chat.say("ann: /join", "bob: /owe @ann 100 USD", "ann: /convert USD 0.9")
        path = await exported(chat)
    await bring_in(chat, path)
    await chat.say("ann: /undo 1")
    assert await chat.balances() == {"Ann": 9000, "Bob": -9000}
    assert not await chat.balances("USD")


async def test_a_repeat_that_a_file_undoes_goes_on_when_the_import_is_undone(chat):
    await chat.say("ann: /join", "bob: /owe @ann 10", "bob: /repeat daily")
    await bring_in(chat, await change_in_a_copy(chat, "ann: /undo 1"))
    await chat.wait_until("2027-01-16 12:00")
    await chat.say("ann: /undo import")
    await chat.wait_until("2027-01-17 12:00")
    assert await chat.balances() == {"Ann": 2000, "Bob": -2000}


async def test_a_repeat_goes_on_when_a_file_restores_its_entry(chat):
    await chat.say("ann: /join", "bob: /owe @ann 10", "bob: /repeat daily", "ann: /undo 1")
    await bring_in(chat, await change_in_a_copy(chat, "ann: /undo 2"))
    await chat.wait_until("2027-01-16 12:00")
    assert await chat.balances() == {"Ann": 2000, "Bob": -2000}


async def test_a_conversion_follows_an_entry_that_a_file_undoes(chat):
    await chat.say("ann: /join", "bob: /owe @ann 100 USD", "bob: /owe @ann 10 USD")
    path = await change_in_a_copy(chat, "ann: /undo 1")
    await chat.say("ann: /convert USD 0.9")
    await bring_in(chat, path)
    assert await chat.balances() == {"Ann": 900, "Bob": -900}
    await chat.say("ann: /undo import")
    assert await chat.balances() == {"Ann": 9900, "Bob": -9900}
    assert not await chat.balances("USD")


async def test_an_import_of_which_nothing_stands_can_be_undone(chat):
    await chat.say("ann: /join")
    with in_another_chat(chat):
        await chat.say("ann: /join", "bob: /owe @ann 10", "bob: /undo")
        path = await exported(chat)
    await bring_in(chat, path)
    await chat.say("ann: /undo import")
    group = await chat.group()
    assert not group.imports and [each.name for each in group.present()] == ["Ann"]


async def test_an_old_tick_for_a_guest_counts_for_whoever_took_them_over(chat):
    await chat.say(
        "bob: /join", "ann: /add Gran", "ann: /split 60 without Gran", "ann: [Who shares]"
    )
    press = chat.button("ann", "Gran")
    await chat.say("bob: /join as Gran")
    await chat.deliver(press)
    assert await chat.balances() == {"Ann": 3000, "Bob": -3000}
