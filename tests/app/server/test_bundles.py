"""A kernel's answer travels to the server in one piece, and the page cannot tell."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from jupyter_client.session import Session
from jupyter_server.services.kernels.connection.base import deserialize_msg_from_ws_v1

from fssi_app.server.pool.bundles import Bundler, unbundle
from support.stand_in import serve_cell
from support.visitors import Visitor

NOTEBOOK = """
import os, time
import ipywidgets as widgets
from fssi_app.server import visitor_query

def obey(change):
    label.value = "first"
    print("second")
    while os.path.exists(change.new):
        time.sleep(0.01)
    label.send("third", [bytes(range(256)) * 1000])

visitor_query()
box, label = widgets.Text().add_class("box"), widgets.Label()
box.observe(obey, "value")
widgets.VBox([box, label])
"""


def answer(request):
    """Return the messages of one answer, and those that a Bundler sends for them."""
    made, sent, session = [], [], Session()
    socket = SimpleNamespace(send_multipart=lambda message, **_: made.append(message))
    parent = session.msg(request)
    for kind, content, buffers in (
        ("status", {"execution_state": "busy"}, None),
        ("comm_msg", {"data": "é"}, [np.arange(5.0).data, b""]),
        ("stream", {"text": "<IDS|MSG>"}, None),
        ("status", {"execution_state": "idle"}, None),
    ):
        session.send(socket, kind, content, parent, f"kernel.{kind}".encode(), buffers)
    thread = SimpleNamespace(send_multipart=sent.append, schedule=lambda action: None)
    Bundler(thread)
    for message in made:
        thread.send_multipart(message)
    return made, sent


def test_an_answer_to_a_widget_is_a_busy_status_and_one_more_message():
    made, sent = answer("comm_msg")
    assert len(sent) == 2
    received = [message for bundle in sent for message in unbundle(bundle)]
    assert received == [[bytes(part) for part in message] for message in made]


def test_the_output_of_a_cell_is_left_as_it_is_for_voila_to_read():
    made, sent = answer("execute_request")
    assert sent == made


@pytest.mark.parametrize("slow", [False, True])
def test_the_page_gets_every_message_and_a_slow_answer_comes_as_it_is_made(tmp_path, slow):
    hold, seen = tmp_path / "hold", []
    if slow:
        hold.touch()
    with serve_cell(tmp_path, NOTEBOOK) as server, Visitor(server.url) as visitor:
        request = visitor.change("box", value=str(hold))
        while "idle" not in seen:
            _, (_, parent, _, content, *buffers) = deserialize_msg_from_ws_v1(visitor.socket.recv())
            if json.loads(parent).get("msg_id") == request:
                words = ("busy", "first", "second", "third", "idle")
                seen += [word for word in words if word.encode() in content]
                assert buffers == ([bytes(range(256)) * 1000] if seen[-1] == "third" else [])
            if "first" in seen:
                hold.unlink(missing_ok=True)
    assert "second" in seen
    seen.remove("second")  # ipykernel gathers printed text for a while, so its place can vary
    assert seen == ["busy", "first", "third", "idle"]
