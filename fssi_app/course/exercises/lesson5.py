"""The checks of lesson 5, Lambert W."""

from typing import Any

import numpy as np
from scipy.special import lambertw

from fssi_app.course.checking.exercise import Prediction, Task, labelled, of_one_number
from fssi_app.course.exercises.functions import (
    DECAY,
    EXP,
    ROUGH_DECAY,
    ROUGH_LOG,
    ROUGH_ROOT,
    SQUARE,
    Named,
    midpoints,
    signed_errors,
)
from fssi_app.wording import plain
from fssi_core.internal import listed

UPPER = Named("W₀", lambda y: lambertw(y, 0).real)
LOWER = Named("W₋₁", lambda y: lambertw(y, -1).real)


def _inside(y: Any, Y: Any, above: Any = np.greater, below: Any = np.less) -> Any:
    """How many samples each interval holds."""
    return (above(Y, y[:-1, None]) & below(Y, y[1:, None])).sum(axis=1)


def _unseen(y: Any, Y: Any) -> Any:
    return np.sum(_inside(y, Y) == 0)


def _about_intervals(result: list[Any], y: Any, Y: Any) -> str:
    empty = [f"({y[j]:g}, {y[j + 1]:g})" for j in np.flatnonzero(_inside(y, Y) == 0)]
    if np.sum(result[0]) >= len(y):
        return f"There are only {len(y) - 1} intervals. Count each of them at most once."
    if not empty:
        return "For this input, every interval has a sample strictly inside, so the count is 0."
    return f"For this input, count the intervals with no sample strictly inside: {listed(empty)}."


def _about_midpoints(result: list[Any], S: Named, f: Named, x: Any) -> str:
    m = listed([plain(value) for value in midpoints(x)])
    return f"For this input the midpoints m are {m}. The result must be |S(f(m)) − m| at each."


@of_one_number
def _about_peak(u: float, p: float, upper: Named, lower: Named) -> str:
    if abs(u) < 1e-7:  # the two sides below would be equal
        return "u = 0 solves the equation, but it is not the peak. Return the solution above 0."
    return (
        f"Your u does not solve u = p (1 − e⁻ᵘ): the left side is {plain(u, 8)}, and the right "
        f"side is {plain(-p * np.expm1(-u), 8)}."
    )


