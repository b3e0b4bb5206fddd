"""Every screen is accessible, and fits the narrowest phone."""

import pytest

from tests.doubles.browser import faults_of
from tests.web.screenshots import tour

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]

LONG = "Maximiliane-Wilhelmine_Donaudampfschifffahrtskapitänswitwe"
SPOIL = "document.querySelector('h1').style.cssText = 'min-width: 400px; opacity: 0.1'"


@pytest.mark.parametrize(
    ("language", "theme", "framed"),
    [("en", "light", True), ("de", "dark", False), ("ru", "light", False)],
)
async def test_every_screen(trip, language, theme, framed):
    await trip.say(2, "/payme DE89 3704 0044 0532 0130 00 Max Example", first_name=LONG)
    await trip.say(2, f"/split 1234567.89 {LONG} #{LONG[-30:]}", first_name=LONG)
    await trip.say(3, "/split dinner\npizza 20 @user1\nwine 12\ntip 10%")
    await trip.say(3, "/owe @user1 5000 JPY")
    await trip.say(1, "/add Бабушка")
    await trip.say(1, f"/language {language}")
    window = await trip.open(1, theme=theme, framed=framed, width=320)
    faults = {screen: await faults_of(window.app) async for screen in tour(window)}
    assert not any(faults.values()), faults
    await window.app.evaluate(SPOIL)
    assert len(await faults_of(window.app)) == 2, "both checks must be able to fail"
