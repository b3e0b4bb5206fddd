"""What the second release left half done can be finished: questions, receipts, plans and forms."""

import json

import pytest

from bot.receipts import reader
from tests.doubles.app import app_of
from tests.doubles.photos import LUNA, Photos
from tests.doubles.releases import UPGRADE, chat_left_by, said, under

FORMS = json.loads((UPGRADE / "2-forms.json").read_text())


@pytest.fixture
async def chat(db, monkeypatch):
    async def read(*_):  # one photo was still waiting, and is read at once
        return LUNA

    monkeypatch.setattr(reader.Reader, "read", read)
    async with chat_left_by(2, db) as opened:
        opened.at_start = "\n".join(await opened.talk.listen())
        yield opened


@pytest.mark.parametrize(
    ("text", "label", "expected"),
    [
        ("/split 1,000 bike", "Ann paid €1,000", "Ann paid €1,000.00: bike"),
        ("/owe Pop 7 soup", "Add Pop", "Ann owes Pop €7.00: soup"),
        ("/spent 30 cinema Bob?", "Ann paid €30.00 for Ann, Bob", "€15.00 each: Ann, Bob"),
        ("/splti 18 juice", "Ann paid", "Ann paid €18.00: juice"),
        ("/paid @cat", "Bob paid Cat CHF", "Bob paid Cat CHF\u00a04.00"),
        ("/edit hotel 130", "#3", "#3 Ann paid €130.00: hotel"),
        ("/edit 3 -20", "Ann paid €80", "#3 Ann paid €80.00: hotel"),
        ("/edit 1 80", "Confirm", "Due: Eve → Ann €40.00 instead of €30.00\n[Details]"),
        ("/edit 1 80", "Cancel", "Cancelled."),
        ("/split 14 snacks", "Yes", "Dan took over the guest Daniel"),
        ("/split 14 snacks", "No", "Joined: Dan"),
        ("/history coffee", "More", "Page 2 of 2"),
        ("/settle round 5", "Paid: Ann → Bob", "Ann paid Bob €5.00"),
        ("/split trattoria", "Save", "Daniel €1.98\nNow Ann is owed"),
        ("/split trattoria", "3. Wine", "3. Wine €9.00: Ann"),
        ("/split tapas Cat?", "Bob paid €33.00 for Bob, Cat", "€16.50 each: Bob, Cat"),
        ("/split brunch with Pop", "Add Pop", "€16.50 each: Cat, Pop"),
    ],
)
async def test_its_buttons_and_open_questions_work(chat, text, label, expected):
    assert expected in await chat.deliver(under(chat, text, label))


async def test_a_confirmation_that_a_button_raised_is_not_asked_again(chat):
    reply = await chat.deliver(under(chat, "/history #1", "Confirm", later=2))
    assert reply.startswith("Undone: #1")


async def test_a_guest_can_still_be_picked(chat):
    assert "Ann took over the guest Gran" in await chat.deliver(
        under(chat, "/join as Nobody", "Gran")
    )


@pytest.mark.parametrize(
    ("text", "edited", "expected"),
    [
        ("/owe Grann 7 cake", "/owe Grann 8 cake", "#8 Ann owes Gran €8.00"),
        ("/owe @bob 1,200 rent", "/owe @bob 1,200 flat", "#9 Ann owes Bob €1,200.00: flat"),
        ("/spilt 12 tea", "/spilt 15 tea", "#15 Ann paid €15.00"),
        ("/edit last 54", "/edit 12 +1", "#12 Ann paid €46.00"),
        ("/paid @ann", "/paid @Ann", ""),
    ],
)
async def test_its_messages_can_be_edited_and_keep_their_meaning(chat, text, edited, expected):
    reply = await chat.deliver(chat.edit(text, edited))
    assert reply.startswith(expected) and bool(reply) == bool(expected)


async def test_its_captions_can_be_edited(chat):
    photos = Photos(chat)
    saved, open_one = (
        {"message": said(chat, x)} for x in ("/split saved + 5 tip", "/split trattoria")
    )
    assert "#33 Cat paid €40.00" in await chat.deliver(photos.edit(saved, "/split saved + 7 tip"))
    reply = await chat.deliver(photos.edit(open_one, "/split osteria"))
    assert "osteria" in reply and "2. Salad €9.00: Bob" in reply


async def test_its_prompt_for_a_total_and_its_waiting_photo_go_on(chat):
    assert "📷 waiting" in chat.at_start
    messages = chat.room.messages
    prompt = messages[messages.index(said(chat, "/split kiosk with Cat")) + 1]
    reply = await chat.deliver(chat.message("bob", "8", reply_to_message=prompt))
    assert "Bob paid €8.00: kiosk\n€4.00 each: Bob, Cat" in reply and "[Photo]" in reply


@pytest.mark.parametrize(
    ("form", "name", "changes", "expected"),
    [
        ("new", "ann", {"amount": "50"}, "€10.00 each"),
        ("extra", "ann", {"note": "rioja"}, "Shares: Ann €18.00, Bob €24.00, Cat €18.00"),
        ("payers", "ann", {"note": "ferry"}, "Bob paid €45.00, Cat paid €15.00"),
        ("items", "ann", {"item-1-name": "broth"}, "Shares: Bob €88.00, Cat €22.00"),
        ("leaver", "ann", {}, "Due: Eve → Ann €45.00 instead of €30.00"),
        ("stranger", "dan", {}, "€10.00 each: Ann, Bob, Cat, Gran, Dan\n"),
    ],
)
async def test_a_form_left_open_can_be_saved(chat, form, name, changes, expected):
    async with app_of(chat) as app:
        assert (await app.post(name, "entries", FORMS[form] | changes)).status == 200
    assert expected in await chat.deliver()


@pytest.mark.parametrize(
    ("form", "words", "expected"),
    [
        ("extra", "6 90", "Ann €28.00, Bob €34.00, Cat €28.00"),
        ("payers", "7 100", "Bob paid €45.00, Cat paid €55.00"),
        ("items", "4 steak 180", "Ann paid €220.00"),
    ],
)
async def test_a_form_left_open_keeps_the_terms_that_it_could_not_show(chat, form, words, expected):
    async with app_of(chat) as app:
        assert (await app.post("ann", "entries", FORMS[form] | {"note": "x"})).status == 200
    assert expected in await chat.say(f"ann: /edit {words}")


async def test_a_receipt_left_open_in_the_app_can_be_saved(chat):
    scan = said(chat, "/split trattoria")["message_id"]
    async with app_of(chat) as app:
        assert (await app.post("ann", f"receipts/{scan}/save", FORMS["receipt"])).status == 200
    assert "Shares: Ann €15.18, Bob €11.88" in await chat.deliver()


@pytest.mark.parametrize(("number", "item"), [(4, "steak"), (5, "fish")])
async def test_a_percentage_that_it_kept_only_in_a_name_follows_the_items(chat, number, item):
    assert "Ann paid €220.00" in await chat.say(f"ann: /edit {number} {item} 180")
    line = "/split dinner\nsteak 80 Bob\nsoup 20 Cat\ntip 10%"
    reply = await chat.deliver(chat.edit(line, line.replace("dinner", "supper")))
    assert f"Ann paid €{220 if number == 4 else 110}.00: supper" in reply
