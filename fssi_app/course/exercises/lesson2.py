"""The checks of lesson 2, Build the spline."""

from functools import partial
from typing import Any

import numpy as np
from scipy.interpolate import PPoly

from fssi_app.course.checking.exercise import AnyFunction, Prediction, Task, labelled, of_one_number
from fssi_app.course.exercises.functions import (
    DECAY,
    DECAY_SLOPE,
    EXP,
    FALLING,
    FALLING_SLOPE,
    KEPLER,
    KEPLER_SLOPE,
    SQUARE,
    SQUARE_SLOPE,
)
from fssi_app.wording import plain
from fssi_core import method
from fssi_core.internal import listed

# The pieces meet at the knots, so that either interval is right there.
SPLINE = [1, 2, 4, 7], [[0, 1, -0.4, 0.1], [0.7, 0.5, -0.1, 0.0125], [1.4, 0.25, -0.03, 0.002]]
LONGER = (
    [-3, -2.5, -0.5, 0, 1, 1.3],
    [[4, -2, 1, -2], [3, -1, -1, 0.25], [-1, -3, 2, -4], [-2.5, -1, 0.5, -1], [-4, -2, 3, -5]],
)
LINES = [1, 2, 4, 7], [[0.5, 1, 0, 0], [1.5, 0.5, 0, 0], [2.5, 0.25, 0, 0]]
ROW_J = (
    "The result must be c0 + c1 t + c2 t² + c3 t³ from row j, where y[j] ≤ Y ≤ y[j + 1] and "
    "t = Y − y[j]."
)


def _scaled(*powers: int, signs: Any = 1) -> Any:
    """The right coefficients, each multiplied by a power of h and a sign."""
    return lambda h, *ends: tuple(method.coefficients(h, *ends) * h ** np.array(powers) * signs)


@of_one_number
def _about_slope(slope: float, f: Any, fprime: Any, x: float) -> str:
    product = plain(slope * fprime(x))
    return f"By the chain rule, your result times f′(x) must be 1. For this input it is {product}."


def _about_cubic(c: list[Any], h: float, x0: float, x1: float, d0: float, d1: float) -> str:
    if any(np.size(coefficient) != 1 for coefficient in c):
        return ""
    S = np.polynomial.Polynomial([coefficient.item() for coefficient in c])
    conditions = {
        "S(0) = x0": (S(0), x0),
        "S′(0) = d0": (S.deriv()(0), d0),
        "S(h) = x1": (S(h), x1),
        "S′(h) = d1": (S.deriv()(h), d1),
    }
    broken = [text for text, pair in conditions.items() if not np.isclose(*pair, 1e-9)]
    return f"Your cubic does not satisfy {listed(broken, 'or')}." if broken else ""


@of_one_number
def _about_row(value: float, Y: float, y: Any, c: Any) -> str:
    """Finds the row and the origin of t that give this result."""
    j = _interval(Y, y)
    if Y in y:
        return ""
    origins = {f"Y − y[{k}]": Y - knot for k, knot in enumerate(y)} | {"Y": Y}
    origins |= {f"y[{j}] − Y": y[j] - Y, "a fraction of the width": (Y - y[j]) / (y[j + 1] - y[j])}
    for row in sorted(range(len(c)), key=lambda row: abs(row - j)):
        for text, t in origins.items():
            if np.isclose(value, _piece(t, c[row]), 1e-10, 0):
                return (
                    f"For this input, your result is the value of row {row} at t = {text}. "
                    f"It must be the value of row {j} at t = Y − y[{j}]."
                )
    return ""


def _piece(t: float, row: Any) -> Any:
    return np.polyval(row[::-1], t)


def _interval(Y: float, y: Any, side: Any = "left") -> int:
    return int(np.searchsorted(y[1:-1], Y, side))


def _spline(find: AnyFunction, piece: AnyFunction = _piece) -> AnyFunction:
    """An `evaluate` that finds its row, and calculates that row's cubic, in the given ways."""
    return lambda Y, y, c: piece(Y - y[j := find(Y, y)], c[j])


def _wrong_piece(piece: AnyFunction) -> list[AnyFunction]:
    """A wrong cubic differs at an inner knot, which an answer may put in either interval."""
    return [_spline(partial(_interval, side=side), piece) for side in ("left", "right")]


