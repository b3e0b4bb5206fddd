"""What is typed beside a photo, in answer to its prompt, or in reply to its draft."""

import pytest
from telegram.error import NetworkError

from bot.conversation.receipt import Flaw
from core.money import Money
from tests.doubles.photos import LUNA, receipt

PUB = receipt("400", currency="CZK", items=[("Pivo", "100"), ("Guláš", "300")])


def ours(chat):
    """The bot's drafts and prompts, oldest first."""
    return [each for each in chat.room.messages if "📷" in each.get("text", "")]


async def reply(chat, name, text, to=-1):
    return await chat.deliver(chat.message(name, text, reply_to_message=ours(chat)[to]))


@pytest.mark.parametrize(
    ("caption", "total"),
    [
        ("3 ways", "€33.00"),
        ("for 3", "€33.00"),
        ("dinner for 3 people", "€33.00"),
        ("@bob+6", "€33.00"),
        ("+5 tip", "€38.00"),
        ("plus 5 tip", "€38.00"),
        ("+10% tip", "€36.30"),
        ("in CZK", "CZK\xa033.00"),
    ],
)
async def test_a_caption_without_a_total_leaves_it_to_the_photo(chat, photos, caption, total):
    assert f"[Save {total}]" in await photos.send("ann", f"/split {caption}")
    assert not await chat.history()


@pytest.mark.parametrize("line", ["3 ways", "pizza for 2 people", "hotel 2 nights", "@bob+6"])
async def test_without_a_photo_a_count_is_no_amount_either(chat, photos, line):
    assert "Nothing was saved" in await chat.say(f"ann: /split {line}")


@pytest.mark.parametrize(
    "typed", ["36", "36 eur", "€ 36", "total 36", "+3 tip", "/split 36 euros", "/edit 36"]
)
async def test_a_typed_total_keeps_the_ticks_and_goes_in_proportion(chat, photos, typed):
    await photos.send("ann", "/split Bob paid")
    await chat.say("ann: [Pizza]", "cat: [Salad]", "cat: [Wine]")
    assert "Service +€3.00, difference +€3.00" in await reply(chat, "ann", typed)
    await chat.say("ann: [Save €36.00]")
    assert await chat.balances() == {"Ann": -1440, "Bob": 3600, "Cat": -2160}


async def test_a_reply_to_a_draft_changes_what_it_names(chat, photos):
    await photos.send("ann", "/split")
    await chat.say("bob: [Pizza]")
    assert await reply(chat, "bob", "I had the pizza and 2 beers") == ""
    assert "for Ann to say" in await reply(chat, "bob", "/split 5")
    assert "leave nothing" in await reply(chat, "ann", "/split 40 less")
    assert "1. Pizza €12.00: Bob" in await reply(chat, "ann", "/split")
    await reply(chat, "ann", "/split Cat paid")
    await reply(chat, "ann", "/split without Bob")
    await reply(chat, "ann", "/split yesterday")
    await chat.say("ann: [Save]")
    (saved,) = await chat.history()
    assert (saved.note, str(saved.day)) == ("Luna", "2027-01-14")
    assert await chat.balances() == {"Ann": -990, "Bob": -1320, "Cat": 2310}


async def test_another_entry_leaves_a_draft_alone(chat, photos):
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    assert "refund of €5.00" in await reply(chat, "ann", "/refund 5")
    tip = chat.message("bob", "/split 6 taxi", reply_to_message=sent["message"])
    assert "#2 Bob paid €6.00" in await chat.deliver(tip)
    assert "#3 Ann paid €33.00" in await chat.say("ann: [Save]")


async def test_an_edited_caption_keeps_the_ticks_before_and_after_saving(chat, photos):
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    await chat.say("bob: [Pizza]")
    assert "Pizza €12.00: Bob" in await chat.deliver(photos.edit(sent, "/split dinner"))
    await chat.say("ann: [Save]")
    await chat.deliver(photos.edit(sent, "/split dinner, Cat paid"))
    assert await chat.balances() == {"Ann": -660, "Bob": -1980, "Cat": 2640}
    assert len(photos.fetched()) == 1


async def test_an_amount_edited_into_a_caption_is_in_the_receipt_s_currency(chat, photos):
    photos.result = receipt("400", currency="CZK")
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    await chat.say("ann: [Save]")
    await chat.deliver(photos.edit(sent, "/split 450"))
    assert (await chat.balances("CZK"))["Ann"] == 30000


@pytest.mark.parametrize(
    ("printed", "caption", "assumed"),
    [(None, "/split", True), ("EUR", "/split", False), (None, "/split in EUR", False)],
)
async def test_a_currency_that_nobody_named_is_assumed(chat, photos, printed, caption, assumed):
    photos.result = receipt("30", currency=printed)
    await photos.send("ann", caption)
    await chat.say("ann: [Save]")
    assert (await chat.history())[0].assumed_currency is assumed


