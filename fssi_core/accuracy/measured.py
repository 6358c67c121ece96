"""The two measurements of a spline's error, which need no formula for the inverse.

true error = |S(f(x)) − x|, since the inverse of f(x) is x by definition
round trip = |S(y) − S(f(S(y)))|, the paper's
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fssi_core.domain import surveyor_for
from fssi_core.fit.grids import part_way
from fssi_core.fit.knots import negligible_x_error, rounding_floor
from fssi_core.fit.piecewise import Fit
from fssi_core.function import Function, SymbolicFunction
from fssi_core.function.protocol import acceptable_noise
from fssi_core.values import EPS, Array, Indices, Mask

TOTAL_SAMPLES = 8_000  # shared between the intervals, within the limits below
FEWEST_SAMPLES, MOST_SAMPLES = 4, 400  # in one interval
LARGEST_STEP = 1 / 8  # of an interval's Δy; samples this close see an arch's peak to within 3%
MOST_STEPS, MOST_ROUNDS = 256, 40  # steps divided at once, and times; a staircase would never end
PEAKS = 8  # the highest arches, each of which is then sampled closely round its top
SUSPECTS = 32  # of a callable's largest errors, tested for being mere cancellation
CANCELLATION_ULPS = 1e3  # of the largest y; a callable's noise below this is ordinary rounding


class Curves(NamedTuple):
    """The errors at sample points, in order of x. A round trip that cannot be made is NaN."""

    x: Array
    y: Array
    error: Array
    round_trip: Array


def inside_every_interval(F: Function, fit: Fit, knots: Array, total: int = TOTAL_SAMPLES) -> Array:
    """Sample points that take in every interval, every narrow feature, and the highest peak."""
    each = 2 * (np.clip(total // (knots.size - 1), FEWEST_SAMPLES, MOST_SAMPLES) // 2)
    even = knots[:-1, None] + np.diff(knots)[:, None] * (np.arange(each) / each)
    x = np.concatenate([even.ravel(), knots[-1:], surveyor_for(F).landmarks])
    with np.errstate(all="ignore"):
        x, y = _close_in_y(F, fit, knots, np.sort(x, kind="stable"), max(LARGEST_STEP, 2 / each))
        error = np.nan_to_num(np.abs(fit(y) - x), nan=0)
    starts = np.searchsorted(x, knots)
    highest = np.argsort(np.maximum.reduceat(error, starts[:-1]))[-PEAKS:]
    tops = np.array([starts[j] + error[starts[j] : starts[j + 1] + 1].argmax() for j in highest])
    low, high = x[np.maximum(tops - 1, 0), None], x[np.minimum(tops + 1, x.size - 1), None]
    return np.sort(np.append(x, part_way(low, high, np.arange(1, 16) / 16)), kind="stable")


def _close_in_y(F: Function, fit: Fit, knots: Array, x: Array, step: float) -> tuple[Array, Array]:
    """Add samples until neighbours differ by under `step` of their interval's Δy. Gives x and y.

    An arch of the error is wide in y, but can be narrow in x. On [1, 10⁴], nearly all the range of
    1/(1 + x²) lies below x = 10.
    """
    y = F(x)
    allowed = np.abs(np.diff(fit.breaks))[:: 1 if fit.c[0, 0] == knots[0] else -1] * step
    allowed = allowed[np.searchsorted(knots[1:-1], x[:-1], "right")]
    low, high, rise = x[:-1], x[1:], np.abs(np.diff(y))
    found_x, found_y = [x], [y]
    for _ in range(MOST_ROUNDS):
        k = np.flatnonzero((rise > allowed) & (high - low > CANCELLATION_ULPS * EPS * np.abs(low)))
        if k.size:
            k = k[rise[k] > 8 * F.noise(low[k])]  # the steps that rounding makes are no feature
        if not k.size:
            break
        k = k[np.argsort(allowed[k] / rise[k])[:MOST_STEPS]]
        cuts = part_way(low[k, None], high[k, None], np.linspace(0, 1, 9)).clip(*F.domain)
        values = F(cuts)
        found_x.append(cuts[:, 1:-1].ravel())
        found_y.append(values[:, 1:-1].ravel())
        low, high, rise = cuts[:, :-1].ravel(), cuts[:, 1:].ravel(), np.abs(np.diff(values)).ravel()
        allowed = np.repeat(allowed[k], 8)
    order = np.argsort(x := np.concatenate(found_x), kind="stable")
    return x[order], np.concatenate(found_y)[order]


def evenly_in_y(F: Function, fit: Fit) -> Array:
    """The x of the paper's 10 n samples, found by bisection."""
    low, high = fit.breaks[[0, -1]] / 2  # halved, as the width of the range can overflow
    y = 2 * np.linspace(low, high, 10 * (fit.breaks.size - 1))
    knots = _knots(F, fit)
    j = np.searchsorted(fit.breaks[1:-1], y)
    under, over = knots[j], knots[j + 1]
    # Any point will do for the true error, so these need only be close to the even samples.
    for _ in range(max(12, 44 - 2 * y.size.bit_length())):
        middle = under / 2 + over / 2
        below = F(middle) < y
        under, over = np.where(below, middle, under), np.where(below, over, middle)
    return np.sort(np.concatenate([knots[[0, -1]], under[1:-1]]))


