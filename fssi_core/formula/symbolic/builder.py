"""Turns the tree into a SymPy expression."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import pairwise

import sympy as sp
from lark import Token
from sympy import Expr, S, Symbol

from fssi_core.exceptions import FormulaError
from fssi_core.formula.limits import MAX_SIZE
from fssi_core.formula.names import FORMS, SLOTS, TRIGONOMETRIC
from fssi_core.formula.symbolic import constants
from fssi_core.formula.symbolic.algebra import (
    add,
    build,
    divide,
    multiply,
    negate,
    parts_of,
    power,
    rebuild,
    size,
)
from fssi_core.formula.symbolic.choices import ChoiceReader, product_or_cases
from fssi_core.formula.text.cleaning import EULER, OPEN_BAR
from fssi_core.formula.text.grammar import Node, extent, kind
from fssi_core.formula.text.source import Source

_BARS = {"|": "abs", OPEN_BAR: "abs", "⌊": "floor", "⌈": "ceil"}
_EULER = build(sp.exp, S.One)
_NOTES = {
    "acot": "acot(x) is read as atan(1/x), which jumps at 0. For values in (0, π), write "
    "pi/2 - atan(x).",
    **dict.fromkeys(
        ["ellipk", "ellipe", "ellipf"],
        "Elliptic integrals take the parameter m = k², as in SciPy, MATLAB and Mathematica. "
        "If you have the modulus k, as in Maple, square it.",
    ),
}


def symbol(name: str) -> Symbol:
    return Symbol(str(name), real=True)


@contextmanager
def refusing_at(source: Source, start: int) -> Iterator[None]:
    """Point at `start` with a division by zero, or with a refusal that has no place yet."""
    try:
        yield
    except ZeroDivisionError:
        raise source.error(constants.DIVISION_BY_ZERO, start) from None
    except FormulaError as error:
        if error.position is not None:
            raise
        raise source.error(error.reason, start) from None


class Reader(ChoiceReader):
    """Has a method for each rule of the grammar. With no variable, it reads a plain number."""

    def __init__(self, source: Source, variable: str | None) -> None:
        self.source = source
        self.variable = symbol(variable) if variable else None
        self.sizes: dict[Expr, int] = {}

    def read(self, node: Node) -> Expr:
        with refusing_at(self.source, extent(node)[0]):
            if isinstance(node, Token):
                return constants.checked(self.token(node))
            expr = getattr(self, node.data)(*node.children)
            if size(expr, self.sizes) > MAX_SIZE:
                raise FormulaError("This is too large when written out in full. Nest it less.")
            return constants.checked(expr)

    def token(self, token: Token) -> Expr:
        if token.type == "NUMBER":
            # Checked first, since Fraction would write out each digit of 1e999999999.
            if huge := re.search(r"[eE]([-+]?)0*[1-9][0-9]{3}", token):
                raise FormulaError(constants.TOO_SMALL if huge[1] == "-" else constants.TOO_LARGE)
            return sp.Rational(*Fraction(token).as_integer_ratio())
        if token.type == "TRUE":
            raise FormulaError(f"A value is needed here, not {token}.")
        if token.type == "CONSTANT":
            return _EULER if token == EULER else sp.pi
        if self.variable is None and token not in ("e", "E"):
            raise FormulaError(f"A number is needed here, such as 2.5 or pi/2, without {token}.")
        return _EULER if self.variable is None else symbol(token)

    def varies(self, expr: Expr) -> bool:
        return self.variable in parts_of(expr)

    def is_e(self, expr: Expr) -> bool:
        return expr in (symbol("e"), symbol("E")) and expr != self.variable

    def sum(self, *row: Node) -> Expr:
        signed = map(self.negation, row[1::2], row[2::2])
        return add(self.read(row[0]), *signed)

    def negation(self, sign: Token, operand: Node) -> Expr:
        return negate(self.read(operand)) if sign == "-" else self.read(operand)

    def product(self, *row: Node) -> Expr:
        factors = []
        for before, node in pairwise((row[0], *row)):
            if kind(node) == "SIGN":
                factors.append(S.NegativeOne if node == "-" else S.One)
            elif kind(before) == "DIVIDE":
                factors.append(self.reciprocal(node))
            elif kind(node) not in ("TIMES", "DIVIDE"):
                factors.append(self.read(node))
        return product_or_cases(factors)

    argument = product

    def reciprocal(self, node: Node) -> Expr:
        divisor = self.read(node)
        if constants.value(divisor) == 0:
            raise self.source.error(constants.DIVISION_BY_ZERO, extent(node)[0])
        return divide(S.One, divisor)

    def fraction(self, _: Token, top: Node, bottom: Node) -> Expr:
        return multiply(self.read(top), self.reciprocal(bottom))

    def power(self, base: Node, _: Token, exponent: Node) -> Expr:
        return self.raised(self.read(base), self.read(exponent))

    def raised(self, base: Expr, exponent: Expr) -> Expr:
        if base == _EULER or (self.is_e(base) and self.varies(exponent)):
            return build(sp.exp, exponent)
        number = constants.value(base)
        if number is not None and number <= 0 and self.varies(exponent):
            raise FormulaError("Only a positive number can be raised to a power that varies.")
        return power(base, exponent)

    def root(self, _: Token, *brackets: Node) -> Expr:
        return self.call("root" if len(brackets) == 2 else "sqrt", *map(self.read, brackets[::-1]))

    def postfix(self, operand: Node, sign: Token) -> Expr:
        if kind(operand) == "postfix":
            raise self.source.error(f"{sign} cannot be repeated. Use brackets.", extent(sign)[0])
        return self.call("factorial" if sign == "!" else "radians", self.read(operand))

    def brackets(self, opening: Token, *inside: Node) -> Expr:
        if opening not in _BARS and self.holds_cases(opening, list(inside[::2])):
            return self.bracketed_cases(opening, list(inside[::2]))
        if len(inside) > 2:
            reason = "Only a function takes a list of arguments. Remove the comma."
            raise self.source.error(reason, extent(inside[1])[0])
        content = self.read(inside[0])
        return self.call(_BARS[opening], content) if opening in _BARS else content

    def bare_call(self, head: Node, argument: Node) -> Expr:
        return self.headed(head, [self.read(argument)])

    def applied(self, head: Node, brackets: Node) -> Expr:
        if brackets.children[0] in _BARS or kind(brackets.children[1]) == "case":
            return self.bare_call(head, brackets)
        arguments = [self.read(node) for node in brackets.children[1::2]]
        if head.children[0] == "log" and len(arguments) == 2:
            arguments = self.base_last(brackets, *arguments)
        return self.headed(head, arguments)

    def base_last(self, brackets: Node, first: Expr, second: Expr) -> list[Expr]:
        """Mathematica's Log[b, x] is Python's log(x, b)."""
        base_first = brackets.children[0] == "["
        number, base = (second, first) if base_first else (first, second)
        if self.varies(base) and not self.varies(number):
            raise FormulaError("Tools disagree on which argument is the base. Write log_b(x).")
        which = "first" if base_first else "second"
        self.source.note(f"The {which} argument of log is read as the base.")
        return [number, base]

    def headed(self, head: Node, arguments: list[Expr]) -> Expr:
        """A call whose function may carry a base or a power, as in log_2 x and sin^2 x."""
        name = str(head.children[0])
        typed = self.source.quote(*extent(head.children[0])).strip("\\")
        extras = {extra.data: self.product(*extra.children[1:]) for extra in head.children[1:]}
        exponent = extras.get("exponent", S.One)
        if "base" in extras:
            if name != "log" or len(arguments) > 1:
                raise FormulaError("Only log takes a base, and only one, as in log_2(x).")
            arguments.append(extras["base"])
        elif name == "log" and len(arguments) == 1:
            name = "log10" if self.source.is_spreadsheet else "ln"
            self.source.note(
                f"{typed} is read as base 10, as in a spreadsheet. For base e, write LN."
                if self.source.is_spreadsheet
                else f"{typed} is read as the natural logarithm, ln. For base 10, write log10."
            )
        elif typed == "lg":
            self.source.note("lg is read as the logarithm to base 10. For base 2, write log2.")
        if len(arguments) not in FORMS[name]:
            counts = " or ".join(map(str, FORMS[name]))
            noun = "argument" if counts == "1" else "arguments"
            raise FormulaError(f"{typed} takes {counts} {noun}, not {len(arguments)}.")
        if self.varies(exponent):
            raise FormulaError(f"The argument of {typed} goes in brackets, as in {typed}(x).")
        if exponent == -1:
            if name not in TRIGONOMETRIC:
                raise FormulaError(f"{typed}^-1 could be an inverse or 1/{typed}. Write it out.")
            self.source.note(f"{typed}^-1 is read as the inverse, arc{name}, not as 1/{typed}.")
            name, exponent = f"a{name}", S.One
        return power(constants.checked(self.call(name, *arguments)), exponent)

    def call(self, name: str, *arguments: Expr) -> Expr:
        if name in _NOTES:
            self.source.note(_NOTES[name])
        if name == "pow":
            return self.raised(*arguments)
        if name == "log" and (self.is_e(arguments[1]) or arguments[1] == _EULER):
            return self.call("ln", arguments[0])
        if name == "factorial" and arguments[0].is_Integer and 0 <= arguments[0] <= 170:
            return sp.factorial(arguments[0])
        if name == "root" and self.varies(arguments[1]) and not self.varies(arguments[0]):
            raise FormulaError("Tools disagree on the order of a root's arguments. Write x^(1/n).")
        return rebuild(FORMS[name][len(arguments)], dict(zip(SLOTS, arguments, strict=False)))
