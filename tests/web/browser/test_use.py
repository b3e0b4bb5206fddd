"""Each screen's job, as a person would do it."""

import pytest
from playwright.async_api import expect

from tests.doubles import receipts
from tests.doubles.browser import faults_of
from tests.doubles.server import until

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]
expect.set_options(timeout=30_000)
both_ways = pytest.mark.parametrize("framed", [False, True], ids=["phone", "frame"])


async def tap(app, name, role="link"):
    await app.get_by_role(role, name=name).first.click()


async def shows(app, text):
    await expect(app.locator("#screen")).to_contain_text(text)


@both_ways
async def test_an_even_bill_takes_two_taps_and_typing(deployed_trip, framed):
    trip = deployed_trip
    window = await trip.open(1, framed=framed)
    app = window.app
    await tap(app, "Add expense")
    await expect(app.get_by_label("Amount", exact=True)).to_be_focused()
    await window.page.keyboard.type("15,38")
    await app.get_by_label("What for").fill("Taxi")
    await shows(app, "€5.12–€5.13 each")
    assert (await window.events("setup_main_button"))[-1]["text"] == "Save"
    assert (await window.events("setup_swipe_behavior"))[-1] == {"allow_vertical_swipe": False}
    await window.receive("main_button_pressed")
    await window.receive("main_button_pressed")
    await shows(app, "You are owed €10.25")
    assert await trip.balances() == {1: 1025, 2: -513, 3: -512}
    await until(lambda: "€15.38: Taxi" in trip.telegram.texts()[-1])

    await tap(app, "Taxi")
    await shows(app, "Who shares")
    await window.receive("back_button_pressed")
    await shows(app, "You are owed")
    await window.receive("theme_changed", {"theme_params": {"bg_color": "#111111"}})
    await expect(app.locator("html")).to_have_attribute("data-theme", "dark")
    assert await window.page.context.cookies() == []


@both_ways
async def test_what_was_typed_outlasts_an_error_a_reload_and_a_lost_answer(trip, framed):
    window = await trip.open(1, "add", framed=framed)
    app = window.app
    await app.get_by_label("What for").fill("Dinner")
    await app.get_by_text("I paid, everyone shares").click()
    await app.get_by_label("Items").check()
    for row, (name, price) in enumerate([("Pizza", "20"), ("Wine", "3O")]):
        await app.get_by_label("Item", exact=True).nth(row).fill(name)
        await app.get_by_label("Price").nth(row).fill(price)
    await app.locator("[data-row]").first.get_by_label("User2").check()
    await app.get_by_label("What for").press("Enter")
    await expect(app.get_by_role("alert")).to_contain_text('"3O"')

    await window.reload()
    await expect(app.get_by_label("What for")).to_have_value("Dinner")
    await app.get_by_label("Price").nth(1).fill("30")
    await expect(app.locator("#share2")).to_have_text("€30.00")

    async def lose_the_answer(route):
        await route.fetch()
        await route.abort()

    await window.page.route("**/entries", lose_the_answer, times=1)
    await tap(app, "Save", "button")
    await expect(app.get_by_role("alert")).to_contain_text("No connection")
    await window.reload()
    await tap(app, "Save", "button")
    await shows(app, "You are owed €40.00")
    assert await trip.balances() == {1: 4000, 2: -3000, 3: -1000}
    await tap(app, "Add expense")
    await expect(app.get_by_label("What for")).to_have_value("")


@both_ways
async def test_finding_correcting_and_undoing(trip, framed):
    await trip.say(1, "/split 30 taxi")
    await trip.say(2, "/split 9 café")
    app = (await trip.open(1, framed=framed)).app
    await tap(app, "History")
    await app.get_by_role("searchbox").press_sequentially("tax")
    await expect(app.locator("#results li")).to_have_count(1)
    await expect(app.get_by_role("searchbox")).to_be_focused()
    await tap(app, "taxi")
    await tap(app, "Edit")
    await app.get_by_label("Amount", exact=True).fill("60")
    await trip.say(1, "/edit 1 33")
    await app.get_by_label("Amount", exact=True).press("Enter")
    await expect(app.get_by_role("alert")).to_contain_text("€33.00")
    await tap(app, "Edit the new version")
    await expect(app.get_by_label("Amount", exact=True)).to_have_value("33.00")
    await app.get_by_label("Amount", exact=True).fill("60")
    await tap(app, "Save", "button")
    await shows(app, "Earlier versions")
    assert (await trip.balances())[1] == 3700
    await tap(app, "Undo", "button")
    await shows(app, "This entry is undone.")
    assert (await trip.balances())[1] == -300


