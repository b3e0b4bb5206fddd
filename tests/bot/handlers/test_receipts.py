"""Photos in the chat. A double stands in for the reader, except where a test says otherwise."""

import asyncio
import json

import pytest

from bot.conversation.receipt import Flaw
from bot.operations import receipt_drafts
from bot.receipts import reader
from tests.doubles import receipts
from tests.doubles.chat import Clock, StrictRoom, chat_on
from tests.doubles.photos import LUNA, Photos, receipt
from tests.doubles.server import until


async def entry(chat, number=1):
    return (await chat.history())[number - 1]


async def test_the_real_reader_from_photo_to_ledger(chat):
    await chat.say("ann: /join", "bob: /join")
    said = await Photos(chat, real=True).send("ann", "/split", receipts.drawn(receipts.LUNA))
    assert "Trattoria Luna · Mon, Mar 23, 2026\nAnn paid €23.10" in said
    await chat.say("bob: [Pizza]", "ann: [Salad]", "ann: [Save]")
    assert await chat.balances() == {"Ann": 1320, "Bob": -1320}


async def test_everyone_ticks_and_the_sender_saves(chat, photos):
    assert await photos.send("ann", "/split") == (
        "📷 Luna · Sun, Jan 10, 2027\n"
        "Ann paid €33.00\n"
        "Tick what you had:\n"
        "1. Pizza €12.00\n"
        "2. Salad €9.00\n"
        "3. Wine €9.00\n"
        "In proportion: Service +€3.00\n"
        "Not ticked, and so shared by Ann, Bob, Cat: everything\n"
        "€11.00 each: Ann, Bob, Cat\n"
        "Nothing is saved until Ann confirms. For another total, reply with it.\n"
        "[1. Pizza] [2. Salad]\n"
        "[3. Wine]\n"
        "[Total €30.00]\n"
        "[Today]\n"
        "[Save €33.00] [Cancel]"
    )
    said = await chat.say(
        "bob: [Pizza]", "cat: [Pizza]", "bob: [Salad]", "bob: [Salad]", "ann: [Salad]"
    )
    assert "1. Pizza €12.00: Bob, Cat\n2. Salad €9.00: Ann\n" in said
    assert "Not ticked, and so shared by Ann, Bob, Cat: Wine" in said
    assert "That is for Ann to say." in await chat.say("bob: [Save]")
    assert (await chat.stored()).ledger.size == 0
    save = chat.button("ann", "Save")
    assert "#1 Ann paid €33.00: Luna" in await chat.deliver(save)
    assert "has been saved" in await chat.deliver(chat.again(save))
    assert await chat.balances() == {"Ann": 1980, "Bob": -990, "Cat": -990}
    assert str((await entry(chat)).day) == "2027-01-10"
    await chat.say("ann (replying to bot): /edit 36")
    await chat.say("bob: /history #1", "bob: [Photo]")
    assert chat.room.calls[-1][1]["photo"] == photos.file_ids[0]


async def test_a_save_from_before_a_tick_shows_the_tick_first(chat, photos):
    await photos.send("ann", "/split")
    save = chat.button("ann", "Save")
    await chat.say("bob: [Pizza]")
    assert "has changed meanwhile" in await chat.deliver(save)
    assert (await chat.stored()).ledger.size == 0


async def test_items_that_do_not_add_up_make_an_ordinary_split(chat, photos):
    await photos.send("ann", "/split")
    await chat.say("bob: [Pizza]")
    said = await chat.say("ann: [Total €30.00]")
    assert "Pizza" not in said
    await chat.say("ann: [Today]", "ann: [Save €30.00]")
    saved = await entry(chat)
    assert (saved.bill.items, saved.bill.extras, str(saved.day)) == ((), (), "2027-01-15")
    assert await chat.balances() == {"Ann": 2000, "Bob": -1000, "Cat": -1000}


