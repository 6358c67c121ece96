"""Notebooks, downloads, links and a hub's configuration from earlier releases."""

import csv
import html
import json
import os
import re
import runpy
from pathlib import Path
from urllib.parse import parse_qsl

import ipywidgets
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from scipy.interpolate import PPoly
from scipy.optimize import brentq
from traitlets.config import Config

from fssi_app import dashboard
from fssi_app.settings import from_query
from support.lessons import cells, run_cell

V1_0, V1_1 = (Path(__file__).with_name(name) for name in ("format_1", "version_1_1"))
LINKS_1_0, LINKS_1_1 = (json.loads((each / "links.json").read_bytes()) for each in (V1_0, V1_1))
LINKS = LINKS_1_0 | LINKS_1_1
ROOT = brentq(lambda x: x - 0.5 * np.sin(x) - 2, 0, np.pi)  # the downloads solve this equation


each_release = pytest.mark.parametrize("folder", [V1_0, V1_1], ids=["1.0", "1.1"])


def run_notebook(path):
    """Each code cell's value, by its id."""
    namespace = {"__name__": "__main__"}
    code = cells(path, "code")
    return {cell: run_cell(source, namespace)[0] for cell, source in code.items()}


def text_of(widget):
    """All the text in a widget and its children."""
    if isinstance(widget, ipywidgets.HTML):
        return html.unescape(re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", widget.value))
    return " ".join(map(text_of, getattr(widget, "children", ())))


@each_release
def test_the_downloaded_notebook(folder):
    _, S, x, report, plot, app = run_notebook(folder / "download.ipynb").values()
    assert S.n == 30 if folder == V1_0 else (S.tol, S.rtol) == (5e-7, 1e-7)
    assert x == pytest.approx(ROOT, abs=1e-6)
    assert abs(x - ROOT) <= report.measured < 1e-5
    assert "image/png" in DisplayFormatter().format(plot)[0]
    assert f"{ROOT:.6f}"[:6] in text_of(app)


@each_release
def test_the_downloaded_module(folder):
    inverse = runpy.run_path(str(folder / "download.py"))["inverse"]
    assert inverse(2) == pytest.approx(ROOT, abs=1e-6)


@each_release
def test_the_downloaded_table(folder):
    header, *rows = csv.reader((folder / "download.csv").read_text().splitlines())
    coefficients = np.array([row[2:] for row in rows[:-1]], dtype=float)
    S = PPoly(coefficients.T[::-1], [float(row[1]) for row in rows])
    assert header == ["x", "y", "c0", "c1", "c2", "c3"] and S(2) == pytest.approx(ROOT, abs=1e-6)


def test_the_dashboards_notebook(monkeypatch):
    monkeypatch.setenv("QUERY_STRING", "f=x-e+sin+x&n=30&p.e=0.5&y=2")
    assert f"{ROOT:.6f}"[:6] in text_of(run_notebook(V1_0 / "app.ipynb")["visit"])


def test_an_edited_lesson():
    values = run_notebook(V1_0 / "edited_lesson.ipynb")
    for exercise in ("switch", "join-two-dots", "double-the-dots", "invert-by-dots"):
        assert values[exercise].status == "right"
    assert values["my-cell"] == pytest.approx(3, abs=1e-11)


def test_an_edited_lesson_with_tables_and_illustrations():
    values = run_notebook(V1_1 / "edited_lesson.ipynb")
    for exercise in ("turning-points", "flat-spot", "leave-one-out", "distribution"):
        assert values[exercise].status == "right"
    assert values["my-cell"] == pytest.approx(3, abs=1e-11)


@each_release
def test_the_hubs_configuration(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("JUPYTER_PATH", "")
    config = Config()
    runpy.run_path(str(folder / "student_config.py"), {"get_config": lambda: config})
    assert (tmp_path / "app.ipynb").is_file()
    assert (tmp_path / "fssi-lessons" / "01_switch_and_spline.ipynb").is_file()
    assert config.ServerApp.kernel_spec_manager_class().get_kernel_spec("python3").argv
    assert Path(os.environ["JUPYTER_PATH"], "voila", "templates", "fssi").is_dir()


@pytest.mark.parametrize("link", LINKS, ids=range(len(LINKS)))
def test_a_link_opens_with_the_same_settings(link):
    settings, problems = from_query(link)
    stored = LINKS[link]
    assert json.loads(json.dumps({key: getattr(settings, key) for key in stored})) == stored
    assert not problems and "Left out of the link" not in text_of(dashboard(link))


def test_the_links_use_every_key_of_the_releases():
    keys = {key for link in LINKS_1_0 for key, _ in parse_qsl(link)}
    assert keys == {*next(iter(LINKS_1_0.values())), "p.k"} - {"params"}
    keys = {key.partition(".")[0] for link in LINKS for key, _ in parse_qsl(link)}
    assert keys == {*next(iter(LINKS_1_1.values())), "p", "zoom"} - {"params", "zooms"}


@pytest.mark.parametrize(
    ("index", "x"), [(1, 1), (2, 4), (6, (30 / 4.9) ** 0.5), (8, 2), (9, 1), (13, 4)]
)
def test_a_link_shows_the_right_solution(index, x):
    shown = re.findall(
        r"(?:x\s*[=≈]|error\s+30)\s*([\d.]*\d)", text_of(dashboard(list(LINKS)[index]))
    )
    assert pytest.approx(x, abs=5e-3) in map(float, shown)
