"""Ticking a receipt in the app."""

import pytest

from bot.conversation.places import Place
from tests.doubles.photos import Photos, receipt


@pytest.fixture
async def path(app):
    app.photos = Photos(app.chat)
    await app.photos.send("bob", "/split")
    (scan_id,) = (group := await app.chat.stored()).scans
    assert Place.named(Place(group.id, f"r{scan_id}").parameter).path.endswith(
        f"receipts/{scan_id}"
    )
    return f"receipts/{scan_id}"


async def test_ticks_from_the_app_and_the_chat_meet(app, path):
    assert path in (await app.get("cat")).html
    assert (await app.post("cat", f"{path}/tick", {"item": 0, "in": 3})).status == 200
    assert (await app.post("cat", f"{path}/tick", {"item": 1, "in": 1})).status == 422
    assert (await app.post("bob", f"{path}/tick", {"item": 1, "in": 1})).status == 200
    stale = (await app.get("bob", path)).forms("save")[0]
    await app.chat.say("bob: [Wine]")
    assert (await app.post("bob", f"{path}/save", stale)).status == 422
    fresh = (await app.get("bob", path)).forms("save")[0]
    assert (await app.post("ann", f"{path}/save", fresh)).status == 422
    assert (await app.post("bob", f"{path}/save", fresh)).status == 200
    assert await app.chat.balances() == {"Ann": -990, "Bob": 2310, "Cat": -1320}
    assert "Bob paid €33.00" in "".join(await app.chat.talk.listen())
    assert "data:image/jpeg;base64" in (await app.get("cat", "entries/1/photo")).html
    await app.submit("bob", "entries/1/edit", "entries", {"tip": "6"})
    assert (await app.chat.history())[-1].photo


async def test_choosing_joining_and_cancelling(app, path):
    await app.post("dan", f"{path}/tick", {"item": 2, "in": "me"})
    assert "Dan €" in (await app.get("bob", path)).text
    await app.submit("bob", path, f"{path}/choose")
    assert "Save €30.00" in (await app.get("bob", path)).text
    assert (await app.post("cat", f"{path}/cancel")).status == 422
    assert (await app.post("bob", f"{path}/cancel")).status == 200
    assert "cancelled" in (await app.get("bob", path)).text


async def test_a_receipt_s_text_stays_text(app):
    photos = Photos(app.chat)
    photos.result = receipt("1", shop="<img src=x>", items=[("<img src=x>", "1")])
    await photos.send("bob", "/split")
    (scan_id,) = (await app.chat.stored()).scans
    for screen in ("", f"receipts/{scan_id}"):
        page = await app.get("ann", screen)
        assert ("<img" in page.html, "<img" in page.text) == (False, True)
