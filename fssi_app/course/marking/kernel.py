"""A kernel for a student's code, which is ended if it takes too much time or memory."""

import asyncio
import logging
import os
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL
from time import monotonic
from typing import Any

import psutil
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook

from fssi_app.server.kernels import OwnKernel

# An expression for that module which needs no name in the student's notebook.
INSIDE = "__import__('importlib').import_module('fssi_app.course.marking.inside')"
MOST_MEMORY = 2 * 2**30  # bytes; a lesson needs a fifth of this
START_SECONDS = 120
WATCH_SECONDS = 0.2


class KernelEnded(Exception):
    """The kernel died or had to be ended. The message says which."""


class _Client(NotebookClient):
    def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> None:
        if msg["msg_type"] == "status":  # outputs and widgets are not kept
            super().process_message(msg, cell, cell_index)


class Kernel:
    """Start it, run code, and always close it."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        notebook = new_notebook(cells=[new_code_cell()])
        self.client = _Client(notebook, kernel_name="python3", shutdown_kernel="immediate")
        self.client.startup_timeout = START_SECONDS
        self.client.log = logging.Logger(__name__, logging.CRITICAL)  # deaths go in the report
        self.manager: Any = self.client.create_kernel_manager()
        self.manager.kernel_spec_manager = OwnKernel()
        self.processes: set[psutil.Process] = set()

    async def start(self, folder: Path) -> None:
        """Start outside the student's folder, where a file such as numpy.py would be imported."""
        own = {"IPYTHONDIR": str(self.scratch / "ipython"), "MPLBACKEND": "agg"}
        await self.client.async_start_new_kernel(
            cwd=str(self.scratch), env=os.environ | own, stdout=DEVNULL, stderr=DEVNULL
        )
        self.processes.add(psutil.Process(self.manager.provisioner.pid))
        await self.client.async_start_new_kernel_client()
        code = f"{INSIDE}.prepare(get_ipython(), {str(folder)!r})"
        if error := await self.run(code, START_SECONDS):
            raise RuntimeError(error)

    async def run(self, code: str, seconds: float) -> str:
        """Returns the exception that the code raised, as text, or an empty string."""
        deadline, reason = monotonic() + seconds, ""
        running = asyncio.ensure_future(self.client.async_execute_cell(new_code_cell(code), 0))
        self._memory()
        while not (await asyncio.wait([running], timeout=WATCH_SECONDS))[0]:
            if self._memory() > MOST_MEMORY:
                reason = f"used more than {MOST_MEMORY / 2**30:g} GB of memory, and was stopped"
            elif monotonic() > deadline:
                reason = reason or "did not finish within the time limit, and was stopped"
            if reason:
                self._kill()  # an interrupt needs signals, and code can ignore it
        try:
            running.result()
        except CellExecutionError as error:
            if not reason:
                return f"{error.ename}: {error.evalue}"
        except DeadKernelError:
            reason = reason or "ended the Python process"
        if reason:
            raise KernelEnded(reason)
        return ""

    async def close(self) -> None:
        """End the kernel, and every process that it started."""
        self._memory()
        self._kill()
        if self.manager.has_kernel:
            await self.manager.shutdown_kernel(now=True)
        if self.client.kc:
            self.client.kc.stop_channels()

    def _memory(self) -> int:
        """Also notes new child processes: they cannot be found once their parent has died."""
        total = 0
        for process in list(self.processes):
            with suppress(psutil.Error):
                self.processes.update(process.children(recursive=True))
                total += process.memory_info().rss
        return total

    def _kill(self) -> None:
        for process in self.processes:
            with suppress(psutil.Error):
                process.kill()
