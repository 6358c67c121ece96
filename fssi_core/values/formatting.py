"""Rounding numbers, and writing them as people do."""

import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context


def rounded(x: float, digits: int, direction: int = 0) -> float:
    """x to this many significant digits: up for direction +1, down for -1, else to nearest."""
    rounding = {1: ROUND_CEILING, -1: ROUND_FLOOR, 0: ROUND_HALF_EVEN}[direction]
    return float(Context(prec=digits, rounding=rounding).create_decimal(repr(float(x))))


def roundest(low: float, high: float) -> float:
    """The number from low to high that has the fewest digits."""
    if low <= 0 <= high:
        return 0.0
    candidates = (rounded(low / 2 + high / 2, digits) for digits in range(1, 18))
    return next((x for x in candidates if low <= x <= high), float(low))


def show(
    x: float, digits: int = 4, *, fixed: range = range(-3, 6), zeros: bool = False, group: str = ""
) -> str:
    """x to this many significant digits, as people write it: 1.571, 1000, 4.8e-4.

    A power of ten in `fixed` is written out, and any other as an exponent. `zeros` keeps trailing
    zeros, as in 5.0e-4. With `group=","`, thousands are set apart.
    """
    if x == 0 or not math.isfinite(x):
        return f"{float(x) + 0.0:g}"
    context = Context(prec=digits, rounding=ROUND_HALF_EVEN)
    number = context.create_decimal(repr(float(x)))
    exponent = "" if number.adjusted() in fixed else f"e{number.adjusted()}"
    number = context.normalize(context.scaleb(number, -number.adjusted()) if exponent else number)
    places = f".{max(digits - 1 - number.adjusted(), 0)}" if zeros else ""
    return f"{number:{group}{places}f}{exponent}"


def show_in_full(x: float, digits: int) -> str:
    """As `show`, but with no exponent if the digits reach the units, as a Julian date's do."""
    return show(x, digits, fixed=range(-3, max(6, digits)))


def digits_apart(values: Iterable[float], tries: Sequence[int] = range(4, 18)) -> int:
    """The first of these numbers of digits that tells the values apart, or else the last."""
    distinct = set(values)
    enough = (d for d in tries if len({rounded(x, d) for x in distinct}) == len(distinct))
    return next(enough, tries[-1])


def listed(words: Sequence[str], conjunction: str = "and") -> str:
    """a, b and c."""
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
