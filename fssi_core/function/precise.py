"""Arithmetic with hundreds of digits, for the few points where floats cancel or give 0/0."""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath

from fssi_core.formula.symbolic.constants import MPMATH_NAMES
from fssi_core.function.floats import FLOATS, LOWEST_GAMMA, odd_fraction
from fssi_core.function.program import Program

LARGEST_ARGUMENT_BITS = 512  # mpmath would work for hours on the sine of 10^(10^9)
LIMIT_BITS = (100, 150)  # a limit is judged at distances 2^-100 and 2^-150
LIMIT_DRIFT = 0.1  # between them log x grows by half, and x^0.01 shrinks by 30%
SLOW_OPERATIONS = ("erf", "gamma", "loggamma", "polygamma", "elliptic")


def cost(program: Program, slow: int) -> int:
    """The time of one precise value, in multiplications. A special function counts as `slow`."""
    return sum(slow if step[0].startswith(SLOW_OPERATIONS) else 1 for step in program.steps)


def value(
    program: Program,
    letters: Mapping[str, float],
    variable: str,
    order: int,
    shift: float = 0.0,
    least_bits: int = 0,
) -> float:
    """The program's value, correctly rounded, with `shift` added exactly to the variable."""
    # At a distance 2^-k from a 0/0, each order of it, and each derivative, cancels about k bits.
    nearness = max(53, -math.frexp(shift or letters[variable])[1])
    bits = max((order + 8) * nearness, least_bits)
    context, arithmetic = _arithmetic(256 * math.ceil(bits / 256))
    numbers = {name: context.mpf(number) for name, number in letters.items()}
    numbers[variable] += shift
    result = program.run(arithmetic, numbers)
    return math.nan if result is None else float(result)


def limit(
    program: Program, letters: Mapping[str, float], variable: str, order: int, side: int
) -> float:
    """The value that the program approaches from one side: +1 from above, -1 from below."""
    near, nearer = (value(program, letters, variable, order, side * 2.0**-k) for k in LIMIT_BITS)
    if abs(nearer) > (1 + LIMIT_DRIFT) * abs(near):
        return math.copysign(math.inf, nearer)
    return 0.0 if abs(nearer) < (1 - LIMIT_DRIFT) * abs(near) else nearer


@lru_cache(maxsize=16)
def _arithmetic(bits: int) -> tuple[Any, dict[str, Callable[..., Any]]]:
    mp = mpmath.mp.clone()  # the user's own mpmath precision is left alone
    mp.prec = bits

    def real(function: Callable[..., Any]) -> Callable[..., Any]:
        def checked(*args: Any) -> Any:
            if any(mp.mag(arg) > LARGEST_ARGUMENT_BITS for arg in args):
                raise OverflowError
            result = function(*(arg if mp.mag(arg) > -8 * bits else 0 for arg in args))
            if not isinstance(result, mp.mpf) or not mp.isfinite(result):
                raise ValueError
            return result

        return checked

    def number(fraction: Fraction) -> Any:
        return mp.mpf(fraction.numerator) / fraction.denominator

    def power(base: Any, exponent: Fraction) -> Any:
        if base < 0 and exponent.denominator % 2 == 0:
            raise ValueError
        size = abs(base) ** number(exponent)
        return -size if base < 0 and exponent.numerator % 2 else size

    def parameter_power(base: Any, exponent: Any) -> Any:
        fraction = odd_fraction(float(exponent))
        if fraction is None or base >= 0:
            return mp.power(base, exponent)
        return (-1 if fraction.numerator % 2 else 1) * mp.power(-base, exponent)

    def wave(function: Callable[..., Any], u: Any) -> Any:
        """sin(π) must be exactly 0, or a 0/0 there would pass for a plain 0."""
        result = function(u)
        return mp.zero if mp.mag(result) < min(mp.mag(u), 64) + 8 - bits else result

    arithmetic: dict[str, Callable[..., Any]] = {
        "number": number,
        "pi": lambda: +mp.pi,
        "add": operator.add,
        "mul": operator.mul,
        "div": operator.truediv,
        "neg": operator.neg,
        "power": power,
        "sin": real(lambda u: wave(mp.sin, u)),
        "cos": real(lambda u: wave(mp.cos, u)),
        "tan": real(lambda u: wave(mp.sin, u) / wave(mp.cos, u)),
        "parameter_power": real(parameter_power),
        "sign": lambda u: u / abs(u),  # fails at a kink, so that a one-sided limit is taken
        "Min": min,
        "Max": max,
        "fixed_sign": lambda u, v: int(FLOATS["fixed_sign"](float(u), float(v))),
        "rounded": lambda u: mp.mpf(float(u)),
        "undefined": lambda: None,
        "select": lambda sign, *values: None if sign is None else values[int(sign) + 1],
        "polygamma": real(lambda u, order: mp.psi(order, u) if u > LOWEST_GAMMA else None),
    }
    for name in FLOATS.keys() - arithmetic.keys():
        arithmetic[name] = real(getattr(mp, MPMATH_NAMES.get(name, name)))
    return mp, {name: f if name == "select" else _or_none(f) for name, f in arithmetic.items()}


def _or_none(operation: Callable[..., Any]) -> Callable[..., Any]:
    """An undefined step gives None and does not raise: it may be in a case that is not chosen."""

    def guarded(*args: Any) -> Any:
        try:
            return None if any(arg is None for arg in args) else operation(*args)
        except (ArithmeticError, ValueError, mpmath.libmp.NoConvergence):
            return None

    return guarded
