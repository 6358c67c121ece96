"""The Build tab's numbers. The library checks f and the knots, and `method.py` does the rest."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fssi_app.figures.steps.interval import Cubic
from fssi_app.figures.steps.trip import Trip
from fssi_app.problem import Problem
from fssi_app.settings import Settings
from fssi_core import FormulaError, FSSIError, Inverse, method
from fssi_core.internal import Array, Function, build, fit_of, parse_number

ROUNDING = 1e-9  # of the secant; a smaller slope is 0, as sin′(π/2) = 6e-17 is
SAME = 1e-6  # a smaller relative difference from the library's spline is round-off
NOISE_ULPS = 200  # an error below this is mostly round-off, and would be drawn as a staircase
INSIDE = 0.4  # of an interval: where a point goes that must not be on a knot
# Samples of an interval, denser at its knots. With 33, a peak could be missed by 0.5%.
ARCH = (1 - np.cos(np.linspace(0, np.pi, 129))) / 2
HALVINGS = 60  # of an interval, which finds g(Y) to the last bit


@dataclass(frozen=True, eq=False)
class Spline:
    """S, with all that went into it. Its arrays are in the order of rising y."""

    F: Function
    inverse: Inverse  # the library's own S on the same knots
    y: Array
    x: Array
    f1: Array  # f′ at each knot
    d0: Array  # the slope at the start of each interval
    d1: Array  # and at its end

    @cached_property
    def c(self) -> Array:
        return method.coefficients(np.diff(self.y), self.x[:-1], self.x[1:], self.d0, self.d1)

    @property
    def n(self) -> int:
        return self.x.size - 1

    @property
    def rises(self) -> bool:
        return bool(self.x[0] < self.x[-1])

    def __call__(self, Y: ArrayLike) -> Array:
        return method.evaluate(self.y, self.c, np.asarray(Y, dtype=float))

    def f(self, x: ArrayLike) -> Array:
        """f, with its limit at a 0/0, and NaN outside the domain."""
        flat = np.asarray(x, dtype=float).ravel()
        inside = flat.clip(*self.F.domain)
        return np.where(flat == inside, self.F.accurate(inside)[0], np.nan).reshape(np.shape(x))

    def B(self, x: ArrayLike) -> Array:
        """The paper's B, which sets the size of the error near x."""
        return method.B(*(self.F(x, order) for order in (1, 2, 3, 4)))

    def cubic(self, j: int) -> Cubic:
        y, x = self.y, self.x
        return Cubic(y[j], y[j + 1], x[j], x[j + 1], self.d0[j], self.d1[j])

    def search(self, Y: float) -> list[tuple[int, int, int]]:
        """Each round of the binary search: the knots that Y is between, and the one it tries."""
        low, high, rounds = 0, self.n, []
        while high - low > 1:
            middle = (low + high) // 2
            rounds.append((low, high, middle))
            low, high = (low, middle) if self.y[middle] > Y else (middle, high)
        return rounds

    def interval(self, Y: float) -> int:
        """The index j of the interval that holds Y. The page calls it interval j + 1."""
        return int(np.searchsorted(self.y[1:-1], Y, side="right"))

    def beside(self, k: int) -> float:
        """A y that is nearest to knot k, but not on it."""
        other = k + 1 if k < self.n else k - 1
        return float(self.y[k] + INSIDE * (self.y[other] - self.y[k]))

    def arches(self, j: int | slice = slice(None)) -> tuple[Array, Array]:
        """Points x across these intervals, one row for each, and the true error at each point."""
        x0, x1 = np.atleast_1d(self.x[:-1][j], self.x[1:][j])
        x = (x0[:, None] * (1 - ARCH) + x1[:, None] * ARCH).clip(*self.F.domain)
        return x, np.abs(self(self.f(x)) - x)

    def trip(self, Y: float) -> Trip:
        """The round trip from Y. Where S(Y) is outside the domain, the later stops are NaN."""
        j, X = self.interval(Y), float(self(Y))
        # Bisection on self.f, which stays accurate beside a 0/0.
        under, over = self.x[j], self.x[j + 1]
        for _ in range(HALVINGS):
            middle = under / 2 + over / 2
            under, over = (middle, over) if self.f(middle) < Y else (under, middle)
        a, b = self.F.domain
        if a - self.noise(Y) <= X <= b + self.noise(Y):  # S at an end can round to just outside
            X = min(max(X, a), b)
        fX = float(self.f(X))
        return Trip(Y, X, fX, float(self(fX)), float(self.x[j] if self.y[j] == Y else over))

    def has_gap(self, trip: Trip) -> bool:
        """Whether the trip stays in the domain, and its error is more than round-off."""
        is_complete = math.isfinite(trip.back) and trip.fX != trip.Y
        return is_complete and abs(trip.X - trip.exact) > self.noise(trip.Y)

    def noise(self, Y: float) -> float:
        """The error in x that round-off alone can explain, near Y."""
        y0, y1, x0, x1, *_ = cubic = self.cubic(self.interval(Y))
        from_y = math.ulp(max(abs(y0), abs(y1))) / cubic.h * abs(x1 - x0)
        return float(NOISE_ULPS * (math.ulp(max(abs(x0), abs(x1))) + from_y))


