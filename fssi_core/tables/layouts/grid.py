"""A grid of values, as thermocouple tables and tank charts are printed.

    °C    0     1     2   …
    10  0.397 0.437 0.477       x is the row's label plus the column's: 0.477 is y at 12.
    20  0.798 0.838 0.879

A table of two variables looks the same. So it counts as a grid only if that gives evenly spaced x
and a y that continues from each row into the next.
"""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fssi_core.tables.cells import Cell, Row, count_numbers, number, numbers, quantity
from fssi_core.tables.layouts.page import Page
from fssi_core.tables.problems import ReadingError, name_lines, quoted

MOST_GRIDS = 100  # in one file
HEADING_WITHIN = 200  # lines from the top; this saves searching the whole of a long plain table
INCHES = 12  # columns 0 to 11 beside rows 0, 1, 2 are inches beside feet


class Heading(NamedTuple):
    """The labels of the columns."""

    line: int
    corner: str
    offsets: list[float]
    first: int  # the column of the first offset
    title: str  # the line above


class GridRow(NamedTuple):
    """One row of the grid."""

    line: int
    label: Cell
    values: list[Cell]
    heading: Heading


def grid_of_values(page: Page) -> list[Page]:
    """A row for each cell of the grid. Headings may repeat, and change sign, from page to page."""
    rows = _grid_rows(page)
    # If a row's label comes twice under the same columns, there are several grids.
    labels = [(row.label, row.heading.offsets[-1]) for row in rows if number(row.label)]
    is_several = len(set(labels)) < len(labels)
    grids: dict[str, list[GridRow]] = {}
    for row in rows:
        grids.setdefault(row.heading.title if is_several else "", []).append(row)
    if len(grids) > MOST_GRIDS:
        return []
    found = {title: _as_points(page, grid) for title, grid in grids.items()}
    return [replace(grid, title=quoted(title)) for title, grid in found.items() if grid]


def _grid_rows(page: Page) -> list[GridRow]:
    """The rows under any heading, with those cut short at an end, as in "1370 54.819 54.852"."""
    rows: list[GridRow] = []
    full: set[int] = set()  # the lines of the rows that are not cut short
    heading, above = None, ""
    for row, x in zip(page.rows, page.x, strict=True):
        if row.line < page.first_line:
            continue
        if heading is None and x is not None and row.line > page.rows[0].line + HEADING_WITHIN:
            break
        if found := _heading(row, page.separator, above, heading):
            heading = found
        elif heading:
            first, count = heading.first, len(heading.offsets)
            values = row.cells[first : first + count]
            is_full = len(values) == count and 2 * count_numbers(values) > count
            label = row.cell(first - 1)
            if is_full or (number(label) is not None and count_numbers(values)):
                rows.append(GridRow(row.line, label, values, heading))
            if is_full:
                full.add(row.line)
        above = row.text()
    # A short row counts only if it is next to a full one.
    pairs = pairwise(row.line for row in page.rows)
    beside = {line for pair in pairs if full.intersection(pair) for line in pair}
    return [row for row in rows if row.line in beside]


def _heading(row: Row, separator: str, above: str, before: Heading | None) -> Heading | None:
    """Three or more evenly spaced numbers that start or end at 0, or count from 1."""
    cells = row.cells
    if separator == " " and len(cells) == 1:  # it was taken for a title
        cells = [*str(cells[0]).split()]
    found = [_offset(cell) for cell in cells]
    places = [k for k, offset in enumerate(found) if offset is not None]
    if len(places) < 3 or places[-1] - places[0] >= len(places):
        return None
    offsets = [offset for offset in found if offset is not None]
    if before and len(offsets) > len(before.offsets) + 1 - (places[0] < before.first):
        return None  # a row of the grid, whose label and values happen to be evenly spaced
    steps = np.diff(offsets)
    if not (steps[0] and np.allclose(steps, steps[0], rtol=1e-6, atol=0)):
        return None
    if offsets[0] not in (0, steps[0]) and offsets[-1] != 0:
        return None
    first = 1 if separator == " " else places[0]
    corner = " ".join(map(str, cells[: places[0]])).strip()
    return Heading(row.line, corner, offsets, first, above) if first else None


def _offset(cell: Cell) -> float | None:
    if fraction := re.fullmatch(r'(\d)/([1-9]\d?)"?', str(cell)):  # of an inch
        return int(fraction[1]) / int(fraction[2])
    return number(found[0] if (found := quantity(cell)) else cell)


