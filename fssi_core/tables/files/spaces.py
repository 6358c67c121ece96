"""Rows split at spaces that have more cells than the header has names."""

import re

from fssi_core.tables.cells import Row, is_number
from fssi_core.tables.problems import ReadingError, name_lines

# A title reads like a sentence: "Thermistor table", "Plot of x".
TITLE = re.compile(r"^[A-Z][a-z]{3,} [a-z]{3}| (of|for|vs\.?|versus|against|and|the) ")
# A number with spaces between its thousands: 1 200 000,5.
GROUPED = re.compile(r"(?<!\S)[-−+]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?(?!\S)")


def fit_to_header(rows: list[Row], lines: dict[int, str], notes: list[str]) -> None:
    """Explain the extra cells as the index of a printed DataFrame, or as thousands."""
    start = next((k for k, row in enumerate(rows) if is_number(row.cells[0])), 0)
    names, heading = rows[start - 1].cells, lines[rows[start - 1].line]
    if not start or len(names) < 2 or any(map(is_number, names)) or TITLE.search(heading):
        return
    body = [row for row in rows[start:] if is_number(row.cells[0])]
    wide = [row for row in body if len(row.cells) > len(names)]
    if wide and all(GROUPED.search(lines[row.line]) for row in wide):
        for row in wide:
            _join_thousands(row, lines[row.line], len(names))
        where = name_lines([row.line for row in wide])
        notes.append(f"To fit the header, a space is read as a mark between thousands: {where}.")
    elif all(len(row.cells) == len(names) + 1 and str(row.cells[0]).isdigit() for row in body):
        is_indented = heading.startswith(" " * (len(str(body[0].cells[0])) + 1))
        counts = all(row.cells[0] == str(k) for k, row in enumerate(body))
        if "  " in heading.strip() and (is_indented or counts):
            names.insert(0, "")


def _join_thousands(row: Row, line: str, width: int) -> None:
    joined = re.findall(rf"{GROUPED.pattern}|\S+", line)
    if len(joined) != width:
        raise ReadingError(
            f"Line {row.line} has {len(row.cells)} cells, but the line above the numbers has "
            f"{width} names. If spaces mark thousands, put semicolons between the cells. "
            "If that line is a title, remove it.",
            [row.line],
        )
    row.cells[:] = joined
