"""Find the finite domain on which f covers the y that were asked for."""

import math

import numpy as np

from fssi_core.domain.survey import runs
from fssi_core.exceptions import DomainError
from fssi_core.function import Function
from fssi_core.values import EPS, UNDERFLOW, Array, Mask
from fssi_core.values.formatting import digits_apart, show

# Samples lie at distances from 2^−reach to 2^reach. Far out, f may be slow or lost in rounding.
REACHES = (8, 60, 1020)
POINTS, MOST_POINTS = 257, 32_769  # on each side of an end or of 0, for each reach
USABLE = 1e-6  # relative noise; far out, sqrt(x + 1) − sqrt(x) has more, and could pass for any y
MOST_EDGES = 8  # of where f is defined, and of where it enters the image; sin x has no end of them


def domain_for_image(F: Function, low: float, high: float) -> tuple[float, float]:
    """The part of F's domain, which may be open or infinite, where f runs from low to high."""
    if not math.isfinite(high - low):
        raise DomainError("The image must be finite. Say which y you need, as in image=(-5, 5).")
    x = y = np.empty(0)
    for reach in REACHES:
        more = _samples(F, reach, POINTS, high - low)
        if not (x.size or more[0].size):  # asin(x − 500) is defined on a short stretch only
            more = _samples(F, reach, MOST_POINTS, high - low)
        x, first = np.unique(np.append(x, more[0]), return_index=True)
        y = np.append(y, more[1])[first]
        margin = np.where(np.isin(x, F.domain), 4 * EPS * max(abs(low), abs(high)), 0)
        under, over = y <= low + margin, y >= high - margin  # sin(π) is 1e-16, and means 0
        if under.any() and over.any() and (found := _visits(F, x, under, over, low, high)):
            # More than one visit means that some y has two x. The survey will say why.
            a, b = found[0][0], found[-1][1]
            _refuse_asymptote(F, a, b, low, high)
            return a, b
    raise _not_covered(y[np.isfinite(y)], low, high)


def _visits(
    F: Function, x: Array, under: Mask, over: Mask, low: float, high: float
) -> list[tuple[float, float]]:
    """The stretches of x on which f is within the image. Across a pole, it never is."""
    visits = []
    for first, last in runs(~(under[:-1] & under[1:]) & ~(over[:-1] & over[1:]))[:MOST_EDGES]:
        a = _edge(F, x[first], x[first + 1], low, high)
        b = _edge(F, x[last], x[last - 1], low, high)
        inside = F(a + (b - a) * np.arange(1, 8) / 8)
        wide = b - a > 8 * EPS * abs(a) + UNDERFLOW  # sign(x) is 0 at one point only
        if wide and (last - first > 1 or ((inside > low) & (inside < high)).any()):
            visits.append((a, b))
    return visits


def _not_covered(y: Array, low: float, high: float) -> DomainError:
    """Samples cannot show the whole range of f, so say only what was found."""
    advice = "Narrow the image, or change the domain."
    if not y.size:
        return DomainError("No x was found at which f is defined.", advice="Change the domain.")
    least, most = float(y.min()), float(y.max())
    digits = digits_apart([least, most, low, high])
    image = f"the image from {show(low, digits)} to {show(high, digits)}"
    if least <= low and high <= most:
        return DomainError(f"f jumps over {image}.", advice=advice)
    found = f"The values of f found on this domain run from {show(least, digits)} to"
    return DomainError(f"{found} {show(most, digits)}, and do not cover {image}.", advice=advice)


def _refuse_asymptote(F: Function, a: float, b: float, low: float, high: float) -> None:
    """1 − exp(−x) reaches 1 in floats, but only by rounding."""
    for end, outward, limit in ((a, a - b, F.domain[0]), (b, b - a, F.domain[1])):
        if math.isfinite(limit):
            continue
        y, further = F([end, end + outward]).tolist()
        if abs(further - y) <= 4 * EPS * abs(y) < math.inf:
            asked = min((low, high), key=lambda bound: abs(bound - y))
            raise DomainError(
                f"f levels off at y = {show(asked)}, so no single x gives that y. "
                "Narrow the image, so that it stops short of it."
            )


def _samples(F: Function, reach: int, points: int, span: float) -> tuple[Array, Array]:
    """Samples that crowd towards 0, the finite ends and the edges of where f is defined."""
    a, b = F.domain
    steps = 2.0 ** np.linspace(-reach, reach, points)
    x = _around([end for end in (a, 0.0, b) if math.isfinite(end)], steps, a, b)
    if math.isfinite(b - a):
        x = np.union1d(x, np.linspace(a, b, POINTS))
    y = F(x)
    edges = []
    for i in np.flatnonzero(np.diff(np.isnan(y)))[:MOST_EDGES]:
        defined, undefined = x[[i + 1, i]] if np.isnan(y[i]) else x[[i, i + 1]]
        edges.append(_edge(F, defined, undefined, math.inf, math.inf))
    if edges:
        more = _around(edges, steps[:: points // 64], a, b)
        x, first = np.unique(np.append(x, more), return_index=True)
        y = np.append(y, F(more))[first]
    # An end may be a 0/0. Its limit is taken from nearby, as the domain can be vast.
    exact = np.isin(x, [a, b, *edges])
    for i in np.flatnonzero(np.isin(x, F.domain) & np.isnan(y)):
        near = F.on(max(a, x[i] - max(1, abs(x[i]))), min(b, x[i] + max(1, abs(x[i]))))
        y[i] = near.accurate(x[i : i + 1])[0][0]
    noise = F.noise(x, 0, y)
    usable = ~np.isnan(y) & (exact | np.isinf(y) | (noise <= USABLE * np.fmax(span, np.abs(y))))
    return x[usable], y[usable]


def _around(anchors: list[float], steps: Array, a: float, b: float) -> Array:
    with np.errstate(all="ignore"):
        x = np.add.outer(anchors, np.concatenate([[0], steps, -steps]))
    return np.unique(x[(x >= a) & (x <= b) & np.isfinite(x)])


def _edge(F: Function, outer: float, inner: float, low: float, high: float) -> float:
    """Bisect to the last x at which f has not yet entered the image, or become undefined."""
    start = float(F(outer))
    if not (start < low or start > high):
        return float(outer)
    bound = low if start < low else high
    while (middle := outer / 2 + inner / 2) not in (outer, inner):
        y = float(F(middle))
        if y == bound != math.inf:
            return float(middle)
        if (y < bound) if start < low else (y > bound):
            outer = middle
        else:
            inner = middle
    return float(outer)
