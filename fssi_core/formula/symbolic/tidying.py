"""Shortens a small derivative as one would by hand: 1/(1+x) - x/(1+x)² becomes 1/(1+x)²."""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from math import gcd, lcm

import sympy as sp
from sympy import Expr, Rational, S

from fssi_core.formula.symbolic.algebra import add, base_and_exponent, multiply, power, size, split
from fssi_core.formula.symbolic.cases import cases, rows_of

_MAX_SIZE = 400
_MAX_PRODUCTS = 40  # in one step of multiplying out; beyond it the result is seldom shorter
_MAX_WORK = 4000  # factors multiplied in all; a sum of 50 square roots would need 200,000


class _TooMuchWork(Exception):
    """The shortest form found so far is kept."""


def tidy(expr: Expr) -> Expr:
    """The shortest of: the sum, the sum with its common factor out, and that multiplied out."""
    return _Tidier().shortest(expr)


class _Tidier:
    """Counts its work. The rows of cases share one count."""

    def __init__(self) -> None:
        self.work = 0

    def shortest(self, expr: Expr) -> Expr:
        if expr.is_Piecewise:
            return cases(*((self.shortest(value), test) for value, test in rows_of(expr)))
        if not expr.is_Add or self.work > _MAX_WORK or size(expr, {}) > _MAX_SIZE:
            return expr
        forms = [expr]
        with suppress(_TooMuchWork):
            common, rest = self.factor_out(expr.args)
            forms.append(multiply(common, rest))
            expanded = self.expand(self.expand(rest))  # twice, for brackets within brackets
            forms.append(multiply(common, *self.factor_out(sp.Add.make_args(expanded), sort=True)))
        return min(forms, key=lambda form: size(form, {}))

    def factor_out(self, terms: Sequence[Expr], sort: bool = False) -> tuple[Expr, Expr]:
        """The common factor, and the sum that is left. `sort` puts the highest degree first."""
        common = _common_factor(terms)
        reciprocal = power(common, S.NegativeOne)
        terms = sorted(terms, key=_degree, reverse=True) if sort else terms
        return common, add(*(self.product(term, reciprocal) for term in terms))

    def expand(self, expr: Expr) -> Expr:
        """The expression with its outer brackets multiplied out."""
        terms = []
        for term in sp.Add.make_args(expr):
            factors = []
            for factor in sp.Mul.make_args(term):
                base, exponent = base_and_exponent(factor)
                repeated = (base.is_Add or base.is_Mul) and exponent in range(1, 5)
                factors += [base] * int(exponent) if repeated else [factor]
            terms.append(reduce(self.each_by_each, factors))
        return add(*terms)

    def each_by_each(self, left: Expr, right: Expr) -> Expr:
        lefts, rights = sp.Add.make_args(left), sp.Add.make_args(right)
        if len(lefts) * len(rights) > _MAX_PRODUCTS:
            raise _TooMuchWork
        return add(*(self.product(a, b) for a in lefts for b in rights))

    def product(self, left: Expr, right: Expr) -> Expr:
        self.work += len(sp.Mul.make_args(left)) + len(sp.Mul.make_args(right))
        if self.work > _MAX_WORK:
            raise _TooMuchWork
        return multiply(left, right)


def _common_factor(terms: Sequence[Expr]) -> Expr:
    """The lowest power of each base, and a number if that leaves small whole numbers."""
    numbers, rows = zip(*map(split, terms), strict=True)
    powers = [dict(map(base_and_exponent, row)) for row in rows]
    factors = []
    for base in dict.fromkeys(base for row in powers for base in row):
        exponents = [row.get(base, S.Zero) for row in powers]
        if all(exponent.is_Rational for exponent in exponents):
            factors.append(power(base, min(exponents)))
        elif len(set(exponents)) == 1:
            factors.append(power(base, exponents[0]))
    number = Rational(gcd(*(n.p for n in numbers)) or 1, lcm(*(n.q for n in numbers)))
    if not factors or number.q > 4096 or number.q % 5 == 0:  # decimals stay as they were typed
        number = S.One
    return multiply(-number if all(n.p < 0 for n in numbers) else number, *factors)


def _degree(term: Expr) -> Expr:
    exponents = (base_and_exponent(factor)[1] for factor in split(term)[1])
    return sum((exponent for exponent in exponents if exponent.is_Rational), S.Zero)
