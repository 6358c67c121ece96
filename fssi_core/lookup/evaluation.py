"""A piecewise polynomial, and the choice among the ways to evaluate it."""

from typing import Any

import numpy as np

from ..exceptions import OutOfRangeError
from .inputs import Floats, check_choice, real_array

METHODS = ("auto", "search", "ppoly", "table", "compiled")
OUTSIDE = ("raise", "nan", "clip")


class Lookup:
    """The polynomial sum(c[q, j] * t**q), t = (y - breaks[j]) * scale[j], on interval j."""

    def __init__(
        self,
        breaks: Floats,
        c: Floats,
        *,
        last: float,
        scale: Floats | None = None,
        slack: tuple[float, float] = (0.0, 0.0),
        outside: str = "raise",
    ) -> None:
        check_choice("outside", outside, OUTSIDE)
        self.breaks, self.c, self.last, self.scale = breaks, c, float(last), scale
        self.slack, self.outside = slack, outside
        self.image = (float(breaks[0]), float(breaks[-1]))

    def __call__(self, y: Any, method: str = "auto") -> Any:
        check_choice("method", method, METHODS)
        given = real_array(y, "y").astype(float)
        low, high = self.image
        beyond = (given < low - self.slack[0]) | (given > high + self.slack[1])
        if self.outside == "raise" and beyond.any():
            first = float(given[beyond][0])
            raise OutOfRangeError(
                f"y = {first!r} is outside [{low!r}, {high!r}], the values that f takes on this "
                'domain. Widen the domain, or build the inverse with outside="nan" or "clip".',
                first,
                self.image,
            )
        inside = given.clip(low, high)
        j = self.breaks[1:-1].searchsorted(inside, "right")
        t = (inside - self.breaks[j]) * (1.0 if self.scale is None else self.scale[j])
        x = self.c[-1][j]
        for row in self.c[-2::-1]:
            x = x * t + row[j]
        x = np.where(inside == high, self.last, x)
        if self.outside == "nan":
            x = np.where(beyond, np.nan, x)
        return x if x.ndim or isinstance(y, np.ndarray) else float(x)
