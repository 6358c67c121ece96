"""The checks of lesson 1, Switch and spline.

An answer gets a mistake's message if it gives the same results, however it is written. So in all
the lessons, a message describes the results, and never code that the student may not have written.
"""

from typing import Any

import numpy as np

from fssi_app.course.checking.exercise import AnyFunction, Prediction, Task, labelled
from fssi_app.course.exercises.functions import CUBIC, DECAY, EXP, FALLING, SQUARE


def _switched(f: AnyFunction, x: Any) -> tuple[Any, Any]:
    return f(x), x


def _table(f: AnyFunction, a: float, b: float, n: int) -> tuple[Any, Any]:
    return _switched(f, np.linspace(a, b, n + 1))


def _from_a_to_b(table: list[Any], f: AnyFunction, a: float, b: float, n: int) -> list[Any]:
    """For a falling f, a table in the order of rising y is right too."""
    y, x = (np.ravel(column) for column in table)
    return [y[::-1], x[::-1]] if f(a) > f(b) and x.size and np.isclose(x[0], b) else table


def _about_table(table: list[Any], f: AnyFunction, a: float, b: float, n: int) -> str:
    y, x = (np.ravel(column) for column in table)
    if x.size != n + 1 or y.size != n + 1:
        return "n intervals have n + 1 knots, and the table needs a y and an x for each."
    if not np.allclose(x[[0, -1]], [a, b], 1e-9):
        return "The second result holds the x. It must start at a and end at b."
    if not np.allclose(np.diff(x), (b - a) / n, 1e-9):
        return "The second result holds the x. Each step in it must be (b − a)/n."
    return "Your x are right. Each y must be f of the x at the same index, and yours are not."


def _interpolated(f: AnyFunction, x: Any, Y: float) -> float:
    order = np.argsort(f(x))
    return np.interp(Y, f(x)[order], x[order])


def _exchanged(f: AnyFunction, a: float, b: float, n: int, Y: float) -> float:
    x = np.linspace(a, b, n + 1) if f(a) < f(b) else np.linspace(b, a, n + 1)
    return np.interp(Y, x, f(x))


def _one_reversed(f: AnyFunction, a: float, b: float, n: int, Y: float) -> float:
    x = np.linspace(a, b, n + 1)
    return np.interp(Y, f(x), x if f(a) < f(b) else x[::-1])


ON_THE_LINE = "The result must be on the straight line between the two knots on either side of Y."

