"""The plain layout: which rows are the title, the header and the data.

A mistyped first or last row must not be skipped as a title or a footer. So any row next to
the data that may have been meant as numbers counts as data, and is reported as a bad row.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from statistics import multimode

from fssi_core.tables.cells import UNIT, Row, is_number, resembles_number
from fssi_core.tables.layouts.page import SAMPLE, Page, number_columns
from fssi_core.tables.problems import MAX_ROWS, ReadingError, name_lines, too_many_rows

MAX_COLUMNS = 200


@dataclass(frozen=True)
class Layout:
    """A file's rows of data and the names of its columns, before any column is chosen."""

    rows: list[Row]
    headers: list[Row]  # the row of names first, then any rows of units or groups
    names: tuple[str, ...]
    separator: str  # empty for a workbook
    notes: tuple[str, ...]
    units: dict[int, str]  # taken off the cells of these columns
    sheets: tuple[str, ...] = ()
    blocks: tuple[str, ...] = ()  # the titles of the file's curves, if it has several
    is_one_block: bool = False  # rather than the whole file
    side_by_side: bool = False  # whether the curves are in different columns

    @cached_property
    def numeric(self) -> list[int]:
        """The columns that hold a number near the top."""
        top = self.rows[:SAMPLE]
        return [k for k in range(len(self.names)) if any(is_number(row.cell(k)) for row in top)]


def check_shape(rows: list[Row]) -> None:
    """Refuse a file that is empty or too wide."""
    if not rows:
        raise ReadingError("The table is empty. It needs at least two rows of x and y.")
    if max(map(_width, rows)) > MAX_COLUMNS:
        raise ReadingError(
            f"The table has more than the limit of {MAX_COLUMNS} columns. "
            "It should have a row for each point, and a column each for x and y."
        )


def plain_layout(page: Page) -> Layout:
    """Find the header and the data, and note every row that is not used."""
    rows, columns, separator, notes = page.rows, page.columns, page.separator, list(page.notes)
    if page.first_line:
        start = sum(row.line < page.first_line for row in rows)
    else:
        start = _first_data_row(rows, columns)
    if start == len(rows):
        where = f" from line {page.first_line} on" if page.first_line else ""
        raise ReadingError(
            f"The table has no rows of numbers{where}. It needs at least two, each with x and y."
        )
    width = min(multimode(map(_width, rows[start : start + SAMPLE])))
    end = _end_of_data(rows, start, width)
    body = rows[start:end]
    if len(body) > MAX_ROWS:
        raise too_many_rows()

    headers = _headers(rows[:start], columns, width, separator)
    if not headers:  # numpy.savetxt and gnuplot write the header as a comment
        above = [row for row in page.comments if row.line < body[0].line][-1:]
        headers = [row for row in above if _width(row) == width > 1 and _is_text(row, columns)]
    _check_widths(body, headers, width, separator)
    used = {row.line for row in headers}
    skipped = {
        "above the table": rows[:start],
        "below the table": rows[end:],
        "as a comment": page.comments,
    }
    for where, unused in skipped.items():
        if lines := [row.line for row in unused if row.line not in used]:
            notes.append(f"Skipped {where}: {name_lines(lines)}.")
    if len(headers) > 1:
        notes.append(f"Read as the header: {name_lines(used)}.")
    names = _names(headers, max(map(_width, body + headers)))
    return Layout(body, headers, names, separator, tuple(notes), page.units)


def _width(row: Row) -> int:
    """The number of cells, up to the last that is not empty."""
    return next((k + 1 for k in reversed(range(len(row.cells))) if row.cells[k] != ""), 0)


