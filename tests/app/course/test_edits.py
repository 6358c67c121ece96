"""A slip is located by the small edit that makes the answer right."""

import pytest

from support.lessons import with_body

ROW = "j = max(np.searchsorted(y, Y) - 1, 0); t = Y - y[j]\n"


@pytest.mark.parametrize(
    ("name", "body", "words"),
    [
        (
            "invert-by-dots",
            "x = np.linspace(a, b, n + 1)\nif f(a) > f(b): x = x[::-1]\n"
            "return np.interp(f(x), x, Y)",
            "the order of the arguments",
        ),
        (
            "invert-by-dots",
            "x = np.linspace(a, b, n + 1); y = f(x)\nif y[0] > y[1]: x = x[::-1]; np.sort(y)\n"
            "return np.interp(Y, y, x) if y[0] < y[1] else None",
            "not stored in `np.sort(y)`",
        ),
        ("evaluate", ROW + "return sum(c[k][j] * t**k for k in range(4))", "row and the column"),
        (
            "evaluate",
            ROW + "return c[j, 0] + c[j, 1] * t + c[j, 2] * t * 2 + c[j, 3] * t * 3",
            "with `**`",
        ),
        ("inverse-slope", "return f(x) / fprime(x)", "whether you need `f(x)`"),
        ("round-trip", "return abs(S(Y) - S(f(Y)))", "`Y` needs a function"),
        ("order", "return np.log(error1 / error2) / (n2 / n1)", "`n2 / n1` needs a function"),
        ("wien", "return p + upper(-np.exp(-p))", "needs a factor"),
        ("mean-anomaly", "return 6.28 * (t - t0) / period", "rounded value of π or e, 6.28"),
        ("way-back", "return S(M) if M <= np.pi else 360 - S(math.tau - M)", "in degrees"),
        (
            "position",
            "return a * (np.sin(E) - e), a * np.sqrt(1 - e**2) * np.cos(E)",
            "`sin` and `cos` have changed places",
        ),
        (
            "newton",
            "for _ in range(50):\n  step = (y - f(x0)) / fprime(x0); x = x0 + step\n"
            "  if abs(step) <= 1e-12: return x\nreturn np.nan",
            "`x` should be `x0` everywhere",
        ),
        (
            "best-time",
            "times = []\nfor _ in range(repeats): t = clock(); job; times.append(clock() - t)\n"
            "return min(times)",
            "missing brackets of a call in `job`",
        ),
        (
            "turning-points",
            "return [x[j] for j in range(len(x) - 1) if (y[j] - y[j-1]) * (y[j+1] - y[j]) < 0]",
            "the start of the range",
        ),
        (
            "leave-one-out",
            "dx = x[2:] - x[:-2]; dy = y[2:] - y[:-2]\n"
            "return abs(x[:-2] + (y[1:-1] - y[:-2]) / dx * dy - x[1:-1])",
            "the two operators",
        ),
        ("fourth-derivative", "return g3.diff(x) / f.diff(x)", "`g3` came from the notebook"),
    ],
)
def test_the_slip_is_named(name, body, words):
    feedback = with_body(name, body, before="g3 = 2 * sp.exp(-3 * sp.Symbol('x'))\n")
    assert feedback.status == "wrong" and words in feedback.message
