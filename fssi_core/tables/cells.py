"""What one cell says. "1,234" has two readings, so a cell is read under both decimal marks."""

import math
import re
from typing import NamedTuple

import numpy as np

from fssi_core.values import Array

Cell = str | float  # a spreadsheet's numbers arrive as floats, and all else as text


class Row(NamedTuple):
    """The cells of one line of the file, counted from 1."""

    line: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        """One cell, which is empty if the row stops short of it."""
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[Cell]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell != ""]

    def text(self) -> str:
        """The row as one line of words."""
        words = (f"{cell:g}" if isinstance(cell, float) else cell for cell in self.filled())
        return " ".join(" ".join(words).split())


# Not Unicode normalisation, which would turn 10² into 102.
_PLAIN = str.maketrans(
    {chr(0xFF01 + k): chr(0x21 + k) for k in range(94)}  # full-width forms
    | dict.fromkeys("−–—‒‐‑﹣", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f'’", " ")  # what goes between thousands
)
_SUPERSCRIPTS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_TIMES_TEN = re.compile(r" ?[×x*·⋅] ?10(?:\^([+-]?\d+)|([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))$")
_PLACEHOLDER = re.compile(  # what programs write in place of a number
    r"(?i)[+-]?(nan|inf|infinity|∞)|n/?a|null|none|[-?.]+|#[a-z/0]+[!?]?|#+"
)
_ABSENT = re.compile(r"(?i)|nan|#?n/?a|null|none|[-.]+")
UNIT = re.compile(  # a cell that holds only a unit: (m), kPa, m/s
    r"(?i)[(\[](?![\d.,]+[)\]]).*[)\]]|[-–%°]|units?|°.|deg\w*|rad|[km]?ohms?|volts?|m?bar|sec|min|"
    r"psi|atm|ft|in|gal|lb|oz|ppm|ppb|[^#]{1,3}/\D{1,3}|"
    r"(?-i:[kcmµμunpMG]?([smgVAKNJWΩΩhlLFC]|Pa|Hz|eV|mol|Ah|Wh))"
)
_QUANTITY = re.compile(  # a currency sign, a number and a unit
    r"([$€£¥]?) ?([-+−–]?[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?)\s?((?:[^\W\d_]|[%‰°℃℉$€£¥\"″])\S{0,11})?"
)
_NOT_A_UNIT = re.compile(  # 2nd, 3 May and 4 pm
    r"(?i)st|nd|rd|th|[ap]\.?m\.?|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\S*"
)


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    """A number with this decimal mark. The other mark, or a space, may group the thousands."""
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{other}]\d{{3}})+|(?: \d{{3}})+)(?:[{mark}]\d+)?"
    plain = rf"(?:\d+(?:[{mark}]\d+)?|[{mark}]\d+|\d+\.(?<=[{mark}]))(?:[eEdD][+-]?\d+)?"
    return re.compile(rf"(?:[+-] ?)?(?:{plain}|{grouped})")


_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("dD", "ee", ", "), ",": str.maketrans("dD,", "ee.", ". ")}


def value(cell: Cell, mark: str) -> float | None:
    """The finite number in a cell if `mark` is the decimal mark, or None."""
    if isinstance(cell, str):
        if len(cell) > 400:
            return None
        if not cell.isascii() or "'" in cell or "^" in cell:
            cell = _TIMES_TEN.sub(_as_exponent, cell.translate(_PLAIN)).strip()
        if not _NUMBER[mark].fullmatch(cell):
            return None
        cell = float(cell.translate(_TO_PYTHON[mark]))
    return cell if math.isfinite(cell) else None


def values(cells: list[Cell], mark: str) -> Array:
    """The `value` of each cell, with NaN for None."""
    return np.array([value(cell, mark) for cell in cells], float)


def _as_exponent(match: re.Match[str]) -> str:
    return "e" + (match[1] or match[2]).translate(_SUPERSCRIPTS)


def number(cell: Cell) -> float | None:
    """The number under either decimal mark. It is good enough to find the layout by."""
    point = value(cell, ".")
    return value(cell, ",") if point is None else point


def numbers(cells: list[Cell]) -> Array:
    """As `number`, with NaN for None. If one cell is 0,5, then 1,250 is 1.25."""
    with_point = values(cells, ".")
    if all(value(cells[k], ",") is None for k in np.flatnonzero(np.isnan(with_point))):
        return with_point
    with_comma = values(cells, ",")
    return np.where(np.isnan(with_comma), with_point, with_comma)


def column_numbers(rows: list[Row], column: int) -> Array:
    """The `numbers` in one column of these rows."""
    return numbers([row.cell(column) for row in rows])


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return number(cell) is not None


def count_numbers(cells: list[Cell]) -> int:
    """How many of the cells are numbers."""
    return sum(map(is_number, cells))


def quantity(cell: Cell) -> tuple[str, str] | None:
    """The number and the unit in a cell such as "3.7 V", "25%" or "$4"."""
    match = isinstance(cell, str) and len(cell) < 60 and _QUANTITY.fullmatch(cell)
    if not match or bool(match[1]) == bool(match[3]) or is_number(cell):
        return None
    unit = match[1] or match[3]
    return (match[2], unit) if is_number(match[2]) and not _NOT_A_UNIT.fullmatch(unit) else None


def is_absent(cell: Cell) -> bool:
    """Whether the cell says that there is no value. #DIV/0! and inf say that something failed."""
    return bool(_ABSENT.fullmatch(str(cell).translate(_PLAIN)))


def resembles_number(cell: Cell) -> bool:
    """Whether the cell seems meant as a number: "20 °C", "(3.5)", "~4", "n/a", "#DIV/0!"."""
    text = str(cell)
    return bool(_PLACEHOLDER.fullmatch(text.translate(_PLAIN)) or re.match(r"\W{0,3}\d", text))


def why_not_number(cell: Cell) -> str:
    """The end of a sentence that starts with the cell."""
    text = str(cell).translate(_PLAIN)[:400]
    if re.fullmatch(r"\(\d[\d.,]*\)|\d[\d.,]*-", text):
        return "is not a plain number (write a negative one with the minus sign first)"
    if re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{2,4}|\d\d?:\d\d(:\d\d)?", text):
        return "is a date or a time, not a number"
    if text.startswith("="):
        return "is a formula with no saved value (open the file in a spreadsheet and save it)"
    if re.fullmatch(r"(?i)[+-]?(inf|infinity|∞|[\d.,]+e\+?\d+)", text):
        return "is not a finite number"
    if re.fullmatch(r"[+-]?[\d.,]+ ?[^\d\s.,]+|[$€£¥] ?[\d.,]+", text):
        return "is not a plain number (a unit belongs in the header)"
    return "is not a number"