def _as_points(page: Page, grid: list[GridRow]) -> Page | None:
    """The grid as a plain table of x and y, or None if that is not one curve."""
    labels = numbers([row.label for row in grid])
    known = np.unique(labels[~np.isnan(labels)])
    if known.size < 2:
        return None
    heading, row_step = grid[0].heading, np.median(np.diff(known))
    in_inches = row_step == 1 and heading.offsets[:INCHES] == list(range(INCHES))
    trend = _trend([grid[k].values[:1] for k in np.argsort(labels)[: known.size]])
    points = []
    for k, (row, label) in enumerate(zip(grid, labels, strict=True)):
        offsets = np.array(row.heading.offsets) / (INCHES if in_inches else 1)
        # Under a heading with no signs, the row -10 may run -10, -9, … or -10, -11, ….
        if label <= 0 <= offsets.min() and _runs_back(row, grid[k - 1 if k else 1], trend):
            offsets = -offsets
        values = row.values
        if page.separator == " " and len(values) < offsets.size:
            # Spaces do not show which cells are empty. A short row must join on to the others.
            lacks_low_x = label == known[0] and offsets.max() > 0
            lacks_high_x = label == known[-1] > 0 > offsets.min()
            if (lacks_low_x or lacks_high_x) == (abs(offsets[0]) < abs(offsets[-1])):
                offsets = offsets[-len(values) :]
        for offset, cell in zip(offsets, values, strict=False):
            points.append(Row(row.line, [float(f"{label + offset:.12g}"), cell]))
    points = sorted((p for p in points if not np.isnan(p.cells[0])), key=lambda p: p.cells[0])
    is_across = in_inches or row_step > abs(heading.offsets[1] - heading.offsets[0])
    if not _is_one_curve(points, len(grid) if is_across else len(heading.offsets)):
        return None
    _refuse_bad_rows(grid, (known[0], known[-1]), page.separator)

    filled = [k for k, point in enumerate(points) if point.cells[1] != ""]
    points = points[filled[0] : filled[-1] + 1]
    # The last column often repeats the first of the next row.
    points = [p for k, p in enumerate(points) if not k or p.cells != points[k - 1].cells]
    used = {line for row in grid for line in (row.line, row.heading.line)}
    note = "Read as a grid: x is the row's label plus the column's"
    note += ", in feet and inches." if in_inches else "."
    if skipped := [row.line for row in page.rows if row.line not in used]:
        note += f" Skipped outside the grid: {name_lines(skipped)}."
    between = [row for row in page.rows if heading.line < row.line < grid[0].line]
    names = Row(heading.line, [heading.corner or "x", between[0].text() if between else "value"])
    return page.with_note(note, rows=[names, *points], separator="", first_line=0, units={})


def _trend(rows: list[list[Cell]]) -> int:
    """+1 if the numbers in these cells mostly rise, -1 if they mostly fall, else 0."""
    values = numbers([cell for cells in rows for cell in cells])
    return int(np.sign(np.sign(np.diff(values[~np.isnan(values)])).sum()))


def _runs_back(row: GridRow, beside: GridRow, trend: int) -> bool:
    """Whether y goes the other way along this row than down the columns."""
    # A single cell, or a row of ties, goes the same way as the row beside it.
    return (_trend([row.values]) or _trend([beside.values])) * trend < 0


def _is_one_curve(points: list[Row], runs: int) -> bool:
    """A table of two variables would jump, in x or in y, where one run of cells meets the next."""
    x, y = (numbers([point.cells[k] for point in points]) for k in (0, 1))
    gaps, steps = np.diff(np.unique(x)), np.diff(y[~np.isnan(y)])
    uneven = np.count_nonzero(~np.isclose(gaps, np.median(gaps), rtol=1e-6, atol=0))
    against = min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0))
    return bool(steps.any() and max(uneven, against) < runs / 2)


def _refuse_bad_rows(grid: list[GridRow], ends: tuple[float, float], separator: str) -> None:
    for line, label, values, heading in grid:
        if number(label) is None:
            fault = f"starts with {quoted(label)}, which is not a number"
        elif separator == " " and len(values) < len(heading.offsets) and number(label) not in ends:
            fault = f"has {len(values)} values, but the grid has {len(heading.offsets)} columns"
        else:
            continue
        raise ReadingError(f"Line {line} {fault}. Correct it, or remove the row.", [line])
