"""Interval arithmetic on arrays, for a Program.

An interval is a pair (low, high) that holds every value the step can take. NaN means that the
step may be undefined or not smooth there. mpmath's intervals take one pair at a time and lack
most of these functions; a slider needs thousands of pairs in a millisecond.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial

import numpy as np

from fssi_core.function.floats import FLOATS, number, odd_fraction, power
from fssi_core.function.intervals.rounding import (
    Interval,
    hull,
    may_underflow,
    outward,
    unless,
    widened,
)
from fssi_core.function.intervals.special import SPECIAL
from fssi_core.values import EPS, Mask

__all__ = ["INTERVALS", "Interval"]

HYPERBOLIC_ULPS = 2  # C libraries build these from exp and log, and round twice
POWER_ULPS = {Fraction(3): 2, Fraction(4): 2, Fraction(1, 3): 4}  # repeated products, and cbrt


def holds_zero(u: Interval) -> Mask:
    return (u[0] <= 0) & (u[1] >= 0)


def holds_phase(u: Interval, phase: float, period: float) -> Mask:
    """Whether u holds phase + k period for some whole k."""
    low, high = (u[0] - phase) / period, (u[1] - phase) / period
    return np.ceil(low - 2 * EPS * abs(low)) <= high + 2 * EPS * abs(high)


@lru_cache(maxsize=1024)
def constant(value: Fraction) -> Interval:
    nearest = number(value)
    return (nearest, nearest) if float(nearest) == value else hull(nearest)


def monotonic(name: str, u: Interval, ulps: int = 1) -> Interval:
    return hull(FLOATS[name](u[0]), FLOATS[name](u[1]), ulps=ulps)


def corners(name: str, u: Interval, v: Interval) -> Interval:
    """For a function that is monotonic in each of its two arguments."""
    return hull(*[FLOATS[name](p, q) for p in u for q in v])


def product(name: str, u: Interval, v: Interval) -> Interval:
    """u·v or u/v. It can underflow to 0, but it keeps its sign, and an exact 0 stays 0."""
    result = corners(name, u, v)
    if not may_underflow(result):
        return result
    u_down, u_up, v_down, v_up = u[0] < 0, u[1] > 0, v[0] < 0, v[1] > 0
    return widened(
        result, negative=u_down & v_up | u_up & v_down, positive=u_up & v_up | u_down & v_down
    )


def magnitude(u: Interval) -> Interval:
    return np.maximum(np.maximum(u[0], -u[1]), 0), np.maximum(-u[0], u[1])


def fixed_power(u: Interval, exponent: Fraction) -> Interval:
    whole = exponent.denominator == 1
    low, high = magnitude(u) if exponent.numerator % 2 == 0 else u
    ends = power(low, exponent), power(high, exponent)
    ulps = POWER_ULPS.get(exponent, 1)
    if exponent not in POWER_ULPS and float(number(exponent)) != exponent:
        # The rounding of the exponent is magnified by the logarithm of the result.
        ulps = 1 + np.maximum(*np.abs(np.log(np.abs(ends)))).clip(0, 746) / 2
    result = hull(*ends, ulps=ulps)
    if may_underflow(result):
        result = widened(result, negative=low < 0, positive=high > 0)
    return result if whole and exponent >= 0 else unless(holds_zero(u), result)


def any_power(u: Interval, v: Interval) -> Interval:
    # Without the second test, NumPy's 1 ** nan = 1 would hide a 1^∞.
    return unless(~(u[0] > 0) | np.isnan(v[0]), widened(corners("Pow", u, v), negative=False))


def parameter_power(u: Interval, v: Interval) -> Interval:
    fraction = odd_fraction(float(v[0] + v[1]) / 2)  # the middle, as rounding has widened v
    return any_power(u, v) if fraction is None else fixed_power(u, fraction)


def wave(name: str, crest: float, u: Interval) -> Interval:
    """For sin and cos. `crest` is where the value is 1."""
    if u[0] is u[1]:  # single points, which is how the noise of a value is found
        return hull(FLOATS[name](u[0]))
    low, high = monotonic(name, u)
    return (
        np.where(holds_phase(u, crest + np.pi, 2 * np.pi), -1.0, low),
        np.where(holds_phase(u, crest, 2 * np.pi), 1.0, high),
    )


def stepped(name: str, u: Interval) -> Interval:
    """For sign and floor: NaN if u holds a step."""
    low, high = FLOATS[name](u[0]), FLOATS[name](u[1])
    return unless((low != high) | ((low == 0) & (name == "sign")), (low, high))


_ELEMENTARY = ("expm1", "log", "log1p", "asin", "acos", "atan")
_HYPERBOLIC = ("sinh", "tanh", "asinh", "acosh", "atanh")

INTERVALS: dict[str, Callable[..., Interval]] = {
    "number": constant,
    "pi": lambda: hull(FLOATS["pi"]()),
    "add": lambda u, v: outward(u[0] + v[0], u[1] + v[1]),
    "mul": partial(product, "mul"),
    "div": lambda u, v: unless(holds_zero(v), product("div", u, v)),
    "neg": lambda u: (-u[1], -u[0]),
    "power": fixed_power,
    "parameter_power": parameter_power,
    "Pow": any_power,
    "Abs": magnitude,
    "Min": lambda u, v: (np.minimum(u[0], v[0]), np.minimum(u[1], v[1])),
    "Max": lambda u, v: (np.maximum(u[0], v[0]), np.maximum(u[1], v[1])),
    # The sign is NaN in a cell that holds the seam, and elsewhere it is a single number.
    "select": lambda *intervals: tuple(map(FLOATS["select"], *intervals)),
    "fixed_sign": lambda u, v: (FLOATS["fixed_sign"](sum(u) / 2, sum(v) / 2),) * 2,
    "rounded": lambda u: u,
    "undefined": lambda: (FLOATS["undefined"](),) * 2,
    "sign": partial(stepped, "sign"),
    "floor": partial(stepped, "floor"),
    "exp": lambda u: widened(monotonic("exp", u), negative=False),
    "sin": partial(wave, "sin", np.pi / 2),
    "cos": partial(wave, "cos", 0.0),
    "tan": lambda u: unless(holds_phase(u, np.pi / 2, np.pi), monotonic("tan", u)),
    "cosh": lambda u: monotonic("cosh", magnitude(u), HYPERBOLIC_ULPS),
    **{name: partial(monotonic, name) for name in _ELEMENTARY},
    **{name: partial(monotonic, name, ulps=HYPERBOLIC_ULPS) for name in _HYPERBOLIC},
    **SPECIAL,
}
