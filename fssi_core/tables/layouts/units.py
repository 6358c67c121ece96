"""Columns with a unit in every cell, such as 25% or 3.7 V."""

from collections import Counter
from dataclasses import replace

from fssi_core.tables.cells import UNIT, Cell, Row, is_number, number, quantity
from fssi_core.tables.layouts.page import SAMPLE, Page


def units_in_cells(page: Page) -> list[Page]:
    """Take each such column's unit off. A cell with another unit stays, and is refused later."""
    rows = _rejoined(page) if page.separator == " " else page.rows
    points = [
        row
        for row in rows[:SAMPLE]
        if row.line >= page.first_line
        and sum(bool(is_number(cell) or quantity(cell)) for cell in row.cells) > 1
    ]
    width = max((len(row.cells) for row in points), default=0)
    units = {k: unit for k in range(width) if (unit := _unit([row.cell(k) for row in points]))}
    if not units:
        return []
    rows = [
        Row(row.line, [_without_unit(units.get(k), cell) for k, cell in enumerate(row.cells)])
        for row in rows
    ]
    return [replace(page, rows=rows, units=units)]


def _unit(cells: list[Cell]) -> str:
    """The most common unit, if all the numbers but 0 have one."""
    if any(map(number, cells)):
        return ""
    units = Counter(found[1] for cell in cells if (found := quantity(cell)))
    if units.total() < 2:
        return ""
    # 1st, 2nd, 3rd and 7a, 7b are labels, but 900 mV, 1.2 V are quantities.
    is_known = len(units) == 1 or all(UNIT.fullmatch(unit) or unit in "kM" for unit in units)
    return units.most_common(1)[0][0] if is_known else ""


def _without_unit(unit: str | None, cell: Cell) -> Cell:
    found = quantity(cell) if unit else None
    return found[0] if found and found[1] == unit else cell


def _rejoined(page: Page) -> list[Row]:
    """Make "3.7 V" one cell again, if only then is there a name for each cell."""
    if not 0 < page.start < len(page.rows):
        return page.rows
    header, *body = page.rows[page.start - 1 :]
    if not len(header.cells) == len(_joined(body[0]).cells) < len(body[0].cells):
        return page.rows
    return page.rows[: page.start] + [_joined(row) for row in body]


def _joined(row: Row) -> Row:
    cells: list[Cell] = []
    for cell in row.cells:
        if cells and is_number(cells[-1]) and quantity(f"{cells[-1]} {cell}"):
            cell = f"{cells.pop()} {cell}"
        cells.append(cell)
    return Row(row.line, cells)
