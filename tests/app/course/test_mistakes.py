"""Each known mistake gets its own message."""

import pytest

from fssi_app.course import check
from fssi_app.course.exercises import EXERCISES
from support.lessons import SOLUTIONS, feedback_on, with_body

DOTS = "x0 + fraction * (x1 - x0)"
FALLING = "x, y = x[::-1], y[::-1]"
FIND = "np.clip(np.searchsorted(y, Y) - 1, 0, len(c) - 1)"
ERRORS = "np.max(np.abs(S(f(x)) - x))"
ORDER = "np.log(error1 / error2) / np.log(n2 / n1)"
STEP = "sp.diff(g, x) / sp.diff(f, x)"
B = "-15 * f2**3 / f1**3 + 10 * f2 * f3 / f1**2 - f4 / f1"
MIDDLE = "np.abs(S(f(middles)) - middles)"
MIRROR = "2 * np.pi - S(2 * np.pi - M)"
REFINED = "np.sort(np.concatenate([x, middles[errors > tol]]))"
EVEN = "setup / saving if saving > 0 else np.inf"
PREDICTED = "x[:-2] + fraction * (x[2:] - x[:-2])"
CDF = "(mu**3 + 3 * mu + 4) / 8"

# For each exercise: a piece of its solution, what a student wrote instead, and what they are told.
WRONG = {
    "switch": [
        ("f(x), x", "x, f(x)", "axes are not switched"),
        ("b, n + 1)", "b, n)", "n points"),
        ("np.linspace(a, b, n + 1)", "np.arange(a, b, (b - a) / n)", "short of b"),
        ("f(x), x", "x, 1 / f(x)", "reciprocal"),
        ("np.linspace(a, b, n + 1)", "np.arange(a, b + (b - a) / n, (b - a) / n)", "beyond b"),
    ],
    "join-two-dots": [
        (DOTS, "x0 + (y1 - y0) / (x1 - x0) * (Y - y0)", "its reciprocal"),
        ("x0 + fraction", "fraction", "where it starts"),
        ("(Y - y0)", "Y", "not from zero"),
        ("(Y - y0)", "(y0 - Y)", "sign is wrong"),
        (DOTS, "y0 + (y1 - y0) / (x1 - x0) * (Y - x0)", "axes are not switched"),
        (DOTS, "fraction", "only the fraction"),
        (DOTS, "np.interp(Y, [y0, y1], [x0, x1])", "y0 > y1"),
    ],
    "invert-by-dots": [
        (FALLING, "pass", "wrong for a falling f"),
        (
            f"{FALLING}\n    return np.interp(Y, y, x)",
            "pass\n    return np.interp(Y, x, y)",
            "axes",
        ),
        ("n + 1", "n", "n points"),
        (FALLING, "y = np.sort(y)", "no longer match"),
        ("y[0] > y[-1]", "True", "wrong for a rising f"),
        ("np.interp(Y, y, x)", "np.interp(Y, x, y)", "axes are not switched"),
        ("np.interp(Y, y, x)", "x[np.argmin(abs(y - Y))]", "knot next to Y"),
    ],
    "inverse-slope": [
        ("1 / fprime(x)", "fprime(x)", "That is f′"),
        ("1 / fprime(x)", "-1 / fprime(x)", "perpendicular"),
        ("fprime(x)", "fprime(f(x))", "takes an x"),
        ("1 / fprime(x)", "-fprime(x) / f(x) ** 2", "reciprocal"),
        ("1 / fprime(x)", "1 / f(x)", "1/f(x)"),
    ],
    "coefficients": [
        ("c0, c1, c2, c3", "c0, c1 * h, c2 * h**2, c3 * h**3", "for t/h"),
        ("/ h**2", "/ h", "powers of h"),
        ("3 * m - 2 * d0 - d1", "2 * d0 + d1 - 3 * m", "c2 has the wrong sign"),
        ("d0 + d1 - 2 * m", "2 * m - d0 - d1", "c3 has the wrong sign"),
        ("2 * d0 - d1", "d0 - 2 * d1", "changed places"),
        ("c0 = x0", "c0, d0, d1 = x0, 1 / d0, 1 / d1", "already the slopes"),
        ("c0, c1, c2, c3", "c3, c2, c1, c0", "reverse order"),
        ("c0, c1, c2, c3", "c0, c1, c2 * h, c3 * h", "both wrong"),
    ],
    "evaluate": [
        ("return ", "return c[j, 0] + t * sum(c[j, 1:])  # ", "only once"),
        ("Y - y[j]", "Y", "not in Y"),
        (FIND, "np.searchsorted(y, Y)", "too far right"),
        (FIND, "np.searchsorted(y, Y) - 1", "first knot"),
        (FIND, "np.sum(y <= Y) - 1", "last knot"),
        ("c0, c1, c2, c3 =", "c3, c2, c1, c0 =", "reverse order"),
        (FIND, "np.argmin(abs(y[:-1] - Y))", "nearest knot"),
        (FIND, "min(int((Y - y[0]) / (y[1] - y[0])), len(c) - 1)", "not in y"),
        (" + t * c3", "", "c3 t³ is missing"),
    ],
    "true-error": [
        (ERRORS, "max(S(f(x)) - x)", "absolute values"),
        (ERRORS, "max(abs(f(S(f(x))) - f(x)))", "residual"),
        ("S(f(x))", "f(S(x))", "wrong order"),
        ("np.max", "np.mean", "mean error"),
        ("np.max", "", "only the largest"),
        ("- x)", "/ x - 1)", "relative"),
        ("S(f(x))", "S(x)", "give it f(x)"),
        ("S(f(x)) - x", "S(x) - f(x)", "an x with a y"),
        ("np.max", "np.sum", "sum"),
        ("np.max", "np.min", "smallest"),
        ("np.max", "np.argmax", "where the error"),
    ],
    "round-trip": [
        ("S(f(X)) - X", "f(X) - Y", "residual"),
        ("abs(", "(", "without its sign"),
        ("S(f(X)) - X", "S(f(X)) - Y", "an x with a y"),
        ("- X", "/ X - 1", "relative"),
        ("X = S(Y)", "X = Y", "treats Y as an x"),
    ],
    "order": [
        ("log(error1 / error2)", "log(error2 / error1)", "sign is wrong"),
        (ORDER, "np.log2(error1 / error2)", "only if n doubles"),
        (ORDER, f"1 / ({ORDER})", "reciprocal"),
        ("np.log", "", "logarithms"),
        (ORDER, "np.log10(error1 / error2)", "multiplied by 10"),
        ("log(error1", "log10(error1", "same base"),
    ],
    "rounding-floor": [
        ("/ abs(slope)", "* abs(slope)", "multiplied by f′"),
        (" * abs(y)", "", "relative"),
        (" / abs(slope)", "", "error in y"),
        ("abs(", "(", "never negative"),
        ("**-53", "**-52", "twice"),
        ("2**-53 * ", "", "is missing"),
        ("2**-53", "2e-53", "wrong constant"),
    ],
    "fourth-derivative": [
        ("return g", "return sp.diff(1 / sp.diff(f, x), x, 3)", "with respect to x"),
        ("range(4)", "range(3)", "too few"),
        ("g = x ", "g = 1 / sp.diff(f, x) ", "fifth"),
        (STEP, STEP.replace("/", "*"), "multiplied by f′"),
        ("return g", "return 1 / sp.diff(f, x, 4)", "first derivative only"),
        ("range(4)", "range(2)", "two steps"),
        ("return g", "return sp.diff(f, x, 4)", "derivative of f"),
        ("return g", "return g * sp.diff(f, x)", "last step"),
    ],
    "local-bound": [
        ("return ", "return (g4 * np.diff(y) ** 4)[np.argmax(g4)] / 384  # ", "largest g4"),
        ("np.diff(y)", "(y[1] - y[0])", "one width"),
        ("g4 * np", "max(g4) * np", "naive bound again"),
        ("np.max", "np.sum", "do not add up"),
        (" ** 4", "", "fourth power"),
        (" / 384", "", "384"),
        ("np.max(each)", "each", "Return the largest"),
        ("np.max(each)", "max(each[1:])", "the first"),
        ("np.max(each)", "max(each[:-1])", "the last"),
        ("np.max", "np.min", "smallest"),
    ],
    "bracket": [
        (B, "-15 * f2**3 / f1**7 + 10 * f2 * f3 / f1**6 - f4 / f1**5", "g⁗ itself"),
        (B, f"({B}) / f1**8", "divided by f′⁴"),
        (B, f"({B}) / f1**3", "fourth power"),
        ("- f4", "+ f4", "the wrong sign"),
        ("-15", "15", "the wrong sign"),
        (B, f"abs({B})", "Keep B's sign"),
        ("+ 10", "- 10", "f3 has the wrong sign"),
    ],
    "choose-n": [
        ("int(np.ceil(width / dx))", "width / dx", "whole number"),
        ("np.ceil", "", "Round up"),
        ("/ dx))", "/ dx)) + 1", "number of knots"),
        ("384 * ", "", "384"),
        ("width / dx", "1 / dx", "depend on the width"),
        ("np.ceil(width / dx)", "width / dx + 1", "equals tol"),
        ("int(np.ceil(width / dx))", "dx", "one interval"),
        ("width / dx", "width**0.25 / dx", "fourth root"),
    ],
    "unseen-intervals": [
        ("Y):", "Y):\n    return len(y) - 1 - len(Y)", "number of samples"),
        ("False", "True", "do have"),
        ("(Y > y[j]) & (Y < y[j + 1])", "(Y >= y[j]) & (Y <= y[j + 1])", "on a knot"),
        ("(Y > y[j])", "(Y >= y[j])", "on a knot"),
        ("seen.count(False)", "len(y) - sum(seen)", "one too many"),
        ("len(y) - 1", "len(y) - 2", "last interval"),
        ("range(len", "range(1, len", "first interval"),
        ("count(False)", "count(False) / len(seen)", "fraction"),
        ("seen.count(False)", "np.where(~np.array(seen))[0]", "indices"),
    ],
    "midpoint-errors": [
        ("(x[:-1] + x[1:]) / 2", "x", "at the knots"),
        ("x[:-1] + x[1:]", "x[1:] - x[:-1]", "half-widths"),
        ("np.abs", "", "without their signs"),
        ("f(middles)", "(f(x[1:]) + f(x[:-1])) / 2", "midpoint in y"),
        (MIDDLE, f"max({MIDDLE})", "every interval's"),
        ("S(f(middles)) - middles", "f(S(f(middles))) - f(middles)", "residuals"),
    ],
    "wien": [
        ("+ upper(", "+ lower(", "other branch"),
        ("p + upper", "upper", "One step remains"),
        ("upper(-p", "upper(p", "inside W"),
        ("p + upper", "p - upper", "in front of W"),
        ("p + upper", "lower", "is −p"),
    ],
    "mean-anomaly": [
        ("2 * np.pi", "360", "degrees"),
        ("2 * np.pi * ", "", "fraction of a period"),
        ("(t - t0)", "t", "time of periapsis"),
        ("2 * np.pi", "np.pi", "not π"),
    ],
    "position": [
        ("(np.cos(E) - e)", "np.cos(E)", "from the centre"),
        ("(E) - e", "(E) + e", "other focus"),
        ("(np.cos(E) - e)", "np.cos(E) - e", "a·e"),
        ("np.sqrt", "", "wrong factor"),
        ("(E)", "(np.radians(E))", "as degrees"),
    ],
    "way-back": [
        (MIRROR, "S(M)", "NaN for M above"),
        (MIRROR, "np.pi + S(M - np.pi)", "in reverse"),
        ("2 * np.pi - S", "S", "Mirror the answer"),
        ("M <= np.pi", "False", "only for M above"),
        ("2 * np.pi - S", "-S", "2π too small"),
    ],
    "refine": [
        (REFINED, "middles[errors > tol]", "only the new"),
        ("np.sort", "", "out of order"),
        ("errors > tol", "errors < tol", "small error"),
        ("[errors > tol]", "", "every interval"),
        ("[x, ", "[x[:-1], ", "last number is missing. Old knots that are missing: 4."),
        ("errors > tol", "errors >= tol", "equals tol"),
    ],
    "newton": [
        ("x + step", "x - step", "operator in `x - step`"),
        ("    return np.nan", "        return np.nan", "NaN"),
        ("y - f(x)", "-f(x)", "f(x) = 0"),
        ("abs(step) <= 1e-12", "True", "single step"),
        ("return np.nan", "return x", "the last x"),
        ("abs(step)", "step", "abs(step)"),
        ("x + step", "x0 + step", "the latest x"),
        ("abs(step)", "abs(y - f(x))", "residual"),
        ("range(50)", "range(10)", "50 steps"),
        ("range(50)", "range(1000)", "50 steps"),
    ],
    "best-time": [
        ("min(", "np.mean(", "the mean"),
        ("min(", "np.median(", "median"),
        ("min(times)", "times[0]", "first run"),
        ("min(times)", "times[-1]", "last run"),
        ("range(repeats)", "range(5)", "`repeats` has no effect"),
        ("range(repeats)", "range(repeats - 1)", "misses some runs"),
        ("min(", "sum(", "all the runs"),
        ("job()", "job", "in brackets"),
        ("clock() - start", "start - clock()", "sign is wrong"),
        ("min(", "max(", "longest"),
        ("min(times)", "times", "only the shortest"),
        ("range(repeats)", "range(2 * repeats)", "more runs"),
    ],
    "break-even": [
        (EVEN, "setup / saving", "never catches up"),
        ("setup / saving", "setup / rival", "not free"),
        (EVEN, "setup / (spline - rival)", "sign is wrong"),
        ("saving > 0", "saving >= 0", "costs are equal"),
        (EVEN, "rival / spline", "speed-up"),
        ("setup / saving", "np.ceil(setup / saving)", "Do not round"),
    ],
    "turning-points": [
        ("x[1:-1]", "x[:-2]", "one place early"),
        ("x[1:-1][turns]", "np.where(turns)[0] + 1", "positions"),
        ("x[1:-1]", "y[1:-1]", "the y of"),
        ("steps[:-1] * steps[1:] < 0", "(steps[:-1] > 0) & (steps[1:] < 0)", "only the maxima"),
        ("x[1:-1][turns]", "x[1:][np.diff(np.sign(y)) != 0]", "y changes sign"),
        ("x[1:-1][turns]", "x[1:-2][turns[:-1]]", "next to an end"),
        ("x[1:-1][turns]", "x[2:-1][turns[1:]]", "next to an end"),
        ("x[1:-1]", "x[2:]", "one place late"),
        ("steps[:-1] * steps[1:] < 0", "(steps[:-1] < 0) & (steps[1:] > 0)", "only the minima"),
    ],
    "leave-one-out": [
        ("(x, y):", "(y, x):", "axes are not switched"),
        ("fraction *", "0.5 *", "halfway"),
        ("np.abs", "", "without their signs"),
        (PREDICTED, "np.interp(y[1:-1], np.sort(y), x[np.argsort(y)])", "its own prediction"),
        (
            PREDICTED,
            "[np.interp(y[j], y[j - 1 : j + 2 : 2], x[j - 1 : j + 2 : 2]) "
            "for j in range(1, len(x) - 1)]",
            "falling one",
        ),
        ("np.abs(predicted - x[1:-1])", "predicted", "the predictions"),
        (
            "return np.abs(predicted - x[1:-1])",
            "return max(abs(predicted - x[1:-1]))",
            "only the largest",
        ),
    ],
    "distribution": [
        (CDF, "3 * (1 + mu**2) / 8", "the density"),
        (CDF, "mu + mu**3 / 3 + 4 / 3", "ends at 1"),
        (" + 4", "", "lower limit"),
        ("return (", "return 1 - (", "1 − F"),
    ],
}


