"""A table of points, checked so that it can be inverted."""

from dataclasses import dataclass

import numpy as np

from fssi_core.tables.columns import Choice, choose_columns, note_columns
from fssi_core.tables.conversion import read_values, without_absent_ends
from fssi_core.tables.layouts import Layout
from fssi_core.tables.order import is_monotonic, put_in_order, wrong_signs
from fssi_core.tables.problems import ReadingError, quoted, several_curves
from fssi_core.values import Array, Indices


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """The points read from a file, in order of rising x.

    Attributes
    ----------
    x, y : ndarray
        The two columns.
    dydx : ndarray or None
        The slopes, if the table has them.
    lines : ndarray of int
        The line of the file (the row, in a workbook) that each point came from, counted from 1.
    names : tuple of str
        The names of the columns used: x, y and, if there is one, the slope.
    notes : tuple of str
        Every line and column that was not used, and every assumption made.
    repaired : ndarray or None
        After a repair, a row (line, x, y) for each point that was merged, as it was in the file.
    """

    x: Array
    y: Array
    dydx: Array | None
    lines: Indices
    names: tuple[str, ...]
    notes: tuple[str, ...]
    repaired: Array | None = None

    def __len__(self) -> int:
        return len(self.x)

    def __repr__(self) -> str:
        roles = zip(("x", "y", "dydx"), self.names, (self.x, self.y, self.dydx), strict=False)
        ranges = [
            f"  {role}: {quoted(name)}, from {values[0]:g} to {values[-1]:g}"
            for role, name, values in roles
            if values is not None
        ]
        return "\n".join([f"Table of {len(self):,} points", *ranges, *self.notes])


def make_table(
    layout: Layout, x: Choice, y: Choice, dydx: Choice, decimal: str | None, repair: bool
) -> Table:
    """Read the chosen columns, and check that y is a strictly monotonic function of x."""
    notes = list(layout.notes)
    columns = choose_columns(layout, x, y, dydx)
    note_columns(layout, columns, notes)
    layout = without_absent_ends(layout, columns, notes)
    # If no curve of several is chosen, the file is read only if its rows are in order already.
    by_columns = layout.side_by_side and (x, y) != (None, None)
    is_undecided = layout.blocks and not (layout.is_one_block or by_columns)
    try:
        points = read_values(layout, columns, decimal, notes)
    except ReadingError as error:
        if is_undecided and error.option != "decimal":
            raise several_curves(layout.blocks) from None
        raise
    if is_undecided and not all(map(is_monotonic, points[:2])):
        raise several_curves(layout.blocks)
    if is_undecided and layout.side_by_side:
        notes.append("The names repeat, so this is only block 0 of several side by side.")
    names = tuple(layout.names[k] for k in columns)
    lines = np.array([row.line for row in layout.rows], dtype=np.int64)
    try:
        points, lines, repaired = put_in_order(points, lines, repair, notes)
    except ReadingError as error:
        if len(layout.numeric) <= len(columns):
            raise
        taken = f"The columns taken are {quoted(names[0])} for x and {quoted(names[1])} for y."
        raise ReadingError(f"{error.reason} {taken}", error.lines, error.option) from None
    xs, ys, *slopes = (column.copy() for column in points)
    if slopes:
        _check_slopes(xs, ys, slopes[0], lines, notes)
    return Table(xs, ys, slopes[0] if slopes else None, lines, names, tuple(notes), repaired)


def _check_slopes(x: Array, y: Array, slopes: Array, lines: Indices, notes: list[str]) -> None:
    rises = y[-1] > y[0]
    if (wrong := wrong_signs(slopes, 1 if rises else -1)).size:
        raise ReadingError(
            f"Line {lines[wrong[0]]}: the slope is {slopes[wrong[0]]:g}, but y "
            f"{'rises' if rises else 'falls'} with x, so its sign is wrong.",
            lines[wrong],
            "dydx",
        )
    # A secant usually lies between the slopes at its two ends.
    with np.errstate(all="ignore"):
        secants, sizes = np.abs(np.diff(y) / np.diff(x)), np.abs(slopes)
        too_low = np.maximum(sizes[1:], sizes[:-1]) < secants / 1.5
        too_high = np.minimum(sizes[1:], sizes[:-1]) > secants * 1.5
    if np.mean(too_low | too_high) > 0.5:
        notes.append("The slopes do not fit the points. Are they dy/dx, in the same units?")
