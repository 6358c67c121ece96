"""The five ways to solve f(x) = y, and the one test that all their answers must pass."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from fssi_app.tabs.race.functions import unchecked
from fssi_app.tabs.race.results import BARE, FSSI, LOOP, SCIPY, VECTORISED
from fssi_core import Inverse, method, newton
from fssi_core.internal import Array, SymbolicFunction, unused_copy

Solver = Callable[[Array], Array]

GUESSES = ("line", "middle", "y")
BLOCK = 30_000  # points at a time: quicker than all at once, and lighter on memory
MOST_FLOATS = 3_000_000  # 24 MB, held at once by all the steps of f
INSET = 1e-9  # of the domain: how far inside the bracket starts where an end is 0/0, as sin(x)/x
TRIAL_POINTS = 257
MARGIN = 0.7  # of tol, at three points of each interval: the error between them can be larger
SEARCH_UP_TO = 3000  # points; for more, FSSI's table saves more time than it takes to build


class Runners:
    """Makes a solver for each method. All have the same f, and aim at the same error in x."""

    def __init__(
        self, F: SymbolicFunction, S: Inverse, tol: float, guess: str, deadline: float
    ) -> None:
        self.F, self.S, self.tol, self.guess = F, S, tol, guess
        self.f, self.fprime = unchecked(F, 0, deadline), unchecked(F, 1, deadline)
        # Each step of f holds a block, so a long formula takes smaller ones.
        self.block = min(BLOCK, MOST_FLOATS // F.unchecked_evaluator(1)[1])
        self.newton_tol = tol / 10
        self.bare_n = S.n  # until choose_grid finds better
        # f as typed may be 0/0 at an end, where SciPy must be able to evaluate it.
        ends = S.x[[0, -1]]
        a, b = np.where(np.isfinite(F(ends)), ends, ends + INSET * (ends[::-1] - ends))
        self.bracket = float(a), float(b)

    def solver(self, name: str) -> Solver:
        """A new solver, which has kept nothing from an earlier run."""
        if name == FSSI:  # a copy, as S builds its search table on first use and keeps it
            return partial(_by_spline, unused_copy(self.S, outside="clip"))
        if name == BARE:
            return self._by_bare_spline
        one_block: dict[str, Solver] = {
            LOOP: partial(self._by_newton, newton.loop),
            VECTORISED: partial(self._by_newton, newton.vectorized),
            SCIPY: self._by_scipy,
        }
        return lambda y: np.concatenate([one_block[name](y[part]) for part in self.blocks(y.size)])

    def blocks(self, size: int) -> list[slice]:
        """Slices that cover so many points."""
        return [slice(start, start + self.block) for start in range(0, size, self.block)]

    def relax_newton(self) -> None:
        """Let Newton stop as early as the accuracy allows.

        Its error is far smaller than its last step, so stopping at a step of tol would make it
        work for digits that nobody asked for.
        """
        x = np.linspace(*self.bracket, TRIAL_POINTS)
        y, solve = self.F(x), self.solver(VECTORISED)
        allowed = np.maximum(np.abs(solve(y) - x), self.tol / 10)
        solvable = allowed <= self.tol
        for factor in (10, 3):  # the error is about the step squared, so 10 alone is too coarse
            while self.newton_tol < (x[-1] - x[0]) / 100:
                self.newton_tol *= factor
                if not np.all((np.abs(solve(y) - x) <= allowed)[solvable]):
                    self.newton_tol /= factor
                    break

    def choose_grid(self) -> None:
        """Find about the fewest even intervals that meet tol. The bare spline is given that n.

        If none will do, as where f′ = 0, it keeps the checked spline's n, and its failures show.
        """
        n = 2
        while n <= self.block:
            x = np.linspace(*self.bracket, 4 * n + 1)
            y = np.concatenate([self.F(x[part]) for part in self.blocks(x.size)])
            found = method.switch_and_spline(self.f, self.fprime, *self.bracket, n)(y)
            if not self.judge(found, x, y, MARGIN * self.tol)[0]:
                self.bare_n = n
                return
            excess = float(np.abs(found - x).max()) / (MARGIN * self.tol)
            if not math.isfinite(excess):
                return
            n = math.ceil(n * min(max(1.02 * excess**0.25, 1.1), 8))  # the error falls as 1/n⁴

    def tighten_newton(self, found: Array, x: Array, y: Array) -> bool:
        """If relax_newton caused some of these failures, undo it as far as needed and say so."""
        errors = np.abs(found - x)
        near = np.flatnonzero((errors > self.tol) & (errors < 10 * self.newton_tol))[:TRIAL_POINTS]
        if not near.size:
            return False
        x, y, solve = x[near], y[near], self.solver(VECTORISED)
        relaxed, self.newton_tol = self.newton_tol, self.tol / 10
        fewest, _ = self.judge(solve(y), x, y)
        self.newton_tol = relaxed
        while self.newton_tol > self.tol / 5 and self.judge(solve(y), x, y)[0] > fewest:
            self.newton_tol /= 10
        return self.newton_tol < relaxed

    def judge(self, found: Array, x: Array, y: Array, tol: float = 0) -> tuple[int, float]:
        """The number of failures, and the largest error of the rest.

        Where f is too flat for y to fix x within tol, any x of the domain that gives y will do.
        """
        errors = np.abs(found - x)
        solved = errors <= (tol or self.tol)
        inexact = np.flatnonzero(~solved & (found >= self.S.x[0]) & (found <= self.S.x[-1]))
        for part in self.blocks(inexact.size):
            k = inexact[part]
            rounding = 4 * self.F.noise(x[k]) + 4 * np.abs(self.F(x[k], 1) * np.spacing(x[k]))
            solved[k] = np.abs(self.F(found[k]) - y[k]) <= np.nan_to_num(rounding, posinf=0)
        return int(x.size - solved.sum()), float(errors[solved].max()) if solved.any() else np.nan

    def _by_bare_spline(self, y: Array) -> Array:
        S = method.switch_and_spline(self.f, self.fprime, *self.bracket, self.bare_n)
        return np.concatenate([S(y[part]) for part in self.blocks(y.size)])

    def _by_newton(self, solve: Callable[..., newton.NewtonResult], y: Array) -> Array:
        (a, b), (ya, yb) = self.S.x[[0, -1]], self.S.y[[0, -1]]
        if self.guess == "middle":
            x0 = a / 2 + b / 2
        else:
            x0 = a + (b - a) * ((y - ya) / (yb - ya)) if self.guess == "line" else y
        return solve(self.f, self.fprime, y, x0, tol=self.newton_tol).x

    def _by_scipy(self, y: Array) -> Array:
        from scipy.optimize.elementwise import find_root  # slow to import, and only used here

        tolerances = {"xatol": self.tol, "fatol": 0}
        return find_root(
            lambda x, y: self.f(x) - y, self.bracket, args=(y,), tolerances=tolerances
        ).x


def _by_spline(S: Inverse, y: Array) -> Array:
    # With "auto", S would import Numba and compile for a very long array.
    return S(y, method="auto" if y.size < SEARCH_UP_TO + S.n else "table")
