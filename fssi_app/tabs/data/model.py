"""The Your data tab's computation: a file → a table → its inverse, errors and looked-up values."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fssi_app.settings import Settings
from fssi_app.wording import exact, justified, plain, scientific, shorten
from fssi_core import FormulaError, Inverse, OutOfRangeError, invert_points
from fssi_core.internal import (
    Array,
    Choice,
    Layout,
    ReadingError,
    Table,
    choose_columns,
    leave_one_out,
    make_table,
    parse_number,
    read_layout,
    roundest,
)

NO_SLOPES = "(none)"
MOST_LOOKUPS = 50
COARSE = 0.05  # of the range of x. Leaving a point out overstates the error about threefold.
STANDS_OUT = 5  # a point is suspect if the errors round it are this many times lower without it
NEARBY = 8  # points on each side over which that is judged; a shorter table is not judged
# What the page says where read_table would name one of its arguments.
ADVICE = {
    "columns": "Choose the x and y columns here.",
    "dydx": f"Choose another slope column, or {NO_SLOPES}.",
    "decimal": "Choose the decimal mark under “Options”.",
    "separator": "If the cells were split wrongly, choose the separator under “Options”.",
    "encoding": "Choose another encoding under “Options”, or save the file as UTF-8.",
    "sheet": "Choose a sheet under “Options”.",
    "first_line": "If the numbers start lower down, give their first line under “Options”.",
    "repair": "If this is noise or rounding, press “Repair” to merge such rows.",
    "block": "Choose one in the “curve” menu.",
}


@dataclass(frozen=True, eq=False)
class Fitted:
    """A table, its inverse, and by how much the other points miss each point's x."""

    table: Table
    inverse: Inverse
    errors: Array  # NaN at both ends, which cannot be left out
    spline: str | None = None  # the one that was asked for

    @property
    def worst(self) -> int | None:
        """The point to blame for the largest error, if there is a point between the ends."""
        if not np.isfinite(self.errors).any():
            return None
        return self.suspect or int(np.nanargmax(self.errors))

    @cached_property
    def suspect(self) -> int | None:
        """A point that seems mistyped. Its neighbours' errors can be as large as its own."""
        table, count = self.table, len(self.table)
        if count < NEARBY or not np.nanmax(self.errors) > STANDS_OUT * np.nanmedian(self.errors):
            return None
        peak = int(np.nanargmax(self.errors))
        if self.errors[peak] < 1e-9 * np.abs(table.x).max():  # only rounding
            return None
        near = np.arange(max(peak - NEARBY, 0), min(peak + NEARBY + 1, count))
        without = {}  # the largest error nearby, if that point is removed
        for k in range(max(peak - 1, 2), min(peak + 2, count - 2)):
            rest = near[near != k]
            slopes = None if table.dydx is None else table.dydx[rest]
            without[k] = np.nanmax(leave_one_out(table.x[rest], table.y[rest], slopes, self.spline))
        best = min(without, key=without.__getitem__)
        return best if STANDS_OUT * without[best] < self.errors[peak] else None

    @property
    def largest(self) -> float:
        """The largest error."""
        return math.nan if self.worst is None else float(np.nanmax(self.errors))

    @property
    def typical(self) -> float:
        """The median error."""
        return math.nan if self.worst is None else float(np.nanmedian(self.errors))

    def error_near(self, x: Any) -> Any:
        """The larger of the errors at the two nearest inner points, as one can be 0 by chance."""
        count = len(self.table)
        right = np.searchsorted(self.table.x, x).clip(*((2, count - 2) if count > 3 else (1, 1)))
        return np.fmax(self.errors[right - 1], self.errors[right])


class Answer(NamedTuple):
    """One looked-up value, in words. `point` is (x, y), or None if there is no answer."""

    y: str
    x: str
    error: str = ""
    point: tuple[float, float] | None = None


def layout_of(data: bytes, settings: Settings) -> Layout:
    """Split a file into rows and named columns, as the options say."""
    options = settings.separator, settings.encoding, settings.sheet
    separator, encoding, sheet = (option or None for option in options)
    return read_layout(data, separator, encoding, sheet, settings.first_line, settings.block)