async def test_each_answer_goes_with_its_own_photo_and_so_does_its_edit(chat, photos):
    photos.result = Flaw.NO_RECEIPT
    await chat.deliver(
        photos.update("ann", "/split taxi with Bob"), photos.update("ann", "/split wine with Cat")
    )
    await reply(chat, "ann", "100", to=0)
    await reply(chat, "ann", "10", to=1)
    await chat.deliver(chat.edit("100", "80"))
    assert await chat.balances() == {"Ann": 4500, "Bob": -4000, "Cat": -500}
    assert [each.photo.file_id for each in (await chat.history())[:2]] == photos.file_ids


async def test_a_second_bill_for_one_photo_takes_a_tap(chat, photos):
    photos.result = Flaw.NO_RECEIPT
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    await reply(chat, "ann", "30")
    assert "#1 has this photo already" in await chat.deliver(photos.edit(sent, "/split 33"))
    await chat.say("ann: [Cancel]")
    await reply(chat, "ann", "6")
    await chat.say("ann: [Save this one too]")
    assert (await chat.balances())["Ann"] == 2400


async def test_a_better_photo_answers_the_prompt(chat, photos):
    photos.result = Flaw.NO_RECEIPT
    await photos.send("ann", "/split without Cat")
    photos.result, better = LUNA, photos.update("ann", None)
    better["message"]["reply_to_message"] = ours(chat)[-1]
    assert "€16.50 each: Ann, Bob" in await chat.deliver(better)


async def test_a_prompt_lapses(chat, photos):
    photos.result = Flaw.NO_RECEIPT
    await photos.send("ann", "/split without Cat")
    chat.clock.now += 31 * 86400
    await chat.bot.prune()
    assert "left too long" in await reply(chat, "ann", "30")


@pytest.mark.parametrize(("faults", "said"), [(2, "Luna"), (3, "can't get that picture")])
async def test_a_download_is_tried_three_times(chat, photos, monkeypatch, faults, said):
    answer, left = chat.room.answer, [NetworkError("gone")] * faults

    def flaky(method, *rest):
        if method == "getFile" and left:
            raise left.pop()
        return answer(method, *rest)

    monkeypatch.setattr(chat.room, "answer", flaky)
    assert said in await photos.send("ann", "/split")
    assert "Luna" in await reply(chat, "ann", "/split")


async def test_a_leaver_s_tick_is_asked_about_and_does_not_bring_them_back(chat, photos):
    await chat.say("cat: /leave")
    await photos.send("ann", "/split")
    await chat.say("cat: [Pizza]")
    assert "Cat, who left" in await chat.say("ann: [Save]")
    await chat.say("ann: [Confirm]", "ann: /split 90 rent")
    assert (await chat.balances())["Bob"] == -990 - 4500


async def test_a_caption_that_cannot_be_saved_gives_no_draft(chat, photos):
    assert "the limit is 200" in await photos.send("ann", "/split " + "lovely " * 32)
    assert "more than €33.00" in await photos.send("ann", "/split @bob=200% @cat")


async def test_a_receipt_mentions_nobody_and_a_pdf_is_named(chat, photos, tmp_path):
    photos.result = receipt("5", shop="https://a.test @bob #x /settle", items=[("/join 1/2", "5")])
    said = await photos.send("ann", "/split")
    assert "a.test bob x settle" in said and "1. join 1/2" in said
    (tmp_path / "bill.pdf").write_bytes(b"%PDF")
    assert "only from a photo" in await chat.say(f"ann (with {tmp_path / 'bill.pdf'}): /split")


@pytest.mark.parametrize("is_saved", [False, True])
async def test_a_tip_in_a_caption_is_added_once_and_goes_with_its_words(chat, photos, is_saved):
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    await chat.say("bob: [Pizza]", *["ann: [Save]"] * is_saved)
    for caption, total in [
        ("+5 tip", "€38.00"),
        ("dinner +5 tip", "€38.00"),
        ("dinner +10% tip", "€36.30"),
        ("dinner for 3", "€33.00"),
    ]:
        assert f"paid {total}" in await chat.deliver(photos.edit(sent, f"/split {caption}"))
    await chat.say("ann: /balance" if is_saved else "ann: [Save]")
    assert await chat.balances() == {"Ann": 2640, "Bob": -1980, "Cat": -660}


@pytest.mark.parametrize("is_saved", [False, True])
async def test_an_edited_caption_leaves_what_replies_have_changed(chat, photos, is_saved):
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    for text in ("/edit Bob paid", "/edit without Cat", "36"):
        await reply(chat, "ann", text)
    await chat.say("ann: [Save]" if is_saved else "ann: /balance")
    await chat.deliver(photos.edit(sent, "/split dinner"))
    await chat.say("ann: /balance" if is_saved else "ann: [Save]")
    assert await chat.balances() == {"Ann": -1800, "Bob": 1800}
    assert (await chat.history())[-1].note == "dinner"


