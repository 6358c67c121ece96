"""The Build tab, worked through its widgets. Its numbers are compared with SciPy's."""

import re
from urllib.parse import urlencode

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq

import fssi_app
from fssi_app.figures.marks import Text
from fssi_app.figures.scene import points
from fssi_app.settings import from_query
from support.dashboards import words


class Builder:
    def __init__(self, **link):
        self.app = fssi_app.dashboard(urlencode({"tab": "build", **link}))
        self.tab = self.app.tabs["build"]

    @property
    def scene(self):
        return self.tab.picture.scene

    @property
    def text(self):
        return words(self.tab.sentences, self.tab.formulas)

    @property
    def message(self):
        refusal, _, remarks = self.tab.advice.children
        return words(refusal, remarks)

    @property
    def grid(self):
        return self.tab.contest.yours.grid.tolist()

    def number_after(self, start):
        return float(re.search(re.escape(start) + r" ([−\d.e]+)", self.text)[1].replace("−", "-"))

    def curve(self, label):
        return next(points(mark) for mark in self.scene.marks if mark.label == label)

    def act(self, kind, name="", *numbers):
        self.tab.picture.act({"kind": kind, "name": name, "numbers": numbers})

    def drag(self, name, value):
        self.act("drag", name, value, 0, value)
        self.act("release")


def kepler(x):
    return x - 0.8 * np.sin(x)


def kepler_spline(x):
    return CubicHermiteSpline(kepler(x), x, 1 / (1 - 0.8 * np.cos(x)))


@pytest.mark.parametrize(
    ("f", "a", "b", "n", "y"),
    [
        ("cos x", 0, "pi", 1, 0.3),  # falls, and f′ = 0 at both ends
        ("x^2", 0, 2, 4, 0),
        ("sqrt x", 0, 4, 4, 0),
        ("sin(x)/x", 0, 3, 6, 0.999),
        ("exp(x)", 0, 10, 10, 1),
        ("1/x", 0.1, 10, 8, 3),  # overshoots out of the domain
        ("x^3", -1, 1, 3, 0.5),
        ("x + abs(x)/2", -1, 1, 4, 0),
        ("x", 1e9, 1e9 + 1, 7, "abc"),
        ("x - e sin x", 0, "pi", 10_000, 1),
        ("-x", -1e300, 1e300, 7, 5),
    ],
)
def test_every_step_holds_up(f, a, b, n, y):
    builder = Builder(f=f, a=a, b=b, n=n, y=y)
    for step in range(1, 8):
        assert f"Step {step} of 7" in words(builder.tab.heading)
        assert "fssi-refused" not in builder.tab.widget._dom_classes
        assert not re.search(r"\b(nan|inf|undefined)\b", builder.text + builder.scene.summary)
        assert len(builder.tab.picture.packed["shares"]) < 100_000
        assert len(builder.scene.handles) <= 20
        builder.tab.next.click()
    contest = builder.tab.contest
    assert contest.yours.grid.size == contest.even.grid.size == contest.automatic.grid.size
    assert contest.automatic.error <= contest.even.error


@pytest.mark.parametrize(("f", "b", "mirror"), [("cos x", 3, "y = x"), ("exp(x)", 10, "mirror")])
def test_the_switch_starts_from_the_picture_of_step_1(f, b, mirror):
    builder = Builder(f=f, a=0, b=b)
    first, (x, y) = builder.scene, builder.curve("knots")
    builder.tab.next.click()
    assert builder.tab.picture.packed["animate"] == "turn"
    assert (builder.scene.x, builder.scene.y) == (first.y, first.x)
    assert np.array_equal(builder.curve("knots"), (y, x))
    assert np.allclose(*builder.curve(mirror)) == (mirror == "y = x")
    builder.tab.controls.n.slider.value = 5
    assert builder.tab.picture.packed["animate"] == ""
    builder.tab.again.click()
    assert builder.tab.picture.packed["animate"] == "turn"


@pytest.mark.parametrize(
    ("f", "b", "y", "slopes", "said"),
    [
        ("x^2", 2, 1, {"2", "0.5"}, "becomes 1/f′"),
        ("sin x", "pi/2", 0.9999, {"0", "∞"}, "The slope that the spline uses d = 15.48"),
        ("cos x", 2, 0.9999, {"0", "−∞"}, "tangent of g is vertical"),
        ("sqrt x", 2, 0, {"∞", "0"}, "tangent of g is level"),
        ("x + abs(x - 1)/2", 2, "1.0", {"1.5", "0.667"}, "d = 2 and 0.6667"),
    ],
)
def test_slopes(f, b, y, slopes, said):
    builder = Builder(step=3, f=f, a=0, b=b, n=4, y=f"{y}+0")
    texts = {mark.text for mark in builder.scene.marks if isinstance(mark, Text)}
    assert {text[6:] for text in texts if text.startswith("slope")} == slopes
    assert said in builder.text


