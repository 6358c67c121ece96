"""Page: the rows of a file, as the recognisers of layouts pass them on."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from fssi_core.tables.cells import Row, count_numbers, is_number, numbers

SAMPLE = 1000  # rows that decide which columns hold numbers


@dataclass(frozen=True)
class Page:
    """Rows of cells, and what has been learnt about them so far."""

    rows: list[Row]
    comments: list[Row]
    separator: str  # empty for a workbook
    first_line: int  # of the numbers, if the user gave it, or else 0
    notes: tuple[str, ...]
    units: dict[int, str] = field(default_factory=dict)  # taken off the cells of these columns
    title: str = ""  # of one curve among several

    def with_note(self, note: str, **changes: Any) -> "Page":
        """A changed copy, with a note that says how."""
        return replace(self, notes=(*self.notes, note), **changes)

    @cached_property
    def columns(self) -> list[int]:
        """The columns that hold mostly numbers."""
        return number_columns([row for row in self.rows if row.line >= self.first_line])

    @cached_property
    def x(self) -> list[float | None]:
        """A guess at each row's x: its number in the first column of numbers, if it has one."""
        first = self.columns[0] if self.columns else 0
        cells = [row.cell(first) if row.line >= self.first_line else "" for row in self.rows]
        return [None if math.isnan(x) else x for x in numbers(cells).tolist()]

    @cached_property
    def start(self) -> int:
        """The index of the first row that looks like a point, or the number of rows."""
        points = (k for k, x in enumerate(self.x) if x is not None)
        return next((k for k in points if count_numbers(self.rows[k].cells) > 1), len(self.rows))


def number_columns(rows: list[Row]) -> list[int]:
    """The columns with at least half as many numbers as the fullest."""
    counts = Counter(k for row in rows[:SAMPLE] for k, c in enumerate(row.cells) if is_number(c))
    return sorted(k for k, count in counts.items() if 2 * count >= max(counts.values()))