EXERCISES = {
    "switch": Task(
        _table,
        labelled("a rising f", (SQUARE, 1.0, 3.0, 4), (EXP, 0.0, 1.0, 2), (CUBIC, -4.0, 5.0, 6))
        + labelled("a falling f", (FALLING, 1.0, 4.0, 2), (DECAY, -1.0, 1.0, 4))
        + labelled(
            "steps with round-off, such as 0.1",
            *[(EXP, 0.1, 0.4, 3), (SQUARE, 1.0, 1.3, 3), (SQUARE, 0.0, 1.0, 6)],
            *[(SQUARE, 1.0, 2.0, 10), (EXP, 0.0, 1.0, 10), (EXP, 0.0, 0.3, 3), (EXP, 0.0, 1.0, 9)],
        ),
        function="switched_table",
        broken_property=_about_table,
        standard_form=_from_a_to_b,
        mistakes={
            "The axes are not switched: you return x and then y. Return y first, and then x.": (
                lambda f, a, b, n: _table(f, a, b, n)[::-1]
            ),
            "You have n points, but n intervals need n + 1 points.": [
                lambda f, a, b, n: _table(f, a, b, n - 1),
                lambda f, a, b, n: _table(f, a, b, n - 1)[::-1],
            ],
            "Your grid stops one step short of b. It must include both a and b.": (
                lambda f, a, b, n: _switched(f, np.linspace(a, b, n + 1)[:-1])
            ),
            "Your table sometimes has a point beyond b. A step such as 0.1 has a round-off error, "
            "so do not let the step decide where the grid ends. Ask for n + 1 points.": (
                lambda f, a, b, n: _switched(f, np.arange(a, b + (b - a) / n, (b - a) / n))
            ),
            "Your table holds 1/f. That is the reciprocal, not the inverse. The inverse exchanges "
            "x and y.": [
                lambda f, a, b, n: (x := np.linspace(a, b, n + 1), 1 / f(x)),
                lambda f, a, b, n: (1 / f(x := np.linspace(a, b, n + 1)), x),
            ],
        },
        hints=[
            "Make the array of x first, then apply `f` to the whole array.",
            "`np.linspace(a, b, m)` gives m points, with both ends. How many do n intervals have?",
            "The input of the inverse is y and its output is x, so return y first.",
        ],
        praise="Every row of this table is exact, and you did not solve any equation.",
    ),
    "join-two-dots": Task(
        lambda Y, y0, y1, x0, x1: x0 + (Y - y0) / (y1 - y0) * (x1 - x0),
        labelled(
            "Y = y0",
            *[(4.0, 4.0, 9.0, 2.0, 3.0), (-2.0, -2.0, 0.5, 1.5, 4.0)],
            rule="At Y = y0, the result must be x0.",
        )
        + labelled(
            "Y = y1",
            *[(9.0, 4.0, 9.0, 2.0, 5.0), (-1.0, -3.0, -1.0, -7.0, -2.5)],
            rule="At Y = y1, the result must be x1.",
        )
        + labelled(
            "a rising line between the knots",
            *[(5.0, 4.0, 9.0, 2.0, 3.0), (2.5, 1.0, 3.0, 10.0, 18.0), (-0.3, -0.7, 2.0, -4.0, 0.1)],
            rule="If Y is some fraction of the way from y0 to y1, the result must be the same "
            "fraction of the way from x0 to x1.",
        )
        + labelled(
            "a falling line",
            *[(0.4, 1.0, 0.2, 1.0, 4.0), (3.0, 2.0, 5.0, 6.0, -1.0), (0.2, 1.0, 0.2, 1.0, 4.0)],
            rule="The result must be on the line through the two knots, also when y1 < y0 or "
            "x1 < x0.",
        ),
        function="join_two_dots",
        mistakes={
            "Your slope is Δy/Δx. The line gives x from y, so use its reciprocal, Δx/Δy.": (
                lambda Y, y0, y1, x0, x1: x0 + (Y - y0) * (y1 - y0) / (x1 - x0)
            ),
            "That is only the change in x from the first knot. Add x0, where it starts.": (
                lambda Y, y0, y1, x0, x1: (Y - y0) * (x1 - x0) / (y1 - y0)
            ),
            "The slope is right, but your line gives x0 at Y = 0. It must give x0 at Y = y0: "
            "measure Y from y0, not from zero.": (
                lambda Y, y0, y1, x0, x1: x0 + Y * (x1 - x0) / (y1 - y0)
            ),
            "A sign is wrong: your line starts at x0, but its slope has the wrong sign.": (
                lambda Y, y0, y1, x0, x1: x0 - (Y - y0) * (x1 - x0) / (y1 - y0)
            ),
            "The axes are not switched: your line takes an x and gives a y.": (
                lambda Y, y0, y1, x0, x1: y0 + (Y - x0) * (y1 - y0) / (x1 - x0)
            ),
            "It is right when y0 < y1, but wrong when y0 > y1. Your results are those of "
            "`np.interp`, which needs increasing y. Use plain arithmetic.": (
                lambda Y, y0, y1, x0, x1: np.interp(Y, [y0, y1], [x0, x1])
            ),
            "That is only the fraction of the way from y0 to y1. Go the same fraction of the way "
            "from x0 to x1.": lambda Y, y0, y1, x0, x1: (Y - y0) / (y1 - y0),
        },
        hints=[
            "What fraction of the way from y0 to y1 is Y?",
            "That fraction is `(Y - y0) / (y1 - y0)`. Go that fraction of the way from x0 to x1.",
        ],
        praise="This is linear interpolation. `np.interp` does it after it finds the two knots.",
    ),
    "invert-by-dots": Task(
        lambda f, a, b, n, Y: _interpolated(f, np.linspace(a, b, n + 1), Y),
        labelled(
            "a rising f between its knots",
            *[(SQUARE, 1.0, 3.0, 4, 5.0), (EXP, 0.0, 2.0, 5, 3.0), (CUBIC, -3.0, -1.0, 3, -25.0)],
            *[(EXP, 0.1, 0.4, 3, 1.45), (SQUARE, 1.0, 2.0, 10, 3.9), (SQUARE, 0.0, 1.0, 6, 0.9)],
            rule=ON_THE_LINE,
        )
        + labelled(
            "a falling f",
            *[(DECAY, 0.0, 2.0, 4, 0.5), (FALLING, 2.0, 5.0, 3, -3.0), (DECAY, -2.0, 0.0, 5, 1.2)],
            rule=f"{ON_THE_LINE} For a falling f, the y of the table are in decreasing order.",
        )
        + labelled(
            "Y on a knot",
            *[(SQUARE, 1.0, 3.0, 4, Y) for Y in (4.0, 6.25)],
            rule="If Y is the y of a knot, the result must be the x of that knot.",
        )
        + labelled(
            "Y = f(a)", (SQUARE, 1.0, 3.0, 4, 1.0), rule="At Y = f(a), the result must be a."
        )
        + labelled(
            "Y = f(b)", (SQUARE, 1.0, 3.0, 4, 9.0), rule="At Y = f(b), the result must be b."
        ),
        function="invert_by_dots",
        mistakes={
            "It is right for a rising f, but wrong for a falling f. Then y decreases, and "
            "`np.interp` needs it in increasing order. Reverse both y and x in that case.": [
                lambda f, a, b, n, Y: np.interp(Y, *_table(f, a, b, n)),
                _one_reversed,
            ],
            "It is right for a falling f, but wrong for a rising f. Reverse the table only when "
            "y decreases.": lambda f, a, b, n, Y: np.interp(Y, *_table(f, b, a, n)),
            "The axes are not switched: you have interpolated f itself, and not its inverse.": [
                lambda f, a, b, n, Y: np.interp(Y, x := np.linspace(a, b, n + 1), f(x)),
                _exchanged,
            ],
            "Your results come from a table of n points, but n intervals need n + 1 points.": [
                lambda f, a, b, n, Y: _interpolated(f, np.linspace(a, b, n), Y),
                lambda f, a, b, n, Y: np.interp(Y, *_table(f, a, b, n - 1)),
            ],
            "For a falling f, your result is measured from the wrong end. That happens when y is "
            "reordered and x is not, so that the pairs no longer match.": (
                lambda f, a, b, n, Y: np.interp(Y, np.sort(f(x := np.linspace(a, b, n + 1))), x)
            ),
            "Your result is the x of a knot next to Y. Interpolate between the two knots.": [
                lambda f, a, b, n, Y: (x := np.linspace(a, b, n + 1))[np.abs(f(x) - Y).argmin()]
            ],
        },
        hints=[
            "Make the table as in exercise 1. Then use `np.interp(Y, y, x)`.",
            "If f falls, then `y[0] > y[-1]`. But `np.interp` needs y in increasing order.",
            "`y[::-1]` is y in reverse order. If you reverse y, reverse x too.",
        ],
        praise="You can now invert any continuous function that only rises or only falls.",
    ),
}

PREDICTIONS = {
    "double-the-dots": Prediction(
        "c",
        "The largest error goes from 0.21 s to 0.055 s. The error of linear interpolation is "
        "about proportional to the square of the interval's width, and (½)² = ¼.",
        {
            "a": "The knots are exact, but the lines between them are not. "
            "Shorter lines are better.",
            "b": "That would be true if the error were proportional to the width.",
            "d": "That is what a cubic spline does. Straight lines improve more slowly.",
        },
    )
}
