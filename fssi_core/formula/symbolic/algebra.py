"""Sums, products and powers that collect like terms and do nothing else.

SymPy's own constructors simplify as they build. They reason in the complex plane, where the cube
root of -8 is not -2, and can take for ever over a short formula. These build the same SymPy nodes,
unevaluated and in the order typed, at a cost that grows only with their size.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cmp_to_key
from itertools import chain

import sympy as sp
from sympy import Expr, Rational, S

from fssi_core.formula.symbolic import cases

MAX_EXACT_BITS = 2000  # a longer power, such as 1.0001^10000, stays a power


def add(*terms: Expr) -> Expr:
    """The sum, with like terms collected."""
    collected: dict[frozenset[Expr], tuple[Rational, Sequence[Expr]]] = {}
    for term in chain.from_iterable(map(sp.Add.make_args, terms)):
        number, factors = split(term)
        key = frozenset(factors)
        if key in collected:
            number, factors = number + collected[key][0], collected[key][1]
        collected[key] = number, factors
    kept = [_join(number, factors) for number, factors in collected.values() if number != 0]
    return sp.Add(*kept, evaluate=False)


def multiply(*factors: Expr) -> Expr:
    """The product, with powers of the same base collected."""
    number = S.One
    by_base: dict[Expr, list[Expr]] = {}
    for factor in chain.from_iterable(map(sp.Mul.make_args, factors)):
        if factor.is_Rational:
            number *= factor
        else:
            by_base.setdefault(base_and_exponent(factor)[0], []).append(factor)
    if all(len(same) == 1 for same in by_base.values()):
        return _join(number, [same[0] for same in by_base.values()])
    merged = [
        power(base, add(*(base_and_exponent(f)[1] for f in same))) if len(same) > 1 else same[0]
        for base, same in by_base.items()
    ]
    return multiply(number, *merged)  # merging can give a number or a product


def power(base: Expr, exponent: Expr) -> Expr:
    """The power. An exponent with an odd denominator means the real root."""
    if exponent == 0 or base == 1:
        return S.One
    if exponent == 1:
        return base
    if base.is_Rational and exponent.is_Rational:
        return _power_of_number(base, exponent)
    if base.is_Pow and exponent.is_Integer:  # not for fractions: (x^2)^(1/2) is not x
        return power(base.base, multiply(base.exp, exponent))
    if base.is_Mul and exponent == -1:
        return multiply(*(power(factor, exponent) for factor in base.args))
    return sp.Pow(base, exponent, evaluate=False)


def _power_of_number(base: Rational, exponent: Rational) -> Expr:
    if base == 0:
        if exponent.p < 0:
            raise ZeroDivisionError
        return base
    if base.p < 0 and exponent.q % 2:
        return multiply(sp.Integer(-1 if exponent.p % 2 else 1), power(-base, exponent))
    bits = max(base.p.bit_length(), base.q.bit_length())
    if base.p > 0 and exponent.q <= bits and bits * (abs(exponent.p) - 1) <= MAX_EXACT_BITS:
        (p, p_exact), (q, q_exact) = (sp.integer_nthroot(n, exponent.q) for n in (base.p, base.q))
        if p_exact and q_exact:
            return Rational(p, q) ** exponent.p
    return sp.Pow(base, exponent, evaluate=False)


def negate(expr: Expr) -> Expr:
    return multiply(S.NegativeOne, expr)


def divide(top: Expr, bottom: Expr) -> Expr:
    return multiply(top, power(bottom, S.NegativeOne))


def build(head: type, *arguments: Expr) -> Expr:
    """A sum, a product, a power or a function call, by its SymPy class."""
    if head is sp.Pow:
        return power(*arguments)
    if head in (sp.Add, sp.Mul):
        return add(*arguments) if head is sp.Add else multiply(*arguments)
    if head is sp.Piecewise:
        return cases.cases(*(row.args for row in arguments))
    if head in (sp.And, sp.Or):
        return cases.all_of(*arguments) if head is sp.And else cases.any_of(*arguments)
    if head is sp.Not:
        return cases.opposite(*arguments)
    if cases.is_part_of_cases(head):
        return cases.as_it_stands(head, *arguments)
    return head(*arguments, evaluate=False)


def rebuild(expr: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """A SymPy expression built anew by the rules above, with some parts replaced."""
    if expr in replacements:
        return replacements[expr]
    if not expr.args:
        return expr
    return build(expr.func, *(rebuild(part, replacements) for part in expr.args))


def in_sympy_order(expr: Expr, done: dict[Expr, Expr]) -> Expr:
    """The expression with terms and factors ordered as SymPy would, so that == works on it."""
    if expr.args and expr not in done:
        parts = [in_sympy_order(part, done) for part in expr.args]
        if expr.is_Add or expr.is_Mul:
            parts.sort(key=cmp_to_key(sp.Basic.compare))
            parts.sort(key=lambda part: not part.is_Rational)
        if expr.is_Pow and expr.base.func is sp.exp:
            done[expr] = in_sympy_order(build(sp.exp, multiply(expr.exp, expr.base.exp)), done)
        elif cases.is_part_of_cases(expr.func):
            done[expr] = cases.as_it_stands(expr.func, *parts)
        else:
            done[expr] = expr.func(*parts, evaluate=False)
    return done.get(expr, expr)


def split(term: Expr) -> tuple[Rational, Sequence[Expr]]:
    """A term's numerical coefficient, and its other factors."""
    factors = sp.Mul.make_args(term)
    return (factors[0], factors[1:]) if factors[0].is_Rational else (S.One, factors)


def base_and_exponent(factor: Expr) -> tuple[Expr, Expr]:
    return (factor.base, factor.exp) if factor.is_Pow else (factor, S.One)


def _join(number: Rational, factors: Sequence[Expr]) -> Expr:
    if number == 0:
        return number
    return sp.Mul(*([] if number == 1 else [number]), *factors, evaluate=False)


def parts_of(expr: Expr) -> Iterator[Expr]:
    """Every distinct part of an expression, once each."""
    seen, waiting = {expr}, [expr]
    while waiting:
        part = waiting.pop()
        yield part
        waiting.extend(new for new in dict.fromkeys(part.args) if new not in seen)
        seen.update(part.args)


def letters_of(expr: Expr) -> set[str]:
    return {part.name for part in parts_of(expr) if part.is_Symbol}


def size(expr: Expr, known: dict[Expr, int]) -> int:
    """The number of symbols, numbers and operations in the expression, written out in full."""
    if expr not in known:
        known[expr] = 1 + sum(size(part, known) for part in expr.args)
    return known[expr]
