"""Points along S inside a zoom's window, and what the readout says of each."""

import math
from functools import lru_cache

import numpy as np

from fssi_app.figures.marks import Column, Readout
from fssi_app.figures.scales import round_step
from fssi_core import Inverse, method
from fssi_core.internal import Array, Curves, errors_at, function_of

SAMPLES = 160  # at least so many along each axis: a smooth curve, and a point every few pixels
HALVINGS = 52  # of an interval, which finds an x to the last bit


def x_range(S: Inverse, axis: str, low: float, high: float) -> tuple[float, float]:
    """The part of the domain that lies between two values of "x" or "y"."""
    if axis == "y" and low <= S.image[0] and high >= S.image[1]:
        return S.x[0], S.x[-1]
    if axis == "y":
        low, high = sorted(_true_x(S, np.clip([low, high], *S.image)))
    return min(max(low, S.x[0]), S.x[-1]), max(min(high, S.x[-1]), S.x[0])


@lru_cache(maxsize=1)  # until one is zoomed, the plots of one S all ask for the same points
def sample(S: Inverse, start: float, end: float) -> Curves:
    """Points from x = start to end, close together in x and in y, at round x where they can be."""
    if (f := function_of(S)) is None:  # made from a table, so only the knots are known
        return Curves(S.x, S.y, 0 * S.x, 0 * S.x)
    step = round_step(max((end - start) / (2 * SAMPLES), math.ulp(start), 1e-300))
    even = step * np.arange(math.ceil(start / step), math.floor(end / step) + 1)
    x = np.unique(np.concatenate([[start, end], even.clip(start, end)]))
    # Split each step in which y moves far.
    with np.errstate(all="ignore"):
        rises = np.nan_to_num(np.abs(np.diff(f(x) / 2)), posinf=0)
        parts = np.nan_to_num(SAMPLES * rises / rises.sum()).astype(int) + 1
    places = np.interp(np.arange(parts.sum() + 1), np.append(0, parts.cumsum()), x)
    return errors_at(S, _off_the_knots(S, places))


def _off_the_knots(S: Inverse, x: Array) -> Array:
    """Move each inner point that is alone in its interval to the middle, near the error's peak.

    On [0, 10] with n = 1,000, every round x is a knot, and the error would always read 0.
    """
    j = np.searchsorted(S.x[1:-1], x[1:-1], "right")
    left, right = S.x[j], S.x[j + 1]
    slack = (right - left) / 1000  # a round x can miss its knot by rounding
    alone = (x[:-2] < left - slack) & (x[2:] > right - slack)
    return np.r_[x[0], np.where(alone, left / 2 + right / 2, x[1:-1]), x[-1]]


def readout(S: Inverse, start: float, end: float, across: Array, up: Array) -> Readout | None:
    """What to say of the points of `sample(S, start, end)`, which are drawn at (across, up)."""
    if function_of(S) is None:
        return None
    return Readout(across, up, _columns(S, start, end), link=sample(S, start, end).x)


@lru_cache(maxsize=1)
def _columns(S: Inverse, start: float, end: float) -> list[Column]:
    at, (y_knots, _) = sample(S, start, end), method.switch(S.x, S.y)
    # Enough digits to tell neighbours apart, and for S(y) to show where it differs from x.
    x_digits = _digits(at.x, np.ptp(at.x) / 1e3)
    S_digits = max(x_digits, _digits(at.x, at.error.max()) + 1)
    return [
        Column("x", at.x, x_digits + 1),
        Column("y", at.y, _digits(at.y, np.ptp(at.y / 2) / 500)),
        Column("S(y)", S(at.y.clip(*S.image)), S_digits + 1),
        Column("error", at.error, 2),
        Column("interval", np.searchsorted(y_knots[1:-1], at.y, "right") + 1, 6, f" of {S.n:,}"),
    ]


def _digits(values: Array, least: float) -> int:
    """The significant digits that show a change of `least` in the largest of the values."""
    with np.errstate(all="ignore"):
        return int(np.nan_to_num(np.log10(np.abs(values).max() / least) + 1).clip(4, 14))


def _true_x(S: Inverse, y: Array) -> Array:
    """The true x for each y, by bisection. S(y) will not do: a zoom can be finer than its error."""
    if (f := function_of(S)) is None:
        return S(y)
    y_knots, x_knots = method.switch(S.x, S.y)
    j = np.searchsorted(y_knots[1:-1], y)
    under, over = x_knots[j], x_knots[j + 1]
    for _ in range(HALVINGS):
        middle = under / 2 + over / 2
        below = f(middle) < y
        under, over = np.where(below, middle, under), np.where(below, over, middle)
    return over
