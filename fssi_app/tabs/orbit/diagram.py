"""The picture of the orbit, with its equal areas, its angles, and a body that can be dragged."""

import math

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Column, Handle, Line, Mark, Readout, Text, Track
from fssi_app.figures.scene import Scene, joined
from fssi_app.tabs.orbit.model import SECTORS, TURN, Flyby, Orbit, Place, distance
from fssi_app.wording import plain, scientific
from fssi_core.internal import Array

BODY = palette.KNOTS | {"markersize": 10}
TRUE_BODY = palette.POINT | {"marker": "o", "markersize": 14, "markerfacecolor": "none"}
FOCUS = palette.POINT | {"marker": "*", "markersize": 13, "markeredgewidth": 1}
ANGLES: dict[str, palette.Style] = {
    "M": {"color": palette.GREY, "linewidth": 1.3, "linestyle": (0, (1.5, 1.5))},
    "E": {"color": palette.INK, "linewidth": 1.3},
    "θ": {"color": palette.BLUE, "linewidth": 1.8},
}
THIN: palette.Style = {"color": palette.GREY, "linewidth": 0.8}


def orbit_scene(
    orbit: Orbit, time: float, size: tuple[int, int] = (520, 560), draggable: bool = False
) -> Scene:
    """The body at this time. The value of its handle is the time."""
    times = orbit.time_at(np.linspace(*orbit.ends, 401))
    ours, path = orbit.place(times), orbit.exact_place(times)
    now, true = orbit.place(time), orbit.exact_place(time)
    flyby = isinstance(orbit, Flyby)
    x, y, guides = _hyperbola_guides(orbit, path, now) if flyby else _ellipse_guides(orbit, now)
    stops = orbit.place(np.arange(SECTORS + flyby) / SECTORS)
    every = "equal times, by S" if flyby else f"every 1/{SECTORS} period, by S"
    marks = [
        *_sectors(orbit),
        Line(path.x, path.y, palette.FUNCTION | {"linewidth": 1.3}),
        *guides,
        Line(stops.x, stops.y, palette.KNOTS, every),
        Line(orbit.focus, 0, FOCUS, "focus"),
        Line([now.x, true.x], [now.y, true.y], palette.MEASURED | {"linewidth": 3}),
        Line(true.x, true.y, TRUE_BODY, "true place"),
        Line(now.x, now.y, BODY, "body, by S"),
    ]
    # An overshooting S passes one place at several times, so the true place is dragged instead.
    grip, along = (now, ours) if orbit.inverse.monotonic else (true, path)
    track = Track(along.x, along.y, times)
    handle = Handle("body", float(grip.x), float(grip.y), "Drag the body", along=track)
    shape = "A hyperbola" if flyby else "An ellipse"
    summary = (
        f"{shape} of eccentricity {plain(orbit.e, 7)}, cut into {SECTORS} equal areas. "
        f"After {elapsed(orbit, time)}, M = {anomaly(orbit, now.M)}, "
        f"{orbit.letter} = {anomaly(orbit, now.E)} and θ = {degrees(now.theta)}. The body is "
        f"{scientific(float(distance(now, true)))} semi-major axes from its true place."
    )
    return Scene(
        "Equal areas in equal times",
        x,
        y,
        marks,
        summary,
        legend=["body, by S", "true place", "focus", every],
        size=size,
        equal=True,
        axes=False,
        handles=[handle] if draggable else [],
        readout=Readout(
            path.x, path.y, columns(orbit, times, ours, path), link=times, nearest="xy"
        ),
    )


def columns(orbit: Orbit, times: Array, ours: Place, true: Place) -> list[Column]:
    """What a readout says of each time."""
    scale, unit = (1.0, "") if isinstance(orbit, Flyby) else (360 / TURN, "°")
    return [
        Column("time", times),
        Column("M", ours.M * scale, unit=unit),
        Column(f"{orbit.letter} = S(M)", ours.E * scale, unit=unit),
        Column("θ by S", np.degrees(ours.theta), unit="°"),
        Column("true θ", np.degrees(true.theta), unit="°"),
        Column("error", distance(ours, true), digits=2),
    ]