def fit(layout: Layout, settings: Settings) -> Fitted:
    """Invert the chosen columns."""
    table = make_table(layout, *_choices(settings), settings.decimal or None, bool(settings.repair))
    points, spline = (table.x, table.y, table.dydx), settings.data_spline or None
    S, errors = invert_points(*points, spline=spline), leave_one_out(*points, spline)
    return Fitted(table, S, errors, spline)


def warnings(fitted: Fitted) -> list[str]:
    """What a visitor must know before trusting the answers: a repair, a typo, too few rows."""
    table, width = fitted.table, fitted.table.x[-1] - fitted.table.x[0]
    found = [note for note in table.notes if getattr(note, "kind", "") == "changed rows"]
    if fitted.suspect is not None:
        line = table.lines[fitted.suspect]
        found.append(f"Line {line} may be mistyped: without it, the errors are far smaller.")
    elif coarse := [note for note in fitted.inverse.notes if note.kind == "coarse"]:
        found += coarse
    elif fitted.largest > COARSE * width:
        found.append(
            "The table is too coarse or too noisy to trust S: a point left out is missed by "
            f"{fitted.largest / width:.0%} of the range of x. Add rows, or check the values."
        )
    return found


def remarks(fitted: Fitted) -> list[str]:
    """The notes on the table and the spline that are not among the warnings."""
    notes = [n for n in fitted.table.notes if getattr(n, "kind", "") != "changed rows"]
    return notes + [
        f"{note.reason} Try pchip." if note.kind == "overshoot" else note
        for note in fitted.inverse.notes
        if note.kind != "coarse"
    ]


def columns_in_use(layout: Layout, settings: Settings) -> tuple[str | None, str | None, str]:
    """The names of the x, y and slope columns. None for one that has yet to be chosen."""
    try:
        x, y, *slope = (layout.names[k] for k in choose_columns(layout, *_choices(settings)))
    except ReadingError:
        return None, None, NO_SLOPES
    return x, y, slope[0] if slope else NO_SLOPES


def _choices(settings: Settings) -> tuple[Choice, Choice, Choice]:
    slope = False if settings.column_slope == NO_SLOPES else settings.column_slope or None
    return settings.column_x or None, settings.column_y or None, slope


def page_message(error: ReadingError) -> str:
    """The error, pointing to a control instead of an argument."""
    return f"{error.reason} {ADVICE.get(error.option, '')}".strip()


def example_y(fitted: Fitted) -> str:
    """A short y from the middle of the table, to look up until the visitor types one."""
    low, high = fitted.inverse.image
    middle, reach = low / 2 + high / 2, high / 4 - low / 4
    return exact(roundest(middle - reach, middle + reach))


def look_up(fitted: Fitted, text: str) -> list[Answer]:
    """x for each y in a list. "1,5" is one number, and "1, 5" is two."""
    words = _words(text)
    answers = [_answer(fitted, word) for word in words[:MOST_LOOKUPS]]
    if len(words) > MOST_LOOKUPS:
        answers.append(Answer("…", f"only the first {MOST_LOOKUPS} are looked up"))
    return answers


def with_replaced(fitted: Fitted, text: str, place: int, y: float) -> str:
    """The list of y, with one of them replaced."""
    words = _words(text)
    words[place : place + 1] = [exact(float(np.clip(y, *fitted.inverse.image)))]
    return " ".join(words)


def _words(text: str) -> list[str]:
    return [word for word in re.split(r",?[\s;]+", f"{text} ") if word]


def _answer(fitted: Fitted, word: str) -> Answer:
    try:
        y = parse_number(word)
        x = fitted.inverse(y)
    except FormulaError:
        return Answer(shorten(word, 16), "not a number: put spaces between values")
    except OutOfRangeError:
        low, high = (plain(end, 6) for end in fitted.inverse.image)
        return Answer(shorten(word, 16), f"outside the table, {low} to {high}")
    error = float(fitted.error_near(x))
    if math.isnan(error):
        return Answer(plain(y, 12), plain(x, 6), "unknown", (x, y))
    return Answer(plain(y, 12), justified(x, error), scientific(error), (x, y))