EXERCISES = {
    "inverse-slope": Task(
        lambda f, fprime, x: 1 / fprime(x),
        labelled(
            "a rising f", (SQUARE, SQUARE_SLOPE, 3.0), (EXP, EXP, -0.5), (KEPLER, KEPLER_SLOPE, 0.3)
        )
        + labelled("a falling f", (DECAY, DECAY_SLOPE, 2.0), (FALLING, FALLING_SLOPE, 0.7))
        + labelled("a very small slope", (EXP, EXP, -16.0)),
        function="inverse_slope",
        broken_property=_about_slope,
        mistakes={
            "That is f′, the slope of f itself. Where f is steep, its inverse is almost flat.": (
                lambda f, fprime, x: fprime(x)
            ),
            "That is −1/f′, the slope of a perpendicular line. The inverse of a rising f rises.": (
                lambda f, fprime, x: -1 / fprime(x)
            ),
            "Your result uses f′ at y = f(x). Like f, f′ takes an x.": [
                lambda f, fprime, x: 1 / fprime(f(x)),
                lambda f, fprime, x: fprime(f(x)),
            ],
            "That is the slope of the reciprocal 1/f, which is not the inverse of f.": (
                lambda f, fprime, x: -fprime(x) / f(x) ** 2
            ),
            "That is 1/f(x). The slope of the inverse depends on f′, and not on the value of f.": (
                lambda f, fprime, x: 1 / f(x)
            ),
        },
        hints=[
            "In g(f(x)) = x, the right side has the derivative 1. The left needs the chain rule.",
            "The chain rule gives g′(f(x)) · f′(x) = 1. Solve for g′.",
        ],
        praise="Switching the axes turns Δy/Δx into Δx/Δy, so g′ = 1/f′. You know the exact slope "
        "of g without a formula for g.",
    ),
    "coefficients": Task(
        lambda h, x0, x1, d0, d1: tuple(method.coefficients(h, x0, x1, d0, d1)),
        labelled(
            "a rising curve",
            *[(2.0, 1.0, 4.0, 3.0, 0.5), (0.5, -1.0, 0.5, 1.5, 4.0), (0.3, 0.2, 0.9, 5.0, 1.1)],
        )
        + labelled("a falling curve", (3.0, 2.0, 1.0, -0.6, -0.2), (0.7, -1.0, -4.0, -2.0, -9.0)),
        function="coefficients",
        broken_property=_about_cubic,
        mistakes={
            "Those are the coefficients for t/h. Here t runs from 0 to h, not from 0 to 1.": (
                _scaled(0, 1, 2, 3)
            ),
            "The four coefficients are in reverse order. Return c0 first.": (
                lambda *given: tuple(method.coefficients(*given)[::-1])
            ),
            "Your c2 and c3 are both wrong by powers of h. Each term cₖ tᵏ must have the units "
            "of x.": [_scaled(0, 0, *powers) for powers in [(1, 1), (1, 2), (-1, -1), (2, 3)]],
            "Your c3 is wrong by a factor of h. Check the powers of h: c3 t³ has the units of x.": [
                _scaled(0, 0, 0, power) for power in (1, -1)
            ],
            "c2 has the wrong sign.": _scaled(0, 0, 0, 0, signs=[1, 1, -1, 1]),
            "c3 has the wrong sign.": _scaled(0, 0, 0, 0, signs=[1, 1, 1, -1]),
            "In c2, d0 and d1 have changed places. The factor 2 belongs to d0.": (
                lambda h, x0, x1, d0, d1: (x0, d0, *method.coefficients(h, x0, x1, d1, d0)[2:])
            ),
            "Your cubic has the slopes 1/d0 and 1/d1. But d0 and d1 are already the slopes of S.": (
                lambda h, x0, x1, d0, d1: tuple(method.coefficients(h, x0, x1, 1 / d0, 1 / d1))
            ),
        },
        hints=[
            "Put t = 0 in S and in S′. That gives c0 and c1.",
            "Put t = h, and write m = (x1 − x0)/h. You get c2 h + c3 h² = m − d0, and "
            "2 c2 h + 3 c3 h² = d1 − d0.",
            "Three times the first equation minus the second leaves only c2. The second minus "
            "twice the first leaves only c3.",
        ],
        praise="This is cubic Hermite interpolation: a formula gives each interval's cubic from "
        "its own two knots. The library's version is in `fssi_core/method.py`.",
    ),
    "evaluate": Task(
        lambda Y, y, c: PPoly(c.T[::-1], y)(Y),
        labelled(
            "Y between the knots",
            *[(Y, *SPLINE) for Y in (2.5, 1.8, 6.0, 3.5, 3.999, 4.001)],
            *[(Y, *LONGER) for Y in (-2.9, -1.0, -0.2, 0.6, 1.2)],
            rule=ROW_J,
        )
        + labelled("pieces with c2 = c3 = 0", (2.5, *LINES), (6.0, *LINES), rule=ROW_J)
        + labelled(
            "Y on the first knot",
            *[(1.0, *SPLINE), (-3.0, *LONGER)],
            rule="The first knot belongs to the first interval, so the result must be `c[0, 0]`.",
        )
        + labelled(
            "Y on an inner knot",
            *[(2.0, *SPLINE), (4.0, *SPLINE), (0.0, *LONGER)],
            rule="At the knot `y[j]`, t is 0, so the result must be `c[j, 0]`.",
        )
        + labelled(
            "Y on the last knot",
            *[(7.0, *SPLINE), (1.3, *LONGER)],
            rule="The last knot is the end of the last interval, so use the last row of c.",
        ),
        function="evaluate",
        broken_property=_about_row,
        mistakes={
            "Your cubic is evaluated at Y. It is a cubic in t = Y − y[j], not in Y.": [
                lambda Y, y, c: _piece(Y, c[_interval(Y, y)]),
                lambda Y, y, c: _piece(Y, c[_interval(Y, y, "right")]),
                lambda Y, y, c: _piece(Y, c[np.searchsorted(y, Y) - 1]),
            ],
            "Your interval is one too far right: it starts at the knot after Y. You need the j "
            "with y[j] ≤ Y ≤ y[j + 1].": [
                _spline(lambda Y, y: np.searchsorted(y, Y)),
                _spline(lambda Y, y: np.searchsorted(y[:-2], Y)),
            ],
            "Only the first knot fails. There your index is −1, which Python reads as "
            "the last row.": _spline(lambda Y, y: np.searchsorted(y, Y) - 1),
            "Only the last knot fails. No interval starts there, so use the one that ends there.": (
                _spline(lambda Y, y: np.searchsorted(y, Y, "right") - 1)
            ),
            "Your row belongs to the nearest knot, which may be the end of Y's interval. You need "
            "the knot at its start.": [
                _spline(lambda Y, y: np.abs(y[:-1] - Y).argmin()),
                _spline(lambda Y, y: np.abs(y - Y).argmin()),
            ],
            "Your row would be right for equal intervals. The knots are equally spaced in x, but "
            "not in y, so search for the interval.": (
                _spline(lambda Y, y: min(int((Y - y[0]) / (y[1] - y[0])), len(y) - 2))
            ),
            "The coefficients are used in reverse order. `c[j, 0]` is the constant term.": (
                _wrong_piece(lambda t, row: _piece(t, row[::-1]))
            ),
            "Your c2 and c3 are multiplied by t only once. They need t² and t³, which the nested "
            "brackets of Horner's rule give.": (
                _wrong_piece(lambda t, row: row[0] + t * row[1:].sum())
            ),
            "The term c3 t³ is missing from your result.": (
                _wrong_piece(lambda t, row: _piece(t, row[:3]))
            ),
        },
        hints=[
            "Two steps: find the j with y[j] ≤ Y ≤ y[j + 1], then evaluate row j at t = Y − y[j].",
            "`np.searchsorted(y, Y)` counts the knots below Y. Try it on the first and last knots.",
            "`np.clip(j, 0, len(c) - 1)` keeps j among the intervals that exist.",
        ],
        praise="Each value takes one search and, by Horner's rule, three multiplications. It does "
        "not call f.",
    ),
}

PREDICTIONS = {
    "one-bad-knot": Prediction(
        "b",
        "Each cubic depends only on its own two knots, so only the 2 intervals that share the "
        "wrong knot change. For the same reason, this spline needs no system of equations.",
        {
            "a": "An inner knot ends one interval, but it also starts the next.",
            "c": "That happens when slopes are estimated from nearby knots. Ours come from f′.",
            "d": "That is true of the classical spline, which solves for all its slopes together.",
        },
    )
}
