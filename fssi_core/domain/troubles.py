"""Read a survey: where does f overflow, jump, stay constant or turn round?"""

import numpy as np

from fssi_core.domain.spots import WIDEST_SPOT, Spot, fault_at, spots, step_at
from fssi_core.domain.survey import (
    FIRST_CELLS,
    JITTERS,
    MOST_TURNS,
    PROBE,
    Step,
    Survey,
    Tol,
    between,
    both_ends,
    narrowest,
    negligible_step,
    runs,
)
from fssi_core.domain.surveyors.protocol import Surveyor
from fssi_core.exceptions import Trouble, TroubleKind
from fssi_core.function import Function
from fssi_core.values import EPS, SMALLEST, Array, Indices, Mask
from fssi_core.values.formatting import roundest

FLAT_CELLS = 5  # of the first 256: f may be constant in floating point for 2% of the domain


def find_troubles(surveyor: Surveyor, cells: Survey, tol: Tol) -> tuple[list[Trouble], list[Step]]:
    """All that stops f from being inverted, from left to right, and the steps that do not."""
    one_way = abs(cells.direction.sum()) == cells.direction.size
    if one_way and not (cells.unproven | cells.rough).any():
        return _flats(surveyor, cells), []  # f is proven to be smooth and to move one way
    troubles = _gaps(surveyor.F, cells)
    breaks, steps = _breaks(surveyor, cells, tol)
    for found in (breaks, _flats(surveyor, cells)):
        troubles += [t for t in found if not _touches(surveyor.F, t, troubles)]
    troubles += _turns(surveyor, cells, troubles)
    return sorted(troubles, key=lambda trouble: trouble.start), steps


def _touches(F: Function, new: Trouble, known: list[Trouble]) -> bool:
    """Whether the new trouble is a point in or next to a stretch that is already known."""
    margin = WIDEST_SPOT * (F.domain[1] - F.domain[0])
    return new.start == new.end and any(
        old.start - margin <= new.start <= old.end + margin for old in known if old.start < old.end
    )


def _gaps(F: Function, cells: Survey) -> list[Trouble]:
    """The stretches where f has no finite value."""
    gaps = []
    for start, stop in runs(~np.isfinite(cells.y)):
        x = cells.x[start:stop]
        if x[-1] - x[0] <= 8 * narrowest(F, x[0]):
            continue  # a single point, which _breaks looks at
        middle = F.accurate(x[:1] + (1 - PROBE) * (x[-1] - x[0]))[0][0]
        if x[-1] - x[0] <= WIDEST_SPOT * (F.domain[1] - F.domain[0]) and np.isfinite(middle):
            continue  # only the cancellation around a 0/0
        too_large = np.isinf(cells.y[start:stop]).mean() > 0.5 or not np.isnan(middle)
        before, after = cells.x[max(start - 1, 0)], cells.x[min(stop, cells.x.size - 1)]
        kind: TroubleKind = "overflow" if too_large else "undefined"
        gaps.append(Trouble(kind, between(F, before, x[0]), between(F, x[-1], after)))
    return gaps


def _breaks(surveyor: Surveyor, cells: Survey, tol: Tol) -> tuple[list[Trouble], list[Step]]:
    """The poles, jumps and lone undefined points, and the steps that are too small to be jumps."""
    F, breaks, steps = surveyor.F, [], list(cells.steps)
    for spot in spots(F, cells, surveyor.may_break(cells)):
        x = np.array([spot.x])
        beside = x + np.copysign(surveyor.resolution, np.mean(F.domain) - x) * [0.25, 0.6]
        kind = fault_at(F, spot, noise=JITTERS * F.jitter(beside, surveyor.resolution).max())
        if kind == "jump" and (size := step_at(F, spot)) <= _allowed(F, cells, x, tol):
            steps.append((size, spot.x))
        elif kind:
            breaks.append(Trouble(kind, spot.x, spot.x))
    if other := surveyor.second_opinion(cells):
        known = np.array([np.inf, *(trouble.start for trouble in breaks)])
        breaks += [
            trouble
            for trouble in _breaks(other, other.survey(tol=tol), tol)[0]
            if np.abs(known - trouble.start).min() > WIDEST_SPOT * np.ptp(F.domain)
            and fault_at(F, Spot(trouble.start, 4 * float(narrowest(F, trouble.start))))
        ]
    return breaks, steps


