"""A range of y that is wider than the largest float."""

import numpy as np
import pytest

from fssi_core import FSSIError, invert, invert_points
from fssi_core.accuracy.convergence import error_against_n


@pytest.mark.parametrize("f", ["1e307 x", "-1e307 x", lambda x: 1e307 * x])
def test_one_interval_is_refused_and_two_work(f):
    with pytest.raises(FSSIError, match="Use more knots"):
        invert(f, (-10, 10), n=1)
    S = invert(f, (-10, 10), n=2)
    assert np.abs(S([-9e307, 9e307])) == pytest.approx(9, rel=1e-14)
    one, two = error_against_n(S, [1, 2]).measured
    assert np.isnan(one) and two < 1e-13
    assert invert(f, (-10, 10), tol=1e-6)(0.0) == pytest.approx(0, abs=1e-6)


def test_a_table_is_refused_too():
    with pytest.raises(FSSIError, match="largest float"):
        invert_points([0, 1], [-1e308, 1e308], spline="linear")


def test_finite_differences_do_not_overflow():
    S = invert(lambda x: 1e308 * np.sin(x), (-1.5, 1.5))
    assert S(0.5e308) == pytest.approx(np.pi / 6, abs=3e-12)
