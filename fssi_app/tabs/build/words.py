"""What each step says: one or two sentences, and its formulas with the numbers of the picture."""

import numpy as np

from fssi_app.figures.steps.labels import number
from fssi_app.figures.steps.mirror import Mirror
from fssi_app.tabs.build.model import Spline, digits
from fssi_app.tabs.build.typeset import Words, block, error_of, factor, live, table
from fssi_core import method
from fssi_core.internal import Array, fit_of

CLOSE = 1.3  # a gap within this factor of the error is called close to it
POWERS = {1: "t", 2: "t²", 3: "t³"}
TABLE_ROWS = 7
NO_GAP = (
    "Here the round trip comes back to X, apart from round-off. A gap needs a small n, "
    "a point between two knots, and a g that is not a cubic."
)
MOST_ROUNDS = 6  # of the search, in the list


def sample(S: Spline, k: int) -> Words:
    a, b = S.F.domain
    step = np.diff(S.inverse.x).min()
    start, sign = ("a", "+") if S.rises else ("b", "−")
    # Counted from Δx, since a knot with the same y as its neighbour was left out of S.
    n, j = round((b - a) / step), round(abs(S.x[k] - (a if S.rises else b)) / step)
    order = "" if S.rises else ", counted from b because f falls"
    for_x, for_y = _digits(S, k)
    return Words(
        f"Finding y from x is easy, so calculate f at {n + 1:,} evenly spaced values of x. "
        "These points are the knots: drag the ring from one to the next.",
        block(
            "The spacing", f"Δx = {{b − a;n}}  = {{{live(b)} − {factor(a)};[{n}]}}  = {live(step)}"
        )
        + block(
            f"Knot {k:,}{order}",
            f"x_{k} = {start} {sign} {j} Δx  = {live(S.x[k], for_x)}",
            f"y_{k} = f(x_{k})  = {live(S.y[k], for_y)}",
        )
        + _knots(S, k, {"x": S.x, "y = f(x)": S.y}),
    )


def switch(S: Spline, k: int) -> Words:
    x, y = (
        live(value, places) for value, places in zip((S.x[k], S.y[k]), _digits(S, k), strict=True)
    )
    sentences = (
        "Turn the picture over the line y = x, so that each knot (x, y) becomes (y, x). "
        "Now they lie exactly on the inverse g, and we solved no equation."
    )
    if not Mirror.around(S.x, S.y).shared:
        sentences = (
            "Turn the picture over, and each knot (x, y) becomes a point (y, x) of the inverse g. "
            "The mirror would be the line y = x if both axes had the same scale."
        )
    return Words(
        sentences,
        block("Before: a point of f", f"(x, y) = ({x}, {y})", f"f({x}) = {y}")
        + block("After: a point of g", f"(y, x) = ({y}, {x})", f"g({y}) = {x}")
        + _knots(S, k, {"y": S.y, "x = g(y)": S.x}),
    )


def slopes(S: Spline, k: int) -> Words:
    f1, d = S.f1[k], float(method.slopes(S.f1[k]))
    used = list(dict.fromkeys([*S.d1[max(k - 1, 0) : k], *S.d0[k : k + 1]]))  # on each side
    sentences = (
        "Each tangent turns over too, so its run Δx and its rise Δy change places. "
        "The slope f′ becomes 1/f′, and we know the direction of g at every knot."
    )
    if f1 == 0:
        sentences = (
            "Here f′ = 0: the tangent of f is level, so the tangent of g is vertical. "
            "No cubic can be vertical, so the spline uses a steep but finite slope."
        )
    elif np.isinf(f1):
        sentences = (
            "Here f′ is infinite: the tangent of f is vertical, so the tangent of g is level. "
            "A cubic has no trouble with a slope of 0."
        )
    elif used != [d]:
        sentences = (
            "The slope f′ becomes 1/f′, but here the spline uses another slope. This happens at a "
            "corner of f, and beside a knot where f′ = 0, so that the cubic does not overshoot."
        )
    formulas = block(
        f"The slope of f at x = {number(S.x[k], _digits(S, k)[0])}", f"f′ = {{Δy;Δx}} = {live(f1)}"
    ) + block("The slope of g", f"d = {{Δx;Δy}} = {{1;f′}}  = {{1;{live(f1)}}}  = {live(d)}")
    if used != [d]:
        formulas += block("The slope that the spline uses", "d = " + " and ".join(map(live, used)))
    return Words(sentences, formulas + _knots(S, k, {"y": S.y, "x": S.x, "d": method.slopes(S.f1)}))


