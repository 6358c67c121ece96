"""Tolerance: the error that is allowed at each x."""

import math
from typing import NamedTuple

import numpy as np

from fssi_core.values import Array
from fssi_core.values.formatting import show

DEFAULT_TOL = 1e-12  # as a share of the domain's width
DEFAULT_RTOL = 1e-9  # without it, log10 x on (1, 1e15) could be wrong by 1,000 at x = 10
# The inverse of x² is √y, which needs new knots in every decade on the way to 0. So on a domain
# that holds 0, a relative error is kept only down to this share of the domain's width.
NEAREST_BY_DEFAULT, NEAREST = 1e-15, 1e-30
CANCELLING_RTOL = 1e-6  # the default where each knot needs mpmath, as those of x − sin x near 0 do


class Tolerance(NamedTuple):
    """|error| ≤ tol + rtol·|x|, and never more than `cap`. Below `nearest`, |x| counts as that."""

    tol: float
    rtol: float = 0.0
    nearest: float = 0.0
    cap: float = math.inf  # only the default has one
    cancels_below: float = 0.0  # for a smaller |x|, CANCELLING_RTOL replaces rtol

    def at(self, x: Array) -> Array:
        if not self.rtol:
            return np.full(np.shape(x), self.tol)
        size = np.maximum(np.abs(x), self.nearest)
        rtol = np.where(size < self.cancels_below, CANCELLING_RTOL, self.rtol)
        return np.minimum(self.tol + rtol * size, self.cap)

    def for_noise(self, x: Array) -> Array:
        """The part of the error at x that the noise of f may cause."""
        return self.at(x) / 8

    @property
    def is_default(self) -> bool:
        return self.cap < math.inf

    @property
    def promised(self) -> "Tolerance":
        """The part that a note reports on. The default's relative part is only an extra."""
        return Tolerance(self.cap) if self.is_default else self._replace(nearest=0.0)

    def __str__(self) -> str:
        tol, rtol, *_ = self.promised
        parts = [show(tol, 2)] * bool(tol) + [f"{show(rtol, 2)}·|x|"] * bool(rtol)
        return " + ".join(parts)


def given_tolerance(a: float, b: float, tol: float, rtol: float) -> Tolerance:
    """The tolerance that the user asked for, on the domain [a, b]."""
    return Tolerance(tol, rtol, NEAREST * (b - a) * (a <= 0 <= b))


def default_tolerance(a: float, b: float, widest: float = math.inf) -> Tolerance:
    """The smaller of an absolute and a relative error. No more than `widest` counts as width."""
    width = min(b - a, widest)
    nearest = NEAREST_BY_DEFAULT * min(width, 1.0) * (a <= 0 <= b)
    return Tolerance(0.0, DEFAULT_RTOL, nearest, cap=DEFAULT_TOL * width)
