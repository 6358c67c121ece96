"""Putting the points in order: copies, unsorted rows, ties and reversals."""

import numpy as np

from fssi_core.notes import Note
from fssi_core.tables.problems import ReadingError, name_lines
from fssi_core.values import Array, Indices
from fssi_core.values.checks import step_signs
from fssi_core.values.repair import (
    MOST_REVERSAL,
    Reversal,
    first_copies,
    largest_reversal,
    make_monotonic,
)

ZERO_SLOPE = 1e-12  # of the other slopes; cos(π/2) is 6e-17 in floats, and means 0
ONE_SIDE = (
    "Only a y that always rises or always falls has an inverse: correct the value, "
    "or keep the rows on one side of it."
)


def is_monotonic(values: Array) -> bool:
    """Whether the values only rise, or only fall, with no tie and no NaN."""
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())


def wrong_signs(slopes: Array, direction: int) -> Indices:
    """Which slopes go against the direction of y (+1 or −1) by more than a rounding error."""
    return np.flatnonzero(slopes * direction < -ZERO_SLOPE * np.abs(slopes).max())


def put_in_order(
    points: Array, lines: Indices, repair: bool, notes: list[str]
) -> tuple[Array, Indices, Array | None]:
    """The points by rising x with y strictly monotonic, their lines, and any that were repaired.

    The rows of `points` are x, y and any slopes.
    """
    if not (keep := first_copies(points)).all():
        notes.append(f"Skipped as an exact copy of an earlier row: {name_lines(lines[~keep])}.")
        points, lines = points[:, keep], lines[keep]
    if len(lines) < 2:
        reason = f"The table has one row of numbers, on line {lines[0]}. It needs at least two."
        raise ReadingError(reason, lines)
    order = np.argsort(points[0], kind="stable")
    by_x = points[:, order]
    if {-1, 1} <= set(np.unique(step_signs(points[0])[1])):
        notes.append("The rows were not in order of x, and were sorted.")
    if all(map(is_monotonic, by_x[:2])):
        return by_x, lines[order], None
    reversal = largest_reversal(by_x[0], by_x[1])
    if not repair or reversal.share > MOST_REVERSAL:
        raise _refusal(points, lines, reversal, lines[order], repair)
    merged, firsts, changed, summary = make_monotonic(by_x, reversal.direction)
    notes.append(Note("changed rows", summary))
    return merged, lines[order][firsts], np.column_stack([lines[order], *by_x[:2]])[changed]


def _refusal(
    points: Array, lines: Indices, reversal: Reversal, lines_by_x: Indices, repair: bool
) -> ReadingError:
    """Name the first break in the order, and the largest if repair would not help."""
    role, values = ("y", points[1]) if is_monotonic(points[0]) else ("x", points[0])
    direction, signs = step_signs(values)
    wrong = np.flatnonzero(signs != direction)
    k = int(wrong[0])
    before, after = (f"{number:.15g}" for number in values[k : k + 2])
    if values[k] == values[k + 1]:
        what = f"{role} = {after} repeats line {lines[k]}"
        advice = "Each value may appear only once: remove one of the rows."
    else:
        goes, usual = ("falls", "rises") if direction > 0 else ("rises", "falls")
        what = (
            f"{role} {goes} to {after} from {before} on line {lines[k]}, but elsewhere it {usual}, "
            "so it is not monotonic"
        )
        advice = ONE_SIDE if role == "y" else "Correct the value, or remove the row."
    bad = lines[wrong + 1].tolist()
    more = f" The order also breaks on {name_lines(bad[1:])}." if bad[1:] else ""
    reason = f"Line {bad[0]}: {what}."
    if reversal.share <= MOST_REVERSAL:
        return ReadingError(reason + more, bad, "repair")
    if np.isinf(reversal.share):
        return ReadingError(f"{reason} y does not change with x, so it has no inverse.", bad)
    if repair or more:
        start, end = lines_by_x[[reversal.start, reversal.end]]
        more += (
            f" From line {start} to line {end}, y goes back by {reversal.share:.1%} of its range. "
            f"Over {MOST_REVERSAL:.0%} is a real turn, and cannot be repaired."
        )
        advice = ONE_SIDE
    return ReadingError(f"{reason}{more} {advice}", bad)
