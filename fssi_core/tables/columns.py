"""Which columns are x, y and the slope."""

import re
from numbers import Integral

import numpy as np

from fssi_core.tables.cells import is_absent, numbers
from fssi_core.tables.layouts import Layout
from fssi_core.tables.problems import ReadingError, quoted
from fssi_core.values import Array
from fssi_core.values.formatting import listed

Choice = str | int | None

X_NAMES = ("x", "indep")  # INDEP and DEP head the US Geological Survey's river ratings
Y_NAMES = ("y", "f(x)", "y(x)", "y=f(x)", "fx", "dep")
SLOPE_NAMES = (
    *("dydx", "dy/dx", "dy_dx", "df/dx", "dfdx", "y'", "f'", "f'(x)", "fprime"),
    *("slope", "slopes", "derivative"),
)
# A first column of whole numbers under one of these names holds row numbers.
COUNTER_NAMES = ("", "#", "index", "idx", "id", "no", "no.", "nr", "nr.", "row", "point")
# These count rows only if they go up by one. "Cycle no." and "step" may be the quantity itself.
SERIAL_NAME = re.compile(
    r"(s|sr|sl|ser|serial|seq|lfd|sample|(data|break)?point|pt|row|line|item|entry|rec|record|obs|"
    r"observation|trial|run|test|reading|measurement|unnamed0|序号)?(no|nr|n°|nº|№|num|number|id|index)?|s/?n"
)
# A column that varies by less than this fraction, with no trend, is a condition of the experiment.
STEADY = 0.05


def choose_columns(layout: Layout, x: Choice, y: Choice, dydx: Choice) -> list[int]:
    """The places of x, y and any slopes: as asked for, else by name, else the first that fit."""
    if x is None and y is None:
        _refuse_ambiguous_shapes(layout)
    asked = [_find(layout, choice) for choice in (x, y, None if dydx is False else dydx)]
    named = [_named(layout, names) for names in (X_NAMES, Y_NAMES, SLOPE_NAMES)]
    picked = [a if a is not None or n in asked else n for a, n in zip(asked, named, strict=True)]
    needed = picked[:2].count(None)

    spare, place = [k for k in layout.numeric if k not in picked], 0
    while place < needed < len(spare):  # pass over row numbers and constants, while others remain
        if _counts_rows(layout, spare[place], place == 0) or _is_steady(layout, spare[place]):
            del spare[place]
        else:
            place += 1
    if len(spare) < needed and named[2] in layout.numeric and asked[2] is None:
        spare, picked[2] = [*spare, named[2]], None  # "slope" is itself the quantity measured
    # A column of text comes last. If it is taken, the error will name its first bad cell.
    spare += [
        k for k in range(len(layout.names)) if k not in picked + spare and _is_filled(layout, k)
    ]
    if len(spare) < needed:
        raise ReadingError(
            f"The table has only one column, from line {layout.rows[0].line}. It needs x and y.",
            [layout.rows[0].line],
            "separator" if layout.separator else "",
        )
    spare = sorted(spare[:needed])
    columns = [spare.pop(0) if k is None else k for k in picked[:2]]

    if asked[2] is not None:
        columns.append(asked[2])
    elif picked[2] is not None and dydx is not False:
        # A slope found by its name is dy/dx for the default x and y, and for no other pair.
        is_default = (x is None and y is None) or columns == _default_pair(layout)
        if is_default and _is_filled(layout, picked[2]):
            columns.append(picked[2])
    if len(set(columns)) < len(columns):
        raise ReadingError("x, y and the slope must be different columns.", option="columns")
    return columns


def note_columns(layout: Layout, columns: list[int], notes: list[str]) -> None:
    """Say which columns were taken, unless they are all the columns, with x before y."""
    names = [quoted(name) for name in layout.names]
    unused = [name for k, name in enumerate(names) if k not in columns and _is_filled(layout, k)]
    choice = f"x is {names[columns[0]]} and y is {names[columns[1]]}."
    if unused:
        more = [f"{len(unused) - 5} more"] if len(unused) > 5 else []
        notes.append(f"{choice} Not used: {listed(unused[:5] + more)}.")
    elif columns[0] > columns[1]:
        notes.append(choice)


def _default_pair(layout: Layout) -> list[int]:
    try:
        return choose_columns(layout, None, None, None)[:2]
    except ReadingError:
        return []


def _is_filled(layout: Layout, column: int) -> bool:
    return any(row.cell(column) != "" for row in layout.rows)


def _key(name: object) -> str:
    """A name without case, spaces or Markdown, for comparing."""
    return "".join(str(name).casefold().replace("′", "'").replace("’", "'").strip("*`").split())


