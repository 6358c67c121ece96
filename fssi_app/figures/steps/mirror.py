"""The switch as a picture: a curve, its knots and its tangents, and their mirror images."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Line, Mark, Text
from fssi_app.figures.scales import linear_axis
from fssi_app.figures.scene import Scene, joined
from fssi_app.figures.steps.labels import clear_label, dots, label, number, stroke
from fssi_core import method
from fssi_core.internal import Array

MOST_SQUEEZE = 4  # on a shared scale, f must fill 1/4 of each axis, or its knots would merge
TANGENT = 0.26  # lengths, as shares of the picture's side
SHORT_TANGENT = 0.06
SHORTEST_LEG = 0.05  # a shorter side of the slope's triangle has no room for a label
MARGIN = 0.07  # that a triangle should keep from the picture's edge
GHOST = "#a9b3bf"  # f, where it was before the switch
BOLD: palette.Style = palette.FUNCTION | {"linewidth": 2.0}


class Mirror(NamedTuple):
    """The axes of x and y. Its scenes are switched: y runs across, and x up.

    The mirror is the picture's diagonal. That is the line y = x if the two axes share a scale.
    Marks with a key are those that turn over in the animation.
    """

    x: Axis
    y: Axis
    shared: bool

    @classmethod
    def around(cls, x: Array, y: Array) -> "Mirror":
        """Axes for these points of f."""
        both = np.append(x, y)
        if np.ptp(both / 2) / MOST_SQUEEZE <= min(np.ptp(x / 2), np.ptp(y / 2)):
            return cls(linear_axis("x", both), linear_axis("y", both), True)
        return cls(linear_axis("x", x), linear_axis("y", y), False)

    @property
    def line(self) -> Line:
        """The mirror itself."""
        dashes = {"color": palette.PURPLE, "linewidth": 1.3, "linestyle": (0, (5, 3))}
        name = "y = x" if self.shared else "mirror"
        return Line(*self._place([0, 1], [0, 1]), dashes, name, key="mirror")

    def scene(self, title: str, marks: list[Mark], summary: str, **more: Any) -> Scene:
        """The marks, over the mirror."""
        return Scene(title, self.y, self.x, [self.line, *marks], summary, equal=self.shared, **more)

    def before(self, x: ArrayLike, y: ArrayLike) -> tuple[Any, Any]:
        """Where points of f were in the picture, before the switch."""
        return self._place(self.x.share(x), self.y.share(y))

    def curves(self, x: Array, y: Array) -> list[Line]:
        """f, faint, and its mirror image g."""
        return [
            stroke(*self.before(x, y), GHOST, label="f, before the switch"),
            Line(y, x, BOLD, "g, the inverse", key="curve"),
        ]

    def paths(self, x: ArrayLike, y: ArrayLike, style: palette.Style) -> Line:
        """A line from each point of f to its mirror image."""
        across, up = self.before(x, y)
        return Line(joined(across, np.asarray(y)), joined(up, np.asarray(x)), style)

    def short_tangents(self, x: Array, y: Array, f1: Array) -> list[Mark]:
        """A short piece of the tangent at each knot, on f and on g."""
        u, v = self.x.share(x), self.y.share(y)
        du, dv = self._direction(f1) * SHORT_TANGENT / 2
        u, v = joined(u - du, u + du), joined(v - dv, v + dv)
        return [
            stroke(*self._place(u, v), palette.GREY, 1.4),
            stroke(*self._place(v, u), palette.BLUE, 2.4, key="tangents"),
        ]

    def tangents(self, x: float, y: float, f1: float, under: Sequence[Mark]) -> list[Mark]:
        """The tangent at one point of f and its mirror image, to be drawn over other marks."""
        start = np.array([self.x.share(x), self.y.share(y)])
        side = 1 if start[0] >= start[1] else -1  # of the mirror

        def room(point: Array) -> float:
            """To the picture's edge, or to the mirror, where the two triangles would overlap."""
            return min(0.5 - np.abs(point - 0.5).max(), 2 * side * (point[0] - point[1]) + MARGIN)

        # The slope's triangle is the longest that fits, on the side that has more room.
        step = self._direction(f1) * TANGENT
        ends = [max(start + k * step, start - k * step, key=room) for k in (1, 0.75, 0.5)]
        end = next((end for end in ends if room(end) >= MARGIN / 2), ends[-1])
        corners = np.array([[end[0], start[1]], [start[0], end[1]]])
        corner = max(corners, key=lambda c: (min(room(c), MARGIN), side * (c[0] - c[1])))
        points = np.array([start, corner, end])
        marks = [*self._triangle(points, False), *self._triangle(points[:, ::-1], True)]
        with np.errstate(divide="ignore"):
            d = float(method.slopes(np.array(f1)))
        for three, slope, color in ((points[:, ::-1], d, palette.BLUE), (points, f1, palette.GREY)):
            places = [self._place(*point) for point in three]
            text = f"slope {number(slope, 3)}"
            marks.append(self.label(places, text, color, [*under, *marks]))
        return marks

    def label(
        self, places: list[tuple[float, float]], text: str, color: str, marks: list[Mark]
    ) -> Text:
        """Text beside one of these places, clear of the marks and of the mirror."""
        return clear_label(places, text, color, [self.line, *marks], self.y, self.x)

    def _triangle(self, points: Array, turned: bool) -> list[Mark]:
        """`points` are the point on the curve, the right angle, and the tangent's other end."""
        start, corner, end = points
        color = palette.BLUE if turned else palette.GREY
        outwards = 2 * corner - start - end
        outwards[np.abs(outwards) < 1e-9] = 1  # the tangent is level or vertical
        drawn: list[Line | Area] = [Area(*self._place(*points.T), color, 0.1)]
        words: list[Text] = []
        for leg in (points[:2], points[1:]):
            level = bool(abs(leg[1, 0] - leg[0, 0]) > abs(leg[1, 1] - leg[0, 1]))
            name, leg_color = ("Δx", palette.GREEN) if level != turned else ("Δy", palette.RED)
            drawn.append(stroke(*self._place(*leg.T), leg_color, 2.2))
            if np.ptp(leg, axis=0).max() > SHORTEST_LEG:
                where = self._place(*leg.mean(axis=0))
                words.append(label(*where, name, outwards * [not level, level], leg_color))
        longer = np.array([start - 0.25 * (end - start), end + 0.25 * (end - start)])
        drawn.append(stroke(*self._place(*longer.T), color, 1.6))
        drawn.append(dots(*self._place(*start), color, 8))
        keys = (f"triangle {k}" if turned else "" for k in range(len(drawn)))
        return [*(replace(mark, key=key) for mark, key in zip(drawn, keys, strict=True)), *words]

    def _direction(self, f1: ArrayLike) -> Array:
        """The unit vector along a tangent of f, as it looks in the picture."""
        with np.errstate(all="ignore"):
            stretch = (self.x.high - self.x.low) / (self.y.high - self.y.low)
            angle = np.arctan(np.asarray(f1) * stretch)
        return np.array([np.cos(angle), np.sin(angle)]).round(12)

    def _place(self, across: ArrayLike, up: ArrayLike) -> tuple[Any, Any]:
        """From shares of the picture to the units of the switched axes."""
        return _along(self.y, across), _along(self.x, up)


def _along(axis: Axis, shares: ArrayLike) -> Array:
    return axis.low + (axis.high - axis.low) * np.asarray(shares)
