"""How bills of several lines and the words of /edit are spelt out. A | stands for a line break.

After a ?, a line saves nothing and offers that among its buttons. After a !, it is refused.
"""

from dataclasses import replace
from datetime import date

import pytest

from bot.basics.errors import Refusal
from bot.basics.i18n import plain
from bot.basics.people import Member, Person
from bot.conversation.command import Command, words_of
from bot.conversation.questions import Question
from bot.grammar import readings
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.wording import previews

TODAY = date(2027, 1, 15)
# What follows "Bob 20 | Cat 20", and the end of what is saved.
ROWS = """
    total 40                                 > €40 for Bob €20, Cat €20
    sum 40                                   > €40 for Bob €20, Cat €20
    40                                       > €40 for Bob €20, Cat €20
    card 40                                  > €40 for Bob €20, Cat €20
    cash 50 | change 10                      > €40 for Bob €20, Cat €20
    total 40 | cash 50 | change 10           > €40 for Bob €20, Cat €20
    наличными 50 | сдача 10                  > €40 for Bob €20, Cat €20
    sub total 40 | tip 4 | total 44          > €44 for Bob €22, Cat €22
    total 40 | tip 10 %                      > €44 for Bob €22, Cat €22
    подытог 40 | обслуживание 10% | итого 44 > €44 for Bob €22, Cat €22
    підсумок 40 | чайові 4 | разом 44        > €44 for Bob €22, Cat €22
    subtotal 40 | IVA 4 | a pagar 44         > €44 for Bob €22, Cat €22
    Zwischensumme 40 | Gutschein 10 | Summe 30 > €30 for Bob €15, Cat €15
    dinheiro 50 | troco 10                   > €40 for Bob €20, Cat €20
    total with tip 44                        > €44 for Bob €22, Cat €22
    total con propina 44                     > €44 for Bob €22, Cat €22
    rounded up to 44                         > €44 for Bob €22, Cat €22
    -4                                       > €36 for Bob €18, Cat €18
    discount 3 @bob                          > €37 for Bob €17, Cat €20
    dim sum 8                                > €48 for Bob €22, Cat €22, Ann €2, Dan €2
    mit Trinkgeld 44                         > €44 for Bob €22, Cat €22
    paid 44                                  > ? €44 for Bob €22, Cat €22
    totl 40                                  > ? €40 for Bob €20, Cat €20
    subtotal 45                              > ? €40 for Bob €20, Cat €20
    cash 50                                  > ? €40 for Bob €20, Cat €20
    table 4                                  > ? €40 for Bob €20, Cat €20
    tiramisu                                 > €40 for Bob €20, Cat €20
    gift card 10                             > ? €30 for Bob €15, Cat €15
    - 4                                      > ? €36 for Bob €18, Cat €18
    2x beer 4 Dan                            > ? €48 for Bob €20, Cat €20, Dan €8
    tip 1 each                               > €42 for Bob €21, Cat €21
    Greg 15                                  > ? €55 for Bob €20, Cat €20, Greg €15
    dessert Dan                              > ? €40 for Bob €20, Cat €20
"""
BILLS = """
    pizza 18 | wine 12 | total 30                       > €30 for all 4
    30 dinner | pizza 18 | wine 12 | total 30           > €30 for all 4
    pub | Ann: | pizza 12 | beer 4 | Bob: | pasta 14    > €30 for Ann €16, Bob €14
    pub | I had steak 20 | bob had fish 10              > €30 for Ann €20, Bob €10
    900 rent each month                                 > €900 for all 4
    900 аренда каждый месяц                             > €900 for all 4
"""
# By the command that made the entry.
EDITS = {
    "/split 50 taxi": """
        change the amount to 54 > €54 for all 4
        50 -> 54                > €54 for all 4
        from 50 to 54           > €54 for all 4
        actually 54 not 50      > €54 for all 4
        не 50, а 54             > €54 for all 4
        54 statt 50             > €54 for all 4
        eran 54                 > €54 for all 4
        taxi 54                 > €54 for all 4
        54 with tip             > €54 for all 4
        +4                      > €54 for all 4
        add 10% tip             > €55 for all 4
        ten euros less          > €40 for all 4
        it was dollars          > $50 for all 4
        it was euros            > €50 for all 4
        wrong amount            > €50 for all 4
        54 sushi                > €54 for all 4: sushi
        rename to airport bus   > €50 for all 4: airport bus
        change the note to cab  > €50 for all 4: cab
        move to yesterday       > €50 for all 4 · Jan 14, 2027
        tomorrow                > €50 for all 4 · Jan 16, 2027
        remove cat              > €50 for Ann, Bob, Dan
        quita a Cat             > €50 for Ann, Bob, Dan
        cat paid not me         > Cat paid €50 for all 4
        bob's share is 20       > €50 for Ann €10, Bob €20, Cat €10, Dan €10
        57 -> 60                > ? €60 for all 4
        -20                     > ? €30 for all 4
        tip 5                   > ? €55 for all 4
        room 12                 > ? €50 for all 4: room 12
        wine 15                 > ? €65 for all 4
        forgot the wine         > ? €50 for all 4: forgot the wine
        54 blorf                > ? €54 for all 4
        25 Jan                  > €50 for all 4 · Jan 25, 2027
        cat instead of ann      > ? Cat paid €50 for all 4
        31 Nov                  > ! as a date.
        60 less                 > ! would leave nothing of €50.
    """,
    "/split 50 taxi @bob=30": """
        split equally           > €50 for Ann, Bob
    """,
    "/split 50 taxi with Bob": """
        add cat                 > €50 for Ann, Bob, Cat
        cat too                 > €50 for Ann, Bob, Cat
        Cat instead of Bob      > €50 for Ann, Cat
    """,
    "/split pub | pizza 20 Bob | pasta 10 Cat": """
        pasta 16                > €36 for Bob €20, Cat €16
        add dessert 6 dan       > €36 for Bob €20, Cat €10, Dan €6
        split equally           > ? €30 for Bob, Cat
        dan                     > ? €30 for Ann, Dan
    """,
    "/owe Bob 10 lunch": """
        Cat instead of Bob      > Ann owes Cat €10
        +5                      > Ann owes Bob €15
    """,
}


