"""The notes that invert() leaves on its result: what to know before trusting it."""

import numpy as np

from fssi_core.domain import require_invertible
from fssi_core.domain.survey import both_ends, show_place
from fssi_core.fit.adaptive import NOISE_REACH, Refined
from fssi_core.fit.knots import Knots
from fssi_core.fit.piecewise import Fit
from fssi_core.fit.tolerance import Tolerance
from fssi_core.function import Function
from fssi_core.notes import Note
from fssi_core.values import Array
from fssi_core.values.formatting import show

CLOSER_LOOK = 65  # points in the interval that falls short


def grid_notes(
    F: Function, knots: Knots, fit: Fit, asked: int, grid: Array, tolerance: Tolerance
) -> tuple[Note, ...]:
    """Say if fewer knots were used than `asked`, and where slopes were limited."""
    notes = []
    if (lost := asked - knots.x.size) > 0:
        # A fine grid may have found what sampling missed.
        require_invertible(F, grid, tolerance.promised.at)
        notes.append(
            Note(
                "lost knots",
                f"{lost:,} of the knots were left out: in floating point, f has the same value "
                "there as at a neighbour.",
                "A smaller n avoids this.",
            )
        )
    if fit.limited.any():
        # Name a knot of those intervals: if possible, one where a derivative is 0 or not finite.
        singular = ~np.isfinite(knots.f).all(axis=0) | (knots.f[1:2] == 0).any(axis=0)
        x = knots.x[np.argmax(both_ends(fit.limited) * (1 + singular))]
        notes.append(
            Note(
                "limited slopes",
                f"At x = {show_place(F, x)} the inverse has no finite derivative, so the spline's "
                "formula divides by zero. Next to it, S is a cubic with its slopes limited.",
            )
        )
    return tuple(notes)


def shortfall_note(F: Function, refined: Refined, tolerance: Tolerance) -> Note:
    """Say where the tolerance is not met, by how much, and why."""
    knots, _, errors, short, rounding, jitter = refined
    # An error that noise does not explain may come from a dip or a jump that sampling missed.
    if (unexplained := short & (errors > NOISE_REACH * (rounding + jitter))).any():
        j = int(np.where(unexplained, errors, 0).argmax())
        closer = np.linspace(knots.x[j], knots.x[j + 1], CLOSER_LOOK)
        require_invertible(F, closer, tolerance.promised.at)
    j = int(np.where(short, errors, 0).argmax())
    share = np.abs(np.diff(knots.x))[short].sum() / abs(knots.x[-1] - knots.x[0])
    extent = "less than 0.1" if share < 0.001 else show(100 * share, 2)
    place = knots.x[j + 1] if j == errors.size - 1 else knots.x[j]
    if not tolerance.is_default and np.abs(knots.x[j : j + 2]).max() <= 2 * tolerance.nearest:
        near = show(np.abs(knots.x[both_ends(short)]).max(), 2)
        return Note("near zero", f"For |x| below {near}, the relative error may be above rtol.")
    cause = "Rounding is the limit: floating point cannot tell such close x apart by their f(x)"
    if errors[j] > 4 * NOISE_REACH * rounding[j]:
        cause = "Noise or a small step in f is the limit"
    return Note(
        "tolerance",
        f"The error may reach {show(errors[j], 2)} near x = {show_place(F, place)}, above the "
        f"{tolerance} asked for. {cause}, so more knots would not help. This affects {extent}% of "
        "the domain.",
    )
