"""The coefficients of the splines of lower and higher degree than the cubic in `method.py`.

On the interval that starts at the knot y0, S(y) = c[0] + c[1] (y − y0) + c[2] (y − y0)² + …
Every argument is an array with one entry for each interval:

    h       the interval's width, y1 − y0
    x0, x1  the inverse g at its two ends
    d0, d1  g′ = 1/f′ there
    s0, s1  g″ = −f″/f′³
    t0, t1  g‴ = (3f″² − f′f‴)/f′⁵
"""

import numpy as np

from fssi_core.values import Array


def linear(h: Array, x0: Array, x1: Array) -> Array:
    """A straight line from knot to knot."""
    return np.array([x0, (x1 - x0) / h])


def quintic(h: Array, x0: Array, x1: Array, d0: Array, d1: Array, s0: Array, s1: Array) -> Array:
    """Match g, g′ and g″. A, B and C are the remainders of the left end's Taylor series."""
    A = ((x1 - x0) / h - d0 - s0 * h / 2) / h**2
    B = (d1 - d0 - s0 * h) / h**2
    C = (s1 - s0) / h
    c3 = 10 * A - 4 * B + C / 2
    c4 = (-15 * A + 7 * B - C) / h
    c5 = (6 * A - 3 * B + C / 2) / h**2
    return np.array([x0, d0, s0 / 2, c3, c4, c5])


def septic(h: Array, *ends: Array) -> Array:
    """Match g‴ too, in the same way."""
    x0, x1, d0, d1, s0, s1, t0, t1 = ends
    A = ((x1 - x0) / h - d0 - s0 * h / 2 - t0 * h**2 / 6) / h**3
    B = (d1 - d0 - s0 * h - t0 * h**2 / 2) / h**3
    C = (s1 - s0 - t0 * h) / h**2
    D = (t1 - t0) / h
    c4 = 35 * A - 15 * B + 5 * C / 2 - D / 6
    c5 = (-84 * A + 39 * B - 7 * C + D / 2) / h
    c6 = (70 * A - 34 * B + 13 * C / 2 - D / 2) / h**2
    c7 = (-20 * A + 10 * B - 2 * C + D / 6) / h**3
    return np.array([x0, d0, s0 / 2, t0 / 6, c4, c5, c6, c7])
