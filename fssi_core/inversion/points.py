"""The inverse of a table of points, where f itself is unknown."""

import numpy as np
from numpy.typing import ArrayLike

from fssi_core.exceptions import FSSIError, TableError
from fssi_core.fit.kinds import SPLINES
from fssi_core.fit.piecewise import Fit, fit_spline, slopes_from_neighbours
from fssi_core.fit.slopes import Slopes, choose_slopes, fit_slopes
from fssi_core.inverse import Inverse
from fssi_core.lookup import OUTSIDE
from fssi_core.notes import Note
from fssi_core.tables.order import ZERO_SLOPE, wrong_signs
from fssi_core.values import Array, Indices
from fssi_core.values.checks import check_choice, finite_column, step_signs
from fssi_core.values.repair import MOST_REVERSAL, first_copies, largest_reversal, make_monotonic

STRIDE = 12  # points this far apart hardly affect each other's part of a spline
AGREEMENT = 0.02  # of Slopes.bend. Slopes this close to the chosen ones are equally good.
COARSE = 0.01  # of the range of x: an error that shows in a plot


def invert_points(
    x: ArrayLike,
    y: ArrayLike,
    dydx: ArrayLike | None = None,
    *,
    spline: str | None = None,
    outside: str = "raise",
    repair: bool = False,
) -> Inverse:
    """Invert a function that is known only at some points.

    Parameters
    ----------
    x, y : array_like
        At least two points, in any order. y must only rise, or only fall, as x rises.
        A point that is given twice counts once.
    dydx : array_like, optional
        The slope at each point. With it, S is the paper's spline.
    spline : {"cubic", "linear", "not-a-knot", "akima", "pchip"}, optional
        By default "cubic". Without `dydx`, its slopes are those that best predict points left
        out, and S is monotonic. A note says what was chosen. Any other spline is left as it is.
    outside : {"raise", "nan", "clip"}
        What S does with a y beyond the table.
    repair : bool
        Merge points that tie or go back a little, as measured ones do, by isotonic regression.
        A note says how many moved. A reversal of over 5% of the range of y is still refused.

    Returns
    -------
    Inverse

    References
    ----------
    F. N. Fritsch and R. E. Carlson, SIAM J. Numer. Anal. 17 (1980) 238, for monotonic cubics.

    Examples
    --------
    >>> S = invert_points([1, 2, 3, 4], [1, 4, 9, 16], dydx=[2, 4, 6, 8])
    >>> round(S(6.25), 2)
    2.5
    """
    check_choice("outside", outside, OUTSIDE)
    name = _spline_name(spline, dydx is not None)
    notes: list[Note] = []
    knots, f, _ = _sorted_points(x, y, dydx, repair, notes)
    if name is None:
        name, fit = _default_fit(knots, f[0], notes)
    elif (fit := _fit(name, knots, f)).limited.any():
        reason = (
            f"In {fit.limited.sum():,} of the {fit.limited.size:,} intervals the slopes were "
            "limited, to keep S finite and monotonic."
        )
        notes.append(Note("limited slopes", reason))
    return Inverse(knots, fit, spline=name, outside=outside, notes=tuple(notes))


def leave_one_out(
    x: ArrayLike, y: ArrayLike, dydx: ArrayLike | None = None, spline: str | None = None
) -> Array:
    """By how much the other points miss each point's x. NaN for the two ends."""
    name = _spline_name(spline, dydx is not None)
    knots, f, order = _sorted_points(x, y, dydx, False, [])
    if name is None and _default_fit(knots, f[0], [])[0] == "not-a-knot":
        name = "not-a-knot"
    errors = np.full(np.size(x), np.nan)
    # A long table leaves out many distant points at once, so that it takes a dozen fits.
    stride = knots.size if knots.size <= 100 and name else STRIDE
    for first in range(1, min(stride + 1, knots.size - 1)):
        out = np.arange(first, knots.size - 1, stride)
        fit = _fit(name, np.delete(knots, out), np.delete(f, out, axis=1))
        guesses = fit.at(np.searchsorted(fit.breaks, f[0, out]) - 1, f[0, out])
        errors[order[out]] = np.abs(guesses - knots[out])
    return errors


def _spline_name(spline: str | None, has_slopes: bool) -> str | None:
    """The spline to fit, or None if its slopes are to be chosen."""
    if spline is None or spline == "cubic":
        return "cubic" if has_slopes else None
    check_choice("spline", spline, tuple(SPLINES))
    if SPLINES[spline].derivatives > 1:
        raise FSSIError(f"The {spline} spline needs f″, which a table lacks. Use another spline.")
    return spline


def _fit(name: str | None, x: Array, f: Array) -> Fit:
    if name is None and x.size > 2:
        return fit_slopes(x, f[0], choose_slopes(x, f[0]))
    name = name or "linear"
    return fit_spline(name, x, f[: SPLINES[name].derivatives + 1])


