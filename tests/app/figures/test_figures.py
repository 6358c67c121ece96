"""What the scenes say, and that the static renderer draws any of them."""

import io
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from scipy.interpolate import CubicHermiteSpline

from fssi_app.figures import palette
from fssi_app.figures.curves import function_scene, inverse_scene
from fssi_app.figures.errors import BREAK, error_scene
from fssi_app.figures.marks import Area, Axis, Line, Text
from fssi_app.figures.scales import linear_axis, log_axis, thin, window_axis
from fssi_app.figures.scene import Scene, points
from fssi_app.figures.static import image
from fssi_core import analyze, invert


def line(scene, label):
    return points(next(m for m in scene.marks if isinstance(m, Line) and m.label == label))


def every_mark(words="title"):
    marks = [
        Area([0, 1, 1, np.nan, 0, 0.5, 0], [1, 1, 10, np.nan, 20, 20, 50], palette.BLUE, label="A"),
        Line([0, 0.5, 1, np.inf], [1, 0, 100, np.nan], palette.SPLINE | {"marker": "o"}, words),
        Line([0, 1], 10, palette.ESTIMATE, arrow=True),
        Text(0.5, 50, words),
    ]
    return Scene(words, linear_axis(words, [0, 1]), log_axis(words, [1, 100]), marks, words)


def test_pictures_have_twice_the_pixels_and_a_white_ground():
    picture = Image.open(io.BytesIO(every_mark().png())).convert("RGB")
    assert (picture.size, picture.getpixel((1030, 5))) == ((1040, 580), (255, 255, 255))


def test_a_users_matplotlib_settings_change_nothing_and_are_left_alone():
    plain = every_mark().png()
    theirs = {"text.usetex": True, "font.size": 30, "savefig.bbox": "tight", "lines.marker": "x"}
    with matplotlib.rc_context(theirs):
        assert every_mark().png() == plain
        assert {key: matplotlib.rcParams[key] for key in theirs} == theirs


@pytest.mark.parametrize("words", ['"><script>--> $\\frac$', "_温度 \x01"])
def test_text_stays_text_in_a_static_picture(words):
    scene = every_mark(words)
    assert "<script" not in scene._repr_html_() and 'alt="' in scene._repr_html_()
    tags = {part.tag for part in ElementTree.fromstring(image([scene], "svg", words)).iter()}
    assert not any("script" in tag for tag in tags)


@pytest.mark.parametrize("axis", ["x", "y"])
@pytest.mark.parametrize(("f", "n"), [("x e^x", 10_000), ("-x^3", 10_000), ("x e^x", 7)])
def test_the_highest_peak_is_drawn_with_few_points(f, n, axis):
    S = invert(f, (0, 10), n=n)
    report = analyze(S)
    scene = error_scene(S, report, axis)
    _, drawn = line(scene, "true error")
    assert drawn.size < 1000
    assert drawn.max() == report.measured < scene.y.high


def test_a_distant_naive_bound_is_drawn_above_a_break_and_labelled():
    S = invert("exp x", (0, 10), n=100)
    scene = error_scene(S, analyze(S))
    assert BREAK < scene.y.share(scene.y.gap) < scene.y.share(line(scene, "naive bound")[1][0]) < 1
    assert "Naive bound 3.0e11 (1.9e17× too big)" in scene.summary
    assert max(at for at, _ in scene.y.ticks) < 1e-3


@pytest.mark.parametrize(("e", "window"), [(0.1, ()), (0.8, (0, 1, 1e-6, 1e-3))])
def test_a_prediction_is_at_its_own_height_unless_the_axis_is_broken(e, window):
    S = invert(f"x - {e} sin x", (0, 3), n=10)
    report = analyze(S)
    scene = error_scene(S, report, window=window).zoomed(window)
    assert scene.y.gap is None
    for label, value in (("estimate", report.estimate), ("naive bound", report.naive_bound)):
        assert line(scene, label)[1][0] == value


