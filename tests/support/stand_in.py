"""The real server around a small notebook, which starts quickly and misbehaves on request."""

import sys

import nbformat

from support.servers import Server

NOTEBOOK = """
import os, sys, time
import ipywidgets as widgets
from fssi_app.server import share_link, visitor_query

def label(name, text):
    return widgets.Label(str(text)).add_class(name)

def obey(change):
    global hoard
    while change.new == "hang":
        pass
    if change.new == "hoard":
        hoard = b"x" * 400_000_000
    echo.value = "heard " + change.new

query = visitor_query()
while query == "hang":
    pass
box, echo = widgets.Text().add_class("box"), label("echo", "")
box.observe(obey, "value")
facts = dict(query=query, link=share_link("n=5"), pid=os.getpid(), python=sys.executable)
label("environment", dict(os.environ))
widgets.VBox([box, echo, *(label(name, text) for name, text in facts.items())])
"""


def serve_cell(folder, source=NOTEBOOK, *, ip=None, env=None, **limits):
    """Return a Server for a notebook of one cell, written in a folder."""
    notebook = folder / "stand-in.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), notebook)
    code = (
        "from pathlib import Path; from fssi_app.server.limits import Limits\n"
        "from fssi_app.server.serving import serve\n"
        f"serve(Path({str(notebook)!r}), Limits(**{limits!r}), ip={ip!r}, port=0)"
    )
    return Server([sys.executable, "-c", code], env=env)
