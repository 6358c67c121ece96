"""Where the knots go: the paper's even grid, or a first guess at the grid for a tolerance."""

from itertools import pairwise

import numpy as np

from fssi_core import method
from fssi_core.domain import surveyor_for
from fssi_core.fit.kinds import SPLINES
from fssi_core.fit.tolerance import Tolerance
from fssi_core.function import Function
from fssi_core.function.protocol import acceptable_noise
from fssi_core.values import EPS, Array, Mask

FIRST_INTERVALS = 4  # where nothing is known of the error
FIRST_AIM = 0.4  # of tol; tol / 2 is accepted, and the estimate can be a little low
SAMPLES_PER_DECADE = 32  # Δx then grows by 7% from one sample to the next, which Δx⁴ can bear
MANY_DECADES = 16  # ends of an interval that differ by this factor are divided on a log scale
TINY_DECADES = 165  # for Δy**degree; below 1e-200 a spline must be scaled, and PPoly cannot hold it
SAME_KNOT = 1e-6  # of the spacing; a grid point as close as this to a seam is the seam, rounded


def even_grid(F: Function, n: int) -> Array:
    """The paper's grid. A formula with cases also gets a knot at each seam."""
    grid = np.unique(method.grid(*F.domain, n))
    if not F.has_cases or not (seams := surveyor_for(F).seams.x).size:
        return grid
    gaps = np.abs(grid[1:-1, None] - seams).min(axis=1)
    return np.union1d([*F.domain, *seams], grid[1:-1][gaps > SAME_KNOT * np.ptp(F.domain) / n])


def relaxed_near_zero(F: Function, tolerance: Tolerance, spline: str) -> Tolerance:
    """The default tolerance, with fewer digits near 0 if f cancels or nearly underflows there."""
    if not tolerance.nearest or not tolerance.is_default:
        return tolerance
    x = np.concatenate([far * 0.1 ** np.arange(30) for _, far in _sides(F)])
    x = x[np.argsort(np.abs(x))]
    with np.errstate(all="ignore"):
        y = np.abs(F.accurate(x)[0])
        tiny = y < _tiny_y(spline, np.fmax.reduce(y))
        cancels = _cancels(F, tolerance, x) if F.highest_order else np.zeros(x.size, bool)
    tiny, cancels = np.logical_and.accumulate([tiny, cancels], axis=1)  # from 0 outwards
    return tolerance._replace(
        nearest=np.abs(x[tiny] / tolerance.rtol).max(initial=tolerance.nearest),
        cancels_below=np.abs(x[cancels]).max(initial=0.0),
    )


def _cancels(F: Function, tolerance: Tolerance, x: Array) -> Mask:
    """Where a knot for this tolerance would need mpmath."""
    return F.noise(x) > acceptable_noise(F(x), tolerance.for_noise(x) * np.abs(F(x, 1)))


def first_grid(F: Function, tolerance: Tolerance, spline: str, most: int) -> Array:
    """Knots at the ends, the seams and 0, and between them as many as the estimate asks for."""
    a, b = F.domain
    fixed = np.union1d([a, b, 0.0 if tolerance.rtol and a < 0 < b else a], surveyor_for(F).seams.x)
    grid = _from_estimate(F, tolerance, fixed, most) if spline == "cubic" else None
    if grid is None:
        grid = np.concatenate([method.grid(*ends, FIRST_INTERVALS) for ends in pairwise(fixed)])
    return np.union1d(grid, _towards_zero(F, tolerance, spline) if tolerance.rtol else fixed)


def _from_estimate(F: Function, tolerance: Tolerance, fixed: Array, most: int) -> Array | None:
    """Space the knots so that |B| Δx⁴ / 384 equals the tolerance everywhere, if B is known."""
    surveyor = surveyor_for(F)
    if F.highest_order < 4 or surveyor.may_cancel:
        return None
    x = np.concatenate([fixed, surveyor.landmarks])
    for near, far in _sides(F) if tolerance.rtol else ():
        near = near or np.copysign(tolerance.nearest, far)
        decades = np.log10(abs(far)) - np.log10(abs(near))
        x = np.append(x, np.geomspace(near, far, int(SAMPLES_PER_DECADE * abs(decades)))[1:-1])
    x = np.unique(x.clip(*F.domain))
    with np.errstate(all="ignore"):
        if _cancels(F, tolerance, x[::8]).any():  # B is then noise too
            return None
        y, f1, *higher = (F(x, order) for order in range(5))
        allowed = FIRST_AIM * tolerance.at(x) + EPS * (np.abs(y / f1) + np.abs(x))  # and rounding
        density = (method.cubic_error(method.B(f1, *higher), 1.0) / allowed) ** 0.25  # 1 / Δx
        density[~np.isfinite(density)] = 0  # f′ is 0 or overflows; measuring will add knots there
        # Beside a zero of B the next term of the error matters, so look half an interval each way.
        count = _integral(density, x)
        beside = [np.interp(count + shift, count, density) for shift in (-0.5, 0, 0.5)]
        count = _integral(np.maximum.reduce(beside), x)
    if not count[-1] < most / 2:
        return None
    ends = pairwise(np.interp(fixed, x, count))
    levels = [np.linspace(low, high, int(high - low) + 2)[1:-1] for low, high in ends]
    return np.append(fixed, np.interp(np.concatenate(levels), count, x))


def _integral(density: Array, x: Array) -> Array:
    """The number of intervals up to each x. One is added, so that it rises even where B is 0."""
    steps = (density[1:] + density[:-1]) / 2 + 1 / (x[-1] - x[0])
    return np.append(0, np.cumsum(steps * np.diff(x)))


def _towards_zero(F: Function, tolerance: Tolerance, spline: str) -> Array:
    """Knots at ever smaller |x|, on the side where |x| falls as y rises.

    A cubic starts from the x of its lower y. If that x is −0.1, the result −1e-15 is a difference
    of two numbers near 0.1, and cancellation leaves only two of its digits.
    """
    for near, far in _sides(F):
        factor = max(tolerance.rtol / (16 * EPS), 2.0)  # the cancellation that rtol allows
        x = far * factor ** -np.arange(1.0, 1 + 300 / np.log10(factor))
        x = x[np.abs(x) > 2 * abs(near)]
        if not x.size:
            continue
        with np.errstate(all="ignore"):
            y_near, y_far = F([near, far])
            rise = y_near - F(x) if y_far < y_near else np.zeros(x.size)
        if (useful := rise > max(abs(y_near) / factor, _tiny_y(spline, abs(y_far)))).any():
            return x[useful]
    return np.empty(0)


def _sides(F: Function) -> list[tuple[float, float]]:
    """The end nearer to 0 and the further end, of the domain's positive and negative parts."""
    a, b = F.domain
    return [(max(a, 0.0), b)] * (b > 0) + [(min(b, 0.0), a)] * (a < 0)


def _tiny_y(spline: str, largest: float) -> float:
    """The smallest gap in y that is worth making for the sake of digits near x = 0."""
    return 10 ** (-TINY_DECADES / SPLINES[spline].safe_degree) * min(largest, 1.0)


def part_way(low: Array, high: Array, share: Array) -> Array:
    """The point at this share of the way: on a log scale if the ends are decades apart."""
    with np.errstate(all="ignore"):
        ratio = high / low
        decades = (ratio > MANY_DECADES) | (ratio < 1 / MANY_DECADES)
        decades &= np.sign(low) * np.sign(high) > 0
        even = low + (high - low) * share
        if not decades.any():
            return even
        return np.where(decades, np.sign(low) * abs(low) ** (1 - share) * abs(high) ** share, even)
