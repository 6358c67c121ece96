"""The three predictions of the cubic spline's error, from f's derivatives alone.

These are the formulas of `method.py`, taken interval by interval, and kept from overflow and noise:

    naive bound = max|g⁗| · max(Δy)⁴ / 384
    local bound = the largest, over the intervals, of (max|g⁗| there) · Δy⁴ / 384
    estimate    = the largest, over the intervals, of (max|B| there) · Δx⁴ / 384
"""

from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np

from fssi_core import method
from fssi_core.domain import surveyor_for
from fssi_core.function import Function
from fssi_core.notes import Note
from fssi_core.values import Array

SEARCH_POINTS = 1025
MOST_KNOTS = 30_000  # at which derivatives are taken; beyond it, neighbours hardly differ
TRUSTED = 1e-4  # the relative rounding error beyond which a derivative is not used
NEGLIGIBLE = 1e-9  # of f′, over the domain; a term of B as small as this cannot change a prediction
STEEPEST = 2  # times the largest 1/|f′| in its interval: the most that the slope of a cubic can be
ZERO = 1e-20  # of that again; what mpmath leaves of a derivative that is exactly 0


class Profile(NamedTuple):
    """What the predictions need of f, at ascending points x."""

    x: Array
    B: Array  # |B|
    slope: Array  # |f′|
    bend: Array  # |f″ / 2f′|

    # The error depends on the fourth derivative times h⁴. Moving the first into h cannot overflow.
    def estimate(self, dx: Array | float) -> float:
        """The largest |B| Δx⁴ / 384."""
        with np.errstate(all="ignore"):
            return float(method.cubic_error(1.0, (self.B**0.25 * dx).max()))

    def bound(self, dy: Array | float) -> float:
        """The largest |g⁗| Δy⁴ / 384."""
        with np.errstate(all="ignore"):
            return float(method.cubic_error(1.0, self.root_of_g4(dy).max()))

    def root_of_g4(self, dy: Array | float = 1.0) -> Array:
        """The fourth root of |g⁗| Δy⁴."""
        with np.errstate(all="ignore"):
            return np.where(self.B == 0, 0, self.B**0.25 * (dy / self.slope))


def reason_predictions_fail(F: Function, spline: str, knots: Array) -> Note | None:
    """The reason why the predictions do not apply, if there is one."""
    if spline != "cubic":
        reason = f"the formulas are for the paper's cubic spline, not the {spline} spline"
    elif F.highest_order < 4:
        reason = "the formulas need four derivatives, so give f as a formula"
    else:
        return next(filter(None, map(_not_smooth, smooth_pieces(F, knots))), None)
    return Note("no formula", reason)


def smooth_pieces(F: Function, knots: Array) -> list[Function]:
    """f between those of its seams that are knots."""
    seams, (a, b) = surveyor_for(F).seams, F.domain
    if not seams.x.size:
        return [F]
    used = np.isin(seams.x, knots)
    starts, stops = [a, *seams.above[used].tolist()], [*seams.below[used].tolist(), b]
    return [F.on(start, stop) for start, stop in zip(starts, stops, strict=True) if start < stop]


@lru_cache(maxsize=32)
def _not_smooth(F: Function) -> Note | None:
    if place := surveyor_for(F).singular_point():
        reason = f"{place}, and the formulas need a smooth f with f′ neither 0 nor infinite"
    elif (whole := _smooth_profile(F)).x.size < SEARCH_POINTS / 8 or not np.isfinite(whole.B).all():
        reason = "the derivatives of f are too large, too small or too noisy for floating point"
    else:
        return None
    return Note("not smooth", reason)


