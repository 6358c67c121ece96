"""What one cell says. "1,234" has two readings, so a cell is read under both decimal marks."""

import math
import re
from typing import NamedTuple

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


# Not Unicode normalisation, which would turn 10² into 102.
_PLAIN = str.maketrans(
    {chr(0xFF01 + k): chr(0x21 + k) for k in range(94)}  # full-width forms
    | dict.fromkeys("−–—‒‐‑﹣", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f'’", " ")  # what goes between thousands
)
_RAISED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_TIMES_TEN = re.compile(r" ?[×x*·⋅] ?10(?:\^([+-]?\d+)|([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))$")
_MISSING = re.compile(r"(?i)[+-]?(nan|inf|infinity|∞)|n/?a|null|none|[-?.]+|#[a-z/0]+[!?]?|#+")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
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


def _as_exponent(match: re.Match[str]) -> str:
    return "e" + (match[1] or match[2]).translate(_RAISED)


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return value(cell, ".") is not None or value(cell, ",") is not None


def is_missing(cell: Cell) -> bool:
    """Whether the cell is what programs write in place of a number: NaN, n/a, #DIV/0!."""
    return bool(_MISSING.fullmatch(str(cell).translate(_PLAIN)))


def is_spoilt_number(cell: Cell) -> bool:
    """Whether the cell seems meant as a number: "20 °C", "(3.5)", "~4", "n/a"."""
    return is_missing(cell) or bool(re.match(r"\W{0,3}\d", str(cell)))


def fault(cell: Cell) -> str:
    """Why a cell is no number, as the end of a sentence."""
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
