"""Step 7: the student's knots, against two other grids with as many knots."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fssi_app.problem import Problem
from fssi_app.settings import MAX_KNOTS
from fssi_app.tabs.build.model import Spline, even_spline, make_spline
from fssi_core import FSSIError, method
from fssi_core.internal import Array

MOST_AT_START = 20  # intervals; with more, the knots' rings would overlap
SMALL_N = 10  # few enough to see, and for a finger to move
SAMPLES = 2000  # of the estimate, for the automatic grid
ROUNDS = 8  # of measuring, at most: beside f′ = 0 the estimate alone can be worse than an even grid
EQUAL_ENOUGH = 4  # times the median arch; once no arch is taller, the automatic grid is kept
SAME_KNOT = 1e-9  # of the domain; between closer knots the secant is mostly round-off
LEAST_GAP = 0.02  # of the space between its neighbours: how near to one a knot can be moved


@dataclass(frozen=True, eq=False)
class Entry:
    """One grid's spline, and its error."""

    S: Spline

    @cached_property
    def arches(self) -> tuple[Array, Array]:
        return self.S.arches()

    @property
    def grid(self) -> Array:
        """The knots' x, from left to right."""
        return self.S.inverse.x

    @property
    def error(self) -> float:
        return float(np.nanmax(self.arches[1]))

    @property
    def worst(self) -> int:
        """The interval that has the largest error."""
        return int(np.nanargmax(self.arches[1]) // self.arches[1].shape[1])

    @property
    def worst_ends(self) -> Array:
        """The x at the two ends of that interval."""
        return self.S.x[self.worst : self.worst + 2]

    @property
    def is_exact(self) -> bool:
        """Whether all of its error is round-off."""
        return self.error <= self.S.noise(self.S.beside(self.worst))


@dataclass(frozen=True, eq=False)
class Contest:
    problem: Problem
    yours: Entry
    even: Entry
    automatic: Entry


def make_contest(problem: Problem, grid: Array, last: Contest | None = None) -> Contest:
    """The three entries. The two rivals are kept while a knot is only moved."""
    yours = Entry(make_spline(problem, grid))
    n = yours.S.n
    if last and last.problem == problem and last.yours.S.n == n:
        return Contest(problem, yours, last.even, last.automatic)
    even = Entry(even_spline(problem, n))
    return Contest(problem, yours, even, even if even.is_exact else automatic(problem, even))


def automatic(problem: Problem, even: Entry) -> Entry:
    """As `invert` does for a tolerance: place the knots by the estimate, then measure.

    Here the number of knots is fixed, so a tall arch takes knots from the low ones.
    """
    grid, best = _equal_estimates(even.S), even
    for _ in range(ROUNDS):
        try:
            entry = Entry(make_spline(problem, grid))
        except FSSIError:  # a knot is too close to a point where f′ = 0
            break
        if entry.S.n == even.S.n and entry.error < best.error:
            best = entry
        peaks = np.nanmax(entry.arches[1], axis=1)[np.argsort(entry.S.x[:-1])]
        if best is entry and entry.error <= EQUAL_ENOUGH * np.median(peaks):
            break
        grid = _equal_shares(entry.grid, peaks**0.25, even.S.n)  # the error grows as Δx⁴
    return best


def _equal_estimates(S: Spline) -> Array:
    """As many intervals as S has, on which the paper's estimate |B| Δx⁴ / 384 is the same."""
    edges = method.grid(*S.F.domain, SAMPLES)
    x = edges[:-1] / 2 + edges[1:] / 2  # B can be infinite at an end
    with np.errstate(all="ignore"):
        density = np.abs(S.B(x)) ** 0.25  # ∝ 1 / Δx
    return _equal_shares(edges, density, S.n)


def _equal_shares(edges: Array, weights: Array, n: int) -> Array:
    """n intervals that hold the same share of the weights, which lie between these edges."""
    weights = np.where(np.isfinite(weights), weights, 0)
    weights += weights.mean() / SAMPLES or 1  # none may be 0: np.interp needs a rising total
    total = np.append(0, np.cumsum(weights))
    return np.interp(np.linspace(0, total[-1], n + 1), total, edges)


def own_grid(problem: Problem, knots: tuple[float, ...], n: int) -> tuple[Array, str]:
    """The grid for these knots, with both ends, and a note on any difference from the request."""
    a, b = problem.a, problem.b
    if not knots and n > MOST_AT_START:
        note = f"n = {n:,} has too many knots to drag, so this step starts from n = {SMALL_N}."
        return method.grid(a, b, SMALL_N), note
    if not knots:
        return method.grid(a, b, n), ""
    x, close = np.array(knots), SAME_KNOT * (b - a)
    inner = x[(x > a + close) & (x < b - close)]
    inner = inner[np.diff(inner, prepend=a) > close]
    note = ""
    if outside := int(np.sum((x < a - close) | (x > b + close))):
        note = f"Knots outside the domain are left out: {outside} of {x.size}."
    return np.array([a, *inner, b]), note


def moved(grid: Array, k: int, x: float) -> Array:
    """The grid with its inner knot k moved towards x, but never past a neighbour."""
    room = LEAST_GAP * (grid[k + 1] - grid[k - 1])
    x = min(max(x, grid[k - 1] + room), grid[k + 1] - room)
    return np.array([*grid[:k], x, *grid[k + 1 :]])


def added(grid: Array, x: float) -> Array:
    """The grid with one more knot, unless x is outside the domain."""
    if grid.size >= MAX_KNOTS:
        raise FSSIError(f"You can place at most {MAX_KNOTS} knots.", advice="Remove one first.")
    return np.union1d(grid, x) if grid[0] < x < grid[-1] else grid
