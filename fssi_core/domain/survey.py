"""The domain cut into cells, and what is known of f in each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fssi_core.function import Function
from fssi_core.function.protocol import NEGLIGIBLE_STEP
from fssi_core.values import EPS, Array, Mask
from fssi_core.values.formatting import roundest, show_in_full

FIRST_CELLS = 256
MOST_OPEN_CELLS = 384  # undecided cells cut in one round; any others are judged by their ends
MOST_SPOTS = 100  # rough points looked at closely; any others are left to sampling
MOST_TURNS = 100  # named in one refusal; sin(1/x) has no end of them
JITTERS = 8  # two values of a jittering f can differ by this many times the jitter that is measured
PROBE = 0.382  # of a cell's width; no simple fraction, so a typed point such as 0.5 is not hit
# Floats get denser towards 0 almost without end, so cutting must stop earlier there. A smaller |x|
# counts as this share of the domain's width: the first if the domain holds 0, the second if not.
SMALLEST_X_AT_ZERO, SMALLEST_X = 1e-3, 1e-30

Tol = Callable[[Array], Array] | None  # the error that the user allows at each x, if any
Step = tuple[float, float]  # the size in y of a step that is too small to be a jump, and its x


class Survey(NamedTuple):
    """f at the edges of the cells, and what is known of each cell."""

    x: Array
    y: Array
    noise: Array
    direction: Array  # +1 if f rises across the cell, -1 if it falls, 0 if that cannot be seen
    rough: Mask  # f or f′ may be undefined or not smooth in the cell
    level: Mask  # interval arithmetic leaves open that f′ is 0 in the cell
    unproven: Mask  # the cell's direction comes from its two ends alone
    steps: tuple[Step, ...] = ()


class Seams(NamedTuple):
    """The inner points where two smooth pieces of f meet. A spline needs a knot at each."""

    x: Array = np.empty(0)  # ascending
    below: Array = np.empty(0)  # a few floats from each, where the derivatives of one side hold
    above: Array = np.empty(0)
    step: Array = np.empty(0)  # the size of a negligible step in f itself, or 0


def narrowest(F: Function, x: Array | float) -> Array:
    """The width at which a cell near x is as good as a point."""
    a, b = F.domain
    smallest = SMALLEST_X_AT_ZERO * (b - a) if a <= 0 <= b else max(a, -b, SMALLEST_X * (b - a))
    return 4 * EPS * np.maximum(np.abs(x), smallest)


def cut(low: Array, high: Array, parts: int) -> tuple[Array, Array]:
    """Divide each cell into equal parts. Gives the low and high edges of the parts."""
    edges = low[:, None] + (high - low)[:, None] * (np.arange(parts + 1) / parts)
    edges[:, -1] = high
    return edges[:, :-1].ravel(), edges[:, 1:].ravel()


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The start and stop of each unbroken run of True."""
    if not mask.any():
        return []
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


def seen_direction(y: Array, noise: Array) -> Array:
    """The sign of each step in y, or 0 if it could be rounding."""
    with np.errstate(all="ignore"):
        steps = np.diff(y)
        return np.where(np.abs(steps) > 4 * (noise[:-1] + noise[1:]), np.sign(steps), 0.0)


def negligible_step(x: Array, y: Array, at: Array, tol: Tol) -> Array:
    """The largest step in f that is no jump, at each of some points, given f's values (x, y).

    It is a tiny share of the range of y, or what f changes by over `tol` on each side of the point.
    """
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    least = np.full(at.shape, 2 * NEGLIGIBLE_STEP * np.ptp(y / 2) if y.size else 0.0)
    if tol is None or not y.size:
        return least
    gap = 2 * np.diff(x).max(initial=0)  # keeps clear of the step itself
    with np.errstate(all="ignore"):
        ends = at + np.multiply.outer([-1, 1], [np.full(at.shape, gap), gap + tol(at)])
        changes = np.abs(np.diff(np.interp(ends, x, y, np.nan, np.nan), axis=1))[:, 0]
    return np.fmax(least, np.fmin(*changes))


def show_place(F: Function, x: float, digits: int = 4) -> str:
    """x with more digits the further the domain is from 0, as one of Julian dates is."""
    a, b = F.domain
    digits += max(0, int(np.log10(max(-a, b) / (b - a))))
    return show_in_full(x, digits)


def both_ends(cells: Mask) -> Mask:
    """The edges that belong to any of these cells or intervals."""
    return np.append(cells, False) | np.append(False, cells)


def between(F: Function, low: float, high: float) -> float:
    """The simplest number that a boundary found between low and high may stand for."""
    a, b = F.domain
    margin = float(narrowest(F, low))
    if low == high == a or low == high == b:
        return float(low)
    return min(max(roundest(low - margin, high + margin), a), b)
