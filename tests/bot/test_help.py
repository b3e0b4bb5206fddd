"""Every example in the help, in every language, does what the help says of it."""

import html
import re

import pytest

from bot.basics.i18n import LANGUAGES, speaking
from bot.handlers.table import USAGES
from bot.wording import guide

SETUP = ["ann: /join", "bob: /join", "cat: /join", "dan: /join"]
# What each example does to the balances of Ann, Bob, Cat and Dan, in cents.
MONEY = {
    "/split 60 pizza": (4500, -1500, -1500, -1500),
    "/owe @bob 12.50 taxi": (-1250, 1250, 0, 0),
    "/lent @bob 12.50 taxi": (1250, -1250, 0, 0),
    "/paid @bob 10": (1000, -1000, 0, 0),
    "/split 60 with @bob and @cat": (4000, -2000, -2000, 0),
    "/split 60 without @cat": (4000, -2000, 0, -2000),
    "/split 60 for @bob": (6000, -6000, 0, 0),
    "/split 60, @bob paid": (-1500, 4500, -1500, -1500),
    "/split 60, @bob counts double": (4800, -2400, -1200, -1200),
    "/split 40 same people as #1": (3000, -1000, -1000, -1000),
    "/split 15 each": (4500, -1500, -1500, -1500),
    "/split 60 + 10% tip": (4950, -1650, -1650, -1650),
    "/split 60 @bob=2x @cat": (4500, -3000, -1500, 0),
    "/split 60 @bob=12.50 @cat=25%": (2750, -1250, -1500, 0),
    "/split 60 @bob+6 @cat": (4200, -2400, -1800, 0),
    "/split 33 USD = 30": (2250, -750, -750, -750),
    "/split 30 taxi yesterday": (2250, -750, -750, -750),
    "/split dinner \\n pizza 18 @bob \\n wine 12 \\n tip 10%": (2970, -2310, -330, -330),
    "/refund 30 tickets": (-2250, 750, 750, 750),
}
# The others in order, each with what must be true of the group afterwards.
EFFECTS = {
    "/repeat monthly": lambda group: group.schedules[1].period == "monthly",
    "/remind weekly": lambda group: group.schedules[0].period == "weekly",
    "/add Gran": lambda group: group.members[5].is_guest,
    "/owe Gran owes @bob 10": lambda group: group.ledger.balances("EUR")[5] == -1000,
    "/rename Gran Granny": lambda group: group.members[5].name != "Gran",
    "/convert USD 0.92": lambda group: group.ledger.balances("EUR")[4] == 9200,
    "/forgive @bob": lambda group: group.ledger.balances("EUR")[1] == 1000,
    "/payme paypal.me/ann": lambda group: group.members[1].pay_method.address == "ann",
    "/weight @bob 2": lambda group: group.members[2].weight == 2 * group.members[1].weight,
    "/together @cat": lambda group: group.members[1].partner == 3,
    "/apart": lambda group: group.members[1].partner is None,
    "/remove @bob": lambda group: 2 in group.ledger.left,
    "/timezone Europe/Berlin": lambda group: group.preferences.zone == "Europe/Berlin",
    "/currency USD": lambda group: group.currency == "USD",
    "/leave": lambda group: 1 in group.ledger.left,
    "/undo": lambda group: 1 not in group.ledger.left,
    "/leave alone": lambda group: 1 in group.ledger.left,
}
REPLIES = {
    "/why @bob": "Bob",
    "/history taxi": "#1 ",
    "/members": "Dan",
    "/edit 1 54": "54",
    "/balance": "Dan",
    "/settle": "→",
    "/settle round": "→",
    "/export csv": ".csv",
}
TRIED_ELSEWHERE = {"/app", "/join", "/help", "/language", "/import", "/stats 2026-12"}


async def examples(chat, language):
    """Each English example in the help, and what this language shows in its place."""

    def shown(code):
        with speaking(code):
            pages = [guide.help_page(USAGES, topic, "bot").text for topic in guide.Topic]
        text = "".join(map(str, pages)).replace("</code>\n<code>", " \\n ")
        return map(html.unescape, re.findall("<code>(.*?)</code>", text))

    await chat.say(*SETUP, f"ann: /language {language}")
    return dict(zip(shown("en"), shown(language), strict=True))


@pytest.mark.parametrize("language", LANGUAGES)
async def test_each_example_moves_the_money_that_it_says(chat, language):
    own = await examples(chat, language)
    assert own.keys() == {*MONEY, *EFFECTS, *REPLIES, *TRIED_ELSEWHERE}
    await chat.say("ann: /split 4 USD")  # to be #1
    for example, expected in MONEY.items():
        await chat.say(f"ann: {own[example]}")
        balances = (await chat.stored()).ledger.balances("EUR")
        assert tuple(balances.get(n, 0) for n in (1, 2, 3, 4)) == expected, own[example]
        await chat.say("ann: /undo")


@pytest.mark.parametrize("language", LANGUAGES)
async def test_each_other_example_does_what_it_says(chat, language):
    own = await examples(chat, language)
    await chat.say(f"ann: /lent @bob 50 {own['/history taxi'].split()[1]}", "dan: /lent @cat $100")
    for example, expected in REPLIES.items():
        assert expected in await chat.say(f"ann: {own[example]}")
    await chat.say("ann: /undo")
    for example, holds in EFFECTS.items():
        await chat.say(f"ann: {own[example]}")
        assert holds(await chat.stored()), own[example]
    assert (await chat.stored()).members[5].name == own["/rename Gran Granny"].split()[-1]


@pytest.mark.parametrize("language", LANGUAGES)
async def test_each_example_of_a_commands_own_page_is_taken_at_once(chat, language):
    await chat.say(*SETUP, "ann: /split 60 tea", "bob: /split 200 rent", "ann: /repeat 1 monthly")
    await chat.say(f"ann: /language {language}")
    for name in ("refund", "edit"):
        with speaking(language):
            page = str(guide.about(next(each for each in USAGES if each.name == name)).text)
        for example in re.findall("<code>(.*?)</code>", page):
            before = await chat.stored()
            said = await chat.say(f"ann: {example}")
            assert await chat.stored() != before, (example, said)
