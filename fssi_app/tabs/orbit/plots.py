"""θ and the error in position against time. The orbit itself is in diagram.py."""

import math

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Axis, Line, Readout
from fssi_app.figures.scales import decade_axis, thin
from fssi_app.figures.scene import SIZE, Scene, Window
from fssi_app.tabs.orbit.diagram import ANGLES, BODY, columns, degrees, elapsed
from fssi_app.tabs.orbit.model import Flyby, Orbit, Place, distance
from fssi_app.wording import scientific
from fssi_core.internal import Array, rounded

READOUT_POINTS = 500  # about one for each pixel


def anomaly_scene(
    orbit: Orbit, time: float, size: tuple[int, int] = SIZE, window: Window = ()
) -> Scene:
    """The true anomaly θ against time, by the spline and exactly, with this time marked."""
    times, ours, exact = _sampled(orbit, window)
    now, true = orbit.place(time).theta, orbit.exact_place(time).theta
    first, last = np.degrees(orbit.exact_track.theta[[0, -1]])
    lowest, steady = (-180, "steady turning") if isinstance(orbit, Flyby) else (0, "M")
    ticks = tuple((at, f"{at}°".replace("-", "−")) for at in range(lowest, lowest + 361, 90))
    marks = [
        Line([0, 1], [first, last], ANGLES["M"], steady),
        Line(*thin(times, np.degrees(ours.theta)), palette.SPLINE, "θ by S"),
        Line(*thin(times, np.degrees(exact.theta)), palette.EXACT, "true θ"),
        Line(time, math.degrees(now), BODY),
    ]
    summary = (
        f"θ goes from {first:.0f}° to {last:.0f}°, fastest at periapsis. After "
        f"{elapsed(orbit, time)} the spline gives {degrees(now)}, and the true θ is "
        f"{degrees(true)}."
    )
    return Scene(
        "θ(t): the angle seen from the focus",
        _time_axis(orbit),
        Axis(lowest - 15, lowest + 375, "θ", ticks),
        marks,
        summary,
        legend=["θ by S", "true θ", steady],
        size=size,
        readout=_readout(orbit, times, ours, exact, np.degrees(ours.theta)),
    )


def miss_scene(orbit: Orbit, time: float, window: Window = ()) -> Scene:
    """How far the spline puts the body from its true place, against time."""
    times, ours, exact = _sampled(orbit, window)
    worst = float(orbit.misses.max())
    # An even power of ten, so that the axis seldom changes. The headroom holds twice as much.
    top = 2 * math.ceil(math.log10(max(worst / 2, 1e-15)) / 2)
    y = decade_axis("semi-major axes", top - 6, top, ticks=3, headroom=0.5)
    misses = np.maximum(distance(ours, exact), y.low)
    style = palette.MEASURED | {"linewidth": 1.6}
    marks = [
        Line(*thin(times, misses), style, "distance from the true place"),
        Line(time, max(float(orbit.miss(time)), y.low), BODY),
    ]
    when = float(orbit.times[orbit.misses.argmax()])
    away = abs(when - 0.5) if isinstance(orbit, Flyby) else min(when, 1 - when)
    summary = (
        f"With n = {orbit.n:,} the error in position is at most {scientific(worst)} "
        f"semi-major axes, {elapsed(orbit, rounded(away, 2))} from periapsis."
    )
    return Scene(
        "The error in position",
        _time_axis(orbit),
        y,
        marks,
        summary,
        readout=_readout(orbit, times, ours, exact, misses),
    )


def _sampled(orbit: Orbit, window: Window) -> tuple[Array, Place, Place]:
    """Times, with the places by the spline and the true ones. A zoom is sampled afresh."""
    if not window or window[1] <= 0 or window[0] >= 1:
        return orbit.times, orbit.track, orbit.exact_track
    times = orbit.times_between(*window[:2])
    return times, orbit.place(times), orbit.exact_place(times)


def _readout(orbit: Orbit, times: Array, ours: Place, exact: Place, heights: Array) -> Readout:
    kept = np.unique(times.searchsorted(np.linspace(times[0], times[-1], READOUT_POINTS)))
    few = (Place(*(values[kept] for values in place)) for place in (ours, exact))
    return Readout(times[kept], heights[kept], columns(orbit, times[kept], *few), link=times[kept])


def _time_axis(orbit: Orbit) -> Axis:
    flyby = isinstance(orbit, Flyby)
    label = "time, with periapsis at 0.5" if flyby else "time since periapsis, in periods"
    return Axis(-0.02, 1.02, label, tuple((k / 4, f"{k / 4:g}") for k in range(5)))
