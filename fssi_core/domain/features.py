"""Places in an invertible f that need care: narrow features, and points that are not smooth."""

from functools import lru_cache

import numpy as np

from ..function import Function, SymbolicFunction
from ..values import Array, show
from .spots import behaviour, spots
from .survey import FIRST_CELLS, cut, narrowest, survey

PARTS = 8
MOST_CELLS = 2048  # cut in one round
PRIMES = ("f", "f′", "f″", "f‴", "f⁗")


def landmarks(F: Function) -> Array:
    """Points that crowd wherever a part of f changes too quickly for even samples to follow."""
    return _landmarks(F) if isinstance(F, SymbolicFunction) else np.empty(0)


@lru_cache(maxsize=32)
def _landmarks(F: SymbolicFunction) -> Array:
    # The range of a smooth part shrinks with the cell. That of a bump stays until it is resolved.
    a, b = F.domain
    low, high = cut(np.array([a]), np.array([b]), FIRST_CELLS // PARTS)
    ranges, found = _ranges(F, low, high), []
    while 0 < low.size <= MOST_CELLS:
        low, high = cut(low, high, PARTS)
        found.append(low + 0.382 * (high - low))
        before, ranges = np.repeat(ranges, PARTS, axis=1), _ranges(F, low, high)
        unresolved = ((ranges > before / 2) | np.isnan(ranges)).any(axis=0)
        unresolved &= high - low > 1e3 * narrowest(F, low)
        low, high, ranges = low[unresolved], high[unresolved], ranges[:, unresolved]
    return np.unique(np.concatenate(found))


def _ranges(F: SymbolicFunction, low: Array, high: Array) -> Array:
    """How much each step of f′ can vary in each cell, apart from rounding."""
    rows = [np.zeros(low.size)]

    def record(bounds: tuple[Array, Array]) -> None:
        if np.ndim(bounds[0]):
            size = bounds[1] - bounds[0]
            rows.append(np.where(size < 1e-13 * np.abs(bounds[0]) + 1e-300, 0, size))

    F.enclose(low, high, 1, watch=record)
    return np.array(rows)


def rough_places(F: Function) -> list[str]:
    """Why the inverse lacks a finite fourth derivative, in words, with the place. Often empty."""
    if not isinstance(F, SymbolicFunction):
        return []
    cells, (a, b) = survey(F), F.domain
    reasons = []
    for spot in spots(F, cells, (cells.direction == 0) & ~cells.rough):
        x = np.clip(spot.x + np.array([0, -8, 8]) * spot.radius, a, b)
        slopes = np.abs(F.accurate(x, 1)[0])
        if slopes[0] <= slopes.max() / 2:
            reasons.append(f"f′ is 0 at x = {show(spot.x)}, where the inverse is vertical")
    for spot in spots(F, cells, cells.rough):
        if F.accurate(np.array([spot.x]), 1)[0][0] == 0:
            reasons.append(f"f′ is 0 at x = {show(spot.x)}, where the inverse is vertical")
            continue
        for order in range(1, 5):
            sides = {behaviour(F, spot, side, order, scale=1e-30) for side in (-1, 1)}
            if sides != {"joined"}:
                fault = "is infinite" if "pole" in sides else "jumps (f has a kink)"
                reasons.append(f"{PRIMES[order]} {fault} at x = {show(spot.x)}")
                break
    return reasons
