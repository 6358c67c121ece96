"""The limit of a callable at a 0/0, and a polynomial that replaces it nearby.

Beside its 0/0, (1 − cos x)/x² is mostly rounding error. So it is evaluated at distances that halve,
and extrapolated from the last six that are still accurate (Richardson's method).
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fssi_core.values import EPS, Array, Mask
from fssi_core.values.formatting import rounded, roundest

DISTANCES = np.ldexp(0.437, -np.arange(64))  # of the way to the end; powers of 2 hide rounding
NODES = 2.0 ** np.arange(6)  # the distances of one extrapolation, in units of its shortest
CONVERGED = 1e-3  # of the change in f over those distances; that of 1/x or √x stays far above this
ROUNDING = 1e-6  # of f; a larger departure from the polynomial is f's own, unless it zigzags
UNEVEN = 1e-3  # of the leap to a false value; the approach to a real jump is smoother than this
CLOSEST, CLOSE_ENOUGH = 1e-100, 1e-3  # x/√x has almost reached its limit at x = 1e-100
SHORT_DIGITS = 6
_TO_ZERO = np.linalg.inv(np.vander(NODES[::-1], increasing=True))[0]
_TO_COEFFICIENTS = np.linalg.inv(np.vander(np.append(0, NODES[:-1])))


class Limit(NamedTuple):
    """From x to x + reach, f is a polynomial in (distance / reach). Its last term is the limit."""

    x: float
    reach: float
    coefficients: Array
    error: float

    def covers(self, x: Array) -> Mask:
        return (x >= self.x + min(self.reach, 0)) & (x <= self.x + max(self.reach, 0))

    def __call__(self, x: Array) -> Array:
        return np.asarray(np.polyval(self.coefficients, (x - self.x) / (self.reach or 1)), float)


def limit_at(f: Callable[[Array], Array], x: float, room: float) -> Limit | None:
    """The limit from the side of x + room, if f(x) is a 0/0 or is wrong through rounding."""
    offsets = room * DISTANCES[abs(room) * DISTANCES >= math.ulp(x) / 2]
    value, y = f(np.array([x]))[0], f(x + offsets)
    if not (limit := _extrapolated(x, offsets, y)):
        return None if np.isfinite(value) else _approached(f, x, room, y)
    inside = np.abs(offsets) < abs(limit.reach)
    departures = np.nan_to_num(np.abs(y - limit(x + offsets))[inside], posinf=0)
    # Rounding zigzags, or is that of x itself: the float π misses the 0/0 of (x − π)/sin x.
    signs = np.sign(np.diff(y[inside]))
    zigzags = np.count_nonzero(np.diff(signs[np.abs(signs) == 1])) > 1
    explained = np.abs(y[np.isfinite(y) & ~inside][-NODES.size :]).max() * (
        ROUNDING + 100 * math.ulp(x) / np.abs(offsets[inside])
    )
    if not (zigzags or (departures <= explained + 100 * limit.error).all()):
        return None  # a weak pole, as in x − 1e-12/x
    leap = abs(value - limit.coefficients[-1])
    noisy = departures.max() > max(UNEVEN * leap, 100 * limit.error)
    # Amid the noise, f(x) itself can be right by chance, as ln(1 + x)/x is at a power of 2.
    wrong = noisy and (zigzags or leap > 100 * limit.error)
    return limit if wrong or not np.isfinite(value) else None


def _extrapolated(x: float, offsets: Array, y: Array) -> Limit | None:
    """The most accurate extrapolation from the innermost stretch on which f is smooth."""
    if y.size < NODES.size + 2:
        return None
    windows = sliding_window_view(y, NODES.size)
    limits = windows[:, -1] + ((windows - windows[:, -1:]) * _TO_ZERO).sum(axis=1)
    errors = np.maximum(*np.abs([limits[1:-1] - limits[:-2], limits[2:] - limits[:-2]]))
    errors += EPS * np.abs(limits[:-2])
    smooth = np.flatnonzero(errors < CONVERGED * np.abs(windows[:-2, 0] - windows[:-2, -1]))
    if not smooth.size:
        return None
    # Once f stops moving one way, it is noise. Further in, it may look smooth again, but be wrong.
    signs = np.sign(np.diff(y))[smooth[0] :]
    noisy = smooth[0] + np.argmax(np.append(signs != signs[0], True))
    best = k = smooth[smooth <= noisy][-1]
    while k > 0 and errors[k - 1] < 64 * errors[best]:
        k -= 1
        best = k if errors[k] < errors[best] else best
    # A limit is often a short number. If not, err inwards, so that the true one is an end of S.
    limit, error = limits[best], errors[best]
    short = roundest(limit - 2 * error, limit + 2 * error)
    inwards = np.sign(windows[best, -1] - limit)
    limit = short if short == rounded(short, SHORT_DIGITS) else limit + error * inwards
    coefficients = (_TO_COEFFICIENTS * np.append(0, windows[best, :0:-1] - limit)).sum(axis=1)
    coefficients[-1] = limit
    return Limit(x, float(offsets[best + NODES.size - 1]), coefficients, 2 * float(error))


def _approached(f: Callable[[Array], Array], x: float, room: float, y: Array) -> Limit | None:
    """x/√x cannot be extrapolated, but neither does it cancel: take a value close by."""
    close = f(np.array([np.nextafter(x + room * CLOSEST, x + room)]))
    further = y[-9:][:1]  # not the last, which may be the same float
    if y.size and abs(close[0] - further[0]) <= CLOSE_ENOUGH * abs(y[0] - further[0]) < math.inf:
        return Limit(x, 0.0, close, EPS * abs(close[0]))
    return None
