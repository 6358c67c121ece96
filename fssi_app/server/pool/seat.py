"""One visitor's place: a kernel that runs the notebook ahead of time, and the page it makes."""

import asyncio
import json
import logging
import os
import subprocess
import time
import uuid
from collections.abc import AsyncIterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from nbclient.exceptions import DeadKernelError
from voila.app import Voila

from fssi_app.server.pool.bundles import Message, read_status
from fssi_app.server.pool.process import KernelProcess
from fssi_app.server.pool.renderer import Renderer
from fssi_app.server.visitor import PAGE_ADDRESS, READY_FILE

# With a process for each student, threads inside each would only cost memory.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
POLL_SECONDS = 0.05  # between looks at a kernel that is warming up


class Seat:
    """A kernel, from warming up, through serving one visitor, to being stopped. Never reused."""

    def __init__(self, voila: Voila, turn: asyncio.Semaphore) -> None:
        self.id = str(uuid.uuid4())  # known only to the visitor's page: it is the key to the seat
        self.visitor: str | None = None
        self.greeted: float | None = None  # when the notebook was given the visitor's link
        self.heard = 0.0  # when the kernel last sent its page anything
        self.sockets: set[Any] = set()
        self.was_connected = False
        self.can_wait = False  # whether it warms up at a low priority, until it has a visitor
        self.alone_since: float | None = None  # when the page was sent, or its last socket closed
        self.warm = asyncio.Event()  # also set if warming fails, so that no one waits for ever
        self.kernel: Any = None
        self._computation: tuple[object, float] = None, 0  # its start, and the time used by then
        self._voila = voila
        self._log = logging.Logger("fssi")
        self._log.addFilter(_worth_logging)
        self._html: asyncio.Queue[str | None] = asyncio.Queue()
        self._ready_file = Path(voila.connection_dir, f"{self.id}.ready")
        self._launching: asyncio.Task[None] | None = None
        self._rendering: asyncio.Task[None] | None = None
        self._warming = asyncio.create_task(self._warm_up(turn))

    async def _warm_up(self, turn: asyncio.Semaphore) -> None:
        """Run the notebook as far as its call of visitor_query()."""
        try:
            async with turn:
                self._launching = asyncio.create_task(self._launch())
                await asyncio.shield(self._launching)  # a launch cut short would leave a process
                self._rendering = asyncio.create_task(self._render())
                while not (self._ready_file.exists() or self._rendering.done()):
                    self._process.give_way(self.can_wait and self.visitor is None)
                    await asyncio.sleep(POLL_SECONDS)
                while not self._process.give_way(False):
                    await asyncio.sleep(POLL_SECONDS)
        except Exception:
            self._log.exception("A kernel could not be started.")
        finally:
            self.warm.set()

    async def _launch(self) -> None:
        """Start the kernel's process."""
        private = {
            READY_FILE: str(self._ready_file),
            "JUPYTER_WIDGETS_ECHO": "0",  # there is no second page to tell of a slider's move
            "IPYTHONDIR": self._voila.connection_dir,  # not the teacher's start-up files or history
        }
        await self._voila.kernel_manager.start_kernel(
            kernel_id=self.id,
            kernel_name="python3",
            path="",
            env={**os.environ, **ONE_THREAD, **private},
            stdin=subprocess.PIPE,
            extra_arguments=["--HistoryManager.enabled=False", "--log-level=ERROR"],
        )
        self.kernel = self._voila.kernel_manager.get_kernel(self.id)
        self._process = KernelProcess(self.kernel.provisioner.pid)
        # Jupyter decodes a second copy of each message in full, to see if the kernel is busy.
        # Leave out the widgets' messages, whose topics start with "comm", and decode less.
        watcher = self.kernel._activity_stream  # noqa: SLF001
        watcher.socket.subscribe(b"kernel.")
        watcher.socket.unsubscribe(b"")
        watcher.on_recv(self._note_status)

    def _note_status(self, message: Message) -> None:
        request, state = read_status(message)
        if request and self._voila.kernel_manager.track_message_type(request):
            self.kernel.execution_state, self.kernel.last_activity = state, datetime.now(UTC)

    async def _render(self) -> None:
        """Have Voilà run the notebook, and queue the page as it comes."""
        renderer = Renderer(self._voila)
        renderer.log = self._log
        try:
            await renderer.initialize()
            async for html, _ in renderer.generate_content_generator(self.id, self.kernel):
                self._html.put_nowait(html)
        except Exception:
            self._log.exception("The dashboard could not be drawn.")
        finally:
            self._html.put_nowait(None)
            if hasattr(renderer, "executor") and renderer.executor.kc:
                renderer.executor.kc.stop_channels()

    @property
    def usable(self) -> bool:
        """Whether the notebook got as far as waiting for a visitor, and its kernel still runs."""
        process = self.kernel.provisioner.process if self._ready_file.exists() else None
        return process is not None and process.poll() is None

    @property
    def busy(self) -> bool:
        """Whether the kernel is working on something."""
        return self.kernel.execution_state == "busy"

    def megabytes(self) -> float:
        """Measure the kernel's memory."""
        return self._process.megabytes()

    def quiet_seconds(self) -> float:
        """Time since the kernel last sent anything, not counting its wait for a visitor."""
        return time.time() - max(
            self.kernel.last_activity.timestamp(), self.heard, self.greeted or 0
        )

    def computing_seconds(self) -> float:
        """Processor time that the present computation has used since this was first asked."""
        if not self.busy:
            return 0
        began, used = self.kernel.last_activity, self._process.seconds()
        if began != self._computation[0]:
            self._computation = began, used
        return used - self._computation[1]

    def lower_priority(self) -> None:
        """Let the other kernels go first from now on."""
        self._process.lower_priority()

    async def page(self, query: str, address: str) -> AsyncIterator[str]:
        """Tell the waiting notebook the visitor's link, and yield the page in pieces."""
        self.greeted = time.time()
        line = json.dumps({"QUERY_STRING": query, PAGE_ADDRESS: address}) + "\n"
        with suppress(OSError), self.kernel.provisioner.process.stdin as pipe:
            pipe.write(line.encode("ascii"))
        pieces = []
        while (html := await self._html.get()) is not None:
            pieces.append(html)
            if self._html.empty():
                yield "".join(pieces)
                pieces.clear()
        yield "".join(pieces)
        self.alone_since = time.monotonic()

    async def stop(self) -> None:
        """Kill the kernel, whatever it is doing: it holds nothing to save."""
        self._log.disabled = True  # what fails from here on is our own doing
        for socket in list(self.sockets):
            socket.close()
        self._warming.cancel()
        self.warm.set()
        if self._launching:
            await asyncio.wait([self._launching])
        if self._rendering:
            self._rendering.cancel()
        self._html.put_nowait(None)
        if self.id in self._voila.kernel_manager:
            await self._voila.kernel_manager.shutdown_kernel(self.id, now=True)
        self._ready_file.unlink(missing_ok=True)


def _worth_logging(record: logging.LogRecord) -> bool:
    """A kernel that died is simply replaced; any other failure is for the teacher to see."""
    return not (record.exc_info and record.exc_info[0] is DeadKernelError)
