"""Widening an interval by the rounding error of the step that made it."""

from functools import reduce
from typing import Any

import numpy as np

from fssi_core.values import EPS, LEAST_NORMAL, SMALLEST, Array, Mask

Interval = tuple[Any, Any]
LARGEST = np.finfo(float).max


def outward(low: Array | float, high: Array | float, ulps: Array | float = 1) -> Interval:
    """Move both ends outwards by this many rounding errors."""
    down, up = 1 - ulps * EPS, 1 + ulps * EPS
    low, high = np.minimum(low, LARGEST), np.maximum(high, -LARGEST)  # inf only means "too large"
    return np.minimum(low * down, low * up), np.maximum(high * down, high * up)


def hull(*values: Array | float, ulps: Array | float = 1) -> Interval:
    """The interval that holds all these values and their rounding errors."""
    return outward(reduce(np.minimum, values), reduce(np.maximum, values), ulps)


def may_underflow(u: Interval) -> bool:
    """A quick test that spares most steps the work of `widened`."""
    return bool((np.minimum(np.abs(u[0]), np.abs(u[1])) < LEAST_NORMAL).any())


def widened(
    u: Interval, by: Any = SMALLEST, negative: Mask | bool = True, positive: Mask | bool = True
) -> Interval:
    """Allow for an absolute error, but cross 0 only where the value can be negative or positive."""
    low, high = u[0] - by, u[1] + by
    if positive is True and isinstance(negative, bool):
        return low if negative else np.maximum(low, 0), high
    return (
        np.where(negative, low, np.maximum(low, 0)),
        np.where(positive, high, np.minimum(high, 0)),
    )


def unless(undefined: Mask, result: Interval) -> Interval:
    """The result, with NaN where it is undefined."""
    if not np.any(undefined):
        return result
    return np.where(undefined, np.nan, result[0]), np.where(undefined, np.nan, result[1])
