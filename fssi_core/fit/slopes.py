"""Slopes for a table that has none, chosen by how well they predict rows that are left out.

A polynomial in y follows a thermistor's temperature badly, and one in log y follows it well.
So several curves are drawn through each row and its neighbours, and each counts according to how
well it predicts the farthest of them from the rest. Where all predict badly, because the table is
coarse or noisy, the spline is drawn closer to straight lines.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from fssi_core import method
from fssi_core.fit.piecewise import Fit, fit_spline
from fssi_core.values import Array, Indices

NEIGHBOURS = 4  # enough for slopes that keep the cubic's error falling as 1/n⁴
REACH = 3  # misses are averaged over this many rows each way, as a single one can be 0 by chance
LOWER_DEGREE = 0.1  # the weight of the miss with two rows left out, for the same reason
FLATTEST = 0.05  # of the secant. x² has a slope of 0 at 0, which has no logarithm.
EXACT = 1e-9  # a relative miss that is only rounding
# The spline is straight where its bend is less than this many times the uncertainty of its slopes.
# Three rows fit 1/x about as well as a logarithm, so the shortest tables need more evidence.
EVIDENCE, EVIDENCE_BY_ROWS = 2.0, {3: 5.0, 4: 2.6}
# Beside x = 0 the slope of x³ is hard to estimate, but the way it bends is certain: noise
# seldom changes the log of the secant by SHARP at two rows in succession.
SHARP, SHARP_TRUST = 0.5, 0.8
OWN_WEIGHT = 0.7  # of an interval's own uncertainty; a mean alone hides a wide interval at the end
FRACTIONS = np.linspace(0.1, 0.9, 5)[:, None]  # of an interval: where the cubic is fitted


class Curve(NamedTuple):
    """A family of curves: the secants from a row, to a power, are a polynomial along one axis."""

    words: str
    log_x: bool
    log_y: bool
    along_x: bool
    power: int  # of dx/dy


CURVES = (
    Curve("x as a polynomial in y", False, False, False, 1),
    Curve("y as a polynomial in x", False, False, True, -1),
    Curve("x as a polynomial in log y", False, True, False, 1),
    Curve("log y as a polynomial in x", False, True, True, -1),
    Curve("log x as a polynomial in y", True, False, False, 1),
    Curve("y as a polynomial in log x", True, False, True, -1),
    Curve("log x as a polynomial in log y", True, True, False, 1),
    Curve("log y as a polynomial in log x", True, True, True, -1),
    Curve("x as a ratio of polynomials in y", False, False, False, -1),  # saturation: y = x/(1 + x)
)


class Slopes(NamedTuple):
    """The slopes at the rows, and what is known of the intervals between them."""

    dxdy: Array
    bend: Array  # how far the two slopes are from the secant, as the sum of their log ratios
    uncertainty: Array  # of the two slopes, in the same measure
    trust: Array  # 1 for the whole cubic, down to 0 for a straight line
    excess: Array  # by what fraction of the secant the cubic's two slopes exceed it
    misfit: Array  # how far even that cubic is from the curve, as a fraction of the step in x
    curve: str  # the curve that counted most, in words


def choose_slopes(x: Array, y: Array) -> Slopes:
    """dx/dy for three rows or more, in which x and y are strictly monotonic."""
    if x[0] > x[-1]:  # so that y and −y get the same spline
        *arrays, curve = choose_slopes(x[::-1], y[::-1])
        return Slopes._make([*map(np.flip, arrays), curve])
    with np.errstate(all="ignore"):
        # The slope at each row is a weighted mean over the curves, taken in logarithms.
        near = _neighbours(x.size)
        logs, misses, scores = np.stack([_slopes_on(curve, x, y, near) for curve in CURVES], axis=1)
        usable = np.isfinite(logs + scores)  # no log axis reaches 0, and no slope may turn back
        scores = _local_mean(np.where(usable, scores, np.nan)) + 1e-14  # a miss may be exactly 0
        weights = np.where(usable, scores**-2.0, 0)
        weights /= weights.sum(axis=0)
        logs, misses = np.where(usable, logs, 0), np.where(usable, misses, 0)
        log_slope = (weights * logs).sum(axis=0)
        spread = np.sqrt((weights * (logs - log_slope) ** 2).sum(axis=0))
        at_rows = (weights * misses).sum(axis=0) + 2 * spread

        # An interval's cubic is trusted as far as its bend exceeds the uncertainty of its slopes.
        secants = np.diff(x) / np.diff(y)
        log_secants = np.log(np.abs(secants))
        left, right = log_secants - log_slope[:-1], log_slope[1:] - log_secants
        bend = np.abs(left) + np.abs(right)
        uncertainty = at_rows[:-1] + at_rows[1:]
        ratio = np.maximum(
            _local_mean(uncertainty) / _local_mean(bend), OWN_WEIGHT * uncertainty / bend
        )
        trust = np.nan_to_num(1 - (EVIDENCE_BY_ROWS.get(x.size, EVIDENCE) * ratio) ** 2).clip(0, 1)
        if x.size > 4:
            turn = _sharp_turn(log_secants)
            trust = np.maximum(trust, SHARP_TRUST * ((turn * left > 0) & (turn * right > 0)))

        dxdy = np.copysign(np.exp(log_slope), secants[0])
        best = np.nan_to_num(weights[:, :-1] * weights[:, 1:]).argmax(axis=0)
        excess, misfit = _nearest_cubic(*_between_rows(best, x, y, np.exp([-left, right])))
    words = CURVES[np.nansum(weights, axis=1).argmax()].words
    return Slopes(dxdy, bend, uncertainty, trust, excess, misfit, words)


def fit_slopes(x: Array, y: Array, slopes: Slopes) -> Fit:
    """The paper's cubic with these slopes, as far as they are trusted. y must ascend."""
    lines = fit_spline("linear", x, y[None])
    h = np.diff(y) * (1 if lines.scale is None else lines.scale)
    with np.errstate(all="ignore"):
        d0, d1 = lines.c[1] * (1 + slopes.trust * slopes.excess)
        c = method.coefficients(h, x[:-1], x[1:], d0, d1)
    overflows = ~np.isfinite(c).all(axis=0)
    c[:2, overflows], c[2:, overflows] = lines.c[:, overflows], 0
    return lines._replace(c=c)