@pytest.mark.parametrize("typed", ["450", "/split 450"])
async def test_another_total_is_in_the_receipt_s_currency(chat, photos, typed):
    photos.result = receipt("400", currency="CZK")
    assert "[In EUR]" in await photos.send("ann", "/split")
    assert "for Ann to say" in await chat.say(f"bob (replying to bot): {typed}")
    draft = next(each for each in chat.room.messages if each.get("text", "").startswith("📷"))
    await chat.deliver(chat.message("ann", typed, reply_to_message=draft))
    await chat.say("ann: [Save]")
    assert await chat.balances("CZK") == {"Ann": 30000, "Bob": -15000, "Cat": -15000}


async def test_the_caption_says_who_paid_and_who_shares(chat, photos):
    await photos.send("ann", "/split lunch yesterday without Cat, Bob paid")
    await chat.say("ann: [Save]")
    saved = await entry(chat)
    assert (saved.note, str(saved.day)) == ("lunch", "2027-01-14")
    assert await chat.balances() == {"Ann": -1650, "Bob": 1650}


async def test_a_doubt_in_the_caption_is_asked_about(chat, photos):
    assert "Nothing was saved" in await photos.send("ann", "/split wine, @bob bailed")
    assert "Tick what you had" in await chat.say("ann: [without Bob]")
    await chat.say("ann: [Save]")
    assert await chat.balances() == {"Ann": 1650, "Cat": -1650}
    assert len(photos.fetched()) == 1


async def test_a_photo_is_fetched_only_for_a_split_without_an_amount(chat, photos):
    assert await photos.send("bob", None) == ""
    assert await photos.send("bob", "look, 60 euros!") == ""
    assert "[Photo]" in await photos.send("bob", "/split 60 pizza")
    await photos.send("ann", "/paid @bob 5")
    assert [(await entry(chat, n)).photo.file_id for n in (1, 2)] == photos.file_ids[2:]
    assert not photos.fetched()
    await photos.send("cat", None)
    assert "Ann paid €33.00" in await chat.say("ann (replying to cat): /split")
    assert photos.fetched() == photos.file_ids[-1:]
    assert "Ann is splitting that receipt" in await chat.say("bob (replying to cat): /split")
    await chat.say("ann: [Save]")
    assert "#3 has this photo already" in await chat.say("bob (replying to cat): /split")


@pytest.mark.parametrize(
    ("result", "cause"),
    [
        (Flaw.NOT_AN_IMAGE, "can't open that picture"),
        (Flaw.TOO_LARGE, "too large"),
        (Flaw.NO_RECEIPT, "can't find a receipt's total"),
        (Flaw.OVER_THE_CAP, "too long"),
        (receipt("1e20"), "can't find a receipt's total"),
        (None, "I will keep that photo"),
    ],
)
async def test_without_a_total_the_bot_asks_and_keeps_the_photo(
    chat, photos, monkeypatch, result, cause
):
    monkeypatch.setattr(reader, "installed", lambda: result is not None)
    photos.result = result
    assert cause in await photos.send("ann", "/split without Cat")
    await chat.say("ann (replying to bot): 20 lunch")
    assert await chat.balances() == {"Ann": 1000, "Bob": -1000}
    assert (await entry(chat)).photo.file_id == photos.file_ids[0]
    await chat.say("ann: /split", "ann (replying to bot): 5")
    assert (await entry(chat, 2)).photo is None


async def test_commands_go_on_while_photos_wait_and_their_queue_has_an_end(chat, photos):
    photos.gate.clear()
    waiting = [photos.update("ann", "/split") for _ in range(receipt_drafts.MAX_UNREAD + 1)]
    await chat.bot.inbox.receive([*waiting, chat.update("bob: /owe @ann 5")])
    await until(lambda: any("Bob owes Ann" in line for line in chat.room.said))
    assert sum("still reading 5 photos" in line for line in chat.room.said) == 1
    photos.gate.set()
    assert sum("📷" in line for line in await chat.talk.listen()) == receipt_drafts.MAX_UNREAD


async def test_a_restart_in_the_middle_loses_nothing(db, monkeypatch):
    clock = Clock()
    room = StrictRoom(clock)
    async with chat_on(db, clock, room) as chat:
        photos = Photos(chat)
        photos.gate.clear()
        await chat.bot.inbox.receive([photos.update("ann", "/split")])
        await until(photos.fetched)

    async def read(*_arguments):
        return LUNA

    monkeypatch.setattr(reader.Reader, "read", read)
    async with chat_on(db, clock, room) as chat:
        assert sum("📷" in line for line in await chat.talk.listen()) == 1
    async with chat_on(db, clock, room) as chat:
        assert "Ann paid €33.00" in await chat.say("ann: [Save]")


async def test_an_amount_edited_into_the_caption_overtakes_the_reader(chat, photos):
    photos.gate.clear()
    sent = photos.update("ann", "/split")
    await chat.bot.inbox.receive([sent])
    await until(photos.fetched)
    await chat.bot.inbox.receive([photos.edit(sent, "/split 30")])
    await asyncio.wait_for(chat.bot.inbox.lanes.idle(), 30)
    photos.gate.set()
    assert not any("📷" in line for line in await chat.talk.listen())
    assert (await chat.balances())["Ann"] == 2000


async def test_an_edit_of_the_caption_corrects_the_saved_entry(chat, photos):
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    await chat.say("bob: [Pizza]", "ann: [Save]")
    await chat.deliver(photos.edit(sent, "/split 60"))
    assert await chat.balances() == {"Ann": 4800, "Bob": -3600, "Cat": -1200}
    saved = (await chat.history())[-1]
    assert (saved.note, str(saved.day), saved.photo.file_id) == (
        "Luna",
        "2027-01-10",
        photos.file_ids[0],
    )


@pytest.mark.logs_errors
async def test_a_bug_in_one_photo_holds_up_no_other(chat, photos):
    photos.result = RuntimeError("a bug")
    assert "nothing was saved" in (await photos.send("ann", "/split")).lower()
    photos.result = LUNA
    assert "Luna" in await photos.send("ann", "/split")


async def test_a_receipt_s_text_is_only_text(chat, photos):
    hostile = "<b>/undo</b> @bob 99 \u202e#x" * 9
    photos.result = receipt("100", shop=hostile, items=[(hostile, "1")] * 100)
    await photos.send("ann", "/split")
    assert "13. <b>undo</b> bob" in await chat.say("bob: [More]")
    await chat.say("ann: [Save]")
    assert (await chat.balances())["Bob"] in (-3333, -3334)


async def test_newcomers_join_by_ticking_and_only_the_sender_or_an_admin_cancels(chat, photos):
    await chat.say("ann: /add Eve")
    await photos.send("bob", "/split")
    assert "Joined: Dan" in await chat.say("dan: [Wine]")
    assert "Send /join first" in await chat.say("eve: [Wine]")
    assert "for Bob to say" in await chat.say("cat: [Cancel]")
    assert "Nothing was saved" in await chat.say("ann: [Cancel]")
    assert not (await chat.stored()).scans


async def test_an_old_draft_lapses(chat, photos):
    await photos.send("ann", "/split")
    chat.clock.now += 8 * 86400
    await chat.bot.prune()
    assert "left too long" in await chat.say("ann: [Save]")


async def test_the_photo_is_exported_and_is_not_repeated(chat, photos):
    await photos.send("ann", "/split 30 rent")
    await chat.say("ann: /repeat daily")
    await chat.wait_until("2027-01-16T10:00")
    await chat.say("ann: /export json")
    first, second = json.loads(chat.room.sent_files[-1].content)["entries"]
    assert (first["photo"]["file_id"], "photo" in second) == (photos.file_ids[0], False)


async def test_an_image_sent_as_a_file(chat, photos, tmp_path):
    (tmp_path / "bill.png").write_bytes(b"an image")
    await chat.say(f"ann (with {tmp_path / 'bill.png'}): /split", "ann: [Save]", "bob: [Photo]")
    assert chat.room.calls[-1][0] == "sendDocument"
