"""Wrong answers that match no known mistake get a specific reply, and never a false cause."""

import pytest

from fssi_app.course.checking.diagnosis.locating import START
from support.lessons import with_body

NOTEBOOK = "x = np.linspace(0, 12, 7); y = x**2; PERIOD = 76.0\ndef fallen(x): return 5 * x\n"
GRID = "x = np.linspace(a, b, n + 1); y = f(x)\n"


def reply(name, body):
    feedback = with_body(name, body, before=NOTEBOOK)
    assert feedback.status == "wrong"
    return feedback


@pytest.mark.parametrize(
    ("name", "body", "words"),
    [
        ("switch", "x = np.linspace(a, b, n + 1); return fallen(x), x", "own argument `f`"),
        ("switch", "x = np.linspace(0, b, n + 1); return f(x), x", "`a` has no effect"),
        ("switch", "x = np.linspace(a, b, n + 2); return f(x), x", "`n + 1` in place of `n`"),
        ("switch", "return y, x", "`y` and `x` came from the notebook"),
        ("switch", GRID + "return np.linspace(y[0], y[-1], n + 1), x", "Your x are right"),
        ("join-two-dots", "return x0 + (y - y0) * (x1 - x0) / (y1 - y0)", "own argument `Y`"),
        ("join-two-dots", "return x0 + (Y - y0) / (y1 - y0) * x1", "At Y = y1"),
        ("join-two-dots", "return x0 + (Y - y1) / (y0 - y1) * (x1 - x0)", "`y1` exchanged"),
        (
            "invert-by-dots",
            GRID + "return np.interp(Y, y * np.sign(y[1] - y[0]), x)",
            "a falling f",
        ),
        ("inverse-slope", "return x / fprime(x)", "multiplied by `x`"),
        ("inverse-slope", "return abs(1 / fprime(x))", "but wrong for a falling f"),
        ("coefficients", "return x0, d0, (d1 - d0) / h / 2, x1 / 1e3", "S(h) = x1"),
        ("evaluate", "return np.polyval(c[0, ::-1], Y - y[0])", "value of row 0"),
        ("true-error", "return max(abs(S(y) - x))", "`y` came from the notebook"),
        ("order", "return np.log(error1 / error2) / np.log(n2 - n1)", "operator in `n2 - n1`"),
        ("fourth-derivative", "return f.diff(x) / f.diff(x)", "one formula"),
        ("mean-anomaly", "return math.tau * (t0 - t) / period", "two sides in `t0 - t`"),
        ("local-bound", "return max((g4 * np.diff(y)) ** 4) / 384", "When `g4` is doubled"),
        ("bracket", "return -15 * f2**3 / f1**3 + f2 * f3 - f4 / f1", "Check the term with f3"),
        ("mean-anomaly", "return 2 * np.pi * (t - t0) / PERIOD", "own argument `period`"),
        ("midpoint-errors", "m = x[:-1] + x[1:] / 2; return abs(S(f(m)) - m)", "the brackets"),
        (
            "way-back",
            "M %= math.tau\nreturn S(M) if M < np.pi else math.tau - S(math.tau - M)",
            "M = 2π",
        ),
        ("refine", "return np.append(x, 1).sort()", "method `.sort`"),
        ("break-even", "return setup / (rival - spline) if rival > spline else np.nan", "`np.inf`"),
        (
            "rounding-floor",
            "return 2**-52 * y / slope",
            "Apart from the sign, your result is 2 times",
        ),
        ("order", "return np.log(error1) - np.log(error2) / np.log(n2) - np.log(n1)", "brackets"),
        ("join-two-dots", "return x0 + (Y - y0) * (x1 - x0) / y1 - y0", "the brackets"),
        ("choose-n", "return np.ceil(width * (max_B / 384 / tol) ** 1 / 4)", "the brackets"),
        ("local-bound", "return max(g4 * np.diff(y**4)) / 384", "brackets in `np.diff(y ** 4)`"),
        ("switch", GRID + "return y[::-1], x[::-1]", "in reverse order"),
        ("switch", "x = np.linspace(0, b - a, n + 1); return f(x), x", "Results 1 and 2 are wrong"),
        ("distribution", "return (4 + 3 * mu + 1 * mu * 3) / 8", "the powers"),
        ("choose-n", "return width * np.ceil((max_B / 384 / tol) ** 0.25)", "the brackets"),
        (
            "newton",
            "for _ in range(50):\n  step = (y - f(x0)) / fprime(x0); x0 += step\n"
            "  if abs(step) <= 1e-12: return x0\n  else: return np.nan",
            "indentation of `return np.nan`",
        ),
        ("wien", "return -lower(-p * np.exp(-p))", "equal to the argument `p`"),
        ("unseen-intervals", "return np.sum(Y[:, None] < y[1:])", "at most once"),
        (
            "true-error",
            "e = 0\nfor t in x:\n  e = max(e, abs(S(f(t)) - t))\n  return e",
            "indentation of `return e`",
        ),
        (
            "unseen-intervals",
            "n = 0; seen = False\nfor a, b in zip(y, y[1:]):\n"
            "  seen |= any((a < Y) & (Y < b)); n += not seen\nreturn n",
            "whether `seen = False` belongs in `for",
        ),
        ("distribution", "return (mu + 1) / 2", "proportional to 1 + μ²"),
    ],
)
def test_a_general_diagnosis_is_given(name, body, words):
    assert words in reply(name, body).message


