"""The first four derivatives, as compact sums of terms, within a fixed amount of work."""

import math
import sys
from collections.abc import Iterator
from functools import cache, lru_cache

import sympy as sp
from sympy import Expr, S, Symbol

from fssi_core.exceptions import FormulaError
from fssi_core.formula.limits import MAX_DERIVATIVE_SIZE, MAX_DERIVATIVE_WORK, MAX_DIGITS
from fssi_core.formula.symbolic.algebra import (
    add,
    build,
    multiply,
    parts_of,
    power,
    rebuild,
    size,
)
from fssi_core.formula.symbolic.cases import UNDEFINED, cases, has_rows, rows_of
from fssi_core.formula.symbolic.tidying import tidy

# Where SymPy's rule is complex, holds a delta function, or cancels (1 - tanh² is 0 beyond 19).
_RULES = {
    sp.tan: lambda u: sp.sec(u) ** 2,
    sp.cot: lambda u: -(sp.csc(u) ** 2),
    sp.tanh: lambda u: sp.sech(u) ** 2,
    sp.coth: lambda u: -(sp.csch(u) ** 2),
    sp.Abs: sp.sign,
    **dict.fromkeys((sp.sign, sp.floor, sp.ceiling, sp.Heaviside), lambda *_: S.Zero),
}
_STEEP_AT_AN_END = (sp.asin, sp.acos, sp.acosh)
_LONG_PRODUCT = 6  # factors; with more, the product rule alone makes too many terms
_TOO_LONG = 10 ** (4 * MAX_DIGITS)  # the fourth derivative of e^(kx) holds k⁴
_LARGEST = int(sys.float_info.max)
_TOO_BIG = (
    "The derivatives of this formula are too large to work with. "
    "Use fewer factors, or fewer functions inside one another."
)


def derive(expr: Expr, variable: Symbol) -> tuple[Expr, ...]:
    """The expression and its first four derivatives."""
    differentiate = _Differentiator(variable)
    for part in parts_of(expr):
        if cases_outside(part, variable) is not part:
            differentiate(part)  # so that its cases count as work even inside a condition
    found = [expr]
    long_product = any(map(_is_long_product, sp.Add.make_args(expr)))
    for k in range(1, 5):
        derivative = differentiate.order(k, expr) if long_product else differentiate(found[-1])
        # Multiplying out can cost accuracy, so the tidy form is kept only if it adds no sum.
        tidied = tidy(derivative)
        adds_sum = {part for part in parts_of(tidied) if part.is_Add} - {*parts_of(found[-1])}
        found.append(derivative if adds_sum else tidied)
        if size(found[-1], {}) > MAX_DERIVATIVE_SIZE:
            raise FormulaError(_TOO_BIG)
        if any(p.is_Rational and abs(p.p) > _LARGEST * p.q for p in parts_of(found[-1])):
            raise FormulaError("A number in the derivatives is too large. Try other units.")
    return tuple(found)


def _is_long_product(expr: Expr) -> bool:
    return bool(expr.is_Mul) and sum(bool(factor.args) for factor in expr.args) > _LONG_PRODUCT


