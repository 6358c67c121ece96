"""Curves in one list, with a column that says which curve each row belongs to."""

from dataclasses import replace

import numpy as np

from fssi_core.tables.cells import Cell, Row, column_numbers
from fssi_core.tables.layouts.page import Page
from fssi_core.tables.order import is_monotonic
from fssi_core.tables.problems import quoted
from fssi_core.values import Array

MOST_CURVES = 200  # a column with more values than this is no label


def labelled_curves(page: Page) -> list[Page]:
    """The rows that share a label, if x is in order among them but not in the whole list."""
    top, body = page.rows[: page.start], page.rows[page.start :]
    while body and len(body[-1].filled()) == 1:  # a footer
        body.pop()
    if len(body) < 4 or len(body[0].cells) < 3:
        return []
    columns, x = page.columns, np.array(page.x[page.start :][: len(body)], float)
    if len(columns) > 2 and (np.diff(x) == 1).all():  # row numbers
        columns = columns[1:]
    elif _in_order(x):
        return []
    # The label is one of the three columns that have the fewest different values.
    counts = {k: len({row.cell(k) for row in body}) for k in range(len(body[0].cells))}
    labels = [k for k, count in counts.items() if 1 < count <= min(len(body) / 2, MOST_CURVES)]
    for label in sorted(labels, key=counts.__getitem__)[:3]:
        others = [k for k in columns if k != label and counts.get(k, 0) > 1]
        groups: dict[Cell, list[Row]] = {}
        for row in body:
            groups.setdefault(row.cell(label), []).append(row)
        if len(others) > 1 and _are_curves([column_numbers(g, others[0]) for g in groups.values()]):
            name = f"{top[-1].cell(label)} " if top else ""
            return [
                replace(page, rows=top + rows, title=quoted(f"{name}{value}".strip()))
                for value, rows in groups.items()
            ]
    return []


def _in_order(x: Array) -> bool:
    x = x[~np.isnan(x)]
    return x.size > 1 and is_monotonic(x)


def _are_curves(xs: list[Array]) -> bool:
    """Whether each x is in order, and the first two overlap. Stages of one curve would not."""
    if not all(map(_in_order, xs)):
        return False
    return bool(max(map(np.nanmin, xs[:2])) < min(map(np.nanmax, xs[:2])))
