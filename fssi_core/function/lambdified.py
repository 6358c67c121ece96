"""SymPy expressions that typed text cannot hold. They are only sampled, as a callable is."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import sympy as sp

from fssi_core.exceptions import FormulaError
from fssi_core.formula import Formula, as_number
from fssi_core.function.opaque import OpaqueFunction


def from_formula(formula: Formula, values: dict[str, float]) -> OpaqueFunction:
    """For an expression with a function such as besselj."""
    x = sp.Dummy(real=True)
    numbers = {formula.symbols[name]: sp.Float(value) for name, value in values.items()}
    callables = []
    for order in range(5):
        expr = formula.derivative(order).xreplace({formula.variable: x, **numbers})
        if expr.has(sp.Derivative, sp.Subs, sp.DiracDelta):
            break
        callables.append(_callable(x, expr))
    return OpaqueFunction(tuple(callables), formula.text)


def from_piecewise(expr: sp.Expr, params: dict[str, Any]) -> OpaqueFunction:
    """For cases that no Formula can hold: `integrate` leaves some complex or unevaluated."""
    given = {s: as_number(params[s.name], s.name) for s in expr.free_symbols if s.name in params}
    letters = sorted(expr.free_symbols - given.keys(), key=str)
    if len(letters) != 1:
        raise FormulaError(
            f"One letter must be left as the variable, not {len(letters)}: {letters}. "
            "Give the others, and only those, a value in params."
        )
    x = sp.Dummy(real=True)
    return OpaqueFunction((_callable(x, expr.subs({**given, letters[0]: x})),), str(expr))


def _callable(x: sp.Symbol, expr: sp.Expr) -> Callable[..., Any]:
    """In SciPy if it has all the functions, else in mpmath, which is far slower."""
    try:
        function = sp.lambdify(x, expr, ["scipy", "numpy"])
    except NotImplementedError:
        raise FormulaError("SymPy cannot evaluate this. Give invert() a Python function.") from None
    with suppress(ArithmeticError, TypeError, ValueError), np.errstate(all="ignore"):
        try:
            function(np.ones(1))
        except NameError:
            return sp.lambdify(x, expr, "mpmath")
    return function
