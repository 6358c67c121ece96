"""Arrays of e, sin ν and cos ν, and hyperbolas, against 60-digit arithmetic."""

import math
from functools import cache

import mpmath
import numpy as np
import pytest

from fssi_core import FSSIError
from fssi_core.kepler import (
    eccentric_anomaly,
    hyperbolic_anomaly,
    sincos_true_anomaly,
    true_anomaly,
)
from support.anomalies import exact, exact_hyperbolic

ELLIPTIC = [eccentric_anomaly, true_anomaly, sincos_true_anomaly]


@pytest.fixture(params=["floats", "direct", "compiled"])
def run(request):
    """The three ways in which the direct solver's formulas are run."""
    if request.param == "floats":
        return lambda solve, M, e: np.transpose([solve(*pair) for pair in zip(M, e, strict=True)])
    if request.param == "compiled":
        pytest.importorskip("numba")
    return lambda solve, M, e: solve(M, e, method=request.param)


@cache
def orbits():
    """M and e, ordinary and extreme, with their exact E and ν."""
    random, n = np.random.default_rng(0), 250
    sizes = [random.uniform(0, math.pi, n), 10 ** random.uniform(-30, 0, n)]
    sizes += [10 ** random.uniform(-300, 8, n), math.pi - 10 ** random.uniform(-16, 0, n)]
    M = np.concatenate(sizes) * random.choice([-1, 1], 4 * n)
    choices = [random.uniform(0, 1, 4 * n), 1 - 10 ** random.uniform(-16, 0, 4 * n), 1 - 2**-53]
    e = np.choose(random.integers(3, size=4 * n), choices)
    return M, e, *zip(*map(exact, M, e), strict=True)


def relative_error(found, true):
    return max(abs((a - b) / b) for a, b in zip(found, true, strict=True))


def sincos_error(found, angles):
    with mpmath.workdps(340):
        return max(
            max(abs(sin - mpmath.sin(nu)), abs(cos - mpmath.cos(nu)))
            for sin, cos, nu in zip(*found, angles, strict=True)
        )


def test_relative_error_with_an_e_for_each_point(run):
    M, e, E, nu = orbits()
    assert relative_error(run(eccentric_anomaly, M, e), E) < 2e-15
    assert relative_error(run(true_anomaly, M, e), nu) < 2e-15
    assert sincos_error(run(sincos_true_anomaly, M, e), nu) < 2e-15


def test_apsides_circles_and_missing_values(run):
    M = np.array([0, math.pi, -math.pi, 1.0, np.nan, np.inf, -np.inf])
    e = np.array([0.999, 0.999, 0.3, 0, 0.5, 0.5, 0.5])
    for solve in ELLIPTIC[:2]:
        np.testing.assert_array_equal(run(solve, M, e), [*M[:4], np.nan, np.nan, np.nan])
    assert np.isnan(np.array(run(sincos_true_anomaly, M, e))[:, 4:]).all()


def test_a_sine_never_passes_1(method):
    M = np.pi + np.linspace(-1e-7, 1e-7, 3000)
    for e in (0.0, 0.3, np.linspace(0, 0.99, M.size)):
        assert np.abs(sincos_true_anomaly([M, M / 2], e, method=method)).max() <= 1


@pytest.mark.parametrize("e", [0, 0.8, 1 - 1e-12])
def test_sincos_for_one_e_keeps_its_digits_on_any_turn(e, method):
    M = np.concatenate([np.linspace(-7, 7, 41), 10.0 ** np.arange(-20, 20, 2), [2e3 * np.pi]])
    found = np.array(sincos_true_anomaly(np.tile(M, 200), e, method=method))
    assert sincos_error(found[:, -M.size :], [exact(value, e)[1] for value in M]) < 4e-15


