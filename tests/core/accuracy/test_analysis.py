import math

import mpmath
import numpy as np
import pytest
from scipy.special import lambertw, ndtr

from fssi_core import FSSIError, analyze, invert, invert_points
from fssi_core.accuracy.convergence import error_against_n

PI = math.pi
PREDICTIONS = {"naive_bound", "local_bound", "estimate", "n_min"}

# Computed with scipy.interpolate.CubicHermiteSpline, 400 samples an interval, and maxima taken
# over 2,000,000 points: naive_bound, local_bound, estimate, measured, n_min.
REFERENCE = [
    ("e^x", 10, 100, (3.016e11, 1.912e-6, 1.563e-6, 1.563e-6, 5)),
    ("e^x", 10, 10, (5.872e14, 0.1362, 0.01563, 0.01595, 5)),
    ("x e^x", 10, 100, (4.627e16, 2.486e-5, 1.667e-5, 1.533e-5, 10)),
    ("x - 0.8 sin x", PI, 10, (2.657, 9.533e-4, 5.476e-4, 4.758e-4, 2.09)),
    ("x - 0.8 sin x", PI, 100, (2.735e-4, 5.764e-8, 5.476e-8, 5.459e-8, 2.09)),
    ("x - 0.999 sin x", PI, 10, (2.512e13, 1.472e5, 2.154, 0.6692, 35.1)),
]


@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize(("f", "b", "n", "expected"), REFERENCE)
def test_reference_table(f, b, n, expected, sign):
    r = analyze(invert(f"{sign}({f})", (0, b), n=n))
    found = (r.naive_bound, r.local_bound, r.estimate, r.measured, r.n_min)
    assert found == pytest.approx(expected, rel=0.01)
    assert r.round_trip == pytest.approx(r.measured, rel=0.01)
    assert not r.not_applicable


def test_the_papers_maxima_for_kepler():
    factors = analyze(invert("x - 0.8 sin x", (0, PI), n=10)).factors
    assert factors["max_g4"] == pytest.approx(10275.15, rel=1e-5)
    assert factors["max_B"] == pytest.approx(21.5863, rel=1e-5)


def test_sampling_evenly_in_y_misses_the_worst_error():
    S = invert("x e^x", (0, 10), n=100)
    y = np.linspace(*S.image, 1000)
    seen = analyze(S, sampling="even_y").measured
    assert seen == pytest.approx(np.abs(S(y) - lambertw(y).real).max(), rel=1e-3)
    assert seen == pytest.approx(2.43e-6, rel=0.01)


@pytest.mark.parametrize("domain", [(0, 2), (-1, 2), (-0.3, 0.7)])
@pytest.mark.parametrize("n", [10, 100, 400])
def test_cancellation_is_not_reported_as_error(domain, n):
    r = analyze(invert("(e^x - 1)/x", domain, n=n))
    assert r.estimate == pytest.approx(r.measured, rel=0.1, abs=4e-14)


def test_the_bound_beside_a_removable_point_matches_mpmath():
    with mpmath.workdps(40):
        d = list(mpmath.diffs(lambda x: mpmath.hyp1f1(1, 2, x), 0, 4))  # (e^x - 1)/x
    B = -15 * (d[2] / d[1]) ** 3 + 10 * d[3] * d[2] / d[1] ** 2 - d[4] / d[1]
    r = analyze(invert("(e^x - 1)/x", (0, 2), n=10))
    assert r.factors["max_g4"] == pytest.approx(abs(float(B / d[1] ** 4)), rel=1e-6)


