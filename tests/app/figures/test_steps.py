"""The pictures of the method that the lessons and the Build tab share."""

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline

from fssi_app.figures import steps
from fssi_app.figures.marks import Axis, Text
from fssi_app.figures.scene import points
from fssi_app.figures.steps.labels import LETTER, SMALLEST, clear_label, dots
from fssi_app.figures.steps.mirror import Mirror


def texts(scene):
    return {mark.text for mark in scene.marks if isinstance(mark, Text)}


def curve(scene, label):
    return next(points(mark) for mark in scene.marks if mark.label == label)


def test_the_reflection_is_in_y_equals_x():
    scene = steps.reflection()
    assert scene.equal
    assert np.allclose(*curve(scene, "y = x"))
    assert np.allclose(curve(scene, "f, before the switch"), curve(scene, "g, the inverse")[::-1])
    assert texts(scene) == {"slope 2", "slope 0.5", "Δx", "Δy"}


def test_one_interval_names_its_parts_and_draws_the_hermite_cubic():
    scene = steps.one_interval()
    assert texts(scene) == {"h", "t", "slope d₀", "slope d₁"}
    assert [text for _, text in scene.x.ticks + scene.y.ticks] == ["y₀", "y₁", "x₀", "x₁"]
    y, x = curve(scene, "cubic S")
    assert np.allclose(x, CubicHermiteSpline([0, 1], [0, 1], [2.3, 0.3])(y))


def test_the_round_trip_stops_on_its_curves():
    scene = steps.round_trip()
    at = {text: value for value, text in scene.x.ticks + scene.y.ticks}
    for y, x, name in [
        ("Y", "X", "spline S"),
        ("f(X)", "X", "g, the true inverse"),
        ("f(X)", "S(f(X))", "spline S"),
        ("Y", "g(Y)", "g, the true inverse"),
    ]:
        assert np.interp(at[y], *curve(scene, name)) == pytest.approx(at[x], rel=1e-3)


@pytest.mark.parametrize("x", [0, 0.2, 0.345])
def test_a_label_keeps_off_the_ticks_on_the_left(x):
    axis = Axis(0, 1, "", [])
    # Everywhere is crowded but the left, where the label would reach past the axis.
    crowd = dots(*np.meshgrid([x + 0.025, x + 0.105], [0.44, 0.5, 0.56]), "black")
    text = clear_label([(x, 0.5)], "(1.12, 1.88)", "black", [crowd], axis, axis)
    to_the_left = {"left": 0, "center": 0.5, "right": 1}[text.ha] * LETTER * len(text.text)
    assert SMALLEST * x + text.offset[0] - to_the_left >= 0


def test_a_label_keeps_off_the_mirror():
    mirror = Mirror.around(np.array([0, 1]), np.array([0, 1]))
    for place, ha in [((0.45, 0.55), "right"), ((0.55, 0.45), "left")]:
        assert mirror.label([place], "(0.45, 0.55)", "black", []).ha == ha
