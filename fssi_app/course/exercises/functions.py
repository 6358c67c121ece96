"""The functions that the checks give to students' code, and formulas that lessons share."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fssi_app.course.checking.exercise import AnyFunction


@dataclass(frozen=True, repr=False)
class Named:
    """A function of a number, a list or an array, which feedback can show as a formula."""

    text: str
    function: AnyFunction

    def __call__(self, x: Any) -> Any:
        return self.function(np.asarray(x, dtype=float)[()])

    def __repr__(self) -> str:
        return self.text


SQUARE = Named("x²", np.square)
SQUARE_SLOPE = Named("2x", lambda x: 2 * x)
EXP = Named("eˣ", np.exp)
DECAY = Named("e⁻ˣ", lambda x: np.exp(-x))
DECAY_SLOPE = Named("−e⁻ˣ", lambda x: -np.exp(-x))
KEPLER = Named("x − 0.8 sin x", lambda x: x - 0.8 * np.sin(x))
KEPLER_SLOPE = Named("1 − 0.8 cos x", lambda x: 1 - 0.8 * np.cos(x))
LAMBERT = Named("x eˣ", lambda x: x * np.exp(x))
LAMBERT_SLOPE = Named("(1 + x) eˣ", lambda x: (1 + x) * np.exp(x))
# At whole numbers and halves these have no round-off, so that Y can be exactly on a knot.
CUBIC = Named("x³ + x", lambda x: x * x * x + x)
FALLING = Named("3 − x²", lambda x: 3 - x * x)
FALLING_SLOPE = Named("−2x", lambda x: -2 * x)

# Inverses with errors large enough to read.
ROOT = Named("√y", np.sqrt)
HIGH_ROOT = Named("√y + 0.25", lambda y: np.sqrt(y) + 0.25)
LOW_ROOT = Named("√y − 0.25", lambda y: np.sqrt(y) - 0.25)
ROUGH_ROOT = Named("√y + 0.02 sin y", lambda y: np.sqrt(y) + 0.02 * np.sin(y))
ROUGH_LOG = Named("ln y − 0.01 sin² y", lambda y: np.log(y) - 0.01 * np.sin(y) ** 2)
ROUGH_DECAY = Named("−ln y + 0.01 cos 3y", lambda y: 0.01 * np.cos(3 * y) - np.log(y))


def signed_errors(S: AnyFunction, f: AnyFunction, x: Any) -> Any:
    """The true error of S at each x, with its sign."""
    return S(f(x)) - x


def midpoints(x: Any) -> Any:
    """The middle of each interval."""
    return (x[:-1] + x[1:]) / 2
