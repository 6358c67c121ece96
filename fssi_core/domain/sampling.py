"""Survey a callable by sampling, which is all that can be done with one."""

import numpy as np

from ..function import OpaqueFunction
from ..values import EPS, Array
from .cells import MOST_DOUBTS, Survey, narrowest, seen_direction

SAMPLES = 4096


def sample(F: OpaqueFunction, also_at: Array) -> Survey:
    """Sample evenly, then close in on every step that stands out from its neighbours."""
    x = np.union1d(np.linspace(*F.domain, SAMPLES + 1), also_at)
    y = F(x)
    with np.errstate(all="ignore"):
        slopes = np.diff(y) / np.diff(x)
        bumps = np.abs(np.diff(np.pad(slopes, 1, mode="reflect", reflect_type="odd"), 2))
        bumps[[0, -1]] = bumps[[1, -2]]
        around = np.pad(bumps, 3)
        odd = bumps > 4 * np.fmax(around[:-6], around[6:]) + 1e3 * EPS * np.abs(y[1:]) / np.diff(x)
        reverses = np.sign(slopes[:-1]) * np.sign(slopes[1:]) < 0
    odd |= np.append(reverses, False) | np.append(False, reverses)
    odd |= np.isfinite(y[:-1]) != np.isfinite(y[1:])
    cells = np.flatnonzero(odd)[:MOST_DOUBTS]
    low, high = _close_in(F, x[cells], x[cells + 1])
    spacing = (F.domain[1] - F.domain[0]) / SAMPLES
    if cells.size:
        real = ~_amid_noise(F, low, spacing) | ~np.isfinite(F([low, high])).all(axis=0)
        low, high = low[real], high[real]

    noise = F.noise(x, 0, spacing) if cells.size else EPS * np.abs(y)
    coarse_direction = seen_direction(y, noise)
    fine = np.unique(np.concatenate([x, low, high]))
    coarse_cell = np.searchsorted(x, fine[:-1], side="right") - 1
    rough = np.isin(fine[:-1], low)
    if cells.size:
        y, noise = F(fine), noise[np.append(coarse_cell, -1)]
        rough |= ~np.isfinite(y[:-1]) | ~np.isfinite(y[1:])
    direction = coarse_direction[coarse_cell]
    return Survey(fine, y, noise, direction, rough, direction == 0, np.ones(rough.size, bool))


def _close_in(F: OpaqueFunction, low: Array, high: Array) -> tuple[Array, Array]:
    """Follow the value furthest from the chord, or the edge of where f is defined, to a point."""
    rows, t = np.arange(low.size), np.linspace(0, 1, 17)
    while (wide := high - low > 2 * narrowest(F, low)).any():
        x = np.linspace(low, high, t.size, axis=1)
        y = F(x)
        with np.errstate(all="ignore"):
            off = np.abs(y - (y[:, :1] * (1 - t) + y[:, -1:] * t))
        furthest = np.nan_to_num(off[:, 1:-1], nan=-1).argmax(axis=1)
        edges = np.diff(np.isfinite(y))
        start = np.where(edges.any(axis=1), edges.argmax(axis=1), furthest)
        stop = start + np.where(edges.any(axis=1), 1, 2)
        low, high = np.where(wide, x[rows, start], low), np.where(wide, x[rows, stop], high)
    return low, high


def _amid_noise(F: OpaqueFunction, x: Array, spacing: float) -> Array:
    """Whether f zigzags beside x. Rounding near a 0/0 does; a real jump or pole does not."""
    distances = spacing * np.geomspace(1e-7, 1, 60)
    y = F(np.clip(x[:, None, None] + np.outer([-1, 1], distances), *F.domain))
    with np.errstate(all="ignore"):
        steps = np.diff(y) * (np.abs(np.diff(y)) > 16 * EPS * np.abs(y[..., 1:]))
        zigzags = (np.sign(steps[..., 1:]) * np.sign(steps[..., :-1]) < 0).sum(axis=(1, 2))
    return zigzags > 4
