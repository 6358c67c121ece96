"""The checks of lesson 8, When it breaks."""

from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from fssi_app.course.checking.exercise import Prediction, Task, labelled
from fssi_app.wording import plain
from fssi_core.internal import listed

DENSITY = Polynomial([1, 0, 1])
AREA = DENSITY.integ(lbnd=-1)


def _turns(y: Any) -> Any:
    return np.flatnonzero(np.diff(np.sign(np.diff(y)))) + 1


def _about_turns(result: list[Any], x: Any, y: Any) -> str:
    found, turns = np.ravel(result[0]), x[_turns(y)]
    missing = [plain(t) for t in turns if t not in found]
    extra = [plain(t) for t in found[:6] if t not in turns]
    said = f"You miss the change of direction at x = {listed(missing)}. " if missing else ""
    if extra:
        said += f"There is no change of direction at x = {listed(extra, 'or')}."
    return said.strip()


def _signed_errors(x: Any, y: Any) -> Any:
    return x[:-2] + (x[2:] - x[:-2]) * (y[1:-1] - y[:-2]) / (y[2:] - y[:-2]) - x[1:-1]


def _about_errors(result: list[Any], x: Any, y: Any) -> str:
    got, signed = np.ravel(result[0]), _signed_errors(x, y)
    if got.size != signed.size:
        return "Return one error for each point except the first and the last."
    j = np.abs(got - np.abs(signed)).argmax() + 1
    return (
        f"The line through points {j - 1} and {j + 1} gives x = {plain(x[j] + signed[j - 1])} at "
        f"y[{j}] = {y[j]:g}. The error is the distance from that to x[{j}] = {x[j]:g}."
    )