def profile(F: Function, x: Array) -> Profile:
    """B and its companions at x, without the points where they are mostly rounding error."""
    with np.errstate(all="ignore"):
        f1, noise = F.accurate(x, 1, NEGLIGIBLE * np.abs(F(x, 1)))
        noisy = noise > TRUSTED * np.abs(f1)
        ratios = []
        for order in (2, 3, 4):
            # A derivative that is 0, as most of a polynomial's are, needs no relative accuracy.
            negligible = NEGLIGIBLE * np.abs(f1) / np.diff(F.domain) ** (order - 1)
            negligible[~np.isfinite(negligible)] = 0
            allowed = np.fmax(TRUSTED / 100 * np.abs(F(x, order)), negligible)
            value, noise = F.accurate(x, order, np.where(np.isfinite(allowed), allowed, 0))
            noisy |= noise > np.fmax(TRUSTED * np.abs(value), negligible)
            noisy |= np.isnan(value)
            ratios.append(np.where(np.abs(value) < noise + ZERO * negligible, 0, value) / f1)
        B = method.B(1.0, *ratios)
    keep = ~noisy
    return Profile(x[keep], np.abs(B[keep]), np.abs(f1[keep]), np.abs(ratios[0][keep] / 2))


def whole_profile(F: Function, knots: Array) -> Profile:
    """The profile of each smooth piece of f, joined."""
    return reduce(_merged, map(_smooth_profile, smooth_pieces(F, knots)))


@lru_cache(maxsize=32)
def _smooth_profile(F: Function) -> Profile:
    """The profile across the domain, with extra points that close in on each maximum."""
    found = profile(F, np.union1d(np.linspace(*F.domain, SEARCH_POINTS), surveyor_for(F).landmarks))
    for _ in range(2 if found.x.size else 0):
        peaks = {int(np.argmax(curve)) for curve in (found.B, found.root_of_g4(), found.bend)}
        around = [found.x[[max(i - 1, 0), min(i + 1, found.x.size - 1)]] for i in peaks]
        closer = np.concatenate([np.linspace(low, high, 18)[1:-1] for low, high in around])
        found = _merged(found, profile(F, np.unique(closer)))
    return found


def predictions(F: Function, x: Array, y: Array) -> tuple[dict[str, float], dict[str, float]]:
    """The predictions for the knots (x, y), and the factors that they are made of."""
    some = x[:: 1 + int(x.size * F.effort) // MOST_KNOTS]
    points = _merged(whole_profile(F, x), profile(F, some[~np.isin(some, surveyor_for(F).seams.x)]))
    dx, dy = np.diff(x), np.abs(np.diff(y))
    # A point at a knot belongs to the intervals on both sides of it.
    sides = np.searchsorted(x[1:-1], points.x, "left"), np.searchsorted(x[1:-1], points.x, "right")
    with np.errstate(all="ignore"):
        steps = _error_from_steps(F, x, points)
        figures = {
            "naive_bound": points.bound(dy.max()) + steps,
            "local_bound": max(points.bound(dy[j]) for j in sides) + steps,
            "estimate": max(points.estimate(dx[j]) for j in sides),
            "n_min": (x[-1] - x[0]) * points.bend.max(),
        }
        factors = {
            "max_g4": (points.root_of_g4() ** 4).max(),
            "max_B": points.B.max(),
            "coarseness": max((points.bend * dx[j]).max() for j in sides),  # n_min / n, if even
        }
    return {k: float(v) for k, v in figures.items()}, {k: float(v) for k, v in factors.items()}


def _error_from_steps(F: Function, x: Array, points: Profile) -> float:
    """A step at a seam moves one end of a cubic in y, and S by the step times its slope."""
    seams, errors = surveyor_for(F).seams, [0.0]
    for k, step in zip(np.searchsorted(x, seams.x), seams.step, strict=True):
        if step:
            near = (points.x >= x[k - 1]) & (points.x <= x[k + 1])
            errors.append(STEEPEST * step / points.slope[near].min(initial=np.inf))
    return max(errors)


def _merged(one: Profile, other: Profile) -> Profile:
    columns = [np.concatenate(pair) for pair in zip(one, other, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    return Profile(*(column[order] for column in columns))
