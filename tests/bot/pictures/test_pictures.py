import io
import warnings
from decimal import Decimal

import pytest
import zxingcpp
from PIL import Image

from bot.conversation.search import Span
from bot.pictures import canvas, qr_codes
from bot.pictures.drawing import draw
from bot.storage.sums import Scope
from bot.wording import charts
from core import settle, spending
from tests.doubles.chat import verified

NAMES = ["Ann", "Александра Константинопольская", "李雷", "محمد", "a$b$ \\frac{", "Ω 😀", "प्रिया"]


def scanned(png):
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(png)))
    return code.bytes.decode()


async def test_an_independent_reader_decodes_the_payment_codes(chat):
    await chat.say(
        "bob: /payme DE89370400440532013000 Jörg Müller",
        "ann: /owe @bob 1234.50",
        "ann: /settle",
        "ann: [QR]",
    )
    assert scanned(chat.room.sent_files[-1].content).split("\n")[:8] == [
        "BCD", "002", "1", "SCT", "", "Jörg Müller", "DE89370400440532013000", "EUR1234.5",
    ]  # fmt: skip
    await chat.say("bob: /payme bob@okbank", "ann: /owe @bob 20 INR", "ann: /settle", "ann: [QR]")
    assert (
        scanned(chat.room.sent_files[-1].content)
        == "upi://pay?pa=bob@okbank&pn=Bob&am=20.00&cu=INR"
    )


@pytest.mark.parametrize("name", ["Eve\nDE00OTHER\nEUR999", "Eve\r\u2028x", "😀" * 70])
def test_a_name_cannot_move_the_fields_of_a_code(name):
    fields = scanned(qr_codes.epc(name, "DE89370400440532013000", Decimal(5))).splitlines()
    assert fields[6:8] == ["DE89370400440532013000", "EUR5"]


@pytest.mark.parametrize("size", [3, 12, 40])
async def test_charts_add_up_and_draw_in_any_script_without_a_missing_glyph(chat, size):
    names = [*NAMES, *(f"Guest {chr(65 + n % 26)}{n}" for n in range(40))][1:size]
    await chat.say("ann: /join", f"ann: /add {', '.join(names)}", "ann: /split 100 #food #other")
    await chat.say(
        "ann: /split 50 by 李雷 #Food",
        "ann: /lent 李雷 7",
        "ann: /paid 李雷 1",
        "ann: /refund 10 #bus",
    )
    loaded = await verified(chat.path)
    group, standing = loaded.group, [each.entry for each in loaded.history]
    totals = spending.spending(standing, group.ledger.owner)["EUR"]
    stats = charts.spending(group, totals, "EUR", Scope(Span()))
    assert {
        sum(bar.amount for bar in bars)
        for bars in (stats.paid, stats.spent, stats.over_time, stats.tags)
    } == {14700}
    assert (stats.tags[0].label, stats.tags[0].amount) == ("#food", 15000)
    debts = spending.pairwise_debts(standing, group.ledger.owner, "EUR")
    picture = charts.settling(group, debts, settle(group.ledger.balances("EUR")).transfers, "EUR")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        for chart in (stats, picture):
            width, height = Image.open(io.BytesIO(draw(chart))).size
            assert width == 900 and height < 10_000 - width  # Telegram's limit on a photo


def test_long_names_are_cut():
    assert canvas.drawable("Александра Константинопольская") == "Александра Конс…"
