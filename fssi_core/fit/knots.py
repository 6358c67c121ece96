"""Knots: points of f, with the derivatives that a spline needs there."""

from typing import NamedTuple

import numpy as np

from fssi_core.domain import surveyor_for
from fssi_core.exceptions import NotMonotonicError
from fssi_core.fit.kinds import SPLINES
from fssi_core.fit.piecewise import Fit, fit_spline
from fssi_core.function import Function
from fssi_core.values import EPS, UNDERFLOW, Array, Mask

NEGLIGIBLE_ULPS = 64  # an ordinary formula's rounding stays below this, so it needs no mpmath
NOISY_SLOPE = 1e-6  # relative error; a finite difference is better than an f′ as noisy as this
NEAR_OVERFLOW = 1e290  # above it f′ can overflow while f does not, as for exp(x²)
SMALL_SLOPE = 1e-4  # of the mean slope; only a smaller one is tested for being 0, as sin′(π/2) is
DIFFERENCE_ERROR = 1e-9  # of the secant; a finite difference gives about this for f′ = 0
# Where f is evaluated, in steps from x, and the weight of each value.
CENTRAL = np.array([-2, -1, 1, 2]), np.array([1, -8, 8, -1]) / 12
ONE_SIDED = np.arange(5) / 2, np.array([-25, 48, -36, 16, -3]) / 6


class Knots(NamedTuple):
    """Knots in order of ascending y, which for a decreasing f is descending x."""

    x: Array
    f: Array  # one row each for f, f′, f″, …
    noise: Array  # the rounding error in f

    def take(self, which: Mask | slice) -> "Knots":
        return Knots(self.x[which], self.f[:, which], self.noise[which])

    def fit(self, F: Function, spline: str, monotonic: bool = False) -> Fit:
        """The spline through these knots. At a seam, each side has its own derivatives."""
        seams, leaving, arriving = surveyor_for(F).seams, self.f, None
        if seams.x.size:
            _, k, used = np.intersect1d(self.x, seams.x, return_indices=True)
            leaving, arriving = self.f.copy(), self.f.copy()
            sides = (leaving, arriving) if self.x[0] < self.x[-1] else (arriving, leaving)
            for rows, x in zip(sides, (seams.above[used], seams.below[used]), strict=True):
                for order in range(1, len(rows)):
                    rows[order, k] = F.accurate(x, order)[0]
        return fit_spline(spline, self.x, leaving, monotonic=monotonic, arriving=arriving)


def negligible_x_error(F: Function) -> float:
    """An error in x so near the spacing of floats that mpmath is not worth its time."""
    return NEGLIGIBLE_ULPS * EPS * max(map(abs, F.domain))


def rounding_floor(y_noise: Array, dy: Array, dx: Array, x_noise: Array) -> Array:
    """The error in x that rounding alone causes, in intervals of height dy and width dx."""
    return y_noise / dy * dx + x_noise


def knots_at(F: Function, x: Array, spline: str, spacing: Array, x_error: Array | float) -> Knots:
    """Evaluate f at x, so exactly that rounding moves S by less than `x_error` if it can."""
    needed = SPLINES[spline].derivatives
    with np.errstate(all="ignore"):
        allowed = _finite(x_error / spacing * np.abs(F(x, 1))) if F.highest_order else 0.0
        slope, error = F.accurate(x, 1, allowed)
        # f′ was not given, or cancels at more points than mpmath has time for.
        lost = error > np.fmax(allowed, NOISY_SLOPE * np.abs(slope) + UNDERFLOW)
        allowed = _finite(x_error * np.abs(slope))
        y, noise = F.accurate(x, 0, allowed)
        if needed and lost.any():
            slope[lost] = difference_slope(F, x[lost], spacing[lost])
        slope[np.isinf(slope) & (np.abs(y) > NEAR_OVERFLOW)] = np.nan  # f is not vertical
        higher = [F.accurate(x, k, _finite(allowed / spacing**k))[0] for k in range(2, needed + 1)]
    return Knots(x, np.array([y, slope, *higher][: needed + 1]), noise)


def knots_on_grid(F: Function, grid: Array, spline: str, x_error: Array | None = None) -> Knots:
    """Knots at an ascending grid, without any whose y cannot be told from its neighbour's."""
    gaps = np.diff(grid)
    spacing = np.minimum(np.append(gaps, gaps[-1]), np.append(gaps[0], gaps))
    knots = knots_at(
        F, grid, spline, spacing, negligible_x_error(F) if x_error is None else x_error
    )
    if len(knots.f) > 1:
        _zero_the_flat_slopes(F, knots, spacing)
    if knots.f[0, 0] == knots.f[0, -1]:
        raise NotMonotonicError("f has the same value at both ends.", advice="Try another domain.")
    if knots.f[0, 0] > knots.f[0, -1]:
        knots = knots.take(slice(None, None, -1))
    y = knots.f[0]
    if (y[1:] > y[:-1]).all():
        return knots
    ends = np.zeros(y.size, bool)
    ends[[0, -1]] = True
    return knots.take(strictly_rising(y, ends))


def strictly_rising(y: Array, fixed: Mask) -> Mask:
    """Which values to keep, besides the fixed ones, so that y rises strictly."""
    next_fixed = np.minimum.accumulate(np.where(fixed, y, np.inf)[::-1])[::-1]
    candidate = fixed | (y < next_fixed)
    highest = np.maximum.accumulate(np.where(candidate, y, -np.inf))
    return candidate & (y > np.append(-np.inf, highest[:-1]))


def _zero_the_flat_slopes(F: Function, knots: Knots, spacing: Array) -> None:
    """sin′(π/2) comes out as 6e-17, only because π/2 is not a float. Make such slopes 0."""
    (a, b), x, slope = F.domain, knots.x, knots.f[1]
    mean_slope = abs(float(knots.f[0, -1] / 2 - knots.f[0, 0] / 2)) / (b / 2 - a / 2)
    small = np.flatnonzero(np.abs(slope) < SMALL_SLOPE * mean_slope)
    if not small.size:
        return
    if F.highest_order == 0:  # finite differences: compare with the secants on either side
        secant = np.abs(np.gradient(knots.f[0]) / np.gradient(x))
        slope[small[np.abs(slope[small]) < DIFFERENCE_ERROR * secant[small]]] = 0
        return
    nudge = np.minimum(negligible_x_error(F), spacing[small] / 100)
    nudge *= np.where(x[small] < a / 2 + b / 2, 1, -1)
    beside = F.accurate(x[small] + nudge, 1, np.abs(slope[small]) / 10)[0]
    slope[small[np.abs(beside - slope[small]) / 4 > np.abs(slope[small])]] = 0


def difference_slope(F: Function, x: Array, spacing: Array) -> Array:
    """f′ by finite differences of fourth order, which stay between the neighbouring knots."""
    (a, b), step = F.domain, spacing / 4
    side = 1.0 * (x - 2 * step < a) - (x + 2 * step > b)
    slope = np.empty(x.size)
    for k, (places, weights) in ((side == 0, CENTRAL), (side != 0, ONE_SIDED)):
        h = np.where(side[k] < 0, -step[k], step[k])[:, None]
        y = F.accurate((x[k, None] + h * places).ravel())[0].reshape(-1, places.size)
        slope[k] = ((y - y[:, :1]) * weights).sum(axis=1) / h[:, 0]
    return slope


def _finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, 0.0)
