"""The pictures of steps 4 to 6. Each takes S, the chosen Y and the zoom's window."""

from dataclasses import replace

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Column, Handle, Line, Mark, Readout, Track
from fssi_app.figures.scales import linear_axis
from fssi_app.figures.scene import Scene, Window
from fssi_app.figures.steps.interval import interval_scene
from fssi_app.figures.steps.labels import clear_label, dots, label, number, stroke
from fssi_app.figures.steps.trip import trip_scene
from fssi_app.tabs.build.model import Spline, digits
from fssi_app.tabs.build.switching import CHOSEN, Drawn, drawn
from fssi_app.wording import times
from fssi_core.internal import Array

SAMPLES = 200  # of one cubic
# Step 5's heights, as shares of the picture: the rail for y, then a bar for each round of search.
RAIL, FIRST_BAR, LAST_BAR, BAR = 0.03, 0.075, 0.3, 0.06
MOST_NUMBERED = 5  # rounds; with more, the bars are too thin for their numbers


def one_cubic(S: Spline, Y: float, _window: Window) -> Scene:
    """Step 4: the interval that holds Y."""
    j = S.interval(Y)
    cubic = S.cubic(j)
    places = digits(cubic.y0, cubic.y1, 2), digits(cubic.x0, cubic.x1, 2)
    scene, y = interval_scene(cubic, Y, places), np.linspace(cubic.y0, cubic.y1, SAMPLES)
    inner = y[:-1] if j < S.n - 1 else y  # y1 belongs to the next interval
    track = Track(inner, S(inner), inner)
    handle = Handle("y", Y, float(S(Y)), "Drag along the cubic", along=track, color=CHOSEN)
    title = f"Interval {j + 1:,} of {S.n:,}, magnified"
    summary = f"{title}. {scene.summary}"
    return replace(scene, title=title, summary=summary, handles=[handle], readout=_readout(S, y))


def evaluate(S: Spline, Y: float, window: Window) -> Scene:
    """Step 5: the search closes in on Y from below, and then the cubic gives x."""
    at, j, X = drawn(S, window), S.interval(Y), float(S(Y))
    across, up, y, x = _spline(S, at)
    up = replace(up, low=up.at(-LAST_BAR / (1 - LAST_BAR)))  # room under the curve
    rail = up.at(RAIL)
    marks: list[Mark] = [
        *_search(S, Y, up),
        stroke([S.y[0], S.y[-1]], rail, CHOSEN, 1),
        Line(y, x, palette.SPLINE, "spline S"),
        stroke(*_piece(S, j), palette.ORANGE, 4.5, label="cubic used"),
        at.dots(S.y, S.x),
        stroke([Y, Y, across.low], [rail, X, X], CHOSEN, 1.5, arrow=True),
        dots(Y, [rail, X], CHOSEN, 9),
    ]
    places = [(across.low, X), (Y, X)]
    marks.append(clear_label(places, f"x = {number(X)}", CHOSEN, marks, across, up))
    limits = float(S.y[0]), float(S.y[-1])
    handle = Handle("y", Y, rail, "Drag y", along="x", limits=limits, color=CHOSEN)
    y_text = number(Y, max(digits(S.y[j], S.y[j + 1], 2), 4))  # enough to show its interval
    summary = (
        f"The search finds that y = {y_text} is in interval {j + 1:,} of {S.n:,}, and its cubic "
        f"gives x = {number(X)}."
    )
    return Scene(
        f"From y = {y_text} to x = {number(X)}",
        across,
        up,
        marks,
        summary,
        legend=["spline S", at.name, "search", "cubic used"],
        handles=[handle],
        readout=_readout(S, y),
        click="Click to set y",
    )


