"""From the chosen columns to numbers: the decimal mark, units, and bad cells."""

import re
from dataclasses import replace

import numpy as np

from fssi_core.tables.cells import (
    UNIT,
    Cell,
    Row,
    is_absent,
    is_number,
    numbers,
    quantity,
    values,
    why_not_number,
)
from fssi_core.tables.layouts import Layout
from fssi_core.tables.layouts.page import SAMPLE
from fssi_core.tables.order import is_monotonic
from fssi_core.tables.problems import ReadingError, name_lines, quoted
from fssi_core.values import Array

MARK_NAMES = {".": "point", ",": "comma"}
ACCOUNTANTS_MINUS = re.compile(r"\((\d.*)\)|(\d.*)-")
Readings = dict[str, Array]  # a column's numbers under each decimal mark, with NaN for a bad cell


def without_absent_ends(layout: Layout, columns: list[int], notes: list[str]) -> Layout:
    """Leave out the first and last rows where a column has no values, beside longer columns."""
    x, y = columns[:2]

    def has_ended(row: Row) -> bool:
        gaps = [row.cell(k) for k in (x, y) if not is_number(row.cell(k))]
        if not gaps or not all(map(is_absent, gaps)):
            return False
        others = (cell for k, cell in enumerate(row.cells) if k not in (x, y))
        # A line that simply stops after x may have been cut short.
        return any(map(is_number, others)) or (is_number(row.cell(x)) and y < len(row.cells))

    rows = layout.rows
    start = next((k for k, row in enumerate(rows) if not has_ended(row)), len(rows))
    end = next((k for k in range(len(rows), start, -1) if not has_ended(rows[k - 1])), start)
    kept = rows[start:end]
    if len(kept) in (0, 1, len(rows)):
        return layout
    if not all(is_number(row.cell(k)) for row in kept for k in (x, y)):
        return layout  # there are gaps in the middle too, and all are reported together
    for ended, words in ((rows[:start], "starts late"), (rows[end:], "ends early")):
        if ended:
            name = layout.names[x if is_number(ended[0].cell(y)) else y]
            lines = name_lines(row.line for row in ended)
            notes.append(f"Skipped because {quoted(name)} {words}: {lines}.")
    return replace(layout, rows=kept)


def read_values(layout: Layout, columns: list[int], decimal: str | None, notes: list[str]) -> Array:
    """A row of numbers for each of these columns. A bad or ambiguous cell is refused."""
    readings = {}
    for column in columns:
        readings[column] = _readings(_with_minus_signs(layout, column, notes))
        _check_unit(layout, column, notes)
    _refuse_bad_cells(layout, readings, decimal)
    marks = {column: _proven_marks(reading) for column, reading in readings.items()}
    proven = set().union(*marks.values())
    if len(proven) == 2:
        notes.append("Some numbers have a decimal point and others a decimal comma.")
    result = []
    for column, reading in readings.items():
        mark = decimal or _decimal_mark(layout, column, reading, marks[column] or proven, notes)
        other = "," if mark == "." else "."
        result.append(np.where(np.isnan(reading[mark]), reading[other], reading[mark]))
    return np.array(result)


def _readings(cells: list[Cell]) -> Readings:
    return {mark: values(cells, mark) for mark in MARK_NAMES}


def _with_minus_signs(layout: Layout, column: int, notes: list[str]) -> list[Cell]:
    """A column's cells, with (3) and 3- as −3 if only that fits the order of the rows.

    Accountants write negative numbers so, but other tables put estimates in brackets.
    """
    cells = [row.cell(column) for row in layout.rows]
    matches = map(ACCOUNTANTS_MINUS.fullmatch, map(str, cells))
    digits = {k: match[1] or match[2] for k, match in enumerate(matches) if match}
    if not digits:
        return cells
    positive = [digits.get(k, cell) for k, cell in enumerate(cells)]
    negative = [f"-{digits[k]}" if k in digits else cell for k, cell in enumerate(cells)]
    if is_monotonic(numbers(positive)) or not is_monotonic(numbers(negative)):
        return cells
    lines = name_lines(layout.rows[k].line for k in digits)
    notes.append(f"Numbers such as {quoted(cells[min(digits)])} were read as negative: {lines}.")
    return negative


