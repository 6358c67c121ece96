"""Finds where a number ends. The hard part is the comma: decimal, thousands or separator?"""

import re
from collections.abc import Collection

from fssi_core.formula.text.source import Source

_EXPONENT = "(?:[eE][-+]?[0-9]+)?"
_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)" + _EXPONENT)  # 2.*x is MATLAB's
_WITH_COMMA = re.compile(r"[0-9]+,[0-9]+(?![0-9]*\.[0-9])" + _EXPONENT)  # not the 2,0 of 2,0.5
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+\.[0-9]+|(?:,[0-9]{3}){2,}|(?:\.[0-9]{3})+,[0-9]+)"
)
_THOUSANDS_OR_DECIMAL = re.compile("[1-9][0-9]{0,2},[0-9]{3}")


def number_at(source: Source, at: int, bracket: int, counts: Collection[int]) -> str:
    """The number that starts at `at`.

    The innermost open bracket is at `bracket`, and holds one of these `counts` of arguments.
    With no `counts`, it starts a list in which every comma is a separator.
    """
    plain, comma = _NUMBER.match(source.text, at), _WITH_COMMA.match(source.text, at)
    assert plain
    if not counts:
        if comma and ", " in source.text[bracket:]:
            source.note(f"{comma[0]} is read as two items. For a decimal, write a point.")
        return plain[0]
    if 2 in counts and not _has_clear_separator(source.text[bracket + 1 :]):
        if 1 not in counts or source.is_program or source.text[bracket] == "[":
            return plain[0]
        if comma and plain[0] != "0":
            raise _either(source, comma, "one number or two arguments", ".", ", ")
    if _GROUPED.match(source.text, at):
        raise source.error("Write this number without marks between the thousands.", at)
    writes_decimal_commas = re.search("(?<![0-9,])0,[0-9]|;", source.text)
    if comma and _THOUSANDS_OR_DECIMAL.fullmatch(comma[0]) and not writes_decimal_commas:
        raise _either(source, comma, "thousands or a decimal", "", ".")
    digits = (comma or plain)[0]
    if re.fullmatch("(?!1e)[0-9.,]+e[-+][0-9]", digits):
        source.note(
            f"{digits} is read as the number {float(digits.replace(',', '.')):g}. "
            f"For a product with e, write {digits[:-3]}*e {digits[-2]} {digits[-1]}."
        )
    if fortran := re.match(r"[0-9]*\.[0-9]*[dD][-+]?[0-9]+", source.text[at:]):
        meant = re.sub("[dD]", "e", fortran[0])
        source.note(f"In {fortran[0]} the d is read as a parameter. For a number, write {meant}.")
    return digits


def _either(source: Source, number: re.Match[str], question: str, *marks: str) -> Exception:
    readings = [number[0].replace(",", mark) for mark in marks]
    reason = f"Is {number[0]} {question}? Write {readings[0]} or {readings[1]}."
    return source.error(reason, *number.span(), *readings)


def has_semicolon(arguments: str) -> bool:
    """Whether a list is parted by semicolons, which leaves its commas to be decimal ones."""
    return _has_clear_separator(arguments.replace(",", " "), deepest=1)


def _has_clear_separator(arguments: str, deepest: int = 0) -> bool:
    """Whether the arguments are parted by a semicolon, or by a comma that is not between digits."""
    depth = 0
    for mark in re.findall(r"[()\[\]{};]|(?<![0-9]),|,(?![0-9])", arguments):
        depth += (mark in "([{") - (mark in ")]}")
        if depth < 0 or (depth <= deepest and mark in ",;"):
            return depth >= 0
    return False
