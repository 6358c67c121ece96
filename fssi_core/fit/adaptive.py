"""Knots that meet a tolerance: start from a guess, and split each interval that fails."""

from typing import NamedTuple

import numpy as np

from fssi_core.domain import surveyor_for
from fssi_core.exceptions import FSSIError
from fssi_core.fit.grids import first_grid, part_way, relaxed_near_zero
from fssi_core.fit.jitter import is_negligible, jitter_in_x, largest_error, many_steps
from fssi_core.fit.kinds import SPLINES
from fssi_core.fit.knots import (
    NEGLIGIBLE_ULPS,
    Knots,
    difference_slope,
    knots_at,
    knots_on_grid,
    negligible_x_error,
    rounding_floor,
    strictly_rising,
)
from fssi_core.fit.piecewise import Fit
from fssi_core.fit.tolerance import Tolerance
from fssi_core.function import Function
from fssi_core.values import EPS, Array, Indices, Mask

PROBES = np.array([0.11, 0.29, 0.5, 0.71, 0.89])  # where in an interval its error is measured
MOST_PARTS = 8  # that one interval is split into at once
AIM = 0.45  # of tol; just under the tol / 2 that is accepted, so that one split is usually enough
NOISE_REACH = 32  # times the noise in x; a smaller error that a split does not halve is noise
NEIGHBOUR_GROWTH = 1.5  # each round splits this many times more neighbours; Akima stalls without it


class Refined(NamedTuple):
    """The result. Each array has one entry for each interval."""

    knots: Knots
    fit: Fit
    errors: Array  # the most that S is likely to be wrong by
    short: Mask  # where that is more than was promised
    rounding: Array  # the error in x that the noise of f causes
    jitter: Array  # and that its jitter causes, if that was measured


def refine(F: Function, tolerance: Tolerance, spline: str, max_intervals: int) -> Refined:
    """Split intervals until each meets the tolerance, or until the noise of f stops the gain."""
    kind, tolerance = SPLINES[spline], relaxed_near_zero(F, tolerance, spline)
    grid = first_grid(F, tolerance, spline, max_intervals)
    knots = knots_on_grid(F, grid, spline, _allowed_x_error(F, tolerance, grid))
    pending = np.ones(knots.x.size - 1, bool)  # the intervals that are still to be measured
    found = np.zeros((3, pending.size))  # errors, rounding and jitter
    before = np.full(pending.size, np.inf)  # the error of the interval that each was split from
    cuts = np.ones(pending.size, int)  # into how many parts
    reach, work, has_steps = 0.0, 0, False
    while True:
        # Fit and measure. A new knot changes all of a spline that takes slopes from its neighbours.
        fit = knots.fit(F, spline, monotonic=True)
        j = np.flatnonzero(pending | bool(kind.scipy_class))
        tol = _interval_tolerances(tolerance, knots)[j]
        error, rounding = _measure(F, knots, fit, j, tolerance)
        met = error <= tol / 2  # the peak may lie between two probes, so aim at half of tol
        # Jitter costs calls, so look for it only where a split gained less than it should.
        slow = ~met & (error > 2 * rounding) & (error > before[j] / cuts[j] ** (kind.order / 2))
        jitter = np.zeros(j.size)
        if slow.any():
            jitter[slow] = jitter_in_x(F, knots, j[slow])
        floor = rounding + jitter

        # Split where the tolerance is not met, unless noise or many small steps are the cause.
        split = ~met & (error > 2 * floor)
        stalled = split & (error > before[j] / 2)
        split &= ~(stalled & (error <= NOISE_REACH * (rounding + jitter / 4)))
        if (stuck := split & (error > before[j] / 4)).any():
            stuck &= is_negligible(knots, j, error)
            has_steps = has_steps or many_steps(F, knots, fit, j[stuck], error[stuck])
            split &= ~(stuck & has_steps)
        # Record the error with a margin, as it was measured at a few points only.
        likely = np.maximum(np.where(met, 1.5, 2) * error, error + floor)
        most = np.maximum(largest_error(knots, j, floor), error)
        found[:, j], before[j] = (np.minimum(likely, most), rounding, jitter), error

        # The error falls as parts**order, which tells how many parts each interval needs.
        parts = np.ones(pending.size, int)
        wanted = (error[split] / np.maximum(AIM * tol, floor)[split]) ** (1 / kind.order)
        wanted = np.where(wanted > MOST_PARTS, np.sqrt(wanted), wanted)  # get there in even steps
        parts[j[split]] = np.ceil(wanted).clip(2, MOST_PARTS)
        if kind.scipy_class and (wanted < 2).any():
            # These splines are at their worst where the spacing changes, and splitting there only
            # moves the change along. So take more and more neighbours with each near miss.
            reach = NEIGHBOUR_GROWTH * reach + 1
            parts = np.maximum(parts, 2 * _near(j[split][wanted < 2], reach, parts.size))
        work += j.size
        if parts.sum() > max_intervals or work > 10 * max_intervals:
            raise _too_many_intervals(F, tolerance, spline, max_intervals)
        finer, parent = _split(F, knots, parts, spline, tolerance)
        if parent.size == parts.size:  # nothing was split
            short = found[0] > _interval_tolerances(tolerance.promised, knots)
            return Refined(knots, fit, found[0], short, *found[1:])
        knots, cuts = finer, np.bincount(parent)[parent]
        pending, found, before = cuts > 1, found[:, parent], before[parent]
        if kind.derivatives and not F.highest_order:
            _renew_slopes(F, knots, parent, pending)


