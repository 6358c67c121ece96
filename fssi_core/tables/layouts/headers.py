"""Headers that need work before they can name the columns."""

import re
from dataclasses import replace

from fssi_core.tables.cells import Row, count_numbers
from fssi_core.tables.files.spaces import TITLE
from fssi_core.tables.files.splitting import split_line
from fssi_core.tables.layouts.page import Page
from fssi_core.tables.problems import name_lines

# "16N" and "8s" in the US Geological Survey's files, "F8.3" in Fortran, "%.2f" in C, or a type.
CODE = re.compile(
    r"(?i)\d{1,3}[nsd]|[aifegd]\d{1,2}(\.\d+)?|%[-+\d.]*l?[dfegs]|"
    r"(float|int|real)\d*|double|integer|number|numeric|string|str|char|text"
)


def format_codes(page: Page) -> list[Page]:
    """A row under the names that gives each column's format."""
    if not 2 <= page.start < len(page.rows) or page.first_line:
        return []
    names, codes = page.rows[page.start - 2 : page.start]
    is_codes = len(codes.filled()) > 1 and all(CODE.fullmatch(str(c)) for c in codes.filled())
    if not is_codes or count_numbers(names.cells) or len(names.filled()) != len(codes.filled()):
        return []
    lines = [row.line for row in page.rows if row.cells == codes.cells]
    rows = [row for row in page.rows if row.cells != codes.cells]
    return [page.with_note(f"Skipped as format codes: {name_lines(lines)}.", rows=rows)]


def header_with_other_separator(page: Page) -> list[Page]:
    """Names with spaces between them over numbers with tabs between them, or the like."""
    if not (page.separator and 0 < page.start < len(page.rows)):
        return []
    header, first = page.rows[page.start - 1 : page.start + 1]
    width = len(first.filled())
    if len(header.filled()) == width or (page.separator != " " and len(header.filled()) > 1):
        return []
    line = " ".join(map(str, header.filled()))
    for separator in "\t;,| ".replace(page.separator, ""):
        names = [name for name in split_line(line, separator) if name]
        is_title = separator == " " and TITLE.search(line)
        if len(names) == width and not (is_title or count_numbers(names)):
            if first.cells[0] == "":  # the numbers are indented by empty cells
                names[:0] = [""] * page.columns[0]
            rows = [Row(r.line, names) if r.cells == header.cells else r for r in page.rows]
            return [replace(page, rows=rows)]
    return []
