"""Curves side by side, under names that repeat: X, Y, X, Y. Plot digitisers write them so."""

from dataclasses import replace

import numpy as np

from fssi_core.tables.cells import Row, column_numbers, is_absent
from fssi_core.tables.layouts.page import Page
from fssi_core.tables.problems import quoted


def curves_side_by_side(page: Page) -> list[Page]:
    """Each group of columns as a table of its own."""
    above = page.rows[max(page.start - 3, 0) : page.start]
    for header in reversed(above):
        if groups := _groups(header):
            pages = [_page(page, above, header, columns) for columns in groups]
            return pages + _joined(pages)
    return []


def _joined(pages: list[Page]) -> list[Page]:
    """All the groups as one curve, if x continues from each to the next, as in a data sheet."""
    rows = [row for page in pages for row in page.rows[1:]]
    steps = np.diff(column_numbers(rows, 0))
    if not ((steps >= 0).all() or (steps <= 0).all()):
        return []
    return [replace(pages[0], rows=[pages[0].rows[0], *rows], title="all the columns, joined")]


def _groups(header: Row) -> list[list[int]]:
    """The columns in each repeat of the names. Empty if they do not repeat."""
    named = [k for k, name in enumerate(header.cells) if name != ""]
    names = [header.cells[k] for k in named]
    size = names.index(names[0], 1) if names[0] in names[1:] else 0
    if size < 2 or names != names[:size] * (len(names) // size):
        return []
    return [named[k : k + size] for k in range(0, len(named), size)]


def _page(page: Page, above: list[Row], header: Row, columns: list[int]) -> Page:
    names, *body = (
        Row(row.line, [row.cell(k) for k in columns]) for row in [header, *page.rows[page.start :]]
    )
    # This curve may start later, or end earlier, than the others.
    present = [k for k, row in enumerate(body) if not all(map(is_absent, row.cells))]
    rows = [names, *body[present[0] : present[-1] + 1]] if present else [names]
    title = f"columns {columns[0] + 1}–{columns[-1] + 1}"
    for row in above:
        if row.line < header.line and len(row.filled()) > 1 and (name := row.cell(columns[0])):
            title = f"{quoted(name)} in {title}"
            break
    units = {new: page.units[old] for new, old in enumerate(columns) if old in page.units}
    return replace(page, rows=[row for row in rows if row.filled()], units=units, title=title)