@pytest.mark.parametrize(
    ("f", "domain", "reason"),
    [
        ("x^2", (0, 1), "f′ is 0 at x = 0"),
        ("x^3", (-0.3, 0.7), "f′ is 0 at x = 0"),
        ("x^5", (-1, 2), "f′ is 0 at x = 0"),
        ("sin x", (0, "pi/2"), "f′ is 0 at x = 1.571"),
        ("x + sin x", (0, 5), "f′ is 0 at x = 3.142"),
        ("sin(x)/x", (0, 3), "f′ is 0 at x = 0"),
        ("x + sqrt(x)", (0, 1), "f′ is infinite at x = 0"),
        ("2x + |x - 1/3|", (-1, 1), "f′ jumps (a kink) at x = 0.3333"),
        ("x + x|x|", (-1, 2), "f″ jumps (a kink) at x = 0"),
        ("x + x^(7/3)", (-1, 2), "f‴ is infinite at x = 0"),
    ],
)
def test_hard_points_say_why_the_bounds_do_not_apply(f, domain, reason):
    r = analyze(invert(f, domain, n=20))
    assert set(r.not_applicable) == PREDICTIONS
    assert reason in r.not_applicable["estimate"]
    assert reason in repr(r)
    assert r.local_bound == math.inf
    assert 0 < r.measured < math.inf


def test_a_kink_at_the_very_end_is_no_kink():
    r = analyze(invert("x^2 + |x|", (0, 1), n=20))
    assert r.measured == pytest.approx(analyze(invert("x^2 + x", (0, 1), n=20)).measured)
    assert not r.not_applicable


def test_predictions_do_not_underflow_on_a_tiny_domain():
    r = analyze(invert("x^2", (1e-100, 2e-100), n=100))
    assert r.estimate / r.measured == pytest.approx(1, rel=0.05)


def test_derivatives_beyond_floats_give_no_bound():
    assert (
        "floating point"
        in analyze(invert("ln x", (1e-203, 1e-200), n=10)).not_applicable["estimate"]
    )


def test_a_narrow_bump_is_measured():
    r = analyze(invert("x + 1e-5 exp(-1e8 (x - 0.50037)^2)", (0, 1), n=10))
    assert r.measured == pytest.approx(1e-5, rel=0.05)


@pytest.mark.parametrize("spline", ["quintic", "septic", "linear", "not-a-knot", "akima", "pchip"])
def test_the_cubics_bounds_are_not_given_for_other_splines(spline):
    r = analyze(invert("e^x", (0, 1), n=10, spline=spline))
    assert [getattr(r, name) for name in PREDICTIONS] == [None] * 4
    assert spline in r.not_applicable["naive_bound"]


def test_a_callable_is_measured_but_not_predicted():
    r = analyze(invert(np.exp, (0, 10), fprime=np.exp, n=100))
    assert r.measured == pytest.approx(1.563e-6, rel=0.01)
    assert "formula" in r.not_applicable["estimate"]


def test_an_uneven_grid_is_estimated_interval_by_interval():
    r = analyze(invert("x - 0.99 sin x", (0, PI), tol=1e-9))
    assert r.estimate == pytest.approx(r.measured, rel=0.2)


@pytest.mark.parametrize(
    ("f", "n", "words"),
    [("e^x", 10, "too small for the estimate"), ("e^x", 3, "overshoots"), ("2x", 5, "Rounding")],
)
def test_warnings(f, n, words):
    r = analyze(invert(f, (0, 10), n=n))
    assert any(words in note for note in r.notes)
    assert math.isfinite(r.round_trip)


def test_rounding_is_named_only_when_it_has_taken_over():
    assert analyze(invert("x - 0.8 sin x", (0, PI), n=10)).notes == ()
    assert analyze(invert("x - 0.8 sin x", (0, PI), n=1000)).notes == ()
    assert "Rounding" in analyze(invert("x - 0.8 sin x", (0, PI), n=50_000)).notes[0]


def test_error_against_n_matches_the_reference():
    curve = error_against_n(invert("x - 0.8 sin x", (0, PI), n=3), [10, 100])
    assert curve.measured == pytest.approx([4.758e-4, 5.459e-8], rel=0.01)
    assert curve.estimate == pytest.approx([5.476e-4, 5.476e-8], rel=0.01)
    assert curve.naive_bound == pytest.approx([2.657, 2.735e-4], rel=0.01)