def _too_many_intervals(F: Function, tolerance: Tolerance, spline: str, most: int) -> FSSIError:
    advice = "Ask for less accuracy, or use a spline of higher order."
    if F.highest_order == 1:
        advice += " If fprime is not exact, leave it out."
    reason = f"An error of {tolerance} needs more than {most:,} intervals of the {spline} spline."
    return FSSIError(reason, advice=advice, kind="too many intervals")


def _near(places: Indices, reach: float, count: int) -> Mask:
    """Which of `count` intervals lie within reach of one of the ascending places."""
    i = np.arange(count)
    return np.searchsorted(places, i + reach, "right") > np.searchsorted(places, i - reach)


def _interval_tolerances(tolerance: Tolerance, knots: Knots) -> Array:
    """The error allowed in each interval. It is 0 at the knots, so it peaks well inside."""
    size = np.abs(knots.x)
    smaller, larger = np.minimum(size[:-1], size[1:]), np.maximum(size[:-1], size[1:])
    return tolerance.at(np.maximum(smaller, PROBES[0] * larger))


def _allowed_x_error(F: Function, tolerance: Tolerance, x: Array) -> Array:
    """The error in x that the rounding of f may cause before mpmath is used."""
    least = NEGLIGIBLE_ULPS * EPS * np.abs(x) if tolerance.rtol else negligible_x_error(F)
    return np.maximum(tolerance.for_noise(x), least / 4)


def _measure(
    F: Function, knots: Knots, fit: Fit, j: Indices, tolerance: Tolerance
) -> tuple[Array, Array]:
    """The largest |S(f(x)) − x| in each interval j, and the part of it that rounding explains."""
    x0, x1 = knots.x[:-1], knots.x[1:]
    probes = (x0[j, None] + (x1 - x0)[j, None] * PROBES).ravel()
    # Narrow features of f could hide between the probes, so measure at them too.
    marks, direction = surveyor_for(F).landmarks, np.sign(x1[0] - x0[0])
    home = np.searchsorted(direction * x1[:-1], direction * marks)  # the interval of each mark
    place = np.searchsorted(j[:-1], home)  # and its place in j, if it is there
    marked = j[place] == home

    x, k = np.append(probes, marks[marked]), np.append(np.repeat(j, PROBES.size), home[marked])
    width, low, high = np.abs(x1 - x0)[k], fit.breaks[k], fit.breaks[k + 1]
    with np.errstate(all="ignore"):
        y, noise = F.accurate(x, 0, _allowed_x_error(F, tolerance, x) / width * (high - low))
        misses = np.abs(fit.at(k, y.clip(low, high)) - x)
        if (strayed := (y < low - 4 * noise) | (y > high + 4 * noise)).any():  # by a backward step
            misses[strayed] = np.abs(fit(y[strayed]) - x[strayed])
        noise = np.fmax(noise, np.fmax(knots.noise[k], knots.noise[k + 1]))
        floors = rounding_floor(noise, high - low, width, EPS / 2 * np.abs(x))
    misses = np.where(np.isfinite(y), misses, width)
    floors[~np.isfinite(floors)] = 0

    error = misses[: probes.size].reshape(-1, PROBES.size).max(axis=1)
    np.maximum.at(error, place[marked], (misses * (misses > 2 * floors))[probes.size :])
    return error, np.sort(floors[: probes.size].reshape(-1, PROBES.size))[:, PROBES.size // 2]


def _renew_slopes(F: Function, knots: Knots, parent: Indices, pending: Mask) -> None:
    """Take the finite difference again at each old knot whose intervals have both been split."""
    old = np.diff(parent, prepend=-1, append=-1) != 0
    k = np.flatnonzero(old & np.append(pending, True) & np.append(True, pending))
    widths = np.pad(np.abs(np.diff(knots.x)), 1, "edge")
    with np.errstate(all="ignore"):
        knots.f[1, k] = difference_slope(F, knots.x[k], np.minimum(widths[k], widths[k + 1]))


def _split(
    F: Function, knots: Knots, parts: Indices, spline: str, tolerance: Tolerance
) -> tuple[Knots, Indices]:
    """Cut each interval into parts. Also gives the old interval that each new one is in."""
    parent = np.repeat(np.arange(parts.size), parts - 1)
    if not parent.size:
        return knots, np.arange(parts.size)
    rank = np.arange(parent.size) - np.searchsorted(parent, parent) + 1
    start, stop, count = knots.x[parent], knots.x[parent + 1], parts[parent]
    before, x, after = (part_way(start, stop, (rank + step) / count) for step in (-1, 0, 1))
    spacing = np.minimum(np.abs(x - before), np.abs(after - x))
    new = knots_at(F, x, spline, spacing, _allowed_x_error(F, tolerance, x))
    both = Knots(*(np.insert(o, parent + 1, n, axis=-1) for o, n in zip(knots, new, strict=True)))
    old = np.insert(np.ones(knots.x.size, bool), parent + 1, False)
    # Where f is level in floating point, a new knot has no y of its own, and is left out.
    keep = strictly_rising(both.f[0], old)
    return both.take(keep), np.cumsum(old)[keep][:-1] - 1
