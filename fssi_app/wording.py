"""Numbers as people read and type them."""

import math
from collections.abc import Iterable

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def scientific(value: float, digits: int = 2) -> str:
    """4.8e-4, 0.67 or 2.7: a few digits, with an exponent unless the value is near 1."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}".replace("inf", "∞")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -2 <= int(exponent) <= 2:
        return f"{float(f'{mantissa}e{exponent}'):.{max(digits - 1 - int(exponent), 0)}f}"
    return f"{mantissa}e{int(exponent)}"


def plain(value: float, digits: int = 4) -> str:
    """3.142, 10 or 1e-7: at most so many digits, without trailing zeros."""
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    if exponent and 0 < int(exponent) < 6:
        return f"{float(f'{mantissa}e{exponent}'):.0f}"
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def with_exponent(value: float, digits: int) -> str:
    """2e5 or 1.5e-4."""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def digits_apart(values: Iterable[float], least: int = 4) -> int:
    """How many digits it takes to tell these values apart."""
    distinct = set(values)
    enough = (d for d in range(least, 17) if len({plain(x, d) for x in distinct}) == len(distinct))
    return next(enough, 17)


def exact(value: float) -> str:
    """The shortest text that reads back as this very number."""
    mantissa, _, exponent = repr(float(value) + 0.0).partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa.removesuffix(".0")


def times(ratio: float) -> str:
    """5,600× or 2.0e17×."""
    if 100 <= ratio < 1e6:
        return f"{float(f'{ratio:.2g}'):,.0f}×"
    return f"{scientific(ratio)}×"


def power_of_ten(exponent: int) -> str:
    """10⁻⁴, in plain Unicode, which is much quicker to draw than mathtext."""
    return {0: "1", 1: "10"}.get(exponent) or "10" + str(exponent).translate(SUPERSCRIPTS)


def shorten(text: str, length: int = 40) -> str:
    """The text, cut with an ellipsis if it is long."""
    return text if len(text) <= length else text[: length - 1] + "…"