def test_the_numbers_of_the_cubic_the_search_and_the_round_trip():
    S = kepler_spline(np.linspace(0, np.pi, 11))
    builder = Builder(step=4, y=2)
    assert builder.scene.title.startswith("Interval 8 of 10")
    for start, c in zip(["/ h² =", "d1) / h =", "d0 =", "x0 ="], S.c[:, 7], strict=True):
        assert builder.number_after(start) == pytest.approx(c, rel=1e-3)

    builder.tab.next.click()
    assert re.findall(r"y < y(\d+) = \S+ (Yes|No)", builder.text) == [
        ("5", "No"),
        ("7", "No"),
        ("8", "Yes"),
    ]
    assert builder.number_after("t³ x =") == pytest.approx(S(2), abs=1e-5)

    builder.tab.next.click()
    X, exact = S(2), brentq(lambda x: kepler(x) - 2, 0, 4, xtol=1e-15)
    assert builder.number_after("S(f(X))| =") == pytest.approx(abs(X - S(kepler(X))), rel=1e-3)
    assert builder.number_after("g(Y)| =") == pytest.approx(abs(X - exact), rel=1e-3)


@pytest.mark.parametrize(
    ("link", "said"),
    [
        ({"step": 4, "f": "1/x", "a": 0.1, "b": 10, "y": 3}, "overshoots"),
        ({"step": 4, "f": "2x + 1"}, "d1) / h = 0 "),
        ({"step": 5, "n": 10_000}, "takes 14 comparisons"),
        ({"step": 6, "f": "1/x", "a": 0.1, "b": 10, "y": 3}, "outside the domain"),
        ({"step": 6, "n": 10_000}, "apart from round-off"),
        ({"step": 6, "f": "exp(x)", "b": 10}, "close to Y"),  # the default y is a knot
        ({"step": 7, "f": "sqrt x"}, "the cubics are exact"),
    ],
)
def test_special_cases_are_explained(link, said):
    assert said in Builder(**link).text


def test_a_falling_f_is_numbered_from_its_smallest_y_in_every_step():
    builder = Builder(f="1/x", a=1, b=5, n=4, y=0.26)
    assert "x1 = b − 1 Δx = 4 y1 = f(x1) = 0.25" in builder.text
    assert "0 5 0.2 1 4 0.25 2 3 0.3333" in builder.text
    builder.tab.next.click()
    assert "0 0.2 5 1 0.25 4 2 0.3333 3" in builder.text
    builder.app.store.change(step=4)
    assert builder.scene.title.startswith("Interval 2 of 4")
    builder.tab.next.click()
    assert "y1 ≤ 0.26 ≤ y2: interval 2" in builder.text
    builder.app.store.change(step=7)
    assert {handle.label: handle.x for handle in builder.scene.handles}["Knot 1"] == 4


def test_the_true_error_is_accurate_beside_a_zero_over_zero():
    builder = Builder(step=6, f="(exp(x) - 1)/x", a=-1, b=1, n=10_000, y=1.0000001)
    assert builder.number_after("g(Y)| =") < 1e-14


def test_a_round_trip_with_no_gap_offers_a_smaller_n():
    builder = Builder(step=6, n=10_000)
    builder.tab.advice.children[1].children[0].click()
    assert builder.scene.title.startswith("The round trip, magnified")


@pytest.mark.parametrize("n", [10, 10_000])
def test_the_box_for_y_agrees_with_the_picture(n):
    builder = Builder(step=5, f="exp(x)", b=10, n=n)  # the default, 1, is a knot
    box, hint = builder.tab.controls.y, builder.tab.controls.answer
    assert builder.scene.title.startswith(f"From y = {box.value} to")
    box.value = "1"
    assert builder.scene.title == "From y = 1 to x = 0"
    box.value = "-5"
    assert words(hint).startswith("y must be a number from 1 to")