@both_ways
async def test_settling_leaving_people_and_settings(trip, framed):
    await trip.say(1, "/split 31 #food")
    app = (await trip.open(2, "settle", framed=framed)).app
    await tap(app, "Round to 1")
    await expect(app.get_by_role("link", name="Round to 1")).to_have_attribute(
        "aria-current", "true"
    )
    await tap(app, "Paid", "button")
    await expect(app.get_by_role("status")).to_contain_text("User2")
    assert abs((await trip.balances())[2]) < 100
    await tap(app, "Charts")
    await shows(app, "#food€31.00")
    await tap(app, "People")
    await app.get_by_label("A guest").fill("Gran")
    await tap(app, "Add", "button")
    await app.locator("summary", has_text="User2").click()
    await tap(app, "Leave the group")
    await shows(app, "These payments become due")
    await tap(app, "Confirm", "button")
    await shows(app, "A due payment")
    await tap(app, "Home")
    await tap(app, "Join", "button")
    await expect(app.get_by_role("button", name="Join")).to_have_count(0)
    await tap(app, "Settings")
    await app.get_by_label("How to pay you").fill("paypal.me/user2")
    await app.get_by_label("How to pay you").press("Enter")
    await shows(app, "Change, or clear if empty")
    await app.get_by_label("Language").select_option("de")
    await app.get_by_role("button", name="Save").last.click()
    await shows(app, "Einstellungen")
    assert [each.name for each in (await trip.group()).present()][-1] == "Gran"


async def test_a_draft_holds_only_its_changes_shows_them_and_goes_with_back(trip):
    window = await trip.open(1, "add")
    app = window.app
    await app.get_by_label("Amount", exact=True).fill("12")
    await app.get_by_text("Currency, date and more").click()
    await app.get_by_label("Repeat").select_option("weekly")
    await trip.say(4, "/join")
    await window.reload()
    await expect(app.get_by_label("Repeat")).to_be_visible()
    await expect(app.get_by_label("Repeat")).to_have_value("weekly")
    await shows(app, "€3.00 each")
    await tap(app, "Back")
    await tap(app, "Add expense")
    await expect(app.get_by_label("Amount", exact=True)).to_have_value("")
    await expect(app.get_by_label("Repeat")).to_have_value("")


async def test_a_hostile_name_and_note_stay_text(trip):
    hostile = "<img src=x onerror=alert(1)>"
    await trip.say(2, "/split 3", first_name=hostile)
    window = await trip.open(1, "add")
    app, note = window.app, '"><script>alert(2)</script>{{7*7}}'
    await app.get_by_label("Amount", exact=True).fill("9")
    await app.get_by_label("What for").fill(note)
    await shows(app, "€3.00 each")
    await app.get_by_label("What for").press("Enter")
    await shows(app, "You are owed")
    await shows(app, note)
    await shows(app, hostile)
    await tap(app, "alert(2)")
    await tap(app, "Edit")
    await expect(app.get_by_label("What for")).to_have_value(note)
    assert await app.locator("body img, body script").count() == 0


async def test_an_outsider_is_told_why_not(trip):
    trip.telegram.chats.gone.add(9)
    app = (await trip.open(9)).app
    await expect(app.get_by_role("alert")).to_contain_text("Only those who are in a group's chat")


async def test_ticking_a_receipt_and_seeing_its_photo(trip):
    await trip.photograph(1, receipts.drawn(receipts.LUNA))
    own, other = (await trip.open(1)).app, (await trip.open(2, framed=True)).app
    await tap(other, "Trattoria Luna")
    tick = other.get_by_role("group", name="Pizza").get_by_role("button", name="User2")
    for pressed in ("true", "false", "true"):
        await tick.click()
        await expect(tick).to_have_attribute("aria-pressed", pressed)
    await tap(own, "Trattoria Luna")
    await shows(own, "Not ticked, and so shared by User1, User2, User3: Salad")
    assert not await faults_of(own)
    await tap(own, "Save €23.10", "button")
    await shows(own, "You are owed €19.80")
    await tap(own, "Trattoria Luna")
    await tap(own, "Photo")
    await expect(own.get_by_alt_text("Photo")).not_to_have_js_property("naturalWidth", 0)


async def test_in_a_large_group_an_item_shows_the_other_people_when_asked(trip):
    guests = [f"Guest{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"]
    await trip.say(1, "/add " + ", ".join(guests))
    await trip.say(1, "/split dinner\nsoup 10 @user2\nsteak 30 @user3")
    window = await trip.open(1, "1")
    app = window.app
    await tap(app, "Edit")
    await app.locator("summary").first.click()
    soup = app.locator("[data-row]").first
    await expect(soup.get_by_role("checkbox")).to_have_count(1)
    await tap(soup, "Choose people", "button")
    await soup.get_by_label("Guestz").check()
    await shows(app, "Guestz €5.00")
    await window.receive("main_button_pressed")
    await until(lambda: "Guestz €5.00" in trip.telegram.texts()[-1])
