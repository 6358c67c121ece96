"""The pictures of steps 1 to 3. Each takes S, the chosen Y and the zoom's window."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fssi_app.figures import palette, readouts
from fssi_app.figures.marks import Column, Handle, Line, Mark, Readout, Track
from fssi_app.figures.scales import round_step
from fssi_app.figures.scene import Scene, Window, joined
from fssi_app.figures.steps.labels import dots, number, stroke
from fssi_app.figures.steps.mirror import BOLD, GHOST, Mirror
from fssi_app.tabs.build.model import Spline
from fssi_app.wording import shorten
from fssi_core.internal import Array

MOST_KNOTS = 40  # more would merge into a line
MOST_TANGENTS = 16  # more would overlap
CHOSEN = palette.RED  # the point that the student moves


class Drawn(NamedTuple):
    """What is drawn of f: its curve, and the knots that there is room for."""

    x: Array
    y: Array
    knots: NDArray[np.intp]  # their indices
    name: str  # of the knots, in the legend

    def dots(self, across: Array, up: Array, key: str = "") -> Line:
        size = 8 if self.knots.size <= 21 else 5.5
        at = across[self.knots], up[self.knots]
        return dots(*at, palette.BLUE, size, label=self.name, key=key)


def drawn(S: Spline, window: Window = (), across: str = "y") -> Drawn:
    """The whole curve, more finely within the window, which is a range of "x" or of "y"."""
    k, every = np.arange(S.n + 1), 1
    if window:
        places = getattr(S, across)
        inside = k[(places >= window[0]) & (places <= window[1])]
        k = inside if inside.size else k
    if k.size > MOST_KNOTS + 1:
        every = int(round_step((k.size - 1) / MOST_KNOTS))
    seen = sorted(S.x[[max(k[0] - 1, 0), min(k[-1] + 1, S.n)]])
    k = np.union1d(k[::every], k[-1])
    whole, finer = (readouts.sample(S.inverse, *ends).x for ends in (S.F.domain, seen))
    x = np.unique(np.concatenate([whole, finer, S.x[k]]))
    return Drawn(x, S.f(x), k, "knots" if every == 1 else f"knots (1 in {every} shown)")


def chosen_knot(S: Spline, Y: float, knots: NDArray[np.intp]) -> int:
    """The one of these knots that is nearest to Y."""
    return int(knots[np.abs(np.interp(Y, S.y, np.arange(S.n + 1)) - knots).argmin()])


def sample(S: Spline, Y: float, window: Window) -> Scene:
    """Step 1: f on its grid, on the axes that step 2 will turn over."""
    at, mirror = drawn(S, window, "x"), Mirror.around(S.x, S.y)
    x, y, k = S.x[at.knots], S.y[at.knots], chosen_knot(S, Y, at.knots)
    left, bottom = mirror.x.low, mirror.y.low
    marks = [
        Line(joined(x, x, left), joined(bottom, y, y), palette.GUIDE | {"color": palette.BLUE}),
        Line(at.x, at.y, BOLD, "f"),
        stroke([S.x[k], S.x[k], left], [bottom, S.y[k], S.y[k]], CHOSEN, 1.5, arrow=True),
        at.dots(S.x, S.y),
        dots(S.x[k], S.y[k], CHOSEN, 9),
    ]
    summary = (
        f"f {'rises' if S.rises else 'falls'}, with {S.n + 1:,} knots at evenly spaced x. "
        f"The chosen knot is at x = {number(S.x[k])}, y = {number(S.y[k])}."
    )
    return Scene(
        f"The knots of {shorten(str(S.F), 26)}",
        mirror.x,
        mirror.y,
        marks,
        summary,
        equal=mirror.shared,
        handles=[_knot_handle(S.x, S.y, at, k)],
        readout=Readout(at.x, at.y, [Column("x", at.x), Column("y = f(x)", at.y)], nearest="xy"),
    )


def switch(S: Spline, Y: float, window: Window) -> Scene:
    """Step 2: each knot goes to its mirror image."""
    at, mirror = drawn(S, window), Mirror.around(S.x, S.y)
    x, y, k = S.x[at.knots], S.y[at.knots], chosen_knot(S, Y, at.knots)
    ghost, curve = mirror.curves(at.x, at.y)
    old, new = mirror.before(S.x[k], S.y[k]), (S.y[k], S.x[k])
    pair = number(S.x[k], 3), number(S.y[k], 3)
    marks: list[Mark] = [
        mirror.paths(x, y, palette.GUIDE | {"color": palette.BLUE, "linewidth": 0.8}),
        ghost,
        dots(*mirror.before(x, y), GHOST, 6),
        mirror.paths(S.x[k], S.y[k], {"color": CHOSEN, "linewidth": 1.5}),
        dots(*old, palette.GREY, 8),
        curve,
        at.dots(S.y, S.x, key="knots"),
        dots(*new, CHOSEN, 9, key="chosen"),
    ]
    for place, order, color in ((new, "({1}, {0})", CHOSEN), (old, "({0}, {1})", palette.GREY)):
        marks.append(mirror.label([place], order.format(*pair), color, marks))
    summary = (
        f"The picture of f has turned over {'the line y = x' if mirror.shared else 'its diagonal'}"
        ". The knot ({0}, {1}) of f is now the knot ({1}, {0}) of the inverse g.".format(*pair)
    )
    return _switched(S, mirror, "The same knots, switched", marks, summary, at, k)


def slopes(S: Spline, Y: float, window: Window) -> Scene:
    """Step 3: each tangent goes to its mirror image."""
    at, mirror = drawn(S, window), Mirror.around(S.x, S.y)
    x, y, k = S.x[at.knots], S.y[at.knots], chosen_knot(S, Y, at.knots)
    ghost, curve = mirror.curves(at.x, at.y)
    few = at.knots[:: 1 + at.knots.size // MOST_TANGENTS]
    marks = [
        ghost,
        replace(curve, style={"color": palette.SKY, "linewidth": 1.4}),
        *mirror.short_tangents(S.x[few], S.y[few], S.f1[few]),
        dots(*mirror.before(x, y), palette.GREY, 4.5),
        dots(y, x, palette.BLUE, 6 if x.size <= 21 else 4.5, key="knots"),
    ]
    if not np.isnan(S.f1[k]):
        marks += mirror.tangents(S.x[k], S.y[k], S.f1[k], marks)
    marks.append(dots(S.y[k], S.x[k], CHOSEN, 9, key="chosen"))
    summary = (
        f"The tangent of f at x = {number(S.x[k])} has the slope {number(S.f1[k])}. In its mirror "
        "image, the tangent of g, the run and the rise have changed places."
    )
    return _switched(S, mirror, "A tangent and its mirror image", marks, summary, at, k)


def _knot_handle(across: Array, up: Array, at: Drawn, k: int) -> Handle:
    knots = at.knots[np.argsort(across[at.knots])]  # from left to right, as the arrow keys go
    track = Track(across[knots], up[knots], across[knots], snap=True)
    return Handle("knot", across[k], up[k], "Drag to another knot", along=track, color=CHOSEN)


def _switched(
    S: Spline, mirror: Mirror, title: str, marks: list[Mark], summary: str, at: Drawn, k: int
) -> Scene:
    readout = Readout(at.y, at.x, [Column("y", at.y), Column("x = g(y)", at.x)], nearest="xy")
    handles = [_knot_handle(S.y, S.x, at, k)]
    scene = mirror.scene(title, marks, summary, handles=handles, readout=readout)
    # Without the plain "knots", the legend fits on one line of a phone.
    return replace(scene, legend=[m.label for m in scene.legend_marks() if m.label != "knots"])