def _is_text(row: Row, columns: list[int]) -> bool:
    """Whether the row is surely words, rather than data with a mistake in it."""
    filled = row.filled()
    if len(filled) == 1:
        text = str(filled[0])[:200]
        if resembles_number(text):  # "2024 calibration" is a title, but "20 °C" is not
            return bool(re.search(r"\s[^\W\d]{4}", text))
        return bool(re.search(r"[^\W\d]{3}|^[^\W\d]\D*$", text))
    has_words = not all(map(resembles_number, filled))
    return has_words and not any(is_number(row.cell(k)) for k in columns)


def _first_data_row(rows: list[Row], columns: list[int]) -> int:
    full = (k for k, row in enumerate(rows) if all(is_number(row.cell(c)) for c in columns[:2]))
    start = next(full, len(rows)) if columns else len(rows)
    while start and not _is_text(rows[start - 1], columns) and not _is_units(rows, start - 1):
        start -= 1
    return start


def _is_units(rows: list[Row], index: int) -> bool:
    """Whether this is a row such as "-, m/s" under a row of names."""
    cells = [str(cell) for cell in rows[index].filled()]
    under_names = index > 0 and not any(map(is_number, rows[index - 1].cells))
    return under_names and all(UNIT.fullmatch(c) and c.lower() != "n/a" for c in cells)


def _end_of_data(rows: list[Row], start: int, width: int) -> int:
    """Where a footer starts: rows with no number, set apart by a gap or by their shape."""
    end = len(rows)
    for index in range(len(rows) - 1, start, -1):
        row = rows[index]
        if is_number(row.filled()[0]) or not _is_text(row, list(range(width))):
            break
        if _width(row) != width or row.line > rows[index - 1].line + 1:
            end = index
    return end


def _headers(above: list[Row], columns: list[int], width: int, separator: str) -> list[Row]:
    """Up to three rows just above the data that have a cell for its columns."""
    found: list[Row] = []
    for row in reversed(above[-3:]):
        is_units = row is above[-1] and len(above) > 1 and _is_units(above, len(above) - 1)
        fits = _width(row) == width if separator == " " else len(row.filled()) > 1 or is_units
        if not fits or found and (row.line < found[-1].line - 1 or not _is_text(row, columns)):
            break
        found.append(row)
    if len(found) > 1 and all(UNIT.fullmatch(str(cell)) for cell in found[0].filled()):
        found[:2] = found[1], found[0]  # the names before their units
    if not found and separator == " " and above and len(above[-1].cells) > 1:
        # "x y" over three numbers: one of them has been split at a space.
        return [row for row in above[-1:] if all(len(str(cell)) == 1 for cell in row.cells)]
    return found


def _names(headers: list[Row], width: int) -> tuple[str, ...]:
    """A name for every column, no two alike."""
    names: list[str] = []
    for column in range(width):
        name = str(headers[0].cell(column))[:60] if headers else ""
        if name in names:
            name = f"{name} (column {column + 1})"
        names.append(name or f"column {column + 1}")
    return tuple(names)


def _check_widths(body: list[Row], headers: list[Row], width: int, separator: str) -> None:
    """A separator inside a number, or a gap between spaces, moves cells to the wrong column."""
    if separator not in (",", " "):
        return
    expected = max(len(row.cells) for row in headers) if headers else width
    # A short row is allowed only where commas and a header show which cells it lacks.
    needed = max(number_columns(body), default=0) + 1 if separator == " " or not headers else 0
    for row in body:
        extra = row.cells[expected:]
        has_unit = separator == " " and extra and needed >= expected  # "12 mV" is not 12
        if has_unit or any(map(is_number, extra)) or 2 <= len(row.cells) < needed:
            cause = {
                ",": "If commas also mark decimals or thousands, put semicolons between the cells.",
                " ": "If cells hold spaces, put semicolons between the cells.",
            }[separator]
            others = "the header has" if headers else "other lines have"
            count = expected
            if len(row.cells) == expected:
                others, count = "other lines have", needed
            raise ReadingError(
                f"Line {row.line} has {_width(row)} cells, but {others} {count}. {cause} "
                "If not, correct that line or remove it.",
                [row.line],
            )
