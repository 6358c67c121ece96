"""Axis limits that snap to round values, so that plots keep still while a slider moves."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fssi_app.figures.marks import Axis
from fssi_app.wording import plain, power_of_ten
from fssi_core.internal import Array, show

LARGEST = 1e307  # beyond this, the length of an axis overflows
NARROWEST = 1e-12  # of an axis, relative to its ends: on a shorter one, ticks would coincide


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is no less than `least`."""
    exponent = math.floor(math.log10(least))
    steps = (float(f"{factor}e{exponent}") for factor in (1, 2, 5, 10))
    return next(step for step in steps if step >= least * (1 - 1e-9))


def linear_axis(label: str, *values: ArrayLike, ticks: int = 6) -> Axis:
    """A linear axis round the finite values, with few ticks."""
    data = np.clip(_finite(values), -LARGEST, LARGEST)
    low, high = (float(data.min()), float(data.max())) if data.size else (0.0, 1.0)
    if _too_narrow(low, high):
        room = abs(low) / 2 if abs(low) > 1e-270 else 1.0
        low, high = low - room, high + room
    step = round_step((high - low) / ticks)
    low = (math.floor(2 * low / step + 1e-6) / 2 - 0.1) * step
    high = (math.ceil(2 * high / step - 1e-6) / 2 + 0.1) * step
    return Axis(low, high, label, _even_ticks(low, high, step))


def log_axis(label: str, *values: ArrayLike, ticks: int = 5) -> Axis:
    """A logarithmic axis round the positive values, in whole decades."""
    data = _finite(values)
    data = np.log10(np.clip(data[data > 0], 1e-300, 1e300))
    low, high = (math.floor(data.min()), math.ceil(data.max())) if data.size else (0, 1)
    return decade_axis(label, low, max(high, low + 1), ticks=ticks)


def decade_axis(label: str, low: int, high: int, *, ticks: int = 5, headroom: float = 0) -> Axis:
    """A log axis from 10^low to 10^high, and `headroom` more decades that carry no ticks."""
    step = max(math.ceil((high - low) / ticks), 1)
    step += step % 2 if step > 2 else 0
    marks = tuple((10.0**k, power_of_ten(k)) for k in range(low, high + 1) if k % step == 0)
    return Axis(10.0**low, 10.0 ** (high + headroom), label, marks, log=True)


def window_axis(axis: Axis, *limits: float) -> Axis | None:
    """The axis between two limits. None if none are given, or they miss it or cannot be drawn."""
    if not limits:
        return None
    low, high = limits
    misses = high <= axis.low or low >= axis.high or (axis.log and low <= 0)
    if misses or _too_narrow(low, high) or max(-low, high) > LARGEST:
        return None
    ticks = _even_ticks(low, high, round_step((high - low) / 6))
    if axis.log and high > 10 * low:
        first, last = math.ceil(math.log10(low)), math.floor(math.log10(high))
        ticks = decade_axis("", first, last).ticks
        if last - first < 2:
            values = (float(f"{m}e{k}") for k in range(first - 1, last + 1) for m in (1, 2, 5))
            ticks = tuple((v, plain(v).replace("-", "−")) for v in values if low <= v <= high)
    return replace(axis, low=low, high=high, ticks=ticks, gap=None)


def thin(x: Array, y: Array, columns: int = 450) -> tuple[Array, Array]:
    """Keep the lowest and highest point in each column of a curve, so that no peak is lost.

    x must be in order, rising or falling. NaNs in y are dropped where a column holds numbers.
    """
    if x.size <= 2 * columns or x[0] == x[-1]:
        return x, y
    column = np.floor((x / 2 - x[0] / 2) / (x[-1] / 2 - x[0] / 2) * columns)
    starts = np.flatnonzero(np.diff(column, prepend=-1))
    ends = np.append(starts[1:], x.size) - 1
    lowest, highest = np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)
    rising = y[starts] <= y[ends]
    first, last = np.where(rising, lowest, highest), np.where(rising, highest, lowest)
    return np.column_stack([x[starts], x[ends]]).ravel(), np.column_stack([first, last]).ravel()


def _finite(values: tuple[ArrayLike, ...]) -> Array:
    data = np.concatenate([np.ravel(np.asarray(value, dtype=float)) for value in values])
    return data[np.isfinite(data)]


def _too_narrow(low: float, high: float) -> bool:
    return high - low <= max(NARROWEST * max(abs(low), abs(high)), 1e-280)


@lru_cache(maxsize=16)  # the axes seldom change while a slider moves
def _even_ticks(low: float, high: float, step: float) -> tuple[tuple[float, str], ...]:
    """Multiples of the step, with labels that differ from one another and are short."""
    marks = [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
    digits = math.floor(math.log10(max(*map(abs, marks), step))) - math.floor(math.log10(step)) + 1
    labels = [plain(mark, digits) for mark in marks]
    if max(len(label.lstrip("-")) for label in labels) > 4 and digits <= 2:
        labels = [show(mark, digits, fixed=range(0)) for mark in marks]
    return tuple(zip(marks, (label.replace("-", "−") for label in labels), strict=True))
