"""Cut the domain into cells, finely wherever it is not yet clear what f does."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..function import Function, OpaqueFunction, SymbolicFunction
from ..values import EPS, Array

FIRST_CELLS = 256
SAMPLES = 4096  # the first cells of a function that can only be sampled
PARTS = 16  # that a doubtful cell is cut into
MOST_DOUBTS = 384  # cells cut in one round; any others are left to sampling


class Survey(NamedTuple):
    """f at the edges of the cells, and what is known of each cell."""

    x: Array
    y: Array
    noise: Array
    direction: Array  # +1 if f rises across the cell, -1 if it falls, 0 if that cannot be seen
    rough: Array  # f or f′ may be undefined or not smooth in the cell
    unproven: Array  # the cell's direction comes from its two ends alone


def survey(F: Function, also_at: Array = ()) -> Survey:
    if isinstance(F, SymbolicFunction) and not len(also_at):
        return _remembered(F)
    return _prove(F, also_at) if isinstance(F, SymbolicFunction) else _sample(F, also_at)


@lru_cache(maxsize=32)
def _remembered(F: SymbolicFunction) -> Survey:
    return _prove(F, ())


def narrowest(F: Function, x: Array) -> Array:
    """The width at which a cell near x is as good as a point."""
    return 4 * EPS * np.maximum(np.abs(x), 1e-3 * (F.domain[1] - F.domain[0]))


def cut(low: Array, high: Array, parts: int) -> tuple[Array, Array]:
    edges = np.linspace(low, high, parts + 1, axis=1)
    return edges[:, :-1].ravel(), edges[:, 1:].ravel()


def runs(mask: Array) -> list[tuple[int, int]]:
    """The start and stop of each unbroken run of True."""
    if not mask.any():
        return []
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


def _prove(F: SymbolicFunction, also_at: Array) -> Survey:
    """Cut cells until interval arithmetic shows that f′ keeps its sign in each."""
    edges = np.union1d(np.linspace(*F.domain, FIRST_CELLS + 1), also_at)
    low, high = edges[:-1], edges[1:]
    finished = []
    while low.size:
        with np.errstate(all="ignore"):
            direction, rough, doubt = _judge(F, low, high)
        again = doubt & (high - low > narrowest(F, low))
        unproven = _too_many(again, rough, low, high)
        again &= ~unproven
        finished.append([column[~again] for column in (low, direction, rough, unproven)])
        low, high = cut(low[again], high[again], PARTS)
    columns = [np.concatenate(column) for column in zip(*finished, strict=True)]
    # Cells a few floats wide can repeat an edge. Sorting keeps the last, which has a width.
    _, last = np.unique(columns[0][::-1], return_index=True)
    last = last[columns[0][::-1][last] < F.domain[1]]
    low, direction, rough, unproven = (column[::-1][last] for column in columns)
    x = np.append(low, F.domain[1])
    y, noise = F(x), F.noise(x)
    unknown = (direction == 0) & (unproven | ~rough)  # a step across a pole is no direction
    direction = np.where(unknown, _seen_direction(y, noise), direction)
    return Survey(x, y, noise, direction, rough, unproven)


def _judge(F: SymbolicFunction, low: Array, high: Array) -> tuple[Array, Array, Array]:
    """Each cell's proven direction, whether it may be rough, and whether to cut it."""
    least, most = F.enclose(low, high)
    slowest, fastest = F.enclose(low, high, 1)
    unbounded = ~(np.isfinite(least) & np.isfinite(most))
    rough = unbounded | np.isnan(slowest) | np.isnan(fastest)
    if not rough.any() and ((slowest > 0).all() or (fastest < 0).all()):
        return np.sign(slowest), rough, rough

    # Where the terms of f′ cancel, its value in the middle and a bound on f″ say more.
    middle, width = low / 2 + high / 2, high - low
    below, above = F.enclose(middle, middle, 1)
    change = np.maximum(*np.abs(F.enclose(low, high, 2))) * width / 2
    slowest, fastest = np.fmax(slowest, below - change), np.fmin(fastest, above + change)
    direction = np.where(rough, 0.0, 1.0 * (slowest > 0) - (fastest < 0))
    # Cutting teaches nothing more where all that f or f′ does is lost in rounding.
    invisible = np.maximum(-slowest, fastest) * width <= F.noise(middle)
    level = ~rough & (invisible | (fastest - slowest <= 4 * (above - below)))
    undefined = ~np.isfinite(F(low)) & ~np.isfinite(F(high)) & ~np.isfinite(F(middle))
    return direction, rough, (direction == 0) & ~level & ~undefined


