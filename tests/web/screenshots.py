"""Pictures of the sample trip: `python -m tests.web.screenshots FOLDER [--all]`."""

import asyncio
import re
import sys
import tempfile
from pathlib import Path
from urllib.parse import parse_qs

from tests.doubles import browser
from tests.doubles.process import Command

IN_README = {("home", "light"), ("form", "light"), ("settle", "dark")}


async def tour(window):
    """Goes through every screen, and yields the name of each."""
    app = window.app

    async def tap(selector, then):
        await app.locator(selector).first.click()
        await app.locator(then).first.wait_for()

    await app.locator(".hero").wait_for()
    yield "home"
    await tap("a[href$=add]", "#amount")
    await app.fill("#amount", "86,40")
    await app.fill("#note", "Fado night")
    await app.locator("#verdict:not(:empty)").wait_for()
    yield "form"
    await tap("summary", "#payer")
    for mode in ("weights", "items"):
        await app.check(f"[value={mode}]")
        yield mode
    await tap("[data-back]", ".hero")
    await tap("nav a[href$=history]", "[type=search]")
    yield "history"
    await tap("#results li:nth-child(3) a", ".hero")
    yield "entry"
    await tap("[data-back]", "nav")
    await tap("nav a[href$=settle]", "a[href$=pay]")
    await app.locator("summary").first.click()
    yield "settle"
    for path, name in (("why", "why"), ("leave", "leaving"), ("pay", "payment")):
        await tap(f"a[href$={path}]", "[data-back]")
        yield name
        await tap("[data-back]", "nav")
    await tap("nav a[href$=spending]", ".columns")
    yield "spending"
    await tap("nav a[href$=people]", ".person")
    await app.locator(".person summary").last.click()
    yield "people"
    await tap("a[href$=settings]", "#zone")
    yield "settings"
    await tap("a[href=groups]", ".rows")
    yield "groups"


async def main(folder, *, everything):
    with tempfile.TemporaryDirectory() as scratch:
        demo = await Command(Path(scratch, "unused.db")).start(
            ["demo"], {}, stdin=asyncio.subprocess.DEVNULL, stdout=asyncio.subprocess.PIPE
        )
        try:
            url, fragment = re.search(
                r"(http\S+)#(\S+)", (await demo.stdout.readline()).decode()
            ).groups()
            async with browser.chromium() as chromium:
                for theme in browser.THEMES:
                    data = parse_qs(fragment)["tgWebAppData"][0]
                    window = await browser.launched(
                        chromium, url, data, theme=theme, scale=1 if everything else 2
                    )
                    async for name in tour(window):
                        if everything or (name, theme) in IN_README:
                            file = folder / (
                                f"{theme}-{name}.png" if everything else f"app-{name}.png"
                            )
                            await window.page.screenshot(path=file, full_page=everything)
        finally:
            demo.terminate()
            await demo.wait()


if __name__ == "__main__":
    asyncio.run(main(Path(sys.argv[1]), everything="--all" in sys.argv))
