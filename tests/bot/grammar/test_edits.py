"""What the words of /edit change. The clock stands at Friday, 15 January 2027."""

import pytest

from tests.bot.grammar.test_items import FOUR, cases

DINNER = "ann: /split 100 dinner"
PUB = r"ann: /split pub \n pizza 12 bob \n pasta 14 cat \n wine 20"
# The words, and a part of the reply. After a ?, nothing is saved.
OF_DINNER = """
    10 less                  > €90.00: dinner
    20 more                  > €120.00: dinner
    на 10 меньше             > €90.00: dinner
    plus 10 tip              > €110.00: dinner
    +6                       > €106.00: dinner
    60 + 6 tip               > €66.00: dinner
    66 with tip              > €66.00: dinner
    dinner 130               > €130.00: dinner
    54 sushi                 > €54.00: sushi
    tip 5                    > ? €105.00 for all 4]
    tip 15%                  > ? €115.00 for all 4]
    -20                      > ? €80.00 for all 4]
    room 12                  > ? €100.00 for all 4: room 12
    scrub it                 > ? €100.00 for all 4: scrub it
    change the amount to 150 > €150.00: dinner
    eran 120                 > €120.00: dinner
    muda para 120            > €120.00: dinner
    move to yesterday        > dinner · Thu, Jan 14
    это было вчера           > dinner · Thu, Jan 14
    це було вчора            > dinner · Thu, Jan 14
    25 Jan                   > dinner · Mon, Jan 25, 2027
    date 25 Jan              > dinner · Mon, Jan 25, 2027
    the 12th                 > dinner · Tue, Jan 12
    31 Nov                   > ? as a date
    it was dollars           > $100.00: dinner
    rename to airport taxi   > €100.00: airport taxi
    change the note to tapas > €100.00: tapas
    wrong amount             > Say what changes
    delete                   > [Undo #1]
    not 100 but 80           > €80.00: dinner
    not 80 but 100           > ? Ann paid €100.00
    from 100 to 60           > €60.00: dinner
    100->60                  > €60.00: dinner
    120 statt 100            > €120.00: dinner
    не 100, а 240            > €240.00: dinner
    bob paid not me          > €25.00 each: Ann, Bob, Cat, Dan
    cat instead of ann       > ? Cat paid €100.00 for all 4
    remove dan               > each: Ann, Bob, Cat
    quita a Bob              > each: Ann, Cat, Dan
    bob's share is 40        > Ann €20.00, Bob €40.00
    with bob                 > ? for Ann, Bob
"""
OF_PUB = """
    pasta 16          > Bob €17.00, Cat €21.00
    add dessert 6 dan > Cat €19.00, Dan €11.00
    dessert 6         > ? €52.00 for Bob €18.50
    tip 50%           > ? €69.00 for Bob €25.50
    @cat=6            > ? €38.00 for Bob €17.00, Ann €5.00, Cat €11.00
    without Bob       > ? €34.00 for Cat €20.67
    only Cat          > ? €46.00 for Cat €46.00
"""


@pytest.mark.parametrize(
    ("bill", "words", "expected"),
    [(DINNER, *each) for each in cases(OF_DINNER)] + [(PUB, *each) for each in cases(OF_PUB)],
)
async def test_an_edit_saves_only_what_is_sure(chat, bill, words, expected):
    said = await chat.say(*FOUR, bill, f"ann: /edit 1 {words}")
    assert expected.removeprefix("? ") in said.partition("Before:")[0]
    assert ("Nothing was saved" in said) == expected.startswith("?")


@pytest.mark.parametrize("words", ["add Dan", "añade a Dan", "dan too", "Dan auch"])
async def test_someone_is_added_without_a_question(chat, words):
    said = await chat.say(*FOUR, "ann: /split 30 taxi with bob", f"ann: /edit 1 {words}")
    assert "€10.00 each: Ann, Bob, Dan" in said


async def test_editing_an_edit_takes_back_what_it_did(chat):
    await chat.say(*FOUR, DINNER, "ann: /split 20 taxi", "ann: /edit 1 15")
    await chat.say("ann (editing): /edit 1 16", "ann (editing): /edit 2 1,5O")
    assert "Changed back: #1 Ann paid €100.00" in await chat.say("ann (editing): /edit 2 16")
    assert "€20.00: cab" in await chat.say("ann (editing): /edit 2 cab")
    assert (await chat.balances())["Ann"] == 9000


@pytest.mark.parametrize("words", ["54", "dinner 54", "2 54", "3 54"])
async def test_without_a_bills_own_number_it_asks_which(chat, words):
    await chat.say(*FOUR, DINNER, "ann: /edit 1 90")
    assert "Which entry" in await chat.say(f"ann: /edit {words}")
    assert "#1 Ann paid €54.00: dinner" in await chat.say("ann: [#1]")


async def test_last_is_the_senders_latest(chat):
    said = await chat.say(*FOUR, DINNER, "bob: /split 8 tea", "ann: /edit last 125")
    assert "#1 Ann paid €125.00: dinner" in said


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("1", "#2 Ann paid €1.00"),
        ("1 USD", "#2 Ann paid $1.00"),
        ("2 less", "#2 Ann paid €18.00"),
        ("2 without bob", "#2 Ann paid €20.00"),
        ("2 15", "#2 Ann paid €15.00"),
        ("1 without bob", "Which entry"),
        ("9 without bob", "#2 Ann paid €9.00"),
    ],
)
async def test_a_leading_number_in_a_reply(chat, words, expected):
    await chat.say(*FOUR, DINNER, "ann: /split 20 taxi")
    assert (await chat.say(f"ann (replying to bot): /edit {words}")).startswith(expected)
