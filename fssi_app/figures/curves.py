"""The two plots that show the method: f on its grid, and the same knots with the axes switched."""

from collections.abc import Callable, Sequence

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Line, Mark
from fssi_app.figures.readouts import readout, sample, x_range
from fssi_app.figures.scales import LARGEST, linear_axis, round_step, window_axis
from fssi_app.figures.scene import Scene, Window, joined
from fssi_app.wording import plain
from fssi_core import Inverse
from fssi_core.internal import Array, Trouble

MOST_KNOTS = 100  # more would merge into a line
MOST_GUIDES = 40
MOST_TROUBLES = 200
TROUBLE_SAMPLES = 1201
TROUBLE_NAMES = {
    "pole": "goes to infinity",
    "turn": "turns round",
    "jump": "jumps",
    "overflow": "overflows",
}
Point = tuple[float, float]  # (x, y)


def function_scene(
    S: Inverse, point: Point | None = None, window: Window = (), room: float = 0
) -> Scene:
    """The f that S inverts, with its grid. `room` is a margin, as a share of the domain."""
    x_axis = _domain_axis(S.x[0], S.x[-1], room, window)
    at = sample(S, *(seen := x_range(S, "x", x_axis.low, x_axis.high)))
    y_axis = linear_axis("y = f(x)", at.y)
    x, y, style, shown = _knots(S, at.x)
    marks = [Line(at.x, at.y, palette.FUNCTION, "f"), Line(x, y, style, f"knots{shown}")]
    if x.size <= MOST_GUIDES + 1 and not shown:  # from the x axis up to f, then across to y
        left, bottom = x_axis.at(-1), y_axis.at(-1)
        marks.insert(0, Line(joined(x, x, left), joined(bottom, y, y), palette.GUIDE))
    if point:
        marks.append(Line(*point, palette.POINT, "solution"))
    summary = (
        f"f {'rises' if S.y[-1] > S.y[0] else 'falls'} from {plain(S.y[0])} at x = "
        f"{plain(S.x[0])} to {plain(S.y[-1])} at x = {plain(S.x[-1])}. "
        f"The grid has {S.n + 1:,} knots{shown}."
    )
    reading = readout(S, *seen, at.x, at.y)
    return Scene("f(x) and its grid", x_axis, y_axis, marks, summary, readout=reading)


def inverse_scene(S: Inverse, point: Point | None = None, window: Window = ()) -> Scene:
    """The spline S through the switched knots, over the true inverse."""
    across = window_axis(whole := linear_axis("y", S.image), *window[:2]) or whole
    at = sample(S, *(seen := x_range(S, "y", across.low, across.high)))
    y, width = at.y.clip(*S.image), S.x[-1] - S.x[0]
    spline = S(y)
    # Make room for an overshoot, but never so much that the domain is lost.
    up = linear_axis("x = S(y)", at.x, spline.clip(S.x[0] - width, S.x[-1] + width))
    knot_x, knot_y, style, shown = _knots(S, at.x)
    marks = [
        Line(y, spline, palette.SPLINE, "spline S"),
        Line(at.y, at.x, palette.EXACT, "true inverse"),
        Line(knot_y, knot_x, style, f"knots{shown}"),
    ]
    if point:
        marks.append(Line(point[1], point[0], palette.POINT))
    summary = (
        f"The {S.spline} spline S gives x for y from {plain(S.image[0])} to "
        f"{plain(S.image[1])}, through {S.n + 1:,} knots{shown}. "
        + ("It is monotonic." if S.monotonic else "It overshoots, so it is not monotonic.")
    )
    title = "Switch the axes: S(y) and its knots"
    return Scene(title, across, up, marks, summary, readout=readout(S, *seen, y, spline))


def trouble_scene(
    f: Callable[[Array], Array],
    domain: tuple[float, float],
    troubles: Sequence[Trouble],
    pieces: Sequence[tuple[float, float]],
    window: Window = (),
    room: float = 0,
) -> Scene:
    """An f that was refused, with the `troubles` and `pieces` of its DomainError."""
    x_axis = _domain_axis(*domain, room, window)
    ends = np.array([(trouble.start, trouble.end) for trouble in troubles]).reshape(-1, 2)
    seen = np.clip([x_axis.low, x_axis.high], *domain)
    x = np.unique(np.append(np.linspace(seen[0], seen[1], TROUBLE_SAMPLES), ends.clip(*seen)))
    y = np.array(f(x), dtype=float)
    y[~(np.abs(y) < LARGEST)] = np.nan
    for trouble in troubles:
        if trouble.kind in ("pole", "jump"):  # no line across the gap
            y[(x >= trouble.start) & (x <= trouble.end)] = np.nan
    in_view = y[np.isfinite(y)]
    if in_view.size and any(trouble.kind == "pole" for trouble in troubles):
        in_view = np.percentile(in_view, [4, 96])
    y_axis = linear_axis("y = f(x)", in_view)

    works = np.zeros(x.size, dtype=bool)
    for start, end in pieces:
        works |= (x >= start) & (x <= end)
    kinds = ", ".join(dict.fromkeys(TROUBLE_NAMES.get(t.kind, t.kind) for t in troubles))
    places, (starts, stops) = np.unique(ends)[:MOST_TROUBLES], ends[:MOST_TROUBLES].T
    low, high = y_axis.at(-1), y_axis.at(2)
    corners = joined(starts, stops, stops, starts), joined(low + 0 * starts, low, high, high)
    band = palette.SPLINE | {"linewidth": 6, "alpha": 0.35}
    dashed = palette.TROUBLE | {"linewidth": 1.6, "linestyle": (0, (3, 1.5))}
    marks: list[Mark] = [
        Area(*corners, palette.RED, label=kinds),
        Line(x, np.where(works, y, np.nan), band, "can be inverted"),
        Line(x, y, palette.FUNCTION, "f"),
        Line(joined(places, places), joined(low + 0 * places, high), dashed, kinds),
    ]
    where = ", ".join(plain(place) for place in places[:6])
    summary = f"f cannot be inverted here. Marked: {kinds}, at x = {where}."
    legend = ["f", kinds, *(["can be inverted"] if pieces else [])]
    return Scene("Why f cannot be inverted here", x_axis, y_axis, marks, summary, legend=legend)


def _domain_axis(a: float, b: float, room: float, window: Window) -> Axis:
    whole = linear_axis("x", [a - room * (b - a), b + room * (b - a)], ticks=8 if room else 6)
    return window_axis(whole, *window[:2]) or whole


def _knots(S: Inverse, x: Array) -> tuple[Array, Array, palette.Style, str]:
    """The knots among these x, or a regular few of them; their style; and words for a few."""
    first, last = np.searchsorted(S.x, x[0]), np.searchsorted(S.x, x[-1], "right")
    n = last - first - 1
    every = 1 if n <= MOST_KNOTS else int(round_step(2 * n / MOST_KNOTS))
    size = 4.5 if n <= MOST_GUIDES else 2.8 if every > 1 else 2.2
    shown = f" (1 in {every} shown)" if every > 1 else ""
    return S.x[first:last:every], S.y[first:last:every], palette.KNOTS | {"markersize": size}, shown
