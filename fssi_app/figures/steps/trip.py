"""The round trip Y → S(Y) → f(X) → S(f(X)), drawn as a path between S and the true inverse."""

from typing import NamedTuple

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Line, Mark, Text
from fssi_app.figures.scene import Scene
from fssi_app.figures.steps.labels import DASHED, dots, label, stroke
from fssi_core.method import Curve

CROWDED = 0.08  # of an axis: the labels of closer stops would overlap


class Trip(NamedTuple):
    """The stops of one round trip, and the answer that it does not need."""

    Y: float
    X: float  # S(Y)
    fX: float
    back: float  # S(f(X))
    exact: float  # g(Y)


def trip_scene(trip: Trip, S: Curve, f: Curve) -> Scene:
    """The path, on axes that just hold it. S(Y) must differ from g(Y)."""
    Y, X, fX, back, exact = trip
    way = np.sign(fX - Y)  # 1 if the path goes to the right
    across = _axis("y", 0.9, {"Y": Y, "f(X)": fX})
    up = _axis("x", 0.35, {"g(Y)": exact, "X": X, "S(f(X))": back})
    y, x = np.linspace(across.low, across.high, 60), np.linspace(up.at(-0.8), up.at(1.8), 120)
    with np.errstate(all="ignore"):
        spline, true_y = S(y), f(x)
    known, reached = np.isfinite(true_y), np.isfinite(spline)
    # The outline of the space between the curves goes right along S, and back to the left along g.
    order = slice(None, None, -1 if way == np.sign(X - exact) else 1)
    between = (
        np.append(y[reached], true_y[known][order]),
        np.append(spline[reached], x[known][order]),
    )

    def leg(number: str, ys: list[float], xs: list[float]) -> list[Mark]:
        """An arrow that stops just short of its dot, with a number on it."""
        tip = (ys[0] + 0.95 * (ys[1] - ys[0]), xs[0] + 0.95 * (xs[1] - xs[0]))
        middle = (ys[0] + 0.4 * (ys[1] - ys[0]), xs[0] + 0.4 * (xs[1] - xs[0]))
        if number == "1":
            middle = (Y, up.at(0.1))
        if np.hypot(np.ptp(across.share(ys)), np.ptp(up.share(xs))) < 2 * CROWDED:
            return [stroke(ys, xs, palette.INK, 1.6)]
        disc = palette.POINT | {"marker": "o", "markersize": 14}
        return [
            stroke([ys[0], tip[0]], [xs[0], tip[1]], palette.INK, 1.6, arrow=True),
            Line(*middle, disc),
            Text(*middle, number, bold=True),
        ]

    band = {"linewidth": 9, "alpha": 0.4}
    marks: list[Mark] = [
        Area(*between, palette.SKY, 0.1),
        Line(Y, [exact, X], palette.MEASURED | band),
        Line(fX, [X, back], band | {"color": palette.GREEN}),
        Line(y, spline, palette.SPLINE | {"linewidth": 2.4}, "spline S"),
        Line(true_y, x, DASHED | {"color": palette.INK, "linewidth": 1.4}, "g, the true inverse"),
        *leg("1", [Y, Y], [up.low, X]),
        *leg("2", [Y, fX], [X, X]),
        *leg("3", [fX, fX], [X, back]),
        dots([Y, fX], [X, back], palette.BLUE, 9),
        dots([Y, fX], [exact, X], palette.INK, 8),
        label(Y, 0.6 * exact + 0.4 * X, "error", (-way, 0), palette.RED),
        label(fX, 0.3 * X + 0.7 * back, "gap", (way, 0), palette.GREEN),
    ]
    summary = (
        "The round trip. 1: from Y, go to the spline, which gives X = S(Y). 2: go across to the "
        "true inverse g, which is at f(X). 3: go to the spline again, at S(f(X)). The gap "
        "|X − S(f(X))| is the true error at f(X), and it is close to the error at Y."
    )
    return Scene("The round trip", across, up, marks, summary)


def _axis(name: str, margin: float, stops: dict[str, float]) -> Axis:
    """An axis whose ticks are the stops, with a margin as a share of their range."""
    low, high = min(stops.values()), max(stops.values())
    ticks: list[tuple[float, str]] = []
    for text, value in stops.items():
        if all(abs(value - other) > CROWDED * (high - low) for other, _ in ticks):
            ticks.append((value, text))
    room = margin * (high - low)
    return Axis(low - room, high + room, name, tuple(sorted(ticks)))
