"""The checks of lesson 3, How wrong is it?"""

from typing import Any

import numpy as np

from fssi_app.course.checking.exercise import Prediction, Task, labelled, of_one_number
from fssi_app.course.exercises.functions import (
    DECAY,
    EXP,
    HIGH_ROOT,
    LOW_ROOT,
    ROOT,
    ROUGH_DECAY,
    ROUGH_LOG,
    ROUGH_ROOT,
    SQUARE,
    signed_errors,
)
from fssi_app.wording import plain

RESIDUAL = "That is the residual, a distance in y. The error is a distance in x."
RELATIVE = "That is a relative error. Return the absolute error, which is not divided by x."
EXACT = "This S is the exact inverse of f, so the result must be 0."
LARGEST = "The result must be the largest distance between S(f(x)) and x."
ROUNDING = 2.0**-53


def _errors(S: Any, f: Any, x: Any) -> Any:
    return np.abs(signed_errors(S, f, x))


@of_one_number
def _about_errors(error: float, S: Any, f: Any, x: Any) -> str:
    errors = _errors(S, f, x)
    if np.ptp(errors) < 1e-9:
        return ""
    found = np.flatnonzero(np.isclose(errors, error, 1e-9, 0))
    yours = f"Your result is the error at x[{found[0]}]. " if found.size else ""
    values = ", ".join(map(plain, errors))
    return f"{yours}For this input the errors |S(f(x)) − x| are {values}. Return the largest."


def _about_trip(result: list[Any], S: Any, f: Any, Y: float) -> str:
    if S is ROOT:
        return EXACT
    X = S(Y)
    return (
        f"Here X = S(Y) = {plain(X, 6)}. X is the exact answer for f(X) = {plain(f(X), 6)}, but "
        f"there S gives {plain(S(f(X)), 6)}. The result must be the distance between that and X."
    )


@of_one_number
def _about_order(p: float, n1: int, error1: float, n2: int, error2: float) -> str:
    predicted = plain(error1 * (n1 / n2) ** p)
    return f"With your p, the law C/nᵖ gives the error {predicted} at n2. It must give error2."


