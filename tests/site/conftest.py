import os
import shutil
import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from fishlib.book.serve import open_server

_QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def visit():
    """Open a site in Chromium at a phone's width, with every other address blocked.

    Gives the tab, the site's address, and a list that collects whatever goes wrong.
    """
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")

    @contextmanager
    def visit(site):
        with (
            open_server(site, 0) as server,
            browser.new_context(viewport={"width": 390, "height": 800}) as context,
        ):
            threading.Thread(target=server.serve_forever, daemon=True).start()
            address, faults, tab = f"http://127.0.0.1:{server.server_port}/", [], context.new_page()

            def refuse(route):
                faults.append(f"asked the network for {route.request.url}")
                route.abort()

            context.route(lambda url: not url.startswith(address), refuse)
            tab.on(
                "console",
                lambda said: said.type == "error" and faults.append(f"{tab.url}: {said.text}"),
            )
            tab.on("pageerror", lambda error: faults.append(f"{tab.url}: {error}"))
            tab.on("dialog", lambda dialog: (faults.append("a script ran"), dialog.dismiss()))
            yield tab, address, faults
            server.shutdown()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_QUIET)
        yield visit
        browser.close()
