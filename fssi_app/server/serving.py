"""Start the dashboard's server, and stop it cleanly."""

import asyncio
import logging
import mimetypes
import os
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from contextlib import suppress
from functools import partial
from pathlib import Path

import jinja2
from tornado import httpserver, web
from traitlets.config import Config
from voila.app import Voila

from fssi_app import resources
from fssi_app.server import address, terminal
from fssi_app.server.kernels import DashboardKernel
from fssi_app.server.limits import Limits
from fssi_app.server.pool.room import Room
from fssi_app.server.pool.seat import Seat
from fssi_app.server.postponing import IN_CLASS
from fssi_app.server.routes import routes
from fssi_app.server.sockets import SparingServer, WidgetConnection

# A larger message drops the connection; below this, the dashboard can refuse an upload in words.
LARGEST_MESSAGE = 64 * 2**20
LONGEST_SOCKET_FOLDER = 53  # bytes: a Unix socket's path may have 103, and Jupyter's name takes 50


def serve(
    notebook: Path,
    limits: Limits,
    *,
    ip: str | None = None,
    port: int | None = None,
    open_browser: bool = False,
) -> None:
    """Serve a notebook at / until Ctrl-C. Giving an ip makes a token necessary."""
    token = "" if ip is None else address.new_token()
    ip = address.LOOPBACK if ip in (None, "localhost") else ip
    with (
        address.listen(str(ip), port) as listener,
        tempfile.TemporaryDirectory(prefix="fssi-", ignore_cleanup_errors=True) as private,
    ):
        found = listener.getsockname()[1]
        if port is None and found != address.DEFAULT_PORT:
            terminal.say(f"Port {address.DEFAULT_PORT} is in use, so this is port {found}.")
        terminal.warn_of_seats(limits)
        allow_many_open_files()
        if limits.students:
            os.environ[IN_CLASS] = "1"
        voila = configure_voila(notebook, token, private)
        links = address.links(str(ip), found, token)
        asyncio.run(run(voila, listener, limits, links, open_browser))
    terminal.say("Stopped.")


def configure_voila(notebook: Path, token: str, private_folder: str) -> Voila:
    """Set Voilà up with our page and kernel, whatever Jupyter is told on this computer."""
    os.environ["JUPYTER_PATH"] = os.pathsep.join(
        [str(resources.JUPYTER_FOLDER), str(Path(sys.prefix, "share", "jupyter"))]
    )
    # The Windows registry may call these text/plain, and a browser then refuses them.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    config = Config()
    config.VoilaConfiguration.template = "fssi"
    config.VoilaConfiguration.kernel_spec_manager_class = DashboardKernel
    config.VoilaConfiguration.extension_allowlist = [
        "@jupyter-widgets/jupyterlab-manager",
        "@voila-dashboards/widgets-manager8",
        "anywidget",
    ]
    config.VoilaExecutor.cell_error_instruction = "Reload the page to try again."
    config.VoilaExecutor.startup_timeout = 300
    config.KernelManager.autorestart = False  # a restarted kernel has no widgets: reload instead
    if sys.platform != "win32" and len(os.fsencode(private_folder)) <= LONGEST_SOCKET_FOLDER:
        # Jupyter picks TCP ports long before the kernel binds them, and one may be taken by then.
        config.KernelManager.transport = "ipc"
    voila = Voila(
        config=config,
        config_file_paths=[],
        notebook_path=str(notebook),
        connection_dir=private_folder,
        token=token,
        log_level=logging.ERROR,
    )
    voila.initialize([])
    return voila


async def run(
    voila: Voila, listener: socket.socket, limits: Limits, links: list[str], open_browser: bool
) -> None:
    """Serve until told to stop."""
    room = Room(partial(Seat, voila), limits)
    voila.app = web.Application(**voila.init_settings())
    voila.app.settings.update(
        room=room,
        kernel_websocket_connection_class=WidgetConnection,
        jinja2_env=jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).with_name("notices")), autoescape=True
        ),
        # Without a token, answer only to this computer's own names, not one a web site made up.
        allow_remote_access=bool(voila.token),
        websocket_max_message_size=LARGEST_MESSAGE,
        log_function=lambda handler: None,  # a student's link is not for the projector
    )
    voila.app.add_handlers(".*", routes(voila))
    logging.getLogger("tornado").setLevel(logging.ERROR)
    kind = SparingServer if limits.sockets else httpserver.HTTPServer
    server = kind(voila.app, max_body_size=2**16)
    listener.setblocking(False)
    server.add_socket(listener)

    async def open_the_room() -> None:
        await warm_up(room)
        terminal.announce(links, limits, shared=bool(voila.token))
        if open_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=links[:1], daemon=True).start()
        await room.look_after()

    working = asyncio.create_task(open_the_room())
    cancel_on_signals(working)
    try:
        with suppress(asyncio.CancelledError):
            await working
    finally:
        server.stop()
        await room.close()


async def warm_up(room: Room) -> None:
    """Start the first kernels and wait for them, showing progress."""
    room.fill()
    seats = room.free
    terminal.warn_of_memory(len(seats))
    for count, seat in enumerate(seats):
        terminal.progress(count, len(seats))
        await seat.warm.wait()
        if count == 0 and not seat.usable and seat.visitor is None:
            raise address.CannotStart(
                "the dashboard did not start; the reason is above. Installing again may fix it."
            )
    terminal.progress(len(seats), len(seats))


def cancel_on_signals(task: asyncio.Task[None]) -> None:
    """Make Ctrl-C, `kill` and a closed terminal cancel a task, and never the clean-up after it."""
    loop = asyncio.get_running_loop()

    def cancel(*_: object) -> None:
        if not loop.is_closed():
            loop.call_soon_threadsafe(task.cancel)

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and not (
            name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN
        ):  # nohup
            signal.signal(number, cancel)


def allow_many_open_files() -> None:
    """Raise the limit on open files: macOS's 256 would not seat ten students."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 10_000 if hard == resource.RLIM_INFINITY else min(hard, 10_000)
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
