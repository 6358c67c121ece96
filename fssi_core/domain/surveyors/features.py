"""Places in a formula that need care: narrow features, and points that are not smooth."""

import numpy as np

from fssi_core.domain.spots import Spot, fault_at, spots, step_at
from fssi_core.domain.survey import FIRST_CELLS, PROBE, Seams, Survey, cut, narrowest, show_place
from fssi_core.function import SymbolicFunction
from fssi_core.values import EPS, UNDERFLOW, Array

PARTS = 8
MOST_CELLS = 2048  # cut in one round
FINEST_CELL = 1e3  # times the narrowest; without a limit, the cutting at a kink would not end
CLEAN_SLOPE = 1e-9  # relative noise in f′; above it, as in sin(x)/x near 0, a point needs mpmath
STEP_ROUNDING = 1e-13  # relative; a range of a few hundred ulps is rounding, and does not shrink
PRECISE_NOISE = 1e-30  # what mpmath leaves of a derivative that is exactly 0
WIDEST_LEVEL = 0.01  # of the domain; f′ of x − sin x is lost in rounding over a wide stretch
PRIMES = ("f", "f′", "f″", "f‴", "f⁗")


def landmarks(F: SymbolicFunction) -> Array:
    """Points that crowd wherever a part of f changes too quickly for even samples to follow."""
    # The range of a smooth part shrinks with the cell. That of a bump stays until it is resolved.
    a, b = F.domain
    wide = cut(np.array([a]), np.array([b]), count := FIRST_CELLS // PARTS)
    low, high = cut(*wide, PARTS)
    ranges = _ranges(F, np.append(wide[0], low), np.append(wide[1], high))  # in one call
    before, ranges, found = ranges[:, :count], ranges[:, count:], []
    while True:
        found.append(low + PROBE * (high - low))
        unresolved = ((ranges > np.repeat(before, PARTS, axis=1) / 2) | np.isnan(ranges)).any(0)
        unresolved &= high - low > FINEST_CELL * narrowest(F, low)
        if not unresolved.any() or unresolved.sum() > MOST_CELLS / F.effort:
            break
        low, high = cut(low[unresolved], high[unresolved], PARTS)
        before, ranges = ranges[:, unresolved], _ranges(F, low, high)
    if len(found) == 1:
        return found[0]
    x = np.unique(np.concatenate(found))
    # Points crowd around a 0/0 too, where each needs slow arithmetic. A few of those will do.
    with np.errstate(all="ignore"):
        clean = F.noise(x) <= 64 * EPS * (np.abs(F(x)) + np.abs(x * F(x, 1)))
        clean &= F.noise(x, 1) <= CLEAN_SLOPE * np.abs(F(x, 1))
    noisy = x[~clean]
    return np.union1d(x[clean], noisy[:: noisy.size // 64 + 1])


def _ranges(F: SymbolicFunction, low: Array, high: Array) -> Array:
    """How much each step of f′ can vary in each cell, apart from rounding."""
    rows = [np.zeros(low.size)]

    def record(bounds: tuple[Array, Array]) -> None:
        if np.ndim(bounds[0]):
            size = bounds[1] - bounds[0]
            rows.append(np.where(size < STEP_ROUNDING * np.abs(bounds[0]) + UNDERFLOW, 0, size))

    F.enclose(low, high, 1, watch=record)
    return np.array(rows)


def seams(F: SymbolicFunction, cells: Survey) -> Seams:
    """The inner rough points at which the first derivative that is not continuous has a jump."""
    found = []
    for spot in spots(F, cells, cells.rough):
        if not (F.has_cases or np.isfinite(F(spot.x))):
            continue  # a 0/0 is seldom a seam, and the limits of its derivatives are slow to find
        faults = (fault_at(F, spot, order, PRECISE_NOISE) for order in range(1, 5))
        if spot.x not in F.domain and next(filter(None, faults), None) == "jump":
            sides = np.clip(spot.x + spot.radius * np.array([-2, 2]), *F.domain)
            found.append((spot.x, *sides, step_at(F, spot) if fault_at(F, spot) else 0.0))
    return Seams(*map(np.array, zip(*found, strict=True)))


def singular_point(F: SymbolicFunction, cells: Survey) -> str | None:
    """A place where f′ is 0 or f is not smooth, in words, if there is one."""
    a, b = F.domain
    ends = [Spot(x, float(narrowest(F, x))) for x in (a, b)]
    rough = spots(F, cells, cells.rough)
    for spot in [*spots(F, cells, cells.level, widest=WIDEST_LEVEL), *rough, *ends]:
        around = np.clip(spot.x + np.array([0, -8, 8]) * spot.radius, a, b)
        here, *beside = np.abs(F.accurate(around, 1)[0])
        # At a kink f′ differs from side to side, but does not fall towards the spot.
        if here <= min(np.array(beside)[around[1:] != spot.x]) / 2:
            return f"f′ is 0 at x = {show_place(F, spot.x)}, where the inverse is vertical"
    for spot in rough:
        if fault_at(F, spot):
            return f"f has a small step at x = {show_place(F, spot.x)}"
        for order in range(1, 5):
            if fault := fault_at(F, spot, order, noise=PRECISE_NOISE):
                words = "is infinite" if fault == "pole" else "jumps (a kink)"
                return f"{PRIMES[order]} {words} at x = {show_place(F, spot.x)}"
    return None