def degrees(angle: Array | float) -> str:
    """123.4°"""
    return f"{math.degrees(angle):.1f}°"


def anomaly(orbit: Orbit, value: Array) -> str:
    """M, E or H. On a hyperbola they are not angles."""
    return plain(float(value)) if isinstance(orbit, Flyby) else degrees(value)


def elapsed(orbit: Orbit, time: float) -> str:
    """0.25 of a period"""
    return f"{plain(time)} of {'the passage' if isinstance(orbit, Flyby) else 'a period'}"


def _sectors(orbit: Orbit) -> list[Area]:
    """The equal areas, alternately dark and light."""
    x, y = np.transpose(orbit.sectors())  # one row for each corner
    return [
        Area(joined(*x[:, k::2]), joined(*y[:, k::2]), palette.BLUE, alpha)
        for k, alpha in enumerate((0.22, 0.1))
    ]


def _ellipse_guides(orbit: Orbit, now: Place) -> tuple[Axis, Axis, list[Mark]]:
    """The limits, the auxiliary circle and the three angles."""
    around = np.linspace(0, TURN, 241)
    M, E = float(now.M), float(now.E)
    # An overshooting spline can be wrong by whole turns. An arc shows one turn at most.
    E, theta = (angle if 0 <= angle <= TURN else angle % TURN for angle in (E, float(now.theta)))
    marks: list[Mark] = [
        Line(np.cos(around), np.sin(around), THIN),
        Line([-1, 1], [0, 0], palette.GUIDE),
        Text(-0.707, -0.707, "auxiliary circle", color=palette.GREY, rotation=-45, offset=(-8, -8)),
        Line([now.x] * 2, [0, math.sin(E)], palette.EXACT | {"color": palette.GREY}),
        *_angle("M", M, 0, (math.cos(M), math.sin(M)), 0.3),
        *_angle("E", E, 0, (math.cos(E), math.sin(E)), 0.14),
        *_angle("θ", theta, orbit.focus, (float(now.x), float(now.y)), 0.1),
        Line(np.cos([M, E]), np.sin([M, E]), palette.KNOTS | {"color": palette.GREY}),
    ]
    return Axis(-1.06, 1.15), Axis(-1.08, 1.08), marks


def _hyperbola_guides(orbit: Orbit, path: Place, now: Place) -> tuple[Axis, Axis, list[Mark]]:
    """The limits, the asymptotes and the angle θ."""
    left, top = min(float(path.x[0]), orbit.focus), float(path.y[-1])
    unit = max(-left, 2 * top) / 2  # half the picture, like the radius of the auxiliary circle
    far = -math.cosh(orbit.half)
    rise = -far * orbit.minor
    slant = -math.degrees(math.atan(orbit.minor))
    beside = 10 * math.sin(math.radians(-slant)), 10 * math.cos(math.radians(slant))
    marks: list[Mark] = [
        Line([far, 0, far], [rise, 0, -rise], THIN),
        Line([left, 0], [0, 0], palette.GUIDE),
        Text(far / 2, rise / 2, "asymptote", color=palette.GREY, rotation=slant, offset=beside),
        *_angle("θ", float(now.theta), orbit.focus, (float(now.x), float(now.y)), 0.1 * unit),
    ]
    margin = 0.08 * unit
    return Axis(left - margin, 2 * margin), Axis(-rise - margin, rise + margin), marks


def _angle(
    name: str, angle: float, centre: float, tip: tuple[float, float], radius: float
) -> list[Mark]:
    """An arc from the major axis, a ray to the tip, and a letter beside the arc."""
    arc, style = np.linspace(0, angle, 60), ANGLES[name]
    x, y = centre + radius * np.cos(arc), radius * np.sin(arc)
    middle = min(max(abs(angle) / 2, 1.0), 1.4) if name == "θ" else max(angle / 2, 0.3)
    cos, sin = math.cos(middle), math.copysign(1, angle) * math.sin(middle)
    place, offset = (centre + radius * cos, radius * sin), (13 * cos, 13 * sin)
    return [
        Line([*x, np.nan, centre, tip[0]], [*y, np.nan, 0, tip[1]], style),
        Text(*place, name, color=style["color"], size=16, bold=True, offset=offset),
    ]
