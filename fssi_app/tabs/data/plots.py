"""The inverse of a table of points, and its leave-one-out errors."""

from collections.abc import Sequence

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Column, Handle, Line, Readout, Track
from fssi_app.figures.scales import linear_axis, log_axis, thin
from fssi_app.figures.scene import Scene, Window
from fssi_app.tabs.data.model import Answer, Fitted
from fssi_app.wording import plain, scientific, shorten
from fssi_core.internal import Array, Indices

SIZE = (520, 370)
MOST_POINTS = 150  # more would merge into a line
MOST_MARKS = 600  # repaired rows, or rows that can be pointed at: about one for each pixel
MOST_HANDLES = 8
REPAIRED = palette.KNOTS | {"color": palette.RED, "marker": "x", "markeredgewidth": 1.2}
RING = palette.POINT | {"marker": "o", "markersize": 11, "markerfacecolor": "none"}


def table_scene(fitted: Fitted, answers: Sequence[Answer] = (), window: Window = ()) -> Scene:
    """The spline through a table's points, with the axes switched, and the looked-up values."""
    S, table = fitted.inverse, fitted.table
    shown, every = _spaced(table.y, window, MOST_POINTS)
    low, high = np.clip(window[:2], *S.image) if window else S.image
    fractions = np.linspace(0, 1, 8)[:, None]
    between = (1 - fractions) * table.y[shown[:-1]] + fractions * table.y[shown[1:]]
    y = np.unique(np.append(between, np.linspace(low, high, 300)).clip(*S.image))
    width = table.x[-1] - table.x[0]
    x = S(y).clip(table.x[0] - width, table.x[-1] + width)

    knots = palette.KNOTS | {"markersize": 4.5 if shown.size <= 50 else 2.6}
    some = f" (1 point in {every})" if every > 1 else ""
    marks = [
        Line(y, x, palette.SPLINE, "spline S"),
        Line(table.y[shown], table.x[shown], knots, f"the table{some}"),
    ]
    summary = (
        f"A spline through {len(table):,} points gives x from {plain(table.x[0])} to "
        f"{plain(table.x[-1])}, for y from {plain(table.y[0])} to {plain(table.y[-1])}."
    )
    before = np.empty((0, 3)) if table.repaired is None else table.repaired
    if before.size:
        _, was_x, was_y = before[_spaced(before[:, 2], window, MOST_MARKS)[0]].T
        marks.append(Line(was_y, was_x, REPAIRED, "before repair"))
        summary += f" Crosses mark where {len(before):,} rows were before the repair."
    asked = {k: answer.point[::-1] for k, answer in enumerate(answers) if answer.point}
    if asked:
        at_y, at_x = np.transpose(list(asked.values()))
        marks.append(Line(at_y, at_x, palette.POINT, "looked up"))
    handles = [
        Handle(str(k), *point, "Drag to look up another y", along=Track(y, x, values=y))
        for k, point in list(asked.items())[:MOST_HANDLES]
    ]
    columns = [Column(_name(fitted, "y"), y, 6), Column(_name(fitted, "x"), x, 6)]
    if np.isfinite(errors := fitted.error_near(x)).all():
        columns.append(Column("error", errors, 2))
    return Scene(
        "The inverse: x for any y",
        linear_axis(_label(fitted, "y"), table.y, before[:, 2]),
        linear_axis(_label(fitted, "x"), x, table.x, before[:, 1]),
        marks,
        summary,
        size=SIZE,
        handles=handles,
        readout=Readout(y, x, columns, link=y),
    )


def errors_scene(fitted: Fitted, window: Window = ()) -> Scene:
    """By how much a spline through the other points misses each point."""
    table, worst = fitted.table, fitted.worst
    # An error of 0 has no place on a log axis, and one that is nearly 0 would flatten the rest.
    floor = np.fmax(np.spacing(np.abs(table.x).max()), fitted.typical / 1000)
    errors = np.maximum(fitted.errors, floor)
    seen = _spaced(table.y, window, len(table))[0]
    style = palette.MEASURED | {"linewidth": 1.4}
    if seen.size <= 50:
        style |= {"marker": "o", "markersize": 4.5}
    marks = [Line(*thin(table.y[seen], errors[seen]), style, "leave-one-out error")]
    readout = None
    if worst is None:
        marks = [Line([], [], RING, "needs three points or more")]
        summary = "With two points, none can be left out, so the error is unknown."
    else:
        line, is_suspect = table.lines[worst], fitted.suspect is not None
        label = f"{'mistyped?' if is_suspect else 'largest:'} line {line}"
        marks.append(Line(table.y[worst], errors[worst], RING, label))
        summary = (
            f"The leave-one-out error in x is typically {scientific(fitted.typical)}, and at "
            f"most {scientific(fitted.largest)}, {'near' if is_suspect else 'on'} line {line}."
        )
        k = np.union1d(_spaced(table.y, window, MOST_MARKS)[0], [worst])
        k = k[np.isfinite(errors[k])]
        columns = [
            Column("line", [str(number) for number in table.lines[k]]),
            Column(_name(fitted, "x"), table.x[k], 6),
            Column("error", fitted.errors[k], 2),
        ]
        readout = Readout(table.y[k], errors[k], columns, link=table.y[k])
    return Scene(
        "Leave one point out: how far off is S there?",
        linear_axis(_label(fitted, "y"), table.y),
        log_axis("error in x", errors / 1.2, errors * 1.2),
        marks,
        summary,
        size=SIZE,
        readout=readout,
    )


def _spaced(y: Array, window: Window, most: int) -> tuple[Indices, int]:
    """Every nth of the points in the window and beside it, and the n that leaves about `most`."""
    first, last = 0, y.size - 1
    if window:
        low, high = np.minimum(y[:-1], y[1:]), np.maximum(y[:-1], y[1:])
        if (crossing := np.flatnonzero((high >= window[0]) & (low <= window[1]))).size:
            first, last = int(crossing[0]), int(crossing[-1]) + 1
    every = 1 + (last - first) // most
    return np.append(np.arange(first, last, every), last), every


def _name(fitted: Fitted, role: str) -> str:
    return shorten(fitted.table.names["xy".index(role)], 30)


def _label(fitted: Fitted, role: str) -> str:
    name = _name(fitted, role)
    return f"{role}: {name}" if name != role else role
