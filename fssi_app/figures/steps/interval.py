"""One interval, with everything that its cubic is made from."""

from typing import NamedTuple

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Line, Mark
from fssi_app.figures.scales import round_step
from fssi_app.figures.scene import Scene, joined
from fssi_app.figures.steps.labels import DASHED, dots, label, number, stroke
from fssi_core import method
from fssi_core.internal import Array

TANGENT = 0.3  # its length, as a share of the picture's side
H_ARROW, T_ARROW = 0.035, 0.145  # their heights, as shares of the picture's
THIN = 0.07  # of the interval's height: a smaller bend is hidden by the lines' own width
ROUNDING = 1e-13  # of x: a smaller bend is round-off
MOST_OVERSHOOT = 2  # in heights of the interval; more is cut off, so that the knots stay apart


class Cubic(NamedTuple):
    """The cubic from (y0, x0) with slope d0, to (y1, x1) with slope d1."""

    y0: float
    y1: float
    x0: float
    x1: float
    d0: float
    d1: float

    @property
    def h(self) -> float:
        return self.y1 - self.y0

    @property
    def c(self) -> Array:
        return method.coefficients(*np.array([self.h, self.x0, self.x1, self.d0, self.d1]))

    def at(self, y: Array | float) -> Array:
        return method.polynomial(self.c, np.asarray(y) - self.y0)


def interval_scene(cubic: Cubic, Y: float, digits: tuple[int, int] | None = None) -> Scene:
    """The cubic against the straight line. With `digits` for y and x, it shows numbers too."""
    y0, y1, x0, x1, d0, d1 = cubic
    h, rise, X = cubic.h, abs(x1 - x0), float(cubic.at(Y))
    y = np.linspace(y0, y1, 120)
    x = cubic.at(y)
    seen = x.clip(min(x0, x1) - MOST_OVERSHOOT * rise, max(x0, x1) + MOST_OVERSHOOT * rise)
    low, high = seen.min(), seen.max()

    def named(name: str, value: float, places: int) -> str:
        return f"{name} = {number(value, places)}" if digits else name

    for_y, for_x = digits or (0, 0)
    across = Axis(
        y0 - 0.14 * h,
        y1 + 0.14 * h,
        "y",
        ((y0, named("y₀", y0, for_y)), (y1, named("y₁", y1, for_y))),
    )
    ticks = sorted([(x0, named("x₀", x0, for_x)), (x1, named("x₁", x1, for_x))])
    up = Axis(low - 0.6 * (high - low), high + 0.2 * (high - low), "x", tuple(ticks))
    marks: list[Mark] = [
        _bend(cubic, y, x),
        Line([y0, y1], [x0, x1], DASHED | {"linewidth": 1.3}, "straight line"),
        Line(Y, [up.at(T_ARROW), X], DASHED),
    ]
    for end, name, share in ((y1, "h", H_ARROW), (Y, "t", T_ARROW)):
        middle, level = y0 / 2 + end / 2, up.at(share)
        both_ways = joined(np.full(2, middle), np.array([y0, end])), level
        marks.append(stroke(*both_ways, palette.GREY, 1, arrow=bool(end - y0 > h / 10)))
        marks.append(label(middle, level, named(name, end - y0, 3), (0, 1), palette.GREY, gap=5))
    for at, height, d, name, inwards in ((y0, x0, d0, "d₀", 1), (y1, x1, d1, "d₁", -1)):
        steepness = d * (across.high - across.low) / (up.high - up.low)
        run = inwards * TANGENT * (across.high - across.low) / np.hypot(1, steepness)
        along = run * np.array([-0.35, 1])
        marks.append(stroke(at + along, height + d * along, palette.GREEN, 1.8))
        side = 1 if height == max(x0, x1) else -1  # the cubic leaves the knot on the other side
        words = label(at, height, f"slope {named(name, d, 3)}", (inwards, side), palette.GREEN)
        marks.append(words)
    marks.append(Line(y, x, palette.SPLINE | {"linewidth": 2.2}, "cubic S"))
    marks += [dots([y0, y1], [x0, x1], palette.BLUE, 10), dots(Y, X, palette.RED, 8)]
    summary = (
        "One interval, from y₀ to y₁ = y₀ + h. The cubic S starts at x₀ with the slope d₀, and "
        "ends at x₁ with the slope d₁. A point inside is at the distance t from y₀."
    )
    legend = ["cubic S", "straight line", marks[0].label]
    return Scene("One interval and its cubic", across, up, marks, summary, legend=legend)


def _bend(cubic: Cubic, y: Array, x: Array) -> Area:
    """The space between the cubic and the straight line, magnified if it is too thin to see."""
    line = np.linspace(cubic.x0, cubic.x1, y.size)
    bend, rise = np.abs(x - line).max(), abs(cubic.x1 - cubic.x0)
    if not ROUNDING * max(abs(cubic.x0), abs(cubic.x1)) < bend < THIN * rise:
        return Area(y, x, palette.SKY, 0.25)
    power = round_step(THIN * rise / bend * 1.3)
    return Area(y, line + power * (x - line), palette.SKY, 0.25, f"bend, {number(power)}× larger")
