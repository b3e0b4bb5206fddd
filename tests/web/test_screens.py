"""Every screen but the form."""

import pytest

from bot.basics.i18n import LANGUAGES
from bot.web import receipts
from bot.web.table import ROUTES

HOSTILE = "<img src=x>"
OF_PHOTOS = (receipts.shown, receipts.photo)


@pytest.mark.parametrize("language", LANGUAGES)
async def test_every_screen_renders_and_keeps_text_as_text(app, language):
    join = app.chat.update("eve: /join")
    join["message"]["from"]["first_name"] = HOSTILE
    await app.chat.deliver(join)
    await app.submit("ann", "add", "entries", {"amount": "40", "note": f"{HOSTILE} #food"})
    item = {"mode": "items", "item-0-name": HOSTILE, "item-0-price": "9", "tip": "10%"}
    await app.submit("bob", "add", "entries", item)
    await app.chat.say(
        "bob: /owe @cat 5 USD",
        "ann: /edit 1 44",
        "cat: /leave",
        f"ann: /language {language}",
    )
    for route in (each for each in ROUTES if each.method == "GET" and each.view not in OF_PHOTOS):
        for name, number in (("ann", 1), ("bob", 2), ("cat", 3), ("stranger", 2)):
            page = await app.get(name, route.path.format(number=number, member=4))
            is_admin_s = route.path.endswith("leave") and name != "ann"
            assert page.status == (422 if is_admin_s else 200), page.text
            assert page.status != 200 or f'lang="{language}"' in page.html
            assert HOSTILE not in page.html


async def test_every_kind_of_entry_opens(app):
    await app.chat.say(
        "ann: /split 30", "bob: /owe @cat 5 USD", "ann: /forgive @bob 1", "bob: /paid @ann 2",
        "ann: /convert USD 0.9", "ann: /undo 3", "cat: /leave",
    )  # fmt: skip
    size = (await app.chat.stored()).ledger.size
    assert size >= 7
    for number in range(1, size + 1):
        assert (await app.get("ann", f"entries/{number}")).status == 200
        for action in ("edit", "copy"):
            assert (await app.get("ann", f"entries/{number}/{action}")).status in (200, 422)


async def test_home_leads_with_my_position_and_next_payment(app):
    assert "You are square" in (await app.get("bob")).text
    await app.chat.say("ann: /split 30 taxi")
    assert "You owe €10.00 Next: pay Ann €10.00" in (await app.get("bob")).text
    assert "You are owed €20.00" in (await app.get("ann")).text
    await app.chat.say("bob: /leave")
    assert "You owe €10.00 Next: pay Ann €10.00" in (await app.get("bob")).text
    assert "Terminal −€10.00" in (await app.send("GET", "groups", app.launch("bob"))).text


@pytest.mark.parametrize(
    ("query", "notes"),
    [
        ("q=CAFE", {"Café"}),
        ("member=3", {"Café", "Rent"}),
        ("tag=%23food", {"Café"}),
        ("month=2026-12", {"Rent"}),
        ("q=taxi&member=3", set()),
        ("q=%40nobody", set()),
    ],
)
async def test_history_filters(app, query, notes):
    await app.chat.say(
        "ann: /split 9 Café #food", "ann: /owe @bob 4 Taxi", "cat: /split 90 Rent 2026-12-01"
    )
    text = (await app.get("ann", f"history?{query}")).text
    assert {note for note in ("Café", "Taxi", "Rent") if note in text} == notes


async def test_history_is_paged(app):
    await app.chat.say(*(f"ann: /split {n} bill{'abcdefghijkl'[n - 1]}" for n in range(1, 13)))
    first, second = [(await app.get("ann", f"history?page={n}")).text for n in (1, 2)]
    assert ("billl" in first, "billa" in first, "billa" in second) == (True, False, True)


