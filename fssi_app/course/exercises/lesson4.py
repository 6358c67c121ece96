"""The checks of lesson 4, Three predictions."""

from typing import Any

import numpy as np
import sympy as sp

from fssi_app.course.checking.exercise import Prediction, Task, labelled, of_one_number
from fssi_app.wording import plain

X = sp.Symbol("x")
STEP = "Start from g = x. Each of the four steps differentiates g, and then divides by f′."
TERM = "This term must be the one in g⁗, multiplied by f′⁴."


def _B(f1: Any, f2: Any, f3: Any, f4: Any) -> Any:
    return -15 * f2**3 / f1**3 + 10 * f2 * f3 / f1**2 - f4 / f1


def _with_signs(*signs: int) -> Any:
    """B, with the signs of f1 to f4 changed."""
    return lambda *f: _B(*np.multiply(signs, f))


def _fourth(f: Any, x: Any) -> Any:
    return _B(*(f.diff(x, k) for k in (1, 2, 3, 4))) / f.diff(x) ** 4


def _repeated(start: Any, factor: Any, x: Any, times: int) -> Any:
    """Differentiate and multiply by a factor, `times` times."""
    return _repeated(start.diff(x) * factor, factor, x, times - 1) if times else start


def _bounds(g4: Any, y: Any) -> Any:
    return g4 * np.diff(y) ** 4 / 384


def _about_bounds(result: list[Any], g4: Any, y: Any) -> str:
    values = ", ".join(map(plain, _bounds(g4, y)))
    return f"For this input, the intervals' bounds g4 Δy⁴/384 are {values}. Return the largest."


def _intervals(max_B: float, width: float, tol: float) -> float:
    return width * (max_B / 384 / tol) ** 0.25


@of_one_number
def _about_n(n: float, max_B: float, width: float, tol: float) -> str:
    if not n >= 1 or n % 1:
        return "n counts intervals, so it must be a whole number, and at least 1."
    estimate = max_B * (width / n) ** 4 / 384
    start = f"With your n, the estimate max_B (width/n)⁴/384 is {plain(estimate)}"
    if estimate > tol:
        return f"{start}, which is above tol."
    return f"{start}. That is not above tol, but a smaller n is enough."


