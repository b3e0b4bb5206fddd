"""What people type after other commands. The clock stands at Friday, 15 January 2027."""

import pytest

from tests.bot.grammar.test_items import FOUR, cases

REPLIES = """
    /repeat last day of the month       > Jan 31, 2027
    /repeat zum Monatsersten            > Feb 1, 2027
    /repeat monthly on the first        > Feb 1, 2027
    /split 1500 rent every month        > /repeat every month
    /split 15 netflix monthly           > /repeat monthly
    /split 120 dinner, dan pays for two > Cat €24.00, Dan €48.00
    /split 120 dinner, bob pays for Leo > Bob €48.00, Cat €24.00
    /split 120 gas ann 30 days bob 30 days cat 20 days > Ann €45.00, Bob €45.00, Cat €30.00
    /weight bob half                    > counts as 0.5
    /history dinners                    > 1 entry
    /history ужины                      > 1 entry
    /history May rent                   > 1 entry
    /history risotto                    > 1 entry
    /history tuesday                    > 1 entry
    /history this week                  > 2 entries
    /history last week                  > 1 entry
    /history zzz                        > Try a word of the note
    /settle 5                           > In steps of €5
    /settle nearest 5                   > In steps of €5
    /settle blorf                       > I don't understand "blorf"
"""
BILLS = [
    "ann: /split 30 dinner ужин 6 Jan",
    "ann: /split 500 May rent on Tuesday",
    r"ann: /split pub \n risotto 12 bob \n wine 8",
]


@pytest.mark.parametrize(("line", "expected"), cases(REPLIES))
async def test_reply(chat, line, expected):
    assert expected in await chat.say(*FOUR, *BILLS, f"ann: {line}")


async def test_a_repeat_after_a_bill_that_was_not_saved_needs_a_tap(chat):
    await chat.say(*FOUR, "ann: /split 8 tea", "ann: /split 60 rent blorf @bob")
    assert "saved nothing" in await chat.say("ann: /repeat monthly")
    assert "Repeats every month" in await chat.say("ann: [#1]")
    assert "no longer repeats" in await chat.say("ann: /repeat stop 1")


@pytest.mark.parametrize("words", ["gas, cat too", "gas everyone and cat", "Strom, auch Cat"])
async def test_someone_who_has_left_can_be_added_to_everyone(chat, words):
    said = await chat.say(*FOUR, "cat: /leave", f"ann: /split 120 {words}")
    assert "for Ann, Bob, Cat, Dan]" in said
