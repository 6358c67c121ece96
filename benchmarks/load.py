"""A class on one computer: python benchmarks/load.py [--students 60] [--seconds 60]

Starts `fssi app --students N` on loopback. N clients open the page within a minute and move
sliders at a human pace, speaking the widgets' protocol; a real browser joins them. A minute later
one more student starts to enter a very slow formula and the largest table, again and again.
Prints a Markdown table. It needs the test extra and 10 GB of memory, and takes about 7 minutes.
"""

import argparse
import math
import os
import random
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser, Error, Page, sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from load_students import Crowd, HeavyStudent, Step, drag

from support.browsers import launch_browser
from support.servers import Server
from support.stand_in import serve_cell
from support.visitors import Visitor

# As little as a page can show, so that there is a moment at which it has loaded.
EMPTY = """
import ipywidgets, fssi_app.server
fssi_app.server.visitor_query()
ipywidgets.Label("empty").add_class("empty")
"""
LABEL, PICTURE = ".empty", ".fssi-figure"
REFILL_SECONDS = 6  # enough for a used kernel to be replaced, so that the next load is warm too
Column = dict[str, str]  # of the table, by the names of its rows


def main() -> None:
    """Measure, and print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=60)
    parser.add_argument("--seconds", type=float, default=60, help="to arrive, and for each variant")
    parser.add_argument("--loads", type=int, default=4, help="first loads to time in each variant")
    options = parser.parse_args()
    command = [sys.executable, "-m", "fssi_app", "--no-browser", "--port", "0"]
    command += ["--ip", "127.0.0.1", "--students", str(options.students)]

    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = launch_browser(playwright)
        start = time.monotonic()
        with Server(command, seconds=900) as server:
            warm_up = time.monotonic() - start
            with Visitor(server.url) as visitor:
                chance = random.Random(0)
                alone = [step for _ in range(16) for step in drag(visitor, chance)]
            with serve_cell(Path(folder), EMPTY, ip="127.0.0.1") as peer:
                plain = first_loads(browser, server.url, peer.url, options.loads)
                with HeavyStudent(server.url):
                    heavy = first_loads(browser, server.url, peer.url, options.loads)
            with Crowd(server.url, options.students, options.seconds) as crowd:
                time.sleep(options.seconds)
                plain |= watch(crowd, server, browser, options.seconds, alone)
                with HeavyStudent(server.url) as student:
                    heavy |= watch(crowd, server, browser, options.seconds, alone)
                crowd.open_every_tab()
                in_the_end = megabytes_each(server)

    print(f"| {options.students} students, {os.cpu_count()} cores | the class | ", end="")
    print("with the heavy student |\n|---|---|---|")
    for name in plain:
        print(f"| {name} | {plain[name]} | {heavy[name]} |")
    print(f"| slow formulas and tables answered | | {student.answered.value} |")
    print(f"| memory a kernel, after all have opened every tab | | {in_the_end} |")
    print(f"| slowest page and widgets, for a protocol client | {max(crowd.loads):.1f} s | |")
    print(f"| warming up before the class | {warm_up:.0f} s | |")
    for failure in crowd.failures:
        print(f"Failed: {failure!r}", file=sys.stderr)


def ratio(ours: float, peer: float) -> str:
    """Write two times and their ratio."""
    return f"{ours:.2f} s against {peer:.2f} s: {ours / peer:.2f}×"


def first_loads(browser: Browser, url: str, empty_url: str, count: int) -> Column:
    """Time loads of the dashboard and of an empty page in turn, each with an empty cache."""
    times = []
    for address, selector in [(url, PICTURE), (empty_url, LABEL)] * count:
        time.sleep(REFILL_SECONDS)
        with browser.new_context() as context:
            times.append(load(page := context.new_page(), address, selector))
            page.goto("about:blank")
    medians = np.median(times[::2]), np.median(times[1::2])
    return {"warmed first load, against an empty page": ratio(*medians)}


def load(page: Page, url: str, selector: str) -> float:
    """Time a load. Looks at every frame: a locator's own wait looks only twice a second."""
    start = time.monotonic()
    page.goto(url, wait_until="commit")
    visible = "selector => document.querySelector(selector)?.offsetHeight > 0"
    page.wait_for_function(visible, arg=selector, timeout=120_000)
    return time.monotonic() - start


def watch(
    crowd: Crowd, server: Server, browser: Browser, seconds: float, alone: list[Step]
) -> Column:
    """Join the class in a browser, and measure everyone for some time."""
    first, end, column = len(crowd.steps), time.monotonic() + seconds, {}
    psutil.cpu_percent()
    loaded = pointing = math.nan
    settled = first
    with browser.new_context() as context:
        context.set_default_timeout(60_000)
        page, sent = context.new_page(), []
        page.on("websocket", lambda socket: socket.on("framesent", lambda _: sent.append(1)))
        try:
            loaded = load(page, server.url, PICTURE)
            settled = len(crowd.steps)
            step_n(page)
            before = len(sent)
            point_at_plots(page)
            pointing = len(sent) - before
            while time.monotonic() < end:
                step_n(page)
        except Error as failure:
            crowd.failures.append(failure)
        steps, busy, memory = crowd.steps[first:], psutil.cpu_percent(), megabytes_each(server)
        page.goto("about:blank")
    column["failed loads or sessions"] = f"{len(crowd.failures)} of {crowd.size + 1}"
    column["memory a kernel, server included"] = memory
    for name, rank, ours in (
        ("95th-percentile slider answer, against a lone user's", 95, steps),
        ("the same, once the browser's page has loaded", 95, steps[settled - first :]),
        ("median slider answer, against a lone user's", 50, steps),
    ):
        times = (np.percentile([step.seconds for step in some], rank) for some in (ours, alone))
        column[name] = ratio(*times)
    late = sum(step.postponed for step in steps)
    column["slider steps answered"] = f"{len(steps):,}"
    column["of those, with the error-against-n plot postponed"] = f"{late:,}"
    column["processor in use, clients and browser included"] = f"{busy:.0f}%"
    column["first load in the browser, amid the class"] = f"{loaded:.1f} s"
    column["messages sent while pointing at the plots"] = str(pointing)
    return column


def step_n(page: Page) -> None:
    """Raise n by one stop, and look at the result."""
    before = page.locator(".fssi-summary").text_content()
    page.locator(".fssi-n .noUi-handle").press("ArrowRight")
    changed = "text => document.querySelector('.fssi-summary').textContent != text"
    page.wait_for_function(changed, arg=before)
    page.wait_for_timeout(4000)


def point_at_plots(page: Page) -> None:
    """Move the mouse across each plot, until it shows a readout."""
    for plot in page.locator(".fssi-plot:visible").all():
        plot.scroll_into_view_if_needed()
        box = plot.bounding_box()
        page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 0.6 * box["height"], steps=10)
        plot.locator(".fssi-readout").wait_for()


def megabytes_each(server: Server) -> str:
    """Resident memory, in which the libraries that kernels share count once for each."""
    kernels = server.children()
    family = [psutil.Process(server.process.pid), *server.children(recursive=True)]
    total = 0
    for process in family:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return f"{total / len(kernels) / 1e6:.0f} MB"


if __name__ == "__main__":
    main()