EXERCISES = {
    "fourth-derivative": Task(
        _fourth,
        labelled("a rising f", (sp.exp(X), X), (X**5 + X, X), (X - sp.sin(X) / 2, X), rule=STEP)
        + labelled("a falling f", (1 / X, X), rule="Keep the sign of f′ in each step."),
        function="fourth_derivative",
        mistakes={
            "Your result is differentiated with respect to x. Each d/dy needs its own "
            "division by f′.": [
                lambda f, x: (1 / f.diff(x)).diff(x, 3),
                lambda f, x: (1 / f.diff(x)).diff(x, 4),
                lambda f, x: (1 / f.diff(x)).diff(x, 3) / f.diff(x),
                lambda f, x: (1 / f.diff(x)).diff(x, 3) / f.diff(x) ** 3,
            ],
            "That is g″: two steps too few.": lambda f, x: _repeated(x, 1 / f.diff(x), x, 2),
            "That is g‴: one step too few.": lambda f, x: _repeated(x, 1 / f.diff(x), x, 3),
            "That is the fifth derivative: one step too many. 1/f′ is already the first.": (
                lambda f, x: _repeated(x, 1 / f.diff(x), x, 5)
            ),
            "Each of your steps is multiplied by f′. The chain rule needs dx/dy, which is 1/f′.": [
                lambda f, x: _repeated(x, f.diff(x), x, 4),
                lambda f, x: _repeated(1 / f.diff(x), f.diff(x), x, 3),
            ],
            "That is f⁗, the fourth derivative of f. You need that of its inverse g.": (
                lambda f, x: f.diff(x, 4)
            ),
            "That is 1/f⁗. The rule g′ = 1/f′ holds for the first derivative only.": (
                lambda f, x: 1 / f.diff(x, 4)
            ),
            "That is g⁗ multiplied by f′. The last step needs its division by f′ too.": (
                lambda f, x: _fourth(f, x) * f.diff(x)
            ),
        },
        hints=[
            "Start from g itself. As an expression in x, it is just `x`.",
            "One step turns an expression `g` into `sp.diff(g, x) / sp.diff(f, x)`.",
            "Put that step in a loop that runs four times.",
        ],
        praise="You have found the fourth derivative of g without a formula for g.",
    ),
    "local-bound": Task(
        lambda g4, y: _bounds(g4, y).max(),
        labelled(
            "knots in rising order",
            *[([600, 50, 0.2], [1, 1.5, 3.5, 9.5]), ([40, 3, 1], [0, 0.5, 1.5, 4])],
            *[([900, 2, 0.01], [-2, -1.3, 0.2, 3]), ([5, 7], [1, 4, 6]), ([1, 2], [0.1, 0.2, 0.5])],
        )
        + labelled(
            "knots in falling order", ([2, 90], [5, 2, 1.5]), ([80, 1, 3], [4, 2, -1, -1.5])
        ),
        function="local_bound",
        broken_property=_about_bounds,
        mistakes={
            "That is the naive bound again: the largest g4 with the widest interval. Multiply "
            "first, and take one maximum at the end.": [
                lambda g4, y: g4.max() * (np.diff(y) ** 4).max() / 384,
                lambda g4, y: g4.max() * np.diff(y).max() ** 4 / 384,
            ],
            "That is the sum of the bounds. The errors do not add up, because each y is in only "
            "one interval.": lambda g4, y: _bounds(g4, y).sum(),
            "That is the smallest of the intervals' bounds. Only the largest holds everywhere.": (
                lambda g4, y: _bounds(g4, y).min()
            ),
            "That is the bound of the interval with the largest g4, or of the widest one. Another "
            "interval can have a larger product, so calculate them all.": [
                lambda g4, y: _bounds(g4, y)[g4.argmax()],
                lambda g4, y: _bounds(g4, y)[np.abs(np.diff(y)).argmax()],
            ],
            "Your result uses one width for all the intervals. Each interval has its own.": [
                lambda g4, y: g4.max() * (y[1] - y[0]) ** 4 / 384,
                lambda g4, y: g4.max() * np.diff(y).mean() ** 4 / 384,
            ],
            "Your result ignores the first interval.": lambda g4, y: _bounds(g4, y)[1:].max(),
            "Your result ignores the last interval.": lambda g4, y: _bounds(g4, y)[:-1].max(),
            "The width of an interval needs its fourth power. Yours has a different power.": [
                lambda g4, y, p=p, size=size: (g4 * size(np.diff(y)) ** p).max() / 384
                for p in (1, 2, 3, 5)
                for size in (np.abs, np.positive)
            ],
        },
        hints=[
            "`np.diff(y)` gives the widths, one for each entry of `g4`.",
            "Make an array with each interval's own bound, then take its maximum.",
        ],
        praise="For eˣ on [0, 10] with n = 100 this gives 1.9e-6, and it is still a true bound.",
    ),
    "bracket": Task(
        _B,
        # Setting derivatives to zero tests the three terms one at a time.
        labelled(
            "the term with f4",
            *[(2.0, 0.0, 0.0, 5.0), (-3.0, 0.0, 0.0, 0.7)],
            rule=f"With f2 = 0, only the term with f4 is left. {TERM}",
        )
        + labelled(
            "the term with only f1 and f2",
            *[(2.0, 3.0, 0.0, 0.0), (-0.5, 0.4, 0.0, 0.0), (3.0, -2.0, 0.0, 0.0)],
            rule=f"With f3 = f4 = 0, only the term with f2³ is left. {TERM}",
        )
        + labelled(
            "all three terms together",
            *[(2.0, 1.5, 3.0, 5.0), (0.5, -0.4, 0.7, 0.2), (-3.0, 2.0, -1.1, -4.0)],
            rule=f"Check the term with f3. {TERM}",
        ),
        function="B",
        mistakes={
            "That is g⁗ itself. Multiply it by f′⁴.": lambda *f: _B(*f) / f[0] ** 4,
            "That is g⁗ divided by f′⁴. Since Δy⁴ ≈ f′⁴ Δx⁴, multiply by f′⁴.": (
                lambda *f: _B(*f) / f[0] ** 8
            ),
            "That is g⁗ times f′. Δy has the fourth power, so f′ needs it too.": (
                lambda *f: _B(*f) / f[0] ** 3
            ),
            "The term with f2³ has the wrong sign.": _with_signs(1, -1, -1, 1),
            "The term with f3 has the wrong sign.": _with_signs(1, 1, -1, 1),
            "The term with f4 has the wrong sign.": _with_signs(1, 1, 1, -1),
            "That is |B|. Keep B's sign: the estimate takes the absolute value later.": (
                lambda *f: abs(_B(*f))
            ),
        },
        hints=[
            "Replace Δy by f′ Δx in g⁗ Δy⁴. What multiplies Δx⁴?",
            "B = g⁗ f′⁴. Reduce the power of f′ in each denominator by 4.",
        ],
        praise="B contains only ratios such as f″/f′, so multiplying f by a constant does not "
        "change it. For eˣ each ratio is 1, and B = −6 everywhere.",
    ),
    "choose-n": Task(
        lambda max_B, width, tol: np.ceil(_intervals(max_B, width, tol)),
        labelled(
            "a typical tol",
            *[(6.0, 10.0, 1e-9), (21.6, 3.0, 1e-6), (64.0, 0.5, 1e-12), (2.0, 7.0, 1e-3)],
        )
        + labelled("an estimate that equals tol exactly", (384.0, 2.0, 1 / 16), (384.0, 8.0, 1.0))
        + labelled("a tol that one interval meets", (6.0, 1.0, 0.5)),
        function="intervals_needed",
        broken_property=_about_n,
        mistakes={
            "n counts intervals, so round it up to a whole number.": _intervals,
            "Your n is sometimes one too small, and then the estimate is above tol. Round up.": [
                lambda *given: np.floor(_intervals(*given)),
                lambda *given: np.round(_intervals(*given)),
                lambda *given: max(np.floor(_intervals(*given)), 1),
                lambda *given: max(np.round(_intervals(*given)), 1),
            ],
            "Your n is always one too large. Count the intervals, not the number of knots.": (
                lambda *given: np.ceil(_intervals(*given)) + 1
            ),
            "Your n is one too large when the estimate equals tol exactly. An estimate that "
            "equals tol is allowed.": lambda *given: np.floor(_intervals(*given)) + 1,
            "Your n is the one for an estimate without the factor 1/384.": (
                lambda max_B, width, tol: np.ceil(_intervals(384 * max_B, width, tol))
            ),
            "Your n does not depend on the width. Δx is width/n, not 1/n.": (
                lambda max_B, width, tol: np.ceil(_intervals(max_B, 1, tol))
            ),
            "Your n grows only as the fourth root of the width. The estimate has (width/n)⁴, so "
            "n is proportional to the width.": (
                lambda max_B, width, tol: np.ceil(_intervals(max_B * width, 1, tol))
            ),
            "That is Δx, the width of one interval. Return the number of intervals.": (
                lambda max_B, width, tol: width / _intervals(max_B, width, tol)
            ),
        },
        hints=[
            "Set the estimate equal to tol, and solve for Δx first.",
            "Δx = (384 tol / max_B) to the power ¼, and n = width / Δx. `np.ceil` rounds up.",
        ],
        praise="For the logarithm, with max_B = 6, width = 10 and tol = 1e-9, this gives n = 629.",
    ),
}

PREDICTIONS = {
    "textbook-bound": Prediction(
        "d",
        "The bound is 3.0e11, which is about 10¹⁷ times the error. It is true but "
        "useless, since x is between 0 and 10. This lesson finds out why it is so large.",
        {
            "a": "The naive bound is that close only if g⁗ and the widths vary little. "
            "Here they do not.",
            "b": "A bound is usually larger than the error, but this one is far larger than that.",
            "c": "It is far larger than that.",
        },
    )
}
