"""invert(): check the request, check the domain, place the knots, fit the spline."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fssi_core.domain import domain_for_image, require_invertible
from fssi_core.exceptions import DomainError, FSSIError
from fssi_core.fit.adaptive import refine
from fssi_core.fit.grids import even_grid
from fssi_core.fit.kinds import SPLINES
from fssi_core.fit.knots import Knots, knots_on_grid
from fssi_core.fit.tolerance import default_tolerance
from fssi_core.function import Function, OpaqueFunction, as_function
from fssi_core.inverse import Inverse
from fssi_core.inversion.arguments import (
    MAX_INTERVALS,
    check_domain,
    checked_ends,
    checked_grid,
    checked_n,
    checked_samples,
    checked_tolerance,
)
from fssi_core.inversion.remarks import grid_notes, shortfall_note
from fssi_core.lookup import OUTSIDE
from fssi_core.notes import Note
from fssi_core.values import EPS, Array
from fssi_core.values.checks import check_choice
from fssi_core.values.progress import progress_bar

WIDEST_FOR_IMAGE = 1000.0  # ln x on image (−30, 30) has a width of 1e13, which would allow tol = 10
MOST_SLACK = 1e-6  # of the range of y; beside a 0/0, f as typed can be wrong by far more


def invert(
    f: Any,
    domain: Any = None,
    *,
    n: int | None = None,
    tol: float | None = None,
    rtol: float | None = None,
    grid: ArrayLike | None = None,
    params: Mapping[str, Any] | None = None,
    fprime: Callable[..., Any] | None = None,
    image: Any = None,
    spline: str = "cubic",
    outside: str = "raise",
    samples: int | None = None,
) -> Inverse:
    """Invert f by Fast Switch and Spline Inversion.

    Parameters
    ----------
    f : str, Formula, SymPy expression or callable
        A function that only rises, or only falls, on the domain.
    domain : (a, b)
        The ends, as numbers or as text such as "pi/2". May be left out if `grid` is given.
    n : int
        Use the paper's even grid of n intervals, at most 1,000,000.
    tol, rtol : float
        Or place the knots so that x is wrong by at most tol + rtol·|x|. One that is left out is 0.
        With none of n, tol, rtol and grid, x gets nine significant digits, and an error of at most
        1e-12 of the domain's width (with `image`, also at most 1e-9).
    grid : array_like
        Or use these x as the knots.
    params : dict
        A value for each parameter of the formula, or keyword arguments for a callable.
    fprime : callable
        The derivative of a callable. Without it, finite differences are used.
    image : (low, high)
        The y that you need. With it, the domain may be open or infinite.
    spline : {"cubic", "quintic", "septic", "linear", "not-a-knot", "akima", "pchip"}
    outside : {"raise", "nan", "clip"}
        What S does with a y that f does not reach.
    samples : int
        The number of evenly spaced points at which a callable is checked, 3,841 by default. With
        fewer, a slow f is inverted sooner, but a wider dip or jump can be missed.

    Returns
    -------
    Inverse

    Raises
    ------
    DomainError
        If f has no inverse on the domain. Its `pieces` are the sub-domains that would work.

    References
    ----------
    D. Tommasini and D. N. Olivieri, arXiv:1812.02273. `fssi_core.method` has its formulas.

    Examples
    --------
    >>> S = invert("x - e sin x", (0, "pi"), n=100, params={"e": 0.8})
    >>> round(S(1.0), 6)
    1.782191
    >>> round(invert("ln x", (0, "inf"), image=(-5, 5))(1), 8)
    2.71828183
    """
    check_choice("spline", spline, tuple(SPLINES))
    check_choice("outside", outside, OUTSIDE)
    if sum(choice is not None for choice in (n, rtol if tol is None else tol, grid)) > 1:
        raise FSSIError(
            "Give only one of n, tol and grid: each is a way to place the knots.",
            advice="" if rtol is None else "rtol counts as tol.",
        )
    F = as_function(f, params, fprime)
    if samples is not None:
        samples = checked_samples(samples)
        F = replace(F, samples=samples) if isinstance(F, OpaqueFunction) else F
    if grid is not None:
        grid = checked_grid(grid, domain, image)
        domain = (grid[0], grid[-1])
    a, b = checked_ends(domain, "domain")
    reading = F.reading_notes if isinstance(f, str) else ()  # a Formula shows its own notes
    with progress_bar(), _explaining_refusals(image, reading):
        if image is not None:
            a, b = domain_for_image(F.on(a, b), *checked_ends(image, "image"))
        return build(
            F,
            a,
            b,
            n=n,
            tol=tol,
            rtol=rtol,
            grid=grid,
            spline=spline,
            outside=outside,
            widest=math.inf if image is None else WIDEST_FOR_IMAGE,
            reading=reading,
        )


@contextmanager
def _explaining_refusals(image: Any, reading: tuple[Note, ...]) -> Iterator[None]:
    """Add to a DomainError what only invert() knows: the image, and how the text was read."""
    try:
        yield
    except DomainError as error:
        if image is not None and error.pieces:  # a piece need not cover the image
            error.advice += " Use that as the domain, and leave out image."
            error.args = (f"{error.reason} {error.advice}",)
        for note in reading:  # a misread formula may be the cause
            error.add_note(note)
        raise


def build(
    F: Function,
    a: float,
    b: float,
    *,
    n: int | None = None,
    tol: float | None = None,
    rtol: float | None = None,
    grid: Array | None = None,
    spline: str = "cubic",
    outside: str = "raise",
    max_intervals: int = MAX_INTERVALS,
    widest: float = math.inf,
    reading: tuple[Note, ...] = (),
) -> Inverse:
    """The work of invert(), for a Function. `widest` limits the width in the default tolerance."""
    check_domain(a, b)
    F = F.on(a, b)
    if SPLINES[spline].derivatives > max(1, F.highest_order):
        raise FSSIError(f"The {spline} spline needs f″. Give f as a formula, or use the cubic.")
    if n is not None:
        n = checked_n(n, max_intervals)
    by_default = tol is None and rtol is None
    tolerance = (
        default_tolerance(a, b, widest) if by_default else checked_tolerance(a, b, tol, rtol)
    )
    notes = require_invertible(F, tol=tolerance.promised.at)
    F.validate()

    if n is not None:
        grid = even_grid(F, n)
    if grid is not None:
        knots, reached = knots_on_grid(F, grid, spline), None
        fit = knots.fit(F, spline)
        notes += grid_notes(F, knots, fit, max((n or 0) + 1, grid.size), grid, tolerance)
    else:
        refined = refine(F, tolerance, spline, max_intervals)
        knots, fit, reached = refined.knots, refined.fit, float(refined.errors.max())
        tol, rtol = tolerance.promised.tol, tolerance.promised.rtol or None
        if refined.short.any():
            notes += (shortfall_note(F, refined, tolerance),)
    return Inverse(
        knots.x,
        fit,
        spline=spline,
        outside=outside,
        function=F,
        slack=_slack(F, knots),
        tol=tol,
        rtol=rtol,
        reached=reached,
        notes=notes + reading,
    )


def _slack(F: Function, knots: Knots) -> tuple[float, float]:
    """How far rounding, of x or in f, can carry a y beyond each end of the image."""
    x, y = knots.x[[0, -1]], knots.f[0, [0, -1]]
    beside = x + np.sign(x[::-1] - x) * 4 * EPS * np.abs(x)
    with np.errstate(all="ignore"):
        changes = np.abs(F(np.array([x, beside])) - y)
    change = np.where(np.isfinite(changes), changes, 0).max(axis=0)
    span = abs(y[1] / 2 - y[0] / 2)
    change[change > MOST_SLACK * span] = 0
    noise = 2 * knots.noise[[0, -1]] + F.jitter(x, np.abs(knots.x[[1, -2]] - x))
    change += np.fmin(noise, MOST_SLACK * span)
    return 2 * float(change[0]), 2 * float(change[1])
