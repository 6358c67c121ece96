"""Function: all that the rest of the library may ask of f, however the user gave it.

A value of f is wrong by its `noise` plus its `jitter`. The noise is known: a formula bounds it by
interval arithmetic, and a callable has at least that of one rounding. The jitter is what else a
callable hides, such as the error of a quadrature. It has to be measured, which costs calls.
Noise above `acceptable_noise` counts as cancellation, and `accurate` tries to remove it.
"""

from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from fssi_core.notes import Note
from fssi_core.values import EPS, LEAST_NORMAL, Array

NEGLIGIBLE_STEP = 1e-6  # of the range of y; constants rounded to six digits leave such steps
ORDINARY_ULPS = 8  # a few operations round by this much without any cancellation


def acceptable_noise(values: Array, allowed: Array | float) -> Array:
    """What the caller allows, or else the ordinary rounding or underflow of these values."""
    size = np.abs(values)
    return np.fmax(allowed, np.where(size < LEAST_NORMAL, LEAST_NORMAL, ORDINARY_ULPS * EPS * size))


class Function(Protocol):
    """f on a domain. `order` selects a derivative: 0 is f itself, 1 is f′, and so on."""

    @property
    def domain(self) -> tuple[float, float]: ...

    @property
    def highest_order(self) -> int:
        """The highest derivative that is known."""

    @property
    def effort(self) -> float:
        """1 for an ordinary f, and more for a slow one, which gets fewer samples."""

    @property
    def has_cases(self) -> bool:
        """Whether f is a formula with cases, min or max."""

    @property
    def reading_notes(self) -> tuple[Note, ...]:
        """How ambiguous text in f's formula was read."""

    def __hash__(self) -> int:
        """Results are cached by function."""

    def on(self, a: float, b: float) -> Self:
        """The same function on the domain [a, b]."""

    def __call__(self, x: ArrayLike, order: int = 0) -> Array:
        """Values in plain floating point, with NaN where they are undefined."""

    def noise(self, x: Array, order: int = 0, values: Array | None = None) -> Array:
        """The likely rounding error of those values. Passing them saves a callable's calls."""

    def jitter(self, x: Array, spacing: Array | float) -> Array:
        """How much f scatters beside x, on a scale well below `spacing`. It is 0 for a formula."""

    def accurate(
        self, x: Array, order: int = 0, allowed: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """Values and their noise: a 0/0 is its limit, and noise is below `allowed` if possible."""

    def validate(self) -> None:
        """Raise FSSIError if the derivatives that the user gave are not those of f."""
