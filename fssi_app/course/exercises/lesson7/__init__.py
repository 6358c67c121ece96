"""The checks of lesson 7, The race with Newton."""

import math
from functools import partial

import numpy as np

from fssi_app.course.checking.exercise import AnyFunction, Prediction, Task, labelled, of_one_number
from fssi_app.course.exercises.functions import (
    DECAY,
    DECAY_SLOPE,
    KEPLER,
    KEPLER_SLOPE,
    LAMBERT,
    LAMBERT_SLOPE,
    SQUARE,
    SQUARE_SLOPE,
    Named,
)
from fssi_app.course.exercises.lesson7.stopwatch import BEST_TIME

# From 0, Newton's method for x³ − 2x = −2 alternates between 0 and 1 for ever.
CYCLE = Named("x³ − 2x", lambda x: x**3 - 2 * x), Named("3x² − 2", lambda x: 3 * x**2 - 2)
# Convergence is slow where f′ = 0: 40 steps from 2 to this double root, and 67 to the triple one.
DOUBLE = Named("(x − 1)²", lambda x: (x - 1) ** 2), Named("2(x − 1)", lambda x: 2 * (x - 1))
TRIPLE = Named("(x − 1)³", lambda x: (x - 1) ** 3), Named("3(x − 1)²", lambda x: 3 * (x - 1) ** 2)
STOP = "Return x as soon as |step| ≤ 1e-12, and not earlier."
GIVE_UP = "If none of the 50 steps is as small as 1e-12, the result must be `np.nan`."


def _root(
    f: AnyFunction,
    fprime: AnyFunction,
    y: float,
    x0: float,
    steps: int = 50,
    stops: AnyFunction = lambda step, residual: abs(step) <= 1e-12,
    or_last: bool = False,
) -> float:
    """Newton's method. The last three arguments make its usual mistakes."""
    x = x0
    for _ in range(steps):
        residual = y - f(x)
        x += (step := residual / fprime(x))
        if stops(step, residual):
            return x
    return x if or_last else math.nan


@of_one_number
def _about_times(N: float, setup: float, spline: float, rival: float) -> str:
    if rival <= spline:
        return "Here the spline never catches up, so the result must be `np.inf`."
    if not np.isfinite(N):
        return "Here the rival costs more for each value, so the spline catches up at a finite N."
    return (
        f"At your N, `setup + N * spline` is {setup + N * spline:.6g} and `N * rival` is "
        f"{N * rival:.6g}. They must be equal."
    )