def one_cubic(S: Spline, Y: float) -> Words:
    j = S.interval(Y)
    y0, y1, x0, x1, d0, d1 = cubic = S.cubic(j)
    c, places, secant = _coefficients(S, Y), digits(x0, x1), (x1 - x0) / cubic.h
    x, error = S.arches(j)
    straight = np.nanmax(np.abs(x0 + secant * (S.f(x) - y0) - x))
    remark = "It bends with g, so it is much closer than the straight line."
    if fit_of(S.inverse).overshoots()[j]:
        remark = "Here one slope is so steep that the cubic overshoots: try a larger n."
    elif fit_of(S.inverse).limited[j]:
        remark = "Here 1/f′ is infinite at a knot, so no slope may be steeper than 3 × m."
    elif straight <= S.noise(Y):
        remark = "Here g is straight, so the cubic is a straight line too."
    elif straight < 3 * np.nanmax(error):
        remark = "Here g bends so sharply that the cubic is not much help: try a larger n."
    return Words(
        f"Two points and two slopes are four conditions, and just one cubic meets them. {remark}",
        block("The cubic, with t = y − y₀", "S(y) = c_0 + c_1 t + c_2 t² + c_3 t³")
        + block(
            "Four conditions",
            f"S(y_0) = {live(x0, places)}\tS′(y_0) = {live(d0)}",
            f"S(y_1) = {live(x1, places)}\tS′(y_1) = {live(d1)}",
        )
        + block(
            "Four coefficients (m is the line's slope)",
            f"m = (x_1 − x_0) / h  = {live(secant)}",
            f"c_0 = x_0 = {live(c[0], places)}\tc_1 = d_0 = {live(c[1])}",
            f"c_2 = (3m − 2d_0 − d_1) / h  = {live(c[2])}",
            f"c_3 = (d_0 + d_1 − 2m) / h²  = {live(c[3])}",
        )
        + block(
            "The largest error on this interval",
            f"line: {error_of(straight)}\tcubic: {error_of(np.nanmax(error))}",
        ),
    )


def evaluate(S: Spline, Y: float) -> Words:
    j, rounds = S.interval(Y), S.search(Y)
    for_y, for_x = digits(S.y[j], S.y[j + 1]), digits(S.x[j], S.x[j + 1])
    c, t = _coefficients(S, Y), Y - S.y[j]
    tries = [
        f"{row + 1}. Is y < y_{k} = {live(S.y[k], for_y)}?  {'Yes' if S.y[k] > Y else 'No'}"
        for row, (_, _, k) in enumerate(rounds)
    ]
    if len(tries) > MOST_ROUNDS:
        tries[2:-3] = ["⋮"]
    count = {0: "no comparison", 1: "1 comparison"}.get(len(rounds), f"{len(rounds)} comparisons")
    terms = (f"{'−' if c[q] < 0 else '+'} {live(abs(c[q]))} {POWERS[q]}" for q in (1, 2, 3))
    return Words(
        "Drag y along the bottom. A binary search halves the list of knots until one interval is "
        "left, and the cubic of that interval gives x.",
        block(
            f"The search takes {count}",
            *tries,
            f"So y_{j} ≤ {live(Y, for_y)} ≤ y_{j + 1}:  interval {j + 1:,}",
        )
        + block(
            "The cubic",
            f"t = y − y_{j} = {live(t)}",
            f"x = {live(c[0], for_x)}  " + "  ".join(terms),
            f"x = {live(float(S(Y)), for_x + 2)}",
        ),
    )


def check(S: Spline, Y: float) -> Words:
    _, X, fX, back, exact = trip = S.trip(Y)
    sentences = (
        "We do not know g(Y), but we do know that g(f(X)) is exactly X. So the gap from X to "
        "S(f(X)) is the true error at f(X), a point close to Y."
    )
    for_y, for_x = digits(Y, fX, 2), digits(X, back, 2)
    if np.isnan(fX):
        return Words(
            "Here the spline overshoots so far that S(Y) is outside the domain of f, and the round "
            "trip cannot go on. Choose a larger n, or drag the point.",
            block("The round trip", f"1. X = S(Y)  = S({live(Y)})  = {live(X)}")
            + block("The true error", f"|X − g(Y)| = {error_of(abs(X - exact))}"),
        )
    gap, error = float(method.round_trip(S, S.f, np.array(Y))), abs(X - exact)
    if not S.has_gap(trip):
        for_y = for_x = 14
        sentences = NO_GAP
    elif not error / CLOSE < gap < CLOSE * error:
        sentences = (
            "The gap from X to S(f(X)) is the true error at f(X), because g(f(X)) is exactly X. "
            "But here f(X) is far from Y, so the error at Y is different: try a larger n."
        )
    return Words(
        sentences,
        block(
            f"The round trip from Y = {number(Y, for_y)}",
            f"1. X = S(Y)  = {live(X, for_x)}",
            f"2. f(X)  = {live(fX, for_y)}",
            f"3. S(f(X))  = {live(back, for_x)}",
        )
        + block("The gap, which needs only f and S", f"|X − S(f(X))| = {error_of(gap, 4)}")
        + block(
            "The error, found slowly by solving f(x) = Y", f"|X − g(Y)| = {error_of(error, 4)}"
        ),
    )


def _coefficients(S: Spline, Y: float) -> Array:
    """Those of Y's cubic, with 0 for a term that is only round-off."""
    cubic = S.cubic(S.interval(Y))
    terms = np.abs(cubic.c) * cubic.h ** np.arange(4)
    return np.append(cubic.c[:2], np.where(terms > S.noise(Y), cubic.c, 0)[2:])


def _knots(S: Spline, k: int, columns: dict[str, Array]) -> str:
    """A table of the knots near knot k."""
    first = max(min(k - TABLE_ROWS // 2, S.n + 1 - TABLE_ROWS), 0)
    rows = range(first, min(first + TABLE_ROWS, S.n + 1))
    places = max(_digits(S, k))
    texts = {name: [number(v, places) for v in values[rows]] for name, values in columns.items()}
    return table({"knot": [str(row) for row in rows]} | texts, k - first)


def _digits(S: Spline, k: int) -> tuple[int, int]:
    """For x and for y: enough to tell knot k from the next."""
    j = min(k, S.n - 1)
    return max(digits(S.x[j], S.x[j + 1], 1), 4), max(digits(S.y[j], S.y[j + 1], 1), 4)
