"""Every screen is accessible, and fits the narrowest phone."""

import pytest
from axe_playwright_python.async_playwright import Axe

from tests.web.screenshots import tour

LONG = "Maximiliane-Wilhelmine_Donaudampfschifffahrtskapitänswitwe"
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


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
    faults = []
    async for screen in tour(window):
        if await window.app.evaluate(OVERFLOW):
            faults.append((screen, "scrolls sideways"))
        found = (await Axe().run(window.app)).response["violations"]
        faults += [
            (screen, each["id"], each["nodes"][0]["html"], each["nodes"][0]["failureSummary"])
            for each in found
            if each["impact"] in ("serious", "critical")
        ]
    assert not faults
