"""Traits of Windows and iOS, imposed on this system."""

import os
import re
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from fssi_app.server import terminal
from fssi_app.server.limits import MOST_REQUESTS, SERVER_SOCKETS, SOCKETS_EACH, Limits
from fssi_app.server.serving import LONGEST_SOCKET_FOLDER
from support.servers import wait_until
from support.stand_in import serve_cell
from support.visitors import Visitor

RUN = Path(__file__).parents[3] / "run.py"
SEATS = 4
SOCKETS = MOST_REQUESTS + SERVER_SOCKETS + SEATS * SOCKETS_EACH
# Runs as each Python starts: a damaged registry, and a record of how many sockets are watched.
LIKE_WINDOWS = """
import mimetypes, os, selectors
mimetypes.add_type("text/plain", ".js")
mimetypes.add_type("text/plain", ".css")

class Counting(selectors.DefaultSelector):
    def register(self, *arguments):
        with open(os.environ["SOCKET_LOG"], "a") as log:
            print(len(self.get_map()) + 1, file=log)
        return super().register(*arguments)

selectors.DefaultSelector = Counting
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("windows")
    (folder / "sitecustomize.py").write_text(LIKE_WINDOWS, encoding="utf-8")
    path = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    env = {"PYTHONPATH": path, "SOCKET_LOG": str(log := folder / "sockets.txt")}
    # Too long a path for Unix sockets, so the kernels use TCP.
    (temporary := folder / ("t" * LONGEST_SOCKET_FOLDER)).mkdir()
    env["TMPDIR"] = str(temporary)
    with serve_cell(folder, env=env, students=6, sockets=SOCKETS) as server:
        server.most_sockets = lambda: max(map(int, log.read_text(encoding="utf-8").split()))
        yield server
        assert "Traceback" not in server.output()


def test_the_seats_are_capped_with_a_message(server, capsys):
    assert "one server can hold 4 pages, not 6" in server.output()
    lecture = Limits(students=60, sockets=512)
    terminal.warn_of_seats(lecture)
    assert lecture.seats == 72 and not capsys.readouterr().out
    assert Limits(students=200, sockets=512).seats == 74


def test_a_full_room_and_idle_connections_stay_within_the_sockets(server):
    address = urlsplit(server.url)
    with ExitStack() as stack, ThreadPoolExecutor(SEATS) as pool:
        visitors = list(pool.map(stack.enter_context, [Visitor(server.url) for _ in range(SEATS)]))
        assert server.most_sockets() <= SOCKETS - MOST_REQUESTS
        for _ in range(SOCKETS):
            stack.enter_context(socket.create_connection((address.hostname, address.port)))
        for visitor in visitors:
            visitor.wait(visitor.change("box", value="hello"))
            assert visitor.value("echo") == "heard hello"
    assert MOST_REQUESTS < server.most_sockets() <= SOCKETS


def test_scripts_run_whatever_the_registry_says_and_pagehide_frees_the_seat(server, page):
    page.add_init_script("addEventListener('beforeunload', e => e.stopImmediatePropagation())")
    page.goto(server.url)
    kernel = psutil.Process(int(page.locator(".pid").inner_text()))
    for name in ("pagehide", "pageshow"):  # into the browser's cache, and back
        page.evaluate(
            "name => dispatchEvent(new PageTransitionEvent(name, {persisted: true}))", name
        )
    page.locator(".box input").fill("again")
    expect(page.locator(".echo")).to_have_text("heard again")
    page.evaluate("dispatchEvent(new PageTransitionEvent('pagehide', {persisted: false}))")
    assert wait_until(lambda: not kernel.is_running(), 30)


def test_plots_are_drawn_without_what_safari_gained_in_version_17_4(dashboard_url, page):
    page.add_init_script("delete AbortSignal.any; delete Promise.withResolvers")
    page.goto(dashboard_url + "?n=37")
    expect(page.locator("img.fssi-figure").first).to_have_attribute("alt", re.compile("3[78]"))


@pytest.mark.parametrize(
    "command",
    [
        ["-m", "fssi_app", "lessons", "Łukasz", "--no-open"],
        ["-c", f"import runpy; runpy.run_path({str(RUN)!r})['say']('\\u0141ukasz')"],
    ],
)
def test_a_log_in_a_windows_code_page_takes_any_name(command, tmp_path):
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    log = subprocess.check_output([sys.executable, *command], cwd=tmp_path, env=env)
    assert rb"\u0141ukasz" in log
