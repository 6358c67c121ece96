"""Kepler's equation against 60-digit arithmetic."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fssi_core import FSSIError
from fssi_core.kepler import eccentric_anomaly, sincos_true_anomaly, splines, true_anomaly
from fssi_core.lookup.angles import EXACT_UP_TO
from support.anomalies import exact

BOTH = pytest.mark.parametrize("solve", [eccentric_anomaly, true_anomaly])
ECCENTRICITIES = [0, 1e-300, 0.0167, 0.3, 0.8, 0.994928, 1 - 1e-6, 1 - 1e-12, 1 - 2**-53]


def errors(M, e, **options):
    """The errors in E and in ν, as two rows."""
    found = zip(eccentric_anomaly(M, e, **options), true_anomaly(M, e, **options), strict=True)
    pairs = zip(found, (exact(value, e) for value in M), strict=True)
    return np.array([[float(abs(a - b)) for a, b in zip(*pair, strict=True)] for pair in pairs]).T


def half_turn(size):
    """M over [-π, π], and ever closer to periapsis."""
    random = np.random.default_rng(0)
    near = random.choice([-1, 1], size) * 10 ** random.uniform(-26, 0, size)
    return [0.0, math.pi, -math.pi, *random.uniform(-math.pi, math.pi, size), *near]


@pytest.mark.parametrize("e", ECCENTRICITIES)
@pytest.mark.parametrize("method", ["auto", "table"])
def test_full_precision(e, method):
    assert errors(half_turn(120), e, method=method).max() < 4e-15


@given(st.floats(-math.pi, math.pi), st.floats(0, 15))
def test_full_precision_for_any_orbit(M, nines):
    for method in ("auto", "table"):
        assert errors([M], 1 - 10**-nines, method=method).max() < 4e-15


@pytest.mark.parametrize("tol", [1e-13, 1e-8, 1e-3, 10])
@pytest.mark.parametrize("e", [0.1, 0.9, 1 - 1e-12])
def test_a_looser_tolerance_is_met(tol, e):
    assert errors(half_turn(40), e, tol=tol, method="table").max() < tol


@pytest.mark.parametrize("e", [0.8, 1 - 1e-12])
def test_many_turns_lose_only_the_rounding_of_the_result(e, method):
    # 29 and 204551 turns are unusually close to a float, so periapsis is sharpest there.
    turns = np.array([0.5, 1, 1.5, 2, 29, 1000.5, 204551, 954929, 954930, 1e7, 1e12 + 0.5])
    M = np.concatenate([2 * np.pi * turns, [100, EXACT_UP_TO, 1e10, 1e17, 1e300]])
    M = np.concatenate([M, np.nextafter(M, 0), -np.nextafter(M, np.inf)])
    allowed = 4e-15 + np.spacing(np.abs(M))
    assert (errors(M, e, method=method) <= allowed).all()
    for solve in (eccentric_anomaly, true_anomaly):
        assert (abs([solve(value, e) for value in M] - solve(M, e, method=method)) <= allowed).all()


def test_small_angles_keep_their_digits():
    for M in (1e-200, -1e-30, 1e-12):
        E = float(exact(M, 0.999)[0])
        for method in ("auto", "table"):
            assert eccentric_anomaly(M, 0.999, method=method) == pytest.approx(E, rel=4e-15, abs=0)


def test_published_values():
    # Vallado's example 2-1, and an example in PyMeeus.
    assert eccentric_anomaly(4.108505059194652, 0.4) == pytest.approx(3.8486617450971683, abs=2e-14)
    assert eccentric_anomaly(0.2, 0.99) == pytest.approx(1.066997365242953, abs=1e-8)


@BOTH
def test_exact_cases(solve, method):
    apsides = [0, math.pi, -math.pi]
    assert solve(apsides, 0.999, method=method).tolist() == apsides
    M = np.linspace(-50, 50, 200).reshape(20, 10).T
    assert np.array_equal(solve(M, 0, method=method), M)
    assert np.array_equal(solve(-M, 0.7, method=method), -solve(M, 0.7, method=method))


@BOTH
def test_nan_and_infinity_give_nan(solve, method):
    M = [np.nan, np.inf, -np.inf, 20.0] * 10
    expected = [np.nan, np.nan, np.nan, solve(20, 0.5)] * 10
    np.testing.assert_allclose(solve(M, 0.5, method=method), expected, rtol=1e-15)
    assert all(math.isnan(solve(value, 0.5, method=method)) for value in M[:3])


def test_any_kind_of_number():
    expected = eccentric_anomaly(1.0, 0.5)
    assert type(expected) is float
    for e in (np.float32(0.5), np.array(0.5), Fraction(1, 2)):
        assert eccentric_anomaly(1, e) == expected


@pytest.mark.parametrize("solve", [eccentric_anomaly, true_anomaly, sincos_true_anomaly])
@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"e": 1}, "hyperbolic"),
        ({"e": 1.5}, "hyperbolic"),
        ({"e": -0.1}, "0 ≤ e < 1"),
        ({"e": math.nan}, "0 ≤ e < 1"),
        ({"e": [0.1, 1.2, 3]}, r"e\[1\] = 1.2 is not an ellipse"),
        ({"e": [[0.1, 0.2], [np.nan, 0.3]]}, r"e\[1, 0\] = nan"),
        ({"e": np.ma.array([0.1, 0.2], mask=[0, 1])}, r"e\[1\] = nan"),
        ({"M": [1, 2, 3], "e": [0.1, 0.2]}, r"shape \(3,\) .* shape \(2,\)"),
        ({"e": "0.5"}, "e must .* text"),
        ({"e": None}, "0 ≤ e < 1"),
        ({"M": "1"}, "M must .* text"),
        ({"tol": 0}, "positive"),
        ({"tol": -1e-9}, "positive"),
        ({"tol": math.nan}, "positive"),
        ({"tol": [1e-9]}, "positive"),
        ({"tol": 1e-16}, "finer than"),
        ({"method": "newton"}, "table"),
    ],
)
def test_bad_arguments(solve, arguments, advice):
    with pytest.raises(FSSIError, match=advice):
        solve(**{"M": 1.0, "e": 0.5, **arguments})


def test_splines_are_kept_but_not_without_bound(build):
    for e in np.linspace(0, 0.9, 2 * splines.KEPT_SPLINES):
        eccentric_anomaly(1, e, method="table")
    eccentric_anomaly(np.zeros(2000), 0.9)
    assert splines.anomaly.cache_info().currsize == splines.KEPT_SPLINES
    assert build.call_count == 2 * splines.KEPT_SPLINES


def test_small_calls_with_one_e_add_up_to_a_spline(build):
    M = np.linspace(0, 6, 100)
    results = [eccentric_anomaly(M, 0.4321) for _ in range(19)]
    assert build.call_count == 0
    results += [eccentric_anomaly(M, 0.4321) for _ in range(5)]
    assert build.call_count == 1
    assert results[-1] == pytest.approx(results[0], abs=4e-15)