def _between_rows(best: Array, x: Array, y: Array, ratios: Array) -> tuple[Array, Array]:
    """Points (y, x) on each interval's best curve, in fractions of the interval.

    `ratios` are the slopes at both ends over the secant.
    """
    _, log_x, log_y, along_x, power = (np.array(part)[best] for part in zip(*CURVES, strict=True))
    # exprel(g) = (e^g − 1)/g converts to or from a log axis with step g. A plain axis has g = 0.
    gx = np.where(log_x, np.log1p(np.diff(x) / x[:-1]), 0)
    gy = np.where(log_y, np.log1p(np.diff(y) / y[:-1]), 0)
    ratios = ratios * exprel([gx, -gx]) / exprel([gy, -gy])  # the same, on the curve's own axes
    r0, r1 = np.where(along_x, 1 / ratios, ratios)
    s, arch = FRACTIONS, FRACTIONS * (1 - FRACTIONS)
    cubic = s + arch * ((1 - s) * (r0.clip(0, 3) - 1) - s * (r1.clip(0, 3) - 1))
    rational = (s * s + r0 * arch) / (1 + (r0 + r1 - 2) * arch)
    u = np.where(along_x, s, np.where(power < 0, rational, cubic))
    v = np.where(along_x, cubic, s)
    return v * exprel(v * gy) / exprel(gy), u * exprel(u * gx) / exprel(gx)


