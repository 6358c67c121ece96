"""Equations: which letter is y, and what to offer where none can be."""

from collections.abc import Collection
from typing import NamedTuple

from lark import Token

from fssi_core.exceptions import FormulaError
from fssi_core.formula.text.grammar import kind, parse_tokens
from fssi_core.formula.text.headings import Heading, with_heading, without_heading
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import span
from fssi_core.formula.text.variables import letters_in


class EquationError(FormulaError):
    """An equation that is not a function. Its suggestion is a function that is 0 at the roots."""


class Equation(NamedTuple):
    left: list[Token]
    sign: Token
    right: list[Token]


def split_equation(tokens: list[Token]) -> Equation | None:
    """The two sides of an = that is not part of a condition, if there is one."""
    depth = 0
    for i, token in enumerate(tokens):
        depth += token.type.startswith(("OPEN", "IF")) - token.type.startswith(("CLOSE", "ELSE"))
        if token == "==" and not depth and 0 < i < len(tokens) - 1 and "?" not in tokens:
            return Equation(tokens[:i], token, tokens[i + 1 :])
    return None


def find_y(
    source: Source, heading: Heading, equation: Equation, words: Collection[str]
) -> tuple[str, Equation]:
    """The letter to solve for, and the equation turned so that this letter is on the left."""
    left, sign, right = equation
    turned = Equation(right, sign, left)
    # In x³ = k and x³ = 2y, it is x that is the variable.
    is_lone_letter = len(right) == 1 and right != ["x"]
    turn_first = "x" in left and "y" in right or is_lone_letter or heading.variable in left
    for way in (turned, equation) if turn_first else (equation, turned):
        on_left = _unknowns(source, heading, way.left, words)
        on_right = _unknowns(source, heading, way.right, words)
        if not on_right or {*on_left} & {*on_right} or heading.variable in on_left:
            continue
        for likely in (heading.function, "y"):
            on_left = [likely] if likely in on_left else on_left
        on_left = [name for name in on_left if name.isalpha()] or on_left  # the p of p/p_0
        if len(on_left) == 1 and (sum(t == on_left[0] for t in way.left) == 1 or on_left[0] != "x"):
            return on_left[0], way
    raise not_a_function(source, heading, equation, words)


def refuse_product_as_y(source: Source, heading: Heading, given: Collection[str]) -> None:
    """In PV = nRT, if n, R and T have values, then the variable is on the left."""
    label = heading.label
    if len(label) == 2 and label.isalpha() and not {*label, label} & {*given}:
        offer = f"{label[0]} = ({without_heading(source, heading).strip()})/{label[1]}"
        reason = (
            f"{label} is read as y, and every name on the right has a value. Leave the "
            f"variable out of params, or move it to the right, as in {offer}."
        )
        raise FormulaError(reason, source.typed, None, [offer])


def _unknowns(
    source: Source, heading: Heading, side: list[Token], words: Collection[str]
) -> list[str]:
    """The names without a value. The `words` count only where there is no other."""
    known = {*source.names, "e"} - {heading.variable, heading.function}
    letters = letters_in(source, side)
    return [name for name in letters if name not in known] or [w for w in letters if w in words]


def not_a_function(
    source: Source, heading: Heading, equation: Equation, words: Collection[str]
) -> EquationError:
    """The refusal of an equation, with the offer of its left side minus its right."""
    left, sign, right = equation
    on_left, on_right = (_unknowns(source, heading, side, words) for side in (left, right))
    shared = [name for name in on_left if name in on_right]
    offer = ("=" if source.is_spreadsheet else "") + _difference(source, left, right)
    likely = [heading.variable] if heading.variable else shared or on_left + on_right
    variable = "x" if "x" in likely else likely[0] if len(likely) == 1 else None
    others = [name for name in letters_in(source, left + right) if name != variable]
    kept = [name for name in others if name in source.names and len(name) > 1]
    if variable and (kept or others and variable != "x" or variable in source.names - {"x"}):
        offer = with_heading(offer, variable, kept, "g" if variable == "f" else "f")
    why = f": {variable if variable in shared else shared[0]} is on both sides" if shared else ""
    if on_left and on_right and not shared:
        why = ", unless one side is a simple expression in one letter without a value"
    reason = (
        f"An equation is not a function{why}. "
        "To find its root, invert the left side minus the right, and solve at y = 0."
    )
    return EquationError(reason, source.typed, source.error("", span(sign)[0]).position, [offer])


def _difference(source: Source, left: list[Token], right: list[Token]) -> str:
    texts = []
    for side in (left, right):
        text = source.quote(span(side[0])[0], span(side[-1])[1]).strip()
        rule = kind(parse_tokens(source, side))
        has_signs = side is right and (rule == "sum" or side[0].type == "SIGN")
        texts.append(f"({text})" if has_signs or rule in ("conditional", "ternary") else text)
    if left == ["0"]:
        return texts[1]
    return texts[0] if right == ["0"] else " - ".join(texts)