def _search(S: Spline, Y: float, up: Axis) -> list[Mark]:
    """A bar for each round, cut at the knot that it tries, and on top the interval found."""
    j, rounds = S.interval(Y), S.search(Y)
    height = min((LAST_BAR - FIRST_BAR) / (len(rounds) + 1), BAR)

    def bar(row: int, low: int, high: int) -> tuple[Array, list[float]]:
        below, above = (up.at(FIRST_BAR + height * (row + part)) for part in (0, 0.8))
        return S.y[[low, high, high, low]], [below, below, above, above]

    y, x = _piece(S, j)
    ends, heights = bar(len(rounds), j, j + 1)
    marks: list[Mark] = [
        Area([*y, y[-1], y[0]], [*x, *heights[:2]], palette.ORANGE, 0.16),
        Area(ends, heights, palette.ORANGE, 0.45),
    ]
    for row, (low, high, k) in enumerate(rounds):
        ends, heights = bar(row, low, high)
        below, above = heights[1:3]
        marks.append(Area(ends, heights, palette.SKY, 0.45, "search"))
        marks.append(stroke(S.y[k], [below, above], palette.BLUE, 1.6))
        if len(rounds) <= MOST_NUMBERED:
            side = 1 if S.y[k] > Y else -1  # the half that is dropped
            marks.append(Line(S.y[k], [above, S.x[k]], palette.GUIDE))
            marks.append(label(S.y[k], (below + above) / 2, str(row + 1), (side, 0), palette.BLUE))
    return marks


def check(S: Spline, Y: float, window: Window) -> Scene:
    """Step 6: the round trip, or the whole interval if there is no path to draw."""
    trip = S.trip(Y)
    if not S.has_gap(trip):
        scene = one_cubic(S, Y, window)
        x = S.arches(S.interval(Y))[0][0]
        marks = [
            *(mark for mark in scene.marks if mark.label == "cubic S"),
            Line(S.f(x), x, palette.EXACT | {"linewidth": 1.4}, "g, the true inverse"),
            *scene.marks[-2:],  # the knots, and the point
        ]
        summary = "The cubic and the true inverse on one interval. There is no path to draw."
        up = replace(scene.y, low=scene.y.at(0.22))  # no room is needed for h and t
        return replace(scene, y=up, marks=marks, summary=summary, legend=None)
    scene = trip_scene(trip, lambda y: np.where(y == y.clip(S.y[0], S.y[-1]), S(y), np.nan), S.f)
    zoom = abs(S.x[-1] - S.x[0]) / (scene.y.high - scene.y.low)
    return replace(scene, title=f"{scene.title}, magnified {times(zoom)}") if zoom > 2 else scene


def whole(S: Spline, Y: float) -> Scene:
    """The small picture of steps 4 and 6, which chooses the place that the large one magnifies."""
    at, j = drawn(S), S.interval(Y)
    across, up, y, x = _spline(S, at, ticks=4)
    marks = [
        Line(y, x, palette.SPLINE),
        stroke(*_piece(S, j), palette.ORANGE, 4.5),
        dots(S.y[at.knots], S.x[at.knots], palette.BLUE, 5.5 if at.knots.size <= 21 else 3.5),
        dots(Y, S(Y), CHOSEN, 8),
    ]
    track = Track(y, x.clip(up.low, up.high), y)
    place = Y, float(np.clip(S(Y), up.low, up.high))
    return Scene(
        "Drag the point to choose a place",
        across,
        up,
        marks,
        f"The whole spline, with the point at y = {number(Y)} in interval {j + 1:,} of {S.n:,}.",
        handles=[Handle("y", *place, "Drag along the spline", along=track, color=CHOSEN)],
        zoomable=False,
    )


def _spline(S: Spline, at: Drawn, ticks: int = 6) -> tuple[Axis, Axis, Array, Array]:
    """Axes for S, with some room for an overshoot, and its curve."""
    y = np.unique(at.y[np.isfinite(at.y)].clip(S.y[0], S.y[-1]))
    x, (a, b) = S(y), S.F.domain
    seen = x.clip(a - (b - a) / 2, b + (b - a) / 2)
    return linear_axis("y", y, ticks=ticks), linear_axis("x", seen, ticks=ticks), y, x


def _piece(S: Spline, j: int) -> tuple[Array, Array]:
    """The curve of S on one interval."""
    y = np.linspace(S.y[j], S.y[j + 1], 40)
    return y, S(y)


def _readout(S: Spline, y: Array) -> Readout:
    x = S(y)
    columns = [Column("y", y, digits(y[0], y[-1])), Column("S(y)", x, digits(x[0], x[-1]))]
    return Readout(y, x, columns)
