"""Turns the tree's conditions, cases, min and max into SymPy, in each tool's way to write them."""

import sympy as sp
from lark import Token
from sympy import Basic, Expr, S

from fssi_core.exceptions import FormulaError
from fssi_core.formula.symbolic import constants
from fssi_core.formula.symbolic.algebra import build, multiply
from fssi_core.formula.symbolic.cases import (
    UNDEFINED,
    Row,
    all_of,
    any_of,
    cases,
    compare,
    opposite,
)
from fssi_core.formula.text.grammar import Node, extent, kind
from fssi_core.formula.text.source import Source

_CONDITIONS = {"comparison", "both", "either", "denial", "TRUE"}


def is_condition(node: Node) -> bool:
    if kind(node) == "brackets":
        return (
            node.children[0] == "(" and len(node.children) == 3 and is_condition(node.children[1])
        )
    return kind(node) in _CONDITIONS or kind(node) == "listed" and node.children[0] in ("and", "or")


def _items(brackets: Node) -> list[Node]:
    return list(brackets.children[1::2])


def _is_list(node: Node) -> bool:
    return kind(node) == "brackets" and len(_items(node)) > 1


def product_or_cases(factors: list[Expr]) -> Expr:
    """The product. (x > 0)*ln(x) is meant as cases: it is 0 for a negative x, and not 0 × NaN."""
    switches = [factor for factor in factors if _is_switch(factor)]
    product = multiply(*(factor for factor in factors if not _is_switch(factor)))
    if not switches:
        return product
    is_on = all_of(*(switch.args[0].cond for switch in switches))
    is_off = any_of(*(switch.args[1].cond for switch in switches))
    return cases((product, is_on), (S.Zero, is_off))


def _is_switch(factor: Expr) -> bool:
    return factor.is_Piecewise and [row.expr for row in factor.args] == [1, 0]


class ChoiceReader:
    """The part of Reader that has a method for each rule about choosing."""

    source: Source

    def read(self, node: Node) -> Expr:
        raise NotImplementedError

    def condition(self, node: Node) -> Basic:
        if not is_condition(node):
            raise self.source.error("A condition is needed here, such as x < 1.", extent(node)[0])
        if kind(node) == "TRUE":
            return S.true
        parts = node.children
        if kind(node) == "comparison":  # a chain, such as 0 < x ≤ 1
            sides = list(map(self.read, parts[::2]))
            return all_of(*map(self.compared, sides, parts[1::2], sides[1:]))
        if kind(node) in ("brackets", "denial"):
            inner = self.condition(parts[1])
            return opposite(inner) if kind(node) == "denial" else inner
        join = all_of if kind(node) == "both" or parts[0] == "and" else any_of
        operands = _items(parts[1]) if kind(node) == "listed" else parts[::2]
        return join(*map(self.condition, operands))

    def compared(self, left: Expr, sign: str, right: Expr) -> Basic:
        numbers = constants.value(left), constants.value(right)
        if None in numbers:
            return compare(left, sign, right)
        return sp.Rel(*map(float, numbers), sign)

    def not_a_value(self, *parts: Node) -> Expr:
        sign = next(part for part in parts if kind(part) in ("COMPARE", "AND", "OR", "NOT"))
        reason = (
            "A comparison is not a function. Type only the expression, such as x - 2, "
            "or cases, such as 2x if x < 1 else x + 1."
        )
        raise self.source.error(reason, extent(sign)[0])

    comparison = both = either = denial = not_a_value

    def choose(self, rows: list[Row]) -> Expr:
        if (chosen := cases(*rows)) is UNDEFINED:
            raise FormulaError("None of these conditions can hold. Check them.")
        return chosen

    def alternating(self, *nodes: Node) -> Expr:
        """A condition and its value, any number of times, and then perhaps a value for the rest."""
        pairs = zip(nodes[::2], nodes[1::2], strict=False)
        rows = [(self.read(value), self.condition(test)) for test, value in pairs]
        return self.choose([*rows, (self.read(nodes[-1]), S.true)] if len(nodes) % 2 else rows)

    def conditional(self, then: Node, _: Token, test: Node, __: Token, otherwise: Node) -> Expr:
        return self.alternating(test, then, otherwise)

    def ternary(self, *parts: Node) -> Expr:
        return self.alternating(*parts[::2])

    def case(self, _: Node, colon: Token, __: Node) -> Expr:
        reason = "Cases with a colon go in braces, as in {x < 1: 2x, x + 1}."
        raise self.source.error(reason, extent(colon)[0])

    def holds_cases(self, opening: Token, items: list[Node]) -> bool:
        if any(kind(item) == "case" for item in items):
            return True
        return is_condition(items[0]) and (opening == "{" or len(items) == 1)

    def bracketed_cases(self, opening: Token, items: list[Node]) -> Expr:
        """Desmos's {x < 1: 2x, x + 1}, and its {x < 1}, which is 1 or undefined.

        In programs, (x < 1) is 1 or 0.
        """
        rows = []
        for item in items:
            if kind(item) == "case":
                rows.append((self.read(item.children[2]), self.condition(item.children[0])))
            elif is_condition(item) or item is not items[-1]:
                rows.append((S.One, self.condition(item)))
            else:
                rows.append((self.read(item), S.true))
        is_switch = opening != "{" and is_condition(items[0])
        return self.choose([*rows, (S.Zero, S.true)] if is_switch else rows)

    def listed(self, name: Token, brackets: Node) -> Expr:
        """A function that takes a list: min, max, clip, if, piecewise, and, or."""
        items, typed = _items(brackets), self.source.quote(*extent(name))
        if name in ("and", "or"):
            raise FormulaError(
                f"{typed} gives a condition. Use it in cases, as in IF({typed}(…), …)."
            )
        if name == "piecewise" and kind(items[0]) == "brackets" and not is_condition(items[0]):
            return self.paired(brackets)
        if name in ("if", "piecewise"):
            if len(items) < 2:
                raise FormulaError(f"{typed} takes a condition and values, as in IF(x<1, x, 2x-1).")
            return self.alternating(*items)
        if len(items) == 1 and _is_list(items[0]):  # max([a, b])
            items = _items(items[0])
        values = list(map(self.read, items))
        if name == "clip":
            if len(values) != 3:
                raise FormulaError(f"{typed} takes 3 arguments, as in {typed}(x, 0, 1).")
            return build(sp.Min, build(sp.Max, *values[:2]), values[2])
        if len(values) < 2:
            raise FormulaError(f"{typed} takes 2 or more arguments, as in {name}(x, 0).")
        return build(sp.Max if name == "max" else sp.Min, *values)

    def paired(self, brackets: Node) -> Expr:
        """SymPy's Piecewise((value, condition), …), and Mathematica's with {} and a default."""
        pairs, rest = _items(brackets), []
        if brackets.children[0] == "[" and _is_list(_items(pairs[0])[0]):
            default = self.read(pairs[1]) if len(pairs) > 1 else S.Zero
            pairs, rest = _items(pairs[0]), [(default, S.true)]
        rows = []
        for pair in pairs:
            if not _is_list(pair):
                reason = "Each case needs a value and then its condition."
                raise self.source.error(reason, extent(pair)[0])
            value, *tests = _items(pair)
            rows.append((self.read(value), all_of(*map(self.condition, tests))))
        return self.choose(rows + rest)
