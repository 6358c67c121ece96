"""Newton's method for f(x) = y: the paper's loop, and the same steps on whole arrays.

Both stop a point when its step is no larger than `tol`, or too small for x to show. A point that
runs out of iterations, or meets a zero, infinite or undefined slope, is reported as not converged.
Beside a pole the steps are tiny too. So a tiny step does not count if f misses y by more than it
did at the guess, nor if the guess itself is at a pole, as π/2 is for tan.
"""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fssi_core.exceptions import FSSIError
from fssi_core.values import Array
from fssi_core.values.checks import real_array

__all__ = ["NewtonResult", "loop", "vectorized"]

Curve = Callable[[Any], Any]
ROUNDING = 2.0**-51  # a step this small, relative to x, moves only its last bits


class NewtonResult(NamedTuple):
    """What Newton's method found. Each array has the shape of y.

    Attributes
    ----------
    x : ndarray of float
        The last iterate, which is a solution only where `converged` is true.
    iterations : ndarray of int
        The number of steps taken.
    converged : ndarray of bool
        Whether the last step was within the tolerance.
    """

    x: Array
    iterations: NDArray[np.int64]
    converged: NDArray[np.bool_]


def loop(
    f: Curve,
    fprime: Curve,
    y: ArrayLike,
    x0: ArrayLike,
    *,
    tol: float = 1e-12,
    max_iterations: int = 50,
) -> NewtonResult:
    """Solve f(x) = y one point at a time, in a Python loop, as in the paper's comparison.

    Parameters
    ----------
    f, fprime : callable
        The function and its derivative. They are called with one number at a time.
    y : array_like
        The values to reach.
    x0 : array_like
        The first guess: one number, or one for each y.
    tol : float
        Stop when a step is no larger than this.
    max_iterations : int
        Give up on a point after this many steps.

    Returns
    -------
    NewtonResult

    References
    ----------
    D. Tommasini and D. N. Olivieri, arXiv:1812.02273, Algorithm 2.

    Examples
    --------
    >>> result = loop(lambda x: x**2, lambda x: 2 * x, [4.0, -1.0], x0=3.0)
    >>> float(result.x[0]), result.converged.tolist()
    (2.0, [True, False])
    """
    shape, targets, guesses = _checked(f, fprime, y, x0, tol, max_iterations)
    x = np.empty(targets.size)
    iterations = np.empty(targets.size, np.int64)
    converged = np.empty(targets.size, bool)
    with np.errstate(all="ignore"):
        for k, (target, guess) in enumerate(zip(targets.tolist(), guesses.tolist(), strict=True)):
            x[k], iterations[k], converged[k] = _solve_one(
                f, fprime, target, guess, tol, max_iterations
            )
    return NewtonResult(x.reshape(shape), iterations.reshape(shape), converged.reshape(shape))


def _solve_one(
    f: Curve, fprime: Curve, y: float, x: float, tol: float, max_iterations: int
) -> tuple[float, int, bool]:
    """Newton's iteration for one y: the last x, the steps taken, and whether it converged."""
    for taken in range(max_iterations):
        try:
            residual = y - f(x)
            if residual == 0:
                return x, taken, True
            if not taken:
                first_residual = abs(residual)
            slope = fprime(x)
            step = residual / slope
            small = abs(step) <= tol or abs(step) <= ROUNDING * abs(x + step) < math.inf
            if small and not taken and abs(slope) < math.inf and _at_pole(fprime, x, step, slope):
                return x + step, 1, False
        except TypeError as error:
            raise FSSIError(f"f and fprime must each take one number ({error}).") from error
        except ArithmeticError:  # where NumPy gives inf or nan, Python raises
            return x, taken, False
        except ValueError as error:  # x has left the domain of a function from math
            if not taken:
                raise FSSIError(f"f or fprime fails at the guess {x} ({error}).") from error
            return x, taken, False
        if isinstance(step, complex) or not (math.isfinite(step) and math.isfinite(slope)):
            return x, taken, False
        x = x + step
        if small and abs(residual) <= first_residual:
            return x, taken + 1, True
    return x, max_iterations, False