def test_a_table_cannot_be_analysed():
    with pytest.raises(FSSIError, match="needs f itself"):
        analyze(invert_points([0, 1], [0, 1]))


@pytest.mark.parametrize(
    ("f", "domain"), [("ln(x+sqrt(x^2+1))", (-1e6, 1e6)), ("1-exp(-x^5)", (0, 1.8))]
)
def test_cancellation_in_f_is_not_reported_as_the_splines_error(f, domain):
    S = invert(f, domain)
    report = analyze(S)
    assert max(report.measured, report.round_trip) <= S.reached < 2e-6


def test_nor_is_the_error_hidden_where_f_cancels():
    S = invert("(1 + erf(x/sqrt(2)))/2", (-8, 5))
    x = np.linspace(-8, 5, 100_001)
    assert analyze(S).measured == pytest.approx(np.abs(S(ndtr(x)) - x).max(), rel=0.7)


def test_a_callables_zero_over_zero_spoils_neither_a_slope_nor_the_measurement():
    def f(x):
        return (np.exp(x) - 1) / x

    for domain in [(0, 2), (-0.3, 0.7)]:
        typed, called = (analyze(invert(g, domain, n=20)) for g in ("(e^x - 1)/x", f))
        assert called.measured == pytest.approx(typed.measured, rel=0.05)
        assert called.round_trip == pytest.approx(typed.measured, rel=0.05)


@pytest.mark.parametrize("n", [1, 100, 5000])
@pytest.mark.parametrize(
    ("f", "g", "domain"),
    [
        ("1/(1+x^2)", lambda y: np.sqrt(1 / y - 1), (1, 1e6)),
        (lambda x: 1 / (1 + x**2), lambda y: np.sqrt(1 / y - 1), (1, 1e6)),
        ("ln x", np.exp, (1e-200, 1)),
        ("atan x", np.tan, (-1e7, 3e6)),
        ("e^x", np.log, (-300, 300)),
    ],
)
def test_a_peak_that_is_narrow_in_x_is_measured(f, g, domain, n):
    S = invert(f, domain, n=n)
    t = np.r_[np.linspace(0, 1, 201), np.geomspace(1e-30, 1e-2, 100)]
    y = (S.y[:-1, None] + np.diff(S.y)[:, None] * t).clip(*S.image)
    assert analyze(S).measured == pytest.approx(np.abs(S(y) - g(y)).max(), rel=0.05)


@pytest.mark.parametrize(
    "f", ["x - 0.97 sin x", "x + sin(300x)/1000", "x + 1e-4 tanh(2e3 (x - 1))"]
)
def test_the_quick_error_against_n_is_the_measured_error(f):
    ns = [100, 300, 1000]
    expected = [analyze(invert(f, (0, PI), n=n)).measured for n in ns]
    assert error_against_n(invert(f, (0, PI), n=3), ns).measured == pytest.approx(
        expected, rel=0.05
    )


@pytest.mark.parametrize(
    ("f", "domain"),
    [
        ("exp(-x)", (0, 2)),  # plain floats will do
        ("x + (sqrt(x + 1e9 + 1) - sqrt(x + 1e9))", (0, 1)),  # floats are wrong by 4e-12
        ("exp(x)", (1, 1 + 1e-12)),  # knots merge
    ],
)
def test_the_error_against_n_is_that_of_the_splines_which_invert_makes(f, domain):
    ns = [3, 30, 10_000]
    expected = [analyze(invert(f, domain, n=n)).measured for n in ns]
    found = error_against_n(invert(f, domain, n=3), ns).measured
    assert found == pytest.approx(expected, rel=0.05, abs=1e-14)


def test_even_samples_span_a_range_whose_width_overflows():
    assert analyze(invert("1e307 x", (-10, 10), n=4), sampling="even_y").measured < 1e-14