EXERCISES = {
    "newton": Task(
        lambda f, fprime, y, x0: _root(f, fprime, y, x0),
        labelled(
            "a guess that converges quickly",
            (KEPLER, KEPLER_SLOPE, 1.0, 1.4),
            (LAMBERT, LAMBERT_SLOPE, 2.0, 3.0),
            (*CYCLE, 5.0, 2.0),
            (SQUARE, SQUARE_SLOPE, 2.0, -1.0),
            rule="The result must solve f(x) = y. Each step adds (y − f(x))/f′(x) to the latest x.",
        )
        + labelled("a falling f", (DECAY, DECAY_SLOPE, 0.3, 0.5), rule="Keep the sign of f′.")
        + labelled(
            "a guess that is already the answer", (SQUARE, SQUARE_SLOPE, 9.0, 3.0), rule=STOP
        )
        + labelled("a guess that never converges", (*CYCLE, -2.0, 0.0), rule=GIVE_UP)
        + labelled(
            "a guess that needs 40 steps",
            *[(*DOUBLE, 0.0, 2.0), (SQUARE, SQUARE_SLOPE, 0.0, -1.0)],
            rule=f"{STOP} Allow 50 steps.",
        )
        # One step more or fewer than 50 passes: there are several fair ways to count them.
        + labelled(
            "a guess that needs 48 steps",
            (SQUARE, SQUARE_SLOPE, 0.0, 250.0),
            rule="Allow 50 steps.",
        )
        + labelled(
            "a guess that needs more than 50 steps",
            *[(*TRIPLE, 0.0, 2.0), (SQUARE, SQUARE_SLOPE, 0.0, 8000.0)],
            rule=GIVE_UP,
        ),
        function="solve",
        mistakes={
            "Your results solve f(x) = 0. To solve f(x) = y, the step must use y − f(x).": (
                lambda f, fprime, y, x0: _root(f, fprime, 0, x0)
            ),
            "That is the result of a single step. Repeat it until |step| ≤ 1e-12.": partial(
                _root, steps=1, or_last=True
            ),
            "When 50 steps are not enough, you return the last x as if it were a solution. "
            "Return `np.nan` in that case.": partial(_root, or_last=True),
            "You stop at the first step in one direction, even a large one. Test `abs(step)`.": [
                partial(_root, stops=lambda step, residual: step <= 1e-12),
                partial(_root, stops=lambda step, residual: -step <= 1e-12),
            ],
            "You stop when the residual y − f(x) is small. Where f is flat, the error in x is "
            "then still large. Test the step.": [
                partial(_root, stops=lambda step, residual: abs(residual) <= 1e-12),
                # An answer that tests the residual after the step stops one step earlier.
                partial(_root, stops=lambda step, residual: abs(residual) <= 4e-12),
            ],
            "You return NaN for an input that converges within 50 steps. Allow 50 steps, and do "
            "not give up for another reason.": [partial(_root, steps=steps) for steps in (20, 45)],
            "You return a value for an input that needs more than 50 steps. Return `np.nan` after "
            "50 steps.": [partial(_root, steps=steps) for steps in (60, 100)],
        },
        hints=[
            "The tangent at x has the height f(x) + f′(x) · step. Set that equal to y.",
            "Use `for _ in range(50):`. Inside it, calculate the step and add it to x.",
            "Return x inside the loop, once `abs(step) <= 1e-12`. Return `np.nan` after the loop.",
        ],
        praise="Some of the test inputs do not converge, and your function reported that with NaN.",
        # At a double root, the error equals the last step, whether or not that step is added.
        rtol=0,
        atol=4e-12,
    ),
    "best-time": BEST_TIME,
    "break-even": Task(
        lambda setup, spline, rival: setup / (rival - spline) if rival > spline else math.inf,
        labelled(
            "a rival that costs more",
            *[(20.0, 1.0, 7.0), (7.2e-5, 2.1e-8, 4.2e-5), (12.0, 2.0, 5.0), (0.3, 0.1, 0.8)],
        )
        + labelled("costs that differ by a nanosecond", (1e-3, 2e-9, 3e-9))
        + labelled("a rival that costs less", (10.0, 5.0, 2.0), (1e-3, 5e-8, 2e-8))
        + labelled("equal costs", (10.0, 2.0, 2.0)),
        function="break_even",
        broken_property=_about_times,
        mistakes={
            "That is setup/rival, but the spline's values are not free. Each value saves only "
            "rival − spline.": [
                lambda setup, spline, rival: setup / rival,
                lambda setup, spline, rival: setup / rival if rival > spline else math.inf,
            ],
            "A sign is wrong: the saving on each value is the rival's cost minus the spline's.": [
                lambda setup, spline, rival: setup / (spline - rival),
                lambda setup, spline, rival: (
                    setup / (spline - rival) if rival > spline else math.inf
                ),
                lambda setup, spline, rival: (
                    setup / (spline - rival) if spline > rival else math.inf
                ),
            ],
            "When the two costs are equal you divide by zero. Return `np.inf` in that case too.": (
                lambda setup, spline, rival: (
                    setup / (rival - spline) if rival >= spline else math.inf
                )
            ),
            "That is the speed-up for a very large N, not the N at which the times are equal.": [
                lambda setup, spline, rival: rival / spline,
                lambda setup, spline, rival: rival / spline if rival > spline else math.inf,
            ],
        },
        hints=[
            "Set the two times equal, and solve for N.",
            "Each value saves `rival - spline` seconds. What if that is not positive?",
        ],
        praise="With the paper's timings you get N = 1.7, so its spline is faster from "
        "two values on.",
    ),
}

PREDICTIONS = {
    "a-fair-rival": Prediction(
        "c",
        "The spline is still faster, since Newton's method needs a sine and a cosine at each of "
        "several steps. But most of the paper's factor was the cost of a Python loop. The race at "
        "the end of this lesson measures the factor on your computer.",
        {
            "a": "The arithmetic is the same, but most of the loop's time was Python's overhead.",
            "b": "Removing the Python loop makes Newton's method faster than that.",
            "d": "For a few values the spline is slower. For a million, its set-up time is small.",
        },
    )
}
