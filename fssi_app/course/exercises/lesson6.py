"""The checks of lesson 6, Kepler's equation."""

from typing import Any

import numpy as np
from numpy import cos, pi, sin, sqrt

from fssi_app.course.checking.exercise import Prediction, Task, labelled
from fssi_app.course.exercises.functions import Named, midpoints
from fssi_app.wording import plain
from fssi_core import kepler
from fssi_core.internal import listed


def _half_orbit(e: float) -> Named:
    """NaN beyond the half orbit, not an error, so that an answer written with np.where works."""
    return Named(
        f"the inverse for e = {e}, from 0 to π",
        lambda M: np.where((M >= 0) & (M <= pi), kepler.eccentric_anomaly(M, e), np.nan)[()],
    )


THIN, ROUND = _half_orbit(0.8), _half_orbit(0.3)
MIRROR = "By symmetry, the E for M and the E for 2π − M must add up to 2π."


def _split(x: Any, chosen: Any) -> Any:
    return np.union1d(x, midpoints(x)[chosen])


def _about_knots(result: list[Any], x: Any, errors: Any, tol: float) -> str:
    knots, new = np.ravel(result[0]), midpoints(x)[errors > tol]
    problems = {
        "Old knots that are missing": [k for k in x if not np.isclose(k, knots).any()],
        "Midpoints that are missing": [k for k in new if not np.isclose(k, knots).any()],
        "Neither old knots nor midpoints of intervals with an error above tol": [
            k for k in knots if not np.isclose(k, np.append(x, new)).any()
        ],
    }
    return " ".join(
        f"{text}: {listed([plain(k) for k in found[:6]])}."
        for text, found in problems.items()
        if found
    )


