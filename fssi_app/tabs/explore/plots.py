"""The Explore tab's four scenes, and the handles that make them draggable."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.curves import Point, function_scene, inverse_scene, trouble_scene
from fssi_app.figures.errors import error_scene
from fssi_app.figures.marks import Area, Column, Handle, Line, Mark, Readout, Track
from fssi_app.figures.scales import LARGEST, decade_axis, log_axis, window_axis
from fssi_app.figures.scene import Scene, Window, joined
from fssi_app.problem import Problem
from fssi_app.settings import MAX_N
from fssi_app.tabs.explore.model import Study
from fssi_app.wording import scientific
from fssi_core import DomainError
from fssi_core.internal import Array, Convergence, error_against_n

ROOM = 0.1  # of the domain, on each side of it: where an end can be dragged to
CONVERGENCE_NS = (1, 3, 10, 30, 100, 300, 1000, MAX_N)
HEADROOM = 1e24  # with a prediction any further above the error, the n⁻⁴ law would look flat
OUTSIDE = palette.FUNCTION | {"linewidth": 1.2, "alpha": 0.3}  # f beyond the domain
EDGE = {"color": palette.GREY, "linewidth": 0.9}


def overview(study: Study, axis: str, point: Point | None, zooms: dict[str, Window]) -> list[Scene]:
    """The four plots as they are downloaded: zoomed as on the page, with no handles."""
    S = study.inverse
    scenes: dict[str, Callable[[Window], Scene]] = {
        "function": lambda window: function_scene(S, point, window),
        "inverse": lambda window: inverse_scene(S, point, window),
        "error": lambda window: error_scene(S, study.report, axis, study.sampled, window),
        "convergence": lambda window: convergence_scene(study, window),
    }
    return [make(zooms.get(name, ())).zoomed(zooms.get(name, ())) for name, make in scenes.items()]


def live_function(study: Study, point: Point | None, window: Window) -> Scene:
    """f and its grid, with handles for the solution and for the ends of the domain."""
    scene = function_scene(study.inverse, point, window, ROOM)
    if point and (curve := scene.readout):
        scene = _with_solution(scene, *point, Track(curve.x, curve.y, values=curve.y))
    return _with_ends(scene, study.problem, window)


def live_inverse(study: Study, point: Point | None, window: Window) -> Scene:
    """S and its knots, with a handle for the solution."""
    scene = inverse_scene(study.inverse, point, window)
    if point and (curve := scene.readout):
        return _with_solution(scene, point[1], point[0], Track(curve.x, curve.y, values=curve.x))
    return scene


def live_trouble(problem: Problem, error: DomainError, window: Window) -> Scene:
    """A refused f, whose ends can be dragged to where it has an inverse."""
    f, domain = problem.function(), (problem.a, problem.b)
    scene = trouble_scene(f, domain, error.troubles, error.pieces, window, ROOM)
    return _with_ends(scene, problem, window)


def convergence_scene(study: Study, window: Window) -> Scene:
    """The largest error against n: the n⁻⁴ law, and the floor that rounding sets."""
    n, measured = study.inverse.n, study.report.measured
    whole = log_axis("n, the number of intervals", [1, MAX_N])
    across = window_axis(whole, *window[:2]) or whole
    first, last = max(math.floor(across.low), 1), min(math.ceil(across.high), MAX_N)
    ns = CONVERGENCE_NS if across is whole else {round(k) for k in np.geomspace(first, last, 9)}
    errors = error_against_n(study.inverse, sorted(ns))
    up = decade_axis("error in x", *_decades_shown(errors, measured), ticks=6)
    true = errors.measured.clip(up.low, up.high)  # an error of 0 stays in view
    naive = "naive bound" + (" (off the scale)" if (errors.naive_bound > up.high).all() else "")
    curves = [
        Line(errors.n, true, palette.MEASURED, "true error"),
        Line(errors.n, errors.estimate, palette.ESTIMATE, "estimate"),
        Line(errors.n, errors.naive_bound, palette.NAIVE_BOUND, naive),
    ]
    now = min(max(measured, up.low), up.high)
    marks = [
        Line(n, [up.low, up.high], palette.GUIDE | {"linewidth": 1}),
        *(curve for curve in curves if np.isfinite(curve.y).any()),
        Line(n, now, palette.KNOTS | {"markersize": 7}, "this spline"),
    ]
    known = [(k, e) for k, e in zip(errors.n, errors.measured, strict=True) if np.isfinite(e)]
    steps = ", ".join(f"{scientific(error)} at n = {k:,}" for k, error in known[::3])
    summary = f"On even grids the largest error is {steps}. " if steps else ""
    summary += f"This spline has {scientific(measured)} at n = {n:,}."
    choices = n_choices(across.low, across.high)
    between = np.exp(np.interp(np.log(choices), np.log(errors.n), np.log(true)))
    columns = [Column("n", choices, 5), Column("error, about", between, 1)]
    return Scene(
        "The largest error against n, on an even grid",
        across,
        up,
        marks,
        summary,
        handles=[Handle("n", n, now, "Drag to set n", along="x")],
        readout=Readout(choices, between, columns),
        click="Click to set n",
    )


@lru_cache(maxsize=1)
def n_choices(low: float, high: float) -> Array:
    """The n that a click can choose between these limits: two digits, or more in a close zoom."""
    digits = 2 if high > 3 * low else 3 if high > 1.1 * low else 5
    spread = np.geomspace(max(low, 1), min(high, MAX_N), 120)
    return np.unique([round(float(f"{n:.{digits}g}")) for n in spread]).astype(float)


def _decades_shown(errors: Convergence, measured: float) -> tuple[int, int]:
    """Powers of ten, in fours, from the least error up to the largest prediction."""
    least = np.append(errors.measured, measured)
    least = least[least > 0] if (least > 0).any() else np.array([1e-16])
    most = np.nanmax(np.concatenate([least, errors.estimate, errors.naive_bound]))
    most = min(most, HEADROOM * float(least.max()))
    low, high = np.log10(np.clip([least.min(), most], 1e-280, 1e280)) / 4
    return 4 * math.floor(low), 4 * max(math.ceil(high), math.floor(low) + 1)


def _with_solution(scene: Scene, across: float, up: float, track: Track) -> Scene:
    handle = Handle("y", across, up, "Drag the solution along the curve", along=track)
    return replace(scene, handles=[handle])


def _with_ends(scene: Scene, problem: Problem, window: Window) -> Scene:
    """Add a grip at each end of the domain, and show faintly how f goes on beyond it."""
    a, b, width = problem.a, problem.b, problem.b - problem.a
    beyond = np.r_[np.linspace(a - width, a, 120), np.nan, np.linspace(b, b + width, 120)]
    with np.errstate(all="ignore"):
        y = np.array(problem.function()(beyond), dtype=float)
    y[np.abs(scene.y.share(y) - 0.5) > 4] = np.nan  # no line across a pole
    ends, far = np.array([a, b]), np.array([-np.inf, np.inf])
    low, high = np.full(2, -np.inf), np.inf
    marks: list[Mark] = [
        Area(joined(ends, far, far, ends), joined(low, low, high, high), palette.GREY, 0.08),
        Line(joined(ends, ends), joined(low, high), EDGE),
        Line(beyond, y, OUTSIDE),
    ]
    middle, least = scene.zoomed(window).y.at(0.5), width / 50
    grips = [
        Handle(key, at, middle, f"Drag the domain's {end}", along="x", limits=limits, grip=True)
        for key, at, end, limits in (
            ("a", a, "start", (-LARGEST, b - least)),
            ("b", b, "end", (a + least, LARGEST)),
        )
    ]
    return replace(scene, marks=[*marks, *scene.marks], handles=[*scene.handles, *grips])