EXERCISES = {
    "unseen-intervals": Task(
        _unseen,
        labelled(
            "samples between the knots",
            *[([0, 1, 2, 4, 8, 16], [3, 6, 9, 12, 15]), ([1, 2, 3], [1.5, 2.5])],
            *[([1, 2, 3, 5], [1.5, 2.5, 2.75]), ([-4, -3, -1, 0, 2, 5, 6, 9], [-2, -1.5, 5.5])],
            ([0.1, 0.2, 0.3, 0.4, 0.5], [0.2 + 1e-9, 0.25, 0.25, 0.4 - 1e-9]),
        )
        + labelled(
            "samples on knots",
            *[([0, 1, 3, 9, 27], [0, 9, 18, 27]), ([1, 2, 4], [1, 2, 4]), ([1, 2, 4, 7], [2, 5])],
            ([0, 2, 5, 6, 8], [0, 1, 5, 8]),
        ),
        function="unseen_intervals",
        broken_property=_about_intervals,
        mistakes={
            "That is the number of intervals that do have a sample. Count the others.": (
                lambda y, Y: np.sum(_inside(y, Y) > 0)
            ),
            "Your result counts a sample on a knot as inside an interval. The error is zero on a "
            "knot, so such a sample must not count.": [
                lambda y, Y: np.sum(_inside(y, Y, np.greater_equal, np.less_equal) == 0),
                lambda y, Y: np.sum(_inside(y, Y, np.greater_equal, np.less) == 0),
                lambda y, Y: np.sum(_inside(y, Y, np.greater, np.less_equal) == 0),
            ],
            "Your result subtracts the number of samples. Several samples can be in one interval, "
            "so test each interval separately.": [
                lambda y, Y: len(y) - 1 - np.sum(_inside(y, Y)),
                lambda y, Y: len(y) - 1 - len(Y),
            ],
            "Your count leaves out the first interval.": lambda y, Y: _unseen(y[1:], Y),
            "Your count leaves out the last interval.": lambda y, Y: _unseen(y[:-1], Y),
            "Your count is always one too many. There is one interval fewer than there are "
            "knots.": lambda y, Y: _unseen(y, Y) + 1,
            "That is the fraction of the intervals. Return their number.": (
                lambda y, Y: np.mean(_inside(y, Y) == 0)
            ),
            "Those are the indices of the intervals. Return how many there are.": (
                lambda y, Y: np.flatnonzero(_inside(y, Y) == 0)
            ),
        },
        hints=[
            "Loop over j. For each interval, test whether any sample is between y[j] and y[j + 1].",
            "`np.any((Y > y[j]) & (Y < y[j + 1]))` is that test for one interval.",
        ],
        praise="An error plot says nothing about an interval that has no sample.",
    ),
    "midpoint-errors": Task(
        lambda S, f, x: np.abs(signed_errors(S, f, midpoints(x))),
        labelled(
            "equal intervals", (ROUGH_ROOT, SQUARE, [1, 2, 3]), (ROUGH_DECAY, DECAY, [-1, 0, 1])
        )
        + labelled(
            "unequal intervals",
            *[(ROUGH_ROOT, SQUARE, [1, 2, 2.5, 4]), (ROUGH_LOG, EXP, [0.5, 1, 2])],
            (ROUGH_DECAY, DECAY, [-1.3, -0.7, 0.1, 0.4, 2]),
        ),
        function="midpoint_errors",
        broken_property=_about_midpoints,
        mistakes={
            "Those are the errors at the knots, where a spline has no error. Use the midpoints.": [
                lambda S, f, x, part=part: np.abs(signed_errors(S, f, x[part]))
                for part in (slice(None), slice(1, None), slice(-1))
            ],
            "Those are the errors at the half-widths, not at the midpoints. Add each "
            "interval's start.": lambda S, f, x: np.abs(signed_errors(S, f, np.diff(x) / 2)),
            "Return the absolute values of the errors, without their signs.": [
                lambda S, f, x: signed_errors(S, f, midpoints(x)),
                lambda S, f, x: -signed_errors(S, f, midpoints(x)),
            ],
            "Your result uses the midpoint in y, which is not f of the midpoint in x. Find the "
            "midpoint in x, then apply f to it.": (
                lambda S, f, x: np.abs(S(midpoints(f(x))) - midpoints(x))
            ),
            "Those are residuals, which are distances in y. The error is a distance in x.": (
                lambda S, f, x: np.abs(f(S(y := f(midpoints(x)))) - y)
            ),
            "That is only the largest error. Return every interval's error.": (
                lambda S, f, x: np.abs(signed_errors(S, f, midpoints(x))).max()
            ),
        },
        hints=[
            "`x[:-1]` holds the start of each interval, and `x[1:]` its end.",
            "Take the mean of those two, and measure the true error there as in lesson 3.",
        ],
        praise="This uses a tenth as many samples as the paper, and it tests every interval.",
    ),
    "wien": Task(
        lambda p, upper, lower: p + upper(-p * np.exp(-p)),
        [(p, UPPER, LOWER) for p in (5.0, 3.0, 4.0, 2.5)],
        function="peak",
        broken_property=_about_peak,
        mistakes={
            "Your result is 0. u = 0 solves the equation, but it is not the peak. The lower branch "
            "of W gives this solution, and the other branch gives the peak.": (
                lambda p, upper, lower: 0.0
            ),
            "That is w, which is u − p. One step remains: find u from w.": (
                lambda p, upper, lower: upper(-p * np.exp(-p))
            ),
            "Your result is −p. That is w = u − p for the solution u = 0, which is not the peak.": (
                lambda p, upper, lower: -p
            ),
            "A sign is wrong inside W: w eʷ must be negative.": (
                lambda p, upper, lower: p + upper(p * np.exp(-p))
            ),
            "A sign is wrong in front of W: if w = u − p, then u = p + w.": (
                lambda p, upper, lower: p - upper(-p * np.exp(-p))
            ),
        },
        hints=[
            "You need the form w eʷ = a constant. Start from u − p = −p e⁻ᵘ.",
            "Put w = u − p, and multiply both sides by eʷ. The right side becomes a constant.",
            "w eʷ = −p e⁻ᵖ. One branch gives w = −p, which is u = 0. Use the other branch.",
        ],
        praise="For p = 5 this gives u = 4.965. Both branches solve the equation, but only one "
        "gives the peak.",
        atol=1e-9,
    ),
}

PREDICTIONS = {
    "where-nobody-looked": Prediction(
        "d",
        "50 of the 100 intervals have no sample. The first sample is on the knot at y = 0, and "
        "the second is already at y = 220, where x is above 4. Equal steps in y are very unequal "
        "steps in x.",
        {
            "a": "There are ten samples for each interval on average, but most are in a "
            "few intervals.",
            "b": "Compare the widths in y of the first and the last interval.",
            "c": "Some intervals do have no sample, but far more than ten.",
        },
    )
}
