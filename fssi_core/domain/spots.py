"""What happens at a single doubtful point: look at f from three distances on each side."""

from typing import Literal, NamedTuple

import numpy as np

from ..function import Function, OpaqueFunction
from ..values import EPS, Array, roundest
from .survey import Survey, narrowest, runs

DISTANCES = np.array([30.0, 900.0, 27_000.0])  # as multiples of the spot's radius
WIDEST_SPOT = 1e-4  # as a share of the domain
MOST_SPOTS = 100


class Spot(NamedTuple):
    """A point, known to within a radius."""

    x: float
    radius: float


def spots(F: Function, cells: Survey, mask: Array) -> list[Spot]:
    """One spot for each narrow run of the cells in the mask."""
    a, b = F.domain
    found = []
    for start, stop in runs(mask)[:MOST_SPOTS]:
        low, high = float(cells.x[start]), float(cells.x[stop])
        if high - low <= WIDEST_SPOT * (b - a):
            margin = float(narrowest(F, low))
            low, high = low - margin, high + margin
            x = a if low <= a else b if high >= b else roundest(low, high)
            found.append(Spot(x, high - low))
    return found


def approach(F: Function, spot: Spot, side: int, order: int = 0) -> Array | None:
    """f's derivative of this order at the spot and at three distances from it, nearest first."""
    room = side * (F.domain[side > 0] - spot.x)
    if room <= 0:
        return None
    radius = spot.radius
    if isinstance(F, OpaqueFunction) and order == 0 and not np.isfinite(F(spot.x)):
        radius = max(radius, 1e-9 * room)  # nearer to a 0/0, only rounding would be seen
    x = spot.x + side * np.append(0, DISTANCES) * min(radius, room / DISTANCES[-1] / 2)
    return F.accurate(x, order)[0]


def behaviour(
    F: Function, spot: Spot, side: int, order: int = 0, scale: float = 0.0
) -> Literal["joined", "pole", "jump", "undefined"]:
    """How f meets the spot from one side. Differences far below `scale` are ignored."""
    values = approach(F, spot, side, order)
    if values is None:
        return "joined"
    if np.isnan(values[1:]).any():
        return "undefined"
    if np.isinf(values[1:]).any():
        return "pole"
    here, near, middle, far = values.tolist()
    noise = 64 * EPS * abs(near) + scale
    # On the way to a finite limit the steps shrink. Those of log x stay equal.
    if abs(near - middle) > max(0.98 * abs(middle - far), noise) and (near - middle) * near > 0:
        if (near - middle) * (middle - far) > 0:
            return "pole"
    if not np.isfinite(here):
        return "undefined" if np.isnan(here) else "pole"
    return "jump" if abs(near - here) > max(0.98 * abs(middle - here), noise) else "joined"
