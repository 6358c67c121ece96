"""A Python function: it can be called, but not looked into."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..exceptions import FSSIError
from ..values import EPS, Array

# Rounding shows as the scatter of close values about a cubic. Uneven gaps cannot fall in step
# with the staircase that rounding makes.
_STENCIL = np.array([0.0, 0.113, 0.271, 0.409, 0.577, 0.691, 0.859, 1.0])
_CUBICS = np.vander(_STENCIL, 4)
_SCATTER = np.eye(_STENCIL.size) - _CUBICS @ np.linalg.pinv(_CUBICS)


@dataclass(frozen=True, eq=False)
class OpaqueFunction:
    """f and as many derivatives as were given. All else is found by sampling."""

    callables: tuple[Callable[..., Any], ...]
    name: str
    domain: tuple[float, float] = (-math.inf, math.inf)

    @property
    def highest_order(self) -> int:
        return len(self.callables) - 1

    def on(self, a: float, b: float) -> Self:
        return self if (a, b) == self.domain else replace(self, domain=(a, b))

    def __str__(self) -> str:
        return self.name

    def __call__(self, x: ArrayLike, order: int = 0) -> Array:
        """The derivative of this order, with NaN where it is undefined."""
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            values = _evaluate(self.callables[order], x.ravel()).reshape(x.shape)
        if values.dtype.kind == "c":
            values = np.where(values.imag == 0, values.real, np.nan)
        return values.astype(float)

    def noise(self, x: Array, order: int = 0, spacing: Array | float = 0.0) -> Array:
        """The rounding error near x, measured over a small part of the spacing of the points."""
        reach = self._inward(x) * spacing / 64
        values = self(x[:, None] + reach[:, None] * _STENCIL, order)
        with np.errstate(all="ignore"):
            scatter = np.abs((values - values[:, :1]) @ _SCATTER).max(axis=1)
            return np.fmax(np.nan_to_num(1.5 * scatter, posinf=0), EPS * np.abs(values[:, 0]))

    def accurate(
        self, x: Array, order: int = 0, allowed: Array | float = 0.0, spacing: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """Values and their noise, with a lone 0/0 replaced by its limit."""
        values = self(x, order) if order <= self.highest_order else self._slope(x, spacing)
        holes = np.isnan(values)
        if holes.any() and order <= self.highest_order:
            values[holes] = self._limit(x[holes], order)
        noise = self.noise(x, 0, spacing) if order == 0 and np.any(spacing) else 0.0
        return values, np.fmax(noise, EPS * np.abs(values))

    def check_derivative(self) -> None:
        """Refuse an fprime that is not f's derivative: it would spoil S without a sign."""
        if not self.highest_order:
            return
        a, b = self.domain
        x = a + (b - a) * np.array([0.137, 0.281, 0.443, 0.619, 0.773, 0.907])
        given = self(x, 1)
        steps = (b - a) * np.array([[1e-3], [1e-5], [1e-7], [1e-9]])
        with np.errstate(all="ignore"):
            found = (self(x + steps) - self(x - steps)) / (2 * steps)
            # Trust a difference quotient only where it no longer depends on its step.
            settled = np.abs(np.diff(found, axis=0)) < 1e-4 * np.abs(found[1:])
            agrees = np.abs(found - given) <= 1e-3 * np.abs(found)
        wrong = np.flatnonzero(settled.any(axis=0) & ~agrees.any(axis=0))
        if wrong.size > 1:
            i = wrong[0]
            raise FSSIError(
                f"fprime is not the derivative of f: at x = {x[i]:.4g} it gives {given[i]:.4g}, "
                f"but f's slope is {found[settled[:, i].argmax(), i]:.4g}. "
                "Correct fprime, or leave it out."
            )

    def _inward(self, x: Array) -> Array:
        return np.where(x - self.domain[0] > self.domain[1] - x, -1.0, 1.0)

    def _limit(self, x: Array, order: int) -> Array:
        """Extrapolate from one side, keeping clear of the cancellation next to a 0/0."""
        step = self._inward(x) * (self.domain[1] - self.domain[0])
        coarse, fine, nearest = (
            self(x[:, None] + np.outer(step * share, np.arange(1, 6)), order) @ [5, -10, 10, -5, 1]
            for share in (1e-3, 3e-4, 1e-12)
        )
        with np.errstate(all="ignore"):
            smooth = np.abs(coarse - fine) <= 1e-7 * np.abs(self(x + step / 10, order))
        # x log x cannot be extrapolated, but neither does it cancel: take a value close by.
        close = self(x + step * 1e-100, order)
        close = np.where(np.abs(close - nearest) <= 1e-3 * (1 + np.abs(nearest)), close, np.nan)
        return np.where(np.isnan(nearest), np.nan, np.where(smooth, fine, close))

    def _slope(self, x: Array, spacing: Array | float) -> Array:
        """f′ by finite differences that stay between the neighbouring knots."""
        from scipy.differentiate import derivative

        step = np.broadcast_to(spacing, x.shape) / 2
        near_end = (x - step < self.domain[0]) | (x + step > self.domain[1])
        direction = np.where(near_end, self._inward(x), 0)
        with np.errstate(all="ignore"):
            result = derivative(
                self, x, order=6, maxiter=1, initial_step=step, step_direction=direction
            )
        return result.df


def _evaluate(function: Callable[..., Any], x: Array) -> Array:
    """Call on the whole array if the function can take one, else on each number."""
    try:
        values = np.asarray(function(x.copy()))  # a copy: some functions change their argument
        if values.shape == x.shape and values.dtype.kind in "fiuc":
            return values
    except Exception:  # math.sin, or an `if` on x; a real fault shows again below
        pass
    return np.array([_evaluate_one(function, number) for number in x.tolist()])


def _evaluate_one(function: Callable[..., Any], x: float) -> complex:
    try:
        value = function(x)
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
    raise FSSIError(f"Your function returned {value!r} at x = {x:.6g}. It must return one number.")
