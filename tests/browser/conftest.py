import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.checks import sign_in

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        places = [os.environ.get("HRA_CHROMIUM"), *map(shutil.which, _NAMES), _MACOS]
        places.append(playwright.chromium.executable_path)
        path = next((place for place in places if place and Path(place).exists()), None)
        if not path:
            pytest.skip("No Chromium was found. Install it, or name it in HRA_CHROMIUM.")
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_page(browser, live_server):
    """Opens a new browser. A script error, or a request to another host, fails the test."""
    contexts, faults = [], []

    def on_console(message, tolerated):
        # Refused saves and lost connections are logged too, and are what some tests are about.
        expected = "/static/" not in message.location["url"] and "Failed to load" in message.text
        if message.type == "error" and not expected and not message.text.startswith(tolerated):
            faults.append(message.text)

    def on_request(request, hosts):
        if not request.url.startswith((live_server.url, "data:", "blob:", *hosts)):
            faults.append(request.url)

    def opened(user=None, width=1440, height=900, tolerated=(), hosts=(), **options):
        context = browser.new_context(
            base_url=live_server.url, viewport={"width": width, "height": height}, **options
        )
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda message: on_console(message, tolerated))
        page.on("request", lambda request: on_request(request, hosts))
        if user:
            sign_in(page, user)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults, "\n".join(faults)


@pytest.fixture
def page(open_page, owner):
    return open_page(owner)


@pytest.fixture
def phone(open_page):
    def opened(link, **options):
        page = open_page(width=375, height=667, **options)
        page.goto(link.removeprefix("http://testserver"))
        return page

    return opened
