"""A link or a code pays the right person the right amount, or is not offered."""

import io

import pytest
import zxingcpp
from PIL import Image

GERMAN = "DE89370400440532013000"
BRITISH, SWISS = "GB82WEST12345698765432", "CH9300762011623852957"
SWISS_POST = "CH7009000000300000001"


async def ways_to_pay(chat, details, debt="12.30"):
    """Each button beside Ann's payment to Bob, with what it opens or copies."""
    await chat.say(f"bob: /payme {details}", f"ann: /owe @bob {debt}", "ann: /settle")
    _paid, *buttons = chat.room.messages[-1]["reply_markup"]["inline_keyboard"][0]
    return {
        each["text"]: each.get("url") or each.get("copy_text", {}).get("text") for each in buttons
    }


async def scanned(chat):
    """The BIC, the holder, the IBAN and the amount of the payment code."""
    await chat.say("ann: /settle", "ann: [QR code]")
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(chat.room.sent_files[-1].content)))
    return code.text.split("\n")[4:8]


@pytest.mark.parametrize(
    "link",
    [
        "https://venmo.com/code?user_id=1234567890",
        "https://venmo.com/u/bob?txn=pay&recipients=eve",
        "https://www.paypal.com/qrcodes/p2pqrc/ABC123",
        "https://paypal.me/bob/25USD",
        "https://revolut.me/r/AbC123",
        "https://paypal.me.example.com/bob",
        "https://wise.com/pay/me/bob",
    ],
)
async def test_a_link_that_is_not_fully_understood_is_kept_whole_and_opens(chat, link):
    assert list((await ways_to_pay(chat, link)).values()) == [link, "12.30"]


@pytest.mark.parametrize(
    "details",
    [
        "Revolut 07700900123",
        "revolut +447700900123",
        "Revolut 07700 900123",
        "PayPal bob@example.com",
        "paypal only",
        "Venmo or cash",
        "venmo 555-123-4567",
        "paypal paypal.me",
    ],
)
async def test_what_is_no_handle_becomes_no_link(chat, details):
    assert await ways_to_pay(chat, details) == {"Copy details": details}


@pytest.mark.parametrize(
    ("details", "link"),
    [
        ("venmo @Bob-Smith-1", "https://venmo.com/u/Bob-Smith-1"),
        ("https://account.venmo.com/u/bob1", "https://venmo.com/u/bob1"),
        ("Revolut: revolut.me/bob1", "https://revolut.me/bob1"),
        ("paypal.me/bob1?country.x=DE&locale.x=de_DE", "https://paypal.me/bob1/12.30EUR"),
        ("https://www.paypal.com/paypalme/bob1/", "https://paypal.me/bob1/12.30EUR"),
    ],
)
async def test_a_handle_becomes_its_link(chat, details, link):
    assert next(iter((await ways_to_pay(chat, details)).values())) == link


@pytest.mark.parametrize(
    ("debt", "ending"),
    [
        ("500 UAH", ""),
        ("500 INR", ""),
        ("500.50 HUF", ""),
        ("500 HUF", "/500HUF"),
        ("500 JPY", "/500JPY"),
        ("500 USD", "/500.00USD"),
    ],
)
async def test_a_paypal_link_holds_only_an_amount_that_paypal_takes(chat, debt, ending):
    ways = await ways_to_pay(chat, "paypal.me/bob1", debt)
    assert ways["PayPal"] == f"https://paypal.me/bob1{ending}"
    assert ("Copy amount" in ways) == (not ending)


@pytest.mark.parametrize(
    ("iban", "debt"),
    [
        ("UA213223130000026007233566001", "5"),
        ("TR330006100519786457841326", "5"),
        (GERMAN, "5 USD"),
    ],
)
async def test_there_is_no_code_outside_sepa_or_the_euro(chat, iban, debt):
    assert await ways_to_pay(chat, f"{iban} Robert Roe", debt) == {"Copy IBAN": iban}


@pytest.mark.parametrize(
    ("iban", "rest", "bic"),
    [
        (GERMAN, "Robert Roe", ""),
        (BRITISH, "Robert Roe NWBKGB2L", "NWBKGB2L"),
        (BRITISH, "BIC: NWBKGB2L, Robert Roe", "NWBKGB2L"),
        (SWISS, "Robert Roe, SWIFT UBSWCHZH80A", "UBSWCHZH80A"),
        (SWISS, "Robert Roe ubswchzh80a", "UBSWCHZH80A"),
        (SWISS, "Robert Roe bic ubswchzh", "UBSWCHZH"),
        (BRITISH, "Robert Roe WESTGBAB", "WESTGBAB"),
        (SWISS_POST, "Robert Roe", "POFICHBE"),
        (GERMAN, "Robert Roe COBADEFF", "COBADEFF"),
    ],
)
async def test_beyond_the_eea_a_code_holds_the_bic(chat, iban, rest, bic):
    await ways_to_pay(chat, f"{iban} {rest}")
    found, *others = await scanned(chat)
    assert found in (bic, f"{bic}XXX") and others == ["Robert Roe", iban, "EUR12.3"]


@pytest.mark.parametrize(
    ("iban", "holder"),
    [
        (GERMAN, "EVA HOFFMANN"),
        (GERMAN, "OLGA LEBEDEVA"),
        (GERMAN, "Tom Swift Anderson"),
        (SWISS_POST, "LUC BLANCHET"),
    ],
)
async def test_a_surname_is_no_bic(chat, iban, holder):
    await ways_to_pay(chat, f"{iban} {holder}")
    assert (await scanned(chat))[1] == holder


async def test_a_bic_that_is_needed_and_unknown_is_asked_for(chat):
    assert "need the BIC" in await chat.say(f"bob: /payme {BRITISH} Robert Roe")
    assert await ways_to_pay(chat, f"{BRITISH} Robert Roe") == {"Copy IBAN": BRITISH}


async def test_the_holder_is_asked_for_and_only_its_owner_answers(chat):
    assert "account holder" in await chat.say(f"bob: /payme {GERMAN}")
    assert await ways_to_pay(chat, GERMAN) == {"Copy IBAN": GERMAN}
    assert "only their own" in await chat.say("ann: [It is Bob]")
    await chat.say("bob: [It is Bob]")
    assert await scanned(chat) == ["", "Bob", GERMAN, "EUR12.3"]
