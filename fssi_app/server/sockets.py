"""Use few sockets. On Windows the event loop can watch 512, and one more stops the whole server."""

import asyncio
import socket
from http import HTTPStatus
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado import httpserver, iostream, web

from fssi_app.server.limits import MOST_REQUESTS
from fssi_app.server.pool.bundles import unbundle

SILENT_SECONDS = 5  # a browser may open a connection that it never uses


class WidgetConnection(ZMQChannelsWebsocketConnection):
    """A page's sockets to its kernel, without the two that only a notebook needs."""

    limit_rate = False  # counting takes time, and a widget's message must never be dropped

    def create_stream(self) -> None:
        for channel in ("iopub", "shell"):
            connect = getattr(self.kernel_manager, f"connect_{channel}")
            self.channels[channel] = connect(identity=self.session.bsession)
            self.channels[channel].channel = channel

    def handle_outgoing_message(self, stream: str, outgoing_msg: list[Any]) -> None:
        for message in unbundle(outgoing_msg):
            super().handle_outgoing_message(stream, message)


class CloseAfterwards(web.OutputTransform):
    """Tells the browser to close each connection. It would otherwise keep six open."""

    def transform_first_chunk(
        self, status: int, headers: Any, chunk: bytes, finishing: bool
    ) -> Any:
        if status != HTTPStatus.SWITCHING_PROTOCOLS:
            headers["Connection"] = "close"
        return status, headers, chunk


class SparingServer(httpserver.HTTPServer):
    """Answers MOST_REQUESTS at a time. The others wait in the operating system's queue."""

    def initialize(self, *arguments: Any, **options: Any) -> None:
        arguments[0].add_transform(CloseAfterwards)
        super().initialize(*arguments, **options | {"idle_connection_timeout": SILENT_SECONDS})
        self._places = asyncio.Semaphore(MOST_REQUESTS)

    def add_socket(self, listener: socket.socket) -> None:
        self._accepting = asyncio.create_task(self._accept(listener))

    async def _accept(self, listener: socket.socket) -> None:
        while await self._places.acquire():
            try:
                connection, address = await asyncio.get_running_loop().sock_accept(listener)
            except ConnectionError:  # the browser left while it was waiting
                self._places.release()
            else:
                self.handle_stream(iostream.IOStream(connection), address)

    def on_close(self, connection: object) -> None:
        super().on_close(connection)
        self._places.release()

    def stop(self) -> None:
        self._accepting.cancel()
