"""The error along the domain, with the paper's estimate and the naive bound above it."""

import math
from dataclasses import replace

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Line, Mark, Text
from fssi_app.figures.readouts import readout, sample, x_range
from fssi_app.figures.scales import decade_axis, linear_axis, thin, window_axis
from fssi_app.figures.scene import Scene, Window
from fssi_app.wording import plain, scientific, times
from fssi_core import ErrorReport, Inverse
from fssi_core.internal import Array, Curves, errors_at

BREAK = 0.74  # the share of the height that lies below the break in the axis
NARROW = 1 / 75  # an arch narrower than this share of the axis is drawn as its peak alone
ROOM_FOR_WORDS = 0.36  # of the axis: the length of the caption under such peaks
COLUMNS = 220
DOTS = 1100  # the most samples that are drawn one by one
ZOOM_SAMPLES = 3000
SAMPLED = palette.KNOTS | {"color": palette.INK, "markersize": 2.5, "markeredgewidth": 0}


def error_scene(
    S: Inverse,
    report: ErrorReport,
    axis: str = "y",
    sampled: ErrorReport | None = None,
    window: Window = (),
) -> Scene:
    """`analyze(S)` against "y" or "x". `sampled` adds what another sampling sees of it.

    A prediction too far above the error is drawn over a break in the axis, with its value.
    """
    whole = linear_axis(axis, getattr(S, axis))
    across = window_axis(whole, *window[:2]) or whole
    start, end = x_range(S, axis, across.low, across.high)
    curves = report.curves if across is whole else _afresh(S, report.curves, start, end)
    low, high = _decades_shown(report, curves)
    up = decade_axis("error in x", low, high, ticks=4, headroom=(high - low) * (1 / BREAK - 1))
    ceiling, floor = 10.0**high, 10.0 ** (low - 1)
    if across is not whole and (chosen := window_axis(up, *window[2:])):
        up, ceiling, floor = chosen, math.inf, chosen.low / 10  # no break: all is at its own height

    def drawn(error: Array) -> tuple[Array, Array]:
        outline = _outline(S, report, curves, across, error)
        return thin(getattr(curves, axis), outline.clip(floor, 1e300), COLUMNS)

    x, y = drawn(curves.error)
    marks: list[Mark] = [
        Area(np.r_[x[0], x, x[-1]], np.r_[floor, y, floor], palette.ORANGE, label="true error"),
        Line(x, y, palette.MEASURED, "true error"),
    ]
    if sampled is None:
        marks.append(Line(*drawn(curves.round_trip), palette.ROUND_TRIP, "|S − S(f(S))|"))
    else:
        seen = sampled.curves
        few = np.flatnonzero((seen.x >= start) & (seen.x <= end))
        few = np.append(few[:: 1 + few.size // DOTS], seen.error.argmax())
        marks.append(Line(getattr(seen, axis)[few], seen.error[few], SAMPLED, "sampled"))
    marks += _caption(S, report, across, up)
    levels, broken = _predictions(report, across, up, ceiling)

    peak = getattr(report.curves, axis)[np.nanargmax(report.curves.error)]
    summary = (
        f"The error against {axis} peaks at {scientific(report.measured)}, near {axis} = "
        f"{plain(peak, 3)}. {_naive_words(report).capitalize()}."
    )
    if sampled is not None:
        summary += f" Samples evenly spaced in y see {scientific(sampled.measured)}."
    at = sample(S, start, end)
    reading = readout(S, start, end, getattr(at, axis), at.error)
    up = replace(up, gap=up.at(BREAK + 0.075) if broken else None)
    return Scene("The error of S", across, up, marks + levels, summary, readout=reading)


class ErrorPlot:
    """`ErrorPlot().update(S, report, axis)` is how downloaded notebooks ask for `error_scene`."""

    update = staticmethod(error_scene)


def _afresh(S: Inverse, known: Curves, start: float, end: float) -> Curves:
    """The errors from x = start to end: at the known points, and at many more in each interval."""
    first, last = np.searchsorted(S.x[1:-1], [start, end]) + (0, 1)
    if last - first > 1 / NARROW / 10:  # some may be drawn as their peaks, so take them whole
        start, end = S.x[first], S.x[last]
    edges = np.r_[start, S.x[first + 1 : last], end]
    each = max(ZOOM_SAMPLES // edges.size, 1)
    x = edges[:-1, None] + np.diff(edges)[:, None] * np.arange(each) / each
    return errors_at(S, np.union1d(np.append(x, end), known.x[(known.x > start) & (known.x < end)]))


def _predictions(
    report: ErrorReport, across: Axis, up: Axis, ceiling: float
) -> tuple[list[Mark], bool]:
    """A level line for each prediction, and whether one is above the ceiling and so off scale."""
    marks: list[Mark] = []
    broken, naive_at = False, up.at(0.9)
    for name, style, above in (
        ("estimate", palette.ESTIMATE, 0.86),
        ("naive_bound", palette.NAIVE_BOUND, 0.93),
    ):
        if (value := _prediction(report, name)) is None:
            continue
        label, broken = name.replace("_", " "), broken or value > ceiling
        height = value if math.isinf(ceiling) else max(value, up.at(0.01))
        height = up.at(above) if value > ceiling else height
        marks.append(Line([across.low, across.high], height, style, label))
        if name == "naive_bound":
            naive_at = height
        elif value > ceiling:
            words = f"estimate {scientific(value)}"
            marks.append(Text(across.at(0.03), height, words, ha="left", va="top", label=label))
    words = _naive_words(report)
    text = Text(across.high, naive_at, words, ha="right", va="bottom", label="naive bound")
    return [*marks, replace(text, offset=(0, 3))], broken


def _naive_words(report: ErrorReport) -> str:
    if (naive := _prediction(report, "naive_bound")) is None:
        return "naive bound does not apply"
    too_big = (
        f" ({times(naive / report.measured)} too big)" if naive > 2 * report.measured > 0 else ""
    )
    return f"naive bound {scientific(naive)}{too_big}"


def _prediction(report: ErrorReport, name: str) -> float | None:
    return None if name in report.not_applicable else getattr(report, name)


def _decades_shown(report: ErrorReport, curves: Curves) -> tuple[int, int]:
    """Even powers of ten that hold the arches and any prediction near them, and seldom change."""
    peak = max(np.nanmax(curves.error), report.rounding_floor / 10, 1e-250)
    levels = [peak, report.round_trip, _prediction(report, "estimate") or 0]
    top = min(max(level for level in levels if level <= 1e4 * peak), 1e250)
    high = 2 * math.ceil(math.log10(top) / 2)
    typical = max(float(np.nanmedian(curves.error[::7])), report.rounding_floor / 10)
    low = 2 * math.floor(math.log10(max(typical, 1e-12 * top)) / 2 - 0.25)
    return min(low, high - 6), high


def _outline(S: Inverse, report: ErrorReport, curves: Curves, across: Axis, error: Array) -> Array:
    """The error, but with arches too narrow to be seen raised to the peak of their column."""
    if _only_noise(report):
        return _peaks(error, np.floor(across.share(getattr(curves, across.label)) / NARROW))
    knots = across.share(getattr(S, across.label))
    interval = np.searchsorted(S.x[1:-1], curves.x, "right")
    narrow = (np.abs(np.diff(knots)) < NARROW)[interval]
    return np.where(narrow, _peaks(error, np.floor(knots * COLUMNS)[interval]), error)


def _caption(S: Inverse, report: ErrorReport, across: Axis, up: Axis) -> list[Mark]:
    """Say why a long stretch of the error has no arches."""
    knots = np.sort(across.share(getattr(S, across.label)))
    length = np.cumsum(np.diff(knots.clip(0, 1)) * (np.diff(knots) < NARROW))
    if length[-1] < ROOM_FOR_WORDS or _only_noise(report):
        return []
    middle = across.at(knots[1 + np.searchsorted(length, length[-1] / 2)])
    words = "narrow arches: peaks only"
    return [Text(middle, up.at(0.07), words, color=palette.GREY, size=11.5, label="true error")]


def _only_noise(report: ErrorReport) -> bool:
    """Whether rounding has left no arches."""
    return report.measured < 10 * report.rounding_floor


def _peaks(error: Array, column: Array) -> Array:
    """For each point, the largest error in its column."""
    starts = np.flatnonzero(np.diff(column, prepend=np.inf))
    return np.repeat(np.fmax.reduceat(error, starts), np.diff(starts, append=error.size))
