"""From knots to a spline: the slopes, the coefficients, and limits that stop overshoot."""

import math
from typing import NamedTuple

import numpy as np

from fssi_core import method
from fssi_core.exceptions import FSSIError
from fssi_core.fit.kinds import SPLINES
from fssi_core.values import Array, Indices, Mask

SAFE_DECADES = 200  # width**degree must stay within 1e±200, to leave room for the x that it divides
OVERSHOOT_SAMPLES = 1_000_000  # shared between the intervals that may overshoot: 9 to 257 for each
SLOPE_ROUNDING = 1e-9  # of the mean slope; where S′ = 0 at a knot, rounding can make it negative


class Fit(NamedTuple):
    """A piecewise polynomial: c[q, j] multiplies ((y − breaks[j]) · scale[j])^q."""

    breaks: Array  # ascending
    c: Array
    scale: Array | None  # None means 1, which serves unless a coefficient would overflow
    limited: Mask  # the intervals where a monotonic cubic replaces the spline that was asked for

    def __call__(self, y: Array) -> Array:
        """The spline at y, or at the nearest end of its range."""
        y = y.clip(self.breaks[0], self.breaks[-1])
        return self.at(np.searchsorted(self.breaks[1:-1], y, "right"), y)

    def at(self, j: Indices, y: Array) -> Array:
        """The value of interval j's polynomial at y."""
        offset = y - self.breaks[j]
        if self.scale is not None:
            offset = offset * self.scale[j]
        with np.errstate(all="ignore"):  # a large overshoot can pass the largest float
            return method.polynomial(self.c.take(j, axis=1), offset)

    def overshoots(self) -> Mask:
        """Which intervals are not monotonic."""
        return _overshoots(self.c, np.diff(self.breaks) * (1 if self.scale is None else self.scale))


def fit_spline(
    name: str, x: Array, f: Array, *, monotonic: bool = False, arriving: Array | None = None
) -> Fit:
    """Fit x against y. The rows of f hold f, f′, … at x, and its first row must ascend.

    `arriving`, if given, replaces f at the second knot of each interval. They differ at a seam.

    An interval where the spline is undefined, or overshoots if `monotonic` is asked for, gets a
    cubic with slopes between 0 and 3 times the secant, which cannot overshoot (Fritsch and
    Carlson, 1980).
    """
    kind, y = SPLINES[name], f[0]
    with np.errstate(all="ignore"):
        scale = _scale(np.diff(y), degree=kind.safe_degree)
        unit = 1.0 if scale is None else 1 / scale
        h, x0, x1 = np.diff(y) / unit, x[:-1], x[1:]
        if kind.scipy_class:
            f, arriving = np.array([y, 1 / slopes_from_neighbours(name, x, y)]), None
        elif not kind.derivatives:  # straight lines have no slopes to limit
            return Fit(y, kind.coefficients(h, x0, x1), scale, np.zeros(h.size, bool))
        left = _inverse_derivatives(f[:, :-1], unit)
        right = _inverse_derivatives((f if arriving is None else arriving)[:, 1:], unit)
        ends = [end for pair in zip(left, right, strict=True) for end in pair]
        c = kind.coefficients(h, x0, x1, *ends)
        limited = np.logical_or.reduce(~np.isfinite(c))
        if monotonic:
            limited |= _overshoots(c, h)
        if limited.any():
            secant = (x1 - x0) / h
            d0, d1 = (np.nan_to_num(d / secant, nan=1, neginf=3).clip(0, 3) for d in ends[:2])
            c[:, limited] = 0
            c[:4, limited] = method.coefficients(h, x0, x1, d0 * secant, d1 * secant)[:, limited]
    if not np.isfinite(c).all():
        raise FSSIError(
            "The spline's coefficients overflow.", advice="Rescale x or y, or narrow the domain."
        )
    return Fit(y, c, scale, limited)


def _inverse_derivatives(f: Array, unit: Array | float) -> list[Array]:
    """g′, g″ and g‴ from f′, f″ and f‴, as far as they are given, with y measured in `unit`s."""
    d = method.slopes(f[1] / unit)
    g = [d]
    if len(f) > 2:
        g.append(-f[2] / f[1] * d**2)
    if len(f) > 3:
        g.append((3 * (f[2] / f[1]) ** 2 - f[3] / f[1]) * d**3)
    return g


def _scale(widths: Array, degree: int) -> Array | None:
    """Powers of two that bring each width near 1, if width**degree could overflow or underflow."""
    safe = 10.0 ** (SAFE_DECADES / degree)
    if widths.min() > 1 / safe and widths.max() < safe:
        return None
    if np.isinf(widths).any():
        raise FSSIError(
            "The y of two neighbouring knots differ by more than the largest float, 1.8e308.",
            advice="Use more knots, or rescale y.",
        )
    return np.ldexp(1.0, -np.frexp(widths)[1].clip(-1000, 1000))


def slopes_from_neighbours(name: str, x: Array, y: Array) -> Array:
    """dx/dy at the knots, as one of SciPy's splines chooses it."""
    from scipy import interpolate  # slow to import, and the paper's spline does not need it

    spline = getattr(interpolate, SPLINES[name].scipy_class)
    # SciPy's equations mix powers of the units, so give it numbers near 1. Powers of two are exact.
    x_unit, y_unit = (np.ldexp(1.0, np.frexp(np.abs(np.diff(v)).max())[1] - 1) for v in (x, y))
    try:
        return spline(y / y_unit, x / x_unit)(y / y_unit, 1) * (x_unit / y_unit)
    except ValueError as error:
        raise FSSIError(
            f"SciPy cannot fit its {name} spline, as the knots' y span too many decades.",
            advice="Use the cubic spline, or a narrower domain.",
        ) from error


def _overshoots(c: Array, h: Array) -> Mask:
    degree = len(c) - 1
    with np.errstate(all="ignore"):
        # dS/dt for t from 0 to 1 across the interval, as a multiple of its mean.
        terms = np.array([c[q] * h**q for q in range(1, degree + 1)])
        slope = terms * np.arange(1, degree + 1)[:, None] / terms.sum(axis=0)
        # A polynomial stays above its least Bernstein coefficient. That clears nearly every
        # interval at once, and the rest are sampled.
        powers = range(degree)
        bernstein = [[math.comb(i, q) / math.comb(degree - 1, q) for q in powers] for i in powers]
        suspect = ~(np.einsum("iq,qj->ij", bernstein, slope).min(axis=0) >= 0)
        if count := int(suspect.sum()):
            t = np.linspace(0, 1, max(9, min(257, OVERSHOOT_SAMPLES // count)))
            samples = np.polynomial.polynomial.polyval(t[:, None], slope[:, suspect], tensor=False)
            suspect[suspect] = ~(samples.min(axis=0) >= -SLOPE_ROUNDING)
    return suspect
