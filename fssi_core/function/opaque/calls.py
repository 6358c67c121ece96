"""Calling the user's function: on arrays if it takes them, and never twice for a sample."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from fssi_core.exceptions import FSSIError
from fssi_core.values import Array, progress

BATCH_SECONDS = 0.2  # a slow f gets its points in batches of this long, so that progress shows
SAME = 1e-9  # relative; NumPy may round an array and a number differently


class Caller:
    """One Python function, as real values on flat arrays, with NaN where it is undefined."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._takes_arrays, self._batch = function, True, 16
        self._longest = 1  # the size of the longest array whose result was checked
        self._x = self._y = np.array([np.nan])  # sorts last, and equals no x

    @property
    def known(self) -> Array:
        return self._x[:-1]

    def remember(self, x: Array) -> None:
        """Evaluate at these x, and answer for them from memory after that."""
        y = np.append(self._y, self(x))
        self._x, first = np.unique(np.append(self._x, x), return_index=True)
        self._y = y[first]

    def __call__(self, x: Array) -> Array:
        place = np.searchsorted(self.known, x)
        y, new = self._y[place], np.flatnonzero(self._x[place] != x)
        while new.size:
            batch, new, start = new[: self._batch], new[self._batch :], time.monotonic()
            with np.errstate(all="ignore"):
                values = self._evaluate(x[batch])
            if values.dtype.kind == "c":
                values = np.where(values.imag == 0, values.real, np.nan)
            y[batch] = values
            seconds = time.monotonic() - start
            growth = 64 if seconds < BATCH_SECONDS / 64 else 4 * (seconds < BATCH_SECONDS / 4)
            self._batch = max(self._batch, growth * batch.size)
            progress.count(batch.size)
        return y

    def _evaluate(self, x: Array) -> Array:
        """On the whole array if the function can do that, and else on one number at a time."""
        if self._takes_arrays:
            try:
                values = np.asarray(self._function(x.copy()))  # some functions change their input
            except Exception:  # math.sin, or an `if` on x; a real fault shows again below
                self._takes_arrays = self._longest > 1  # if so, some x is at fault, not the array
            else:
                real = values.shape == x.shape and values.dtype.kind in "fiuc"
                checked = x.size < 2 * self._longest
                self._takes_arrays = real and (checked or self._agrees(x, values))
                if self._takes_arrays:
                    return values
        return np.array([self._one(number) for number in x.tolist()])

    def _agrees(self, x: Array, values: Array) -> bool:
        """x + np.sum([x**2, x**3]) accepts an array, but mixes up its elements."""
        self._longest, i = x.size, (x.size - 1) // 2
        try:
            gap = np.abs(self._one(float(x[i])) - values[i])
        except FSSIError:  # it takes nothing but arrays
            return True
        return not SAME * np.abs(values[i]) < gap < math.inf

    def _one(self, x: float) -> complex:
        try:
            value = self._function(x)
        except OverflowError:
            return math.inf
        except (ValueError, ZeroDivisionError):
            return math.nan
        except Exception as error:
            raise FSSIError(
                f"Your function failed at x = {x:.6g} with {type(error).__name__}: {error}. "
                "It must take one number and return one."
            ) from error
        try:
            if not isinstance(value, str):
                return complex(np.asarray(value).item())
        except (TypeError, ValueError):
            pass
        raise FSSIError(
            f"Your function returned {value!r} at x = {x:.6g}. It must return one number."
        )
