"""Chromium, for the tests of pages."""

from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support import program

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextmanager
def chromium():
    """It draws WebGL in software, so it needs no graphics card."""
    path = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*QUIET, "--enable-unsafe-swiftshader"])


@contextmanager
def opened(browser, file, before="", **options):
    """The page, which must ask for nothing and say nothing in the console. The script `before` runs first."""
    page, said, asked = browser.new_page(**options), [], []
    page.on("console", lambda message: said.append(message.text))
    page.on("pageerror", lambda error: said.append(str(error)))
    page.on("request", lambda request: asked.append(request.url))
    page.add_init_script(before or ";")
    page.goto(file.as_uri())
    yield page
    page.close()
    # The software driver remarks on its own speed.
    assert [text for text in said if "GPU stall" not in text] == []
    assert [url for url in asked if not url.startswith("data:")] == [file.as_uri()]
