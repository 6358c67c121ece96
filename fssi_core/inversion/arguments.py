"""The checks on invert()'s arguments, each with its error in plain words."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fssi_core.exceptions import DomainError, FSSIError
from fssi_core.fit.tolerance import Tolerance, given_tolerance
from fssi_core.formula import as_number
from fssi_core.values import EPS, Array
from fssi_core.values.checks import finite_column
from fssi_core.values.formatting import show

MAX_INTERVALS = 1_000_000
FEWEST_SAMPLES = 9  # a step is found by comparing it with three others on each side
FEWEST_FLOATS = 1024  # in the domain; the survey alone cuts it into 256 cells
NARROWEST_DOMAIN = 1e-290  # below it, the width of an interval can underflow


def checked_ends(pair: Any, what: str) -> tuple[float, float]:
    """The two ends of the domain or the image, as floats in ascending order."""
    try:
        first, second = [] if isinstance(pair, str | set | dict) else pair
    except (TypeError, ValueError):
        raise DomainError(
            f'The {what} must be two ends, such as (0, "pi"), not {pair!r}.'
        ) from None
    low, high = (as_number(end, f"An end of the {what}", DomainError) for end in (first, second))
    _check_order(low, high, what)
    return low, high


def _check_order(low: float, high: float, what: str) -> None:
    if not low < high:
        raise DomainError(
            f"The {what} from {show(low, 15)} to {show(high, 15)} is empty. "
            "Its first end must be below its second."
        )


def check_domain(a: float, b: float) -> None:
    _check_order(a, b, "domain")
    if not math.isfinite(b - a):
        raise DomainError(
            "A grid cannot cover an infinite domain. Choose finite ends, or say which y you need, "
            "as in image=(-5, 5)."
        )
    if b - a < max(FEWEST_FLOATS * EPS * max(abs(a), abs(b)), NARROWEST_DOMAIN):
        raise DomainError(
            f"The domain from {a!r} to {b!r} holds too few floats to fit a spline. Widen it."
        )


def checked_n(n: Any, most: int) -> int:
    return _whole(n, 1, most, "n is the number of intervals")


def checked_samples(samples: Any) -> int:
    what = "samples is the number of points at which f is checked"
    return _whole(samples, FEWEST_SAMPLES, MAX_INTERVALS + 1, what)


def _whole(n: Any, least: int, most: int, what: str) -> int:
    number = not isinstance(n, bool) and isinstance(n, int | float | np.integer | np.floating)
    if not (number and least <= n <= most and n == int(n)):
        raise FSSIError(f"{what}: a whole number from {least} to {most:,}, not {n!r:.40}.")
    return int(n)


def checked_tolerance(a: float, b: float, tol: Any, rtol: Any) -> Tolerance:
    """Either may be left out or 0, but not both."""
    absolute = 0.0 if tol is None else as_number(tol, "tol")
    relative = 0.0 if rtol is None else as_number(rtol, "rtol")
    if not 0 <= relative < 1 or (tol is None and not relative):
        raise FSSIError(
            f"rtol is the error allowed as a share of |x|: a number between 0 and 1, such as "
            f"1e-9, not {relative}."
        )
    if not 0 <= absolute < math.inf or not (absolute or relative):
        raise FSSIError(
            f"tol is the error allowed in x: a positive number such as 1e-9, not {absolute}."
        )
    return given_tolerance(a, b, absolute, relative)


def checked_grid(grid: ArrayLike, domain: Any, image: Any) -> Array:
    if image is not None:
        raise FSSIError("A grid already fixes which y are covered. Leave out image, or grid.")
    x = finite_column(grid, "grid")
    if not 2 <= x.size <= MAX_INTERVALS + 1:
        raise FSSIError(f"A grid needs 2 to {MAX_INTERVALS + 1:,} points, not {x.size:,}.")
    wrong = np.flatnonzero(np.diff(x) * np.sign(x[-1] - x[0]) <= 0)
    if wrong.size:
        i = wrong[0]
        raise FSSIError(
            f"The grid is out of order: grid[{i}] is {x[i]} and grid[{i + 1}] is {x[i + 1]}. "
            "Sort it and remove repeats, with np.unique(grid)."
        )
    x.sort()
    a, b = (x[0], x[-1]) if domain is None else checked_ends(domain, "domain")
    if not np.allclose((a, b), x[[0, -1]], rtol=8 * EPS, atol=8 * EPS * (x[-1] - x[0])):
        raise DomainError(
            f"The grid runs from {x[0]} to {x[-1]}, but the domain from {a} to {b}. "
            "Make their ends the same, or leave the domain out."
        )
    return x