def _check_unit(layout: Layout, column: int, notes: list[str]) -> None:
    """Refuse mixed units, whether they are in the cells or in the next column."""
    name, unit = quoted(layout.names[column]), layout.units.get(column)
    if unit:
        notes.append(f"The unit {quoted(unit)} was taken off the cells under {name}.")
        units = [found[1] if (found := quantity(r.cell(column))) else unit for r in layout.rows]
    elif UNIT.fullmatch(unit := str(layout.rows[0].cell(column + 1))):
        # mV and V are mixed units, but the flags A and N are not.
        cells = (str(row.cell(column + 1)) for row in layout.rows)
        units = [c if c[-1:] == unit[-1] and UNIT.fullmatch(c) else unit for c in cells]
    else:
        return
    if odd := [k for k, other in enumerate(units) if other != unit]:
        lines = [layout.rows[k].line for k in odd]
        raise ReadingError(
            f"Line {lines[0]}: the unit under {name} is {quoted(units[odd[0]])}, but elsewhere it "
            f"is {quoted(unit)}. Convert the mixed units to one.",
            lines,
        )


def _proven_marks(reading: Readings) -> set[str]:
    """The decimal marks shown by cells that have only one reading, such as 0,5 or 1,234.5."""
    differ = np.isnan(reading["."]) != np.isnan(reading[","])
    return {mark for mark in reading if np.isfinite(reading[mark][differ]).any()}


def _decimal_mark(
    layout: Layout, column: int, reading: Readings, proven: set[str], notes: list[str]
) -> str:
    """The decimal mark for the cells of a column that have two readings, such as 1,234."""
    has_both = np.isfinite(reading["."]) & np.isfinite(reading[","])
    ambiguous = np.flatnonzero(has_both & (reading["."] != reading[","])).tolist()
    if not ambiguous:
        return "."
    if not proven:  # a column that is not used may still show the mark
        others = ([row.cell(k) for row in layout.rows[:SAMPLE]] for k in layout.numeric)
        proven = {mark for other in others for mark in _proven_marks(_readings(other))}
    cells = [str(row.cell(column)) for row in layout.rows]
    commas = [k for k in ambiguous if re.search("[,，]", cells[k])]
    index = (commas or ambiguous)[0]
    line, cell = layout.rows[index].line, cells[index]
    point, comma = reading["."][index], reading[","][index]
    if len(proven) == 1:
        mark = next(iter(proven))
        if (mark == ".") == bool(commas):
            notes.append(
                f"Other numbers have a decimal {MARK_NAMES[mark]}, so {quoted(cell)} on line "
                f"{line} was read as {reading[mark][index]:g}."
            )
        return mark
    # 1.414 is a decimal to nearly everyone, but not in a column that runs 500, 1.000, 1.500.
    has_hundreds = layout.separator != "," and any(re.fullmatch(r"-?\d{3}", c) for c in cells)
    if commas or proven or has_hundreds:
        raise ReadingError(
            f"Line {line}: {quoted(cell)} could be {point:g} or {comma:g}, and the rest of the "
            "table does not show whether its decimal mark is a point or a comma.",
            [line],
            "decimal",
        )
    if layout.separator == ";":
        notes.append(f"{quoted(cell)} on line {line} was read as {point:g}, not as {comma:g}.")
    return "."


def _refuse_bad_cells(layout: Layout, readings: dict[int, Readings], decimal: str | None) -> None:
    allowed = decimal or ".,"
    bad = sorted(
        (index, column)
        for column, reading in readings.items()
        for index in np.flatnonzero(np.isnan([reading[mark] for mark in allowed]).all(axis=0))
    )
    if not bad:
        return
    index, column = bad[0]
    row = layout.rows[index]
    cell, place, option = row.cell(column), f"under {quoted(layout.names[column])}", ""
    if cell == "":
        what = f"the cell {place} is empty"
    elif decimal and is_number(cell):
        what = f"{quoted(cell)} {place} is not a number with a decimal {MARK_NAMES[decimal]}"
        option = "decimal"
    else:
        what = f"{quoted(cell)} {place} {why_not_number(cell)}"
    lines = sorted({layout.rows[index].line for index, _ in bad})
    more = f" There are more bad cells on {name_lines(lines[1:])}." if lines[1:] else ""
    if not option and column not in layout.numeric:
        option = "columns" if len(layout.names) > 2 else ""
    elif not option and index == 0 and not layout.headers:
        option = "first_line"
    raise ReadingError(
        f"Line {row.line}: {what}. Correct it, or remove the row.{more}", lines, option
    )
