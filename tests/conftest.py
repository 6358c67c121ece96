"""What all the tests share: repeatable random cases, real servers and a real browser."""

import os
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect, sync_playwright

from support.browsers import NoBrowser, launch_browser
from support.servers import Server, free_port

# The same cases on every run, and no verdict that depends on how busy the computer is.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def dashboard_url():
    """The address, ending in "/", of a real `fssi app`."""
    with Server([sys.executable, "-m", "fssi_app", "--port", "0", "--no-browser"]) as server:
        yield server.url


@pytest.fixture
def jupyterlab(tmp_path_factory):
    """A function that starts JupyterLab on a folder, and returns the address that opens a file."""

    def start(folder: Path, notebook: str = "") -> str:
        home = tmp_path_factory.mktemp("jupyter")
        names = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
        code = "import sys; from fssi_app.course.lab import open_lab; open_lab(*sys.argv[1:])"
        options = ["--no-browser", "--ip=127.0.0.1", "--expose-app-in-browser"]
        options += [f"--port={free_port()}"]
        server = Server(
            [sys.executable, "-c", code, str(folder), *options],
            env={name: str(home / name) for name in names},
        )
        return stack.enter_context(server).url.replace("/lab?", f"/lab/tree/{notebook}?")

    with ExitStack() as stack:
        yield start


# Playwright keeps an event loop running in the main thread, which would break asyncio.run() in
# other tests if it lasted for the whole session.
@pytest.fixture(scope="module")
def browser(pytestconfig):
    """Headless Chrome or Chromium."""
    with sync_playwright() as playwright:
        try:
            capture = pytestconfig.pluginmanager.getplugin("capturemanager")
            with capture.global_and_fixture_disabled():  # an install should show its progress
                chromium = launch_browser(playwright)
        except NoBrowser as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A new visitor's tab, the size of a projector."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    yield context.new_page()
    for tab in context.pages:
        tab.goto("about:blank")  # leave as a person would, which frees the kernel
    context.close()
