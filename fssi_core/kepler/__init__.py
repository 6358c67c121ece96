"""Kepler's equation for ellipses and hyperbolas. M and e broadcast in every function.

One ellipse with many points is solved by switch and spline (splines.py). A spline would not repay
its set-up on a few points, or with many e. Those go to a direct solver (ellipse.py), and so do
hyperbolas (hyperbola.py).
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fssi_core import lookup
from fssi_core.kepler import direct, hyperbola, splines
from fssi_core.kepler.arguments import FULL_PRECISION, eccentricity, floats, tolerance
from fssi_core.kepler.ellipse import ECCENTRIC, SINCOS, TRUE
from fssi_core.values.checks import check_choice, real_array

__all__ = ["eccentric_anomaly", "hyperbolic_anomaly", "sincos_true_anomaly", "true_anomaly"]

METHODS = (*lookup.METHODS, "direct")
# The number of points from which one e gets a spline: about where it repays its set-up.
AUTO_FROM, COMPILED_FROM = 2000, 30_000


def eccentric_anomaly(
    M: ArrayLike, e: ArrayLike, *, tol: float = FULL_PRECISION, method: str = "auto"
) -> Any:
    """Solve Kepler's equation M = E − e sin E for the eccentric anomaly E.

    Parameters
    ----------
    M : float or array_like
        The mean anomaly in radians: any real number. NaN or an infinity gives NaN.
    e : float or array_like
        The eccentricity, with 0 ≤ e < 1. It broadcasts with M.
    tol : float
        The largest error allowed, in radians, from 4e-15 up. A larger one builds a smaller
        spline. Where |M| > π, the rounding of the result itself comes on top.
    method : {"auto", "search", "ppoly", "table", "compiled", "direct"}
        "auto" and "compiled" use a spline for one e and many points, and else the direct solver.
        For "auto", the points of earlier calls that needed the same spline count too.
        "direct" never uses a spline. The others always do, if e is one number.

    Returns
    -------
    float or ndarray
        E in radians, on the same turn as M.

    References
    ----------
    D. Tommasini and D. N. Olivieri, arXiv:1812.02273, Section V.

    Examples
    --------
    >>> round(eccentric_anomaly(1.0, 0.8), 12)
    1.782191328938
    >>> eccentric_anomaly([0, np.pi, -1, 100], 0.8).round(4).tolist()
    [0.0, 3.1416, -1.7822, 99.2287]
    >>> eccentric_anomaly(1.0, [0, 0.5, 0.8]).round(4).tolist()
    [1.0, 1.4987, 1.7822]
    """
    return _solve(ECCENTRIC, M, e, tol, method)


def true_anomaly(
    M: ArrayLike, e: ArrayLike, *, tol: float = FULL_PRECISION, method: str = "auto"
) -> Any:
    """The true anomaly ν: the angle from periapsis to the body, as seen from the focus.

    It takes the same arguments as `eccentric_anomaly`, and `tol` applies to ν. The result is on
    the same turn as M.

    Examples
    --------
    >>> round(true_anomaly(1.0, 0.8), 6)
    2.615308
    """
    return _solve(TRUE, M, e, tol, method)


def sincos_true_anomaly(
    M: ArrayLike, e: ArrayLike, *, tol: float = FULL_PRECISION, method: str = "auto"
) -> tuple[Any, Any]:
    """(sin ν, cos ν), in less time than ν followed by np.sin and np.cos.

    It takes the same arguments as `eccentric_anomaly`. `tol` applies to each result, on any turn.

    Examples
    --------
    >>> [round(value, 6) for value in sincos_true_anomaly(1.0, 0.8)]
    [0.502324, -0.86468]
    """
    return _solve(SINCOS, M, e, tol, method)


def hyperbolic_anomaly(M: ArrayLike, e: ArrayLike) -> Any:
    """Solve M = e sinh H − H for the hyperbolic anomaly H, to a relative error of 2e-15.

    Parameters
    ----------
    M : float or array_like
        The mean anomaly: any real number. NaN gives NaN, and an infinity gives itself.
    e : float or array_like
        The eccentricity, with e > 1. It broadcasts with M.

    Examples
    --------
    >>> round(hyperbolic_anomaly(2 * np.sinh(1.5) - 1.5, 2), 12)
    1.5
    """
    shape, *flat = direct.flattened(floats(M, "M"), eccentricity(e, hyperbolic=True))
    H = np.empty(shape)
    direct.in_blocks(hyperbola.anomaly, flat[0], flat[1], [H.ravel()])
    return H if H.ndim or isinstance(M, np.ndarray) else float(H)


def _solve(wanted: int, M: Any, e: Any, tol: float, method: str) -> Any:
    """Check the arguments, and choose between the spline and the direct solver."""
    if not (type(e) is float and 0.0 <= e < 1.0):  # for one float, each call here would add 5%
        e = eccentricity(e)
    if tol is not FULL_PRECISION:
        tol = tolerance(tol)
    one_e = type(e) is float
    number = isinstance(M, float) or (isinstance(M, int) and abs(M) < 1e308)
    if one_e and number and type(method) is str and method == "auto":
        return direct.formulas(wanted, float(M), e)
    check_choice("method", method, METHODS)
    given = real_array(M, "M")
    spline = _spline_for(wanted, given.size, e, tol, method) if one_e else None
    if spline is None:
        found = direct.solve(wanted, given.astype(float, copy=False), e, method)
    elif wanted == SINCOS:
        found = spline.sincos(given.astype(float, copy=False), method)
    else:
        found = spline.lookup(given, method)
    if one_e and not isinstance(M, np.ndarray) and not given.ndim:
        return tuple(map(float, found)) if wanted == SINCOS else float(found)
    return found


def _spline_for(wanted: int, size: int, e: float, tol: float, method: str) -> splines.Spline | None:
    """The spline for a call with this many points, or None if the direct solver is to run."""
    # In Numba, the direct solver is quicker than the spline followed by a sine.
    if method == "direct" or (method == "compiled" and (size < COMPILED_FROM or wanted == SINCOS)):
        return None
    spline = splines.anomaly(e, tol, wanted != ECCENTRIC)
    spline.points += size  # calls add up, as a spline that is built is quicker on 100 points too
    return None if method == "auto" and spline.points < AUTO_FROM else spline