def attempt(name, old, new):
    assert old in SOLUTIONS[name]
    return feedback_on(SOLUTIONS[name].replace(old, new))


@pytest.mark.parametrize("name", EXERCISES)
def test_every_known_mistake_gets_its_own_message(name):
    messages = set()
    for old, new, words in WRONG[name]:
        feedback = attempt(name, old, new)
        assert feedback.status == "wrong" and words in feedback.message, (new, feedback)
        messages.add(feedback.message)
    assert set(EXERCISES[name].mistakes) - messages == set()
    assert len(EXERCISES[name].hints) >= 2


def test_skipping_the_last_point_does_not_pass():
    assert not attempt("true-error", ERRORS, "max(abs(S(f(t)) - t) for t in x[:-1])")


def test_zero_is_not_said_to_fail_the_equation_that_it_solves():
    feedback = attempt("wien", "p + upper", "p + (lower if p > 4 else upper)")
    assert "u = 0 solves" in feedback.message and "does not solve" not in feedback.message


def test_a_leftover_general_f_is_named():
    feedback = attempt("fourth-derivative", "/ sp.diff(f, x)", "/ sp.Function('f')(x).diff(x)")
    assert "unknown function" in feedback.message


@pytest.mark.parametrize("name", EXERCISES)
def test_copying_an_expected_value_does_not_pass(name):
    exercise = EXERCISES[name]
    for case in exercise.cases:
        value = exercise.expected(*case)
        assert check(name, lambda *_, value=value: value).status == "wrong"


@pytest.mark.parametrize("name", EXERCISES)
def test_nonsense_gets_feedback_and_never_a_traceback(name):
    nonsense = ["None", "'3'", "np.nan", "[]", "{}", "1j", "np.ones((3, 4, 5))", "[1, [2, 3]]"]
    nonsense += ["(None, None)", "10**5000", "np.sin", "iter([1])", "sp.Symbol('q')", "1 / 0"]
    nonsense += ["sp.Function('f')(sp.Symbol('x'))", "sp.zoo", "[..., 1]", "sp.Matrix([1, 2])"]
    for value in nonsense:
        feedback = with_body(name, f"return {value}")
        assert feedback.status == "wrong" and feedback.message, value
        assert "Not yet" in feedback._repr_html_()