@pytest.mark.parametrize("axis", ["x", "y"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_zoom_shows_one_arch_among_ten_thousand(sign, axis):
    S = invert(f"{sign} exp x", (0, 100), n=10_000)
    x = S.x[5000:5002]
    window = tuple(sorted(getattr(S, axis)[5000:5002]))
    scene = error_scene(S, analyze(S), axis, window=window).zoomed(window)
    across, error = line(scene, "true error")
    cubic = CubicHermiteSpline(np.exp(x), x, np.exp(-x))
    middle = abs(cubic(np.exp(x.mean())) - x.mean())
    assert (scene.x.low, scene.x.high) == window and across.size > 200
    assert error.max() == pytest.approx(middle, rel=0.01)
    assert scene.x.share(across[error.argmax()]) == pytest.approx(0.5, abs=0.05)
    assert max(error[0], error[-1]) < middle / 100 and scene.y.low < middle / 10


@pytest.mark.parametrize(
    ("n", "window", "said"), [(10, (), False), (300, (), True), (300, (2, 2.1), False)]
)
def test_the_error_plot_says_when_it_draws_only_the_peaks(n, window, said):
    S = invert("x - 0.8 sin x", (0, "pi"), n=n)
    marks = error_scene(S, analyze(S), window=window).marks
    assert any("peaks only" in getattr(mark, "text", "") for mark in marks) == said


@pytest.mark.parametrize("n", [10, 100, 150, 200, 400, 1000])
def test_the_readout_does_not_look_only_at_knots(n):
    S = invert("x + sin(x)/2", (0, 10), n=n)
    said = {column.name: column.values for column in function_scene(S).readout.columns}
    assert np.all(np.diff(said["x"]) > 0) and said["error"].max() > 0.5 * analyze(S).measured


@pytest.mark.parametrize("make", [function_scene, inverse_scene])
def test_the_readout_is_true_and_a_zoom_shows_every_knot(make):
    S = invert("exp(-x)", (0, 2), n=1000)
    scene = make(S, window=(0.5, 0.52))
    said = {column.name: np.asarray(column.values) for column in scene.readout.columns}
    assert said["x"].size > 100 and said["y"] == pytest.approx(np.exp(-said["x"]), rel=1e-14)
    assert said["S(y)"] == pytest.approx(-np.log(said["y"]), abs=1e-12)
    assert np.array_equal(said["error"], abs(said["S(y)"] - said["x"]))
    knots, j = S.y[::-1], said["interval"]  # numbered from the smallest y, as in the Build tab
    assert np.all((knots[j - 1] <= said["y"]) & (said["y"] <= knots[j]))
    assert 10 <= line(scene, "knots")[0].size <= 21


def test_a_zoom_along_x_fits_y_and_a_window_off_the_plot_is_ignored():
    x = np.linspace(0, 10, 101)
    axes = linear_axis("x", x), linear_axis("y", x**2)
    scene = Scene("", *axes, [Line(x, x**2, palette.FUNCTION, "f")], "")
    assert 4 <= scene.zoomed((1, 2)).y.high < 5
    assert scene.zoomed((20, 30)) is scene.zoomed((1, 1 + 1e-15)) is scene
    assert window_axis(Axis(1, 100, log=True), -1, 5) is None


def test_thinning_keeps_a_spike_of_one_point():
    x, y = np.linspace(5, 0, 50_000), np.zeros(50_000)
    y[[123, 40_001]] = 7, -2
    assert {7, -2} <= set(thin(x, y)[1])


@given(st.floats(-1e300, 1e300), st.floats(-1e300, 1e300))
def test_an_axis_holds_its_data_and_its_labels_differ(a, b):
    axis = linear_axis("", [a, b])
    slack = 1e-5 * (axis.high - axis.low)
    assert axis.low - slack <= min(a, b) <= max(a, b) <= axis.high + slack
    labels = [text for _, text in axis.ticks]
    assert 2 <= len(set(labels)) == len(labels) <= 9


def test_limits_keep_still_under_a_small_change():
    assert linear_axis("", [0, 3.1]) == linear_axis("", [0, 3.4])
