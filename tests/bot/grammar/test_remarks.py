"""What people say about shares, and the words that must not change the money."""

# ruff: noqa: E501

import pytest

from tests.bot.grammar.test_lines import NAMES, group_of, read

# A line, and what it saves. After a ?, it saves nothing and offers that among its buttons.
LINES = {
    "en": """
        25 Lucas birthday                       > Ann paid €25 for all 4
        30 K-Market                             > Ann paid €30 for all 4
        30 Dollar Car Rental                    > Ann paid €30 for all 4
        30 Dollar Tree                          > ? Ann paid €30 for all 4
        30 k kiosk                              > ? Ann paid €30 for all 4
        1.2 lakh INR flat deposit               > Ann paid ₹120,000 for all 4
        1,240 airbnb                            > Ann paid €1,240 for all 4
        1.240 airbnb                            > ? Ann paid €1,240 for all 4
        168 groceries 10 May 2026               > Ann paid €168 for all 4
        100 rent 60:40 with Bob                 > ? Ann paid €100 for Ann €40, Bob €60
        100 rent 50/30/20 without Dan           > ? Ann paid €100 for Ann €50, Bob €30, Cat €20
        80 cabin @bob=2 shares @cat=1 share     > Ann paid €80 for Ann €20, Bob €40, Cat €20
        90 dinner my treat                      > Ann paid €90 for Ann
        120 Bob's birthday, we're treating him  > Ann paid €120 without Bob
        46 food, 6 of it is my own stuff        > Ann paid €46 for Ann €16, Bob €10, Cat €10, Dan €10
        96 dinner but 16 of that was Bob's wine > Ann paid €96 for Ann €20, Bob €36, Cat €20, Dan €20
        60 bags, 25 of that is Bob's and the rest is mine > Ann paid €60 for Ann €35, Bob €25
        80 cabin, Bob pays 35 and the rest of us split it > Ann paid €80 for Ann €15, Bob €35, Cat €15, Dan €15
        120 dinner, Bob pays half               > ? Ann paid €120 for Ann €20, Bob €60, Cat €20, Dan €20
        100 hotel, Bob counts double            > Ann paid €100 for Ann €20, Bob €40, Cat €20, Dan €20
        100 hotel, count Bob twice              > Ann paid €100 for Ann €20, Bob €40, Cat €20, Dan €20
        80 cinema, I'll cover Bob's share       > Ann paid €80 for Ann €40, Cat €20, Dan €20
        I got Bob's ticket, 35                  > ? Ann paid €35 for Bob
        30 taxi without Bob on Monday           > Ann paid €30 without Bob
        Bob and I paid 100 each for the boat    > Bob €100, Ann €100 paid €200 for all 4
        120 dinner, dessert was my treat        > ? Ann paid €120 for all 4
        120 dinner, Bob doesn't pay for the wine > ? Ann paid €120 without Bob
        100 hotel, Bob's kid counts half        > ? Ann paid €100 for all 4
        70 meal, Bob only had 2 beers           > ? Ann paid €70 for all 4
        120 inn, Bob counts double and Cat doesn't pay > Ann paid €120 for Ann €30, Bob €60, Dan €30
        46 food, 6 of it is Bob's wine, 4 of it is Bob's beer > Ann paid €46 for Ann €9, Bob €19, Cat €9, Dan €9
        20 each dinner, Bob doesn't pay         > ? Ann paid €60 without Bob
        15 dog treats                           > Ann paid €15 for all 4
        40 rent, the dog counts half            > ? Ann paid €40 for all 4
    """,
    "de": """
        1.250 Ferienwohnung                     > Anna paid €1,250 for all 4
        100 Hütte, Max zählt doppelt            > Anna paid €100 for Anna €20, Jörg €20, Lena €20, Max €40
        120 Essen, Max zahlt nicht für Wein     > ? Anna paid €120 for all 4
        40 Eis, geht auf mich                   > Anna paid €40 for Anna
        Essen, ich habe 42 bezahlt und Max 30   > Anna €42, Max €30 paid €72 for all 4
    """,
    "es": """
        72 comida, yo puse 42 y Pablo 30        > Ana €42, Pablo €30 paid €72 for all 4
        40 helados, invito yo                   > Ana paid €40 for Ana
        90 cumple de Lucía, la invitamos        > ? Ana paid €90 without Lucía
    """,
    "pt": """
        100 casa, o Pedro conta em dobro        > Ana paid €100 for Ana €20, João €20, Bia €20, Pedro €40
        7,20 mil-folhas e cafés                 > ? Ana paid €7.20 for all 4
        jantar, eu paguei 42 e o Pedro 30       > Ana €42, Pedro €30 paid €72 for all 4
    """,
    "ru": """
        5 600 коммуналка                        > Маша paid €5,600 for all 4
        100 дом, Боря платит за двоих           > Маша paid €100 for Маша €20, Аня €20, Боря €40, Петя €20
        ужин, я заплатила 42, а Боря 30         > ? Маша €42, Боря €30 paid €72 for all 4
    """,
    "uk": """
        40 кава, я пригощаю                     > Оля paid €40 for Оля
        46 продукти, з них 6 мої                > Оля paid €46 for Оля €16, Тарас €10, Іра €10, Петро €10
    """,
}


def group_speaking(language):
    return group_of(language, "EUR", [(name, name.lower()) for name in NAMES[language].split()])


@pytest.mark.parametrize(
    ("language", "row"),
    [(code, row.strip()) for code, text in LINES.items() for row in text.strip().splitlines()],
)
def test_a_remark_is_understood_or_offered(language, row):
    line, expected = map(str.strip, row.split(" > "))
    assert expected in read(group_speaking(language), f"/split {line}")


@pytest.mark.parametrize(
    "name", ["Euro Sklep", "Day-Today", "Dollar Car Rental", "E.Leclerc Brico"]
)
async def test_a_shops_whole_name_is_the_note(chat, name):
    await chat.say("ann: /join", f"ann: /split 30 {name}")
    (entry,) = await chat.history()
    assert (entry.note, entry.money.amount, entry.money.currency) == (name, 3000, "EUR")
    assert entry.entered is None


def test_no_sum_or_product_is_offered_that_nothing_hints_at():
    offered = read(group_speaking("en"), "/split 30 Pizza 73")
    assert {each.split()[3] for each in offered} == {"€30", "€73"}
