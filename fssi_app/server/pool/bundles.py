"""Carry a kernel's whole answer to a widget in one message, as far as the server.

A slider's step changes about eight widgets. Sent one by one, each change wakes four threads and
waits for its own turn in the server's event loop. So the kernel holds them back, and attaches them
to the "idle" status that ends its answer. The browser gets Jupyter's usual messages, in order.
"""

import io
import json
import threading
from typing import Any

HOLD_SECONDS = 0.1  # at most, so that a long calculation can still say what it is doing
STATUS_TOPIC = b".status"  # how its topic ends
STATUS_PARTS = 7  # topic, delimiter, signature, header, parent's header, metadata and content
Message = list[bytes]


class Bundler:
    """In the kernel: takes over the sending of ipykernel's IOPub thread."""

    def __init__(self, thread: Any) -> None:
        self._thread, self._send = thread, thread.send_multipart
        self._held: list[Message] | None = None  # a list while a widget is being answered
        self._lock = threading.RLock()
        thread.send_multipart = self.send

    def send(self, message: Message, **options: Any) -> None:
        """Send a message, or hold it back."""
        status = read_status(message)
        with self._lock:
            if self._held is None:
                self._send(message, **options)
                if status == ("comm_msg", "busy"):
                    held = self._held = []
                    self._thread.schedule(lambda: self._release_later(held))
            elif status == ("comm_msg", "idle"):
                held, self._held = self._held, None
                sizes = [[memoryview(part).nbytes for part in each] for each in held]
                data = b"".join(part for each in held for part in each)
                self._send([*message, json.dumps(sizes).encode(), data])
            else:
                self._held.append(message)

    def _release_later(self, held: list[Message]) -> None:
        self._thread.io_loop.call_later(HOLD_SECONDS, self._release, held)

    def _release(self, held: list[Message]) -> None:
        with self._lock:
            if held is self._held:  # else that answer has been sent
                while held:
                    self._send(held.pop(0))
                self._release_later(held)


def unbundle(message: Message) -> list[Message]:
    """In the server: the messages that one stands for, which may be only itself."""
    if not message[0].endswith(STATUS_TOPIC) or len(message) == STATUS_PARTS:
        return [message]
    *status, sizes, data = message
    read = io.BytesIO(data).read
    return [*([read(size) for size in each] for each in json.loads(sizes)), status]


def read_status(message: Message) -> tuple[str, str]:
    """The type of the request that a status is about, and "busy" or "idle". Else two blanks."""
    if not message[0].endswith(STATUS_TOPIC):
        return "", ""
    *_, parent, _, content = message[:STATUS_PARTS]
    return json.loads(parent).get("msg_type", ""), json.loads(content)["execution_state"]
