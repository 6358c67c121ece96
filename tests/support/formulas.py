"""Evaluates a Formula's SymPy expressions in mpmath, apart from the library's own evaluators."""

import mpmath
import sympy as sp

_NAMES = {
    "Abs": "fabs",
    "ceiling": "ceil",
    "elliptic_k": "ellipk",
    "elliptic_e": "ellipe",
    "elliptic_f": "ellipf",
}


def evaluate(expr, values):
    """The value for {name: number}, with odd roots real. Complex where expr is undefined."""
    if expr.is_Symbol:
        return mpmath.mpf(values[expr.name])
    if expr.is_Rational:
        return mpmath.mpf(expr.p) / expr.q
    if expr.is_Atom:
        return mpmath.mpf(sp.N(expr, 50))
    parts = [evaluate(part, values) for part in expr.args]
    if expr.is_Add or expr.is_Mul:
        return mpmath.fsum(parts) if expr.is_Add else mpmath.fprod(parts)
    if expr.is_Pow:
        if expr.exp.is_Rational and expr.exp.q % 2 and not parts[0].imag:
            return (mpmath.sign(parts[0]) * mpmath.root(abs(parts[0]), expr.exp.q)) ** expr.exp.p
        return parts[0] ** parts[1]
    name = expr.func.__name__
    return getattr(mpmath, _NAMES.get(name, name))(*parts)
