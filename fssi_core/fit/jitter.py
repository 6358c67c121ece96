"""What a callable's jitter does to the error in an interval. More knots cannot lower that."""

import numpy as np

from fssi_core.domain import surveyor_for
from fssi_core.domain.survey import PROBE
from fssi_core.fit.knots import Knots
from fssi_core.fit.piecewise import Fit
from fssi_core.function import Function
from fssi_core.function.protocol import NEGLIGIBLE_STEP
from fssi_core.values import Array, Indices, Mask

FEW_STEPS = 16  # up to so many steps get about 50 knots each; a quadrature can have thousands
PARTS, ROUNDS = 16, 4  # of the search for a step; a table's kinks are smooth at 1/16⁴ of the width


def jitter_in_x(F: Function, knots: Knots, j: Indices) -> Array:
    """The error that the jitter causes in each interval j. It counts twice: knots have it too."""
    dx, dy = knots.x[j + 1] - knots.x[j], knots.f[0, j + 1] - knots.f[0, j]
    with np.errstate(all="ignore"):
        return 2 * F.jitter(knots.x[j] + PROBE * dx, np.abs(dx)) / dy * np.abs(dx)


def is_negligible(knots: Knots, j: Indices, error: Array) -> Mask:
    """Whether a negligible step in f could cause this error in each interval j."""
    x, y = knots.x, knots.f[0]
    with np.errstate(all="ignore"):
        return error / np.abs(x[j + 1] - x[j]) * (y[j + 1] - y[j]) <= NEGLIGIBLE_STEP * np.ptp(y)


def many_steps(F: Function, knots: Knots, fit: Fit, j: Indices, error: Array) -> bool:
    """Whether these intervals, where a split gained nothing, hold steps and not just kinks.

    Such steps are too far apart to show as jitter. Three of the intervals are searched for one.
    """
    if j.size <= FEW_STEPS or not surveyor_for(F).resolution:
        return False
    tried, rows = j.size * np.array([1, 3, 5]) // 6, np.arange(3)
    low, high = knots.x[j[tried]], knots.x[j[tried] + 1]
    for _ in range(ROUNDS):
        points = np.linspace(low, high, PARTS + 1, axis=1)
        changes = np.abs(np.diff(fit(F(points)) - points))
        k = changes.argmax(axis=1)
        low, high = points[rows, k], points[rows, k + 1]
    return bool(np.median(changes[rows, k] / error[tried]) > 1 / 8)


def largest_error(knots: Knots, j: Indices, floor: Array) -> Array:
    """The largest error of a monotonic S: the width of the intervals that noise can take y to."""
    x, y = knots.x, knots.f[0]
    widths = np.abs(x[j + 1] - x[j])
    if (floor < widths / 100).all():
        return widths
    with np.errstate(all="ignore"):
        margin = np.nan_to_num(floor / widths * (y[j + 1] - y[j]))
        low, high = y[j] - margin, y[j + 1] + margin
    return np.abs(x[np.searchsorted(y[:-1], high)] - x[np.searchsorted(y[1:], low, "right")])
