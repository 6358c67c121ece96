"""The error against n, for the plot that shows the n⁻⁴ law."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fssi_core import method
from fssi_core.accuracy.measured import floats_will_do, inside_every_interval, true_error
from fssi_core.accuracy.predicted import MOST_KNOTS, Profile, reason_predictions_fail, whole_profile
from fssi_core.exceptions import FSSIError
from fssi_core.fit.grids import even_grid
from fssi_core.fit.knots import knots_on_grid, negligible_x_error
from fssi_core.fit.piecewise import fit_spline
from fssi_core.function import Function
from fssi_core.inverse import Inverse
from fssi_core.values import Array

FINE = 0.05  # Δx |f″ / 2f′|; below it, the middle of an interval is within 1% of its arch's peak
MANY = 100  # intervals; from here on, measuring at the middles alone is four times quicker


class Convergence(NamedTuple):
    """One entry for each n. NaN stands for a figure that does not apply."""

    n: Array
    measured: Array
    estimate: Array
    naive_bound: Array


def error_against_n(S: Inverse, ns: Sequence[int]) -> Convergence:
    """The errors on even grids of these sizes, for S's function, domain and kind of spline."""
    if S._function is None:
        raise FSSIError("The error against n needs f itself. Make S with invert().")
    rows = np.array([_errors(S._function, S.spline, int(n)) for n in ns])
    return Convergence(np.array(ns), *np.where(np.isfinite(rows), rows, np.nan).T)


@lru_cache(maxsize=256)
def _errors(F: Function, spline: str, n: int) -> tuple[float, float, float]:
    if n * F.effort <= MOST_KNOTS:  # a slider cannot wait for a very long formula
        with suppress(FSSIError):  # no spline can be made on this grid, or not in time
            return _measure(F, spline, n)
    return np.nan, np.nan, np.nan


def _measure(F: Function, spline: str, n: int) -> tuple[float, float, float]:
    grid, whole = even_grid(F, n), _profile(F, spline)
    knots_may_merge = np.ptp(F.domain) / MOST_KNOTS < 2 * negligible_x_error(F)  # [1, 1 + 1e-12]
    if whole and floats_will_do(F) and not knots_may_merge:  # so skip the slow tests of the knots
        y, x = method.switch(grid, F(grid))
        fit = fit_spline(spline, x, np.array([y, F(x, 1)]))
    else:
        knots = knots_on_grid(F, grid, spline)
        x, fit = knots.x, knots.fit(F, spline)
    x, dx = np.sort(x), np.diff(grid).max()
    if whole and dx * whole.bend.max() < FINE and n >= MANY:
        x = np.concatenate([x[:1], x[:-1] / 2 + x[1:] / 2, x[-1:]])
    else:
        x = inside_every_interval(F, fit, x, total=400)
    measured = np.nanmax(true_error(F, fit, x))
    if whole is None:
        return measured, np.nan, np.nan
    return measured, whole.estimate(dx), whole.bound(np.diff(fit.breaks).max())


@lru_cache(maxsize=32)
def _profile(F: Function, spline: str) -> Profile | None:
    """The profile of f, if the predictions apply."""
    grid = even_grid(F, 1)
    return None if reason_predictions_fail(F, spline, grid) else whole_profile(F, grid)
