"""Cases and their conditions, as SymPy's Piecewise.

SymPy's own constructors try to decide and merge conditions, which can take for ever, so these
nodes are made as they stand. "And" and "or" are held as ITE (if, then, else), which keeps their
order: in `x > 0 and ln x < 1` the logarithm is not looked at for a negative x.
"""

from typing import Any

import sympy as sp
from sympy import Basic, Expr, S
from sympy.core.relational import Relational
from sympy.functions.elementary.piecewise import ExprCondPair

Row = tuple[Expr, Basic]  # a value, and the condition under which it holds
UNDEFINED = S.NaN
_OPPOSITES = {"<": ">=", "<=": ">", "==": "!=", ">=": "<", ">": "<=", "!=": "=="}


def as_it_stands(head: type, *parts: Basic) -> Any:
    return Basic.__new__(head, *parts)


def is_part_of_cases(head: type) -> bool:
    return issubclass(head, sp.Piecewise | ExprCondPair | sp.ITE | Relational)


def compare(left: Expr, sign: str, right: Expr) -> Basic:
    return as_it_stands(Relational.ValidRelationOperator[sign], left, right)


def all_of(*conditions: Basic) -> Basic:
    """Joined by halves, as a chain of 500 conditions would be too deep for Python's recursion."""
    if len(conditions) == 1:
        return conditions[0]
    half = (len(conditions) + 1) // 2
    return _choose(all_of(*conditions[:half]), all_of(*conditions[half:]), S.false)


def any_of(*conditions: Basic) -> Basic:
    if len(conditions) == 1:
        return conditions[0]
    half = (len(conditions) + 1) // 2
    return _choose(any_of(*conditions[:half]), S.true, any_of(*conditions[half:]))


def opposite(condition: Basic) -> Basic:
    if condition.is_Relational:
        return compare(condition.lhs, _OPPOSITES[condition.rel_op], condition.rhs)
    if not condition.args:
        return ~condition
    test, then, otherwise = condition.args
    if otherwise is S.false:
        return any_of(opposite(test), opposite(then))
    if then is S.true:
        return all_of(opposite(test), opposite(otherwise))
    return _choose(test, opposite(then), opposite(otherwise))


def _choose(test: Basic, then: Basic, otherwise: Basic) -> Basic:
    if not test.args:
        return then if test else otherwise
    return as_it_stands(sp.ITE, test, then, otherwise)


def cases(*rows: Row) -> Expr:
    """The value of the first row whose condition holds. It is undefined where none does."""
    kept: list[Row] = []
    for value, condition in rows:
        if condition is S.true:
            kept += rows_of(value) if value.is_Piecewise else [(value, condition)]
            break
        if condition is not S.false:
            kept.append((value, condition))
    while kept and kept[-1][0] is UNDEFINED:
        kept.pop()
    if not kept:
        return UNDEFINED
    if kept[-1][1] is S.true and len({value for value, _ in kept}) == 1:
        return kept[0][0]
    return as_it_stands(sp.Piecewise, *(as_it_stands(ExprCondPair, *row) for row in kept))


def has_rows(expr: Basic) -> bool:
    return isinstance(expr, sp.Piecewise | sp.Min | sp.Max)


def rows_of(expr: Expr) -> list[Row]:
    """The rows of cases, or of a min or max written out as cases."""
    if expr.is_Piecewise:
        return [row.args for row in expr.args]
    sign, values = ">=" if expr.func is sp.Max else "<=", expr.args
    rows = [
        (value, all_of(*(compare(value, sign, other) for other in values[i + 1 :])))
        for i, value in enumerate(values[:-1])
    ]
    return [*rows, (values[-1], S.true)]
