"""read_table: from a path or bytes to a checked table."""

import os
from dataclasses import replace
from numbers import Integral
from pathlib import Path

from fssi_core.tables.files.decoding import decode
from fssi_core.tables.files.splitting import SEPARATORS, split
from fssi_core.tables.files.workbook import read_workbook
from fssi_core.tables.layouts import Layout, Page, find_layout
from fssi_core.tables.problems import MAX_BYTES, ReadingError, check_size, quoted
from fssi_core.tables.table import Table, make_table


def read_table(
    source: str | os.PathLike[str] | bytes,
    *,
    x: str | int | None = None,
    y: str | int | None = None,
    dydx: str | int | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    first_line: int | None = None,
    block: int | None = None,
    repair: bool = False,
) -> Table:
    r"""Read points (x, y) from a text file or an xlsx workbook, ready for `invert_points`.

    The format is worked out from the contents. The options are for choosing columns, and for
    a file that can be read in two ways: the error message then names the option.

    Parameters
    ----------
    source : path or bytes
        The file, of at most 5 MB and 100,000 rows.
    x, y : str or int, optional
        A column's name, or its place counted from 0. By default the columns named x and y,
        or else the first two that hold numbers, apart from row numbers and constants.
    dydx : str, int or False, optional
        The column of slopes. By default one with a name such as "slope" or "dy/dx", if any.
    decimal : {".", ","}, optional
        The decimal mark.
    separator : {",", ";", "\t", "|", " "}, optional
        What stands between the cells of a text file.
    encoding : str, optional
        The encoding of a text file that has no byte-order mark.
    sheet : str or int, optional
        A workbook's sheet. By default the first that holds a table.
    first_line : int, optional
        The line, counted from 1, on which the numbers start.
    block : int, optional
        Which curve to read, counted from 0, in a file that holds several.
    repair : bool
        Merge rows that tie or go back a little, as measured ones do, by isotonic regression.
        A note says how many moved. A reversal of over 5% of the range of y is still refused.

    Returns
    -------
    Table
        With `x` (rising), `y`, `dydx`, `lines`, `names`, `notes` and `repaired`. The notes list
        whatever was not used or was changed.

    Raises
    ------
    TableError
        For a bad cell, a repeated or non-monotonic value, several curves, or a file that can be
        read in two ways. The message names the line.

    Examples
    --------
    >>> table = read_table(b"volts;degrees\n0,5;10\n1,5;35\n2,5;70\n")
    >>> table.x.tolist(), table.y.tolist()
    ([0.5, 1.5, 2.5], [10.0, 35.0, 70.0])
    """
    if decimal not in (None, ".", ","):
        raise ReadingError(f"{quoted(decimal)} is not a decimal mark.", option="decimal")
    layout = read_layout(_load(source), separator, encoding, sheet, first_line, block)
    return make_table(layout, x, y, dydx, decimal, repair)


def read_layout(
    data: bytes,
    separator: str | None,
    encoding: str | None,
    sheet: str | int | None,
    first_line: int | None,
    block: int | None,
) -> Layout:
    """The first half of read_table: enough to offer a choice of columns."""
    check_size(len(data))
    if separator not in (None, *SEPARATORS):
        raise ReadingError(f"{quoted(repr(separator))} is not a separator.", option="separator")
    if first_line is not None and not (isinstance(first_line, Integral) and first_line >= 1):
        raise ReadingError(f"first_line must be a whole number from 1, not {quoted(first_line)}.")
    if block is not None and (
        isinstance(block, bool) or not isinstance(block, Integral) or block < 0
    ):
        raise ReadingError(f"block must be a whole number from 0, not {quoted(block)}.")
    notes: list[str] = []
    sheets: tuple[str, ...] = ()
    if data.startswith(b"PK\x03\x04"):  # a zip archive, as xlsx is
        rows, comments, sheets = read_workbook(data, sheet, notes)
        separator = ""
    else:
        rows, comments, separator = split(decode(data, encoding, notes), separator, notes)
    page = Page(rows, comments, separator, first_line or 0, tuple(notes))
    return replace(find_layout(page, block), sheets=sheets)


def _load(source: object) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if not isinstance(source, str | os.PathLike):
        raise ReadingError(
            f"read_table takes a path or bytes, not {type(source).__name__}. "
            "For an open file, pass its name; for arrays, use invert_points."
        )
    if isinstance(source, str) and "\n" in source:
        raise ReadingError("Text is taken as a path. To read the text itself, pass text.encode().")
    try:
        with Path(source).expanduser().open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ReadingError(
            f"Cannot open {os.fspath(source)!r}: {cause}. Check the name and the folder."
        ) from error