async def test_paid_is_recorded_once_whoever_taps(app):
    await app.chat.say("ann: /split 30")
    bobs, anns = [(await app.get(n, "settle")).forms("settle/paid") for n in ("bob", "ann")]
    assert (await app.post("bob", "settle/paid", bobs[0])).status == 200
    same = next(each for each in anns if each["payer"] == "2")
    assert (await app.post("ann", "settle/paid", same)).status == 422
    assert await app.chat.balances() == {"Ann": 1000, "Cat": -1000}


async def test_a_round_plan_is_paid_and_called_even(app):
    await app.chat.say("ann: /split 31")
    for name in ("bob", "cat"):
        assert (await app.submit(name, "settle?step=500", "settle/paid")).status == 200
    assert await app.chat.balances() != {}
    assert (await app.submit("ann", "settle?step=500", "settle/even")).status == 200
    assert await app.chat.balances() == {}


async def test_the_payer_gets_the_payee_s_link_and_code(app):
    await app.chat.say("ann: /split 30")
    await app.submit("ann", "settings", "settings/payme", {"method": "paypal.me/ann"})
    assert "https://paypal.me/ann/10" in (await app.get("bob", "settle")).html
    iban = {"method": "DE89 3704 0044 0532 0130 00"}
    await app.submit("ann", "settings", "settings/payme", iban)
    assert "I need the account holder" in (await app.get("ann", "settings")).text
    await app.submit("ann", "settings", "settings/payme", {"method": f"{iban['method']} A. Smith"})
    assert "data:image/png" in (await app.get("bob", "settle")).html


async def test_leaving_shows_its_effect_first_and_keeps_to_it(app):
    await app.chat.say("ann: /split 30")
    page = await app.get("bob", "people/2/leave")
    assert "Bob → Ann €10.00" in page.text
    assert not (await app.chat.stored()).ledger.left
    await app.chat.say("ann: /split 3")
    assert (await app.post("bob", "people/2/remove", page.forms("remove")[0])).status == 422
    assert (await app.submit("bob", "people/2/leave", "people/2/remove")).status == 200
    assert (await app.submit("bob", "settle", "settle/paid")).status == 200
    assert (await app.chat.group()).ledger.net_of(2) == {}


async def test_guests_weights_and_couples(app):
    await app.post("ann", "people/add", {"name": "Gran"})
    await app.post("ann", "people/4/rename", {"name": "Granny"})
    await app.post("bob", "people/2/weight", {"weight": "2"})
    await app.post("cat", "people/3/weight", {"weight": "0"})
    await app.submit("ann", "add", "entries", {"amount": "40"})
    assert await app.chat.balances() == {"Ann": 3000, "Bob": -2000, "Granny": -1000}
    await app.post("ann", "people/2/together")
    await app.post("bob", "people/1/together")
    assert len((await app.chat.stored()).purse(1)) == 2
    await app.post("bob", "people/2/apart")
    assert len((await app.chat.stored()).purse(1)) == 1


async def test_claiming_a_guest_needs_a_second_tap(app):
    await app.chat.say("ann: /add Gran", "ann: /split 40")
    page = await app.post("dan", "people/4/claim")
    assert page.status == 409
    key = page.html.split('<button name="')[1].split('"')[0]
    await app.post("dan", "people/4/claim", {key: "yes"})
    assert (await app.chat.balances())["Dan"] == -1000


async def test_settings_change_only_what_was_touched(app):
    form = (await app.get("ann", "settings")).forms("settings/group")[0]
    await app.chat.say("ann: /currency USD")
    changes = {"language": "de", "zone": "Lisbon", "reminders": "weekly"}
    assert (await app.post("ann", "settings/group", form | changes)).status == 200
    group = await app.chat.stored()
    own = group.preferences
    assert (own.currency, own.language, own.zone) == ("USD", "de", "Europe/Lisbon")
    assert group.schedules
    assert (
        await app.submit("ann", "settings", "settings/group", {"zone": "Nowhere"})
    ).status == 422


async def test_charts(app):
    await app.chat.say("ann: /split 30 #food", "bob: /split 9 #travel 2026-12-01")
    assert "€39.00" in (await app.get("ann", "spending")).text
    assert "€39.00" not in (text := (await app.get("ann", "spending?period=2026")).text)
    assert "€9.00" in text