def _at_pole(fprime: Curve, x: Any, step: Any, slope: Any) -> Any:
    """Whether one step leaves under 1/e of the slope, as it does at a pole and never at a root."""
    return abs(fprime(x + step + np.sign(step) * ROUNDING * abs(x))) < abs(slope) / math.e


def vectorized(
    f: Curve,
    fprime: Curve,
    y: ArrayLike,
    x0: ArrayLike,
    *,
    tol: float = 1e-12,
    max_iterations: int = 50,
) -> NewtonResult:
    """Solve f(x) = y for all points at once, dropping each as it converges.

    It takes the same arguments and the same steps as `loop`, but calls `f` and `fprime` with
    arrays.

    Examples
    --------
    >>> result = vectorized(np.exp, np.exp, [1.0, 10.0], x0=1.0)
    >>> result.x.round(6).tolist(), result.converged.tolist()
    ([0.0, 2.302585], [True, True])
    """
    shape, targets, x = _checked(f, fprime, y, x0, tol, max_iterations)
    iterations = np.zeros(x.size, np.int64)
    converged = np.zeros(x.size, bool)
    active, current = np.arange(x.size), x.copy()
    with np.errstate(all="ignore"):
        for taken in range(max_iterations):
            if not active.size:
                break
            residual = targets - _on_array(f, current)
            slope = _on_array(fprime, current)
            step = residual / slope
            exact = residual == 0
            moves = np.isfinite(step) & np.isfinite(slope) & ~exact
            before, current = current, np.where(moves, current + step, current)
            small = abs(step) <= np.maximum(tol, ROUNDING * abs(current))
            settled = moves & small & np.isfinite(current)
            k = np.flatnonzero(settled)
            if not taken:
                first_residual = abs(residual)
            settled[k] = abs(residual[k]) <= first_residual[active[k]]
            solved = exact | settled
            ends = solved | ~moves | (taken + 1 == max_iterations)
            if not taken and k.size:
                slopes = np.broadcast_to(slope, step.shape)[k]
                solved[k] &= ~_at_pole(fprime, before[k], step[k], slopes)
            if ends.any():
                ended, going = np.flatnonzero(ends), np.flatnonzero(~ends)
                places = active[ended]
                x[places], converged[places] = current[ended], solved[ended]
                iterations[places] = taken + moves[ended]
                active, current, targets = active[going], current[going], targets[going]
    return NewtonResult(x.reshape(shape), iterations.reshape(shape), converged.reshape(shape))


def _on_array(function: Curve, x: Array) -> Any:
    try:
        return function(x)
    except (TypeError, ValueError) as error:
        raise FSSIError(
            f"f and fprime must accept an array ({error}). Write np.sin where you have math.sin, "
            "or use newton.loop."
        ) from error


def _checked(
    f: Curve, fprime: Curve, y: ArrayLike, x0: ArrayLike, tol: float, max_iterations: int
) -> tuple[tuple[int, ...], Array, Array]:
    """Check the arguments; return y's shape, and flat copies of y and the first guesses."""
    if not (callable(f) and callable(fprime)):
        raise FSSIError("f and fprime must be Python functions, such as np.sinh and np.cosh.")
    if not (isinstance(tol, Real) and 0 <= tol < math.inf):
        raise FSSIError(f"tol must be a number, 0 or more, but got {tol!r}. Try tol=1e-12.")
    if not (isinstance(max_iterations, Integral) and max_iterations >= 1):
        raise FSSIError(f"max_iterations must be a whole number from 1 up, not {max_iterations!r}.")
    targets, given = real_array(y, "y"), real_array(x0, "x0")
    guesses = np.empty(targets.shape)
    try:
        guesses[...] = given
    except ValueError:
        raise FSSIError(
            f"x0 has shape {given.shape} and y has shape {targets.shape}. "
            "Give one first guess for all points, or one for each y."
        ) from None
    return targets.shape, targets.astype(float).ravel(), guesses.ravel()
