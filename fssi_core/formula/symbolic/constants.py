"""The values of a formula's constant parts, to refuse those that no computer number can hold."""

import sys
from functools import lru_cache
from typing import Any

import mpmath
import sympy as sp
from sympy import Expr

from fssi_core.exceptions import FormulaError
from fssi_core.formula.limits import MAX_DIGITS

_mp = mpmath.MPContext()  # our own, so that the user's mpmath precision is left alone
_mp.dps = 40
MPMATH_NAMES = {
    "Abs": "fabs",
    "Pow": "power",
    "ceiling": "ceil",
    "elliptic_k": "ellipk",
    "elliptic_e": "ellipe",
    "elliptic_e_incomplete": "ellipe",
    "elliptic_f": "ellipf",
}
_TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
_TOO_LONG = 10**MAX_DIGITS
TOO_LARGE = "This number is too large: the limit is about 1.8e308. Try other units."
TOO_SMALL = "This number is too small to tell from 0: the limit is about 5e-324. Try other units."
TOO_MANY_DIGITS = f"This works out to a fraction of over {MAX_DIGITS} digits. Use fewer digits."
NOT_REAL = "This has no real value. Check its signs and numbers."
DIVISION_BY_ZERO = "This is a division by zero. Check the divisor."


def checked(expr: Expr) -> Expr:
    """The expression, if each of its constant parts is a real number of a workable size."""
    if expr.func in _TRIGONOMETRIC:  # in floating point, tan(pi/2) would pass for a number
        turns, rest = expr.args[0].as_coeff_Mul()
        if rest is sp.pi and turns.q <= 2:
            expr = expr.func(turns % 2 * sp.pi)
    value(expr)
    return expr


@lru_cache(maxsize=2048)
def value(expr: Expr) -> Any:
    """An mpmath number, or None if the expression holds a letter."""
    parts = [value(part) for part in expr.args]  # from the inside out, so none is huge
    if expr.is_Symbol or not isinstance(expr, Expr) or any(part is None for part in parts):
        return None
    try:
        number = _evaluate(expr, parts)
    except ZeroDivisionError:
        raise FormulaError(DIVISION_BY_ZERO) from None
    except ValueError as error:  # mpmath's word for a pole
        raise (error if isinstance(error, FormulaError) else FormulaError(NOT_REAL)) from None
    if _mp.im(number) != 0 or not _mp.isfinite(number):
        raise FormulaError(NOT_REAL)
    if abs(number) > sys.float_info.max:
        raise FormulaError(TOO_LARGE)
    if 0 < abs(number) < 4e-324:
        raise FormulaError(TOO_SMALL)
    return _mp.re(number)


def _evaluate(expr: Expr, parts: list[Any]) -> Any:
    if expr.is_Rational:
        if max(abs(expr.p), expr.q) >= _TOO_LONG:
            raise FormulaError(TOO_MANY_DIGITS)
        return _mp.mpf(expr.p) / expr.q
    if expr is sp.pi:
        return +_mp.pi
    if expr.is_Add or expr.is_Mul:
        return _mp.fsum(parts) if expr.is_Add else _mp.fprod(parts)
    if expr.is_Pow:
        base, exponent = parts
        if base < 0 and expr.exp.is_Rational and expr.exp.q % 2:
            return (-1) ** (expr.exp.p % 2) * (-base) ** exponent
        return base**exponent
    if expr.func in (sp.Min, sp.Max):
        return min(parts) if expr.func is sp.Min else max(parts)
    if not parts:
        return _mp.nan
    if expr.func is sp.erfc and parts[0] > 100:  # mpmath itself overflows further out
        raise FormulaError(TOO_SMALL)
    if expr.func in (sp.elliptic_e, sp.elliptic_f) and len(parts) == 2 and abs(parts[0]) > 1e20:
        raise FormulaError("This angle is too large: the limit is 1e20.")  # mpmath gets slow
    name = expr.func.__name__
    return getattr(_mp, MPMATH_NAMES.get(name, name))(*parts)