class _Differentiator:
    """Differentiates each distinct part once, and counts its work."""

    def __init__(self, variable: Symbol) -> None:
        self.known: dict[Expr, Expr] = {variable: S.One, UNDEFINED: UNDEFINED}
        self.variable = variable
        self.sizes: dict[Expr, int] = {}
        self.work = 0
        self.order = cache(self._order)

    def __call__(self, expr: Expr) -> Expr:
        if expr not in self.known:
            chosen = cases_outside(expr, self.variable)
            if chosen is not expr:  # the root of a sum of n cases has 2ⁿ rows
                self.spend(size(chosen, self.sizes) // 2)
            self.known[expr] = (
                self.by_rows(chosen) if has_rows(chosen) else add(*self.terms(chosen))
            )
        return self.known[expr]

    def by_rows(self, expr: Expr) -> Expr:
        """The derivative of each case, under the same condition."""
        self.spend(len(expr.args) ** 2 + size(expr, self.sizes) // 8)
        if self.variable not in parts_of(expr):
            return S.Zero
        return cases(*((self(value), condition) for value, condition in rows_of(expr)))

    def _order(self, k: int, expr: Expr) -> Expr:
        """The k-th derivative. A long product is halved, and Leibniz's rule joins the halves."""
        if k == 0:
            return expr
        if expr.is_Add:
            return add(*(self.order(k, term) for term in expr.args))
        if not _is_long_product(expr):
            return self(self.order(k - 1, expr))
        half = len(expr.args) // 2
        u, v = multiply(*expr.args[:half]), multiply(*expr.args[half:])
        rule = [(S(math.comb(k, i)), self.order(i, u), self.order(k - i, v)) for i in range(k + 1)]
        return add(*(self.product(*factors) for factors in rule))

    def terms(self, expr: Expr) -> Iterator[Expr]:
        """The terms of the derivative: the sum, product and chain rules."""
        if expr.is_Add:
            yield from map(self, expr.args)
        elif expr.is_Mul:
            for i, factor in enumerate(expr.args):
                for term in sp.Add.make_args(self(factor)):
                    if term != 0:
                        yield self.product(*expr.args[:i], term, *expr.args[i + 1 :])
        else:
            for i, inner in enumerate(map(self, expr.args)):
                if inner != 0:
                    yield self.product(inner, _outer_derivative(expr, i))

    def product(self, *factors: Expr) -> Expr:
        result = multiply(*factors)
        number = sp.Mul.make_args(result)[0]
        self.spend(3 + sum(len(sp.Mul.make_args(factor)) for factor in factors))
        if number.is_Rational:  # long fractions are work too
            self.spend((number.p.bit_length() + number.q.bit_length()) // 50)
            if max(abs(number.p), number.q) >= _TOO_LONG:
                raise FormulaError(_TOO_BIG)
        return result

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > MAX_DERIVATIVE_WORK:
            raise FormulaError(_TOO_BIG)


def cases_outside(expr: Expr, variable: Symbol) -> Expr:
    """A root or a function of cases with a constant row, as cases of roots or functions.

    For x < 0, the chain rule would make the slope of √max(x, 0) the product of ∞ and 0.
    """
    is_root = expr.is_Pow and not expr.exp.is_Integer
    if not is_root and expr.func not in _STEEP_AT_AN_END:
        return expr
    for part in parts_of(expr.args[0]):
        rows = rows_of(part) if has_rows(part) and variable in parts_of(part) else []
        if any(variable not in parts_of(value) for value, _ in rows):
            return cases(*((_replaced(expr, part, value), condition) for value, condition in rows))
    return expr


def _replaced(expr: Expr, part: Expr, value: Expr) -> Expr:
    try:
        return UNDEFINED if value is UNDEFINED else rebuild(expr, {part: value})
    except ZeroDivisionError:
        return UNDEFINED


def _outer_derivative(expr: Expr, i: int) -> Expr:
    """The derivative of a power or a function with respect to its argument number i."""
    if not expr.is_Pow:
        slots, rule = _rule(expr.func, len(expr.args), i)
        return rebuild(rule, dict(zip(slots, expr.args, strict=True)))
    base, exponent = expr.args
    if i == 0:
        return multiply(exponent, power(base, add(exponent, S.NegativeOne)))
    return multiply(expr, build(sp.log, base))


@lru_cache(maxsize=256)
def _rule(function: type, count: int, i: int) -> tuple[tuple[Symbol, ...], Expr]:
    """SymPy's derivative of a function of plain symbols, which is always quick to find."""
    slots = sp.symbols(f"u:{count}", cls=sp.Dummy, real=True)
    if function in _RULES:
        return slots, _RULES[function](*slots)
    rule = function(*slots).diff(slots[i])
    if rule.has(sp.Derivative, sp.Subs, sp.DiracDelta, sp.Piecewise, sp.I, sp.re, sp.im):
        raise FormulaError(
            f"SymPy has no usable derivative of {function.__name__}. "
            "Give invert() a Python function instead."
        )
    return slots, rule