def test_knots_are_moved_added_and_removed():
    builder = Builder(step=7, a=0, b=3, n=3)
    builder.drag("1", 0.4)
    builder.act("click", "", 1.25, 0)
    builder.act("remove", "3")
    assert builder.grid == [0, 0.4, 1.25, 3]
    assert from_query(builder.app.store.settings.to_query())[0].knots == (0, 0.4, 1.25, 3)
    x = np.linspace(0, 3, 5000)
    error = np.abs(kepler_spline(np.array(builder.grid))(kepler(x)) - x).max()
    assert builder.tab.contest.yours.error == pytest.approx(error, rel=0.001)
    assert Builder(step=7).tab.contest.even.error == pytest.approx(4.758e-4, rel=0.001)

    builder.drag("1", 9)  # never past its neighbour
    assert 1.2 < builder.grid[1] < 1.25
    before = builder.grid
    for name in ("0", "3", "99", "x"):  # the ends stay
        builder.act("remove", name)
    builder.act("click", "", 3.2, 0)
    assert builder.grid == before
    builder.act("remove", "1")
    builder.act("remove", "1")
    assert builder.grid == [0, 3]
    builder.tab.add.click()
    assert builder.grid == [0, 1.5, 3]
    builder.tab.controls.n.slider.value = 6
    assert builder.grid == [0, 0.5, 1, 1.5, 2, 2.5, 3]


def test_both_grids_can_be_beaten():
    builder = Builder(step=7)
    assert "Can you beat both" in builder.text
    for _ in range(12):  # as a student would: make the arches equally tall
        yours = builder.tab.contest.yours
        total = np.append(0, np.cumsum(yours.arches[1].max(axis=1) ** 0.25))
        level = np.interp(np.linspace(0, total[-1], 11), total, yours.grid)
        builder.app.store.change(knots=(level + yours.grid) / 2)
    assert "You beat both grids!" in builder.text


@pytest.mark.parametrize(
    ("link", "grid", "said"),
    [
        ({"knots": "2, pi/4,2,"}, [0, np.pi / 4, 2, 3], ""),
        ({"knots": "1,1.0000000000001"}, [0, 1, 3], ""),
        ({"knots": "-1,1,7"}, [0, 1, 3], "left out: 2 of 3"),
        ({"knots": "1,abc"}, [0, 1, 2, 3], "with commas between"),
        ({"knots": "1,inf"}, [0, 1, 2, 3], "with commas between"),
        ({"knots": ",".join(map(str, range(99)))}, [0, 1, 2, 3], "the limit is 61"),
        ({"n": 10_000}, np.linspace(0, 3, 11).tolist(), "starts from n = 10"),
    ],
)
def test_knots_in_a_link(link, grid, said):
    builder = Builder(**{"step": 7, "f": "exp(x)", "b": 3, "n": 3} | link)
    assert builder.grid == grid
    assert said in builder.message
    assert bool(said) == bool(builder.message)


def test_no_more_knots_are_added_than_a_link_holds():
    builder = Builder(step=7, b=3, knots=",".join(str(k / 20) for k in range(61)))
    builder.tab.add.click()
    assert len(builder.grid) == 61
    assert "at most 61 knots" in builder.message


@pytest.mark.parametrize("step", ["0", "8", "2.5", "two", ""])
def test_a_bad_step_opens_the_first(step):
    builder = Builder(step=step)
    assert "Step 1 of 7" in words(builder.tab.heading)
    assert "whole number from 1 to 7" in builder.message


@pytest.mark.parametrize(
    ("link", "reason"),
    [
        ({"f": "sin x", "b": 3}, "Try a piece that works"),
        ({"f": "x +* 2"}, "*"),
        ({"a": 5}, "is empty"),
        ({"f": "exp(x)", "b": 700}, "too large or too small"),
    ],
)
def test_a_refusal_offers_a_correction(link, reason):
    builder = Builder(step=4, **link)
    assert reason in builder.message
    assert words(builder.tab.formulas) == ""
    builder.tab.advice.children[1].children[0].click()
    assert "Four conditions" in builder.text


def test_a_zoom_shows_every_knot_and_ends_with_its_step():
    builder = Builder(n=10_000, b=1, **{"zoom.build": "0.49995,0.50105"})
    assert np.sort(builder.curve("knots")[0]) == pytest.approx(np.linspace(0.5, 0.501, 11))
    builder.tab.next.click()
    assert builder.app.store.settings.zooms == ()


def test_an_estimate_of_zero_across_a_corner_is_said_to_miss():
    corner = Builder(f="10 - x^2 if x < 1 else 12 - 3x", a=0.2, b=2, step=7)
    assert "estimate misses the tallest arch" in corner.text
    assert "estimate for the tallest arch" in Builder(step=7).text