@pytest.mark.parametrize(
    ("name", "body", "words", "false_cause"),
    [
        ("way-back", "return S(M) if M < 3.1416 else 2 * pi", "`np.pi`", "NaN"),
        ("true-error", "return float(S(f(x)))", "where one number", "math"),
        ("evaluate", "return c[0] + y[:2]", "lengths, 4 and 2", "knots"),
        ("evaluate", "return c[0.5]", "must be an integer", "does not exist"),
        ("order", "return n1(n2)", "`*` missing", "SymPy"),
        ("order", "return np.log(error1, n1)", "one argument too many", "spelling"),
        ("order", "return eror1", "`error1`", "first code cell"),
        ("unseen-intervals", "return Y > y[0] & Y < y[1]", "brackets", "power"),
    ],
)
def test_an_exception_gets_its_real_cause(name, body, words, false_cause):
    message = reply(name, body).message
    assert words in message and false_cause not in message


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("inverse-slope", "return [1 / fprime(x), 1]"),
        ("order", "return [np.log(error1 / error2), np.log(n2 / n1)]"),
        ("choose-n", "return [round(width / tol**0.25), round(max_B)]"),
        ("wien", "return [p + W(-p * np.exp(-p)) for W in (upper, lower)]"),
        ("break-even", "return [setup, rival - spline]"),
    ],
)
def test_the_sum_of_several_numbers_is_not_quoted_as_the_result(name, body):
    message = reply(name, body).message.partition(START)[0].strip()
    assert message == "The result should hold one number, and yours holds 2 numbers."


def test_the_smallest_failing_input_is_shown_with_both_results():
    evidence = reply("switch", GRID + "return y, x[::-1]").evidence
    assert "n = 2" in evidence and "yours" in evidence and "expected" in evidence


def test_a_formula_is_compared_by_a_value_and_not_given_away():
    evidence = reply("fourth-derivative", "return f.diff(x, 4)").evidence
    assert evidence.count("whose value at x = ") == 2 and "-6" not in evidence


def test_code_that_touches_files_is_not_edited_and_run(tmp_path):
    body = f"open({str(tmp_path / 'log')!r}, 'w').close()\nreturn 2 / fprime(x)"
    assert START not in reply("inverse-slope", body).message
    assert START in reply("inverse-slope", "return 2 / fprime(x)").message


def test_an_edit_never_puts_a_list_inside_itself():
    body = "x = []\nfor j in range(n): x.append(a + j)\nreturn f(x), x"
    assert "`b` has no effect" in reply("switch", body).message


def test_an_edit_never_makes_an_array_as_long_as_one_over_tol():
    body = "n = np.arange(1, 5000); return n[max_B * (width / n) ** 4 / 384 <= tol][0] + 2"
    assert START not in reply("choose-n", body).message
