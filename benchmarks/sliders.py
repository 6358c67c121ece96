"""How quickly do the pictures follow a slider, beside the same plots made the usual way?

    python benchmarks/sliders.py [--presses 15] [--moves 1000]

Times, in Chromium, from a key press to the frame that paints the last changed picture. The peer is
four such plots through `interact` and pyplot (interact_baseline.py), served the same way in the
same run. Then a drag, and the memory of many moves. Takes about five minutes.
"""

import argparse
import gc
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Error, sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.browsers import launch_browser
from support.servers import Server
from support.stand_in import serve_cell

HANDLES = {
    "n": ".fssi-n .noUi-handle",
    "e": ".fssi-param-e .noUi-handle",
    "domain": ".fssi-domain .noUi-handle-upper",
}
# Notes when the last key went down or the mouse went up, and when each changed picture was painted.
# The dashboard shows a new picture as inline SVG first, and its <img> follows; the peer has <img>s.
WATCH = """() => {
  const clear = () => Object.assign(window, {acted: performance.now(), shown: [], loaded: []});
  for (const name of ['keydown', 'mouseup']) addEventListener(name, clear, true);
  clear();
  const painted = times => requestAnimationFrame(() => {
    const {port1, port2} = new MessageChannel();  // a message is delivered after the frame
    port1.onmessage = () => times.push(performance.now());
    port2.postMessage(0);
  });
  const films = document.querySelectorAll('.fssi-film');
  const observer = new MutationObserver(() => painted(shown));
  for (const film of films) observer.observe(film, {childList: true, subtree: true});
  document.addEventListener('load', async ({target}) => {
    if (target.tagName !== 'IMG') return;
    await target.decode().catch(() => {});
    painted(films.length ? loaded : shown);
  }, true);
}"""
PEER_TRIES = 5  # `interact` often hangs Voilà while the page loads
SETTLED = "quiet => shown.length && performance.now() - shown.at(-1) > quiet"


def open_page(browser, url):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(30_000)
    page.goto(url)
    page.wait_for_selector(HANDLES["n"])
    page.wait_for_function("[...document.images].some(image => image.naturalWidth > 300)")
    page.evaluate(WATCH)
    time.sleep(6)  # the server is warming a kernel for its next visitor
    return page


def last_picture_ms(page):
    """When the last picture was painted, and when the last <img> had it too."""
    time.sleep(0.3)  # asking the page sooner would take the processor from it
    page.wait_for_function(SETTLED, arg=400, polling=100)
    return page.evaluate("[shown.at(-1) - acted, (loaded.at(-1) ?? shown.at(-1)) - acted]")


def key_presses(page, slider, count, key="ArrowRight"):
    """Each press goes to a value not seen before, so that no cache can answer it."""
    page.focus(HANDLES[slider])
    times = []
    for _ in range(count):
        page.keyboard.press(key)
        times.append(last_picture_ms(page))
    return times


def every_slider(page, count):
    return {slider: key_presses(page, slider, count) for slider in ("e", "domain", "n")}


def drag(page):
    """Pull n along most of its track in two seconds, and time the pictures from letting go."""
    handle = page.locator(HANDLES["n"]).bounding_box()
    track = page.locator(".fssi-n .noUi-base").bounding_box()
    x, y = handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    for step in range(1, 61):
        time.sleep(1 / 30)
        page.mouse.move(x + (track["x"] + track["width"] - x) * step / 60, y)
    page.mouse.up()
    time.sleep(2)
    return page.evaluate("Math.max(shown.at(-1) - acted, 0)")


def browser_mb(browser, page, moves):
    """The page's process, after a tenth of the moves of n and after all, at 20 moves a second."""
    page.focus(HANDLES["n"])
    sizes = []
    for move in range(1, moves + 1):
        page.keyboard.press("ArrowLeft" if move // 50 % 2 == 0 else "ArrowRight")
        time.sleep(0.05)
        if move in (moves // 10, moves):
            time.sleep(1)
            listed = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
            pages = [each["id"] for each in listed["processInfo"] if each["type"] == "renderer"]
            sizes.append(max(psutil.Process(pid).memory_info().rss for pid in pages) / 1e6)
    return sizes


def time_dashboard(browser, presses, moves):
    with Server([sys.executable, "-m", "fssi_app", "--port", "0", "--no-browser"]) as server:
        page = open_page(browser, server.url)
        times = every_slider(page, presses)
        after_drag = drag(page)
        times["n near 10,000"] = key_presses(page, "n", 5, "ArrowLeft")
        sizes = browser_mb(browser, page, moves)
        page.close()
    return times, after_drag, sizes


def time_peer(browser, presses):
    source = Path(__file__).with_name("interact_baseline.py").read_text(encoding="utf-8")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        serve_cell(Path(folder), source) as server,
    ):
        page = open_page(browser, server.url)
        times = every_slider(page, presses)
        page.close()
    return times


def memory_mb(moves):
    """This process's memory, with a dashboard in it, after a tenth of the moves and after all."""
    from fssi_app import dashboard

    controls = dashboard().tabs["explore"].controls
    sizes = []
    for move in range(1, moves + 1):
        if move % 3 == 0:
            controls.n.slider.index = move * 7 % len(controls.n.slider.options)
        elif move % 3 == 1:
            slider = controls.parameters["e"].slider
            slider.index = move * 11 % len(slider.options)
        else:
            controls.domain.slider.index = (controls.domain.slider.index[0], 40 + move % 37)
        if move in (moves // 10, moves):
            gc.collect()
            sizes.append(psutil.Process().memory_info().rss / 1e6)
    return sizes


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--presses", type=int, default=15, help="key presses on each slider")
    parser.add_argument("--moves", type=int, default=1000, help="moves in the test of memory")
    options = parser.parse_args()
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        ours, after_drag, in_browser = time_dashboard(browser, options.presses, options.moves)
        peer = {}
        for _ in range(PEER_TRIES):
            with suppress(Error):
                peer = peer or time_peer(browser, options.presses)

    print("| slider | painted | slowest | interact + pyplot | ratio | `<img>` replaced |")
    print("|---|---|---|---|---|---|")
    for slider, times in ours.items():
        (median, image), compared = np.median(times, axis=0), "– | –"
        if slider in peer:
            theirs = np.median(peer[slider], axis=0)[0]
            compared = f"{theirs:.0f} ms | {theirs / median:.1f}×"
        slowest = max(times)[0]
        print(f"| {slider} | {median:.0f} ms | {slowest:.0f} ms | {compared} | {image:.0f} ms |")
    print(f"\nAfter a two-second drag, the last picture came {after_drag:.0f} ms after letting go.")
    if options.moves >= 10:
        for name, (early, late) in (("kernel", memory_mb(options.moves)), ("page", in_browser)):
            print(f"The {name} takes {early:.0f} MB after {options.moves // 10} moves, ", end="")
            print(f"and {late:.0f} MB after {options.moves:,}.")


if __name__ == "__main__":
    main()
