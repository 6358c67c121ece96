"""A Formula with numbers for its parameters, as a function on arrays."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fssi_core.formula import Formula
from fssi_core.function import precise
from fssi_core.function.floats import FLOATS
from fssi_core.function.intervals import INTERVALS, Interval
from fssi_core.function.program import Program
from fssi_core.function.protocol import acceptable_noise
from fssi_core.notes import Note
from fssi_core.values import EPS, SMALLEST, Array, Indices, progress

PRECISE_BUDGET = 20_000  # mpmath operations for one array: about a fifth of a second
PRECISE_SECONDS = 0.5  # of processor time, in case some operations are very slow
FIRST_PRECISE = 48  # values from mpmath, before interpolation is first tried
NODES = 10  # of each interpolation; it reaches rounding when they span a tenth of f's own scale
INTERPOLATED = 1e-9  # relative error at most; the terms of B cancel, and so need many digits
# ln(1 + eˣ) at x = −400 is this far below its noise. It is calculated again with enough bits to
# span all floats.
DEEP_CANCELLATION, ALL_BITS = 1e-100, 2304
ORDINARY_COST = 200  # operations in f″; the sliders stay quick with full sampling up to this


@lru_cache(maxsize=160)
def program_for(formula: Formula, order: int) -> Program:
    return Program(formula.derivative(order), formula.variable)


@dataclass(frozen=True)
class SymbolicFunction:
    """f and four derivatives. Having the expression, it knows its own rounding error."""

    formula: Formula
    params: tuple[tuple[str, float], ...]
    domain: tuple[float, float] = (-math.inf, math.inf)
    # Called before each evaluation, and may raise to stop a long job. It counts in ==, so a
    # function with a new checkpoint finds nothing in the caches.
    checkpoint: Callable[[], None] | None = None
    highest_order = 4

    def on(self, a: float, b: float) -> Self:
        return replace(self, domain=(a, b))

    @property
    def effort(self) -> float:
        """1 for an ordinary formula, and more for a long or slow one, which gets fewer samples."""
        return max(1.0, precise.cost(program_for(self.formula, 2), slow=20) / ORDINARY_COST)

    @property
    def has_cases(self) -> bool:
        return program_for(self.formula, 0).has_cases

    @property
    def reading_notes(self) -> tuple[Note, ...]:
        """Without those on a parameter: a letter that was given a value was meant as one."""
        notes, parameters = self.formula.notes, self.formula.parameters
        return tuple(note for note in notes if note.subject not in parameters)

    def __str__(self) -> str:
        return ", ".join([self.formula.text, *(f"{name} = {v:.15g}" for name, v in self.params)])

    def __call__(self, x: ArrayLike, order: int = 0) -> Array:
        """The derivative of this order, in plain floating point."""
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            values = program_for(self.formula, order).run(FLOATS, self._letters(x, np.float64))
        return values if values is not x and values.shape == x.shape else np.full(x.shape, values)

    def enclose(
        self, low: Array, high: Array, order: int = 0, watch: Callable[[Any], None] | None = None
    ) -> Interval:
        """Bounds on the derivative of this order for x from low to high; NaN if there are none."""
        letters = self._letters((low, high), lambda value: (np.float64(value),) * 2)
        with np.errstate(all="ignore"):
            bounds = program_for(self.formula, order).run(INTERVALS, letters, watch)
        if np.shape(bounds[0]) == np.shape(bounds[1]) == low.shape:
            return bounds
        return np.full(low.shape, bounds[0]), np.full(low.shape, bounds[1])

    def noise(self, x: Array, order: int = 0, values: Array | None = None) -> Array:
        """The likely size of the rounding error in self(x, order)."""
        return noise_of(self.enclose(x, x, order))

    def jitter(self, x: Array, spacing: Array | float) -> Array:
        return np.zeros(x.shape)

    def accurate(
        self, x: Array, order: int = 0, allowed: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """Values and their noise, calculated again in mpmath at a 0/0 or beyond `allowed`."""
        values, noise = self(x, order), self.noise(x, order)
        finite = np.isfinite(values)
        if (good := finite & (noise <= acceptable_noise(values, allowed))).all():
            return values, noise
        todo = np.flatnonzero(~good)
        todo, exact = todo[np.argsort(x[todo])], np.zeros(x.size, bool)
        slow = 100 if order else 25  # the derivatives of gamma take far longer than erf
        budget = max(4, PRECISE_BUDGET // precise.cost(program_for(self.formula, order), slow))
        deadline = time.thread_time() + PRECISE_SECONDS
        # mpmath is slow, so use it on a few points and interpolate. Add more where that fails.
        while todo.size and (done := int(exact.sum())) < budget and time.thread_time() < deadline:
            count = min(FIRST_PRECISE + done // 2, budget - done)
            holes = _spread(todo[~finite[todo]], count)
            for i in np.append(holes, _spread(todo[finite[todo]], count)):
                values[i], exact[i] = self._precise(float(x[i]), order, values[i], noise[i]), True
                noise[i] = max(EPS / 2 * abs(values[i]), SMALLEST)
                if time.thread_time() > deadline:
                    break
            # If mpmath found no finite value either, f overflows or is undefined on a stretch.
            todo = todo[~exact[todo] & (finite[todo] | np.isfinite(values[holes]).any())]
            k = todo[finite[todo]]
            value, error = _interpolate(x[exact], values[exact], x[k])
            better = (error < noise[k]) & (np.abs(value - values[k]) <= 4 * noise[k])
            values[k[better]], noise[k[better]] = value[better], error[better]
            enough = acceptable_noise(values, np.fmin(allowed, INTERPOLATED * np.abs(values)))
            todo = todo[~finite[todo] | (noise[todo] > enough[todo])]
        return values, noise

    def validate(self) -> None:
        """SymPy found the derivatives, so there is nothing to check."""

    def unchecked_evaluator(self, order: int = 0) -> tuple[Callable[[Any], Any], int]:
        """self(x, order) without its work for arrays, and the number of steps that it takes."""
        program = program_for(self.formula, order)
        params = {name: np.float64(value) for name, value in self.params}
        return program.of_variable(params), len(program.steps)

    def _precise(self, x: float, order: int, plain: float, noise: float = 0.0) -> float:
        """One value from mpmath, or its limit at a 0/0, or else the `plain` one from floats."""
        program, name = program_for(self.formula, order), self.formula.variable.name
        letters = self._letters(x, float)
        value = precise.value(program, letters, name, order)
        if abs(value) < DEEP_CANCELLATION * noise < math.inf:
            value = precise.value(program, letters, name, order, least_bits=ALL_BITS)
        only_floats_answer = math.isnan(value) and order == 0 and math.isfinite(plain)
        if only_floats_answer and any(step[0] == "sign" for step in program.steps):
            return plain  # sign(0) is truly 0, whereas the 1^∞ of (1 + x)^(1/x) only seems to be 1
        inward = -1 if x >= self.domain[1] else 1
        if math.isnan(value):
            value = precise.limit(program, letters, name, order, inward)
        if math.isnan(value) and x in self.domain:
            # The float nearest to sqrt(2) lies just outside the domain of sqrt(2 - x²).
            value = precise.value(program, letters, name, order, inward * math.ulp(x))
        return plain if math.isnan(value) else value

    def _letters(self, x: Any, convert: Callable[[float], Any]) -> dict[str, Any]:
        """The value of each letter. All evaluations come here, so it also reports progress."""
        progress.count(np.size(x[0] if isinstance(x, tuple) else x))
        if self.checkpoint:
            self.checkpoint()
        return {name: convert(v) for name, v in self.params} | {self.formula.variable.name: x}


def noise_of(bounds: Interval) -> Array:
    """The likely rounding error at a point. Its bounds allow a whole ulp each way at each step."""
    with np.errstate(all="ignore"):
        return np.fmin(np.maximum((bounds[1] - bounds[0]) / 4, SMALLEST), np.inf)


def _spread(items: Indices, count: int) -> Indices:
    """At most `count` of the items, evenly spread."""
    return items[np.linspace(0, items.size - 1, min(count, items.size)).astype(int)]


def _interpolate(known_x: Array, known_y: Array, x: Array) -> tuple[Array, Array]:
    """Values at x, and their likely errors."""
    nodes, first = np.unique(known_x, return_index=True)
    if nodes.size < 2 * NODES or not x.size:
        return np.full(x.size, np.nan), np.full(x.size, np.inf)
    # Beside a point such as the 0 of √x, the last terms are small and yet the value is wrong. That
    # shows when the two nodes around x are predicted from every second node.
    y, misses = known_y[first], np.full(nodes.size + 1, np.inf)
    for k in (0, 1):
        predicted, _ = _newton(nodes[1 - k :: 2], y[1 - k :: 2], nodes[k::2])
        misses[k:-1:2] = np.abs(predicted - y[k::2])
    value, error = _newton(nodes, y, x)
    right = np.searchsorted(nodes, x)
    return value, np.maximum(error, np.maximum(misses[right - 1], misses[right]) / 4)


def _newton(nodes: Array, y: Array, x: Array) -> tuple[Array, Array]:
    """Newton's polynomial through the nearest nodes, and its error from its last terms."""
    # The second row follows the worst rounding of the values, which close nodes magnify.
    differences = np.array([y, (-1) ** np.arange(y.size) * (EPS / 2 * np.abs(y) + SMALLEST)])
    start = np.searchsorted(nodes, x)  # the k nodes in use run from here
    beyond = np.concatenate([[-np.inf], nodes, [np.inf]])
    value, error, product = np.zeros(x.size), np.full(x.size, SMALLEST), np.ones(x.size)
    with np.errstate(all="ignore"):
        for k in range(NODES):
            left, right = x - beyond[start], x - beyond[start + k + 1]
            start -= left < -right
            term, rounding = differences[:, start] * product
            value += term
            error += np.abs(rounding) + np.abs(term) * (k >= NODES - 2)
            product *= np.where(left < -right, left, right)
            differences = np.diff(differences) / (nodes[k + 1 :] - nodes[: -k - 1])
    return value, error
