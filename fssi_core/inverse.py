"""Inverse: the spline S, ready to be called."""

import html
import pickle
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from fssi_core.exceptions import FSSIError
from fssi_core.fit import source
from fssi_core.fit.piecewise import Fit
from fssi_core.fit.tolerance import Tolerance
from fssi_core.lookup import Lookup
from fssi_core.notes import Note
from fssi_core.values import EPS, Array
from fssi_core.values.formatting import digits_apart, show, show_in_full

if TYPE_CHECKING:
    from scipy.interpolate import PPoly

    from fssi_core.function import Function


class Inverse:
    """A spline S with S(f(x)) ≈ x. Make one with `invert` or `invert_points`.

    Attributes
    ----------
    x, y : ndarray
        The knots. x ascends, and y = f(x).
    n : int
        The number of intervals, one less than the number of knots.
    image : (float, float)
        The lowest and the highest y.
    spline : str
        The kind of spline.
    tol, reached : float or None
        The error in x that was asked for and the one that was reached, if S was built to one.
    rtol : float or None
        The relative error that was asked for, if any. S then aims at tol + rtol·|x|.
    monotonic : bool
        False if S overshoots, as it can on a coarse grid.
    notes : tuple of str
        Anything that you should know before you trust S.

    Examples
    --------
    >>> from fssi_core import invert
    >>> S = invert("x^3", (0, 4))
    >>> round(S(27), 9), S.image
    (3.0, (0.0, 64.0))
    """

    rtol: float | None = None  # pickles of format 1 lack it

    def __init__(
        self,
        x: Array,
        fit: Fit,
        *,
        spline: str,
        outside: str,
        function: "Function | None" = None,
        slack: tuple[float, float] = (0.0, 0.0),
        tol: float | None = None,
        rtol: float | None = None,
        reached: float | None = None,
        notes: tuple[Note, ...] = (),
    ) -> None:
        ascending = slice(None, None, 1 if x[0] < x[-1] else -1)
        self.x, self.y = x[ascending], fit.breaks[ascending]
        self.x.flags.writeable = self.y.flags.writeable = False  # a change would not refit S
        self.n = x.size - 1
        self.image = (float(fit.breaks[0]), float(fit.breaks[-1]))
        self.spline, self.tol, self.rtol, self.reached = spline, tol, rtol, reached
        self._fit, self._function, self._notes = fit, function, notes
        self._title = "a table" if function is None else str(function)
        # Accept a y a few rounding errors out of range. At an end of 0, use the size of the range.
        size = min(1.0, max(map(abs, self.image)))
        below, above = (
            extra + 4 * EPS * (abs(end) or size)
            for extra, end in zip(slack, self.image, strict=True)
        )
        self._options: dict[str, Any] = {
            "slack": (below, above),
            "outside": outside,
            "scale": fit.scale,
        }
        self._lookup = Lookup(fit.breaks, fit.c, last=float(x[-1]), **self._options)

    def __call__(self, y: ArrayLike, method: str = "auto") -> Any:
        """The x with f(x) = y: a float for a number, an array of the same shape for an array.

        `method` is "auto", "search", "ppoly", "table" or "compiled". They differ in speed only.
        """
        return self._lookup(y, method)

    def derivative(self, y: ArrayLike) -> Any:
        """S′(y), which is close to 1/f′(S(y))."""
        return self._slopes(y)

    def to_ppoly(self) -> "PPoly":
        """S as a SciPy piecewise polynomial, which gives NaN outside the image."""
        from scipy.interpolate import PPoly

        if self._fit.scale is not None:
            raise FSSIError(
                "The intervals in y are so wide, or so narrow, that PPoly's coefficients would not "
                "fit in floats. Call S itself, or rescale y."
            )
        return PPoly(self._fit.c[::-1].copy(), self._fit.breaks.copy(), extrapolate=False)

    def to_source(self, language: str, name: str = "inverse") -> str:
        """S as the text of a standalone function, which gives NaN outside the image.

        `language` is "c", for C99, or "python", which needs only NumPy.
        """
        last, accepted = self._lookup.last, self._lookup.limits
        return source.to_source(language, name, self._fit, last, accepted, self._describe())

    @cached_property
    def monotonic(self) -> bool:
        return self.tol is not None or not self._fit.overshoots().any()

    @property
    def notes(self) -> tuple[Note, ...]:
        if self.monotonic:
            return self._notes
        x = np.sort(self._fit.c[0, self._fit.overshoots()])
        where = f"{x.size} intervals, the first" if x.size > 1 else "the interval"
        remedy = 'spline="pchip"' if self._function is None else "a larger n"
        overshoot = Note(
            "overshoot",
            f"S overshoots in {where} at x = {show(x[0])}: it is not monotonic there, and may "
            "leave the domain.",
            f"Try {remedy}.",
        )
        return (overshoot, *self._notes)

    @cached_property
    def _slopes(self) -> Lookup:
        fit = self._fit
        c = fit.c[1:] * np.arange(1, len(fit.c))[:, None] * (1 if fit.scale is None else fit.scale)
        last = fit._replace(c=c).at(np.array(self.n - 1), fit.breaks[-1])
        return Lookup(fit.breaks, c, last=float(last), **self._options)

    def __getstate__(self) -> dict[str, Any]:
        state = dict(self.__dict__)
        try:
            pickle.dumps(self._function)
        except (pickle.PicklingError, AttributeError, TypeError):
            state["_function"] = None  # a lambda cannot be pickled, and only analyze needs it
        return state

    def _describe(self) -> list[str]:
        lines = [
            f"Inverse of {self._title}",
            f"x in {_span(*self.x[[0, -1]])}, y in {_span(*self.image)}, "
            f"{self.spline} spline, n = {self.n:,}",
        ]
        if self.tol is not None and self.reached is not None:
            asked = Tolerance(self.tol, self.rtol or 0.0)
            lines.append(f"error in x: {asked} asked, {show(self.reached, 2)} reached")
        return [*lines, *self.notes]

    def __repr__(self) -> str:
        return "\n  ".join(self._describe())

    def _repr_html_(self) -> str:
        title, *lines = map(html.escape, self._describe())
        return (
            f'<p class="tex2jax_ignore mathjax_ignore"><b>{title}</b><br>{"<br>".join(lines)}</p>'
        )


def _span(low: float, high: float) -> str:
    """[low, high], with enough digits to tell two Julian dates apart."""
    digits = digits_apart((low, high))
    return f"[{show_in_full(low, digits)}, {show_in_full(high, digits)}]"


# For the app. These are functions, so that they do not become public attributes of Inverse.


def fit_of(S: Inverse) -> Fit:
    return S._fit


def function_of(S: Inverse) -> "Function | None":
    return S._function


def unused_copy(S: Inverse, outside: str) -> Inverse:
    """The same spline, with no search table built yet."""
    return Inverse(S.x if S.y[0] < S.y[-1] else S.x[::-1], S._fit, spline=S.spline, outside=outside)
