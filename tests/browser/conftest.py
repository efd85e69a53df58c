"""Fixtures for tests in a real browser. A test asks for `lab`; see `lab.Lab` for what it can do."""

import os

import pytest

from tests.browser.lab import Lab, chromium, find_chromium, serve


@pytest.fixture(scope="module")
def browser():
    # Playwright keeps an event loop running in this thread, so it must not outlive the module.
    if find_chromium() is None:
        reason = "no Chromium: put `chromium` on PATH, or its path in HAARLAB_CHROMIUM"
        if os.getenv("HAARLAB_REQUIRE_BROWSER") == "1":
            pytest.fail(reason)
        pytest.skip(reason)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("haarlab")) as server:
        yield server


@pytest.fixture
def lab(browser, server):
    lab = Lab(browser, server)
    yield lab
    lab.close()
    assert lab.outside == [], "the page asked another host for something"