async def test_a_tip_edited_in_goes_on_the_total_that_was_chosen(chat, photos):
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    await chat.say("ann: [Total €30.00]", "ann: [Save]")
    assert "paid €30.00" in await chat.deliver(photos.edit(sent, "/split dinner"))
    assert "paid €36.00" in await chat.deliver(photos.edit(sent, "/split dinner +6 tip"))


async def test_an_unread_photo_has_no_total_to_fall_back_on(chat, photos):
    sent = photos.update("ann", "/split 60")
    await chat.deliver(sent)
    assert "stays as it was" in await chat.deliver(photos.edit(sent, "/split +5 tip"))


async def test_a_question_about_an_edited_caption_leads_back_to_the_draft(chat, photos):
    sent = photos.update("ann", "/split")
    await chat.deliver(sent)
    await chat.say("bob: [Pizza]")
    await chat.deliver(photos.edit(sent, "/split dinner for 4 people"))
    assert "Pizza €12.00: Bob" in await chat.say("ann: [Ann paid €33.00]")
    assert not await chat.history()


@pytest.mark.parametrize("caption", ["45 delivery", "45 tip included", "45 for 3"])
async def test_a_caption_s_only_sum_is_the_total(chat, photos, caption):
    assert "#1 Ann paid €45.00" in await photos.send("ann", f"/split {caption}")


@pytest.mark.parametrize("code", ["EUR", "USD"])
async def test_a_card_s_charge_keeps_the_ticks_and_the_printed_total(chat, photos, code):
    photos.result = PUB
    await photos.send("ann", "/split")
    await chat.say("bob: [Pivo]", "cat: [Guláš]")
    await reply(chat, "ann", f"15 {code}")
    assert "Pivo CZK\xa0100.00: Bob" in await chat.say("ann: [Total CZK]")
    assert "(CZK\xa0400.00)" in await reply(chat, "ann", f"16 {code}")
    await reply(chat, "ann", "/edit yesterday")
    await chat.say("ann: [Save]")
    assert await chat.balances(code) == {"Ann": 1600, "Bob": -400, "Cat": -1200}
    assert (await chat.history())[0].original == Money(40000, "CZK")


async def test_a_tip_in_another_currency_is_refused(chat, photos):
    photos.result = PUB
    assert "in the bill's currency" in await photos.send("ann", "/split +2 EUR tip")
    await photos.send("ann", "/split")
    assert "in the bill's currency" in await reply(chat, "ann", "+2 EUR tip")


@pytest.mark.parametrize(
    ("typed", "code", "bob"), [("440", "CZK", -11000), ("16 EUR", "EUR", -400)]
)
async def test_a_total_edited_into_a_draft_s_caption_keeps_it_open(chat, photos, typed, code, bob):
    photos.result, sent = PUB, photos.update("ann", "/split")
    await chat.deliver(sent)
    await chat.say("bob: [Pivo]", "cat: [Guláš]")
    await chat.deliver(photos.edit(sent, f"/split {typed}"))
    assert not await chat.history()
    await chat.say("ann: [Save]")
    assert (await chat.balances(code))["Bob"] == bob


@pytest.mark.parametrize("is_saved", [False, True])
@pytest.mark.parametrize(("typed", "total"), [("500", "CZK\xa0550.00"), ("16 EUR", "€17.60")])
async def test_a_tip_goes_on_a_corrected_total(chat, photos, is_saved, typed, total):
    photos.result, sent = PUB, photos.update("ann", "/split")
    await chat.deliver(sent)
    await reply(chat, "ann", typed)
    await chat.say("ann: [Save]" if is_saved else "ann: /balance")
    for caption in ("+10% tip", "pub +10% tip"):
        assert f"paid {total}" in await chat.deliver(photos.edit(sent, f"/split {caption}"))


@pytest.mark.parametrize("is_saved", [False, True])
async def test_words_taken_out_of_a_caption_give_way_to_the_receipt(chat, photos, is_saved):
    sent = photos.update("ann", "/split pub yesterday")
    await chat.deliver(sent)
    await chat.say("ann: [Save]" if is_saved else "ann: /balance")
    await chat.deliver(photos.edit(sent, "/split"))
    await chat.say("ann: /balance" if is_saved else "ann: [Save]")
    saved = (await chat.history())[-1]
    assert (saved.note, str(saved.day)) == ("Luna", "2027-01-10")


async def test_a_charge_beside_someone_s_own_sum_takes_a_tap(chat, photos):
    photos.result = PUB
    await photos.send("ann", "/split @bob+12")
    assert "not sure" in await reply(chat, "ann", "16 EUR")
