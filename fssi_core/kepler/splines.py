"""Kepler's equation by switch and spline, for one e.

A quintic spline is built over half a turn and kept. It holds E − M (or ν − M), which is odd and
periodic, so adding M back gives an angle on M's own turn.
"""

import math
from functools import cached_property, lru_cache

import numpy as np

from fssi_core.fit import polynomials
from fssi_core.kepler.ellipse import sine_terms
from fssi_core.kepler.periodic import AngleLookup
from fssi_core.lookup.angles import within_half_a_turn
from fssi_core.lookup.evaluation import BLOCK
from fssi_core.values import Array

LOOSEST = 1e-4  # radians; on a coarser grid the error no longer follows the sixth power of the step
KEPT_SPLINES = 32


class Spline:
    """The spline of E, or of ν if `true`. It is built on first use."""

    def __init__(self, e: float, tol: float, true: bool) -> None:
        self.e, self.tol, self.true = e, tol, true
        self.points = 0  # that were asked for so far, which tells whether to build it

    @cached_property
    def lookup(self) -> AngleLookup:
        return build(self.e, self.tol, self.true)

    def sincos(self, M: Array, method: str) -> tuple[Array, Array]:
        """The anomaly's sine and cosine. Whole turns are removed first, or they would round it."""
        sin, cos = np.empty(M.shape), np.empty(M.shape)
        flat, sines, cosines = M.ravel(), sin.ravel(), cos.ravel()
        with np.errstate(all="ignore"):
            for start in range(0, M.size, BLOCK):
                block = slice(start, start + BLOCK)
                angle = self.lookup(within_half_a_turn(flat[block]), method)
                sines[block], versine, _ = sine_terms(angle)
                cosines[block] = 1.0 - versine
        return sin.clip(-1, 1, out=sin), cos.clip(-1, 1, out=cos)


anomaly = lru_cache(maxsize=KEPT_SPLINES)(Spline)  # the same arguments give the same Spline


def build(e: float, tol: float, true: bool) -> AngleLookup:
    """The spline of E − M, or of ν − M, against M."""
    E = _knots(e, tol)
    sin, versine = np.sin(E), 2 * np.sin(E / 2) ** 2
    # Near e = 1 and E = 0, both E − e sin E and 1 − e cos E cancel. These forms do not.
    _, _, excess = sine_terms(E)  # E − sin E
    M = (1 - e) * E + e * np.where(E < 1, excess, E - sin)
    M[-1], sin[-1] = math.pi, 0.0
    radius = (1 - e) + e * versine  # dM/dE, and the distance from the focus in semi-major axes
    if true:  # the anomaly minus M, and the first two derivatives of that
        minor = math.sqrt((1 - e) * (1 + e))
        offset = e * sin + 2 * np.arctan2(e * sin, minor + radius)
        slope, curvature = minor / radius**2 - 1, -2 * minor * e * sin / radius**4
    else:
        offset, slope, curvature = e * sin, 1 / radius - 1, -e * sin / radius**3
    ends = [side for values in (offset, slope, curvature) for side in (values[:-1], values[1:])]
    return AngleLookup(M, polynomials.quintic(M[1:] - M[:-1], *ends), name="M")


def _knots(e: float, tol: float) -> Array:
    """E from 0 to π: evenly spaced across periapsis, and in growing steps beyond it."""
    width = math.sqrt((1 - e) / max(e, 0.1))  # of the sharp turn at periapsis
    reach = math.asinh(math.pi / width)
    step = min(tol, LOOSEST) ** (1 / 6)  # for every e, the error is under step**6 / 2
    n = math.ceil(reach / step)
    E = width * np.sinh(np.arange(n + 1) * (reach / n))
    E[-1] = math.pi
    return E