def cases(table):
    return [tuple(map(str.strip, row.rsplit(" > ", 1))) for row in table.strip().splitlines()]


def command(line):
    name, _, text = line.replace(" | ", "\n").partition(" ")
    return Command(name[1:], Person(1, "Ann"), words_of([(text, None)]))


def check(line, expected, made_by=None):
    group = Group(1, Preferences("EUR", "en"))
    for number, name in enumerate(["Ann", "Bob", "Cat", "Dan"], start=1):
        group.add(Member(0, name, "", name.lower(), number))
    group.today = TODAY
    old = made_by and replace(readings.meant(group, command(made_by)).drafts[0], day=TODAY)
    try:
        drafts = readings.meant(group, command(line), [old] if old else []).drafts
        mark, said = "", [previews.label(group, drafts, old)]
    except Question as question:
        mark, said = "? ", [each.label for each in question.options]
    except Refusal as refusal:
        mark, said = "! ", [refusal.cause]
    said = [plain(each).replace(".00", "").replace("\u00a0", " ") for each in said]
    assert mark == (expected[:2] if expected[0] in "?!" else ""), said
    assert any(each.endswith(expected.removeprefix(mark)) for each in said), said


@pytest.mark.parametrize(("rows", "expected"), cases(ROWS))
def test_a_line_that_is_no_item_does_not_become_one(rows, expected):
    check(f"/split pub | Bob 20 | Cat 20 | {rows}", expected)


@pytest.mark.parametrize(("words", "expected"), cases(BILLS))
def test_a_whole_bill(words, expected):
    check(f"/split {words}", expected)


@pytest.mark.parametrize(
    ("made_by", "words", "expected"),
    [(made_by, *case) for made_by, table in EDITS.items() for case in cases(table)],
)
def test_an_edit_changes_just_what_it_names(made_by, words, expected):
    check(f"/edit {words}", expected, made_by)