def _without_unit(name: object) -> str:
    return re.sub(r"\s+\(.*\)$|\s*\[.*\]$|\((?!x\)).*\)$|\s+/\s+.*|\s+in\s+.*", "", str(name)[:99])


def _matches(layout: Layout, keys: tuple[str, ...]) -> list[int]:
    """The columns with one of these names in any row of the header."""
    for row in layout.headers:
        for tidy in (str, _without_unit):
            if found := [k for k, name in enumerate(row.cells) if _key(tidy(name)) in keys]:
                return found
    return []


def _named(layout: Layout, keys: tuple[str, ...]) -> int | None:
    return next(iter(_matches(layout, keys)), None)


def _find(layout: Layout, choice: Choice) -> int | None:
    if choice is None:
        return None
    if isinstance(choice, str):
        if choice in layout.names:
            return layout.names.index(choice)
        found = _matches(layout, (_key(choice),))
        if len(found) == 1 and found[0] < len(layout.names):
            return found[0]
        for k in range(
            len(layout.names)
        ):  # older links use these names, where the header was missed
            if choice == f"column {k + 1}":
                return k
    # The bar at the left of a Markdown table does not start a column.
    first = int(layout.separator == "|" and not _is_filled(layout, 0))
    names = layout.names[first:]
    if isinstance(choice, Integral) and choice is not True and 0 <= choice < len(names):
        return int(choice) + first
    known = listed([f"{quoted(name)} ({k})" for k, name in enumerate(names[:12])])
    raise ReadingError(f"There is no column {quoted(choice)}, only {known}.", option="columns")


def _numbers(layout: Layout, column: int) -> Array:
    """NaN for a bad cell. Cells with no value are left out."""
    cells = (row.cell(column) for row in layout.rows)
    return numbers([cell for cell in cells if not is_absent(cell)])


def _counts_rows(layout: Layout, column: int, is_first: bool) -> bool:
    """Whether this is a column of row numbers, by its name and its values."""
    name = _key(layout.headers[0].cell(column)) if layout.headers else "?"
    is_counter = is_first and name in COUNTER_NAMES
    is_serial = name not in ("", "s") and SERIAL_NAME.fullmatch(re.sub("[._:#-]", "", name))
    if not (is_counter or is_serial):
        return False
    values = _numbers(layout, column)
    return bool(
        (values % 1 == 0).all()
        and (is_counter or np.median(np.diff(values, prepend=values[0] - 1)) == 1)
    )


def _is_steady(layout: Layout, column: int) -> bool:
    """Whether the column is constant, or wanders a little with no trend."""
    values = _numbers(layout, column) / 2  # halved, so that no difference overflows
    if values.size < 2 or not np.ptp(values) <= STEADY * np.abs(values).max():
        return False
    # One mistyped value in a slowly rising column must not change the choice.
    steps = np.sign(np.diff(values))
    return bool(
        abs(values[-1] - values[0]) <= np.ptp(values) / 2 and abs(steps.sum()) <= steps.size / 3
    )


def _refuse_ambiguous_shapes(layout: Layout) -> None:
    rows, line, numeric = layout.rows, layout.rows[0].line, layout.numeric
    labels = [_key(row.cell(0)) for row in rows[:2]]
    is_wide = len(numeric) > 3 or (len(numeric) > len(rows) and 0 not in numeric)
    if _may_be_split_decimals(layout):
        a, b, c, d = rows[0].cells[:4]
        raise ReadingError(
            f"Line {line} could be four whole numbers, or {a}.{b} and {c}.{d} with decimal "
            "commas. If those are decimals, put a semicolon between x and y. If not, say which "
            "columns to use.",
            [line],
            "columns",
        )
    if labels == ["x", "y"] or (not layout.headers and 2 <= len(rows) <= 3 and is_wide):
        raise ReadingError(
            "The table seems to run across the page. Turn it, so that each row is one point. "
            "If each row is a point already, say which columns to use.",
            [line],
            "columns",
        )
    unnamed = _named(layout, X_NAMES) is None and _named(layout, Y_NAMES) is None
    if unnamed and len(numeric) > 2 and _named(layout, SLOPE_NAMES) == numeric[0]:
        reason = "The slopes come first, so it is not clear which of the other columns is x."
        raise ReadingError(reason, option="columns")


def _may_be_split_decimals(layout: Layout) -> bool:
    if layout.separator != "," or layout.headers or len(layout.names) not in (4, 6):
        return False
    lines = (";".join(map(str, row.filled())) + ";" for row in layout.rows)
    return all(re.fullmatch(r"([-−+]?\d+;\d+;){2,3}", line) for line in lines)
