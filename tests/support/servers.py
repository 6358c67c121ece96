"""Run a server in a process of its own, as a person would from a terminal."""

import os
import re
import socket
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil

LINK = r"http://127\.[\d.]+:[1-9]\d*/\S*(?=\s)"


def wait_until(condition, seconds=120):
    """Return the first true value of condition()."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still not so after {seconds} s")
        time.sleep(0.05)
    return value


def accepts(url):
    """Whether something listens at a link's address."""
    parts = urlsplit(url)
    with socket.socket() as probe:
        return probe.connect_ex((parts.hostname, parts.port)) == 0


def free_port():
    """A port for JupyterLab. Given port 0, Jupyter Server 2.19 does not print the one it picks."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """A context in which a command runs. `url` is the first link that it printed."""

    def __init__(self, command, *, env=None, cwd=None, ready=LINK, seconds=180):
        self.ready, self.seconds = ready, seconds
        self.folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.log = Path(self.folder.name, "output.txt")
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                command,
                cwd=cwd,
                env={**os.environ, "PYTHONUTF8": "1", **(env or {})},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def children(self, recursive=False):
        try:
            return psutil.Process(self.process.pid).children(recursive)
        except psutil.NoSuchProcess:
            return []

    def __enter__(self):
        def printed():
            return re.search(self.ready, self.output())

        with suppress(TimeoutError):
            wait_until(lambda: printed() or self.process.poll() is not None, self.seconds)
        if not (match := printed()):
            output = self.output()
            self.__exit__()
            raise RuntimeError(f"The server did not start:\n{output}")
        self.url = match[0]
        wait_until(lambda: accepts(self.url))  # JupyterLab prints its link before it listens
        return self

    def __exit__(self, *_):
        descendants = self.children(recursive=True) if self.process.poll() is None else []
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(20)
        for process in [self.process, *descendants]:
            with suppress(psutil.Error):
                process.kill()
        self.process.wait()
        self.folder.cleanup()