def _default_fit(x: Array, y: Array, notes: list[Note]) -> tuple[str, Fit]:
    """The spline for a table without slopes, and its name."""
    if x.size == 2:
        notes.append(Note("coarse", "With only two rows, S is a straight line.", "Add rows."))
        return "not-a-knot", _fit("not-a-knot", x, y[None])
    slopes = choose_slopes(x, y)
    if fit := _not_a_knot(x, y, slopes):
        reason = "The rows are close and smooth, so S is the usual (not-a-knot) cubic spline."
        notes.append(Note("slopes", reason))
        return "not-a-knot", fit
    notes.append(Note("slopes", _describe_slopes(slopes)))
    # Slopes that are wrong by a fraction e in total move the middle of a cubic by up to e Δx / 8.
    # Even with exact slopes, a cubic may be unable to follow the curve: that is the misfit.
    unknown = np.nan_to_num(slopes.trust * slopes.uncertainty + (1 - slopes.trust) * slopes.bend)
    steps = np.diff(x / 2) / (x[-1] / 2 - x[0] / 2)  # halved, so that no difference overflows
    errors = (unknown / 8 + np.nan_to_num(slopes.misfit)) * steps
    if errors.max() > COARSE:
        low, high = sorted(x[errors.argmax() :][:2])
        where = f"most of all from x = {low:.6g} to {high:.6g}"
        reason = f"The table is too coarse or too noisy to trust S, {where}."
        notes.append(Note("coarse", reason, "Add rows there, or check the values."))
    return "cubic", fit_slopes(x, y, slopes)


def _not_a_knot(x: Array, y: Array, slopes: Slopes) -> Fit | None:
    """The not-a-knot spline, if it is as good. It is then preferred, as its S″ is continuous."""
    if slopes.trust.min() < 1 - AGREEMENT:
        return None
    try:
        with np.errstate(all="ignore"):
            apart = np.abs(slopes_from_neighbours("not-a-knot", x, y) / slopes.dxdy - 1)
    except FSSIError:  # y spans too many decades for it
        return None
    if not (apart[:-1] + apart[1:] <= AGREEMENT * slopes.bend).all():
        return None
    fit = _fit("not-a-knot", x, y[None])
    return None if fit.overshoots().any() else fit


def _describe_slopes(slopes: Slopes) -> str:
    straight, count = np.count_nonzero(slopes.trust < 0.5), slopes.trust.size
    if straight == count:
        return "S is close to straight lines: no curve predicted rows left out clearly better."
    words = (
        f"The slopes come mostly from fitting {slopes.curve}, which best predicted rows left out."
    )
    if straight:
        words += (
            f" In {straight:,} of the {count:,} intervals no curve did well, so S is close to a "
            "straight line there."
        )
    return words


def _sorted_points(
    x: ArrayLike, y: ArrayLike, dydx: ArrayLike | None, repair: bool, notes: list[Note]
) -> tuple[Array, Array, Indices]:
    """x and the rows y, dydx in order of ascending y, and where each point came from."""
    given = {"x": x, "y": y} | ({} if dydx is None else {"dydx": dydx})
    columns = {name: finite_column(values, name, TableError) for name, values in given.items()}
    for name, values in given.items():
        if (dtype := np.asarray(values).dtype).kind in "mM":
            since = " since 1970-01-01" * (dtype.kind == "M")
            reason = f"{name} is {dtype}, so it is read as a count of that unit of time{since}."
            notes.append(Note("reading", reason))
    if len({column.size for column in columns.values()}) > 1:
        sizes = ", ".join(f"{name} has {column.size}" for name, column in columns.items())
        raise TableError(f"The columns differ in length: {sizes}. Give one value for each point.")
    points = np.array(list(columns.values()))
    order = np.argsort(points[0], kind="stable")
    order = order[first_copies(points)[order]]
    if copies := points.shape[1] - order.size:
        notes.append(Note("changed rows", f"Exact copies of a point were left out: {copies:,}."))
    if order.size < 2:
        raise TableError(f"An inverse needs at least 2 points, not {order.size}.")
    points = points[:, order]
    if fault := _why_no_inverse(points[0], points[1], order):
        reversal = largest_reversal(points[0], points[1])
        if reversal.share > MOST_REVERSAL:
            limit = f"Repair is only for reversals of up to {MOST_REVERSAL:.0%} of the range of y."
            raise TableError(fault, advice=limit if repair else "")
        if not repair:
            advice = "If this is noise or rounding, pass repair=True to merge such points."
            raise TableError(fault, advice=advice)
        points, firsts, _, summary = make_monotonic(points, reversal.direction)
        order = order[firsts]
        notes.append(Note("changed rows", summary))
    direction = step_signs(points[1])[0]
    if dydx is not None:
        _check_slopes(points, direction, order)
    return points[0, ::direction], points[1:, ::direction], order[::direction]


def _why_no_inverse(x: Array, y: Array, order: Indices) -> str:
    """Why these points, in order of x, have no inverse. Empty if they have one."""
    direction, steps = step_signs(y)
    faults = {
        "have the same x. Keep one of them, or their mean.": x[1:] == x[:-1],
        "have the same y, so that y has no single x. Keep one of them.": steps == 0,
        f"go against the rest, where y {'rises' if direction > 0 else 'falls'} with x, so there "
        "is no inverse. Correct them, or invert each side separately.": steps != direction,
    }
    for fault, found in faults.items():
        if found.any():
            i = int(found.argmax())
            pair = (f"({x[k]:.10g}, {y[k]:.10g}) at index {order[k]}" for k in (i, i + 1))
            return f"The points {' and '.join(pair)} {fault}"
    return ""


def _check_slopes(points: Array, direction: int, order: Indices) -> None:
    """Refuse a slope with the wrong sign, and set to 0 those that are only rounding errors."""
    x, y, slopes = points
    if (wrong := wrong_signs(slopes, direction)).size:
        i = wrong[0]
        raise TableError(
            f"dydx[{order[i]}] is {slopes[i]:.10g}, but y goes the other way there. "
            "Correct its sign, or leave dydx out."
        )
    slopes[np.abs(slopes) < ZERO_SLOPE * np.abs(np.gradient(y) / np.gradient(x))] = 0
