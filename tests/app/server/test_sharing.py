"""How the kernels of a class share one computer."""

import asyncio
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from fssi_app import dashboard
from fssi_app.server import postponing
from fssi_app.server.pool.process import LOW_PRIORITY, KernelProcess
from fssi_app.server.serving import LONGEST_SOCKET_FOLDER
from support.servers import wait_until
from support.stand_in import NOTEBOOK, serve_cell
from support.visitors import Visitor


def test_a_long_computation_gives_way_and_kernels_load_no_debugger(tmp_path):
    notebook = NOTEBOOK.replace("facts = dict(", "facts = dict(debugger='pydevd' in sys.modules, ")
    with (
        serve_cell(tmp_path, notebook, students=2) as server,
        Visitor(server.url) as ada,
        Visitor(server.url) as grace,
    ):
        assert ada.value("debugger") == "False"
        light, heavy = (psutil.Process(int(visitor.value("pid"))) for visitor in (ada, grace))
        usual = light.nice()
        if psutil.POSIX and usual >= LOW_PRIORITY:
            pytest.skip("the tests themselves run at a low priority")
        grace.change("box", value="hang")
        letters = iter(range(10**6))

        def lowered_while_ada_works():
            ada.wait(ada.change("box", value=str(next(letters))))
            return heavy.nice() != usual

        wait_until(lowered_while_ada_works)
        assert light.nice() == usual
        if (group := Path(f"/proc/{heavy.pid}/autogroup")).exists():
            wait_until(lambda: group.read_bytes().endswith(b"nice %d\n" % LOW_PRIORITY))


@pytest.mark.skipif(not psutil.POSIX, reason="needs Unix sockets")
def test_kernels_do_not_compete_for_ports(tmp_path):
    with tempfile.TemporaryDirectory(dir="/tmp") as short:
        # With "/fssi-" and eight letters, the longest folder in which Unix sockets are used.
        folder = Path(short, "t" * (LONGEST_SOCKET_FOLDER - len(short) - 15))
        folder.mkdir()
        with (
            serve_cell(tmp_path, env={"TMPDIR": str(folder)}) as server,
            Visitor(server.url) as ada,
        ):
            ada.wait(ada.change("box", value="hello"))
            assert ada.value("echo") == "heard hello"
            sockets = list(folder.glob(f"*/kernel-{ada.kernel}-ipc-?"))
            assert [len(str(path)) for path in sockets] == [103] * 5


@pytest.mark.skipif(not Path("/proc/self/autogroup").exists(), reason="needs Linux's autogroups")
def test_a_spare_kernel_warms_up_at_a_low_priority_until_it_is_wanted(tmp_path):
    stop = tmp_path / "stop"
    pause = f"while os.path.exists({str(stop)!r}): time.sleep(0.05)\nquery = "

    def priority(kernel):
        return int(Path(f"/proc/{kernel.pid}/autogroup").read_bytes().split()[-1])

    with serve_cell(tmp_path, NOTEBOOK.replace("query = ", pause)) as server:
        (first,) = server.children()
        stop.touch()
        with Visitor(server.url), ThreadPoolExecutor() as pool:
            wait_until(lambda: len(server.children()) == 2)
            (spare,) = set(server.children()) - {first}
            wait_until(lambda: priority(spare) == LOW_PRIORITY)
            grace = pool.submit(Visitor(server.url).open)
            try:
                wait_until(lambda: priority(spare) == 0)
            finally:
                stop.unlink()
            assert int(grace.result().value("pid")) == spare.pid
            assert priority(first) == 0
            grace.result().leave()


def test_a_change_of_priority_that_linux_puts_off_is_made_later(monkeypatch):
    written, refusals = [], [BlockingIOError, None]

    def write(_path, data):
        if refusals and (refusal := refusals.pop()):
            raise refusal
        written.append(int(data))

    monkeypatch.setattr(psutil, "WINDOWS", False)
    monkeypatch.setattr(psutil, "LINUX", True)
    monkeypatch.setattr(Path, "write_bytes", write)
    process = KernelProcess(os.getpid())
    done = [process.give_way(wanted) for wanted in (True, True, False, False, False)]
    assert done == [True, True, False, True, True]
    assert written == [LOW_PRIORITY, 0]


@pytest.mark.parametrize(
    ("in_class", "percent", "slow", "expected"),
    [
        (True, 95, True, ["rest", 3]),
        (True, 95, False, [1, 2, 3, "rest"]),
        (True, 20, True, [1, 2, 3, "rest"]),
        (False, 95, True, [1, 2, 3, "rest"]),
    ],
)
def test_only_a_busy_class_postpones_and_the_last_step_is_never_lost(
    monkeypatch, in_class, percent, slow, expected
):
    monkeypatch.setattr(psutil, "cpu_percent", lambda: percent)
    monkeypatch.setattr(postponing, "REST_SECONDS", 0)
    if in_class:
        monkeypatch.setenv(postponing.IN_CLASS, "1")
    done = []

    async def drag():
        postponer = postponing.Postponer()
        for step in (1, 2, 3):
            postponer.run(lambda step=step: done.append(step), slow=slow)
        done.append("rest")
        await asyncio.sleep(0.05)

    asyncio.run(drag())
    assert done == expected


def test_in_a_busy_class_the_error_against_n_catches_up(monkeypatch):
    monkeypatch.setattr(psutil, "cpu_percent", lambda: 100)
    monkeypatch.setattr(postponing, "REST_SECONDS", 0)
    wanted = dashboard("p.e=0.3").tabs["explore"].results.pictures
    monkeypatch.setenv(postponing.IN_CLASS, "1")
    app = dashboard()
    plots = app.tabs["explore"].results.pictures

    def behind():
        return [name for name in plots if plots[name].packed != wanted[name].packed]

    async def drag():
        app.open_link("p.e=0.3")
        assert behind() == ["convergence"]
        await asyncio.sleep(0.05)
        assert behind() == []

    asyncio.run(drag())
