"""What the first release left in a chat still works: its buttons, questions and messages."""

import pytest

from tests.doubles.releases import chat_left_by, under


@pytest.fixture
async def chat(db):
    async with chat_left_by(1, db) as opened:
        yield opened


@pytest.mark.parametrize(
    ("text", "label", "expected"),
    [
        ("/owe @bob 1,000 bike", "€1,000.00", "Ann owes Bob €1,000.00: bike"),
        ("/owe @bob 1 234 sofa", "€1,234.00", "Ann owes Bob €1,234.00: sofa"),
        ("/owe @bob 1 234 sofa", "€1.00", "Ann owes Bob €1.00: 234 sofa"),
        ("/owe Pop 7 soup", "Gran", "Ann owes Gran €7.00: soup"),
        ("/owe Pop 7 soup", "Add Pop", "Ann owes Pop €7.00: soup"),
        ("/split 60 tea - @bob", "With @", "each: Ann, Bob\n"),
        ("/split 60 tea - @bob", "Without", "each: Ann, Cat"),
        ("/owe bob 2 pizzas 24€", "24€", "Ann owes Bob €24.00: 2 pizzas"),
        ("/owe bob 60 dinner in usd", "USD", "Ann owes Bob $60.00: dinner"),
        ("/owe bob 60 dinner in usd", "EUR", "Ann owes Bob €60.00"),
        ("/owe bob 600 kr", "NOK", "Ann owes Bob NOK\u00a0600.00"),
        ("/owe bob 600 kr", "EUR", "Ann owes Bob €600.00: kr"),
        ("/split 33 USD = 30 @bob=11", "USD", "Bob €10.00"),
        ("/owe 1 ticket for @cat", "Bob", "Ann owes Bob €1.00: ticket for @cat"),
        ("/owe 1 ticket for @cat", "@cat", "Ann owes Cat €1.00: ticket"),
        ("/paid @bob", "CHF", "Cat paid Bob CHF\u00a04.00"),
        ("/convert GBP 1,150", "1.15", "£7.00 became €8.05"),
        ("/join as Nobody", "Gran", "Dan took over the guest Gran"),
        ("/import", "Import", "Imported 6 entries"),
        ("/settle", "Paid: Ann", "#20 Ann paid Bob"),
        ("/settle", "Picture", "settle.png"),
        ("/split 10 piza", "Undo", "Undone: #2"),
        ("/split 90 hotel", "☐ Cat", "Cat: share €22.50"),
    ],
)
async def test_its_buttons_and_open_questions_work(chat, text, label, expected):
    assert expected in await chat.deliver(under(chat, text, label))


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("/split 60 with Gran taxi", "taxi"),
        ("/split 10 piza", "piza"),
        ("/split 60 wine no @bob", "wine"),
        ("/split 60 for @bob cinema", "cinema"),
        ("/split 66 dinner, cat paid", "dinner"),
        ("/owe @bob 2 beers 9", "beers"),
        ("/owe @bob 1,200 rnet", "rnet"),
        ("/split 30 lunch - @cat", "lunch"),
        ("/split 90 hotel", "hotel"),
        ("/lent @bob 5 USD gum", "gum"),
    ],
)
async def test_its_messages_keep_their_meaning_when_the_note_is_edited(chat, text, word):
    await chat.say("bob: /rename Gran Granny", "dan: /join", "bob: /currency JPY")
    before = (await chat.group()).ledger.accounts
    for note in ("pizza", "coffee"):
        edit = chat.edit(text, text := text.replace(word, word := note))
        assert note in (await chat.deliver(edit)).splitlines()[0]
        assert (await chat.group()).ledger.accounts == before


@pytest.mark.parametrize(
    ("text", "edited", "expected"),
    [
        ("/split 60 with Gran taxi", "/split 66 with Gran taxi", "€33.00 each: Ann, Gran"),
        ("/split 90 hotel", "/split 99 hotel", "each: Ann, Bob, Gran"),
        ("/convert USD 0.9", "/convert USD 0.92", "$5.00 became €4.60"),
        ("/owe @bob 3O", "/owe @bob 30", "#20 Ann owes Bob €30.00"),
        ("/owe @bob 1,000 bike", "/owe @bob 1000 bike", "#20 Ann owes Bob €1,000.00"),
    ],
)
async def test_its_messages_can_be_corrected(chat, text, edited, expected):
    assert expected in await chat.deliver(chat.edit(text, edited))


async def test_an_amount_that_it_inferred_stays(chat):
    assert not await chat.deliver(chat.edit("/paid @cat CHF", "/paid @Cat chf"))


async def test_its_prompt_can_be_answered_and_its_reports_replied_to(chat):
    assert "#20 Ann paid €8.00: tea" in await chat.say("ann (replying to bot): 8 tea")
    for offset, text, number in ((0, "/split 10 piza", 2), (1, "/split 60 wine no @bob", 3)):
        replied = chat.room.messages[chat.room.messages.index(chat.find(text)) + offset]
        undo = chat.message("ann", "/undo", reply_to_message=replied)
        assert f"Undone: #{number} " in await chat.deliver(undo)
