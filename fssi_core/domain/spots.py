"""What happens at a single suspect point: look at f from three distances on each side."""

from typing import NamedTuple

import numpy as np

from fssi_core.domain.survey import MOST_SPOTS, Survey, narrowest, runs
from fssi_core.exceptions import TroubleKind
from fssi_core.function import Function
from fssi_core.values import EPS, Mask
from fssi_core.values.formatting import roundest

DISTANCES = np.array([30.0, 900.0, 27_000.0])  # as multiples of the spot's radius
WIDEST_SPOT = 1e-4  # as a share of the domain
TINY_END = 1e6  # radii; an end nearer to 0, such as 1e-300, must keep clear of a pole at 0
NOT_SHRINKING = 0.98  # from one step to the next; those of x^0.01 shrink by 3%, and of log x by 0


class Spot(NamedTuple):
    """A point, known to within a radius."""

    x: float
    radius: float


def spots(F: Function, cells: Survey, mask: Mask, widest: float = WIDEST_SPOT) -> list[Spot]:
    """One spot for each narrow run of the cells in the mask."""
    a, b = F.domain
    found = []
    for start, stop in runs(mask)[:MOST_SPOTS]:
        low, high = float(cells.x[start]), float(cells.x[stop])
        if high - low <= widest * (b - a):
            margin = float(narrowest(F, low))
            low, high = low - margin, high + margin
            x = a if low <= a else b if high >= b else roundest(low, high)
            found.append(Spot(x, high - low))
    return found


def fault_at(F: Function, spot: Spot, order: int = 0, noise: float = 0.0) -> TroubleKind | None:
    """How the derivative of this order breaks at the spot, if by more than `noise`."""
    sides = [_approach(F, spot, side, order) for side in (-1, 1) if spot.x != F.domain[side > 0]]
    if any(_diverges(near, middle, far, noise) for _, near, middle, far in sides):
        return "pole"
    if not np.isfinite(sides).all():
        return "pole" if np.isinf(sides).any() else "undefined"
    # The true point may be up to a radius from spot.x, and f changes over that distance.
    noise += max(abs(near - middle) for _, near, middle, _ in sides) / DISTANCES[1]
    for here, near, middle, _ in sides:
        if abs(near - here) > max(NOT_SHRINKING * abs(middle - here), noise + 64 * EPS * abs(near)):
            return "jump"
    return None


def step_at(F: Function, spot: Spot) -> float:
    """The size of the jump at the spot."""
    sides = [_approach(F, spot, side, 0)[:2] for side in (-1, 1) if spot.x != F.domain[side > 0]]
    return float(np.ptp(sides))


def _approach(F: Function, spot: Spot, side: int, order: int) -> list[float]:
    """The values at the spot and at three distances from it on one side, nearest first."""
    room = side * (F.domain[side > 0] - spot.x)
    radius = spot.radius
    if spot.x in F.domain and 0 < abs(spot.x) < TINY_END * radius and np.isfinite(F(spot.x)):
        radius = 4 * EPS * abs(spot.x)
    x = spot.x + side * np.append(0, DISTANCES) * min(radius, room / DISTANCES[-1] / 2)
    return F.accurate(x, order)[0].tolist()


def _diverges(near: float, middle: float, far: float, noise: float) -> bool:
    """On the way to a finite limit the steps shrink. Those of log x stay equal."""
    step, earlier = near - middle, middle - far
    outwards = step * near > 0 and step * earlier > 0
    return outwards and abs(step) > max(NOT_SHRINKING * abs(earlier), noise + 64 * EPS * abs(near))