EXERCISES = {
    "true-error": Task(
        lambda S, f, x: _errors(S, f, x).max(),
        labelled(
            "an S that is too high",
            *[(HIGH_ROOT, SQUARE, [2, 3]), (ROUGH_ROOT, SQUARE, [1.25, 1.7, 2.6])],
            rule=LARGEST,
        )
        + labelled(
            "an S that is too low",
            *[(LOW_ROOT, SQUARE, [2, 3]), (ROUGH_LOG, EXP, [-1, 0.5, 2])],
            rule=LARGEST,
        )
        + labelled(
            "errors of both signs",
            *[(ROUGH_ROOT, SQUARE, x) for x in ([1, 1.5, 2.2, 3], [1.25, 2], [1.8, 2.5, 2.8])],
            *[(ROUGH_ROOT, SQUARE, [0.5, 2.2, 1, 3]), (ROUGH_DECAY, DECAY, [-1.2, -0.1, 0.9])],
        )
        + labelled("an exact S", (ROOT, SQUARE, [1.5, 2, 3]), rule=EXACT),
        function="true_error",
        broken_property=_about_errors,
        mistakes={
            "Take absolute values before the maximum: an S that is too low and an S that is too "
            "high are both wrong.": [
                lambda S, f, x, sign=sign, then=then: then((sign * signed_errors(S, f, x)).max())
                for sign in (1, -1)
                for then in (float, abs, lambda largest: max(largest, 0))
            ],
            RESIDUAL: lambda S, f, x: np.abs(f(S(f(x))) - f(x)).max(),
            RELATIVE: lambda S, f, x: np.abs(_errors(S, f, x) / x).max(),
            "S and f are in the wrong order. Start from x, so apply f first.": (
                lambda S, f, x: np.abs(f(S(x)) - x).max()
            ),
            "Your result compares S(x) with x. S takes a y, so give it f(x).": (
                lambda S, f, x: np.abs(S(x) - x).max()
            ),
            "Your result compares an x with a y. S(f(x)) is an x, so compare it with x.": [
                lambda S, f, x: np.abs(S(x) - f(x)).max(),
                lambda S, f, x: np.abs(S(f(x)) - f(x)).max(),
            ],
            "That is the mean error. Return the largest error.": lambda *a: _errors(*a).mean(),
            "That is the sum of the errors. Return the largest error.": (
                lambda *a: _errors(*a).sum()
            ),
            "That is the smallest error. Return the largest error.": lambda *a: _errors(*a).min(),
            "Those are all the errors. Return only the largest.": _errors,
            "That is where the error is largest. Return the error itself.": [
                lambda S, f, x: _errors(S, f, x).argmax(),
                lambda S, f, x: x[_errors(S, f, x).argmax()],
            ],
        },
        hints=[
            "For which y is x the exact answer?",
            "Calculate `S(f(x))`, and subtract x. Then use `np.abs`, and then `np.max`.",
        ],
        praise="You have measured the forward error without a formula for the inverse.",
    ),
    "round-trip": Task(
        lambda S, f, Y: abs(S(Y) - S(f(S(Y)))),
        labelled("an S that is too high", (ROUGH_ROOT, SQUARE, 2.0), (ROUGH_DECAY, DECAY, 2.0))
        + labelled(
            "an S that is too low",
            *[(ROUGH_LOG, EXP, 5.0), (ROUGH_ROOT, SQUARE, 4.5), (ROUGH_LOG, EXP, 0.6)],
        )
        + labelled("an exact S", (ROOT, SQUARE, 6.25)),
        function="round_trip",
        broken_property=_about_trip,
        mistakes={
            RESIDUAL: [lambda S, f, Y: abs(f(S(Y)) - Y), lambda S, f, Y: f(S(Y)) - Y],
            RELATIVE: lambda S, f, Y: abs(1 - S(f(S(Y))) / S(Y)),
            "Return the absolute value of the difference, without its sign.": [
                lambda S, f, Y: S(Y) - S(f(S(Y))),
                lambda S, f, Y: S(f(S(Y))) - S(Y),
            ],
            "Your result compares an x with a y. Both values must be results of S.": [
                lambda S, f, Y: abs(S(f(S(Y))) - Y),
                lambda S, f, Y: abs(f(S(Y)) - S(Y)),
                lambda S, f, Y: abs(S(Y) - Y),
            ],
            "Your result treats Y as an x. Y is a y, so start with X = S(Y).": (
                lambda S, f, Y: abs(S(f(Y)) - Y)
            ),
        },
        hints=[
            "Let X = S(Y). For which y is X the exact answer?",
            "X is the exact answer for f(X). Calculate S(f(X)), and its distance from X.",
        ],
        praise="That is |S(Y) − S(f(S(Y)))|. It is the true error at f(S(Y)), which is near Y if S "
        "is accurate.",
    ),
    "order": Task(
        lambda n1, error1, n2, error2: np.log(error1 / error2) / np.log(n2 / n1),
        labelled("n2 = 10 n1", (10, 1e-2, 100, 1e-5), (30, 0.4, 300, 7e-3))
        + labelled("n2 = 2 n1", (8, 0.2, 16, 0.05), (5, 3e-13, 10, 2e-14))
        + labelled("other ratios of n2 to n1", (20, 3e-3, 60, 4e-5), (10, 6.0, 25, 0.3))
        + labelled("n2 less than n1", (50, 1e-4, 20, 3e-3)),
        function="order",
        broken_property=_about_order,
        mistakes={
            "The sign is wrong: an error that falls as n grows has a positive order.": (
                lambda n1, e1, n2, e2: np.log(e2 / e1) / np.log(n2 / n1)
            ),
            "That is right only if n doubles. Use the ratio of n2 to n1.": (
                lambda n1, e1, n2, e2: np.log2(e1 / e2)
            ),
            "That is right only if n is multiplied by 10. Use the ratio of n2 to n1.": (
                lambda n1, e1, n2, e2: np.log10(e1 / e2)
            ),
            "That is a ratio of ratios. p is an exponent, so you need logarithms to find it.": (
                lambda n1, e1, n2, e2: (e1 / e2) / (n2 / n1)
            ),
            "Your result is wrong by the factor ln 10. Both logarithms must have the same base.": [
                lambda n1, e1, n2, e2: np.log10(e1 / e2) / np.log(n2 / n1),
                lambda n1, e1, n2, e2: np.log(e1 / e2) / np.log10(n2 / n1),
            ],
        },
        hints=[
            "Write the law for both runs and divide one by the other, so that C cancels.",
            "error1 / error2 = (n2 / n1)ᵖ. Take the logarithm of each side.",
        ],
        praise="Use this to test numerical code: a wrong order of convergence often shows a bug.",
    ),
    "rounding-floor": Task(
        lambda y, slope: ROUNDING * abs(y / slope),
        labelled(
            "a positive y and slope",
            *[(100.0, 20.0), (1.0, 1e-6), (3e-5, 7.0), (0.9, 2e-17)],
            rule="The error in y is 2⁻⁵³ |y|. The error in x, times |slope|, must equal it.",
        )
        + labelled("a negative slope", (0.5, -0.01), (7.0, -3.0))
        + labelled("a negative y", (-8.0, 12.0), (-0.3, 0.04))
        + labelled("a negative y and slope together", (-6.0, -0.2)),
        function="rounding_floor",
        mistakes={
            "Your result is multiplied by f′. Since Δy ≈ f′ Δx, divide Δy by f′.": (
                lambda y, slope: ROUNDING * abs(y * slope)
            ),
            "Your result does not depend on y. Round-off is relative: the error in y "
            "is 2⁻⁵³ |y|.": lambda y, slope: ROUNDING / abs(slope),
            "That is the error in y. Use the slope to find the error in x.": (
                lambda y, slope: ROUNDING * abs(y)
            ),
            "Your result is twice the expected one. Machine epsilon is 2⁻⁵², but rounding to the "
            "nearest float changes y by at most 2⁻⁵³ |y|.": (
                lambda y, slope: 2 * ROUNDING * abs(y / slope)
            ),
            "Your result is |y / slope|. The factor 2⁻⁵³ is missing.": (
                lambda y, slope: abs(y / slope)
            ),
            "Your result is |y / slope| times the wrong constant. 2⁻⁵³ is `2**-53`.": [
                lambda y, slope, factor=factor: factor * abs(y / slope)
                for factor in (2.0**53, 2e-53, 1e-53, 1e-16, -106, 2.0**-54)
            ],
            "The size of an error is never negative, but y and the slope can be.": [
                lambda y, slope: ROUNDING * y / slope,
                lambda y, slope: ROUNDING * abs(y) / slope,
                lambda y, slope: ROUNDING * y / abs(slope),
            ],
        },
        hints=["The error in y is Δy = 2⁻⁵³ |y|.", "Δy ≈ f′ Δx. Solve for |Δx|."],
        praise="No method can remove this error, because y is rounded before the method starts. "
        "The factor 1/|f′| is the absolute condition number: it is large where f is almost flat.",
        rtol=0.02,  # 1.1e-16 is right for 2⁻⁵³
        atol=0,
    ),
}

PREDICTIONS = {
    "a-hundred-times-more": Prediction(
        "b",
        "The n⁻⁴ law gives 1.6e-18, but the error stops between 1e-16 and 1e-14. "
        "A floating-point number has about 16 digits, and more knots cannot reduce round-off.",
        {
            "a": "That would be true in exact arithmetic.",
            "c": "The error continues to fall below 1e-13.",
            "d": "In some methods round-off grows as the step shrinks, but here it does not.",
        },
    )
}