def _nearest_cubic(t: Array, curve: Array) -> tuple[Array, Array]:
    """The excess slopes of a monotonic cubic near these points, and its largest miss.

    The true slopes do badly on a steep interval: where y grows fourfold, a cubic with the slopes
    of log y bends 26% too far.
    """
    # The cubic is t + first·a + second·b, and `bow` is how far the curve is from the line.
    a, b, bow = t * (1 - t) ** 2, t * t * (t - 1), curve - t
    aa, ab, bb, ad, bd = ((p * q).sum(0) for p, q in ((a, a), (a, b), (b, b), (a, bow), (b, bow)))
    # Least squares. With slopes of 0 to 3 times its secant, a cubic is monotonic.
    first = np.nan_to_num((ad * bb - bd * ab) / (aa * bb - ab * ab)).clip(-1, 2)
    second = np.nan_to_num((bd - ab * first) / bb).clip(-1, 2)
    first = np.nan_to_num((ad - ab * second) / aa).clip(-1, 2)
    return np.array([first, second]), np.abs(first * a + second * b - bow).max(axis=0)


def _sharp_turn(log_secants: Array) -> Array:
    """±1 for an interval if the secants rise, or fall, sharply at its two nearest rows. Else 0."""
    turns = np.pad(np.diff(log_secants), 1, mode="reflect")
    signs = np.sign(turns) * (np.abs(turns) > SHARP)
    return np.where(signs[:-1] == signs[1:], signs[1:], 0)


def _neighbours(count: int) -> Indices:
    """A column for each row: the rows round it, the nearest first."""
    width, rows = min(NEIGHBOURS + 1, count), np.arange(count)
    window = (rows - width // 2).clip(0, count - width) + np.arange(width)[:, None]
    return np.take_along_axis(window, np.abs(window - rows).argsort(0, kind="stable"), 0)[1:]


def _slopes_on(curve: Curve, x: Array, y: Array, near: Indices) -> Array:
    """At each row: log |dx/dy| on this curve, its relative error, and a score to keep low."""
    dx, dy = x[near] - x, y[near] - y
    u = np.log1p(dx / x) if curve.log_x else dx
    v = np.log1p(dy / y) if curve.log_y else dy
    # Everything is measured against the nearest row, so that the units do not matter.
    nearest = u[0] / v[0] * (x if curve.log_x else 1) / (y if curve.log_y else 1)
    u, v = u / u[0], v / v[0]
    t, secants = u if curve.along_x else v, (u / v) ** curve.power
    # Newton's polynomial carries the secants to t = 0, where they are the slope. Each further row
    # adds a term, in proportion to how far the nearer rows miss it.
    terms, product = [np.ones(x.size)], np.ones(x.size)
    for k in range(1, len(t)):
        secants[k:] = (secants[k:] - secants[k - 1]) / (t[k:] - t[k - 1])
        product = product * -t[k - 1]
        terms.append(secants[k] * product)
    total = np.sum(terms, axis=0)
    total[np.abs(total) < FLATTEST] = FLATTEST
    misses = np.abs(terms[1:][-2:]) / np.sqrt(total)
    log_slope = np.log(np.abs(nearest)) + curve.power * np.log(total)
    lower = LOWER_DEGREE * misses[0]
    if x.size == 4:  # four rows on a parabola are no accident, though five on a cubic can be
        lower[misses[-1] < EXACT] = 0
    return np.array([log_slope, misses[-1], misses[-1] + lower])


def _local_mean(values: Array) -> Array:
    """The mean of the finite values within REACH of each, along the last axis."""
    known = np.isfinite(values)
    own = np.array([np.where(known, values, 0), known])
    sums = own.copy()
    for k in range(1, REACH + 1):
        sums[..., k:] += own[..., :-k]
        sums[..., :-k] += own[..., k:]
    mean: Array = sums[0] / sums[1]
    return mean
