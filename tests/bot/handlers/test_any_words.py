"""Whatever follows a command, the reply is one that Telegram takes, and no word is passed over."""

import random

import pytest

from bot.handlers.table import COMMANDS

SETUP = ["ann: /join", "bob: /join", "cat: /join", "ann: /split 60 tea", "ann: /owe @bob 5 USD"]
PIECES = """1 1 2 12 45 54 200 200 500 1,200 1.200 12,5O 0 -5 +6 10% 2x x 60/40 2k k mil grand
    € USD $ dollars = , : . - ( ) #1 #2 #ski @bob @zed Bob Bobby cat me and with without for
    each paid half tip 3.11 May yesterday monthly round all off
    <b> &amp; 🍕 евро тыс \\n""".split()  # noqa: SIM905
# For these any word is a name, a note or a search.
TAKE_ANY_WORD = {"start", "add", "rename", "history", "split", "owe", "lent", "paid", "refund"}


@pytest.mark.parametrize("seed", range(4))
async def test_no_reply_is_one_that_telegram_refuses(chat, seed):
    rng = random.Random(seed)
    await chat.say(*SETUP)
    names = sorted(COMMANDS.keys() - {"stats", "export", "leave", "remove"})  # slow, or final
    for name in [*names, *["edit 1", "history", "settle", "split", "convert", "repeat"] * 5]:
        line = f"ann: /{name} " + " ".join(rng.choices(PIECES, k=rng.randint(1, 4))) + " "
        assert await chat.say(line), line
        rows = (chat.room.messages[-1]["reply_markup"] or {}).get("inline_keyboard", [])
        if buttons := [each for row in rows for each in row if "callback_data" in each]:
            await chat.say(f"ann: [{rng.choice(buttons)['text']}]")
        assert not chat.room.rejected, line


@pytest.mark.parametrize("name", sorted(COMMANDS.keys() - TAKE_ANY_WORD))
async def test_a_word_that_means_nothing_changes_the_reply(chat, name):
    await chat.say(*SETUP)
    assert await chat.say(f"ann: /{name} blorf") != await chat.say(f"ann: /{name}")


@pytest.mark.parametrize("line", ["/split 9 tea", "/edit 1", "/edit 1 60", "/split", "/balance"])
async def test_a_reaction_that_comes_as_an_edit_gets_no_answer(chat, line):
    await chat.say(*SETUP, f"ann: {line}")
    assert not await chat.deliver(chat.edit(line, line))


async def test_so_does_one_to_a_message_that_is_too_old_to_be_edited(chat):
    await chat.say(*SETUP)
    chat.message("ann", "/split 9 tea")  # the bot never got it
    chat.clock.now += 4 * 24 * 3600
    assert not await chat.deliver(chat.edit("/split 9 tea", "/split 9 tea"))
