"""The list of rows in the Your data tab: as they were read, or as they stand in the file."""

import numpy as np

from fssi_app.tabs.data.model import Fitted
from fssi_app.wording import plain, scientific, shorten
from fssi_core.internal import Layout

PREVIEW_ROWS, PREVIEW_COLUMNS = 200, 12
Preview = tuple[list[str], list[list[str]], list[int]]  # a heading, rows, and those to mark


def preview_fitted(fitted: Fitted) -> Preview:
    """The first points as they were read. Those that come from a repair are marked."""
    table, shown = fitted.table, range(min(len(fitted.table), PREVIEW_ROWS))
    columns = [values for values in (table.x, table.y, table.dydx) if values is not None]
    rows = [
        [
            str(table.lines[k]),
            *(plain(values[k], 10) for values in columns),
            "–" if np.isnan(fitted.errors[k]) else scientific(fitted.errors[k]),
        ]
        for k in shown
    ]
    marked = []
    if table.repaired is not None:  # a merged point has the line of its first row, and no lower x
        lines, x, _ = table.repaired.T
        merged = np.searchsorted(table.x, x).clip(max=len(table) - 1)
        marked = [k for k in np.unique(merged[table.lines[merged] == lines]).tolist() if k in shown]
    return ["line", *(shorten(name, 20) for name in table.names), "error"], rows, marked


def preview_cells(layout: Layout, bad: tuple[int, ...]) -> Preview:
    """The cells as they stand, from just above the first bad line. The bad rows are marked."""
    first = next((k for k, row in enumerate(layout.rows) if bad and row.line == bad[0]), 0)
    shown = layout.rows[max(first - 2, 0) :][:PREVIEW_ROWS]
    names = layout.names[:PREVIEW_COLUMNS]
    rows = [
        [str(row.line), *(shorten(str(row.cell(k)), 20) for k in range(len(names)))]
        for row in shown
    ]
    marked = [k for k, row in enumerate(shown) if row.line in bad]
    return ["line", *(shorten(name, 20) for name in names)], rows, marked