def make_spline(problem: Problem, grid: Array) -> Spline:
    """The paper's spline on this grid. Raises FSSIError if f cannot be inverted."""
    F = problem.function().on(problem.a, problem.b)
    inverse = build(F, problem.a, problem.b, grid=np.unique(grid))
    y, x = method.switch(inverse.x, inverse.y)
    with np.errstate(all="ignore"):
        S = Spline(F, inverse, y, x, *_slopes(F, inverse, y, x))
        middles = y[:-1] + np.diff(y) / 2
        agrees = np.isclose(S(middles), inverse(middles), SAME, SAME * np.abs(np.diff(x)))
    if not agrees.all():  # the library rescales such intervals, and the paper's formulas do not
        raise FSSIError(
            "The coefficients of these cubics are too large or too small to be written down.",
            advice="Narrow the domain, or rescale f. The Explore tab can invert it as it is.",
        )
    return S


def _slopes(F: Function, inverse: Inverse, y: Array, x: Array) -> tuple[Array, Array, Array]:
    """f′ at each knot, and the slopes at the start and the end of each interval.

    They are the paper's 1/f′, except where the library uses another slope: beside a knot where
    f′ = 0, and on one side of a corner.
    """
    fit, h = fit_of(inverse), np.diff(y)
    secant = np.diff(x) / h
    f1 = F.accurate(x, 1)[0]
    beside_limited = np.append(fit.limited, False) | np.append(False, fit.limited)
    is_zero = beside_limited & (np.abs(f1 * np.append(secant, secant[-1])) < ROUNDING)
    f1[is_zero] = np.copysign(0, secant[0])  # so that 1/f′ is −∞ where f falls
    d = method.slopes(f1)

    def choose(papers: Array, used: Array) -> Array:
        return np.where(np.isclose(papers / secant, used / secant, SAME, ROUNDING), papers, used)

    scale = 1.0 if fit.scale is None else fit.scale
    derivative = fit.c[1:] * [[1], [2], [3]]  # the coefficients of the library's S′
    at_start, at_end = derivative[0] * scale, method.polynomial(derivative, h * scale) * scale
    return f1, choose(d[:-1], at_start), choose(d[1:], at_end)


def even_spline(problem: Problem, n: int) -> Spline:
    """The spline on the paper's even grid."""
    return make_spline(problem, method.grid(problem.a, problem.b, n))


def chosen_y(S: Spline, text: str) -> tuple[float, bool]:
    """The y that the steps follow, and whether it is the one that was typed."""
    try:
        Y = parse_number(text)
    except FormulaError:
        Y = math.nan
    default_on_knot = text == Settings().y and Y in S.y  # a knot has no error to show
    if S.y[0] <= Y <= S.y[-1] and not default_on_knot:
        return Y, True
    # Half way up, but not in the last interval, so that the ring is not at the edge.
    j = min(S.interval(S.y[0] / 2 + S.y[-1] / 2), max(S.n - 2, 0))
    return float(f"{S.beside(j):.{digits(S.y[j], S.y[j + 1], 2)}g}"), False


def digits(one: float, other: float, more: int = 3) -> int:
    """Significant digits that show `more` digits of the difference between two numbers."""
    size = max(abs(one), abs(other))
    if not 0 < abs(one - other) < math.inf:
        return 4
    return min(max(math.floor(math.log10(size / abs(one - other))), 0) + more + 1, 16)
