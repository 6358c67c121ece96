"""The default spline of a table without slopes, judged against the law and straight lines."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import erf

from fssi_core import invert_points
from fssi_core.inversion.points import leave_one_out


def thermistor(T):
    return 47 * np.exp(4100 * (1 / (T + 273.15) - 1 / 298.15))


LAWS = {
    "thermistor": (thermistor, -30, 110),
    "radiation": (lambda T: T**4, 200, 900),
    "root": (np.sqrt, 0, 16),
    "cube": (lambda r: r**3, 0, 3),
    "saturation": (lambda s: s / (1 + s), 0, 12),
    "cooling": (lambda t: 20 + 60 * np.exp(-t), 0, 4),
    "error function": (erf, -1.8, 1.8),
    "logarithm": (np.log, 1, 50),
}


def against_lines(law, x, y):
    between = np.linspace(x[0], x[-1], 3001)
    Y, S, order = law(between).clip(y.min(), y.max()), invert_points(x, y), np.argsort(y)
    assert S.monotonic and S(y).tolist() == x.tolist()
    return abs(S(Y) - between).max() / abs(np.interp(Y, y[order], x[order]) - between).max()


@pytest.mark.parametrize(("rows", "typical"), [(2, 1.001), (3, 1), (4, 0.5), (6, 0.3), (15, 0.15)])
def test_it_is_no_worse_than_straight_lines_and_typically_far_better(rows, typical):
    grids = [(law, np.linspace(a, b, rows)) for law, a, b in LAWS.values()]
    ratios = [against_lines(law, x, law(x)) for law, x in grids]
    assert max(ratios) <= 1.05 and np.exp(np.mean(np.log(ratios))) <= typical


def test_a_steep_interval_does_not_bend_too_far():
    x = np.arange(6.0)
    assert against_lines(lambda x: 4**x, x, 4**x) < 0.2


def test_a_sharp_bend_is_followed_though_its_slopes_are_uncertain():
    x = np.linspace(0, 8, 6)
    assert against_lines(lambda x: x**3, x, x**3) < 0.85


@pytest.mark.parametrize("seed", range(5))
def test_noise_is_not_amplified(seed):
    x = np.linspace(0, 1, 200)
    y = np.exp(x + np.random.default_rng(seed).normal(0, 5e-4, x.size))
    assert against_lines(np.exp, x, y) <= 1.05


def test_corners_are_kept():
    x = np.arange(12.0)
    y = np.interp(x, [0, 4, 8, 11], [0, 4, 20, 21])
    Y = np.linspace(0, 21, 500)
    assert invert_points(x, y)(Y) == pytest.approx(np.interp(Y, y, x), abs=1e-3)


def test_units_and_direction_do_not_matter():
    x, Y = np.linspace(-30, 110, 8), np.linspace(3, 900, 50)
    expected = invert_points(x, thermistor(x))(Y)
    for unit in (-1, 1e-150, 1e150):
        assert invert_points(x, unit * thermistor(x))(unit * Y) == pytest.approx(expected)


def test_a_note_says_what_was_chosen_and_whether_to_trust_it():
    x = np.linspace(0, 6, 7)
    (note,) = invert_points(x, np.exp(x)).notes
    assert note.kind == "slopes" and "log y" in note
    coarse = invert_points([0, 1, 2, 3, 4], [0, 0.1, 5, 5.2, 9]).notes
    assert [note.kind for note in coarse] == ["slopes", "coarse"]


@pytest.mark.parametrize("rows", [3, 7, 30])
def test_the_estimate_is_for_the_spline_in_use(rows):
    x = np.linspace(-30, 110, rows)
    y = thermistor(x).round(2)
    misses = [
        abs(invert_points(np.delete(x, k), np.delete(y, k))(y[k]) - x[k])
        for k in range(1, rows - 1)
    ]
    assert leave_one_out(x, y)[1:-1] == pytest.approx(misses, rel=0.05)


STEPS = st.lists(st.tuples(*[st.floats(1e-6, 1e6)] * 2), min_size=2, max_size=12)


@given(STEPS, st.sampled_from([1, -1]), st.sampled_from([0, -3, 1e3]))
def test_any_table_gives_a_monotonic_spline_through_its_rows(steps, sign, start):
    x, y = start + np.cumsum(steps, axis=0).T
    S = invert_points(x, sign * y)
    assert S.monotonic and S(sign * y) == pytest.approx(x)


@pytest.mark.parametrize(
    ("law", "x"),
    [
        (lambda x: x / (x + 100), 10.0 ** np.arange(5)),
        (lambda x: x / (x + 50), 3.0 ** np.arange(9)),
        (lambda x: 1 / x, 10.0 ** np.arange(5)),
        (np.log, np.geomspace(1e-6, 1e6, 13)),
        (np.log, np.geomspace(1e-6, 1e6, 7)),
        (np.sqrt, 10.0 ** np.arange(5)),
    ],
)
def test_the_warning_is_for_s_even_if_a_curve_fits_the_rows_exactly(law, x):
    S, between = invert_points(x, law(x)), np.linspace(x[0], x[-1], 3001)[1:-1]
    error = abs(S(law(between)) - between).max()
    assert any(note.kind == "coarse" for note in S.notes) == (error > 0.01 * np.ptp(x))
    assert against_lines(law, x, law(x)) < 0.7
    assert error < 1e-9 or np.nanmax(leave_one_out(x, law(x))) > 0.9 * error


def test_the_warning_does_not_overflow_for_the_largest_x():
    S = invert_points([-1e308, 12, 980.75, 1234.5], [-1.5, 0, 2.25, 4])
    assert S.notes[-1].kind == "coarse" and "x = -1e+308 to 12" in S.notes[-1]


def test_dates_are_counted_with_a_note():
    days = np.array(["1970-01-11", "1970-01-21"], "datetime64[D]")
    S = invert_points(days, [0, 2])
    assert S(1) == 15 and "datetime64[D]" in S.notes[0] and "since 1970" in S.notes[0]