EXERCISES = {
    "mean-anomaly": Task(
        lambda t, t0, period: 2 * pi * (t - t0) / period,
        labelled("t = t0", (3.0, 3.0, 12.0), rule="At t = t0, the result must be 0.")
        + labelled(
            "the first half of the orbit",
            *[(5.0, 2.0, 12.0), (2005.0, 1986.0, 76.0), (100.0, 3.0, 365.25), (0.1, -0.2, 0.7)],
            rule="M must grow at a constant rate: by 2π in each period.",
        )
        + labelled(
            "the second half of the orbit",
            *[(11.0, 2.0, 12.0), (2060.5, 1986.1, 76.0)],
            rule="M must continue to grow from π to 2π.",
        ),
        function="mean_anomaly",
        mistakes={
            "That is the fraction of a period. Multiply it by 2π, the angle of a whole period.": (
                lambda t, t0, period: (t - t0) / period
            ),
            "Your result counts the time from 0. Count it from t0, the time of periapsis.": (
                lambda t, t0, period: 2 * pi * t / period
            ),
            "Your result is half the expected one. A whole period is 2π, not π.": (
                lambda t, t0, period: pi * (t - t0) / period
            ),
        },
        hints=["What fraction of a period has passed since t0?", "M is that fraction of 2π."],
        praise="The mean anomaly is the time since periapsis, in units where one period is 2π.",
    ),
    "position": Task(
        lambda E, a, e: (a * (cos(E) - e), a * sqrt(1 - e * e) * sin(E)),
        labelled(
            "periapsis",
            *[(0.0, 2.0, 0.6), (0.0, 17.9, 0.97)],
            rule="At E = 0 the body is nearest to the Sun, at (a − a e, 0).",
        )
        + labelled(
            "a circle",
            *[(1.0, 2.0, 0.0), (4.0, 3.0, 0.0)],
            rule="For e = 0, the position must be (a cos E, a sin E).",
        )
        + labelled(
            "the upper half of an ellipse",
            *[(1.0, 2.0, 0.6), (2.5, 17.9, 0.97)],
            rule="Start from (a cos E, a sin E). The first coordinate is then reduced by a e, and "
            "the second is multiplied by √(1 − e²).",
        )
        + labelled(
            "the lower half of an ellipse",
            *[(4.0, 1.5, 0.2), (5.5, 0.7, 0.4)],
            rule="For E between π and 2π, the second coordinate is negative.",
        ),
        function="position",
        mistakes={
            "That is measured from the centre of the ellipse. The Sun is at a focus.": (
                lambda E, a, e: (a * cos(E), a * sqrt(1 - e * e) * sin(E))
            ),
            "That is measured from the other focus: the shift by a·e has the wrong sign.": (
                lambda E, a, e: (a * (cos(E) + e), a * sqrt(1 - e * e) * sin(E))
            ),
            "Your first coordinate is shifted by e. The focus is a·e from the centre.": (
                lambda E, a, e: (a * cos(E) - e, a * sqrt(1 - e * e) * sin(E))
            ),
            "Your second coordinate has the wrong factor. It must be a sin E times √(1 − e²).": [
                lambda E, a, e, factor=factor: (a * (cos(E) - e), a * factor(e) * sin(E))
                for factor in (lambda e: 1, lambda e: 1 - e * e, lambda e: sqrt(1 - e))
            ],
            "Your result treats E as degrees. It is already in radians.": (
                lambda E, a, e: (
                    a * (cos(E * pi / 180) - e),
                    a * sqrt(1 - e * e) * sin(E * pi / 180),
                )
            ),
        },
        hints=[
            "Start on the circle, at (a cos E, a sin E) from the centre. a is the semi-major axis.",
            "Multiply the height by √(1 − e²). Then move the origin a·e to the right, to the Sun.",
        ],
        praise="The distance from the Sun simplifies to r = a (1 − e cos E).",
    ),
    "way-back": Task(
        lambda M, S: S(M) if M <= pi else 2 * pi - S(2 * pi - M),
        labelled(
            "M between 0 and π",
            *[(1.0, THIN), (3.0, THIN), (0.2, ROUND), (3.1415, THIN)],
            rule="For M up to π, the result must be S(M).",
        )
        + labelled(
            "M between π and 2π",
            *[(4.0, THIN), (6.0, THIN), (5.0, ROUND), (3.1416, THIN)],
            rule=MIRROR,
        )
        + labelled("M = 0", (0.0, THIN), rule="At M = 0, E must be 0.")
        + labelled("M = π", (pi, THIN), rule="At M = π, E must be π.")
        + labelled("M = 2π", (2 * pi, THIN), rule="At M = 2π, E must be 2π, and not 0."),
        function="whole_orbit",
        mistakes={
            "Your result is NaN for M above π. S gives NaN unless its argument is between 0 and π. "
            "Use the symmetry to get an argument in that range.": lambda M, S: S(M),
            "Your second half repeats the first half. It must be the first half in reverse: use "
            "2π − M, not M − π.": lambda M, S: S(M) if M <= pi else pi + S(M - pi),
            "For M above π, your result is S(2π − M), which is below π. Mirror the answer too, so "
            "that it is between π and 2π.": lambda M, S: S(min(M, 2 * pi - M)),
            "For M above π, your result is 2π too small. It is the same direction, but E must be "
            "between π and 2π.": lambda M, S: S(M) if M <= pi else -S(2 * pi - M),
            "Your result is NaN for M below π. Use the symmetry only for M above π. For M up to "
            "π, S(M) is the answer.": lambda M, S: 2 * pi - S(2 * pi - M),
        },
        hints=[
            "The position a month before periapsis is the mirror image of that a month after it.",
            "Put 2π − E in place of E in Kepler's equation. What happens to M?",
            "For M > π, calculate S(2π − M), and subtract it from 2π.",
        ],
        praise="A spline for half the orbit gives the whole orbit. Each later orbit adds 2π to "
        "both M and E.",
    ),
    "refine": Task(
        lambda x, errors, tol: _split(x, errors > tol),
        labelled(
            "an input with one interval to split",
            *[([1, 1.5, 4], [1e-9, 1e-3], 1e-6), ([-3, -1, 0, 5], [0.011, 0.009, 0], 0.01)],
            ([0.1, 0.2, 0.2001, 0.7], [1e-13, 3e-12, 1e-14], 1e-12),
        )
        + labelled(
            "an input with several intervals to split",
            *[([0, 1, 2, 3], [0.5, 0.001, 0.02], 0.01), ([1, 2, 4, 9], [0.3, 0.2, 0.3], 0.1)],
        )
        + labelled("an input with no interval to split", ([0, 2, 4], [1e-5, 1e-6], 1e-3))
        + labelled("an error that equals tol", ([0, 1, 3, 4], [0.25, 0.5, 0.1], 0.25)),
        function="refine",
        broken_property=_about_knots,
        mistakes={
            "Those are only the new knots. Keep the old ones too.": (
                lambda x, errors, tol: midpoints(x)[errors > tol]
            ),
            "The knots are right, but out of order. Sort them.": [
                lambda x, errors, tol: np.append(x, midpoints(x)[errors > tol]),
                lambda x, errors, tol: np.append(midpoints(x)[errors > tol], x),
            ],
            "You split the intervals with a small error. Split those whose error is above tol.": [
                lambda x, errors, tol: _split(x, errors < tol),
                lambda x, errors, tol: _split(x, errors <= tol),
            ],
            "You split an interval whose error equals tol. Split only if the error is above tol.": (
                lambda x, errors, tol: _split(x, errors >= tol)
            ),
            "You split every interval. Leave those whose error is not above tol.": (
                lambda x, errors, tol: _split(x, errors >= 0)
            ),
        },
        hints=[
            "Find all the midpoints first. There is one for each entry of `errors`.",
            "`middles[errors > tol]` selects the ones you need. Join them to x, and sort.",
        ],
        praise="Once an interval is narrow enough for the n⁻⁴ law, each split divides its error by "
        "about 16.",
    ),
}

PREDICTIONS = {
    "halley-near-the-sun": Prediction(
        "a",
        "It is about 78 days, out of 76 years. The line from the Sun covers equal areas in equal "
        "times, so the comet moves fastest where that line is short.",
        {
            "b": "That is about its share of the path, but the comet's speed is not constant.",
            "c": "The comet moves fastest near the Sun, so it spends little time there.",
            "d": "The comet spends nearly all its time far from the Sun, where it moves slowly.",
        },
    )
}
