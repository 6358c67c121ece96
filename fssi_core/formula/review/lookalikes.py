"""Names that could be something else: a note where one reading is usual, else a refusal."""

import re
from itertools import pairwise

from lark import Token

from fssi_core.formula.names import TRIGONOMETRIC
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import span


def review_names(source: Source, tokens: list[Token], variable: str, y: str) -> None:
    """Say how words were split into letters, and which letters are only parameters."""
    parameters = {str(t) for t in tokens if t.type == "NAME"} - {variable, y, "e"}
    for word in re.finditer("[A-Za-z]{2,}", source.text):
        pieces = [token for token in tokens if word.start() <= span(token)[0] < word.end()]
        names = [piece for piece in pieces if piece in parameters or piece.type == "FUNCTION"]
        if len(names) > 1 and parameters & {*names}:
            apart = " ".join(source.quote(*span(piece)) for piece in pieces)
            source.note(f"{word[0]} is read as separate names: {apart}.")
    for token, following in pairwise(tokens):
        if token.type == "FUNCTION":
            _review_function(source, token, following, parameters)
        elif token == "Delta" and following.type == "NAME":
            source.note("Δ is read as a parameter, which multiplies the letter after it.")
    for name in sorted(parameters):
        if name in ("i", "I", "j"):
            source.note(f"{name} is read as a parameter: there are no complex numbers here.", name)
        elif name.lower() == variable.lower():
            role = f"a parameter, different from the variable {variable}"
            source.note(f"{name} is read as {role}.", name)
        elif name in source.names or source.is_spreadsheet:
            continue
        elif name[-1].isdigit() and "_" not in name:
            source.note(f"{name} is read as the name of one parameter.", name)


def _review_function(source: Source, token: Token, following: Token, parameters: set[str]) -> None:
    typed = source.quote(*span(token))
    if typed == "gamma" and typed in parameters:
        reason = "gamma is a parameter here too. Write gamma*(…), or Gamma(…) for the function."
        raise source.error(reason, *span(token), "gamma*", "Gamma")
    if typed in source.names:
        reading = f"{typed} is read as the function here, not as the parameter of that name."
        source.note(f"{reading} For a product, write {typed}*(…).", typed)
    if typed[0] == "a" and typed[1:] in TRIGONOMETRIC:
        readings = f"arc{typed[1:]}", f"a*{typed[1:]}"
        if re.search("b(sin|cos)", source.text):  # asin(x) + bcos(x)
            raise source.two_readings(*span(token), *readings)
        if following.type != "OPEN" or parameters & {"a", "b"}:
            source.note(f"{typed} is read as {readings[0]}. For a product, write {readings[1]}.")
