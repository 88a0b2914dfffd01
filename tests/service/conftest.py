import json
import os
import shutil

import pytest

from tests.service.serving import Served

# For each window, Chromium would load its address bar as two more pages, and start a spare process. That doubles what a
# test costs. This list replaces Playwright's own, of which the rest here are those that the tests rely on.
UNUSED_FEATURES = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,"
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,PaintHolding,"
    "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch"
)


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("service") / "data") as served:
        yield served
    assert "Traceback" not in served.log, served.log


@pytest.fixture(scope="session")
def guarded(tmp_path_factory):
    """A service with a token of its own and low caps. Its client knows the token, and a visitor does not."""
    caps = ("--max-body", "1", "--max-time-limit", "120", "--max-threads", "2", "--max-queue", "1", "--workers", "1")
    with Served(tmp_path_factory.mktemp("guarded") / "data", "--token", "sesame", *caps) as served:
        yield served


@pytest.fixture(scope="module")
def browser():
    from tests.service.browsing import playwright

    names = [os.environ.get("ALB_OPT_BROWSER", "chromium"), "chromium-browser", "google-chrome"]
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("the browser tests need Chromium on PATH, or its path in ALB_OPT_BROWSER")
    with playwright.sync_playwright() as driver:
        try:
            browser = driver.chromium.launch(
                executable_path=path, args=["--disable-gpu", f"--disable-features={UNUSED_FEATURES}"]
            )
        except playwright.Error as error:
            if os.environ.get("CI"):
                raise
            pytest.skip(f"the browser at {path} does not start: {error.message.splitlines()[0]}")
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, service):
    """Opens a page. A script error, a breach of the content policy or a call to another host fails the test."""
    from tests.service.browsing import LAPTOP, PATIENCE_MS

    contexts, faults = [], []

    def visit(path="/", device=LAPTOP, at=service):
        contexts.append(browser.new_context(**device))
        if at.token in at.address:
            # As in a browser that has opened the printed address before.
            contexts[-1].add_init_script(
                f"if (origin === {json.dumps(at.url)}) localStorage.token = {json.dumps(at.token)}"
            )
        contexts[-1].set_default_timeout(PATIENCE_MS)
        contexts[-1].on("weberror", lambda error: faults.append(error.error.stack))
        page = contexts[-1].new_page()
        page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        page.on("request", lambda request: at.url in request.url or faults.append(request.url))
        page.goto(at.url + path)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults
