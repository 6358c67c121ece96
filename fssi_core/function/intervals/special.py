"""Enclosures of SciPy's special functions, each with the error that SciPy really makes."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from fssi_core.function.floats import FLOATS
from fssi_core.function.intervals.rounding import Interval, hull, outward, unless, widened
from fssi_core.values import EPS, LEAST_NORMAL, SMALLEST, Array

ULPS = 8  # against mpmath, the largest error seen is 6 ulps where no other is described
GAMMA_UNDERFLOW = 1e-290  # below x = −171 SciPy gives 0, even beside a pole


def smooth(name: str, u: Interval) -> Interval:
    return widened(
        hull(*map(FLOATS[name], u), ulps=ULPS / 2), SMALLEST * ((u[0] != 0) | (u[1] != 0))
    )


def erfc(u: Interval) -> Interval:
    """SciPy rounds the x² of exp(−x²), and gives 0 for any value below LEAST_NORMAL."""
    low, high = (
        outward(y := special.erfc(x), y, ULPS + np.clip(x, 0, 30) ** 2 / 2) for x in u[::-1]
    )
    return widened((low[0], high[1]), LEAST_NORMAL * (low[0] < LEAST_NORMAL), negative=False)


def convex(f: Callable[[Array], Array], slope: Callable[[Array], Array], u: Interval) -> Interval:
    """For a relative of gamma that has at most one turning point between two of its poles."""
    left, right, first_slope = f(u[0]), f(u[1]), slope(u[0])
    tangent = left + first_slope * (u[1] - u[0])  # goes beyond the turning point
    turn = np.where(np.sign(first_slope) * np.sign(slope(u[1])) < 0, tangent, left)
    holds_pole = np.ceil(u[0]) <= np.minimum(u[1], 0)
    return unless(holds_pole, hull(left, right, turn, ulps=ULPS))


def gamma(u: Interval) -> Interval:
    bounds = convex(special.gamma, lambda x: special.gamma(x) * special.digamma(x), u)
    return widened(bounds, GAMMA_UNDERFLOW)


def loggamma(u: Interval) -> Interval:
    """Near its zeros, 1 and 2, the error is that of the logarithm of a rounded gamma."""
    bounds = widened(convex(special.loggamma, special.digamma, u), ULPS / 2 * EPS)
    return unless(u[0] < LEAST_NORMAL, bounds)  # gamma overflows there


def polygamma(u: Interval, order: int) -> Interval:
    """Below 0, the terms of the two nearest poles cancel at each zero."""
    f, slope = (partial(FLOATS["polygamma"], order=k) for k in (order, order + 1))
    terms = math.factorial(order) * 2 ** (order + 1)
    return widened(convex(f, slope, u), terms * np.where(u[0] < 0, ULPS * EPS, LEAST_NORMAL))


def incomplete(name: str, phi: Interval, m: Interval) -> Interval:
    """Where the integrand is large, the rounding of sin φ acts as a small change in φ."""
    corners = [FLOATS[name](p, q) for p in outward(*phi, ulps=2) for q in m]
    return widened(hull(*corners, ulps=ULPS), SMALLEST * ((phi[0] != 0) | (phi[1] != 0)))


SPECIAL: dict[str, Callable[..., Interval]] = {
    **{name: partial(smooth, name) for name in ("erf", "elliptic_k", "elliptic_e")},
    **{name: partial(incomplete, name) for name in ("elliptic_f", "elliptic_e_incomplete")},
    **{f.__name__: f for f in (erfc, gamma, loggamma)},
    "polygamma": polygamma,
}
