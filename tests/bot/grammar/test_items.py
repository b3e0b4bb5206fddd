"""Bills of several lines, and who is charged what for them."""

import pytest

FOUR = ["ann: /join", "bob: /join", "cat: /join", "dan: /join"]
PUB = r"ann: /split pub \n bob 20 \n cat 20 \n "


def cases(text):
    return [tuple(map(str.strip, row.split(" > "))) for row in text.strip().splitlines()]


# The last lines of a bill of 40, and what Bob and Cat then owe.
ENDINGS = r"""
    total with tip 44                > 22 22
    paid 45 with tip                 > 22.5 22.5
    rounded up to 45                 > 22.5 22.5
    total 44 incl. tip               > 22 22
    mit Trinkgeld 44                 > 22 22
    total con propina 44             > 22 22
    total com gorjeta 44             > 22 22
    с чаевыми 44                     > 22 22
    разом з чайовими 44              > 22 22
    aufgerundet auf 40               > 20 20
    subtotal 40                      > 20 20
    подытог 40                       > 20 20
    Zwischensumme 40 \n Gutschein 10 \n Summe 30 > 15 15
    total 40 \n tip 4                > 22 22
    cash 50 \n change 10             > 20 20
    total 40 \n cash 50 \n change 10 > 20 20
    discount 3 @bob                  > 17 20
    @bob 3 off                       > 17 20
    @bob 10% off                     > 18 20
    скидка 3 @bob                    > 17 20
    бонусами 2                       > 19 19
    tip 2 each                       > 22 22
"""
DOUBTFUL_ENDINGS = """
    paid 35      > €35.00 for Bob €17.50, Cat €17.50
    tip 44       > €44.00 for Bob €22.00, Cat €22.00
    whole lot 44 > €44.00 for Bob €22.00, Cat €22.00
    cash 50      > €40.00 for Bob €20.00, Cat €20.00
    gift card 10 > €30.00 for Bob €15.00, Cat €15.00
    cta 15       > €55.00 for Bob €20.00, Cat €35.00
    Greg 15      > €55.00 for Bob €20.00, Cat €20.00, Greg €15.00
"""
LAYOUTS = r"""
    Bob: \n pizza 12 \n beer 4 \n Cat: \n pasta 14     > 16 14
    Bob \n pizza 12 \n beer 4 \n Cat \n pasta 14       > 16 14
    Bob: \n pizza 12 \n beer 4 \n Cat: \n pasta 16     > 16 16
    Bob: \n pizza 12 \n Cat: \n pasta 14 \n tip 50%    > 18 21
    bob: burger 12, beer 5 \n cat: fish 15, 2 beers 10 > 17 25
    bob: burger 12, discount 2 \n cat: fish 15         > 10 15
    my steak 20 \n bob's fish 10 \n cat had soup 30    > 10 30
    bob pizza 12 \n 2 Bier je 4,50 Cat                 > 12 9
"""


async def owed(chat):
    balances = await chat.balances()
    assert "Dan" not in balances
    return " ".join(f"{-balances[name] / 100:g}" for name in ("Bob", "Cat"))


@pytest.mark.parametrize(("ending", "expected"), cases(ENDINGS))
async def test_what_sums_up_or_comes_off_is_no_item(chat, ending, expected):
    await chat.say(*FOUR, PUB + ending)
    assert await owed(chat) == expected


@pytest.mark.parametrize(("ending", "offered"), cases(DOUBTFUL_ENDINGS))
async def test_a_line_that_may_be_no_item_asks(chat, ending, offered):
    said = await chat.say(*FOUR, PUB + ending)
    assert "Nothing was saved" in said and offered in said


@pytest.mark.parametrize(("lines", "expected"), cases(LAYOUTS))
async def test_an_item_is_its_owners(chat, lines, expected):
    await chat.say(*FOUR, rf"ann: /split pub \n {lines}")
    assert await owed(chat) == expected


async def test_a_name_after_the_price_may_be_in_any_case(chat):
    await chat.say("ann: /add Маша", r"ann: /split кафе \n пицца 600 Маше \n паста 500 мне")
    assert await chat.balances() == {"Ann": 60000, "Маша": -60000}


async def test_shared_ends_the_items_under_a_heading(chat):
    await chat.say(*FOUR, r"ann: /split pub \n Bob: \n pizza 12 \n shared: \n wine 8")
    assert await chat.balances() == {"Ann": 1800, "Bob": -1400, "Cat": -200, "Dan": -200}


@pytest.mark.parametrize("extra", ["", r" \n tip 10%", r" \n tip 3"])
async def test_an_item_whose_figures_fall_short_is_refused(chat, extra):
    said = await chat.say(*FOUR, rf"ann: /split dinner \n pizza 30 @bob=10 \n wine 12{extra}")
    assert "€20.00 less" in said and "Nothing was saved" in said


@pytest.mark.parametrize(
    ("extra", "edit", "total"),
    [
        ("discount 50%", "remove wine", "€7.00"),
        ("tip 10%", "pasta 18", "€33.00"),
        ("tip 4", "pasta 18", "€34.00"),
        ("discount 2 Bob", "discount 4", "€22.00"),
    ],
)
async def test_an_extra_keeps_its_meaning_through_an_edit(chat, extra, edit, total):
    await chat.say(*FOUR, rf"ann: /split lunch \n pasta 14 Bob \n wine 12 Cat \n {extra}")
    assert f"#1 Ann paid {total}" in await chat.say(f"ann: /edit 1 {edit}")


@pytest.mark.parametrize("edit", ["don't remove tip", "do not remove wine", "not without wine"])
async def test_a_denied_removal_removes_nothing(chat, edit):
    await chat.say(*FOUR, r"ann: /split lunch \n pasta 14 Bob \n wine 12 Cat \n tip 4")
    await chat.say(f"ann: /edit 1 {edit}")
    assert len(await chat.history()) == 1