def _allowed(F: Function, cells: Survey, x: Array, tol: Tol) -> float:
    """The largest step at x that is no jump."""
    even = _evenly(cells)  # close to a pole, the range of y has no meaning
    allowed = negligible_step(cells.x[even], cells.y[even], x, tol)[0]
    if tol is None:
        return float(allowed)
    # f can be far steeper next to x than those few values show.
    ends = x + np.outer([-1, 1], [0.01, 1]) * tol(x)
    with np.errstate(all="ignore"):
        changes = np.abs(np.diff(F(ends[((ends >= F.domain[0]) & (ends <= F.domain[1])).all(1)])))
    return float(np.fmax(allowed, changes.min() if changes.size else 0))


def _evenly(cells: Survey) -> Indices:
    """The edges that are nearest to an even grid of FIRST_CELLS."""
    if cells.x.size <= FIRST_CELLS + 1:
        return np.arange(cells.x.size)
    edges = np.linspace(cells.x[0], cells.x[-1], FIRST_CELLS + 1)
    return np.unique(np.searchsorted(cells.x[:-1], edges))


def _flats(surveyor: Surveyor, cells: Survey) -> list[Trouble]:
    """The stretches where f is constant, in truth or in floating point."""
    even = _evenly(cells)
    x, y, noise = cells.x[even], cells.y[even], cells.noise[even]
    if (still := _still(y, noise)).any():  # ln(1 + eˣ) cancels to 0 below −37, but is not flat
        k = both_ends(still)
        y[k], noise[k] = surveyor.F.accurate(x[k])
        still = _still(y, noise)
    flats = [Trouble("flat", float(x[start]), float(x[stop])) for start, stop in runs(still)]
    exact = surveyor.exact_flats(cells)
    return exact + [t for t in flats if not any(_overlap(t, other) for other in exact)]


def _still(y: Array, noise: Array) -> Mask:
    """The cells in a stretch of FLAT_CELLS over which y changes by no more than its noise."""
    with np.errstate(all="ignore"):
        allowed = np.minimum(noise[FLAT_CELLS:], noise[:-FLAT_CELLS]) + SMALLEST
        allowed = np.where(np.isfinite(allowed), allowed, 0)
        still = np.abs(y[FLAT_CELLS:] - y[:-FLAT_CELLS]) <= allowed
        # Equal values on both sides of a turning point are no flat stretch.
        still &= np.abs(y[2 : 2 - FLAT_CELLS] - y[:-FLAT_CELLS]) <= 2 * allowed
    return np.convolve(still, np.ones(FLAT_CELLS)) > 0


def _overlap(one: Trouble, other: Trouble) -> bool:
    return one.start < other.end and other.start < one.end


def _turns(surveyor: Surveyor, cells: Survey, known: list[Trouble]) -> list[Trouble]:
    """The points where f changes direction, unless another trouble is the cause."""
    trusted = cells.direction != 0
    margin = 2 * np.diff(cells.x).max() if surveyor.resolution else 0.0
    for trouble in known:  # the step across a pole or a jump says nothing of f's direction
        trusted &= (cells.x[1:] < trouble.start - margin) | (cells.x[:-1] > trouble.end + margin)
    moving = np.flatnonzero(trusted)
    turns = []
    changes = np.flatnonzero(np.diff(cells.direction[moving]))
    gaps = np.diff(cells.x[moving[changes]])
    if changes.size > MOST_TURNS:  # keep to the end where they are further apart
        changes = changes[-MOST_TURNS:] if gaps[-1] > 10 * gaps[0] else changes[:MOST_TURNS]
    reach = surveyor.resolution * cells.rough.any()  # sampled cells that were cut share a direction
    for k in changes:
        low, high = cells.x[moving[k]], cells.x[moving[k + 1] + 1]
        if not any(low <= trouble.end and trouble.start <= high for trouble in known):
            x = _locate_extremum(surveyor, low - reach, high + reach, cells.direction[moving[k]])
            # An end such as π/2 is only known to within a rounding error.
            if min(abs(x - end) for end in surveyor.F.domain) > 4 * EPS * abs(x):
                turns.append(Trouble("turn", x, x))
    return turns


def _locate_extremum(surveyor: Surveyor, low: float, high: float, direction: float) -> float:
    """Close in on the point where f stops moving in this direction."""
    low, high = max(low, surveyor.F.domain[0]), min(high, surveyor.F.domain[1])
    F = surveyor.F.on(low, high)  # a vast domain would make `narrowest` too wide
    while high - low > narrowest(F, low):
        x = np.linspace(low, high, 65)
        first, last = surveyor.bracket_extremum(x, direction)
        if last - first > 32:  # rounding hides the rest
            return roundest(x[first], x[last])
        low, high = x[first], x[last]
    return between(F, low, high)