EXERCISES = {
    "turning-points": Task(
        lambda x, y: x[_turns(y)],
        labelled("one maximum", ([1, 2, 4, 7], [1, 5, 3, 2]), ([-3, -1, 0, 2], [-9, -4, -1, -2]))
        + labelled("one minimum", ([1, 2, 4, 7], [6, 4, 1, 3]), ([-3, -1, 0, 2], [2, -5, -3, 4]))
        + labelled(
            "several turning points",
            ([0, 0.5, 1, 1.5, 2, 2.5, 3], [1, 3, 4, 2, -1, 0.5, 5]),
            ([10, 20, 30, 40, 50], [9, 4, 5, 7, 6]),
            ([-0.3, -0.1, 0, 0.2, 0.7, 8], [0, 2, 0, 2, 1, 3]),
        )
        + labelled(
            "a table with no turning point",
            ([1, 2, 3, 4], [-1, 2, 4, 9]),
            ([1, 2, 3, 5], [8, 3, 2, -4]),
        )
        + labelled("very small steps in y", ([1, 2, 3, 4, 5], [0, 2e-9, 1e-9, 3e-9, 4e-9])),
        function="turning_points",
        broken_property=_about_turns,
        mistakes={
            "Each of your points is one place early. Steps j and j + 1 meet at point j + 1.": (
                lambda x, y: x[_turns(y) - 1]
            ),
            "Each of your points is one place late. Return the point between the two steps.": (
                lambda x, y: x[_turns(y) + 1]
            ),
            "Those are positions in the array. Return the x of the turning points.": [
                lambda x, y: _turns(y),
                lambda x, y: _turns(y) - 1,
            ],
            "Those are the y of the turning points. Return their x.": lambda x, y: y[_turns(y)],
            "You found only the maxima. A minimum is a turning point too.": (
                lambda x, y: x[[j for j in _turns(y) if y[j] > y[j - 1]]]
            ),
            "You found only the minima. A maximum is a turning point too.": (
                lambda x, y: x[[j for j in _turns(y) if y[j] < y[j - 1]]]
            ),
            "You miss a turning point next to an end. Test every point from 1 to `len(x) - 2`.": [
                lambda x, y: x[1:][_turns(y[1:])],
                lambda x, y: x[_turns(y[:-1])],
            ],
            "That is where y changes sign. Find where its steps change sign.": [
                lambda x, y, part=part, sign=sign: x[part][sign(y)]
                for part in (slice(-1), slice(1, None))
                for sign in (lambda y: y[:-1] * y[1:] < 0, lambda y: np.diff(np.sign(y)) != 0)
            ],
        },
        hints=[
            "At a turning point, the step before it and the step after it have opposite signs.",
            "For each inner j, test whether `(y[j] - y[j - 1]) * (y[j + 1] - y[j]) < 0`.",
        ],
        praise="A table can miss two turning points that are between the same two samples. For a "
        "formula, the library also checks between the samples.",
    ),
    "leave-one-out": Task(
        lambda x, y: np.abs(_signed_errors(x, y)),
        labelled(
            "a rising table",
            *[([1, 2, 3, 4], [1, 4, 9, 16]), ([-2, -1.5, 0.1, 0.3, 2], [-7, -3, -2, 1, 1.5])],
        )
        + labelled(
            "a falling table",
            *[([0, 10, 15, 30, 40], [30, 20, 19, 8, 5]), ([1, 2, 4, 5], [9, 3, 2, -4])],
        ),
        function="leave_one_out",
        broken_property=_about_errors,
        mistakes={
            "The axes are not switched: those are errors in y. Predict x from y.": (
                lambda x, y: np.abs(_signed_errors(y, x))
            ),
            "Your prediction is the mean of the neighbours' x. But y[j] is not always halfway "
            "between their y.": lambda x, y: np.abs((x[:-2] + x[2:]) / 2 - x[1:-1]),
            "Return the absolute values of the errors, without their signs.": [
                _signed_errors,
                lambda x, y: -_signed_errors(x, y),
            ],
            "Every error is zero. That happens if a point is used in its own prediction, or is "
            "compared with itself.": lambda x, y: np.zeros(len(x) - 2),
            "Those are the predictions. Return their distances from the x in the table.": (
                lambda x, y: _signed_errors(x, y) + x[1:-1]
            ),
            "That is only the largest error. Return the error of every inner point.": (
                lambda x, y: np.abs(_signed_errors(x, y)).max()
            ),
            "It is right for a rising table, but wrong for a falling one. As in lesson 1, "
            "`np.interp` needs y in increasing order.": (
                lambda x, y: [
                    abs(np.interp(y[j], y[[j - 1, j + 1]], x[[j - 1, j + 1]]) - x[j])
                    for j in range(1, len(x) - 1)
                ]
            ),
        },
        hints=[
            "This is the linear interpolation of lesson 1, between points j − 1 and j + 1.",
            "Find what fraction of the way from y[j − 1] to y[j + 1] the value y[j] is. Go that "
            "fraction of the way from x[j − 1] to x[j + 1], and compare with x[j].",
        ],
        praise="For a smooth table this is about 4 times the error of linear interpolation, "
        "because leaving out a point doubles the interval.",
    ),
    "distribution": Task(
        lambda mu: AREA(mu) / AREA(1),
        labelled("μ = −1", (-1.0,), rule="No value is below −1, so F(−1) must be 0.")
        + labelled("μ = 1", (1.0,), rule="No value is above 1, so F(1) must be 1.")
        + labelled("μ = 0", (0.0,), rule="The density is symmetric, so F(0) must be ½.")
        + labelled(
            "other values of μ",
            *[(0.5,), (-0.2,), (0.9,), (-0.7,)],
            rule="The derivative of F must be proportional to 1 + μ². Check your integral.",
        ),
        function="scattering_F",
        mistakes={
            "That is the density. The CDF F is the area under the density, from −1 to μ.": [
                lambda mu: DENSITY(mu),
                lambda mu: DENSITY(mu) / AREA(1),
            ],
            "That is the area, but a CDF ends at 1. Divide by the whole area.": lambda mu: AREA(mu),
            "That is the integral from 0 to μ. The lower limit is −1, so that F(−1) = 0.": [
                lambda mu: AREA(mu) - AREA(0),
                lambda mu: (AREA(mu) - AREA(0)) / AREA(1),
                lambda mu: (AREA(mu) - AREA(0)) / (AREA(1) - AREA(0)),
            ],
            "That is 1 − F, the probability of a value above μ. F is that of a value below μ.": (
                lambda mu: 1 - AREA(mu) / AREA(1)
            ),
        },
        hints=[
            "Integrate 1 + t² from t = −1 to t = μ.",
            "Divide by the same integral up to μ = 1. Check that F(−1) = 0 and F(1) = 1.",
        ],
        praise="For inverse transform sampling, invert this CDF on the domain `(-1, 1)`. The "
        "histogram should match the density `3 * (1 + x**2) / 8`.",
    ),
}

PREDICTIONS = {
    "flat-spot": Prediction(
        "b",
        "The error goes from 0.023 to 0.011. The cube root has the same shape near 0 at every "
        "scale, so the error in the first interval is a fixed fraction of its width in x. One "
        "stationary point reduces the order of convergence from 4 to 1.",
        {
            "a": "The first interval gets narrower, and so its error gets smaller.",
            "c": "That is order 2, which needs a smoother inverse. Here g′ is infinite at 0.",
            "d": "The n⁻⁴ law needs a finite g⁗, and here even g′ is infinite at 0.",
        },
    )
}