def true_error(F: Function, fit: Fit, x: Array) -> Array:
    """|S(f(x)) − x|, without the points where it may be only f's cancellation."""
    _, back, trusted = _round_trip(F, fit, x, x)
    return np.abs(back - x)[trusted]


def measure(F: Function, fit: Fit, x: Array) -> Curves:
    y, once, trusted = _round_trip(F, fit, x, x)
    x, y, once = x[trusted], y[trusted], once[trusted]
    (a, b), slack = F.domain, negligible_x_error(F)
    inside = (once >= a - slack) & (once <= b + slack)
    _, twice, trusted = _round_trip(F, fit, once.clip(a, b), once)
    return Curves(x, y, np.abs(once - x), np.where(inside & trusted, np.abs(once - twice), np.nan))


def interval_floors(x: Array, y: Array) -> Array:
    """The error in x that the rounding of y alone causes in each interval of the knots (x, y)."""
    size = np.maximum(np.abs(y[:-1]), np.abs(y[1:]))
    middle = np.abs(x[1:] / 2 + x[:-1] / 2)
    return rounding_floor(EPS * size, np.abs(np.diff(y)), np.diff(x), EPS * middle)


@lru_cache(maxsize=32)
def floats_will_do(F: Function) -> bool:
    """Whether f is a formula whose rounding is too small to matter anywhere, as most are."""
    if not isinstance(F, SymbolicFunction) or surveyor_for(F).may_cancel:
        return False
    x = np.append(F.domain, surveyor_for(F).landmarks)  # away from a 0/0, noise varies smoothly
    with np.errstate(all="ignore"):
        return bool((F.noise(x) / np.abs(F(x, 1)) <= negligible_x_error(F)).all())


def _round_trip(F: Function, fit: Fit, x: Array, aim: Array) -> tuple[Array, Array, Mask]:
    """f(x), S(f(x)), and where the distance of that from `aim` is not just f's cancellation."""
    if floats_will_do(F) and np.isfinite(y := F(x)).all():
        return y, fit(y), np.ones(x.size, bool)
    y, remaining = _values(F, fit, x)
    back = fit(y)
    return y, back, ~_may_be_noise(F, fit, x, y, remaining, np.abs(back - aim))


def _values(F: Function, fit: Fit, x: Array) -> tuple[Array, Array]:
    """f(x) from mpmath where it cancels, and the noise wherever there was no time for that."""
    y, knots = F(x), _knots(F, fit)
    direction = np.sign(knots[-1] - knots[0])
    with np.errstate(all="ignore"):
        allowed = negligible_x_error(F) * np.abs(np.diff(fit.breaks) / np.diff(knots))
    allowed = allowed[np.searchsorted(direction * knots[1:-1], direction * x)]

    def too_large(noise: Array, k: Indices) -> Mask:
        return noise > acceptable_noise(y[k], allowed[k])

    # Away from a 0/0, noise varies smoothly, so a few points show where to look closer.
    stride = 1 if surveyor_for(F).may_cancel else 16
    probes = np.append(np.arange(0, x.size - 1, stride), x.size - 1)
    noisy = too_large(F.noise(x[probes], 0, y[probes]), probes)
    noisy = np.interp(np.arange(x.size), probes, noisy) > 0
    remaining = np.zeros(x.size)
    if (k := np.flatnonzero(noisy | ~np.isfinite(y))).size:
        y[k], noise = F.accurate(x[k], 0, allowed[k])
        remaining[k] = np.where(too_large(noise, k), noise, 0)
    return y, remaining


def _may_be_noise(F: Function, fit: Fit, x: Array, y: Array, noise: Array, error: Array) -> Mask:
    """Where cancellation in y could move S by as much as this error. The two ends always count."""
    worst = np.argpartition(error, -min(SUSPECTS, error.size))[-SUSPECTS:]
    widths = np.abs(np.diff(_knots(F, fit)))[np.searchsorted(fit.breaks[1:-1], y[worst])]
    jitter = F.jitter(x[worst], widths)
    noise[worst] += jitter * (jitter > CANCELLATION_ULPS * EPS * np.abs(fit.breaks).max())
    suspect = noise > 0
    suspect[[0, -1]] = False
    if suspect.any():
        with np.errstate(all="ignore"):
            suspect &= error <= np.abs(fit(y + 4 * noise) - fit(y - 4 * noise))
    return suspect


def _knots(F: Function, fit: Fit) -> Array:
    """The x at each break."""
    return np.append(fit.c[0], F.domain[1] if fit.c[0, 0] == F.domain[0] else F.domain[0])
