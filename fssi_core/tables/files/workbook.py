"""From an xlsx file to rows of cells."""

import io
import warnings
import zipfile
from contextlib import closing
from typing import Any

from fssi_core.tables.cells import Cell, Row, is_number
from fssi_core.tables.files.decoding import INVISIBLE, SAVE_AS
from fssi_core.tables.files.splitting import COMMENT
from fssi_core.tables.problems import ReadingError, quoted
from fssi_core.values.formatting import listed

MAX_UNPACKED = 20_000_000  # bytes; an xlsx file is a zip archive
MAX_CELLS = 2_000_000  # with the empty ones: a tiny file can name a cell far away
MAX_STYLES = 3_000_000  # bytes; styles take a hundred times their size in memory


def read_workbook(
    data: bytes, sheet: str | int | None, notes: list[str]
) -> tuple[list[Row], list[Row], tuple[str, ...]]:
    """The rows and comments of one sheet, and the names of all the sheets."""
    try:
        _check_archive(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl's, on styles and extensions
            name, rows, names = _read_sheet(data, sheet)
    except ReadingError:
        raise
    except Exception as error:  # openpyxl raises all sorts for a damaged file
        raise ReadingError(f"This xlsx file is damaged or cut short. {SAVE_AS}") from error
    if len(names) > 1 and sheet is None:
        others = listed([quoted(other) for other in names if other != name][:6])
        notes.append(f"Read the sheet {quoted(name)}, not {others}.")
    data_rows, comments = [], []
    for row in rows:
        first = row.cells[0]
        if isinstance(first, str) and (start := COMMENT.match(first)):
            comments.append(Row(row.line, [first[start.end() :].strip(), *row.cells[1:]]))
        else:
            data_rows.append(row)
    return data_rows, comments, names


def _check_archive(data: bytes) -> None:
    """Refuse by the sizes that the archive declares: zipfile never unpacks more than those."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = [(part.filename, part.file_size) for part in archive.infolist()]
    if not any(name.startswith("xl/") and name.endswith(".xml") for name, _ in sizes):
        raise ReadingError(f"This is a zip archive, or an ods or Numbers file, not xlsx. {SAVE_AS}")
    total = sum(size for _, size in sizes)
    if total > MAX_UNPACKED or dict(sizes).get("xl/styles.xml", 0) > MAX_STYLES:
        raise ReadingError(
            f"This xlsx file is too large: it unpacks to {total / 1e6:,.0f} MB, and the limit is "
            f"{MAX_UNPACKED // 10**6} MB, of which {MAX_STYLES // 10**6} MB may be formatting. "
            "Save the columns you need as CSV."
        )


def _read_sheet(data: bytes, wanted: str | int | None) -> tuple[str, list[Row], tuple[str, ...]]:
    from openpyxl import load_workbook  # slow to import, and few files need it

    def opened(data_only: bool) -> Any:
        return closing(load_workbook(io.BytesIO(data), read_only=True, data_only=data_only))

    cells_left = MAX_CELLS  # shared by all the sheets
    with opened(data_only=False) as book:
        names = tuple(sheet.title for sheet in book.worksheets)
        shown = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
        found: dict[str, list[Row]] = {}
        for name in shown if wanted is None else [_sheet_named(wanted, names)]:
            found[name], cells_left = _rows(book[name], cells_left)
            # A table has at least two rows with two numbers each.
            if sum(sum(map(_may_be_number, row.cells)) > 1 for row in found[name][:1000]) > 1:
                break
        else:
            name = max(found, key=lambda title: len(found[title]))
    rows = found[name]
    if any(_is_formula(cell) for row in rows for cell in row.cells):
        with opened(data_only=True) as book:
            rows = _with_saved_values(rows, book[name])
    return name, rows, names


def _sheet_named(wanted: str | int, names: tuple[str, ...]) -> str:
    for index, name in enumerate(names):
        if wanted == index or (isinstance(wanted, str) and wanted.casefold() == name.casefold()):
            return name
    known = listed([quoted(name) for name in names[:10]])
    raise ReadingError(f"There is no sheet {quoted(wanted)}, only {known}.", option="sheet")


def _rows(sheet: Any, cells_left: int) -> tuple[list[Row], int]:
    sheet.reset_dimensions()  # some programs declare too small a range, which would lose rows
    rows = []
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells_left -= len(values) or 1
        if cells_left < 0:
            raise ReadingError(
                f"The workbook spans more than the limit of {MAX_CELLS:,} cells. "
                "Copy the columns you need to a new file."
            )
        row = Row(line, [_cell(value) for value in values])
        if row.filled():
            rows.append(row)
    return rows, cells_left


def _with_saved_values(rows: list[Row], sheet: Any) -> list[Row]:
    """Put each formula's saved result in its place. One that has none stays, as a bad cell."""
    by_line = {row.line: row for row in rows}
    sheet.reset_dimensions()
    for line, saved in enumerate(sheet.iter_rows(), start=1):
        for column, cell in enumerate(saved if line in by_line else ()):
            if cell.value is not None or cell.data_type == "str":  # "str": the result was ""
                by_line[line].cells[column] = _cell(cell.value)
    return [row for row in rows if row.filled()]


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(str(value))  # through text, so that a vast integer becomes inf
    if hasattr(value, "ref"):  # an array formula
        return "=…"
    return "" if value is None else str(value).translate(INVISIBLE).strip()


def _is_formula(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith("=")


def _may_be_number(cell: Cell) -> bool:
    return is_number(cell) or _is_formula(cell)
