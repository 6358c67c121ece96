"""The students of load.py. They send what the page's scripts send, and wait as those do."""

import itertools
import json
import multiprocessing
import random
import threading
import time
from base64 import b64encode
from typing import Any, NamedTuple

from fssi_app.settings import TABS
from support.visitors import Visitor

SLIDERS = {"fssi-n": (3, 45), "fssi-param-e": (10, 95)}  # the stops between which students drag
STEP_SECONDS = 0.25
LOOK_SECONDS = (4, 12)
CHECK_SECONDS = 3  # watch-kernel.js asks this often whether the kernel still runs
ZOOM_CHANCE = 0.1  # after each drag
PLOTS = 4
# The slowest that was found, of nearly the 1,000 characters allowed: hundreds of kinks, each of
# which needs derivatives of the gamma function. The dashboard stops it at its time limit.
SLOW_FORMULA = "x+max(sin(999x),0)^3/1e4+" + "+".join(f"(x+{k})!/{k}!" for k in range(1, 83))


class Step(NamedTuple):
    """One move of a slider."""

    seconds: float  # until the kernel had sent its plots
    postponed: bool  # the last plot was left until the slider rested


def drag(visitor: Visitor, chance: random.Random) -> list[Step]:
    """Drag a slider by three to eight stops."""
    slider = chance.choice(list(SLIDERS))
    low, high = SLIDERS[slider]
    index = visitor.widgets[visitor.find(slider)]["index"]
    count = chance.randint(3, 8)
    direction = chance.choice([way for way in (-1, 1) if low <= index + way * count <= high])
    steps = []
    for k in range(1, count + 1):
        start = time.monotonic()
        plots = visitor.wait(visitor.change(slider, index=index + direction * k))
        if plots < PLOTS - 1:
            raise RuntimeError(f"only {plots} new plots after moving {slider}")
        steps.append(Step(time.monotonic() - start, plots < PLOTS))
        time.sleep(max(0, STEP_SECONDS - steps[-1].seconds))
    return steps


def zoom(visitor: Visitor, *window: float) -> None:
    """Zoom the first plot to a window of x, or out."""
    data = {"method": "custom", "content": {"kind": "zoom", "numbers": window}}
    message = visitor.send("comm_msg", {"comm_id": visitor.find("fssi-picture"), "data": data})
    if not visitor.wait(message):
        raise RuntimeError("no new plot after a zoom")


def open_tab(visitor: Visitor, name: str) -> None:
    """Click on a tab."""
    tabs = next(key for key, state in visitor.widgets.items() if "titles" in state)
    data = {"method": "update", "state": {"selected_index": TABS.index(name)}, "buffer_paths": []}
    visitor.wait(visitor.send("comm_msg", {"comm_id": tabs, "data": data}))


class Crowd:
    """A context in which students arrive, then look and drag. It keeps what they measure."""

    def __init__(self, url: str, size: int, arrival_seconds: float) -> None:
        self.url, self.size, self.arrival_seconds = url, size, arrival_seconds
        self.steps: list[Step] = []
        self.loads: list[float] = []
        self.failures: list[Exception] = []
        self._visitors: list[Visitor] = []
        self._stop = threading.Event()
        self._threads = [threading.Thread(target=self._student, args=[k]) for k in range(size)]

    def __enter__(self) -> "Crowd":
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        for visitor in self._visitors:
            visitor.hang_up()

    def open_every_tab(self) -> None:
        """Stop dragging, and have everyone open each tab."""
        self._stop.set()
        for thread in self._threads:
            thread.join()

    def _student(self, number: int) -> None:
        chance = random.Random(number)
        time.sleep(chance.uniform(0, self.arrival_seconds))
        try:
            start = time.monotonic()
            self._visitors.append(visitor := Visitor(self.url).open())
            self.loads.append(time.monotonic() - start)
            while not self._stop.is_set():
                self.steps += drag(visitor, chance)
                if zoomed := chance.random() < ZOOM_CHANCE:
                    zoom(visitor, 0.5, 1.5)
                self._look(visitor, chance.uniform(*LOOK_SECONDS))
                if zoomed:
                    zoom(visitor)
            for name in TABS:
                open_tab(visitor, name)
        except Exception as failure:
            self.failures.append(failure)

    def _look(self, visitor: Visitor, seconds: float) -> None:
        checks = round(seconds / CHECK_SECONDS)
        for _ in range(checks):
            self._stop.wait(seconds / checks)
            if visitor.fetch(f"api/kernels/{visitor.kernel}")[0] != 200:
                raise ConnectionError("the kernel has stopped")


class HeavyStudent:
    """A context in which one student keeps a kernel as busy as the limits allow.

    It has its own process, so that sending its table does not hold up the other clients' threads.
    """

    def __init__(self, url: str) -> None:
        context = multiprocessing.get_context("spawn")
        self.answered = context.Value("i", 0)
        self._started, self._stop = context.Event(), context.Event()
        shared = url, self.answered, self._started, self._stop
        self._process = context.Process(target=_heavy_session, args=shared, daemon=True)

    def __enter__(self) -> "HeavyStudent":
        self._process.start()
        if not self._started.wait(120):
            raise RuntimeError("the heavy student's page did not load")
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._process.join()
        if self._process.exitcode:
            print("The heavy student stopped early, so that column is not valid.")


def _heavy_session(url: str, answered: Any, started: Any, stop: Any) -> None:
    rows = (f"{k / 1e5:.17e},{k / 1e5 + (k / 1e5) ** 3:.18e}\n" for k in range(100_000))
    table = "".join(rows).encode()  # the most rows allowed, and 4.9 of the 5 MB

    def work() -> None:
        try:
            stops = visitor.widgets[visitor.find("fssi-n")]["_options_labels"]
            visitor.wait(visitor.change("fssi-n", index=len(stops) - 1))
            for turn in itertools.count():  # each differs from the last, so that no cache helps
                open_tab(visitor, "data")
                first = f"-1,-{turn + 2}".encode().ljust(48) + b"\n"  # 49 bytes, like each row
                data = b64encode(first + table[49:]).decode()
                file = {"name": f"{turn}.csv", "size": len(table), "data": data}
                enter("fssi-inbox", json.dumps(file))
                open_tab(visitor, "explore")
                enter("fssi-formula", f"{SLOW_FORMULA}+{turn}x")
        except Exception:
            if not stop.is_set():  # else leaving has cut it short
                raise

    def enter(box: str, text: str) -> None:
        plots = visitor.wait(visitor.change(box, value=text))
        if not plots and "was stopped after" not in str(visitor.widgets):
            raise RuntimeError(f"what was entered in {box} was refused")
        answered.value += 1

    with Visitor(url) as visitor:
        (thread := threading.Thread(target=work, daemon=True)).start()
        started.set()
        stop.wait()
        if not thread.is_alive():
            raise SystemExit(1)