def _too_many(wanted: Array, rough: Array, low: Array, high: Array) -> Array:
    """Which cells to give up on. Short runs come first, as they close in on a real feature."""
    cells = np.flatnonzero(wanted)
    dropped = np.zeros(wanted.size, bool)
    if cells.size > MOST_DOUBTS:
        gap = (low[cells][1:] != high[cells][:-1]) | (rough[cells][1:] != rough[cells][:-1])
        run = np.cumsum(np.append(0, gap))
        length = np.bincount(run)[run]
        rank = np.argsort(length, kind="stable")
        dropped[cells[rank[MOST_DOUBTS:]]] = True
    return dropped


def _sample(F: OpaqueFunction, also_at: Array) -> Survey:
    """Sample evenly, then close in on every step that stands out from its neighbours."""
    x = np.union1d(np.linspace(*F.domain, SAMPLES + 1), also_at)
    y = F(x)
    with np.errstate(all="ignore"):
        slopes = np.diff(y) / np.diff(x)
        around = np.pad(np.abs(slopes), 1, mode="reflect")
        steep = np.abs(slopes) > 1.5 * np.fmax(around[:-2], around[2:])
        reverses = np.sign(slopes[:-1]) * np.sign(slopes[1:]) < 0
    odd = steep | np.append(reverses, False) | np.append(False, reverses)
    odd |= np.isfinite(y[:-1]) != np.isfinite(y[1:])
    odd[[0, -1]] |= np.abs(slopes[[0, -1]]) > 1.05 * around[[0, -1]]
    cells = np.flatnonzero(odd)[:MOST_DOUBTS]
    low, high = _close_in(F, x[cells], x[cells + 1])

    spacing = (F.domain[1] - F.domain[0]) / SAMPLES
    noise = F.noise(x, 0, spacing) if cells.size else EPS * np.abs(y)
    coarse_direction = _seen_direction(y, noise)
    fine = np.unique(np.concatenate([x, low, high]))
    coarse_cell = np.searchsorted(x, fine[:-1], side="right") - 1
    rough = np.isin(fine[:-1], low)
    if cells.size:
        y, noise = F(fine), noise[np.append(coarse_cell, -1)]
        rough |= ~np.isfinite(y[:-1]) | ~np.isfinite(y[1:])
    return Survey(fine, y, noise, coarse_direction[coarse_cell], rough, np.ones(rough.size, bool))


def _close_in(F: OpaqueFunction, low: Array, high: Array) -> tuple[Array, Array]:
    """Follow the largest step in each cell, or the edge of where f is defined, to a point."""
    rows = np.arange(low.size)
    while (wide := high - low > narrowest(F, low)).any():
        x = np.linspace(low, high, 5, axis=1)
        y = F(x)
        with np.errstate(all="ignore"):
            steps = np.nan_to_num(np.abs(np.diff(y)), nan=-1, posinf=-1)
        steps[np.diff(np.isfinite(y))] = np.inf
        part = steps.argmax(axis=1)
        low, high = np.where(wide, x[rows, part], low), np.where(wide, x[rows, part + 1], high)
    return low, high


def _seen_direction(y: Array, noise: Array) -> Array:
    with np.errstate(all="ignore"):
        steps = np.diff(y)
        return np.where(np.abs(steps) > 4 * (noise[:-1] + noise[1:]), np.sign(steps), 0.0)