@pytest.mark.parametrize("solve", ELLIPTIC)
@pytest.mark.parametrize(
    ("M_shape", "e_shape"),
    [((), (3,)), ((5,), (1,)), ((), (1, 1)), ((30,), (4, 1)), ((0,), ()), ((), (0,)), ((0,), (1,))],
)
def test_broadcasting(solve, M_shape, e_shape, method):
    random = np.random.default_rng(0)
    M, e = random.uniform(-9, 9, M_shape), random.uniform(0, 1, e_shape)
    pairs = np.broadcast(M, e)
    expected = np.transpose([solve(float(one_M), float(one_e)) for one_M, one_e in pairs])
    found = np.array(solve(M.tolist(), e.tolist(), method=method))
    assert found.shape == (2,) * (solve is sincos_true_anomaly) + pairs.shape
    np.testing.assert_allclose(found.ravel(), expected.ravel(), rtol=0, atol=6e-15)


def test_large_arrays_of_any_layout_are_solved_and_left_unchanged(method):
    random = np.random.default_rng(0)
    M = np.frombuffer(b"x" + random.uniform(-9, 9, 140_000).tobytes(), offset=1)  # not aligned
    e = random.uniform(0, 0.99, 2 * M.size).astype(">f4")[::2]
    e.flags.writeable = False
    E = eccentric_anomaly(M, e, method=method)
    assert np.abs(E - e * np.sin(E) - M).max() < 4e-15


def test_numbers_give_floats(method):
    assert [type(x) for x in sincos_true_anomaly(1, 0.5, method=method)] == [float, float]
    assert type(true_anomaly(np.float32(1), 0.5, method=method)) is float
    assert type(hyperbolic_anomaly(1, 2)) is float
    assert eccentric_anomaly(np.array(1.0), 0.5, method=method).shape == ()


def test_only_one_e_with_many_points_builds_a_spline(build):
    M = np.zeros(5000)
    for solve in ELLIPTIC:
        solve(1.0, 0.5), solve(M[:100], 0.5), solve(M, M), solve(M, 0.5, method="direct")
    assert build.call_count == 0
    eccentric_anomaly(M, 0.5)
    assert build.call_count == 1


def test_hyperbolas():
    random, n = np.random.default_rng(0), 300
    H = np.concatenate([random.uniform(0, 5, n), random.uniform(0, 100, n)])
    H = np.concatenate([H, 10 ** random.uniform(-12, 0, n), 10 ** random.uniform(-280, 0, n)])
    e = 1 + 10 ** random.uniform(-15.6, 4, H.size)
    M = ((e - 1) * H + e * np.maximum(np.sinh(H) - H, H**3 / 6)) * random.choice([-1, 1], H.size)
    extremes = [(1.7e308, 1 + 2**-52), (-1.7e308, 1e300), (1.0, 1e300), (1e20, 1.01), (3e20, 2)]
    M, e = np.concatenate([[M, e], np.transpose(extremes)], axis=1)
    assert relative_error(hyperbolic_anomaly(M, e), map(exact_hyperbolic, M, e)) < 2e-15


def test_hyperbolic_special_values_and_shapes():
    M = [0, np.inf, -np.inf, np.nan]
    np.testing.assert_array_equal(hyperbolic_anomaly(M, [[1.5], [3]]), [M, M])
    assert hyperbolic_anomaly([], 2).shape == hyperbolic_anomaly(1, []).shape == (0,)


@pytest.mark.parametrize(
    ("M", "e", "advice"),
    [
        (1, 1, "Barker"),
        (1, [2, 0.5], r"e\[1\] = 0.5 is not a hyperbola.*eccentric_anomaly"),
        (1, math.inf, "e > 1"),
        (1, None, "e > 1"),
        ("1", 2, "M must .* text"),
        ([1, 2, 3], [2, 3], "do not broadcast"),
    ],
)
def test_bad_hyperbolas(M, e, advice):
    with pytest.raises(FSSIError, match=advice):
        hyperbolic_anomaly(M, e)
