"""A real Chromium, and Telegram's side of a Mini App: a phone's bridge, or a web client's frame.

Run as a module, it tries to install a browser if there is none.
"""

import json
import shutil
import subprocess
import sys
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode

from axe_playwright_python.async_playwright import Axe
from playwright.async_api import async_playwright
from playwright.sync_api import sync_playwright

MISSING = (
    "No Chromium was found or could be installed, so the Mini App's browser tests are skipped."
)
NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
WEB_CLIENT = "https://web.telegram.org/k/"  # answered in the browser itself, and never fetched
THEMES = {
    "light": {
        "bg_color": "#ffffff",
        "secondary_bg_color": "#efeff3",
        "text_color": "#000000",
        "hint_color": "#999999",
        "button_color": "#3390ec",
        "button_text_color": "#ffffff",
    },
    "dark": {
        "bg_color": "#212121",
        "secondary_bg_color": "#0f0f0f",
        "text_color": "#ffffff",
        "hint_color": "#aaaaaa",
        "button_color": "#8774e1",
        "button_text_color": "#ffffff",
    },
}
_FEATURES_OFF = [
    # A page of the internet may not frame loopback, which is where the app is in a test.
    "LocalNetworkAccessChecks",
    "BlockInsecurePrivateNetworkRequests",
    # Each window would start three more processes: two for its address bar, and one in reserve.
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "SpareRendererForSitePerProcess",
]
_ARGUMENTS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    f"--disable-features={','.join(_FEATURES_OFF)}",
]
# Only the violations come back, because handing over what passed takes as long as checking it.
_AXE = "axe.run({resultTypes: ['violations']}).then((results) => results.violations)"
_OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
_PHONE = """
    window.events = [];
    const postEvent = (name, data) => events.push([name, JSON.parse(data)]);
    window.TelegramWebviewProxy = {postEvent};
"""
_FRAME = """<!doctype html><html lang="en"><title>Telegram</title><body style="margin: 0">
<script>
  window.events = [];
  addEventListener("message", (event) => events.push(Object.values(JSON.parse(event.data))));
</script>
<iframe title="App" src="{url}" style="border: 0; width: 100vw; height: 100vh; display: block"
  sandbox="allow-scripts allow-same-origin allow-popups allow-forms allow-modals"></iframe>
"""


def on_path():
    return next(filter(None, map(shutil.which, NAMES)), None)


@asynccontextmanager
async def chromium():
    """Yields None if there is none."""
    async with async_playwright() as playwright:
        path = on_path() or playwright.chromium.executable_path
        if not shutil.which(path):
            yield None
            return
        browser = await playwright.chromium.launch(executable_path=path, args=_ARGUMENTS)
        try:
            yield browser
        finally:
            await browser.close()


class Window:
    """One launch of the app. `app` is the page on a phone, and the frame on the web."""

    def __init__(self, page, is_framed):
        self.page, self.is_framed, self.errors = page, is_framed, []
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on(
            "console",
            lambda line: "Content Security" in line.text and self.errors.append(line.text),
        )

    @property
    def app(self):
        return self.page.frames[-1]

    async def events(self, name):
        return [
            data for each, data in await self.page.evaluate("events") if each == f"web_app_{name}"
        ]

    async def receive(self, name, data=None):
        if self.is_framed:
            text = json.dumps({"eventType": name, "eventData": data})
            await self.page.evaluate("text => frames[0].postMessage(text, '*')", text)
        else:
            await self.page.evaluate(
                "event => Telegram.WebView.receiveEvent(...event)", [name, data]
            )

    async def reload(self):
        async with self.app.expect_navigation():
            await self.app.evaluate("setTimeout(() => location.reload())")


async def launched(browser, url, init_data, *, framed=False, theme="light", width=360, scale=1):
    context = await browser.new_context(
        viewport={"width": width, "height": 720}, device_scale_factor=scale
    )
    context.set_default_timeout(30_000)
    page = await context.new_page()
    window = Window(page, framed)
    launch = {"tgWebAppData": init_data, "tgWebAppThemeParams": json.dumps(THEMES[theme])}
    address = f"{url}#{urlencode(launch | {'tgWebAppVersion': '9.0'})}"
    if framed:
        body = _FRAME.replace("{url}", address.replace("&", "&amp;"))
        await page.route(
            WEB_CLIENT, lambda route: route.fulfill(body=body, content_type="text/html")
        )
    else:
        await page.add_init_script(_PHONE)
    await page.goto(WEB_CLIENT if framed else address)
    return window


async def faults_of(app):
    """What axe finds serious, and any sideways scroll. A run on the page would miss its frame."""
    if not await app.evaluate("'axe' in window"):  # screens are swapped in, so it stays loaded
        await app.evaluate(Axe().axe_script)
    found = await app.evaluate(_AXE)
    return ["scrolls sideways"] * bool(await app.evaluate(_OVERFLOW)) + [
        (each["id"], each["nodes"][0]["html"], each["nodes"][0]["failureSummary"])
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


def install():
    with sync_playwright() as playwright:
        path = Path(on_path() or playwright.chromium.executable_path)
    if not path.exists():
        with suppress(subprocess.TimeoutExpired):
            command = [sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]
            subprocess.run(command, timeout=300, check=False)
    if not path.exists():
        print(MISSING)


if __name__ == "__main__":
    install()
