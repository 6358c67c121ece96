"""Find a browser for the tests, installing one if need be."""

import os
import shutil
import subprocess
import sys
from functools import cache

from playwright.sync_api import Error

NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


class NoBrowser(Exception):
    pass


def launch_browser(playwright):
    """Start an installed Chrome or Chromium; else Playwright's download; else Debian's package."""
    for provide in (lambda: True, download_with_playwright, install_with_apt):
        if provide() and (browser := launch_installed(playwright)):
            return browser
    raise NoBrowser(
        "The browser tests cannot run: no Chrome or Chromium was found, and none could be "
        "installed. Install either one, then run the tests again."
    )


def launch_installed(playwright):
    """Try those on the PATH, Chrome and Edge where their installers put them, and Playwright's."""
    on_path = [{"executable_path": path} for path in map(shutil.which, NAMES) if path]
    for choice in [*on_path, {"channel": "chrome"}, {"channel": "msedge"}, {}]:
        try:
            return playwright.chromium.launch(args=QUIET, **choice)
        except Error:
            continue
    return None


@cache
def download_with_playwright():
    return succeeds(sys.executable, "-m", "playwright", "install", "--only-shell", "chromium")


@cache
def install_with_apt():
    if not shutil.which("apt-get"):
        return False
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "--non-interactive", "apt-get"]
    succeeds(*apt, "update")  # one stale source should not stop the install
    return succeeds(*apt, "install", "--yes", "--no-install-recommends", "chromium")


def succeeds(*command):
    print("Looking for a browser:", *command, flush=True)
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, env=environment, timeout=600)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0
