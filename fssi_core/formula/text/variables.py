"""Finds the variable: x, else the only letter other than e, else the only one without a value."""

import re
from collections.abc import Callable, Collection

from lark import Token

from fssi_core.exceptions import FormulaError
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import span


class WhichVariable(FormulaError):
    """Several letters could be the variable. There is a suggestion for each."""


def letters_in(source: Source, tokens: list[Token]) -> list[str]:
    """The names that could be the variable, in the order typed."""
    kinds_after = [token.type for token in tokens[1:]] + [""]
    letters = list(dict.fromkeys(str(token) for token in tokens if token.type == "NAME"))
    # An E that is always raised to a power is Mathematica's name for Euler's number.
    if all(after == "POWER" for t, after in zip(tokens, kinds_after, strict=True) if t == "E"):
        letters = [name for name in letters if name != "E"] if {*letters} - {"e", "E"} else letters
    if source.is_spreadsheet:  # $B$1 stays put as a formula is filled down
        letters = [n for n in letters if f"{n[0]}${n[1:]}" not in source.typed] or letters
    return letters


def choose_variable(
    names: Collection[str],
    given: Collection[str],
    text: str,
    headed: Callable[[str], str] | None = None,
) -> str:
    """The variable among these names. `headed` writes the formula with a name as its variable."""
    letters = [name for name in names if name != "e"]
    if "x" in letters or not letters:
        return "x"
    if "X" in letters:
        return "X"
    without_value = [name for name in names if name not in given]
    if len(letters) > 1:
        letters = [name for name in without_value if name != "e"] or without_value or letters
    if len(letters) == 1:
        return letters[0]
    letters.sort(key=lambda name: name not in ("t", "theta", "z"))
    how = f"Start with f({letters[0]}) = to say which" if headed else "Call it x"
    if given and not without_value:
        how += ", or leave it out of params"
    reason = f"Which letter is the variable: {', '.join(letters[:-1])} or {letters[-1]}? {how}."
    raise WhichVariable(reason, text, None, list(map(headed, letters[:4])) if headed else [])


def variable_left_over(variable: str, parameters: Collection[str], given: Collection[str]) -> str:
    """If the usual variable was given a value and just one parameter was not, that parameter."""
    missing = [name for name in parameters if name not in given]
    missing = [name for name in missing if name not in ("e", "E")] or missing
    return missing[0] if variable in given and len(missing) == 1 else variable


def refuse_lost_powers(source: Source, tokens: list[Token], letter: str) -> None:
    """x2 is most often an x² pasted as plain text, unless it is one of x1, x2, …"""
    names = [token for token in tokens if token.type == "NAME"]
    if source.is_spreadsheet or (letter != "x" and "x" in names):
        return
    for name in names:
        match = name not in source.names and re.fullmatch(f"({letter}|e)([2-9]|[1-9][0-9]+)", name)
        if match and not {match[1] + "0", match[1] + "1"} & {*map(str, names)}:
            base, digits = match.groups()
            power, product = f"{base}^{digits}", f"{base}*{digits}"
            reason = (
                f"{name} could be {power} or {product}. Write one, or {base}_{digits} for a name."
            )
            raise source.error(reason, *span(name), power, product)
