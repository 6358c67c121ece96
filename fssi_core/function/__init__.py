"""The function to invert, however it was given, as something that can be called on arrays."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

from fssi_core.exceptions import FormulaError, FSSIError
from fssi_core.formula import Formula, as_number, parse
from fssi_core.formula.names import SPELLINGS, plain_name
from fssi_core.formula.naming import possible_names
from fssi_core.function import lambdified
from fssi_core.function.binding import of_one_argument
from fssi_core.function.floats import FLOATS
from fssi_core.function.opaque import OpaqueFunction
from fssi_core.function.protocol import Function
from fssi_core.function.symbolic import SymbolicFunction, program_for

__all__ = ["Function", "OpaqueFunction", "SymbolicFunction", "as_function"]


def as_function(
    f: Any, params: Mapping[str, Any] | None = None, fprime: Callable[..., Any] | None = None
) -> Function:
    """Make a Function of text, a SymPy expression, a Formula or a callable."""
    if not isinstance(params, Mapping | None):
        raise FSSIError(f'params must be a dict, such as {{"e": 0.8}}, not {params!r}.')
    params = {str(name): value for name, value in (params or {}).items()}
    typed = f if isinstance(f, str) else None
    if isinstance(f, str):
        f = parse(f, [name for name, value in params.items() if not _is_built_in(name, value)])
    elif isinstance(f, Formula) and not {*f.parameters} <= {*map(plain_name, params)}:
        f = f._read_again(params)
    elif isinstance(f, sp.FunctionClass) and 1 in f.nargs:
        f = Formula.from_sympy(f(sp.Symbol("x")))
    elif isinstance(f, sp.Basic):
        try:
            f = Formula.from_sympy(f, params)
        except FormulaError:
            if isinstance(f, sp.Expr) and f.has(sp.Piecewise) and fprime is None:
                return lambdified.from_piecewise(f, params)
            raise
    if isinstance(f, Formula):
        if fprime is not None:
            raise FSSIError("A formula's derivative is worked out for you. Leave fprime out.")
        return _from_formula(f, params, typed or f.text)
    if not callable(f):
        raise FSSIError(f'f must be a formula such as "x e^x" or a Python function, not {f!r}.')
    if fprime is not None and not callable(fprime):
        raise FSSIError(f"fprime must be a Python function, as f is, not {fprime!r}.")
    given = [of_one_argument(g, params) for g in (f, fprime) if g is not None]
    return OpaqueFunction(tuple(given), getattr(f, "__name__", "a Python function"))


def _is_built_in(name: str, value: Any) -> bool:
    """Whether this is pi or a function with its usual meaning, as params=locals() may hold."""
    if name.lower() in SPELLINGS:
        return callable(value)
    return name == "pi" and isinstance(value, float) and value == math.pi


def _from_formula(formula: Formula, params: dict[str, Any], typed: str) -> Function:
    params = params | {plain_name(name): value for name, value in params.items()}
    if missing := [name for name in formula.parameters if name not in params]:
        example = ", ".join(f'"{name}": 0.8' for name in missing)
        euler = " For Euler's number 2.718…, write exp(1)." if "e" in missing else ""
        words = possible_names(typed, frozenset(params))
        split = "".join(
            f" {word} is read as a product of letters, unless it is in params or in a heading "
            f"such as f({word}) =."
            for word in words
            if {*word} & {*missing}
        )
        raise FormulaError(
            f"The formula needs a value for {', '.join(missing)}. "
            f"Give it like this: params={{{example}}}.{euler}{split}"
        )
    values = {name: as_number(params[name], f"The parameter {name}") for name in formula.parameters}
    for name, value in values.items():
        if math.isinf(value):
            raise FSSIError(f"The parameter {name} is infinite. Give it a finite value.")
    if {step[0] for step in program_for(formula, 0).steps} <= {"letter", *FLOATS}:
        return SymbolicFunction(formula, tuple(values.items()))
    return lambdified.from_formula(formula, values)
