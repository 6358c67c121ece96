"""How a table is laid out in its file.

`plain.py` reads the plain layout: a header, and a row for each point. Every other layout has a
recogniser: a function that rewrites a Page in a plainer layout. It returns no Page if it does not
apply, and one for each curve if there are several.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fssi_core.tables.layouts.grid import grid_of_values
from fssi_core.tables.layouts.headers import format_codes, header_with_other_separator
from fssi_core.tables.layouts.labelled import labelled_curves
from fssi_core.tables.layouts.page import Page
from fssi_core.tables.layouts.plain import Layout, check_shape, plain_layout
from fssi_core.tables.layouts.side_by_side import curves_side_by_side
from fssi_core.tables.layouts.stacked import stacked_curves
from fssi_core.tables.layouts.units import units_in_cells
from fssi_core.tables.problems import ReadingError, several_curves

__all__ = ["Layout", "Page", "find_layout"]

RECOGNISERS: tuple[Callable[[Page], list[Page]], ...] = (
    format_codes,
    units_in_cells,
    grid_of_values,
    header_with_other_separator,
    labelled_curves,
    stacked_curves,
    curves_side_by_side,
)


def find_layout(page: Page, block: int | None) -> Layout:
    """The layout of one curve on the page or, if `block` is None, of the whole page."""
    check_shape(page.rows)
    for recognise in RECOGNISERS:
        with np.errstate(all="ignore"):  # a difference such as 1e308 − (−1e308) overflows
            found = recognise(page)
        if len(found) > 1:
            layout = _among_curves(page, found, block)
            return replace(layout, side_by_side=recognise is curves_side_by_side)
        page = found[0] if found else page
    if block:
        raise ReadingError(f"There is no block {block}: the file holds one curve.", option="block")
    return plain_layout(page)


def _among_curves(page: Page, curves: list[Page], block: int | None) -> Layout:
    blocks = tuple(curve.title for curve in curves)
    if block is not None:
        if block >= len(blocks):
            raise several_curves(blocks, f"There is no block {block}. ")
        note = f"Read only block {block}, of the {len(blocks)} in the file: {blocks[block]}."
        page = curves[block].with_note(note)
    try:
        return replace(plain_layout(page), blocks=blocks, is_one_block=block is not None)
    except ReadingError as error:
        if block is None:
            raise several_curves(blocks) from None
        error.blocks = blocks  # so that the dashboard can still offer the others
        raise
